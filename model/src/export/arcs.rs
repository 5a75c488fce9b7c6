//! Which hauls get a column: the tight formulation has those that are allowed, and the report's has every road.

use crate::{Choice, Distances, Facility, Instance};

/// A haul that has a column.
pub(super) struct Arc {
    pub to: usize,
    pub km: f64,
    /// 1 if the haul is allowed, and 0 if its column is there only because the report has it.
    pub allowed: f64,
}

/// The hauls of an instance.
pub(super) struct Arcs<'a> {
    pub instance: &'a Instance,
    pub tight: bool,
}

impl Arcs<'_> {
    /// What `town` has to send to a `facility`.
    pub fn tonnes(&self, facility: Facility, town: usize) -> f64 {
        match facility {
            Facility::Centre if self.instance.scenario().max_centres == 0 => 0.0,
            Facility::Centre => self.instance.sites()[town].recyclables,
            Facility::Station | Facility::Incinerator => self.instance.sites()[town].waste,
        }
    }

    /// The hauls from `town` to a `facility`. A linked town's waste has one that is allowed, however long it is.
    pub fn hauls(&self, facility: Facility, town: usize) -> Vec<Arc> {
        let (instance, roads) = (self.instance, self.instance.collection());
        match (facility, instance.sites()[town].linked_to) {
            (Facility::Centre, _) => self.arcs(roads, town, facility, instance.recycling_limit(), |_| true),
            (_, None) => self.arcs(roads, town, facility, instance.scenario().collection_limit, |_| true),
            (_, Some(link)) => {
                self.arcs(roads, town, facility, f64::INFINITY, |to| facility == Facility::Station && to == link)
            }
        }
    }

    /// The hauls from `station` to incinerators.
    pub fn transfers(&self, station: usize) -> Vec<Arc> {
        let limit = self.instance.scenario().transfer_limit;
        self.arcs(self.instance.transfer(), station, Facility::Incinerator, limit, |_| true)
    }

    fn arcs(
        &self,
        roads: &Distances,
        from: usize,
        facility: Facility,
        limit: f64,
        permits: impl Fn(usize) -> bool,
    ) -> Vec<Arc> {
        let mut arcs = Vec::new();
        roads.within(from, if self.tight { limit } else { f64::INFINITY }, |to, km| {
            let allowed = km <= limit && permits(to) && self.instance.choice(facility, to) != Choice::Closed;
            if allowed || !self.tight {
                arcs.push(Arc { to, km, allowed: f64::from(allowed) });
            }
        });
        arcs
    }
}
