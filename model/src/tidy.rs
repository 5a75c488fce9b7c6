//! The one form in which a solver gives a plan, so that plans which mean the same are equal.

use crate::{Facility, Instance, Leg, Plan, Share, Size, Violation, check};

impl Plan {
    /// Rewrites the plan without changing its meaning. A malformed plan is left as it is.
    ///
    /// - `incinerator` names the one with the greatest load, and of equals the first.
    /// - With several incinerators every route is stated, in order. With one, none is.
    /// - A size is stated only if it is not the cheapest that holds the load.
    /// - Shares are stated only for towns that are split, in order, and each town's largest names its outlet.
    pub fn tidy(&mut self, instance: &Instance) {
        let mut audit = check(instance, self);
        if audit.violations.contains(&Violation::Malformed) {
            return;
        }
        self.tidy_shares();
        let mut sizes = std::mem::take(&mut self.sizes);
        sizes.retain(|chosen| {
            let (facility, site) = (chosen.facility, chosen.site);
            let cheapest =
                Size::cheapest_for(instance.peak(audit.loads(facility)[site]), &instance.sizes(facility, site));
            let counts = self.hosts(facility).contains(&site) && instance.is_sized(facility, site);
            counts && cheapest.is_none_or(|size| size.capacity != chosen.capacity)
        });
        sizes.sort_by_key(|chosen| (chosen.facility as u8, chosen.site));
        self.sizes = sizes;

        self.set_incinerators(self.hosts(Facility::Incinerator).to_vec());
        if self.has_several_incinerators() {
            let load = &audit.incinerator_load;
            self.incinerator = self.incinerators.iter().copied().min_by(|&a, &b| load[b].total_cmp(&load[a]));
            audit.transfers.sort_by_key(|transfer| (transfer.station, transfer.incinerator));
            (self.incinerator_of, self.transfers) = (audit.incinerator_of, audit.transfers);
        } else {
            (self.incinerator_of, self.transfers) = (vec![None; self.station_of.len()], vec![]);
        }
    }

    fn tidy_shares(&mut self) {
        let sender = |share: &Share| (share.town, Leg::to(share.facility) as u8);
        let mut shares = std::mem::take(&mut self.shares);
        shares.sort_by_key(|share| (sender(share), share.facility, share.site));
        for of_town in shares.chunk_by(|a, b| sender(a) == sender(b)) {
            let &Share { town, facility, site, .. } = Share::largest(of_town).expect("a chunk is not empty");
            match facility {
                Facility::Centre => self.centre_of[town] = Some(site),
                _ => self.station_of[town] = Some(site).filter(|_| facility == Facility::Station),
            }
            if !matches!(of_town, [whole] if whole.part == 1.0) {
                self.shares.extend(of_town);
            }
        }
    }
}
