//! States an instance as a mixed-integer linear programme.
//!
//! With towns j, hosts k and incinerator sites l, and q the tonnes of a town:
//!
//! ```text
//! Σ incinerator_l = 1, or ≤ most   Σ q_j direct_jl + Σ transfer_kl ≤ capacity × incinerator_l
//! Σ haul_jk + Σ direct_jl = 1      haul_jk ≤ station_k      direct_jl ≤ incinerator_l
//! Σ q_j haul_jk = Σ transfer_kl    transfer_kl ≤ M incinerator_l    Σ q_j haul_jk ≤ capacity × station_k
//! Σ recycle_jk = 1                 recycle_jk ≤ centre_k            Σ q_j recycle_jk ≤ capacity × centre_k
//! Σ station_k ≤ most               stations_ab ≤ station_a, station_b          (and the same for centres)
//! ```
//!
//! With sizes s, Σ size_ks = station_k, and Σ capacity_s × size_ks takes the place of capacity × station_k; so too for
//! the other kinds. A budget is one row on a kind's columns, and under `split` the hauls are not integer. The costs are
//! the instance's prices, so fees, trucks, carbon and years need no columns of their own.
//!
//! A pair's column has a negative cost, its reward, so the optimum raises it to 1 whenever both sites are open.

use super::arcs::{Arc, Arcs};
use super::milp::{Domain, Label, Milp, Sense, Term};
use super::words::{CENTRES, HostWords, LEGEND, SIZES_LEGEND, SPLIT_LEGEND, STATIONS, Words};
use crate::{Choice, Facility, InputError, Instance, Notice};

/// The most columns in a programme. This many take about two gigabytes, in memory and on disk.
const MAX_COLUMNS: usize = 10_000_000;

/// A way to write the model. Both have the same optimum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Formulation {
    /// As the 2021 report prints it: a column for every pair of sites with a road, held to zero where the haul is
    /// too long, and all the region's waste as the big M.
    Report,
    /// As an expert would write it: no columns for impossible hauls, the least big M, and for dispersion the RLT
    /// rows Σ_b pair_ab ≤ (most − 1) open_a.
    #[default]
    Tight,
}

impl Formulation {
    /// `report` or `tight`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Report => "report",
            Self::Tight => "tight",
        }
    }
}

impl Milp {
    /// States `instance` in the given formulation, unless that would be too large to be of use.
    pub fn new(instance: &Instance, formulation: Formulation) -> Result<Self, InputError> {
        let tight = formulation == Formulation::Tight;
        let is_sized = |&facility: &Facility| (0..instance.sites().len()).any(|site| instance.is_sized(facility, site));
        let sizes = if Facility::ALL.iter().any(is_sized) { SIZES_LEGEND } else { "" };
        let split = if instance.scenario().split { SPLIT_LEGEND } else { "" };
        let preface = format!("wasteloc, {} formulation. {LEGEND}{sizes}{split}\nSites:", formulation.name());
        let milp = Self::empty(formulation, &preface, instance.sites().iter().map(|site| site.name.as_str()));
        let mut builder = Builder { instance, arcs: Arcs { instance, tight }, milp };
        builder.require_room()?;
        builder.build();
        Ok(builder.milp)
    }
}

/// The columns of one kind of facility, site by site.
struct Hosts {
    facility: Facility,
    /// The column that is 1 if it is open.
    open: Vec<usize>,
    /// The column of each size, with its capacity. With only one size, that column is `open`.
    sizes: Vec<Vec<Term>>,
    /// The terms of its load, as far as they have been made.
    loads: Vec<Vec<Term>>,
}

struct Builder<'a> {
    instance: &'a Instance,
    arcs: Arcs<'a>,
    milp: Milp,
}

