//! What a file adds to a plan with split towns: their shares.

use super::Draft;
use crate::{Leg, Notice, Share, fits};

impl Draft<'_> {
    /// Records a share, unless it is unclear beside those before it. A share of nothing is none.
    pub(super) fn share(&mut self, share: Share) -> Result<(), Notice> {
        let is_same =
            |other: &Share| (other.town, other.facility, other.site) == (share.town, share.facility, share.site);
        let (fault, cure) = if !(0.0..f64::INFINITY).contains(&share.part) {
            ("is no part of its tonnes", "Give 0 or more")
        } else if self.shares.iter().any(is_same) {
            ("is listed twice", "Keep one")
        } else {
            self.shares.extend(Some(share).filter(|share| share.part > 0.0));
            return Ok(());
        };
        let [from, to] = [share.town, share.site].map(|site| &self.instance.sites()[site].name);
        Err(Notice::new(format!("the share of \"{from}\" that goes to \"{to}\" {fault}"), cure))
    }

    /// Gives the plan its shares. Where a town's own outlet has none, it takes the rest.
    pub(super) fn settle_shares(&mut self) {
        let sender = |share: &Share| (share.town, Leg::to(share.facility) as u8);
        let mut stated = std::mem::take(&mut self.shares);
        stated.sort_by_key(sender);
        let mut settled = stated.clone();
        for shares in stated.chunk_by(|a, b| sender(a) == sender(b)) {
            let Share { town, facility, .. } = shares[0];
            let Some(mut own) = self.plan.shares_of(self.instance, Leg::to(facility), town).pop() else { continue };
            if shares.iter().any(|share| (share.facility, share.site) == (own.facility, own.site)) {
                continue;
            }
            let sum: f64 = shares.iter().map(|share| share.part).sum();
            if fits(1.0, sum) {
                let [name, to] = [town, own.site].map(|site| &self.instance.sites()[site].name);
                let others = self.instance.names(shares.iter().map(|share| share.site));
                let message =
                    format!("\"{name}\" is said to send to \"{to}\", but all its tonnes are shared among {others}");
                self.errors.push(Notice::new(message, "Make those shares less, or take them out"));
            } else {
                own.part = 1.0 - sum;
                settled.push(own);
            }
        }
        self.plan.shares = settled;
    }
}
