//! What counting shows of the incinerators: too little room in them, no site in reach, or too few of them.

use fixedbitset::FixedBitSet;
use wasteloc_model::{Choice, Facility, Instance, Leg};

use super::allowance::Allowance;
use super::reason::{Cause, Reason, amount, counted, is_short_of_room, limit, names, years_remark};
use super::town::{MARGIN, Town};
use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, most, most_load, sizes};

const INCINERATOR: Facility = Facility::Incinerator;

/// A town, and the incinerator sites that its waste could get to: straight, or by any station.
type Reach = (usize, FixedBitSet);

/// The reasons for a region that has waste, of which `towns` can send theirs somewhere.
pub(super) fn reasons(instance: &Instance, decisions: &Decisions, towns: &[Town], batch: &Batch) -> Vec<Reason> {
    let hosts: Vec<usize> = decisions.hosts(INCINERATOR).collect();
    let allowances = Allowance::all(instance, decisions, INCINERATOR);
    let mut reasons = Vec::new();
    if hosts.is_empty() {
        let message = "No site may host the incinerator.".into();
        reasons.push(Reason { cause: Cause::NoIncineratorSite, sites: vec![], message });
    } else if let Some(none) = allowances.iter().find(|allowance| allowance.most == 0) {
        let message = format!("The waste needs an incinerator, but {}.", none.words());
        reasons.push(Reason { cause: Cause::Budget, sites: vec![], message });
    } else {
        reasons.extend(allowances.iter().find_map(|&allowance| too_little_room(instance, decisions, allowance)));
        if let Some(reaches) = reaches(instance, decisions, towns, batch) {
            reasons.extend(match most(instance, INCINERATOR) {
                0 | 1 => no_common_site(instance, &hosts, &reaches),
                _ => out_of_reach(instance, &reaches).or_else(|| too_far_apart(instance, reaches, &allowances)),
            });
        }
    }
    if let Some(remark) = exposure_remark(instance) {
        for reason in reasons.iter_mut() {
            reason.message += &remark;
        }
    }
    reasons
}

/// How many sites `max-exposed` closes, if any.
fn exposure_remark(instance: &Instance) -> Option<String> {
    let most = instance.scenario().max_exposed?;
    let exposed = instance.exposed().ok()?;
    let sites = instance.sites().iter().zip(exposed);
    let closed =
        sites.filter(|(site, exposed)| site.can_host_incinerator && !site.existing_incinerator && *exposed > most);
    let closed = closed.count();
    (closed > 0).then(|| format!(" A max-exposed of {most} rules out {closed} of the sites."))
}

/// All the waste, against the largest incinerators allowed.
fn too_little_room(instance: &Instance, decisions: &Decisions, allowance: Allowance) -> Option<Reason> {
    let capacities = |choice| decisions.sites(INCINERATOR, choice).map(|site| most_load(instance, INCINERATOR, site));
    let (mut open, mut free): (Vec<f64>, Vec<f64>) =
        (capacities(Choice::Open).collect(), capacities(Choice::Free).collect());
    free.sort_by(|a, b| b.total_cmp(a));
    free.truncate(allowance.most.saturating_sub(open.len()));
    let is_sized = !free.is_empty() && !sizes(instance.scenario(), INCINERATOR).is_empty();
    open.append(&mut free);
    let (total, room): (f64, f64) = (instance.sites().iter().map(|site| site.waste).sum(), open.iter().sum());
    let mut message = format!(
        "There are {} t of waste a year, but {} can take at most {} t{}.{}{}",
        amount(total),
        counted(open.len(), INCINERATOR),
        amount(room),
        if is_sized { ", even at the largest size" } else { "" },
        allowance.remark(),
        years_remark(instance),
    );
    if is_short_of_room(instance, decisions.hosts(INCINERATOR)) {
        let years = instance.scenario().years;
        message += &format!(" The room that is left must last {years} year{}.", if years == 1 { "" } else { "s" });
    }
    (total > room * MARGIN).then_some(Reason { cause: allowance.cause(Cause::Capacity), sites: vec![], message })
}

