//! Seeded regions and public instances, as awkward as the rules allow. Each is valid input, and many are infeasible.

use std::ops::RangeInclusive;

use fastrand::Rng;
use wasteloc_model::public::Benchmark;
use wasteloc_model::{Distances, Facility, Instance, Minimise, Region, Scenario, Site, Size, Truck};

/// The region and scenario of this seed, with a number of sites within `sizes`.
pub fn region(seed: u64, sizes: RangeInclusive<usize>) -> (Region, Scenario) {
    let mut dice = Dice::new(seed);
    let count = dice.size(sizes);
    let mut sites = dice.sites(count);
    let mut scenario = dice.scenario(&sites);
    dice.columns(&mut sites);
    dice.decisions(&sites, &mut scenario);
    let mut region = Region::new(sites).expect("the sites are valid");
    if dice.chance(0.8) {
        // Dispersion cannot do without a collection distance.
        let roads = dice.roads(count, scenario.dispersion == 0.0);
        region = region.with_collection(roads).expect("the distances are valid");
    }
    if dice.chance(0.4) {
        region = region.with_transfer(dice.roads(count, true)).expect("the distances are valid");
    }
    (region, scenario)
}

/// A region of this seed that has waste, with the settings of a network on top of all the others.
pub fn network(seed: u64, sizes: RangeInclusive<usize>) -> Instance {
    let mut dice = Dice::new(seed);
    // Settings drawn apart may contradict each other, and are then drawn again.
    loop {
        let (plain, mut scenario) = region(dice.rng.u64(..), sizes.clone());
        let mut sites = plain.sites().to_vec();
        if sites.iter().all(|site| site.waste == 0.0) {
            continue;
        }
        dice.plants(&mut sites, &mut scenario);
        dice.sizes_and_fees(&mut sites, &mut scenario);
        let mut region = Region::new(sites).expect("the sites are valid");
        if let Some(roads) = plain.collection() {
            region = region.with_collection(roads.clone()).expect("the distances are valid");
        }
        if let Some(roads) = plain.transfer() {
            region = region.with_transfer(roads.clone()).expect("the distances are valid");
        }
        if let Ok(instance) = Instance::new(&region, &scenario) {
            return instance;
        }
    }
}

/// A [`network`] with the terms of a study on top. It has a table of distances, and no setting that needs locations.
pub fn study(seed: u64, sizes: RangeInclusive<usize>) -> (Region, Scenario) {
    let mut dice = Dice::new(seed);
    loop {
        let plain = network(dice.rng.u64(..), sizes.clone());
        let mut sites = plain.sites().to_vec();
        let mut scenario = plain.scenario().clone();
        scenario.open_incinerator.extend(scenario.incinerator.take());
        scenario.max_incinerators = plain.most(Facility::Incinerator);
        scenario.max_exposed = None;
        scenario.population_weighted = false;
        dice.todays_network(&mut sites, &mut scenario);
        dice.trucks_and_years(&mut sites, &mut scenario);
        let mut region = plain.region().with_sites(sites).expect("the sites are valid");
        for truck in [Truck::Collection, Truck::Transfer] {
            if dice.chance(0.3) {
                region =
                    region.with_minutes(truck, dice.roads(plain.sites().len(), true)).expect("the minutes are valid");
            }
        }
        if region.collection().is_some() && Instance::new(&region, &scenario).is_ok() {
            return (region, scenario);
        }
    }
}

/// The public instance of this seed, with numbers of sites and clients within `sizes`.
pub fn benchmark(seed: u64, sizes: RangeInclusive<usize>) -> Benchmark {
    let mut dice = Dice::new(seed);
    let (sites, clients) = (dice.size(sizes.clone()), dice.size(sizes));
    let missing = dice.pick(&[0.0, 0.0, 0.3]);
    let mut cost = || if dice.chance(missing) { f64::INFINITY } else { dice.amount(60.0) };
    let mut benchmark = Benchmark::new((0..sites).map(|_| (0..clients).map(|_| cost()).collect()).collect());
    if dice.chance(0.6) {
        benchmark.fixed_costs.fill_with(|| dice.amount(90.0));
    }
    if dice.chance(0.7) {
        benchmark.demands.fill_with(|| dice.amount(30.0));
        benchmark.capacities.fill_with(|| dice.capacity(&benchmark.demands));
    }
    let (a, b) = (dice.rng.usize(1..=sites), dice.rng.usize(1..=sites));
    benchmark.open = dice.pick(&[0..=sites, a..=a, a.min(b)..=a.max(b)]);
    benchmark
}

