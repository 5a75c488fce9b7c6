//! Numbers from tiny to 10¹⁵ within one instance, against exact arithmetic.

use fastrand::Rng;
use wasteloc_model::public::Benchmark;
use wasteloc_model::{Audit, Distances, Facility, Instance, Plan, Region, Scenario, Site, Size};
use wasteloc_solver::{Outcome, Status, solve, solve_benchmark};

use crate::amount::{Exact, LEAST_TONNAGE};
use crate::enumerate;
use crate::promises::cut_short;
use crate::seeds::each_seed;
use crate::switches::runs;

/// The share of a plan's costs and rewards within which objectives may tie, as [`Outcome::bound`] documents.
const TIE: f64 = 1e-10;
/// The same where an incinerator is full.
const TIE_WHEN_FULL: f64 = 1e-9;

/// Draws amounts of two or three magnitudes.
struct Mixer {
    rng: Rng,
    scales: [f64; 3],
}

impl Mixer {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let scales = [rng.i32(-3..=2), rng.i32(0..=15), rng.i32(9..=15)].map(|power| 10_f64.powi(power));
        Self { rng, scales }
    }

    /// A multiple of `step`. It is often a round giant plus a little, so that plans differ only in their last digits.
    fn amount(&mut self, step: f64) -> f64 {
        let ([small, middle, giant], share) = (self.scales, self.rng.f64());
        let amount = match self.rng.u8(..10) {
            0 => giant,
            1 => giant - 60.0 * share,
            2 => middle * share,
            3 | 4 => small * share,
            _ => 60.0 * share,
        };
        (amount / step).floor() * step
    }

    fn sometimes(&mut self, step: f64) -> f64 {
        if self.rng.bool() { self.amount(step) } else { 0.0 }
    }

    /// A capacity that some of `tonnages` fill exactly, or miss by a hair on either side of what fits.
    fn capacity(&mut self, tonnages: &[f64]) -> f64 {
        let load: f64 = tonnages.iter().filter(|_| self.rng.u8(..5) < 3).sum();
        let excess = self.rng.choice([0.0, 0.0, 0.5e-9, 0.999e-9, 1.001e-9, 2e-9, 1e-7, -0.3]).unwrap();
        (load / (1.0 + excess)).clamp(LEAST_TONNAGE, Region::MAX_AMOUNT)
    }

    fn benchmark(&mut self, step: f64) -> Benchmark {
        let (sites, clients) = (self.rng.usize(2..=7), self.rng.usize(2..=8));
        let mut benchmark =
            Benchmark::new((0..sites).map(|_| (0..clients).map(|_| self.amount(step)).collect()).collect());
        if self.rng.u8(..4) > 0 {
            benchmark.fixed_costs.fill_with(|| self.amount(step));
        }
        if self.rng.bool() {
            let is_mixed = self.rng.bool();
            benchmark.demands.fill_with(|| if is_mixed { self.amount(step) } else { f64::from(self.rng.u8(1..30)) });
            benchmark.capacities.fill_with(|| self.capacity(&benchmark.demands));
        }
        let count = self.rng.usize(1..=sites);
        benchmark.open = self.rng.choice([0..=sites, 0..=count, count..=count]).unwrap();
        benchmark
    }

    /// Either the distances or the prices are mixed: with both and the tonnages, a cost would pass 128 bits.
    fn region(&mut self, is_network: bool) -> Instance {
        let (count, mixes_km, mixes_tonnes) = (self.rng.usize(2..=5), self.rng.bool(), self.rng.bool());
        let mut sites = Vec::new();
        for number in 0..count {
            let mut tonnes = || if mixes_tonnes { self.amount(LEAST_TONNAGE) } else { f64::from(self.rng.u8(..90)) };
            let mut site = Site::new(format!("S{number}"), tonnes().max(LEAST_TONNAGE));
            site.recyclables = tonnes();
            site.station_cost = self.rng.bool().then(|| self.amount(LEAST_TONNAGE));
            site.centre_cost = self.rng.bool().then(|| self.amount(LEAST_TONNAGE));
            site.incinerator_cost = self.sometimes(LEAST_TONNAGE);
            site.incinerator_fee = is_network.then(|| self.sometimes(0.125));
            // Tiny plants stand beside huge ones.
            site.incinerator_capacity =
                (is_network && self.rng.u8(..3) == 0).then(|| self.amount(LEAST_TONNAGE).max(LEAST_TONNAGE));
            site.station_fee = is_network.then(|| self.sometimes(0.125));
            sites.push(site);
        }
        let (waste, recyclables): (Vec<f64>, Vec<f64>) = sites.iter().map(|it| (it.waste, it.recyclables)).unzip();
        let mut scenario = Scenario::default();
        for rate in [&mut scenario.collection_cost, &mut scenario.transfer_cost] {
            *rate = if mixes_km { f64::from(self.rng.u8(..12)) / 8.0 } else { self.amount(8.0) / 64.0 };
        }
        scenario.collection_limit = self.rng.choice([40.0, Region::MAX_AMOUNT]).unwrap();
        scenario.transfer_limit = Region::MAX_AMOUNT;
        scenario.station_capacity = if self.rng.bool() { self.capacity(&waste) } else { Region::MAX_AMOUNT };
        scenario.centre_capacity = if self.rng.bool() { self.capacity(&recyclables) } else { Region::MAX_AMOUNT };
        scenario.max_stations = self.rng.bool().then(|| self.rng.usize(1..=count));
        scenario.max_centres = if self.rng.bool() { self.rng.usize(1..=count) } else { 0 };
        (scenario.station_penalty, scenario.dispersion) =
            (self.sometimes(LEAST_TONNAGE), self.sometimes(LEAST_TONNAGE));
        scenario.exclusive = self.rng.u8(..4) == 0;
        if is_network {
            scenario.max_incinerators = Some(self.rng.usize(1..=3));
            scenario.incinerator_capacity = self.rng.bool().then(|| self.capacity(&waste));
            for sizes in [&mut scenario.station_size, &mut scenario.incinerator_size] {
                sizes.extend(
                    (0..self.rng.u8(..3)).map(|_| Size::new(self.capacity(&waste), self.amount(LEAST_TONNAGE))),
                );
                sizes.dedup_by_key(|size| size.capacity);
            }
        }
        let km = |from, to| match from == to {
            true => 0.0,
            false if mixes_km => self.amount(1.0),
            false => f64::from(self.rng.u8(..60)),
        };
        let region = Region::new(sites).unwrap().with_collection(Distances::from_fn(count, km)).unwrap();
        Instance::new(&region, &scenario).unwrap()
    }
}

