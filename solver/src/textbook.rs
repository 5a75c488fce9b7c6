//! The textbook solver: LP-based branch-and-bound (Land and Doig, 1960; Dakin, 1965) on the report's model.
//!
//! [`solve`] is the whole search, in numbered steps. `Model::new` is the mixed-integer programme. Each node's linear
//! programme goes to the crate minilp, from scratch. There are no heuristics, cuts, warm starts or threads.
//!
//! **It trusts floating point, where the real solver does not.** [`crate::solve`] proves each bound again with a margin
//! for rounding. Here minilp's word is final, and on about 2 in 10,000 tiny LPs it gives a false optimum or a false
//! verdict. A plan from here has passed [`check`], so it is feasible and rightly costed. But "optimal", "infeasible"
//! and the bound are not proofs.
//!
//! ```
//! use wasteloc_model::{Instance, Region, Scenario, Site};
//! use wasteloc_solver::{Options, Status, textbook};
//!
//! let region = Region::new(vec![Site::new("Ovar", 900.0).at(40.86, -8.63), Site::new("Mira", 400.0).at(40.43, -8.74)])?;
//! let instance = Instance::new(&region, &Scenario::default())?;
//! let outcome = textbook::solve(&instance, &Options::default(), |visit| println!("{visit:?}"))?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.best.ok_or("no plan")?.plan.incinerator, Some(0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::time::Instant;

use minilp::ComparisonOp::{Eq, Le};
use minilp::{OptimizationDirection, Problem, Solution, Variable};
use wasteloc_model::Facility::{Centre, Incinerator, Station};
use wasteloc_model::{Choice, Facility, Instance, Leg, Offer, Plan, check};

use crate::outcome::gap;
use crate::{CheckedPlan, Options, Outcome, Stats, Status};

/// A binary variable this near to 0 or 1 counts as integral.
const INTEGRALITY_TOLERANCE: f64 = 1e-6;
/// Two objectives tie if they differ by no more than this share.
const OPTIMALITY_TOLERANCE: f64 = 1e-9;
/// An LP cannot be stopped, and it grows with the square of the sites.
const MOST_SITES: usize = 100;

/// Solves `instance` by depth-first branch-and-bound, and tells `on_visit` of each node.
///
/// Of `options` it reads the time limit, the node limit, the gap and the interrupt flag, all between nodes.
pub fn solve(instance: &Instance, options: &Options, mut on_visit: impl FnMut(&Visit)) -> Result<Outcome, Error> {
    let started = Instant::now();
    refuse_extensions(instance)?;

    // Step 1. Initialise. The root, in which nothing is fixed, is the only open node. There is no incumbent.
    let model = Model::new(instance);
    let mut open = vec![Node { fixed: Vec::new(), bound: f64::NEG_INFINITY }];
    let mut incumbent = None;
    let mut upper_bound = f64::INFINITY;
    let mut nodes = 0;

    let status = loop {
        // Step 2. Terminate at a limit, or when no node is open.
        if !open.is_empty() {
            if let Some(limit) = limit_reached(options, started, nodes) {
                break limit;
            }
            if incumbent.is_some() && options.gap > 0.0 && gap(upper_bound, lower_bound(&open)) <= options.gap {
                break Status::GapLimit;
            }
        }

        // Step 3. Select a node. Taking the newest makes the search depth-first.
        let Some(node) = open.pop() else {
            break if incumbent.is_some() { Status::Optimal } else { Status::Infeasible };
        };
        nodes += 1;

        // Step 4. Bound. No plan within the node costs less than the optimum of its LP relaxation.
        let relaxation = model.relax(&node)?;
        let bound = relaxation.as_ref().map_or(f64::INFINITY, Solution::objective);

        let fate = match relaxation {
            // Step 5. Prune by infeasibility: the node holds no plan.
            None => Fate::Infeasible,
            // Step 6. Prune by bound: it holds none better than the incumbent.
            Some(_) if bound + OPTIMALITY_TOLERANCE * bound.abs() >= upper_bound => Fate::Bounded,
            Some(solution) => match model.most_fractional(&solution) {
                // Step 7. Prune by optimality: an integral solution is the node's best plan, and the new incumbent.
                None => {
                    let best = checked(instance, model.plan(&solution))?;
                    upper_bound = best.audit.cost.objective();
                    incumbent = Some(best);
                    Fate::Integral
                }
                // Step 8. Branch. The variable is 0 in one child and 1 in the other, which is visited first.
                Some(binary) => {
                    open.push(node.child(binary, false, bound));
                    open.push(node.child(binary, true, bound));
                    Fate::Branched(binary.decision, solution[binary.variable])
                }
            },
        };
        let branch = node.fixed.last().map(|&(binary, value)| (binary.decision, value));
        on_visit(&Visit { number: nodes, depth: node.fixed.len(), branch, bound, fate });
    };

    let objective = incumbent.is_some().then_some(upper_bound);
    let bound = lower_bound(&open).min(upper_bound);
    let stats = Stats { nodes, iterations: nodes, seconds: started.elapsed().as_secs_f64(), ..Stats::default() };
    Ok(Outcome { status, best: incumbent, objective, bound, stats })
}

