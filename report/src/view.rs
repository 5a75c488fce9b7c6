//! A plan as the outputs see it: a list of facilities and a list of hauls.

use wasteloc_model::{Audit, Cost, Facility, Instance, Plan, check};

use crate::number::Currency;

/// A facility that the plan has open.
pub(crate) struct Open {
    pub(crate) facility: Facility,
    pub(crate) site: usize,
    pub(crate) existing: bool,
    /// Tonnes a year.
    pub(crate) load: f64,
    /// Tonnes a year. Infinite where there is no limit.
    pub(crate) capacity: f64,
    /// A year, at the size that it is built at.
    pub(crate) capital: f64,
    /// The sites whose collection trucks come here.
    pub(crate) senders: Vec<usize>,
}

impl Open {
    pub(crate) fn is_idle(&self) -> bool {
        self.load == 0.0
    }

    /// What it is, in a planner's words.
    pub(crate) fn description(&self) -> &'static str {
        match self.facility {
            Facility::Station if self.existing => "Existing transfer station",
            Facility::Station => "New transfer station",
            Facility::Centre => "Recycling centre",
            _ if self.existing => "Existing incinerator",
            _ => "Incinerator",
        }
    }
}

/// The three kinds of journey.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Leg {
    /// Uncompacted waste, to a station or straight to the incinerator.
    Collection,
    /// Compacted waste, from a station to the incinerator.
    Transfer,
    /// Recyclables, to a centre.
    Recycling,
}

impl Leg {
    /// The name that its cost has in JSON.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Collection => "collection",
            Self::Transfer => "transfer",
            Self::Recycling => "recycling",
        }
    }
}

/// A year's journeys from one site to another, or to a facility at the same site.
pub(crate) struct Haul {
    pub(crate) leg: Leg,
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) tonnes: f64,
    pub(crate) km: f64,
    pub(crate) cost: f64,
}

/// A plan with its instance, and what follows from the two.
pub(crate) struct View<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) plan: &'a Plan,
    pub(crate) cost: Cost,
    audit: Audit,
    /// The incinerators, then the stations, then the centres.
    pub(crate) open: Vec<Open>,
}

impl<'a> View<'a> {
    pub(crate) fn new(instance: &'a Instance, plan: &'a Plan) -> Self {
        let (audit, sites) = (check(instance, plan), instance.sites());
        let mut open = Vec::new();
        for facility in [Facility::Incinerator, Facility::Station, Facility::Centre] {
            let mut senders = vec![Vec::new(); sites.len()];
            for (from, site) in sites.iter().enumerate() {
                let to = match facility {
                    Facility::Centre => plan.centre_of[from].filter(|_| site.recyclables > 0.0),
                    Facility::Station => plan.station_of[from].filter(|_| site.waste > 0.0),
                    _ => audit.incinerator_of[from],
                };
                to.into_iter().for_each(|to| senders[to].push(from));
            }
            open.extend(plan.hosts(facility).iter().map(|&site| Open {
                facility,
                site,
                existing: instance.exists(facility, site),
                load: audit.loads(facility)[site],
                capacity: audit.size(facility, site).map_or(0.0, |size| size.capacity),
                capital: audit.size(facility, site).map_or(0.0, |size| size.cost),
                senders: std::mem::take(&mut senders[site]),
            }));
        }
        Self { instance, plan, cost: audit.cost, audit, open }
    }

    /// The planner's own word for an incinerator, such as "landfill".
    pub(crate) fn label(&self, open: &Open) -> Option<&'a str> {
        self.instance.sites()[open.site].incinerator_label.as_deref().filter(|_| open.facility == Facility::Incinerator)
    }

    /// The incinerator to which `site` hauls direct, if it does.
    pub(crate) fn direct(&self, site: usize) -> Option<usize> {
        self.audit.incinerator_of[site]
    }

    pub(crate) fn currency(&self) -> Currency<'a> {
        Currency::of(self.instance.scenario())
    }

    pub(crate) fn name(&self, site: usize) -> &'a str {
        &self.instance.sites()[site].name
    }

    pub(crate) fn all(&self, facility: Facility) -> impl Iterator<Item = &Open> {
        self.open.iter().filter(move |open| open.facility == facility)
    }

    /// Where the waste of `site` is taken, if it has any.
    pub(crate) fn collection(&self, site: usize) -> Option<Haul> {
        let to = self.plan.station_of[site].or(self.direct(site))?;
        self.haul(Leg::Collection, site, to, self.instance.sites()[site].waste)
    }

    /// Where the recyclables of `site` are taken, if they are.
    pub(crate) fn recycling(&self, site: usize) -> Option<Haul> {
        self.haul(Leg::Recycling, site, self.plan.centre_of[site]?, self.instance.sites()[site].recyclables)
    }

    /// The hauls on to incinerators, if `open` is a station that has a load.
    pub(crate) fn transfers(&self, open: &Open) -> impl Iterator<Item = Haul> {
        let station = (open.facility == Facility::Station).then_some(open.site);
        let sent = self.audit.transfers.iter().filter(move |transfer| Some(transfer.station) == station);
        sent.filter_map(|sent| self.haul(Leg::Transfer, sent.station, sent.incinerator, sent.tonnes))
    }

    /// How far the average tonne goes on from `open`, if any does.
    pub(crate) fn transfer_km(&self, open: &Open) -> Option<f64> {
        let sent: f64 = self.transfers(open).map(|haul| haul.tonnes).sum();
        (sent > 0.0).then(|| self.transfers(open).map(|haul| haul.tonnes / sent * haul.km).sum())
    }

    /// Every transfer, in order of station.
    pub(crate) fn all_transfers(&self) -> impl Iterator<Item = Haul> {
        self.open.iter().flat_map(|open| self.transfers(open))
    }

    /// Every haul: transfers first, then collections, then recyclables.
    pub(crate) fn hauls(&self) -> impl Iterator<Item = Haul> {
        let sites = 0..self.instance.sites().len();
        let collections = sites.clone().filter_map(|site| self.collection(site));
        self.all_transfers().chain(collections).chain(sites.filter_map(|site| self.recycling(site)))
    }

    fn haul(&self, leg: Leg, from: usize, to: usize, tonnes: f64) -> Option<Haul> {
        let scenario = self.instance.scenario();
        let (km, price) = match leg {
            Leg::Transfer => (self.instance.transfer().km(from, to), scenario.transfer_cost),
            Leg::Collection | Leg::Recycling => (self.instance.collection().km(from, to), scenario.collection_cost),
        };
        (tonnes > 0.0).then_some(Haul { leg, from, to, tonnes, km, cost: tonnes * km * price })
    }
}
