//! Moving clients between the open sites: a shift of one, or a swap of two.

use super::Packing;
use crate::search::Stop;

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

    /// Makes the best shift or swap that starts with `client`, if it saves anything.
    fn improve(&mut self, client: usize) -> bool {
        let from = self.place_of[client];
        let demands = &self.node.problem.demand;
        let demand = demands[client];
        let here = &self.costs[from];
        let relief = self.fine(from, -demand);
        let mut best = (-self.noise(), from, None);
        self.work += 2 * self.costs.len() as u64;
        for (to, there) in self.costs.iter().enumerate() {
            // In any saving swap, one of the two clients gains by its own move, fines at the far end aside.
            let moved = there[client] - here[client];
            if moved + relief >= 0.0 || to == from {
                continue;
            }
            let change = moved + relief + self.fine(to, demand);
            best = if change < best.0 { (change, to, None) } else { best };
            self.work += 6 * self.members[to].len() as u64;
            for &other in &self.members[to] {
                let net = demand - demands[other];
                let change = moved + here[other] - there[other] + self.fine(to, net) + self.fine(from, -net);
                best = if change < best.0 { (change, to, Some(other)) } else { best };
            }
        }
        let (_, to, other) = best;
        if to != from {
            self.shift(client, to);
            if let Some(other) = other {
                self.shift(other, from);
            }
        }
        to != from
    }

    fn shift(&mut self, client: usize, to: usize) {
        let from = self.place_of[client];
        let demand = self.node.problem.demand[client];
        self.members[from].retain(|&member| member != client);
        self.members[to].push(client);
        self.excess[from] -= demand;
        self.excess[to] += demand;
        self.place_of[client] = to;
    }
}