/// A subproblem: the plans in which some binary variables have given values.
struct Node {
    fixed: Vec<(Binary, bool)>,
    /// The bound of its parent, which holds for it too.
    bound: f64,
}

impl Node {
    fn child(&self, binary: Binary, value: bool, bound: f64) -> Self {
        let mut fixed = self.fixed.clone();
        fixed.push((binary, value));
        Self { fixed, bound }
    }
}

/// The global lower bound: any plan better than the incumbent lies in an open node.
fn lower_bound(open: &[Node]) -> f64 {
    open.iter().map(|node| node.bound).fold(f64::INFINITY, f64::min)
}

fn limit_reached(options: &Options, started: Instant, nodes: u64) -> Option<Status> {
    if options.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
        Some(Status::Interrupted)
    } else if options.time_limit.is_some_and(|limit| started.elapsed() >= limit) {
        Some(Status::TimeLimit)
    } else if options.node_limit.is_some_and(|limit| nodes >= limit) {
        Some(Status::NodeLimit)
    } else {
        None
    }
}

fn checked(instance: &Instance, plan: Plan) -> Result<CheckedPlan, Error> {
    let audit = check(instance, &plan);
    match audit.violations.first() {
        Some(violation) => Err(Error::Rounding(violation.describe(instance.region()))),
        None => Ok(CheckedPlan { plan, audit }),
    }
}

fn refuse_extensions(instance: &Instance) -> Result<(), Error> {
    let sites = instance.sites().len();
    let is_sized = |&facility: &Facility| (0..sites).any(|site| instance.is_sized(facility, site));
    if instance.most(Incinerator) != Some(1) {
        Err(Error::SeveralIncinerators)
    } else if Facility::ALL.iter().any(is_sized) {
        Err(Error::Sizes)
    } else if instance.scenario().split {
        Err(Error::Split)
    } else if sites > MOST_SITES {
        Err(Error::TooManySites)
    } else {
        Ok(())
    }
}

/// A variable that must be 0 or 1 in a plan, and what it stands for.
#[derive(Clone, Copy)]
struct Binary {
    variable: Variable,
    decision: Decision,
}

/// A site that may host some kind of facility.
struct Host {
    facility: Facility,
    site: usize,
    offer: Offer,
    /// Its variable y.
    open: Variable,
    /// The terms of its load, in kilotonnes, so that they are about as large as the other coefficients.
    load: Vec<(Variable, f64)>,
}

const KILOTONNE: f64 = 1000.0;

/// The mixed-integer programme: its LP relaxation, and the variables that must be integral.
struct Model<'a> {
    instance: &'a Instance,
    lp: Problem,
    locations: Vec<Binary>,
    assignments: Vec<Binary>,
}