/// The bound is not above the `optimum` by any amount, and the objective is within `slack` of both.
fn assert_exact<P, const PLACES: i32>(outcome: &Outcome<P>, optimum: Option<Exact<PLACES>>, slack: f64, case: &str) {
    let Outcome { status, objective, bound, .. } = *outcome;
    let shown = optimum.map(Exact::rounded);
    let case = format!("{case}: {status:?} with {objective:?} and bound {bound}, and the optimum is {shown:?}");
    assert!(optimum.is_none_or(|optimum| optimum.is_at_least(bound)), "the bound is too high: {case}");
    if status == Status::NodeLimit {
        return;
    }
    assert_eq!(status, if optimum.is_some() { Status::Optimal } else { Status::Infeasible }, "{case}");
    if let Some((optimum, objective)) = optimum.zip(objective) {
        assert!((objective - optimum.rounded()).abs() <= slack, "the objective is off: {case}");
        assert!(objective - bound <= slack, "the bound is too low: {case}");
    }
}

#[test]
fn benchmarks_in_whole_numbers_are_solved_exactly() {
    each_seed(1500, |seed| {
        let benchmark = Mixer::new(seed).benchmark(1.0);
        let optimum = enumerate::benchmark_optimum::<Exact<0>>(&benchmark);
        let slack = optimum.map(Exact::rounded).filter(|&it| it >= 2_f64.powi(52)).map_or(0.0, |it| TIE * it);
        for (run, options) in runs(seed) {
            let case = format!("seed {seed}, run {run}");
            assert_exact(&solve_benchmark(&benchmark, &options).expect(&case), optimum, slack, &case);
        }
    });
}

#[test]
fn benchmarks_in_fractions_have_a_safe_bound() {
    each_seed(1500, |seed| {
        let benchmark = Mixer::new(seed).benchmark(2_f64.powi(-70));
        let optimum = enumerate::benchmark_optimum::<Exact<70>>(&benchmark);
        for (run, options) in runs(seed) {
            let case = format!("seed {seed}, run {run}");
            let outcome = solve_benchmark(&benchmark, &options).expect(&case);
            assert_exact(&outcome, optimum, TIE * outcome.objective.unwrap_or(0.0), &case);
        }
    });
}

/// How far under a plan's objective its bound may lie.
fn slack(audit: &Audit) -> f64 {
    let is_full = |(site, &load): (usize, &f64)| {
        audit.size(Facility::Incinerator, site).is_some_and(|size| load >= size.capacity * (1.0 - TIE_WHEN_FULL))
    };
    let share = if audit.incinerator_load.iter().enumerate().any(is_full) { TIE_WHEN_FULL } else { TIE };
    share * (audit.cost.objective() + 2.0 * audit.cost.dispersion)
}

fn keeps_to_capacities(audit: &Audit) -> bool {
    Facility::ALL.iter().all(|&facility| {
        let mut loads = audit.loads(facility).iter().enumerate();
        loads.all(|(site, &load)| load <= audit.size(facility, site).map_or(0.0, |size| size.capacity))
    })
}

fn have_a_safe_bound(seeds: u64, is_network: bool) {
    each_seed(seeds, |seed| {
        let instance = Mixer::new(seed).region(is_network);
        let optimum = enumerate::optimum_in::<Exact<16>>(instance.region(), instance.scenario());
        for (run, options) in runs(seed) {
            let case = format!("seed {seed}, run {run}");
            let options = if is_network { cut_short(options) } else { options };
            let outcome = solve(&instance, &options).expect(&case);
            assert!(outcome.best.iter().all(|best| keeps_to_capacities(&best.audit)), "{case}");
            let slack = outcome.best.as_ref().map_or(0.0, |best| slack(&best.audit));
            // Brute force divides loads in whole steps, short of the very brim. A checked plan may do better.
            let beats = |objective: f64| optimum.is_none_or(|optimum| optimum.is_at_least(objective + slack));
            let divides = |plan: &Plan| {
                plan.stations.iter().any(|&at| plan.transfers.iter().filter(|it| it.station == at).count() > 1)
            };
            let is_divided = outcome.best.as_ref().is_some_and(|best| divides(&best.plan));
            if !(is_divided && outcome.objective.is_some_and(beats)) {
                assert_exact(&outcome, optimum, slack, &case);
            }
        }
    });
}

#[test]
fn regions_have_a_safe_bound() {
    have_a_safe_bound(800, false);
}

#[test]
fn networks_have_a_safe_bound() {
    have_a_safe_bound(300, true);
}
