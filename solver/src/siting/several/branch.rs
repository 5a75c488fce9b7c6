//! Splitting a selection: on the number of plants, in all or in a district, or else on the plant that is most open.
//!
//! The relaxation gives a city one plant and a fifth, so it is the counts that it cheats on most.

use std::sync::Arc;

use wasteloc_model::Choice;

use crate::events::Decision;
use crate::facility::{Count, Quota};
use crate::search::{Child, Verdict};
use crate::siting::node::{NetworkNode, Selection};
use crate::siting::waste::{Plant, Waste};

/// A count this far from whole is branched on.
const FRACTIONAL: f64 = 0.2;

/// `openness` is the relaxation's, for each of the network's plants.
pub(super) fn branch(waste: &Waste, selection: &Selection, openness: &[f64]) -> Verdict<NetworkNode> {
    let child = |decision: Decision, dive: bool, change: &dyn Fn(&mut Selection)| {
        let mut node = selection.clone();
        change(&mut node);
        let bytes = node.choices.len() + 4 * node.start.to_stations.len() + 16 * waste.problem.clients();
        Child { node: NetworkNode::Selection(node), decision, bound: f64::NEG_INFINITY, bytes, dive }
    };
    let (stations, incinerators, total) = (selection.stations, selection.incinerators, openness.iter().sum::<f64>());
    let free = (0..openness.len()).filter(|&plant| selection.choices[plant] == Choice::Free);
    let plant =
        free.max_by(|&a, &b| openness[a].total_cmp(&openness[b])).expect("a selection with no free plant is placed");
    let count = (total + FRACTIONAL) as usize;
    let is_count_open = (FRACTIONAL..1.0 - FRACTIONAL).contains(&total.fract()) || openness[plant] < FRACTIONAL;

    let children = if waste.problem.rewards.is_some()
        && stations.least < stations.most
        && waste.problem.fixed_cost.iter().any(|&it| it > 0.0)
    {
        let halves = stations.split_after(stations.least.midpoint(stations.most));
        halves.map(|half| child(waste.problem.decision(half), false, &|node| node.stations = half))
    } else if is_count_open && (incinerators.least..incinerators.most).contains(&count) {
        incinerators.split_after(count).map(|half| {
            let decision = Decision::Incinerators { least: half.least, most: half.most };
            child(decision, half.contains(total.round() as usize), &|node| node.incinerators = half)
        })
    } else if let Some((quota, total)) = fractional_district(selection, openness) {
        let mut places: Vec<usize> = quota.sites.iter().map(|&plant| waste.plants[plant].place).collect();
        places.dedup();
        let sizes = quota.sites.iter().map(|&plant| waste.plants[plant].size.capacity);
        let is_left_out = |plant: usize| selection.choices[plant] != Choice::Closed && !quota.sites.contains(&plant);
        let has_smaller =
            (0..openness.len()).any(|plant| places.contains(&waste.plants[plant].place) && is_left_out(plant));
        let least_size = has_smaller.then(|| sizes.fold(f64::INFINITY, f64::min));
        quota.count.split_after(total as usize).map(|count| {
            let decision = Decision::IncineratorDistrict {
                sites: places.clone(),
                least_size,
                least: count.least,
                most: count.most,
            };
            child(decision, count.contains(total.round() as usize), &|node| {
                node.quotas.push(Quota { count, ..quota.clone() })
            })
        })
    } else {
        let Plant { place, size } = waste.plants[plant];
        [(true, Choice::Open), (false, Choice::Closed)].map(|(open, choice)| {
            let decision =
                Decision::Plant { site: place, capacity: Some(size.capacity).filter(|it| it.is_finite()), open };
            child(decision, open, &|node| node.choices[plant] = choice)
        })
    };
    Verdict::Branched(children.into())
}

/// The largest district whose count is far from whole, with the counts that it may still have and the relaxation's.
fn fractional_district(selection: &Selection, openness: &[f64]) -> Option<(Quota, f64)> {
    let fractional = |sites: &Arc<[usize]>| {
        let mut quota = Quota { sites: Arc::clone(sites), count: selection.incinerators };
        quota.count = quota.possible(&selection.choices);
        let known =
            selection.quotas.iter().rfind(|known| Arc::ptr_eq(&known.sites, sites)).map_or(quota.count, |it| it.count);
        quota.count = Count {
            least: quota.count.least.max(known.least),
            most: quota.count.most.min(known.most).min(selection.incinerators.most),
        };
        let total: f64 = sites.iter().map(|&plant| openness[plant]).sum();
        let is_fractional = (FRACTIONAL..1.0 - FRACTIONAL).contains(&total.fract());
        (is_fractional && (quota.count.least..quota.count.most).contains(&(total as usize))).then_some((quota, total))
    };
    selection.districts.iter().filter_map(fractional).max_by_key(|(quota, _)| quota.sites.len())
}
