//! Cases beyond brute force, in which facilities cost money and fill up. The switches must vouch for each other.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use fastrand::Rng;
use wasteloc_model::public::Benchmark;
use wasteloc_model::{Instance, Region, Scenario, Site, Size};
use wasteloc_solver::{Options, Outcome, Relaxation, SolveError, solve, solve_benchmark};

use crate::met::Met;
use crate::promises::{assert_proves_or_encloses, cut_short, options};
use crate::seeds::each_seed;
use crate::switches::any_setting;

pub const MIDDLING: RangeInclusive<usize> = 15..=40;

/// Points on islands that are too far apart to serve each other, about a dozen to an island.
fn islands(count: usize, random: &mut Rng) -> Vec<[f64; 2]> {
    let islands = random.usize(count.div_ceil(20)..=count.div_ceil(8));
    (0..count).map(|point| [3.0 * (point % islands) as f64 + random.f64(), random.f64()]).collect()
}

pub fn region(seed: u64, sizes: RangeInclusive<usize>) -> Instance {
    let random = &mut Rng::with_seed(seed);
    let (points, is_unequal) = (islands(random.usize(sizes), random), random.bool());
    let (count, mut sites) = (points.len(), Vec::new());
    for (number, [east, north]) in points.into_iter().enumerate() {
        let mut site = Site::new(format!("T{number}"), f64::from(random.u32(500..4000))).at(0.3 * north, 0.3 * east);
        site.recyclables = f64::from(random.u32(100..900));
        site.station_capacity = is_unequal.then(|| f64::from(random.u32(5000..14_000)));
        site.station_cost = is_unequal.then(|| f64::from(random.u32(4000..12_000)));
        site.can_host_incinerator = number < 4;
        sites.push(site);
    }
    let mut scenario = Scenario::default();
    (scenario.collection_limit, scenario.transfer_limit, scenario.transfer_cost) = (35.0, 5000.0, 0.01);
    (scenario.station_capacity, scenario.station_cost) = (f64::from(random.u32(7000..12_000)), 8000.0);
    scenario.max_stations = random.bool().then(|| count / 4 + random.usize(..3));
    match seed % 6 {
        0 => scenario.station_size = vec![Size::new(5000.0, 0.0), Size::new(9000.0, 3000.0), Size::new(13e3, 5000.0)],
        1 => (scenario.exclusive, scenario.max_centres, scenario.centre_capacity) = (true, count / 3, 3000.0),
        2 => (scenario.max_incinerators, scenario.incinerator_capacity) = (Some(3), Some(1000.0 * count as f64)),
        3 if count <= *MIDDLING.end() => scenario.dispersion = 0.5,
        _ => scenario.station_cost *= f64::from(random.u8(..3)),
    }
    // Each node of an exclusive search solves both networks in full, so among many sites they are made easy.
    if scenario.exclusive && count > *MIDDLING.end() {
        (scenario.station_capacity, scenario.centre_capacity) = (1e9, 1e9);
        sites.iter_mut().for_each(|site| site.station_capacity = None);
    }
    Instance::new(&Region::new(sites).unwrap(), &scenario).unwrap()
}

pub fn benchmark(seed: u64, sizes: RangeInclusive<usize>) -> Benchmark {
    let random = &mut Rng::with_seed(seed);
    let (points, grain) = (islands(random.usize(sizes), random), random.choice([1.0, 1.0, 0.01]).unwrap());
    let cost = |a: &[f64; 2], b: &[f64; 2]| match (a[0] - b[0]).hypot(a[1] - b[1]) {
        ..1.5 => ((a[0] - b[0]).hypot(a[1] - b[1]) * 100.0 / grain).round() * grain,
        _ => f64::INFINITY,
    };
    let mut benchmark = Benchmark::new(points.iter().map(|a| points.iter().map(|b| cost(a, b)).collect()).collect());
    let (spread, price) = (random.choice([1, 40]).unwrap(), random.choice([0, 60, 300]).unwrap());
    benchmark.demands.fill_with(|| f64::from(random.u8(5..35)));
    benchmark.capacities.fill_with(|| f64::from(80 + random.u32(..spread) - spread / 2));
    benchmark.fixed_costs.fill_with(|| f64::from(price + random.u32(..=price)));
    let count = (benchmark.demands.iter().sum::<f64>() / 75.0) as usize + random.usize(1..4);
    benchmark.open = random.choice([0..=points.len(), 0..=count, count..=count]).unwrap();
    benchmark
}

/// Threads change nothing, and no switch changes the optimum.
fn assert_all_agree<P: Debug + PartialEq>(
    seed: u64,
    met: &Met,
    solve: impl Fn(&Options) -> Result<Outcome<P>, SolveError>,
) {
    let run = |name: &str, change: &dyn Fn(&mut Options)| {
        let (mut options, case) = (options(Relaxation::Auto), format!("seed {seed}, {name}"));
        (options.node_limit, options.eager_restart) = (Some(60), true);
        change(&mut options);
        met.listen(&mut options);
        (solve(&options).expect(&case), case)
    };
    let on = |threads| run("threads", &|it| (it.threads, it.node_limit) = (Some(threads), None));
    let (usual, _) = on(1);
    for threads in [2, 4] {
        let (outcome, case) = on(threads);
        assert_eq!(outcome.best, usual.best, "{case}: {threads}");
    }
    let with_master = |name: &str, change: fn(&mut Options)| {
        run(name, &|options| {
            options.relaxation = Relaxation::ColumnGeneration;
            change(options);
        })
    };
    let others = [
        run("no column generation", &|options| (options.column_generation, options.decomposition) = (false, false)),
        with_master("column generation from the root", |_| {}),
        with_master("no cuts", |options| options.cuts = false),
        with_master("no districts", |options| options.districts = false),
        with_master("no site knapsack", |options| options.site_knapsack = false),
        run("a late restart", &|options| options.eager_restart = false),
        run("no decomposition", &|options| options.decomposition = false),
        run("no neighbourhood search", &|options| options.neighbourhood_search = false),
        run("no heuristics", &|options| options.heuristics = false),
        run("any setting", &|options| *options = cut_short(any_setting(seed))),
    ];
    for (outcome, case) in others {
        assert_proves_or_encloses(&outcome, usual.objective, &case);
    }
}

#[test]
fn switches_and_threads_agree_on_regions() {
    let met = Met::default();
    each_seed(6, |seed| {
        let instance = region(seed, MIDDLING);
        assert_all_agree(seed, &met, |options| solve(&instance, options));
    });
    met.assert_has(&["cuts", "restart"]);
}

#[test]
fn switches_and_threads_agree_on_benchmarks() {
    let met = Met::default();
    each_seed(6, |seed| {
        let benchmark = benchmark(seed, MIDDLING);
        assert_all_agree(seed, &met, |options| solve_benchmark(&benchmark, options));
    });
    met.assert_has(&["cuts", "restart"]);
}