impl<'a> Model<'a> {
    /// ```text
    /// y_k  ∈ {0, 1}   facility k is open                x_jk ∈ {0, 1}   town j sends its q_j tonnes to k
    /// t_kl ≥ 0        station k's load goes on to l     p_ab ∈ [0, 1]   a and b are both open
    ///
    /// minimise   Σ fixed_k y_k  +  Σ haul_jk x_jk  +  Σ transfer_kl t_kl  −  Σ reward_ab p_ab
    ///
    /// (1) assignment   Σ_k x_jk = 1                       (5) cardinality   Σ y_k ≤ most; Σ y_l = 1
    /// (2) linking      x_jk ≤ y_k                         (6) dispersion    p_ab ≤ y_a; p_ab ≤ y_b
    /// (3) transfer     Σ_j q_j x_jk = Σ_l t_kl; t_kl ≤ M y_l
    /// (4) capacity     load_k ≤ capacity_k y_k            (7) exclusion     Σ y_k ≤ 1 at each site
    ///                                                     (8) budget        Σ outlay_k y_k ≤ budget
    /// ```
    ///
    /// The coefficients are the instance's prices, which hold all there is to know of fees, trucks, carbon and years.
    fn new(instance: &'a Instance) -> Self {
        let lp = Problem::new(OptimizationDirection::Minimize);
        let mut model = Self { instance, lp, locations: Vec::new(), assignments: Vec::new() };
        let mut hosts = Vec::new();
        if instance.has_waste() {
            hosts.extend(model.locate(Incinerator));
        }
        hosts.extend(model.locate(Station));
        if instance.scenario().max_centres > 0 {
            hosts.extend(model.locate(Centre));
        }
        for town in 0..instance.sites().len() {
            model.assign(town, &[Incinerator, Station], &mut hosts);
            model.assign(town, &[Centre], &mut hosts);
        }
        model.transfer(&mut hosts);
        model.limit_loads(&hosts);
        model.limit_counts(&hosts);
        model.reward_dispersion(&hosts);
        if instance.scenario().exclusive {
            model.exclude(&hosts);
        }
        model.limit_outlays(&hosts);
        model
    }

    /// The variables y of one kind of facility.
    fn locate(&mut self, facility: Facility) -> Vec<Host> {
        let mut hosts = Vec::new();
        for site in 0..self.instance.sites().len() {
            let least = match self.instance.choice(facility, site) {
                Choice::Closed => continue,
                Choice::Open => 1.0,
                _ => 0.0,
            };
            let offer = self.instance.offers(facility, site)[0];
            let open = self.lp.add_var(offer.price, (least, 1.0));
            self.locations.push(Binary { variable: open, decision: Decision::Open { facility, site } });
            hosts.push(Host { facility, site, offer, open, load: Vec::new() });
        }
        hosts
    }

    /// (1) and (2). A town sends its tonnes to one open facility of these `kinds`. This is the strong formulation,
    /// with a linking row for each haul.
    fn assign(&mut self, town: usize, kinds: &[Facility], hosts: &mut [Host]) {
        let instance = self.instance;
        let tonnes = instance.tonnes(kinds[0], town);
        if tonnes == 0.0 {
            return;
        }
        let mut hauls = Vec::new();
        for &facility in kinds {
            instance.outlets(facility, town, |site, price| {
                let Some(host) = hosts.iter_mut().find(|host| (host.facility, host.site) == (facility, site)) else {
                    return;
                };
                let haul = self.lp.add_var(price + tonnes * instance.gate_price(facility, site), (0.0, 1.0));
                self.lp.add_constraint([(haul, 1.0), (host.open, -1.0)], Le, 0.0);
                self.assignments.push(Binary { variable: haul, decision: Decision::Send { town, facility, site } });
                host.load.push((haul, tonnes / KILOTONNE));
                hauls.push((haul, 1.0));
            });
        }
        self.lp.add_constraint(hauls, Eq, 1.0);
    }

