//! Moving clients between the open sites: a shift of one, or a swap of two.

use super::Packing;
use crate::search::Stop;

/// A client tries swaps with the members of its cheapest places, until they number this many.
const MOST_PARTNERS: usize = 100;

/// When each place last changed, and when each client last found no move, on a clock that counts turns. A client need not
/// look again at two places that are as they were (Bentley's don't-look bits, 1992).
pub(super) struct Stamps {
    now: u64,
    changed: Vec<u64>,
    looked: Vec<u64>,
}

impl Stamps {
    pub fn new(places: usize, clients: usize) -> Self {
        Self { now: 1, changed: vec![1; places], looked: vec![0; clients] }
    }

    pub fn touch(&mut self, place: usize) {
        self.now += 1;
        self.changed[place] = self.now;
    }

    fn is_news(&self, place: usize, client: usize) -> bool {
        self.changed[place] > self.looked[client]
    }
}

impl Packing<'_> {
    /// Shifts and swaps clients until no such move lowers cost plus fines.
    pub(crate) fn descend(&mut self, stop: &Stop) {
        let mut unchanged = 0;
        for turn in 0..30 * self.movable.len() {
            unchanged = if self.improve(self.movable[turn % self.movable.len()]) { 0 } else { unchanged + 1 };
            if unchanged >= self.movable.len() || (turn % 1024 == 1023 && stop.is_due()) {
                break;
            }
        }
    }

    /// Makes a shift or a swap that starts with `client`, if one saves anything. Swaps are dear to try, so any saving move ends them.
    fn improve(&mut self, client: usize) -> bool {
        let from = self.place_of[client];
        let demands = &self.node.problem.demand;
        let demand = demands[client];
        let here = &self.costs[from];
        let relief = self.fine(from, -demand);
        let is_news = self.stamps.is_news(from, client);
        let mut best = (-self.noise(), from, None);
        self.work += 8;
        let mut partners = 0;
        for &(to, cost) in &self.options[client] {
            // In any saving swap, one of the two clients gains by its own move, fines at the far end aside.
            let moved = cost - here[client];
            if moved + relief >= 0.0 {
                break;
            }
            let is_near = partners < MOST_PARTNERS;
            partners += self.members[to].len();
            self.work += 2;
            if to == from || !(is_news || self.stamps.is_news(to, client)) {
                continue;
            }
            let change = moved + relief + self.fine(to, demand);
            best = if change < best.0 { (change, to, None) } else { best };
            if !is_near || best.1 != from {
                continue;
            }
            self.work += 6 * self.members[to].len() as u64;
            let there = &self.costs[to];
            for &other in &self.members[to] {
                let net = demand - demands[other];
                let change = moved + here[other] - there[other] + self.fine(to, net) + self.fine(from, -net);
                best = if change < best.0 { (change, to, Some(other)) } else { best };
            }
        }
        let (_, to, other) = best;
        if to == from {
            self.stamps.looked[client] = self.stamps.now;
            return false;
        }
        self.shift(client, to);
        if let Some(other) = other {
            self.shift(other, from);
        }
        true
    }

    fn shift(&mut self, client: usize, to: usize) {
        let from = self.place_of[client];
        let demand = self.node.problem.demand[client];
        self.members[from].retain(|&member| member != client);
        self.members[to].push(client);
        self.excess[from] -= demand;
        self.excess[to] += demand;
        self.place_of[client] = to;
        self.stamps.touch(from);
        self.stamps.touch(to);
    }
}