/// How the numbers of one case are rounded.
#[derive(Clone, Copy)]
enum Grain {
    /// A handful of values, 0 among them, which makes ties and puts hauls exactly on their limits.
    Coarse,
    Whole,
    Tenths,
    Real,
}

struct Dice {
    rng: Rng,
    grain: Grain,
}

impl Dice {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let grain = [Grain::Coarse, Grain::Whole, Grain::Tenths, Grain::Real][rng.usize(..4)];
        Self { rng, grain }
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.rng.f64() < probability
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// Leans to the larger sizes, where more can go wrong.
    fn size(&mut self, sizes: RangeInclusive<usize>) -> usize {
        self.rng.usize(sizes.clone()).max(self.rng.usize(sizes))
    }

    fn amount(&mut self, most: f64) -> f64 {
        let amount = self.rng.f64() * most;
        self.rounded(amount, most)
    }

    fn rounded(&self, amount: f64, most: f64) -> f64 {
        match self.grain {
            Grain::Coarse => (amount / most * 6.0).round() * (most / 6.0),
            Grain::Whole => amount.round(),
            Grain::Tenths => (amount * 10.0).round() / 10.0,
            Grain::Real => amount,
        }
    }

    /// A capacity that is likely to bind: exactly what some of `tonnages` weigh, or a share of them all.
    fn capacity(&mut self, tonnages: &[f64]) -> f64 {
        let (total, largest) = (tonnages.iter().sum::<f64>(), tonnages.iter().copied().fold(0.0, f64::max));
        if self.chance(0.5) {
            return largest.max(total * (0.2 + 0.4 * self.rng.f64()));
        }
        let some = tonnages.iter().filter(|_| self.chance(0.5)).sum::<f64>();
        if matches!(self.grain, Grain::Tenths) { (some * 10.0).round() / 10.0 } else { some }
    }

    fn sites(&mut self, count: usize) -> Vec<Site> {
        let without_waste = if self.chance(0.04) { 1.0 } else { self.pick(&[0.0, 0.0, 0.3]) };
        let without_recyclables = self.pick(&[0.0, 0.0, 0.0, 0.0, 0.3, 0.3, 1.0]);
        let most = self.pick(&[6.0, 600.0, 600.0, 60_000.0]);
        let site = |index| {
            let waste = if self.chance(without_waste) { 0.0 } else { self.amount(most) };
            let (north, east) = (self.amount(360.0) / 1000.0, self.amount(480.0) / 1000.0);
            let mut site = Site::new(format!("S{index}"), waste).at(40.0 + north, east - 8.0);
            site.recyclables = if self.chance(without_recyclables) { 0.0 } else { self.amount(most / 2.0) };
            site.population = Some(1.0 + self.amount(300.0).powi(2));
            site
        };
        (0..count).map(site).collect()
    }

    fn scenario(&mut self, sites: &[Site]) -> Scenario {
        let (waste, recyclables) = tonnages(sites);
        let money = money(sites);
        let mut scenario = Scenario::default();
        scenario.collection_limit = self.pick(&[20.0, 30.0, 40.0, 40.0, 60.0, 1000.0]);
        scenario.transfer_limit = self.pick(&[20.0, 40.0, 125.0, 125.0]);
        scenario.recycling_limit = self.pick(&[None, None, Some(30.0), Some(1000.0)]);
        if self.chance(0.3) {
            scenario.collection_cost = self.pick(&[0.0, 0.25, 0.25, 1.0]);
            scenario.transfer_cost = self.pick(&[0.0, 0.125, 0.25]);
        }
        scenario.station_capacity = if self.chance(0.55) { self.capacity(&waste) } else { 1e9 };
        scenario.centre_capacity = if self.chance(0.5) { self.capacity(&recyclables) } else { 1e9 };
        scenario.max_stations = self.chance(0.7).then(|| self.rng.usize(..=sites.len().div_ceil(2) + 1));
        scenario.max_centres = if self.chance(0.55) { self.size(1..=sites.len().div_ceil(2) + 1) } else { 0 };
        for cost in [&mut scenario.station_penalty, &mut scenario.station_cost, &mut scenario.centre_cost] {
            *cost = if self.chance(0.3) { self.amount(money) } else { 0.0 };
        }
        if self.chance(0.04) {
            scenario.station_penalty = 1e6;
        }
        if self.chance(0.5) {
            scenario.dispersion = money * self.pick(&[0.0005, 0.004, 0.015, 0.1]);
            scenario.population_weighted = self.chance(0.35);
        }
        scenario.exclusive = self.chance(0.3);
        scenario.detour = self.pick(&[1.0, 1.3]);
        scenario
    }

