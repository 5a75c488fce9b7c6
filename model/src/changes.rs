//! What differs between two plans for the same sites.

use std::collections::BTreeMap;

use crate::{Audit, Facility, Haul, Leg, TruckWork, Year};

/// Less than this share of a site's tonnes is rounding error, and no move.
const LEAST_MOVE: f64 = 1e-7;

/// What opens, what closes, who moves and what is saved, from one plan to another. Each facility is a kind and a site.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Changes {
    /// The facilities that only the second plan has.
    pub opened: Vec<(Facility, usize)>,
    /// Those that only the first has.
    pub closed: Vec<(Facility, usize)>,
    /// Those that both have, at different capacities.
    pub resized: Vec<(Facility, usize)>,
    /// The towns and stations that send elsewhere, in order of leg and then of site.
    pub moves: Vec<Move>,
    /// The first plan's figures less the second's.
    pub saved: Savings,
}

/// A town that sends elsewhere, or a station that takes a load in both plans and does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The leg on which it does.
    pub leg: Leg,
    /// Its site.
    pub from: usize,
    /// Its hauls in the first plan.
    pub before: Vec<Haul>,
    /// Its hauls in the second.
    pub after: Vec<Haul>,
    /// The tonnes of the first year that go elsewhere.
    pub tonnes: f64,
}

/// By how much one plan's figures are below another's. Each is negative where it is above.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Savings {
    /// The bill, as a level yearly amount.
    pub total: f64,
    /// The objective.
    pub objective: f64,
    /// The bills of all the years, discounted to the start.
    pub present_value: f64,
    /// What the trucks do in the first year.
    pub trucks: TruckWork,
    /// Tonnes of CO2 in the first year.
    pub co2: f64,
    /// Tonnes of CO2 in all the years.
    pub co2_in_all_years: f64,
}

impl Changes {
    /// From the plan that was audited `before` to the one `after`.
    pub fn between(before: &Audit, after: &Audit) -> Self {
        let only_in = |one: &Audit, other: &Audit| {
            one.sizes.keys().copied().filter(|open| !other.sizes.contains_key(open)).collect()
        };
        let is_resized = |open: &(Facility, usize)| {
            after.sizes.get(open).is_some_and(|size| size.capacity != before.sizes[open].capacity)
        };
        Self {
            opened: only_in(after, before),
            closed: only_in(before, after),
            resized: before.sizes.keys().copied().filter(is_resized).collect(),
            moves: moves(before, after),
            saved: Savings::between(before, after),
        }
    }

    /// As [`Self::between`], for plans of two regions. `renumbered` gives each site of the first its index in the second,
    /// or one past the second's last if it is not there.
    pub fn across(before: &Audit, after: &Audit, renumbered: &[usize]) -> Self {
        let mut before = before.clone();
        before.sizes = before.sizes.iter().map(|(&(kind, site), &size)| ((kind, renumbered[site]), size)).collect();
        for haul in &mut before.hauls {
            haul.from = renumbered[haul.from];
            haul.to = renumbered[haul.to];
        }
        Self::between(&before, after)
    }
}

fn moves(before: &Audit, after: &Audit) -> Vec<Move> {
    let mut senders: BTreeMap<(u8, usize), Move> = BTreeMap::new();
    for (audit, is_before) in [(before, true), (after, false)] {
        for &haul in &audit.hauls {
            let Haul { leg, from, .. } = haul;
            let unmoved = Move { leg, from, before: vec![], after: vec![], tonnes: 0.0 };
            let sender = senders.entry((leg as u8, from)).or_insert(unmoved);
            if is_before { &mut sender.before } else { &mut sender.after }.push(haul);
        }
    }
    let moved = |sender: Move| {
        let [old, new] = [&sender.before, &sender.after].map(|hauls| hauls.iter().map(|haul| haul.tonnes).sum::<f64>());
        if sender.leg == Leg::Transfer && (old == 0.0 || new == 0.0) {
            return None;
        }
        let kept_part = |haul: &Haul| {
            let same = sender.before.iter().find(|other| (other.facility, other.to) == (haul.facility, haul.to));
            same.map_or(0.0, |same| (same.tonnes / old).min(haul.tonnes / new))
        };
        let part = 1.0 - sender.after.iter().map(kept_part).sum::<f64>();
        (part > LEAST_MOVE).then_some(Move { tonnes: part * if new > 0.0 { new } else { old }, ..sender })
    };
    senders.into_values().filter_map(moved).collect()
}

impl Savings {
    fn between(before: &Audit, after: &Audit) -> Self {
        let less = |figure: fn(&Audit) -> f64| figure(before) - figure(after);
        let [old, new] = [before, after].map(|audit| audit.years.first().map(Year::trucks).unwrap_or_default());
        Self {
            total: less(|audit| audit.cost.total()),
            objective: less(|audit| audit.cost.objective()),
            present_value: less(|audit| audit.present_value),
            trucks: TruckWork { trips: old.trips - new.trips, km: old.km - new.km, hours: old.hours - new.hours },
            co2: less(|audit| audit.years.first().map_or(0.0, |year| year.co2.total())),
            co2_in_all_years: less(Audit::co2_in_all_years),
        }
    }
}
