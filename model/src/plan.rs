//! A plan: what is built where, and who sends to whom.
//!
//! The first five fields of [`Plan`] state a whole plan with one incinerator. The others refine it, and may be left
//! empty. The methods here say what a plan means where it is silent.

use crate::{Facility, Instance, Leg, Size};

/// The decisions of a plan, as indices of sites. [`check`](crate::check()) says what it costs, and its
/// [`Audit`](crate::Audit) has every route and size, stated or not.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// Where the incinerator is; of several, the one with the greatest load. `None` in a region without waste.
    pub incinerator: Option<usize>,
    /// The open transfer stations, existing ones included, in ascending order.
    pub stations: Vec<usize>,
    /// The open recycling centres, in ascending order.
    pub centres: Vec<usize>,
    /// For each site, the station that takes its waste. `None` for a direct haul or no waste.
    pub station_of: Vec<Option<usize>>,
    /// For each site, the centre that takes its recyclables.
    pub centre_of: Vec<Option<usize>>,
    /// Where there are several, all the open incinerators, in ascending order. It counts only while it includes
    /// `incinerator`, so read it through [`Self::hosts`] and write it through [`Self::set_incinerators`].
    pub incinerators: Vec<usize>,
    /// With several incinerators, the one to which each site hauls direct. See [`Self::destination_of`].
    pub incinerator_of: Vec<Option<usize>>,
    /// With several incinerators, where the stations send their loads. See [`Self::transfers_from`].
    pub transfers: Vec<Transfer>,
    /// The sizes at which new facilities are built. See [`Self::size`].
    pub sizes: Vec<ChosenSize>,
    /// How the towns that are split divide their waste, or their recyclables. For those, `station_of`, `incinerator_of` and
    /// `centre_of` only name the largest share. See [`Self::shares_of`].
    pub shares: Vec<Share>,
}

/// The part of a town's waste, or of its recyclables, that goes to one facility.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Share {
    /// The town's site.
    pub town: usize,
    /// The kind of facility that takes it.
    pub facility: Facility,
    /// Where that is.
    pub site: usize,
    /// Above 0, and at most 1.
    pub part: f64,
}

impl Share {
    /// `town` sends this `part` of its tonnes to the `facility` at `site`.
    pub fn new(town: usize, facility: Facility, site: usize, part: f64) -> Self {
        Self { town, facility, site, part }
    }

    /// The largest of `shares`, and of equals the first.
    pub(crate) fn largest(shares: &[Self]) -> Option<&Self> {
        shares.iter().min_by(|a, b| b.part.total_cmp(&a.part))
    }
}

/// Parts are compared bit for bit, so that a plan always equals itself.
impl PartialEq for Share {
    fn eq(&self, other: &Self) -> bool {
        let key = |share: &Self| (share.town, share.facility, share.site, share.part.to_bits());
        key(self) == key(other)
    }
}

impl Eq for Share {}

/// Compacted waste that one station sends to one incinerator.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Transfer {
    /// The station's site.
    pub station: usize,
    /// The incinerator's site.
    pub incinerator: usize,
    /// Tonnes a year.
    pub tonnes: f64,
}

impl Transfer {
    /// `tonnes` a year from `station` to `incinerator`.
    pub fn new(station: usize, incinerator: usize, tonnes: f64) -> Self {
        Self { station, incinerator, tonnes }
    }
}

/// Tonnes are compared bit for bit, so that a plan always equals itself.
impl PartialEq for Transfer {
    fn eq(&self, other: &Self) -> bool {
        let key = |transfer: &Self| (transfer.station, transfer.incinerator, transfer.tonnes.to_bits());
        key(self) == key(other)
    }
}

impl Eq for Transfer {}

/// The size at which one facility is built, known by its capacity.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ChosenSize {
    /// Its kind.
    pub facility: Facility,
    /// Where it is.
    pub site: usize,
    /// The capacity of one of its [`Instance::sizes`].
    pub capacity: f64,
}

impl ChosenSize {
    /// The `facility` at `site` is built to take `capacity` tonnes a year.
    pub fn new(facility: Facility, site: usize, capacity: f64) -> Self {
        Self { facility, site, capacity }
    }
}

/// Capacities are compared bit for bit, so that a plan always equals itself.
impl PartialEq for ChosenSize {
    fn eq(&self, other: &Self) -> bool {
        let key = |size: &Self| (size.facility, size.site, size.capacity.to_bits());
        key(self) == key(other)
    }
}

impl Eq for ChosenSize {}

impl Plan {
    /// A plan for `sites` sites that builds nothing.
    pub fn empty(sites: usize) -> Self {
        Self {
            incinerator: None,
            stations: vec![],
            centres: vec![],
            station_of: vec![None; sites],
            centre_of: vec![None; sites],
            incinerators: vec![],
            incinerator_of: vec![None; sites],
            transfers: vec![],
            sizes: vec![],
            shares: vec![],
        }
    }