    /// (3). A station sends all its load on to the open incinerator. The big M is the most that it could take.
    fn transfer(&mut self, hosts: &mut [Host]) {
        let first_other = hosts.partition_point(|host| host.facility == Incinerator);
        let (incinerators, others) = hosts.split_at_mut(first_other);
        for station in others.iter().filter(|host| host.facility == Station) {
            let big_m = self.most_load(station);
            let mut balance = station.load.clone();
            for incinerator in incinerators.iter_mut() {
                let price = self.instance.hauls(Leg::Transfer).price(station.site, incinerator.site);
                if price.is_finite() {
                    let per_tonne = price + self.instance.gate_price(Incinerator, incinerator.site);
                    let flow = self.lp.add_var(per_tonne * KILOTONNE, (0.0, f64::INFINITY));
                    self.lp.add_constraint([(flow, 1.0), (incinerator.open, -big_m)], Le, 0.0);
                    incinerator.load.push((flow, 1.0));
                    balance.push((flow, -1.0));
                }
            }
            self.lp.add_constraint(balance, Eq, 0.0);
        }
    }

    /// The capacity of `host` in kilotonnes, or all that the region has if that is less.
    fn most_load(&self, host: &Host) -> f64 {
        let all: f64 = (0..self.instance.sites().len()).map(|town| self.instance.tonnes(host.facility, town)).sum();
        host.offer.capacity.min(all) / KILOTONNE
    }

    /// (4). No facility takes more than its capacity.
    fn limit_loads(&mut self, hosts: &[Host]) {
        for host in hosts {
            let mut row = host.load.clone();
            row.push((host.open, -self.most_load(host)));
            self.lp.add_constraint(row, Le, 0.0);
        }
    }

    /// (5). There is one incinerator, and no more stations and centres than allowed.
    fn limit_counts(&mut self, hosts: &[Host]) {
        let count = |facility| hosts.iter().filter(move |host| host.facility == facility).map(|host| (host.open, 1.0));
        if self.instance.has_waste() {
            self.lp.add_constraint(count(Incinerator), Eq, 1.0);
        }
        for facility in [Station, Centre] {
            if let Some(most) = self.instance.most(facility) {
                self.lp.add_constraint(count(facility), Le, most as f64);
            }
        }
    }

    /// (6). Two open facilities of a kind earn a reward. The product y_a y_b is linearised: since p_ab is rewarded,
    /// the LP raises it to the lesser of the two.
    fn reward_dispersion(&mut self, hosts: &[Host]) {
        for (place, a) in hosts.iter().enumerate() {
            for b in &hosts[..place] {
                let reward = self.instance.pair_reward(a.site, b.site);
                if a.facility == b.facility && a.facility != Incinerator && reward > 0.0 {
                    let pair = self.lp.add_var(-reward, (0.0, 1.0));
                    self.lp.add_constraint([(pair, 1.0), (a.open, -1.0)], Le, 0.0);
                    self.lp.add_constraint([(pair, 1.0), (b.open, -1.0)], Le, 0.0);
                }
            }
        }
    }

    /// (7). A site hosts one facility at the most.
    fn exclude(&mut self, hosts: &[Host]) {
        for site in 0..self.instance.sites().len() {
            let hosted = hosts.iter().filter(|host| host.site == site).map(|host| (host.open, 1.0));
            self.lp.add_constraint(hosted, Le, 1.0);
        }
    }

    /// (8). The facilities of a kind keep within its budget. The row is scaled, as the loads are.
    fn limit_outlays(&mut self, hosts: &[Host]) {
        for &facility in Facility::ALL {
            if let Some(budget) = self.instance.budget(facility) {
                let unit = budget.max(1.0);
                let own = hosts.iter().filter(|host| host.facility == facility);
                self.lp.add_constraint(own.map(|host| (host.open, host.offer.outlay / unit)), Le, budget / unit);
            }
        }
    }

