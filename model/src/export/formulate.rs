//! States an instance as a mixed-integer linear programme.
//!
//! With towns j, hosts k and incinerator sites l, and q the tonnes of a town:
//!
//! ```text
//! Σ incinerator_l = 1
//! Σ haul_jk + Σ direct_jl = 1      haul_jk ≤ station_k      direct_jl ≤ incinerator_l
//! Σ q_j haul_jk = Σ transfer_kl    transfer_kl ≤ M incinerator_l    Σ q_j haul_jk ≤ capacity × station_k
//! Σ recycle_jk = 1                 recycle_jk ≤ centre_k            Σ q_j recycle_jk ≤ capacity × centre_k
//! Σ station_k ≤ most               stations_ab ≤ station_a, station_b          (and the same for centres)
//! ```
//!
//! A pair's column has a negative cost, its reward, so the optimum raises it to 1 whenever both sites are open.

use super::milp::{Domain, Label, Milp, Sense, Term};
use crate::{Choice, Distances, Facility, InputError, Instance, Notice};

/// The most columns in a programme. This many take about two gigabytes, in memory and on disk.
const MAX_COLUMNS: usize = 10_000_000;

const LEGEND: &str = "Minimise euros a year. Variables, with sites by the numbers below:
  incinerator_L, station_K, centre_K   1 if it is open there
  direct_J_L, haul_J_K                 1 if J's waste goes to the incinerator at L, or to the station at K
  transfer_K_L                         tonnes from the station at K to the incinerator at L
  recycle_J_K                          1 if J's recyclables go to the centre at K
  stations_A_B, centres_A_B            1 if both are open, and earn the dispersion reward
Sites:";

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

/// The words that name the columns and rows of one network.
struct Words {
    open: &'static str,
    send: &'static str,
    send_if_open: &'static str,
    served: &'static str,
    capacity: &'static str,
    count: &'static str,
    pair: &'static str,
    pair_if_open: &'static str,
    partners: &'static str,
}

const STATIONS: Words = Words {
    open: "station",
    send: "haul",
    send_if_open: "haul_if_open",
    served: "waste_served",
    capacity: "station_capacity",
    count: "max_stations",
    pair: "stations",
    pair_if_open: "stations_if_open",
    partners: "station_partners",
};

const CENTRES: Words = Words {
    open: "centre",
    send: "recycle",
    send_if_open: "recycle_if_open",
    served: "recyclables_served",
    capacity: "centre_capacity",
    count: "max_centres",
    pair: "centres",
    pair_if_open: "centres_if_open",
    partners: "centre_partners",
};

impl Milp {
    /// States `instance` in the given formulation, unless that would be too large to be of use.
    pub fn new(instance: &Instance, formulation: Formulation) -> Result<Self, InputError> {
        let tight = formulation == Formulation::Tight;
        let preface = format!("wasteloc, {} formulation. {LEGEND}", formulation.name());
        let milp = Self::empty(formulation, &preface, instance.sites().iter().map(|site| site.name.as_str()));
        let mut builder = Builder { instance, tight, milp };
        builder.require_room()?;
        builder.build();
        Ok(builder.milp)
    }
}

/// A haul that has a column.
struct Arc {
    to: usize,
    km: f64,
    /// 1 if the haul is allowed, and 0 if its column is there only because the report has it.
    allowed: f64,
}

struct Builder<'a> {
    instance: &'a Instance,
    tight: bool,
    milp: Milp,
}