    /// The sites that host `facility`.
    pub fn hosts(&self, facility: Facility) -> &[usize] {
        match facility {
            Facility::Station => &self.stations,
            Facility::Centre => &self.centres,
            Facility::Incinerator if self.incinerator.is_some_and(|site| self.incinerators.contains(&site)) => {
                &self.incinerators
            }
            Facility::Incinerator => self.incinerator.as_slice(),
        }
    }

    /// Opens incinerators at `sites` and nowhere else. `incinerator` names the first until [`Self::tidy`] is called.
    pub fn set_incinerators(&mut self, mut sites: Vec<usize>) {
        sites.sort_unstable();
        self.incinerator = sites.first().copied();
        self.incinerators = if sites.len() > 1 { sites } else { vec![] };
    }

    /// Whether more than one incinerator is open. Only then do `incinerator_of` and `transfers` count.
    pub fn has_several_incinerators(&self) -> bool {
        self.hosts(Facility::Incinerator).len() > 1
    }

    /// The incinerator to which `site` hauls direct: the one stated, or else the cheapest in reach, fee included.
    /// `None` if it has no waste or uses a station, or if no incinerator is open.
    pub fn destination_of(&self, instance: &Instance, site: usize) -> Option<usize> {
        if instance.sites()[site].waste == 0.0 || self.station_of[site].is_some() {
            return None;
        }
        let stated = self.incinerator_of.get(site).copied().flatten().filter(|_| self.has_several_incinerators());
        stated.or_else(|| self.cheapest(instance, Leg::Collection, site))
    }

    /// Where `town` sends its tonnes on the collection or the recycling `leg`: the shares stated, or else all to one facility.
    /// Empty if it has no such tonnes, or nowhere to send them.
    pub fn shares_of(&self, instance: &Instance, leg: Leg, town: usize) -> Vec<Share> {
        let site = &instance.sites()[town];
        let (tonnes, outlet) = match (leg, self.station_of[town]) {
            (Leg::Recycling, _) => (site.recyclables, self.centre_of[town].map(|to| (Facility::Centre, to))),
            (_, Some(to)) => (site.waste, Some((Facility::Station, to))),
            (_, None) => (site.waste, self.destination_of(instance, town).map(|to| (Facility::Incinerator, to))),
        };
        if tonnes == 0.0 {
            return Vec::new();
        }
        let is_its = |share: &&Share| share.town == town && Leg::to(share.facility) == leg;
        let stated: Vec<Share> = self.shares.iter().filter(is_its).copied().collect();
        if stated.is_empty() {
            Vec::from_iter(outlet.map(|(facility, to)| Share::new(town, facility, to, 1.0)))
        } else {
            stated
        }
    }

    /// Where `station` sends its `load`: as stated, or else all of it to the cheapest incinerator in reach.
    pub fn transfers_from(&self, instance: &Instance, station: usize, load: f64) -> Vec<Transfer> {
        let counts = |transfer: &&Transfer| transfer.station == station && transfer.tonnes > 0.0;
        let stated = if self.has_several_incinerators() { &self.transfers[..] } else { &[] };
        let mut transfers: Vec<Transfer> = stated.iter().filter(counts).copied().collect();
        if transfers.is_empty() && load > 0.0 {
            let cheapest = self.cheapest(instance, Leg::Transfer, station);
            transfers.extend(cheapest.map(|incinerator| Transfer::new(station, incinerator, load)));
        }
        transfers
    }

    /// The size of the `facility` at `site`: the one stated, or else the cheapest that holds a first year's `load`
    /// in every year, or else the largest. `None` if the site has no such size.
    pub fn size(&self, instance: &Instance, facility: Facility, site: usize, load: f64) -> Option<Size> {
        let sizes = instance.sizes(facility, site);
        match self.stated_capacity(instance, facility, site) {
            Some(capacity) => sizes.into_iter().find(|size| size.capacity == capacity),
            None => Size::cheapest_for(instance.peak(load), &sizes),
        }
    }

    /// A stated size counts only where the scenario offers sizes.
    pub(crate) fn stated_capacity(&self, instance: &Instance, facility: Facility, site: usize) -> Option<f64> {
        let stated = self.sizes.iter().find(|size| (size.facility, size.site) == (facility, site))?;
        instance.is_sized(facility, site).then_some(stated.capacity)
    }

    /// The open incinerator in reach where a tonne `from` a site costs least. With none in reach, the nearest.
    fn cheapest(&self, instance: &Instance, leg: Leg, from: usize) -> Option<usize> {
        let open = self.hosts(Facility::Incinerator).iter().copied();
        let hauls = instance.hauls(leg);
        let price = |site: usize| hauls.price(from, site) + instance.gate_price(Facility::Incinerator, site);
        let in_reach = open.clone().filter(|&site| price(site).is_finite());
        let nearest = || open.min_by(|&a, &b| hauls.length(from, a).0.total_cmp(&hauls.length(from, b).0));
        in_reach.min_by(|&a, &b| price(a).total_cmp(&price(b))).or_else(nearest)
    }
}
