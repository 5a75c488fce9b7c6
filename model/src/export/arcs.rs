//! Which hauls get a column: the tight formulation has those that are allowed, and the report's has every road.

use crate::{Choice, Facility, Instance, Leg};

/// A haul that has a column.
pub(super) struct Arc {
    pub to: usize,
    /// What the column's unit adds to the objective: all of a town's tonnes, or one tonne of a transfer.
    pub price: f64,
    /// 1 if the haul is allowed, and 0 if its column is there only because the report has it.
    pub allowed: f64,
}

/// The hauls of an instance.
pub(super) struct Arcs<'a> {
    pub instance: &'a Instance,
    pub tight: bool,
}

impl Arcs<'_> {
    /// The hauls from `town` to a `facility`.
    pub fn hauls(&self, facility: Facility, town: usize) -> Vec<Arc> {
        let mut allowed = Vec::new();
        self.instance.outlets(facility, town, |to, price| allowed.push((to, price)));
        self.arcs(Leg::to(facility), town, facility, self.instance.tonnes(facility, town), &allowed)
    }

    /// The hauls from `station` to incinerators.
    pub fn transfers(&self, station: usize) -> Vec<Arc> {
        let mut allowed = Vec::new();
        self.instance.hauls(Leg::Transfer).within(station, |to, price| allowed.push((to, price)));
        self.arcs(Leg::Transfer, station, Facility::Incinerator, 1.0, &allowed)
    }

    /// `allowed` has the site and the price of each haul of so many `tonnes` that is within the limits, in order.
    fn arcs(&self, leg: Leg, from: usize, facility: Facility, tonnes: f64, allowed: &[(usize, f64)]) -> Vec<Arc> {
        let instance = self.instance;
        let arc = |to: usize, price: f64, is_allowed: bool| {
            let is_allowed = is_allowed && instance.choice(facility, to) != Choice::Closed;
            let price = price + tonnes * instance.gate_price(facility, to);
            (price.is_finite() && (is_allowed || !self.tight)).then_some(Arc {
                to,
                price,
                allowed: f64::from(is_allowed),
            })
        };
        if self.tight {
            return allowed.iter().filter_map(|&(to, price)| arc(to, price, true)).collect();
        }
        let any_road = |to: usize| match allowed.binary_search_by_key(&to, |haul| haul.0) {
            Ok(place) => arc(to, allowed[place].1, true),
            Err(_) => arc(to, tonnes * instance.hauls(leg).price_unlimited(from, to), false),
        };
        (0..instance.sites().len()).filter_map(any_road).collect()
    }
}