    /// The optimum of the LP relaxation of `node`, or `None` if it is infeasible.
    fn relax(&self, node: &Node) -> Result<Option<Solution>, Error> {
        let mut lp = self.lp.clone();
        for &(binary, value) in &node.fixed {
            lp.add_constraint([(binary.variable, 1.0)], Eq, f64::from(value));
        }
        // minilp panics on a basis that rounding has made singular. And this LP is never truly unbounded.
        match catch_unwind(AssertUnwindSafe(|| lp.solve())) {
            Ok(Ok(solution)) if solution.objective().is_finite() => Ok(Some(solution)),
            Ok(Err(minilp::Error::Infeasible)) => Ok(None),
            _ => Err(Error::Rounding("minilp could not solve a relaxation".to_owned())),
        }
    }

    /// The branching rule: the most fractional location, or if they are all integral, the most fractional assignment.
    fn most_fractional(&self, solution: &Solution) -> Option<Binary> {
        let fractionality = |binary: &Binary| solution[binary.variable].min(1.0 - solution[binary.variable]);
        let among = |binaries: &[Binary]| {
            let fractional = binaries.iter().copied().filter(|binary| fractionality(binary) > INTEGRALITY_TOLERANCE);
            fractional.max_by(|a, b| fractionality(a).total_cmp(&fractionality(b)))
        };
        among(&self.locations).or_else(|| among(&self.assignments))
    }

    /// The plan that an integral `solution` stands for.
    fn plan(&self, solution: &Solution) -> Plan {
        let mut plan = Plan::empty(self.instance.sites().len());
        let binaries = self.locations.iter().chain(&self.assignments);
        for binary in binaries.filter(|binary| solution[binary.variable] > 0.5) {
            match binary.decision {
                Decision::Open { facility: Station, site } => plan.stations.push(site),
                Decision::Open { facility: Centre, site } => plan.centres.push(site),
                Decision::Open { site, .. } => plan.incinerator = Some(site),
                Decision::Send { town, facility: Station, site } => plan.station_of[town] = Some(site),
                Decision::Send { town, facility: Centre, site } => plan.centre_of[town] = Some(site),
                // A town without a station hauls straight to the incinerator.
                Decision::Send { .. } => {}
            }
        }
        plan
    }
}

/// What a binary variable says when it is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Decision {
    /// A site hosts a facility.
    Open {
        /// Its kind.
        facility: Facility,
        /// Where it is.
        site: usize,
    },
    /// A town sends its waste, or its recyclables, to a facility.
    Send {
        /// Who sends.
        town: usize,
        /// The facility's kind.
        facility: Facility,
        /// Where it is.
        site: usize,
    },
}

/// What happened at one node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Visit {
    /// Its place in the order of visits, from 1.
    pub number: u64,
    /// How many variables are fixed in it.
    pub depth: usize,
    /// The last of them, with its value. `None` at the root.
    pub branch: Option<(Decision, bool)>,
    /// The optimum of its LP relaxation. Infinite if that is infeasible.
    pub bound: f64,
    /// What became of it.
    pub fate: Fate,
}

/// What became of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fate {
    /// Pruned by infeasibility.
    Infeasible,
    /// Pruned by bound.
    Bounded,
    /// Pruned by optimality: it gave a new incumbent.
    Integral,
    /// Split on this decision, which had this value in the relaxation.
    Branched(Decision, f64),
}

/// Why the textbook solver has no answer. The real solver takes all these cases.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scenario allows more than one incinerator.
    #[error("the textbook solver places one incinerator, and max-incinerators is more than 1")]
    SeveralIncinerators,
    /// The scenario offers sizes.
    #[error("the textbook solver takes no station-size, centre-size or incinerator-size")]
    Sizes,
    /// The scenario lets towns be split.
    #[error("the textbook solver sends each town one way, and takes no split")]
    Split,
    /// The region is too large.
    #[error("the textbook solver takes at most {MOST_SITES} sites")]
    TooManySites,
    /// minilp failed, or its solution did not pass the check.
    #[error("rounding error defeated the textbook solver: {0}")]
    Rounding(String),
}