/// `None` if `batch` stops first.
fn reaches(instance: &Instance, decisions: &Decisions, towns: &[Town], batch: &Batch) -> Option<Vec<Reach>> {
    let count = instance.sites().len();
    let mut onward = vec![FixedBitSet::with_capacity(count); count];
    for station in decisions.hosts(Facility::Station) {
        if batch.stopped().is_some() {
            return None;
        }
        instance.hauls(Leg::Transfer).within(station, |site, _| {
            onward[station].set(site, instance.choice(INCINERATOR, site) != Choice::Closed);
        });
    }
    let reach = |town: &Town| {
        let mut reach = FixedBitSet::with_capacity(count);
        reach.extend(town.incinerators.iter().copied());
        for &station in &town.outlets {
            reach.union_with(&onward[station]);
        }
        (town.site, reach)
    };
    Some(towns.iter().map(reach).collect())
}

fn limits(instance: &Instance) -> String {
    let limits: Vec<String> = [Leg::Collection, Leg::Transfer].iter().filter_map(|&leg| limit(instance, leg)).collect();
    if limits.is_empty() { "the roads that there are".into() } else { limits.join(" and ") }
}

/// A few towns whose waste cannot all get to the same one of `hosts`.
fn no_common_site(instance: &Instance, hosts: &[usize], reaches: &[Reach]) -> Option<Reason> {
    let mut left = hosts.iter().copied().collect::<FixedBitSet>();
    let mut sites = Vec::new();
    while !left.is_clear() {
        let (site, reach) = reaches.iter().min_by_key(|(_, reach)| reach.intersection_count(&left))?;
        if left.is_subset(reach) {
            return None;
        }
        left.intersect_with(reach);
        sites.push(*site);
    }
    sites.sort_unstable();
    let all = if sites.len() > 1 { "all " } else { "" };
    let subject = match hosts {
        [only] => format!("The incinerator's only site, {}, is not", instance.sites()[*only].name),
        _ => "No site for the incinerator is".into(),
    };
    let names = names(instance, &sites);
    let limits = limits(instance);
    let message = format!("{subject} within reach of {all}the waste from {names}, given {limits}.");
    Some(Reason { cause: Cause::NoIncineratorSite, sites, message })
}

/// The towns whose waste can get to no incinerator at all.
fn out_of_reach(instance: &Instance, reaches: &[Reach]) -> Option<Reason> {
    let sites: Vec<usize> = reaches.iter().filter(|(_, reach)| reach.is_clear()).map(|(town, _)| *town).collect();
    let names = names(instance, &sites);
    let limits = limits(instance);
    let message = format!("No site for an incinerator is within reach of the waste from {names}, given {limits}.");
    (!sites.is_empty()).then_some(Reason { cause: Cause::NoIncineratorSite, sites, message })
}

/// Towns of which no two can send to the same site: each needs an incinerator of its own.
fn too_far_apart(instance: &Instance, mut reaches: Vec<Reach>, allowances: &[Allowance]) -> Option<Reason> {
    reaches.sort_by_key(|(_, reach)| reach.count_ones(..));
    let mut taken = FixedBitSet::with_capacity(instance.sites().len());
    let mut sites = Vec::new();
    for (town, reach) in reaches {
        if taken.is_disjoint(&reach) {
            taken.union_with(&reach);
            sites.push(town);
        }
    }
    sites.sort_unstable();
    let needed = sites.len();
    let allowance = allowances.iter().find(|allowance| needed > allowance.most)?;
    let message = format!(
        "Too few incinerators for {}: given {}, no site can serve two of them, so it takes {needed}, but {}.",
        names(instance, &sites),
        limits(instance),
        allowance.words(),
    );
    Some(Reason { cause: allowance.cause(Cause::TooFewFacilities), sites, message })
}
