//! Splits the plans of a part, all but its best, into smaller parts that do not overlap.
//!
//! Let the best plan open f₁ … fₚ, the incinerators first. Any other plan either lacks one of them, and there is a
//! first that it lacks, or has them all and more, and there is a first that it adds:
//!
//! - for each fᵢ: keep f₁ … fᵢ₋₁ and close fᵢ;
//! - for each gⱼ that the plan leaves closed: keep f₁ … fₚ, leave g₁ … gⱼ₋₁ closed and open gⱼ.
//!
//! With m useless sites the second kind holds 2ᵐ plans that differ only in idle facilities, so parts in which every
//! plan has a passenger are dropped unsolved.

use wasteloc_model::{Choice, Facility, Instance, Plan};

use super::dominance::Dominance;
use super::idle::fixed_cost;
use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, FACILITIES, NETWORKS, Placement, most, sizes};

/// The parts that hold every alternative within `part` other than its best `plan`. Some are missing if `batch` stops.
pub(super) fn around(instance: &Instance, part: &Decisions, plan: &Plan, batch: &Batch) -> Vec<Decisions> {
    let free = |facility: Facility| part.sites(facility, Choice::Free).map(move |site| (facility, site));
    let is_open = |&(facility, site): &Placement| plan.hosts(facility).contains(&site);
    let (opened, mut additions): (Vec<Placement>, Vec<Placement>) =
        FACILITIES.into_iter().flat_map(free).partition(is_open);

    let mut parts = Vec::new();
    let mut kept = part.clone();
    let [stations, centres] = NETWORKS.map(|facility| Dominance::new(instance, facility, plan.incinerator));
    let is_passenger = |part: &Decisions, (facility, site): Placement| match facility {
        Facility::Station => stations.is_passenger(part, site),
        Facility::Centre => centres.is_passenger(part, site),
        _ => false,
    };
    let has_passenger = |part: &Decisions| {
        let forced = |facility: Facility| part.sites(facility, Choice::Open).map(move |site| (facility, site));
        NETWORKS.into_iter().flat_map(forced).any(|placement| is_passenger(part, placement))
    };
    for placement in opened {
        if batch.stopped().is_some() {
            return parts;
        }
        parts.push(kept.with(placement, Choice::Closed));
        kept.set(placement, Choice::Open);
        if has_passenger(&kept) {
            return parts;
        }
    }

    let has_room = |facility: Facility| plan.hosts(facility).len() < most(instance, facility);
    additions
        .retain(|&(facility, _)| (facility != Facility::Incinerator || instance.has_waste()) && has_room(facility));
    // The plan is the best of its part, so adding only facilities that cost nothing saves no hauling, and without
    // a reward they bring nothing. They stay free to join one that has a cost. Under a budget, though, even one
    // that adds nothing to the objective may force others into smaller sizes.
    let earns_reward = |facility: Facility| instance.scenario().dispersion > 0.0 && facility != Facility::Incinerator;
    let shrinks_others =
        |facility: Facility| instance.budget(facility).is_some() && !sizes(instance.scenario(), facility).is_empty();
    additions.retain(|&(facility, site)| {
        earns_reward(facility) || shrinks_others(facility) || fixed_cost(instance, (facility, site)) > 0.0
    });
    for placement in additions.into_iter().take_while(|_| batch.stopped().is_none()) {
        let larger = kept.with(placement, Choice::Open);
        if !is_passenger(&larger, placement) {
            parts.push(larger);
        }
        kept.set(placement, Choice::Closed);
    }
    parts
}