impl Builder<'_> {
    fn build(&mut self) {
        let scenario = self.instance.scenario();
        let mut stations = self.hosts(Facility::Station);
        let mut hosts = vec![stations.open.clone()];
        if self.instance.has_waste() {
            let mut incinerators = self.hosts(Facility::Incinerator);
            self.count_incinerators(&incinerators.open);
            self.collect(&STATIONS, &mut stations, Some(&mut incinerators));
            self.limit_loads(&stations);
            self.transfer(&stations, &mut incinerators);
            self.limit_loads(&incinerators);
            hosts.push(incinerators.open);
        }
        self.count_and_disperse(Facility::Station, &STATIONS, &stations.open);
        if scenario.max_centres > 0 {
            let mut centres = self.hosts(Facility::Centre);
            self.collect(&CENTRES, &mut centres, None);
            self.limit_loads(&centres);
            self.count_and_disperse(Facility::Centre, &CENTRES, &centres.open);
            hosts.push(centres.open);
        }
        for site in self.sites().filter(|_| scenario.exclusive) {
            let hosted = hosts.iter().map(|columns| (columns[site], 1.0));
            self.milp.add_row(Label::new("exclusive", &[site]), hosted, Sense::AtMost, 1.0);
        }
    }

    fn sites(&self) -> std::ops::Range<usize> {
        0..self.instance.sites().len()
    }

    /// Adds a column for `facility` at each site, and one for each size where there is a choice of them.
    fn hosts(&mut self, facility: Facility) -> Hosts {
        let (instance, words) = (self.instance, HostWords::of(facility));
        let mut outlays = Vec::new();
        let mut hosts = Hosts { facility, open: vec![], sizes: vec![], loads: vec![vec![]; self.sites().len()] };
        for site in self.sites() {
            let domain = match instance.choice(facility, site) {
                Choice::Free => Domain::Binary,
                decided => Domain::Fixed(decided == Choice::Open),
            };
            let offers = instance.offers(facility, site);
            let is_chosen = offers.len() > 1 && domain != Domain::Fixed(false);
            let only = offers.last().filter(|_| !is_chosen);
            let open =
                self.milp.add_column(Label::new(words.open, &[site]), only.map_or(0.0, |offer| offer.price), domain);
            let mut columns = vec![(open, only.map_or(0.0, |offer| offer.capacity))];
            outlays.extend(only.map(|offer| (open, offer.outlay)));
            if is_chosen {
                columns.clear();
                for (place, offer) in offers.iter().enumerate() {
                    let column =
                        self.milp.add_column(Label::new(words.size, &[site, place]), offer.price, Domain::Binary);
                    columns.push((column, offer.capacity));
                    outlays.push((column, offer.outlay));
                }
                let terms = columns.iter().map(|&(column, _)| (column, 1.0)).chain([(open, -1.0)]);
                self.milp.add_row(Label::new(words.one_size, &[site]), terms, Sense::Equal, 0.0);
            }
            hosts.open.push(open);
            hosts.sizes.push(columns);
        }
        if let Some(budget) = instance.budget(facility) {
            self.milp.add_row(Label::new(words.budget, &[]), outlays, Sense::AtMost, budget);
        }
        hosts
    }

    fn count_incinerators(&mut self, open: &[usize]) {
        let (word, sense, most) = match self.instance.most(Facility::Incinerator).unwrap_or(open.len()) {
            1 => ("one_incinerator", Sense::Equal, 1),
            most => ("max_incinerators", Sense::AtMost, most.min(open.len())),
        };
        self.milp.add_row(Label::new(word, &[]), ones(open), sense, most as f64);
    }

    /// Sends each town's tonnes to one of `hosts`, or straight to one of `incinerators`.
    fn collect(&mut self, words: &Words, hosts: &mut Hosts, mut incinerators: Option<&mut Hosts>) {
        for town in self.sites() {
            if self.instance.tonnes(hosts.facility, town) == 0.0 {
                continue;
            }
            let mut ways = self.send([words.send, words.send_if_open], town, hosts);
            if let Some(incinerators) = &mut incinerators {
                ways.extend(self.send(["direct", "direct_if_open"], town, incinerators));
            }
            self.milp.add_row(Label::new(words.served, &[town]), ones(&ways), Sense::Equal, 1.0);
        }
    }

    /// Adds a column for each haul from `town` to `hosts`, and the row that allows it only to an open facility.
    fn send(&mut self, [word, rule]: [&'static str; 2], town: usize, hosts: &mut Hosts) -> Vec<usize> {
        let (instance, tonnes) = (self.instance, self.instance.tonnes(hosts.facility, town));
        let mut columns = Vec::new();
        let domain = if instance.scenario().split { Domain::NonNegative } else { Domain::Binary };
        for Arc { to, price, allowed } in self.arcs.hauls(hosts.facility, town) {
            let column = self.milp.add_column(Label::new(word, &[town, to]), price, domain);
            let terms = [(column, 1.0), (hosts.open[to], -allowed)];
            self.milp.add_row(Label::new(rule, &[town, to]), terms, Sense::AtMost, 0.0);
            hosts.loads[to].push((column, tonnes));
            columns.push(column);
        }
        columns
    }

    /// Sends each station's load on to incinerators.
    fn transfer(&mut self, stations: &Hosts, incinerators: &mut Hosts) {
        let all_waste = self.total(Facility::Station);
        for (station, load) in stations.loads.iter().enumerate().filter(|(_, load)| !load.is_empty()) {
            let in_reach: f64 = load.iter().map(|term| term.1).sum();
            let largest = stations.sizes[station].iter().map(|size| size.1).fold(0.0, f64::max);
            let big_m = if self.arcs.tight { in_reach.min(largest) } else { all_waste };
            let mut balance = load.clone();
            for Arc { to, price, allowed } in self.arcs.transfers(station) {
                let column = self.milp.add_column(Label::new("transfer", &[station, to]), price, Domain::NonNegative);
                let terms = [(column, 1.0), (incinerators.open[to], -big_m * allowed)];
                self.milp.add_row(Label::new("transfer_if_open", &[station, to]), terms, Sense::AtMost, 0.0);
                incinerators.loads[to].push((column, 1.0));
                balance.push((column, -1.0));
            }
            self.milp.add_row(Label::new("balance", &[station]), balance, Sense::Equal, 0.0);
        }
    }

    /// Keeps each load within the capacity that is built, where there is one.
    fn limit_loads(&mut self, hosts: &Hosts) {
        let (word, total) = (HostWords::of(hosts.facility).capacity, self.total(hosts.facility));
        for (site, (load, sizes)) in hosts.loads.iter().zip(&hosts.sizes).enumerate() {
            if !load.is_empty() && sizes.iter().any(|(_, capacity)| capacity.is_finite()) {
                // Solvers refuse huge coefficients, and a capacity beyond all the tonnes means no more than they do.
                let room = sizes.iter().map(|&(column, capacity)| (column, -capacity.min(total)));
                self.milp.add_row(Label::new(word, &[site]), load.iter().copied().chain(room), Sense::AtMost, 0.0);
            }
        }
    }

    /// All the tonnes that could go to a `facility`.
    fn total(&self, facility: Facility) -> f64 {
        self.sites().map(|town| self.instance.tonnes(facility, town)).sum()
    }

    /// Limits the number of `hosts` that open, and rewards each open pair.
    fn count_and_disperse(&mut self, facility: Facility, words: &Words, hosts: &[usize]) {
        let most = self.instance.most(facility).map(|most| most.min(hosts.len()) as f64);
        if let Some(most) = most {
            self.milp.add_row(Label::new(words.count, &[]), ones(hosts), Sense::AtMost, most);
        }
        let paired = self.paired(facility);
        let mut partners = vec![Vec::new(); hosts.len()];
        for (place, &b) in paired.iter().enumerate() {
            for &a in &paired[..place] {
                let reward = self.instance.pair_reward(a, b);
                let column = self.milp.add_column(Label::new(words.pair, &[a, b]), -reward, Domain::NonNegative);
                for (site, other) in [(a, b), (b, a)] {
                    let terms = [(column, 1.0), (hosts[site], -1.0)];
                    self.milp.add_row(Label::new(words.pair_if_open, &[site, other]), terms, Sense::AtMost, 0.0);
                    partners[site].push(column);
                }
            }
        }
        let Some(most) = most.filter(|_| self.arcs.tight) else { return };
        for site in paired {
            let terms = ones(&partners[site]).chain([(hosts[site], 1.0 - most)]);
            self.milp.add_row(Label::new(words.partners, &[site]), terms, Sense::AtMost, 0.0);
        }
    }

    /// The sites whose pairs have columns for dispersion.
    fn paired(&self, facility: Facility) -> Vec<usize> {
        let rewarded = self.instance.scenario().dispersion > 0.0;
        self.sites().filter(|&site| rewarded && self.instance.choice(facility, site) != Choice::Closed).collect()
    }

    /// Counts the columns before any is made, so that a huge programme is refused without filling the memory.
    fn require_room(&self) -> Result<(), Notice> {
        let pairs = [Facility::Station, Facility::Centre].map(|facility| self.paired(facility).len().pow(2) / 2);
        let mut columns = pairs.iter().sum::<usize>();
        for site in self.sites() {
            for &facility in Facility::ALL {
                columns += 1 + self.instance.sizes(facility, site).len();
                columns +=
                    if self.instance.tonnes(facility, site) > 0.0 { self.arcs.hauls(facility, site).len() } else { 0 };
            }
            if self.instance.choice(Facility::Station, site) != Choice::Closed || !self.arcs.tight {
                columns += self.arcs.transfers(site).len();
            }
            if columns > MAX_COLUMNS {
                let cure = "Use the tight formulation, with shorter limits, fewer candidate sites or no dispersion";
                return Err(Notice::new(format!("the programme would have over {MAX_COLUMNS} variables"), cure));
            }
        }
        Ok(())
    }
}

fn ones(columns: &[usize]) -> impl Iterator<Item = Term> {
    columns.iter().map(|&column| (column, 1.0))
}
