//! What the check finds: a plan's cost, loads, routes and sizes, and the rules that it breaks.

use std::collections::HashMap;

use crate::{Facility, Size, Transfer, Violation};

/// What a plan costs, in euros a year.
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
}

impl Cost {
    /// All hauling: the figure in the report's tables.
    pub fn transport(&self) -> f64 {
        self.collection + self.transfer + self.recycling
    }

    /// What the solver minimises.
    pub fn objective(&self) -> f64 {
        self.transport() + self.fees + self.capital + self.penalty - self.dispersion
    }
}

/// The result of [`check`](crate::check()).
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
    /// For each site, the incinerator to which it hauls direct, whether or not the plan states it.
    pub incinerator_of: Vec<Option<usize>>,
    /// Every transfer, whether or not the plan states it, in order of station.
    pub transfers: Vec<Transfer>,
    /// The rules broken. Empty if the plan is feasible.
    pub violations: Vec<Violation>,
    pub(crate) sizes: HashMap<(Facility, usize), Size>,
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

    /// The capacity and capital of the `facility` at `site`. `None` if it is not open, or the site has no size.
    pub fn size(&self, facility: Facility, site: usize) -> Option<Size> {
        self.sizes.get(&(facility, site)).copied()
    }
}