    /// Existing stations, links, and the columns that set a site apart from the scenario.
    fn columns(&mut self, sites: &mut [Site]) {
        let (waste, recyclables) = tonnages(sites);
        let money = money(sites);
        let [existing, barred, own_capacity, own_cost] =
            [0.25, 0.2, 0.5, 0.5].map(|share| self.pick(&[0.0, 0.0, share]));
        for site in sites.iter_mut() {
            site.existing_station = self.chance(existing);
            site.can_host_station = !self.chance(barred);
            site.can_host_centre = !self.chance(barred);
            site.can_host_incinerator = !self.chance(barred);
            site.station_capacity = self.chance(own_capacity).then(|| self.capacity(&waste));
            site.centre_capacity = self.chance(own_capacity).then(|| self.capacity(&recyclables));
            site.station_cost = self.chance(own_cost).then(|| self.amount(money));
            site.centre_cost = self.chance(own_cost).then(|| self.amount(money));
            site.incinerator_cost = if self.chance(own_cost) { self.amount(money) } else { 0.0 };
        }
        let stations: Vec<usize> = (0..sites.len()).filter(|&site| sites[site].existing_station).collect();
        for site in sites {
            site.linked_to = (!stations.is_empty() && self.chance(0.2)).then(|| self.pick(&stations));
        }
    }

    /// Sites that the scenario forces or forbids, none of them against the region's own columns.
    fn decisions(&mut self, sites: &[Site], scenario: &mut Scenario) {
        if self.chance(0.7) {
            return;
        }
        for site in sites {
            let name = site.name.clone();
            match self.rng.u8(..12) {
                0 if site.can_host_station => scenario.open_station.push(name),
                1 if !site.existing_station => scenario.close_station.push(name),
                2 if site.can_host_centre && scenario.max_centres > 0 => scenario.open_centre.push(name),
                3 => scenario.close_centre.push(name),
                4 if site.can_host_incinerator => scenario.incinerator = Some(name),
                5 => scenario.close_incinerator.push(name),
                _ => {}
            }
        }
    }

    /// Several incinerators, some of them existing or forced, with capacities and a limit on the residents exposed.
    fn plants(&mut self, sites: &mut [Site], scenario: &mut Scenario) {
        let (waste, money) = (tonnages(sites).0, money(sites));
        let share = |dice: &mut Self| waste.iter().sum::<f64>() * dice.pick(&[0.35, 0.5, 0.6, 0.8, 1.0]);
        scenario.max_incinerators = self.pick(&[None, Some(1), Some(2), Some(2), Some(3), Some(3)]);
        scenario.incinerator_capacity = self.chance(0.5).then(|| share(self));
        scenario.incinerator_cost = if self.chance(0.5) { self.amount(money) } else { 0.0 };
        if self.chance(0.2) {
            (scenario.exposure_radius, scenario.max_exposed) =
                (self.pick(&[5.0, 20.0]), Some(self.amount(9e4) + 0.123));
        }
        let [existing, forced, own_capacity] = [0.25, 0.2, 0.5].map(|share| self.pick(&[0.0, 0.0, share]));
        for site in sites {
            site.existing_incinerator = self.chance(existing);
            site.incinerator_capacity = self.chance(own_capacity).then(|| self.capacity(&waste));
            scenario.open_incinerator.extend(self.chance(forced).then(|| site.name.clone()));
        }
    }

    fn sizes_and_fees(&mut self, sites: &mut [Site], scenario: &mut Scenario) {
        let ((waste, recyclables), money) = (tonnages(sites), money(sites));
        for (sizes, tonnages, most) in [
            (&mut scenario.station_size, &waste, 3),
            (&mut scenario.centre_size, &recyclables, 3),
            (&mut scenario.incinerator_size, &waste, 2),
        ] {
            let count = if self.chance(0.4) { self.size(1..=most) } else { 0 };
            sizes.extend((0..count).map(|_| Size::new(self.capacity(tonnages).max(1.0), self.amount(money))));
        }
        for fee in [&mut scenario.station_fee, &mut scenario.centre_fee, &mut scenario.incinerator_fee] {
            *fee = if self.chance(0.3) { self.amount(3.0) } else { 0.0 };
        }
        let own = self.pick(&[0.0, 0.5]);
        for site in sites {
            for fee in [&mut site.station_fee, &mut site.centre_fee, &mut site.incinerator_fee] {
                *fee = self.chance(own).then(|| self.amount(6.0));
            }
        }
    }

