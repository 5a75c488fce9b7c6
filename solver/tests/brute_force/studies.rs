//! Closures, budgets, split towns, trucks, carbon and years, against a brute force of their own.
//!
//! It tries every way to build, and has minilp find the hauls, with a variable for each path from town to plant. It reads the plain
//! data, and shares nothing with the solver, the instance's prices or the check.

use std::collections::BTreeSet;

use minilp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};
use wasteloc_model::{Facility, Instance, Minimise, Region, Scenario, Site, Size, Truck};
use wasteloc_solver::debug::DebugSolution;
use wasteloc_solver::{CheckedPlan, Options, Status, solve};

use crate::generate;
use crate::seeds::each_seed;
use crate::switches::runs;

/// A facility that is open.
#[derive(Clone, Copy)]
struct Built {
    site: usize,
    /// In the file's tonnes.
    capacity: f64,
    yearly: f64,
    /// For one of the file's tonnes.
    gate: f64,
}

struct Study<'a> {
    region: &'a Region,
    scenario: &'a Scenario,
    /// Each year's multiple of the file's tonnes, and its share of the present value.
    years: Vec<(f64, f64)>,
}

impl<'a> Study<'a> {
    fn new(region: &'a Region, scenario: &'a Scenario) -> Self {
        let weight = |year: usize| (1.0 + scenario.discount).powi(-(year as i32));
        let annuity: f64 = (0..scenario.years).map(weight).sum();
        let tonnes = |year: usize| scenario.waste_factor * (1.0 + scenario.growth).powi(year as i32);
        Self {
            region,
            scenario,
            years: (0..scenario.years).map(|year| (tonnes(year), weight(year) / annuity)).collect(),
        }
    }

    fn optimum(&self) -> Option<f64> {
        let with_recycling = |centres: Vec<Built>| Some((self.standing(&centres) + self.recycling(&centres)?, centres));
        let recycling: Vec<_> = self.builds(Facility::Centre).into_iter().filter_map(with_recycling).collect();
        let mut least: Option<f64> = None;
        let all_plants = self.builds(Facility::Incinerator);
        for stations in self.builds(Facility::Station) {
            for plants in &all_plants {
                let are_apart = |centres: &[Built]| {
                    let sites: Vec<usize> = [&stations, plants, centres].concat().iter().map(|it| it.site).collect();
                    !self.scenario.exclusive || BTreeSet::from_iter(&sites).len() == sites.len()
                };
                let allowed = recycling.iter().filter(|(_, centres)| are_apart(centres));
                let Some(recycling) = allowed.map(|(cost, _)| *cost).reduce(f64::min) else { continue };
                let Some(hauls) = self.waste(&stations, plants) else { continue };
                let penalty = self.scenario.station_penalty * stations.len() as f64;
                let plants = self.counted(plants.iter().map(|plant| plant.yearly).sum());
                let objective = recycling + hauls + self.standing(&stations) + penalty + plants;
                least = Some(least.map_or(objective, |least| least.min(objective)));
            }
        }
        least
    }

    /// An amount that is left out when only transport is minimised.
    fn counted(&self, amount: f64) -> f64 {
        if self.scenario.minimise == Minimise::Cost { amount } else { 0.0 }
    }

    fn mean(&self) -> f64 {
        self.years.iter().map(|(tonnes, share)| tonnes * share).sum()
    }

    /// What open stations or centres cost, less their reward.
    fn standing(&self, open: &[Built]) -> f64 {
        let pairs = open.iter().flat_map(|a| open.iter().filter(|b| a.site != b.site).map(|b| (a.site, b.site)));
        let apart: f64 =
            pairs.filter(|_| self.scenario.dispersion > 0.0).map(|(a, b)| self.km(Truck::Collection, a, b)).sum();
        self.counted(open.iter().map(|it| it.yearly).sum()) - self.scenario.dispersion * apart / 2.0
    }

    /// Every set of one kind that keeps to the count and the budget.
    fn builds(&self, facility: Facility) -> Vec<Vec<Built>> {
        let scenario = self.scenario;
        let sites = self.region.sites();
        let existing_centres = sites.iter().filter(|site| site.existing_centre).count();
        let (most, budget) = match facility {
            Facility::Station => (scenario.max_stations.unwrap_or(sites.len()), scenario.station_budget),
            Facility::Centre if scenario.max_centres == 0 => (existing_centres, scenario.centre_budget),
            Facility::Centre => (scenario.max_centres, scenario.centre_budget),
            _ => (scenario.max_incinerators.expect("the generator sets it"), scenario.incinerator_budget),
        };
        let mut builds = vec![Vec::new()];
        for site in 0..sites.len() {
            let ways = self.ways(facility, site);
            let extended = |built: &Vec<Built>| Vec::from_iter(ways.iter().map(|way| [built, way.as_slice()].concat()));
            builds = builds.iter().flat_map(extended).collect();
        }
        let spent = |built: &[Built]| built.iter().map(|it| it.yearly).sum::<f64>();
        builds.retain(|built| built.len() <= most && budget.is_none_or(|budget| spent(built) <= budget * (1.0 + 1e-9)));
        builds
    }

