//! Shows, without a solve, that a facility is a passenger in every plan of a part.
//!
//! Call an outlet *safe* if it is open in all those plans and has room for every town that would gain by it. The
//! direct haul is safe. So is a forced facility that can take all the towns which prefer it to their other safe
//! outlets. If each town that can reach a facility has a safe outlet elsewhere that is no dearer, then they can all
//! move, and some cheapest assignment leaves the facility idle.
//!
//! Where there may be several incinerators, the price of an outlet for waste is not known before the solve. None is
//! safe then, and only a station that no town reaches is shown to be a passenger.

use wasteloc_model::{Choice, Facility, Instance, Leg};

use super::idle::fixed_cost;
use crate::questions::decisions::{Decisions, cheapest_offer, most};

/// The price of serving each town in one network, with the only incinerator's site settled.
///
/// That incinerator takes every tonne whichever way it comes, so its own price and capacity do not matter.
pub(super) struct Dominance<'a> {
    instance: &'a Instance,
    facility: Facility,
    /// For each town, the price of its direct haul; infinite if it has none.
    direct: Vec<f64>,
    /// For each site, the towns that a facility there could serve, with the price.
    clients: Vec<Vec<(usize, f64)>>,
    /// The same by town: the sites that could serve it, with the price.
    outlets: Vec<Vec<(usize, f64)>>,
}

impl<'a> Dominance<'a> {
    /// For the network of stations, or of centres.
    pub fn new(instance: &'a Instance, facility: Facility, incinerator: Option<usize>) -> Self {
        let sites = instance.sites().len();
        let is_priced = facility != Facility::Station || most(instance, Facility::Incinerator) == 1;
        let incinerator = incinerator.filter(|_| facility == Facility::Station && is_priced);
        let transfer = |site: usize| incinerator.map_or(0.0, |to| instance.hauls(Leg::Transfer).price(site, to));
        let onward: Vec<f64> = (0..sites).map(|site| instance.gate_price(facility, site) + transfer(site)).collect();
        let mut direct = vec![f64::INFINITY; sites];
        let mut clients = vec![Vec::new(); sites];
        let mut outlets = clients.clone();
        for town in (0..sites).filter(|&town| instance.tonnes(facility, town) > 0.0) {
            instance.outlets(facility, town, |site, haul| {
                if Some(site) == incinerator && instance.sites()[town].linked_to.is_none() {
                    direct[town] = haul;
                }
                let price = haul + instance.tonnes(facility, town) * onward[site];
                if price.is_finite() {
                    clients[site].push((town, price));
                    outlets[town].extend(is_priced.then_some((site, price)));
                }
            });
        }
        Self { instance, facility, direct, clients, outlets }
    }

    /// Whether a facility at `site` would be a passenger in every plan of `part`.
    pub fn is_passenger(&self, part: &Decisions, site: usize) -> bool {
        let Self { instance, facility, .. } = *self;
        // A quick test, blind to capacity, settles most cases.
        let is_rival = |other: usize| other != site && part.on(facility)[other] == Choice::Open;
        let could_move = |&(town, cost): &(usize, f64)| {
            self.direct[town] <= cost
                || self.outlets[town].iter().any(|&(other, price)| price <= cost && is_rival(other))
        };
        if instance.choice(facility, site) != Choice::Free
            || !self.clients[site].iter().all(could_move)
            || self.most_reward(part, site) > fixed_cost(instance, (facility, site))
        {
            return false;
        }
        let mut safe = self.direct.clone();
        let mut rivals: Vec<usize> = part.sites(facility, Choice::Open).filter(|&other| other != site).collect();
        let has_room = |outlet: usize, safe: &[f64]| {
            let gainers = self.clients[outlet].iter().filter(|&&(town, cost)| cost < safe[town]);
            // Room in a dearer size does not count, since it has a price or takes more of a budget.
            let room = cheapest_offer(instance, (facility, outlet)).map_or(0.0, |offer| offer.capacity);
            gainers.map(|&(town, _)| instance.tonnes(facility, town)).sum::<f64>() <= room
        };
        while let Some(place) = rivals.iter().position(|&outlet| has_room(outlet, &safe)) {
            for &(town, cost) in &self.clients[rivals.swap_remove(place)] {
                safe[town] = safe[town].min(cost);
            }
        }
        self.clients[site].iter().all(|&(town, cost)| safe[town] <= cost)
    }

    /// No plan of `part` pays a facility at `site` more dispersion reward than this.
    fn most_reward(&self, part: &Decisions, site: usize) -> f64 {
        if self.instance.scenario().dispersion == 0.0 {
            return 0.0;
        }
        let mut rewards: Vec<f64> =
            part.hosts(self.facility).map(|other| self.instance.pair_reward(site, other)).collect();
        rewards.sort_by(|a, b| b.total_cmp(a));
        rewards.iter().take(most(self.instance, self.facility).saturating_sub(1)).sum()
    }
}
