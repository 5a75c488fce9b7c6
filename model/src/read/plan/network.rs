//! What a file adds to a plan with sizes or several incinerators: the size of each facility, and each route.

use super::{Draft, Onward};
use crate::{ChosenSize, Facility, Leg, Notice, Transfer, fits};

impl Draft<'_> {
    /// Opens incinerators at `sites`, of which some may come more than once.
    pub(super) fn open_incinerators(&mut self, mut sites: Vec<usize>) {
        sites.sort_unstable();
        sites.dedup();
        self.plan.set_incinerators(sites);
    }

    /// Builds the `facility` at `site` to a `capacity`, whose last digits another program may have rounded.
    pub(super) fn size(&mut self, facility: Facility, site: usize, capacity: f64) {
        let offered = self.instance.sizes(facility, site).into_iter().map(|size| size.capacity);
        let nearest = offered.min_by(|a, b| (a - capacity).abs().total_cmp(&(b - capacity).abs()));
        let capacity = nearest.filter(|&size| fits(size, capacity) && fits(capacity, size)).unwrap_or(capacity);
        self.plan.sizes.retain(|size| (size.facility, size.site) != (facility, site));
        self.plan.sizes.push(ChosenSize::new(facility, site, capacity));
    }

    /// Records a transfer, unless it is unclear beside those before it.
    pub(super) fn send_on(&mut self, onward: Onward) -> Result<(), Notice> {
        let [from, to] = [onward.station, onward.incinerator].map(|site| &self.instance.sites()[site].name);
        let earlier = || self.onward.iter().filter(|other| other.station == onward.station);
        let (fault, cure) = match onward.tonnes {
            Some(tonnes) if !(0.0..f64::INFINITY).contains(&tonnes) => ("is not a tonnage", "Give 0 or more"),
            _ if earlier().any(|other| other.incinerator == onward.incinerator) => ("is listed twice", "Keep one"),
            None if earlier().any(|other| other.tonnes.is_none()) => {
                ("has no tonnes", "Give them for all of a station's transfers but one, which takes the rest")
            }
            _ => {
                self.onward.push(onward);
                return Ok(());
            }
        };
        Err(Notice::new(format!("the transfer from \"{from}\" to \"{to}\" {fault}"), cure))
    }

    /// Turns what the file says of routes into the plan's transfers and direct hauls.
    pub(super) fn settle_routes(&mut self) {
        if self.plan.has_several_incinerators() {
            let mut arrivals = vec![Vec::new(); self.listed.len()];
            for (town, site) in self.instance.sites().iter().enumerate() {
                let shares = self.plan.shares_of(self.instance, Leg::Collection, town);
                for share in shares.iter().filter(|share| share.facility == Facility::Station) {
                    arrivals[share.site].push((town, share.part * site.waste));
                }
            }
            for (station, towns) in arrivals.iter().enumerate() {
                self.settle_transfers(station, towns);
            }
        } else if let Some(only) = self.plan.incinerator {
            let mut others = self.used(Facility::Incinerator);
            others.retain(|&site| site != only);
            others.sort_unstable();
            others.dedup();
            if !others.is_empty() {
                let (others, only) = (self.instance.names(others), &self.instance.sites()[only].name);
                let message = format!("what is sent to {others} is taken to go to the only incinerator, at {only}");
                self.warnings.push(Notice::new(message, "If more are meant, list them and give max-incinerators"));
            }
        }
        self.plan.tidy(self.instance);
    }

    /// Without transfers of its own, a station sends the tonnes of each of its `towns` to the incinerator that the town names.
    fn settle_transfers(&mut self, station: usize, towns: &[(usize, f64)]) {
        let (sites, plan) = (self.instance.sites(), &self.plan);
        let load: f64 = towns.iter().map(|&(_, tonnes)| tonnes).sum();
        let stated = || self.onward.iter().filter(|onward| onward.station == station);
        let rest = (load - stated().filter_map(|onward| onward.tonnes).sum::<f64>()).max(0.0);
        let transfer = |onward: &Onward| Transfer::new(station, onward.incinerator, onward.tonnes.unwrap_or(rest));
        let mut transfers: Vec<Transfer> = stated().map(transfer).collect();
        // A split town that also hauls direct names where it does that.
        let wish = |town: usize| plan.incinerator_of[town].filter(|_| plan.station_of[town] == Some(station));
        let named = || towns.iter().filter_map(|&(town, _)| Some((town, wish(town)?)));
        if !transfers.is_empty() {
            for (town, _) in named().filter(|&(_, to)| transfers.iter().all(|sent| sent.incinerator != to)) {
                let [town, station] = [town, station].map(|site| &sites[site].name);
                let message =
                    format!("the incinerator of \"{town}\" is ignored: \"{station}\" sends its load elsewhere");
                self.warnings.push(Notice::new(message, "Change the station's transfers, or leave it empty"));
            }
        } else if let Some((_, first)) = named().next() {
            for &(town, tonnes) in towns {
                let to = wish(town).unwrap_or(first);
                match transfers.iter_mut().find(|sent| sent.incinerator == to) {
                    Some(sent) => sent.tonnes += tonnes,
                    None => transfers.push(Transfer::new(station, to, tonnes)),
                }
            }
        }
        self.plan.transfers.extend(transfers);
    }
}
