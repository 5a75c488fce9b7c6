//! What the check finds: a plan's cost, loads, routes and sizes, and the rules that it breaks.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use crate::{Facility, Leg, Size, Transfer, Violation};

/// What a plan costs, in euros a year. Over several years, each is the level amount with the same present value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// Hauling uncompacted waste to stations or straight to incinerators.
    pub collection: f64,
    /// Hauling compacted waste from stations to incinerators.
    pub transfer: f64,
    /// Hauling recyclables to centres.
    pub recycling: f64,
    /// Fees for the tonnes that facilities take.
    pub fees: f64,
    /// New facilities.
    pub capital: f64,
    /// The station penalty.
    pub penalty: f64,
    /// The dispersion reward. It is positive, and the objective subtracts it.
    pub dispersion: f64,
    /// Running the open facilities, existing and new.
    pub running: f64,
    /// The price of the CO2.
    pub carbon: f64,
    /// The penalty for the residents who live beyond the access distance.
    pub access_penalty: f64,
    pub(super) counts_only_transport: bool,
}

impl Cost {
    /// All hauling: the figure in the report's tables.
    pub fn transport(&self) -> f64 {
        self.collection + self.transfer + self.recycling
    }

    /// The bill: all the money that is really paid.
    pub fn total(&self) -> f64 {
        self.transport() + self.fees + self.capital + self.running
    }

    /// What the solver minimises.
    pub fn objective(&self) -> f64 {
        let paid = if self.counts_only_transport { self.transport() } else { self.total() + self.carbon };
        paid + self.penalty + self.access_penalty - self.dispersion
    }
}

/// Tonnes that go from one site to a facility.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Haul {
    /// Its kind.
    pub leg: Leg,
    /// The town, or on a transfer the station.
    pub from: usize,
    /// The facility's site.
    pub to: usize,
    /// The kind of facility that takes it.
    pub facility: Facility,
    /// In the first year.
    pub tonnes: f64,
    /// One way. Infinite if there is no road.
    pub km: f64,
    /// One way. Infinite if there is no road.
    pub minutes: f64,
    /// Its part of [`Cost::transport`].
    pub cost: f64,
}

/// What trucks do in a year.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TruckWork {
    /// Full loads, so not a whole number.
    pub trips: f64,
    /// There and back.
    pub km: f64,
    /// There and back, with the turnaround.
    pub hours: f64,
}

impl AddAssign for TruckWork {
    fn add_assign(&mut self, more: Self) {
        *self = Self { trips: self.trips + more.trips, km: self.km + more.km, hours: self.hours + more.hours };
    }
}

/// Tonnes of CO2 in a year, by source.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Emissions {
    /// Hauling uncompacted waste.
    pub collection: f64,
    /// Hauling from stations.
    pub transfer: f64,
    /// Hauling recyclables.
    pub recycling: f64,
    /// At the stations.
    pub stations: f64,
    /// At the centres.
    pub centres: f64,
    /// At the incinerators. It may be negative.
    pub incinerators: f64,
}

impl Emissions {
    /// From all sources.
    pub fn total(&self) -> f64 {
        self.collection + self.transfer + self.recycling + self.stations + self.centres + self.incinerators
    }

    pub(super) fn at(&mut self, facility: Facility) -> &mut f64 {
        match facility {
            Facility::Station => &mut self.stations,
            Facility::Centre => &mut self.centres,
            Facility::Incinerator => &mut self.incinerators,
        }
    }
}

/// One year of a plan.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Year {
    /// Its tonnages, as a multiple of the first year's.
    pub growth: f64,
    /// What its money is worth at the start.
    pub weight: f64,
    /// Tonnes of waste.
    pub waste: f64,
    /// Tonnes of recyclables that go to centres.
    pub recyclables: f64,
    /// What is paid in that year, undiscounted.
    pub cost: Cost,
    /// What is emitted.
    pub co2: Emissions,
    /// For each [`Leg`].
    pub(super) work: [TruckWork; 3],
    /// For each [`Facility`], its capital and running costs.
    pub(super) spent: [f64; 3],
}

/// The result of [`check`](crate::check()). Its tonnes are those of the first year.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Audit {
    /// The plan's cost. Hauls that have no road are left out of it.
    pub cost: Cost,
    /// For each site, the tonnes a year that its station takes.
    pub station_load: Vec<f64>,
    /// For each site, the tonnes a year that its centre takes.
    pub centre_load: Vec<f64>,
    /// For each site, the tonnes a year that its incinerator takes, direct hauls and transfers together.
    pub incinerator_load: Vec<f64>,
    /// For each site, the incinerator to which it hauls direct (if split, its largest share), whether or not the plan states it.
    pub incinerator_of: Vec<Option<usize>>,
    /// Every transfer, whether or not the plan states it, in order of station.
    pub transfers: Vec<Transfer>,
    /// The rules broken. Empty if the plan is feasible.
    pub violations: Vec<Violation>,
    /// Every haul: the towns' waste, the transfers, and then the recyclables.
    pub hauls: Vec<Haul>,
    /// Each year, from the first. There is at least one, unless the plan is malformed.
    pub years: Vec<Year>,
    /// The [`Cost::total`] of all the years, discounted to the start.
    pub present_value: f64,
    pub(super) spent: [f64; 3],
    pub(crate) sizes: BTreeMap<(Facility, usize), Size>,
}

impl Audit {
    /// For each site, the tonnes a year that its `facility` takes. A load that [fits](crate::fits) is never above the capacity.
    pub fn loads(&self, facility: Facility) -> &[f64] {
        match facility {
            Facility::Station => &self.station_load,
            Facility::Centre => &self.centre_load,
            Facility::Incinerator => &self.incinerator_load,
        }
    }

    pub(crate) fn loads_mut(&mut self, facility: Facility) -> &mut [f64] {
        match facility {
            Facility::Station => &mut self.station_load,
            Facility::Centre => &mut self.centre_load,
            Facility::Incinerator => &mut self.incinerator_load,
        }
    }

    /// What the facilities of a kind take of its budget: their capital and running costs, as a level yearly amount.
    pub fn spent(&self, facility: Facility) -> f64 {
        self.spent[facility as usize]
    }

    /// The bill for each tonne of waste and recyclables, with the years' tonnes discounted as their money is.
    /// `None` if there are no tonnes.
    pub fn cost_per_tonne(&self) -> Option<f64> {
        let tonnes: f64 = self.years.iter().map(|year| year.weight * (year.waste + year.recyclables)).sum();
        (tonnes > 0.0).then(|| self.present_value / tonnes)
    }

    /// Tonnes of CO2 from every source, in all the years together.
    pub fn co2_in_all_years(&self) -> f64 {
        self.years.iter().map(|year| year.co2.total()).sum()
    }

    /// The capacity and capital of the `facility` at `site`. `None` if it is not open, or the site has no size.
    pub fn size(&self, facility: Facility, site: usize) -> Option<Size> {
        self.sizes.get(&(facility, site)).copied()
    }
}
