//! The causes of infeasibility that counting shows, with no search. Each test is a proof, but they do not find all.

use fixedbitset::FixedBitSet;
use wasteloc_model::{Choice, Facility, Instance};

use super::allowance::{Allowance, too_many_forced};
use super::incinerators;
use super::reason::{Cause, Reason, amount, cargo, counted, names, reach, years_remark};
use super::town::{MARGIN, Town};
use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, FACILITIES, NETWORKS, most, most_load};

/// Every reason that counting finds.
pub(super) fn reasons(instance: &Instance, batch: &Batch) -> Vec<Reason> {
    let decisions = &Decisions::of(instance);
    let mut reasons: Vec<Reason> = shared_sites(instance).into_iter().collect();
    for facility in NETWORKS {
        let Some(network) = Service::new(instance, decisions, facility, batch) else { break };
        reasons.extend(too_many_forced(instance, decisions, facility));
        reasons.extend(network.unreachable().into_iter().flatten());
        reasons.extend(network.crowded_out());
        reasons.extend(network.too_large());
        reasons.extend(network.overloaded_links());
        let allowances = Allowance::all(instance, decisions, facility);
        reasons.extend(allowances.iter().find_map(|&allowance| network.too_far_apart(allowance)));
        reasons.extend(allowances.iter().find_map(|&allowance| network.too_little_room(allowance)));
        if facility == Facility::Station && instance.has_waste() {
            reasons.extend(too_many_forced(instance, decisions, Facility::Incinerator));
            reasons.extend(incinerators::reasons(instance, decisions, &network.towns, batch));
        }
    }
    reasons
}

fn shared_sites(instance: &Instance) -> Option<Reason> {
    let needed = FACILITIES.into_iter().filter(|&facility| facility != Facility::Incinerator || instance.has_waste());
    let forced =
        |site: usize| needed.clone().filter(|&facility| instance.choice(facility, site) == Choice::Open).count();
    let sites: Vec<usize> = (0..instance.sites().len()).filter(|&site| forced(site) > 1).collect();
    let message = format!("Facilities are exclusive, but more than one must be open at {}.", names(instance, &sites));
    (instance.scenario().exclusive && !sites.is_empty()).then_some(Reason { cause: Cause::Exclusive, sites, message })
}

/// The stations and the incinerators, or the centres.
struct Service<'a> {
    instance: &'a Instance,
    decisions: &'a Decisions,
    facility: Facility,
    /// The towns that can reach something.
    towns: Vec<Town>,
    /// The towns that cannot.
    stranded: Vec<usize>,
    forced: Vec<usize>,
    /// For each site, the most tonnes of the first year that its facility could take.
    capacities: Vec<f64>,
}

impl<'a> Service<'a> {
    /// `None` if `batch` stops first.
    fn new(instance: &'a Instance, decisions: &'a Decisions, facility: Facility, batch: &Batch) -> Option<Self> {
        let hosts = |facility: Facility, town: usize| {
            let mut reached = Vec::new();
            instance.outlets(facility, town, |site, _| reached.push(site));
            reached.retain(|&site| instance.choice(facility, site) != Choice::Closed);
            reached
        };
        let mut towns = Vec::new();
        let mut stranded = Vec::new();
        for site in (0..instance.sites().len()).filter(|&site| instance.tonnes(facility, site) > 0.0) {
            if batch.stopped().is_some() {
                return None;
            }
            let incinerators = if facility == Facility::Station { hosts(Facility::Incinerator, site) } else { vec![] };
            match hosts(facility, site) {
                outlets if outlets.is_empty() && incinerators.is_empty() => stranded.push(site),
                outlets => towns.push(Town { site, tonnes: instance.tonnes(facility, site), outlets, incinerators }),
            }
        }
        let forced: Vec<usize> = decisions.sites(facility, Choice::Open).collect();
        let capacities = (0..instance.sites().len()).map(|site| most_load(instance, facility, site)).collect();
        Some(Self { instance, decisions, facility, towns, stranded, forced, capacities })
    }

    /// How many more facilities than the forced ones may open.
    fn spare(&self, allowance: Allowance) -> usize {
        allowance.most.saturating_sub(self.forced.len())
    }