    /// The ways to have a facility at a site, and `None` if it may do without.
    fn ways(&self, facility: Facility, index: usize) -> Vec<Option<Built>> {
        let scenario = self.scenario;
        let site = &self.region.sites()[index];
        macro_rules! terms {
            ($exists:ident, $can:ident, $cost:expr, $usual:expr; $capacity:ident, $size:ident, $running:ident, $fee:ident, $co2:ident; $open:ident, $close:ident) => {
                (
                    (
                        site.$exists,
                        site.$can,
                        scenario.$open.contains(&site.name),
                        scenario.$close.contains(&site.name),
                    ),
                    (site.$capacity, $usual, &scenario.$size, $cost),
                    site.$running.unwrap_or(scenario.$running),
                    site.$fee.unwrap_or(scenario.$fee)
                        + site.$co2.unwrap_or(scenario.$co2) * scenario.carbon_price / 1e3,
                )
            };
        }
        let ((exists, can_host, is_forced, is_closed), (own, usual, sizes, capital), running, gate) = match facility {
            Facility::Station => terms!(
                existing_station, can_host_station, site.station_cost.unwrap_or(scenario.station_cost), scenario.station_capacity;
                station_capacity, station_size, station_running_cost, station_fee, station_co2; open_station, close_station
            ),
            Facility::Centre => terms!(
                existing_centre, can_host_centre, site.centre_cost.unwrap_or(scenario.centre_cost), scenario.centre_capacity;
                centre_capacity, centre_size, centre_running_cost, centre_fee, centre_co2; open_centre, close_centre
            ),
            _ => terms!(
                existing_incinerator, can_host_incinerator, site.own_incinerator_cost().unwrap_or(scenario.incinerator_cost),
                scenario.incinerator_capacity.unwrap_or(f64::INFINITY);
                incinerator_capacity, incinerator_size, incinerator_running_cost, incinerator_fee, incinerator_co2;
                open_incinerator, close_incinerator
            ),
        };
        let offered = sizes.iter().filter(|size| own.is_none_or(|most| size.capacity <= most));
        let sizes: Vec<Size> = match exists {
            _ if is_closed || !(exists || can_host) => vec![],
            true => vec![Size::new(own.unwrap_or(usual), 0.0)],
            false if sizes.is_empty() => vec![Size::new(own.unwrap_or(usual), capital)],
            false => offered.map(|size| Size::new(size.capacity, size.cost + capital)).collect(),
        };
        let room = site.incinerator_room.filter(|_| facility == Facility::Incinerator).unwrap_or(f64::INFINITY);
        let built = |size: Size| Built {
            site: index,
            capacity: (self.years.iter().map(|year| size.capacity / year.0))
                .fold(room / self.years.iter().map(|year| year.0).sum::<f64>(), f64::min),
            yearly: size.cost * if scenario.one_off_capital { self.years[0].1 } else { 1.0 } + running,
            gate: self.counted(gate * self.mean()),
        };
        let is_linked =
            facility == Facility::Station && self.region.sites().iter().any(|it| it.linked_to == Some(index));
        let may_close = is_closed || site.may_close.unwrap_or(scenario.may_close.contains(&facility));
        let must_open = is_forced || is_linked || exists && !may_close;
        sizes.into_iter().map(built).map(Some).chain((!must_open).then_some(None)).collect()
    }

    fn km(&self, truck: Truck, from: usize, to: usize) -> f64 {
        let table = self.region.transfer().filter(|_| truck == Truck::Transfer).or(self.region.collection());
        table.expect("the generator gives distances").km(from, to)
    }

    /// What one of the file's tonnes costs on a haul within so many km and minutes.
    fn haul(&self, truck: Truck, from: usize, to: usize, (most_km, most_minutes): (f64, Option<f64>)) -> Option<f64> {
        let it = self.scenario;
        let (rate, per_km, per_hour, [payload, speed, turnaround, co2]) = if truck == Truck::Collection {
            let figures = [it.collection_payload, it.collection_speed, it.collection_turnaround, it.collection_co2];
            (it.collection_cost, it.collection_km_cost, it.collection_hour_cost, figures)
        } else {
            let figures = [it.transfer_payload, it.transfer_speed, it.transfer_turnaround, it.transfer_co2];
            (it.transfer_cost, it.transfer_km_cost, it.transfer_hour_cost, figures)
        };
        let km = self.km(truck, from, to);
        let minutes = self.region.minutes(truck).map_or(60.0 * km / speed, |table| table.km(from, to));
        let trip = 2.0 * km * per_km.unwrap_or(0.0) + (2.0 * minutes + turnaround) / 60.0 * per_hour.unwrap_or(0.0);
        let money = if per_km.or(per_hour).is_some() { trip / payload } else { rate * km };
        let carbon = self.counted(2.0 * km * co2 / payload * it.carbon_price / 1e3);
        (km <= most_km && minutes <= most_minutes.unwrap_or(f64::MAX)).then(|| self.mean() * (money + carbon))
    }

