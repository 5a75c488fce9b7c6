//! Column generation and its cuts on mid-sized cases, following the best plan that a search without them finds.
//!
//! A slip in pricing may lift a bound only a little, and only where a knapsack has many items. Tiny cases never show that.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fastrand::Rng;
use wasteloc_model::public::Benchmark;
use wasteloc_model::{Instance, Region, Scenario, Site};
use wasteloc_solver::debug::DebugSolution;
use wasteloc_solver::{CheckedPlan, Options, Outcome, Relaxation, SolveError, Status, solve, solve_benchmark};

use crate::met::Met;
use crate::promises::{assert_proves_or_encloses, options, tolerance};
use crate::seeds::each_seed;

/// How many clients fit in each site in turn.
type Lengths = &'static [RangeInclusive<usize>];

const SHORT: Lengths = &[4..=9];
const LONG: Lengths = &[15..=30];
/// The master is kept for patterns that are short on average, so among small sites a large one meets it at the root.
const MIXED: Lengths = &[15..=30, 3..=6, 3..=6];

const MEAN_DEMAND: usize = 20;

/// Clients with their demands, and sites with their capacities, in the unit square. The sites have room to spare for half.
fn scatter(lengths: Lengths, random: &mut Rng) -> [Vec<([f64; 2], f64)>; 2] {
    let clients = if lengths == LONG { 50..=80 } else { 30..=45 };
    let (clients, mut sites, mut room) = (random.usize(clients), Vec::new(), 0);
    while 2 * room < 3 * clients {
        let length = random.usize(lengths[sites.len() % lengths.len()].clone());
        sites.push(([random.f64(), random.f64()], (MEAN_DEMAND * length) as f64));
        room += length;
    }
    let client = |_| ([random.f64(), random.f64()], random.usize(5..=2 * MEAN_DEMAND - 5) as f64);
    [(0..clients).map(client).collect(), sites]
}

fn benchmark(seed: u64, lengths: Lengths) -> Benchmark {
    let random = &mut Rng::with_seed(seed);
    let ([clients, sites], grain) = (scatter(lengths, random), random.choice([1.0, 0.01]).unwrap());
    let cost = |a: [f64; 2], b: [f64; 2]| ((a[0] - b[0]).hypot(a[1] - b[1]) * 200.0 / grain).round() * grain;
    let row = |site: &([f64; 2], f64)| clients.iter().map(|client| cost(site.0, client.0)).collect();
    let mut benchmark = Benchmark::new(sites.iter().map(row).collect());
    benchmark.demands = clients.iter().map(|client| client.1).collect();
    benchmark.capacities = sites.iter().map(|site| site.1).collect();
    benchmark.fixed_costs = sites.iter().map(|site| site.1 + f64::from(random.u8(..))).collect();
    benchmark
}

/// The incinerator is out of the towns' reach, so all their waste goes through stations.
fn region(seed: u64, lengths: Lengths) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let [towns, plots] = scatter(lengths, random);
    let mut sites = vec![Site::new("Plant", 0.0).at(0.15, 1.0)];
    for (number, &([east, north], tonnes)) in towns.iter().enumerate() {
        let mut site = Site::new(format!("T{number}"), 100.0 * tonnes).at(0.3 * north, 0.3 * east);
        site.station_capacity = plots.get(number).map(|plot| 100.0 * plot.1);
        site.station_cost = plots.get(number).map(|plot| 100.0 * plot.1 + f64::from(random.u32(..20_000)));
        sites.push(site);
    }
    for (number, site) in sites.iter_mut().enumerate() {
        (site.can_host_incinerator, site.can_host_station) = (number == 0, site.station_capacity.is_some());
    }
    let mut scenario = Scenario::default();
    (scenario.collection_limit, scenario.transfer_limit, scenario.transfer_cost) = (65.0, 500.0, 0.01);
    (scenario.max_stations, scenario.max_centres) = (None, 0);
    Instance::new(&Region::new(sites).unwrap(), &scenario).unwrap()
}

fn follow<P>(
    solve: impl Fn(&Options) -> Result<Outcome<P>, SolveError>,
    known: impl Fn(&P) -> DebugSolution,
    met: &Met,
    case: &str,
) {
    let mut plain = options(Relaxation::Lagrangian);
    (plain.column_generation, plain.node_limit) = (false, Some(400));
    let plain = solve(&plain).expect(case);
    let (best, objective) = plain.best.as_ref().zip(plain.objective).expect(case);
    // Without heuristics the incumbent comes late, so the known plan is followed furthest.
    for heuristics in [true, false] {
        let (mut options, case) = (options(Relaxation::ColumnGeneration), format!("{case}, heuristics {heuristics}"));
        (options.heuristics, options.node_limit) = (heuristics, Some(30));
        options.debug_solution = Some(Arc::new(known(best)));
        met.listen(&mut options);
        let outcome = solve(&options).expect(&case);
        assert!(outcome.bound <= objective + tolerance(objective), "{case}: {} over {objective}", outcome.bound);
        if plain.status == Status::Optimal {
            assert_proves_or_encloses(&outcome, plain.objective, &case);
            met.note("optimum");
        }
    }
}

fn keep_the_best_plan(lengths: Lengths, seeds: u64) {
    let [benchmarks, regions] = [Met::default(), Met::default()];
    each_seed(seeds, |seed| {
        let (benchmark, case) = (benchmark(seed, lengths), format!("benchmark {seed}"));
        follow(|options| solve_benchmark(&benchmark, options), DebugSolution::of_benchmark, &benchmarks, &case);
        let (instance, case) = (region(seed, lengths), format!("region {seed}"));
        let known = |best: &CheckedPlan| DebugSolution::of_plan(&best.plan, &best.audit);
        follow(|options| solve(&instance, options), known, &regions, &case);
    });
    benchmarks.assert_has(&["optimum", "cuts"]);
    regions.assert_has(&["optimum", "cuts"]);
}

#[test]
fn short_patterns_keep_the_best_plan() {
    keep_the_best_plan(SHORT, 4);
}

#[test]
fn long_patterns_keep_the_best_plan() {
    keep_the_best_plan(LONG, 20);
}

#[test]
fn long_patterns_among_short_ones_keep_the_best_plan() {
    keep_the_best_plan(MIXED, 10);
}