impl Builder<'_> {
    fn build(&mut self) {
        let scenario = self.instance.scenario();
        let stations = self.hosts(Facility::Station, STATIONS.open);
        let mut hosts = vec![stations.clone()];
        if self.instance.has_waste() {
            let incinerators = self.hosts(Facility::Incinerator, "incinerator");
            self.milp.add_row(Label::new("one_incinerator", &[]), ones(&incinerators), Sense::Equal, 1.0);
            let loads = self.collect(Facility::Station, &STATIONS, &stations, &incinerators);
            self.transfer(&loads, &incinerators);
            hosts.push(incinerators);
        }
        self.count_and_disperse(Facility::Station, &STATIONS, &stations, scenario.max_stations);
        if scenario.max_centres > 0 {
            let centres = self.hosts(Facility::Centre, CENTRES.open);
            self.collect(Facility::Centre, &CENTRES, &centres, &[]);
            self.count_and_disperse(Facility::Centre, &CENTRES, &centres, Some(scenario.max_centres));
            hosts.push(centres);
        }
        for site in self.sites().filter(|_| scenario.exclusive) {
            let hosted = hosts.iter().map(|columns| (columns[site], 1.0));
            self.milp.add_row(Label::new("exclusive", &[site]), hosted, Sense::AtMost, 1.0);
        }
    }

    fn sites(&self) -> std::ops::Range<usize> {
        0..self.instance.sites().len()
    }

    /// Adds a column for `facility` at each site.
    fn hosts(&mut self, facility: Facility, word: &'static str) -> Vec<usize> {
        let instance = self.instance;
        let penalty = if facility == Facility::Station { instance.scenario().station_penalty } else { 0.0 };
        let sites = self.sites();
        let column = |site| {
            let domain = match instance.choice(facility, site) {
                Choice::Free => Domain::Binary,
                decided => Domain::Fixed(decided == Choice::Open),
            };
            self.milp.add_column(Label::new(word, &[site]), instance.capital_cost(facility, site) + penalty, domain)
        };
        sites.map(column).collect()
    }

    /// Sends each town's tonnes to one of `hosts`, within its capacity, or straight to one of `incinerators`.
    /// Returns the terms of each host's load.
    fn collect(
        &mut self,
        facility: Facility,
        words: &Words,
        hosts: &[usize],
        incinerators: &[usize],
    ) -> Vec<Vec<Term>> {
        let mut loads = vec![Vec::new(); hosts.len()];
        let mut total = 0.0;
        for town in self.sites() {
            let tonnes = self.tonnes(facility, town);
            if tonnes == 0.0 {
                continue;
            }
            total += tonnes;
            let mut ways = Vec::new();
            for arc in self.hauls(facility, town) {
                let column = self.send([words.send, words.send_if_open], town, tonnes, &arc, hosts);
                loads[arc.to].push((column, tonnes));
                ways.push(column);
            }
            if facility == Facility::Station {
                for arc in self.hauls(Facility::Incinerator, town) {
                    ways.push(self.send(["direct", "direct_if_open"], town, tonnes, &arc, incinerators));
                }
            }
            self.milp.add_row(Label::new(words.served, &[town]), ones(&ways), Sense::Equal, 1.0);
        }
        for (site, load) in loads.iter().enumerate().filter(|(_, load)| !load.is_empty()) {
            // Solvers refuse huge coefficients, and a capacity beyond all the tonnes means no more than they do.
            let capacity = self.instance.capacity(facility, site).min(total);
            let terms = load.iter().copied().chain([(hosts[site], -capacity)]);
            self.milp.add_row(Label::new(words.capacity, &[site]), terms, Sense::AtMost, 0.0);
        }
        loads
    }

    /// Adds the column of one haul, and the row that allows it only to an open facility.
    fn send(&mut self, [word, rule]: [&'static str; 2], town: usize, tonnes: f64, arc: &Arc, hosts: &[usize]) -> usize {
        let cost = tonnes * arc.km * self.instance.scenario().collection_cost;
        let column = self.milp.add_column(Label::new(word, &[town, arc.to]), cost, Domain::Binary);
        let terms = [(column, 1.0), (hosts[arc.to], -arc.allowed)];
        self.milp.add_row(Label::new(rule, &[town, arc.to]), terms, Sense::AtMost, 0.0);
        column
    }

    /// Sends each station's load on to the incinerator.
    fn transfer(&mut self, loads: &[Vec<Term>], incinerators: &[usize]) {
        let instance = self.instance;
        let all_waste: f64 = instance.sites().iter().map(|site| site.waste).sum();
        for (station, load) in loads.iter().enumerate().filter(|(_, load)| !load.is_empty()) {
            let in_reach: f64 = load.iter().map(|term| term.1).sum();
            let big_m =
                if self.tight { in_reach.min(instance.capacity(Facility::Station, station)) } else { all_waste };
            let mut balance = load.clone();
            for Arc { to, km, allowed } in self.transfers(station) {
                let cost = km * instance.scenario().transfer_cost;
                let column = self.milp.add_column(Label::new("transfer", &[station, to]), cost, Domain::NonNegative);
                let terms = [(column, 1.0), (incinerators[to], -big_m * allowed)];
                self.milp.add_row(Label::new("transfer_if_open", &[station, to]), terms, Sense::AtMost, 0.0);
                balance.push((column, -1.0));
            }
            self.milp.add_row(Label::new("balance", &[station]), balance, Sense::Equal, 0.0);
        }
    }

    /// Limits the number of `hosts` that open, and rewards each open pair.
    fn count_and_disperse(&mut self, facility: Facility, words: &Words, hosts: &[usize], most: Option<usize>) {
        let most = most.map(|most| most.min(hosts.len()) as f64);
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
        let Some(most) = most.filter(|_| self.tight) else { return };
        for site in paired {
            let terms = ones(&partners[site]).chain([(hosts[site], 1.0 - most)]);
            self.milp.add_row(Label::new(words.partners, &[site]), terms, Sense::AtMost, 0.0);
        }
    }

    fn tonnes(&self, facility: Facility, town: usize) -> f64 {
        match facility {
            Facility::Centre if self.instance.scenario().max_centres == 0 => 0.0,
            Facility::Centre => self.instance.sites()[town].recyclables,
            Facility::Station | Facility::Incinerator => self.instance.sites()[town].waste,
        }
    }

    /// The hauls from `town` to a `facility`. A linked town's waste has one that is allowed, however long it is.
    fn hauls(&self, facility: Facility, town: usize) -> Vec<Arc> {
        let (instance, roads) = (self.instance, self.instance.collection());
        match (facility, instance.sites()[town].linked_to) {
            (Facility::Centre, _) => self.arcs(roads, town, facility, instance.recycling_limit(), |_| true),
            (_, None) => self.arcs(roads, town, facility, instance.scenario().collection_limit, |_| true),
            (_, Some(link)) => {
                self.arcs(roads, town, facility, f64::INFINITY, |to| facility == Facility::Station && to == link)
            }
        }
    }

    fn transfers(&self, station: usize) -> Vec<Arc> {
        let limit = self.instance.scenario().transfer_limit;
        self.arcs(self.instance.transfer(), station, Facility::Incinerator, limit, |_| true)
    }

    fn arcs(
        &self,
        roads: &Distances,
        from: usize,
        facility: Facility,
        limit: f64,
        permits: impl Fn(usize) -> bool,
    ) -> Vec<Arc> {
        let mut arcs = Vec::new();
        roads.within(from, if self.tight { limit } else { f64::INFINITY }, |to, km| {
            let allowed = km <= limit && permits(to) && self.instance.choice(facility, to) != Choice::Closed;
            if allowed || !self.tight {
                arcs.push(Arc { to, km, allowed: f64::from(allowed) });
            }
        });
        arcs
    }

    /// The sites whose pairs have columns for dispersion.
    fn paired(&self, facility: Facility) -> Vec<usize> {
        let rewarded = self.instance.scenario().dispersion > 0.0;
        self.sites().filter(|&site| rewarded && self.instance.choice(facility, site) != Choice::Closed).collect()
    }

    /// Counts the columns before any is made, so that a huge programme is refused without filling the memory.
    fn require_room(&self) -> Result<(), Notice> {
        let pairs = [Facility::Station, Facility::Centre].map(|facility| self.paired(facility).len().pow(2) / 2);
        let mut columns = 3 * self.sites().len() + pairs.iter().sum::<usize>();
        for site in self.sites() {
            for facility in [Facility::Station, Facility::Incinerator, Facility::Centre] {
                columns += if self.tonnes(facility, site) > 0.0 { self.hauls(facility, site).len() } else { 0 };
            }
            if self.instance.choice(Facility::Station, site) != Choice::Closed || !self.tight {
                columns += self.transfers(site).len();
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