    fn recycling(&self, centres: &[Built]) -> Option<f64> {
        let it = self.scenario;
        if it.max_centres == 0 && !self.region.sites().iter().any(|site| site.existing_centre) {
            return Some(0.0);
        }
        let limits =
            (it.recycling_limit.unwrap_or(it.collection_limit), it.recycling_minutes.or(it.collection_minutes));
        let town = |(from, site): (usize, &Site)| {
            let way = |(number, centre): (usize, &Built)| {
                let is_far =
                    it.access_distance.is_some_and(|near| self.km(Truck::Collection, from, centre.site) > near);
                let penalty = if is_far { it.access_penalty * site.population? } else { 0.0 };
                let haul = self.haul(Truck::Collection, from, centre.site, limits)?;
                Some(Way { cost: site.recyclables * (haul + centre.gate) + penalty, end: number, onward: vec![] })
            };
            (site.recyclables, centres.iter().enumerate().filter_map(way).collect())
        };
        self.cheapest(self.region.sites().iter().enumerate().map(town).collect(), centres)
    }

    fn waste(&self, stations: &[Built], plants: &[Built]) -> Option<f64> {
        let it = self.scenario;
        let all = [plants, stations].concat();
        let town = |(from, site): (usize, &Site)| {
            let way = |(number, end): (usize, &Built)| {
                let is_station = number >= plants.len();
                let limits = match site.linked_to {
                    Some(link) => (is_station && link == end.site).then_some((f64::MAX, None))?,
                    None => (it.collection_limit, it.collection_minutes),
                };
                let transfer = |(number, plant): (usize, &Built)| {
                    let haul =
                        self.haul(Truck::Transfer, end.site, plant.site, (it.transfer_limit, it.transfer_minutes))?;
                    Some((number, site.waste * (haul + plant.gate)))
                };
                let onward: Vec<_> = plants.iter().enumerate().filter(|_| is_station).filter_map(transfer).collect();
                let cost = site.waste * (self.haul(Truck::Collection, from, end.site, limits)? + end.gate);
                (!is_station || !onward.is_empty()).then_some(Way { cost, end: number, onward })
            };
            (site.waste, all.iter().enumerate().filter_map(way).collect())
        };
        self.cheapest(self.region.sites().iter().enumerate().map(town).collect(), &all)
    }

    /// The least cost of sending each town's tonnes by its ways to these `facilities`.
    fn cheapest(&self, mut towns: Vec<(f64, Vec<Way>)>, facilities: &[Built]) -> Option<f64> {
        towns.retain(|town| town.0 > 0.0);
        if towns.iter().any(|town| town.1.is_empty()) {
            return None;
        }
        let mut lp = Problem::new(OptimizationDirection::Minimize);
        let mut loads = vec![Vec::new(); facilities.len()];
        let mut whole = Vec::new();
        for (tonnes, ways) in towns {
            let mut shares = Vec::new();
            for Way { cost, end, onward } in ways {
                let share = lp.add_var(cost, (0.0, 1.0));
                let mut balance = vec![(share, -1.0)];
                for &(plant, cost) in &onward {
                    let path = lp.add_var(cost, (0.0, 1.0));
                    loads[plant].push((path, tonnes));
                    balance.push((path, 1.0));
                }
                if !onward.is_empty() {
                    lp.add_constraint(balance, ComparisonOp::Eq, 0.0);
                }
                loads[end].push((share, tonnes));
                shares.push((share, 1.0));
            }
            whole.extend(shares.iter().map(|share| share.0).filter(|_| !self.scenario.split));
            lp.add_constraint(shares, ComparisonOp::Eq, 1.0);
        }
        for (load, facility) in loads.into_iter().zip(facilities) {
            let total: f64 = load.iter().map(|term| term.1).sum();
            if total > facility.capacity {
                let scaled = load.into_iter().map(|(share, tonnes)| (share, tonnes / total));
                lp.add_constraint(Vec::from_iter(scaled), ComparisonOp::Le, facility.capacity / total + 1e-12);
            }
        }
        least_whole(&lp, &whole)
    }
}