    fn most_incinerators(&self) -> usize {
        most(self.instance, Facility::Incinerator)
    }

    /// "the incinerator", or "an incinerator" where there may be several.
    fn an_incinerator(&self) -> &'static str {
        if self.most_incinerators() > 1 { "an incinerator" } else { "the incinerator" }
    }

    /// A reason about `sites`, if there are any. `message` is given their names.
    fn reason(&self, cause: Cause, sites: Vec<usize>, message: impl FnOnce(String) -> String) -> Option<Reason> {
        (!sites.is_empty()).then(|| Reason { cause, message: message(names(self.instance, &sites)), sites })
    }

    fn unreachable(&self) -> [Option<Reason>; 2] {
        let is_waste = self.facility == Facility::Station;
        let (linked, others) =
            self.stranded.iter().partition(|&&site| is_waste && self.instance.sites()[site].linked_to.is_some());
        let outlet = if is_waste { format!("a station or {}", self.an_incinerator()) } else { "a centre".into() };
        let limit = reach(self.instance, self.facility);
        [
            self.reason(Cause::Unreachable, linked, |names| {
                format!("No road leads from {names} to the linked station.")
            }),
            self.reason(Cause::Unreachable, others, |names| {
                format!("No site that may host {outlet} is within {limit} from {names}.")
            }),
        ]
    }

    /// Towns that reach only sites which, facilities being exclusive, the other network has taken.
    fn crowded_out(&self) -> Option<Reason> {
        let other = if self.facility == Facility::Station { Facility::Centre } else { Facility::Station };
        let is_taken =
            |site: &usize| self.instance.scenario().exclusive && self.instance.choice(other, *site) == Choice::Open;
        let crowded: Vec<&Town> = self.towns.iter().filter(|town| town.reach().all(|site| is_taken(&site))).collect();
        let taken = crowded.iter().flat_map(|town| town.reach()).collect::<FixedBitSet>();
        let cargo = cargo(self.facility);
        let limit = reach(self.instance, self.facility);
        let taken = names(self.instance, &taken.ones().collect::<Vec<_>>());
        self.reason(Cause::Exclusive, crowded.iter().map(|town| town.site).collect(), |names| {
            format!(
                "Within {limit}, the {cargo} of {names} can go only to {taken}, where a {other} must be open. \
                 Facilities are exclusive, so no other may be built there."
            )
        })
    }

    /// Towns too large for any outlet in reach or, if they may be split, for all of them together.
    /// Those near an incinerator site may still haul straight there.
    fn too_large(&self) -> Option<Reason> {
        let split = self.instance.scenario().split;
        let room = |town: &Town| {
            let capacities = town.outlets.iter().map(|&site| self.capacities[site]);
            if split { capacities.sum() } else { capacities.fold(0.0, f64::max) }
        };
        let is_too_large = |town: &&Town| !town.outlets.is_empty() && town.tonnes > room(town) * MARGIN;
        let several = self.most_incinerators() > 1;
        let large: Vec<&Town> =
            self.towns.iter().filter(is_too_large).filter(|town| !several || town.incinerators.is_empty()).collect();
        let first = large.first()?;
        if first.incinerators.iter().any(|site| large.iter().all(|town| town.incinerators.contains(site))) {
            return None;
        }
        let facility = self.facility;
        let name = &self.instance.sites()[first.site].name;
        let direct = match facility {
            Facility::Station if several => ", and it cannot go straight to an incinerator",
            Facility::Station => ", and it cannot all go straight to one incinerator",
            _ => "",
        };
        let subject = match split {
            true => format!("Even together, the {facility}s in reach have no"),
            false => format!("No {facility} in reach has"),
        };
        self.reason(Cause::Capacity, large.iter().map(|town| town.site).collect(), |names| {
            format!(
                "{subject} room for the {} of {names}{direct}: {name} sends {} t a year, \
                 against a capacity of {} t.{}",
                cargo(facility),
                amount(first.tonnes),
                amount(room(first)),
                years_remark(self.instance),
            )
        })
    }

    fn overloaded_links(&self) -> impl Iterator<Item = Reason> {
        self.forced.iter().filter(|_| self.facility == Facility::Station).filter_map(|&station| {
            let linked = self.towns.iter().filter(|town| self.instance.sites()[town.site].linked_to == Some(station));
            let load: f64 = linked.clone().map(|town| town.tonnes).sum();
            let name = &self.instance.sites()[station].name;
            let capacity = self.capacities[station];
            let message = |names| {
                let load = amount(load);
                let capacity = amount(capacity);
                format!(
                    "The station at {name} must take {load} t a year from {names}, over its capacity of {capacity} t."
                ) + &years_remark(self.instance)
            };
            let sites = linked.map(|town| town.site).collect();
            self.reason(Cause::Capacity, sites, message).filter(|_| load > capacity * MARGIN)
        })
    }

    /// Towns that no forced facility reaches and of which no two reach the same site: each needs its own facility.
    fn too_far_apart(&self, allowance: Allowance) -> Option<Reason> {
        let is_forced = |site: &usize| self.instance.choice(self.facility, *site) == Choice::Open;
        let mut candidates: Vec<&Town> = self.towns.iter().filter(|town| !town.outlets.iter().any(is_forced)).collect();
        candidates.sort_by_key(|town| town.reach().count());
        let mut taken = FixedBitSet::with_capacity(self.instance.sites().len());
        let mut sites = Vec::new();
        let mut direct = 0;
        for town in candidates {
            if !town.reach().any(|site| taken[site]) {
                taken.extend(town.reach());
                sites.push(town.site);
                direct += usize::from(!town.incinerators.is_empty());
            }
        }
        let direct = direct.min(self.most_incinerators());
        if sites.len() - direct <= self.spare(allowance) {
            return None;
        }
        sites.sort_unstable();
        let facility = self.facility;
        let mut needs = counted(sites.len() - direct, facility);
        match direct {
            0 => {}
            1 => needs += &format!(" and {}", self.an_incinerator()),
            _ => needs += &format!(" and {direct} incinerators"),
        }
        if !self.forced.is_empty() {
            needs += &format!(", beside the {} that must be open out of their reach", self.forced.len());
        }
        let limit = reach(self.instance, facility);
        let allowed = allowance.words();
        let apart = if sites.len() > 1 { " no site can serve two of them, so" } else { "" };
        self.reason(allowance.cause(Cause::TooFewFacilities), sites, |names| {
            format!("Too few {facility}s for {names}: within {limit}{apart} it takes {needs}, but {allowed}.")
        })
    }

    /// All the tonnes, against the largest facilities allowed and the most that could go straight to incinerators.
    fn too_little_room(&self, allowance: Allowance) -> Option<Reason> {
        let mut free: Vec<f64> =
            self.decisions.sites(self.facility, Choice::Free).map(|site| self.capacities[site]).collect();
        free.sort_by(|a, b| b.total_cmp(a));
        free.truncate(self.spare(allowance));
        let room: f64 = self.forced.iter().map(|&site| self.capacities[site]).chain(free.iter().copied()).sum();
        let mut direct = vec![0.0; self.instance.sites().len()];
        for town in &self.towns {
            for &site in &town.incinerators {
                direct[site] += town.tonnes;
            }
        }
        direct.sort_by(|a, b| b.total_cmp(a));
        let direct: f64 = direct.iter().take(self.most_incinerators()).sum();
        let total: f64 = self.towns.iter().map(|town| town.tonnes).sum();
        let facilities = counted(self.forced.len() + free.len(), self.facility);
        let mut message = format!(
            "There are {} t of {} a year, but {facilities} can take at most {} t",
            amount(total),
            cargo(self.facility),
            amount(room),
        );
        if self.facility == Facility::Station {
            message += &format!(", and at most {} t can go straight to {}", amount(direct), self.an_incinerator());
        }
        (total > (room + direct) * MARGIN).then(|| Reason {
            cause: allowance.cause(Cause::Capacity),
            sites: vec![],
            message: message + "." + &allowance.remark() + &years_remark(self.instance),
        })
    }
}
