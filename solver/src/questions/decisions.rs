//! Decisions on which sites host what, and the scenario that imposes them.

use wasteloc_model::{Choice, Facility, InputError, Instance, Offer, Plan, Scenario, Size};

/// Every kind of facility.
pub(super) const FACILITIES: [Facility; 3] = [Facility::Incinerator, Facility::Station, Facility::Centre];

/// The facilities that waste and recyclables are collected at. Each stands for its network.
pub(super) const NETWORKS: [Facility; 2] = [Facility::Station, Facility::Centre];

/// A facility at a site.
pub(super) type Placement = (Facility, usize);

/// For each kind of facility and each site, whether the one must be at the other. It stands for all the plans that
/// comply.
#[derive(Clone)]
pub(super) struct Decisions {
    incinerators: Vec<Choice>,
    stations: Vec<Choice>,
    centres: Vec<Choice>,
}

impl Decisions {
    /// What `instance` has decided already.
    pub fn of(instance: &Instance) -> Self {
        let [incinerators, stations, centres] = FACILITIES
            .map(|facility| (0..instance.sites().len()).map(|site| instance.choice(facility, site)).collect());
        Self { incinerators, stations, centres }
    }

    /// The decision on `facility` at each site.
    pub fn on(&self, facility: Facility) -> &[Choice] {
        match facility {
            Facility::Incinerator => &self.incinerators,
            Facility::Station => &self.stations,
            _ => &self.centres,
        }
    }

    /// The sites where the decision on `facility` is `choice`.
    pub fn sites(&self, facility: Facility, choice: Choice) -> impl Iterator<Item = usize> {
        self.on(facility).iter().enumerate().filter(move |(_, other)| **other == choice).map(|(site, _)| site)
    }

    /// The sites that may host `facility`, or must.
    pub fn hosts(&self, facility: Facility) -> impl Iterator<Item = usize> {
        self.on(facility).iter().enumerate().filter(|(_, choice)| **choice != Choice::Closed).map(|(site, _)| site)
    }

    /// Decides one placement.
    pub fn set(&mut self, (facility, site): Placement, choice: Choice) {
        match facility {
            Facility::Incinerator => self.incinerators[site] = choice,
            Facility::Station => self.stations[site] = choice,
            _ => self.centres[site] = choice,
        }
    }

    /// A copy with one more decision.
    pub fn with(&self, placement: Placement, choice: Choice) -> Self {
        let mut decisions = self.clone();
        decisions.set(placement, choice);
        decisions
    }

    /// Decides `facility` at every site, as `plan` has it.
    pub fn pin(&mut self, facility: Facility, plan: &Plan) {
        for site in 0..plan.station_of.len() {
            let open = plan.hosts(facility).contains(&site);
            self.set((facility, site), if open { Choice::Open } else { Choice::Closed });
        }
    }

    /// `instance` with these decisions added to its scenario.
    pub fn impose(&self, instance: &Instance) -> Result<Instance, InputError> {
        let names = |facility: Facility, choice: Choice| {
            let added = self.sites(facility, choice).filter(move |&site| instance.choice(facility, site) != choice);
            added.map(|site| instance.sites()[site].name.clone())
        };
        let mut scenario = instance.scenario().clone();
        // Its default would rise with each incinerator that is forced.
        scenario.max_incinerators = instance.most(Facility::Incinerator);
        scenario.open_incinerator.extend(names(Facility::Incinerator, Choice::Open));
        scenario.close_incinerator.extend(names(Facility::Incinerator, Choice::Closed));
        scenario.open_station.extend(names(Facility::Station, Choice::Open));
        scenario.close_station.extend(names(Facility::Station, Choice::Closed));
        scenario.open_centre.extend(names(Facility::Centre, Choice::Open));
        scenario.close_centre.extend(names(Facility::Centre, Choice::Closed));
        Instance::new(instance.region(), &scenario)
    }
}

/// The most of `facility` that `instance` allows.
pub(super) fn most(instance: &Instance, facility: Facility) -> usize {
    instance.most(facility).unwrap_or(usize::MAX)
}

/// The sizes that `scenario` offers for `facility`.
pub(super) fn sizes(scenario: &Scenario, facility: Facility) -> &[Size] {
    match facility {
        Facility::Incinerator => &scenario.incinerator_size,
        Facility::Station => &scenario.station_size,
        _ => &scenario.centre_size,
    }
}

/// The most tonnes of the first year that `facility` can take at `site`, at its largest size.
pub(super) fn most_load(instance: &Instance, facility: Facility, site: usize) -> f64 {
    instance.offers(facility, site).last().map_or(0.0, |offer| offer.capacity)
}

/// The offer that adds least both to the objective and to the budget. `None` if the site has none.
pub(super) fn cheapest_offer(instance: &Instance, (facility, site): Placement) -> Option<Offer> {
    instance.offers(facility, site).into_iter().min_by(|a, b| a.size.cost.total_cmp(&b.size.cost))
}
