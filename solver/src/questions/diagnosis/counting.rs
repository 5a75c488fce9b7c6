//! The causes of infeasibility that counting shows, with no search. Each test is a proof, but they do not find all.

use fixedbitset::FixedBitSet;
use wasteloc_model::{Choice, Facility, Instance};

use super::incinerators;
use super::reason::{Cause, Reason, amount, cargo, counted, haul_limit, names};
use super::town::{MARGIN, Town};
use crate::questions::batch::Batch;
use crate::questions::decisions::{Decisions, FACILITIES, NETWORKS, in_reach, most, tonnes};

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
        reasons.extend(network.too_far_apart());
        reasons.extend(network.too_little_room());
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

fn too_many_forced(instance: &Instance, decisions: &Decisions, facility: Facility) -> Option<Reason> {
    let sites = decisions.sites(facility, Choice::Open).collect::<Vec<_>>();
    let most = most(instance, facility);
    let forced = counted(sites.len(), facility);
    let names = names(instance, &sites);
    let message = format!("{forced} must be open, at {names}, but max-{facility}s is {most}.");
    (sites.len() > most).then_some(Reason { cause: Cause::TooFewFacilities, sites, message })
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
    /// How many more facilities than the forced ones may open.
    spare: usize,
}

impl<'a> Service<'a> {
    /// `None` if `batch` stops first.
    fn new(instance: &'a Instance, decisions: &'a Decisions, facility: Facility, batch: &Batch) -> Option<Self> {
        let hosts = |facility: Facility, town: usize| {
            let reached = in_reach(instance, facility, town).into_iter().map(|(site, _)| site);
            reached.filter(|&site| instance.choice(facility, site) != Choice::Closed).collect::<Vec<_>>()
        };
        let mut towns = Vec::new();
        let mut stranded = Vec::new();
        for site in (0..instance.sites().len()).filter(|&site| tonnes(instance, facility, site) > 0.0) {
            if batch.stopped().is_some() {
                return None;
            }
            let incinerators = if facility == Facility::Station { hosts(Facility::Incinerator, site) } else { vec![] };
            match hosts(facility, site) {
                outlets if outlets.is_empty() && incinerators.is_empty() => stranded.push(site),
                outlets => towns.push(Town { site, tonnes: tonnes(instance, facility, site), outlets, incinerators }),
            }
        }
        let forced: Vec<usize> = decisions.sites(facility, Choice::Open).collect();
        let spare = most(instance, facility).saturating_sub(forced.len());
        Some(Self { instance, decisions, facility, towns, stranded, forced, spare })
    }

    fn capacity(&self, site: usize) -> f64 {
        self.instance.capacity(self.facility, site)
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
        let limit = haul_limit(self.instance, self.facility);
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
        let limit = haul_limit(self.instance, self.facility);
        let taken = names(self.instance, &taken.ones().collect::<Vec<_>>());
        self.reason(Cause::Exclusive, crowded.iter().map(|town| town.site).collect(), |names| {
            format!(
                "Within {limit}, the {cargo} of {names} can go only to {taken}, where a {other} must be open. \
                 Facilities are exclusive, so no other may be built there."
            )
        })
    }

    /// Towns too large for any outlet in reach. Those near an incinerator site may still haul straight there.
    fn too_large(&self) -> Option<Reason> {
        let largest = |town: &Town| town.outlets.iter().map(|&site| self.capacity(site)).fold(0.0, f64::max);
        let is_too_large = |town: &&Town| !town.outlets.is_empty() && town.tonnes > largest(town) * MARGIN;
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
        self.reason(Cause::Capacity, large.iter().map(|town| town.site).collect(), |names| {
            format!(
                "No {facility} in reach has room for the {} of {names}{direct}: {name} sends {} t a year, \
                 against a capacity of {} t.",
                cargo(facility),
                amount(first.tonnes),
                amount(largest(first)),
            )
        })
    }

    fn overloaded_links(&self) -> impl Iterator<Item = Reason> {
        self.forced.iter().filter(|_| self.facility == Facility::Station).filter_map(|&station| {
            let linked = self.towns.iter().filter(|town| self.instance.sites()[town.site].linked_to == Some(station));
            let load: f64 = linked.clone().map(|town| town.tonnes).sum();
            let name = &self.instance.sites()[station].name;
            let capacity = self.capacity(station);
            let message = |names| {
                let load = amount(load);
                let capacity = amount(capacity);
                format!(
                    "The station at {name} must take {load} t a year from {names}, over its capacity of {capacity} t."
                )
            };
            let sites = linked.map(|town| town.site).collect();
            self.reason(Cause::Capacity, sites, message).filter(|_| load > capacity * MARGIN)
        })
    }

    /// Towns that no forced facility reaches and of which no two reach the same site: each needs its own facility.
    fn too_far_apart(&self) -> Option<Reason> {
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
        if sites.len() - direct <= self.spare {
            return None;
        }
        sites.sort_unstable();
        let facility = self.facility;
        let most = most(self.instance, self.facility);
        let mut needs = counted(sites.len() - direct, facility);
        match direct {
            0 => {}
            1 => needs += &format!(" and {}", self.an_incinerator()),
            _ => needs += &format!(" and {direct} incinerators"),
        }
        if !self.forced.is_empty() {
            needs += &format!(", beside the {} that must be open out of their reach", self.forced.len());
        }
        let limit = haul_limit(self.instance, facility);
        let apart = if sites.len() > 1 { " no site can serve two of them, so" } else { "" };
        self.reason(Cause::TooFewFacilities, sites, |names| {
            format!("Too few {facility}s for {names}: within {limit}{apart} it takes {needs}, but max-{facility}s is {most}.")
        })
    }

    /// All the tonnes, against the largest facilities allowed and the most that could go straight to incinerators.
    fn too_little_room(&self) -> Option<Reason> {
        let mut free: Vec<f64> =
            self.decisions.sites(self.facility, Choice::Free).map(|site| self.capacity(site)).collect();
        free.sort_by(|a, b| b.total_cmp(a));
        free.truncate(self.spare);
        let room: f64 = self.forced.iter().map(|&site| self.capacity(site)).chain(free.iter().copied()).sum();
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
            amount(room)
        );
        if self.facility == Facility::Station {
            message += &format!(", and at most {} t can go straight to {}", amount(direct), self.an_incinerator());
        }
        (total > (room + direct) * MARGIN).then(|| Reason {
            cause: Cause::Capacity,
            sites: vec![],
            message: message + ".",
        })
    }
}