/// A town's way to one facility, and from a station on to each plant in reach.
struct Way {
    cost: f64,
    end: usize,
    onward: Vec<(usize, f64)>,
}

/// The optimum when these variables are 0 or 1.
fn least_whole(lp: &Problem, whole: &[Variable]) -> Option<f64> {
    let solution: Solution = lp.solve().ok()?;
    let Some(&fractional) = whole.iter().find(|&&variable| (1e-7..1.0 - 1e-7).contains(&solution[variable])) else {
        return Some(solution.objective());
    };
    let with = |value: f64| {
        let mut fixed = lp.clone();
        fixed.add_constraint([(fractional, 1.0)], ComparisonOp::Eq, value);
        least_whole(&fixed, whole)
    };
    [0.0, 1.0].into_iter().filter_map(with).reduce(f64::min)
}

/// What a best plan shows of the terms.
fn features(instance: &Instance, best: &CheckedPlan) -> Vec<&'static str> {
    let (plan, audit) = (&best.plan, &best.audit);
    let is_split = |facility| plan.shares.iter().any(|share| share.facility == facility);
    let has_closed = |facility| {
        (0..instance.sites().len()).any(|site| instance.exists(facility, site) && !plan.hosts(facility).contains(&site))
    };
    let binds = |facility| {
        let mut scenario = instance.scenario().clone();
        scenario.reset(&format!("{facility}-budget"));
        let freer = || solve(&Instance::new(instance.region(), &scenario).unwrap(), &Options::default()).unwrap();
        instance.budget(facility).is_some() && freer().objective < Some(audit.cost.objective() - 1e-3)
    };
    let features = [
        ("a town split among stations", is_split(Facility::Station)),
        ("a town split among centres", is_split(Facility::Centre)),
        ("a town split among plants", is_split(Facility::Incinerator) && plan.has_several_incinerators()),
        ("a town that partly goes direct", is_split(Facility::Incinerator) && !plan.has_several_incinerators()),
        ("a closed station", has_closed(Facility::Station)),
        ("a closed centre", has_closed(Facility::Centre)),
        ("a closed plant", has_closed(Facility::Incinerator)),
        ("a budget for stations", binds(Facility::Station)),
        ("a budget for centres", binds(Facility::Centre)),
        ("a budget for plants", binds(Facility::Incinerator)),
        ("residents too far away", audit.cost.access_penalty > 0.0),
        ("fees that earn", audit.cost.fees < 0.0),
        ("carbon over years", audit.cost.carbon != 0.0 && audit.years.len() > 1),
    ];
    features.into_iter().filter(|feature| feature.1).map(|feature| feature.0).collect()
}

#[test]
fn all_relaxations_and_switches_agree_with_brute_force() {
    let mut seen = BTreeSet::new();
    each_seed(400, |seed| {
        let (region, scenario) = generate::study(seed, 2..=4);
        let optimum = Study::new(&region, &scenario).optimum();
        let instance = Instance::new(&region, &scenario).unwrap();
        for (run, options) in runs(seed) {
            let case = format!("seed {seed}, run {run}, whose optimum is {optimum:?}");
            let outcome = solve(&instance, &options).expect(&case);
            let Some(optimum) = optimum else {
                assert!(outcome.best.is_none() && (run > 0 || outcome.status == Status::Infeasible), "{case}");
                continue;
            };
            let slack = 1e-6 * (1.0 + optimum.abs());
            assert!(run > 0 || outcome.status == Status::Optimal, "{case}: {:?}", outcome.status);
            assert!(outcome.bound <= optimum + slack, "{case}: the bound is {}", outcome.bound);
            assert!(outcome.objective.is_none_or(|found| found >= optimum - slack), "{case}: {:?}", outcome.objective);
            seen.extend(outcome.best.iter().filter(|_| run == 0).flat_map(|best| features(&instance, best)));
        }
    });
    assert_eq!(seen.len(), 13, "the best plans show only {seen:?}");
}

/// Beyond brute force, each way of searching must keep the best plan of the usual one.
#[test]
fn no_step_loses_the_optimum_of_a_larger_study() {
    each_seed(150, |seed| {
        let (region, scenario) = generate::study(seed, 7..=11);
        let instance = Instance::new(&region, &scenario).unwrap();
        let mut known = None;
        for (run, mut options) in runs(seed) {
            options.node_limit = Some(300);
            options.heuristics &= run == 0;
            options.debug_solution.clone_from(&known);
            let outcome = solve(&instance, &options).unwrap_or_else(|error| panic!("seed {seed}, run {run}: {error}"));
            known = known.or(outcome.best.map(|best| DebugSolution::of_plan(&best.plan, &best.audit).into()));
        }
    });
}