    fn todays_network(&mut self, sites: &mut [Site], scenario: &mut Scenario) {
        let money = money(sites);
        scenario.split = self.chance(0.5);
        scenario.minimise = self.pick(&[Minimise::Cost, Minimise::Cost, Minimise::Transport]);
        scenario.may_close = Facility::ALL.iter().copied().filter(|_| self.chance(0.5)).collect();
        scenario.access_distance = self.pick(&[None, Some(10.0), Some(20.0)]);
        scenario.access_penalty = self.pick(&[0.0, 1e-5, 1e-4]) * money;
        for (running, budget) in [
            (&mut scenario.station_running_cost, &mut scenario.station_budget),
            (&mut scenario.centre_running_cost, &mut scenario.centre_budget),
            (&mut scenario.incinerator_running_cost, &mut scenario.incinerator_budget),
        ] {
            *running = self.amount(money / 2.0);
            *budget = self.chance(0.5).then(|| *running + self.amount(money * sites.len() as f64 / 2.0));
        }
        let [existing, own, earning] = [0.4, 0.7, 0.6].map(|share| self.pick(&[0.0, share]));
        for site in sites {
            site.existing_centre = self.chance(existing);
            site.may_close = self.chance(0.2).then(|| self.chance(0.5));
            for cost in
                [&mut site.station_running_cost, &mut site.centre_running_cost, &mut site.incinerator_running_cost]
            {
                *cost = self.chance(own).then(|| self.amount(money));
            }
            if self.chance(earning) {
                site.incinerator_fee = Some(-self.amount(12.0));
            }
            if site.existing_station && self.chance(0.1) {
                scenario.close_station.push(site.name.clone());
            }
        }
    }

    fn trucks_and_years(&mut self, sites: &mut [Site], scenario: &mut Scenario) {
        for limit in ["collection-limit", "transfer-limit"] {
            let km = self.pick(&["40", "60", "1000"]);
            scenario.set(limit, km).expect("the limit is valid");
        }
        for truck in ["collection", "transfer"] {
            let figures =
                [("km-cost", 1.2), ("hour-cost", 60.0), ("turnaround", 30.0), ("minutes", 180.0), ("co2", 3.0)];
            for (figure, most) in figures {
                if self.chance(0.3) {
                    let setting = format!("{truck}-{figure}");
                    scenario.make_way_for(&setting);
                    scenario.set(&setting, &self.amount(most).to_string()).expect("the figure is valid");
                }
            }
        }
        scenario.recycling_minutes = self.chance(0.2).then(|| self.amount(120.0));
        if self.chance(0.5) {
            return;
        }
        scenario.carbon_price = self.pick(&[0.0, 90.0]);
        scenario.station_co2 = self.amount(6.0);
        scenario.years = self.pick(&[1, 3, 20]);
        scenario.waste_factor = self.pick(&[1.0, 0.8, 1.1]);
        scenario.growth = self.pick(&[0.0, -0.02, 0.01]);
        scenario.discount = self.pick(&[0.0, 0.05]);
        scenario.one_off_capital = self.chance(0.4);
        let waste = tonnages(sites).0;
        for site in sites {
            site.incinerator_co2 = self.chance(0.5).then(|| self.amount(60.0) - 30.0);
            site.incinerator_room = self.chance(0.3).then(|| self.capacity(&waste) * scenario.years as f64);
        }
    }

    /// A table of distances: on a plane, or with no geometry at all, or with a few pairs far apart.
    fn roads(&mut self, count: usize, may_be_missing: bool) -> Distances {
        let points: Vec<[f64; 2]> = (0..count).map(|_| [self.amount(48.0), self.amount(48.0)]).collect();
        let (shape, symmetric, zero_diagonal) = (self.rng.u8(..4), self.chance(0.5), self.chance(0.7));
        let missing = if may_be_missing { self.pick(&[0.0, 0.0, 0.2]) } else { 0.0 };
        let table = Distances::from_fn(count, |from, to| {
            let straight = (points[from][0] - points[to][0]).hypot(points[from][1] - points[to][1]);
            match shape {
                _ if from == to && zero_diagonal => 0.0,
                _ if self.chance(missing) => f64::INFINITY,
                _ if from == to => self.amount(24.0),
                0 | 1 => self.rounded(straight, 60.0),
                2 => self.amount(60.0),
                _ => self.pick(&[10.0, 10.0, 20.0, 200.0]),
            }
        });
        if symmetric { Distances::from_fn(count, |from, to| table.km(from.min(to), from.max(to))) } else { table }
    }
}

fn tonnages(sites: &[Site]) -> (Vec<f64>, Vec<f64>) {
    sites.iter().map(|site| (site.waste, site.recyclables)).unzip()
}

/// A sum of the order of one site's hauling bill, so that fixed costs and rewards compete with transport.
fn money(sites: &[Site]) -> f64 {
    6.0 * (sites.iter().map(|site| site.waste + site.recyclables).sum::<f64>() / sites.len() as f64 / 3.0 + 1.0).round()
}
