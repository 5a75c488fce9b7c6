//! Moving the open sites: to the middle of their clients, or to where there is too little room.

use wasteloc_model::Choice;

use super::{Packing, column};
use crate::facility::dual::Flow;
use crate::facility::problem::Level;
use crate::kernels::max;
use crate::search::Stop;

impl Packing<'_> {
    /// Moves open sites to closed ones that would serve the same clients for less. Returns whether any moved.
    pub(crate) fn recentre(&mut self, stop: &Stop) -> bool {
        let node = self.node;
        let mut moved = false;
        let mut reached = vec![0; self.costs.len()];
        let mut change = vec![0.0; self.costs.len()];
        self.work += 2 * node.arcs.len() as u64;
        for &site in stop.cut_short(&node.free) {
            if self.open.contains(&site) {
                continue;
            }
            reached.fill(0);
            change.fill(0.0);
            for (client, cost) in node.arcs.of(site) {
                reached[self.place_of[client]] += 1;
                change[self.place_of[client]] += cost - self.cost(client);
            }
            let wanting = node.problem.outlay[site] - self.funds();
            let can_take_over = |&place: &usize| {
                let old = self.open[place];
                node.domain.choices[old] == Choice::Free
                    && wanting <= node.problem.outlay[old]
                    && reached[place] == self.members[place].len()
                    && self.excess[place] + node.domain.room[old] <= node.domain.room[site]
            };
            let saving = |place: usize| {
                let old = self.open[place];
                let lost_pair = node.problem.rewards.as_ref().map_or(0.0, |rewards| rewards.row(old)[site]);
                (place, self.net_cost(old) - self.net_cost(site) - lost_pair - change[place])
            };
            let best = (0..self.open.len()).filter(can_take_over).map(saving).max_by(|a, b| a.1.total_cmp(&b.1));
            if let Some((place, _)) = best.filter(|&(_, saving)| saving > self.noise()) {
                self.excess[place] += node.domain.room[self.open[place]] - node.domain.room[site];
                (self.open[place], self.costs[place], moved) = (site, column(node, site), true);
            }
        }
        moved
    }

    /// Opens the site that best relieves stranded clients and overloads, and if the count or the budget requires it, closes the one
    /// that is least missed. Returns whether there were such sites.
    pub(crate) fn relieve(&mut self, random: &mut fastrand::Rng, stop: &Stop) -> bool {
        let node = self.node;
        self.work += 2 * node.arcs.len() as u64;
        // A little noise keeps the search from undoing its last move for ever.
        let mut shaken = |(site, figure): (usize, f64)| (site, figure * (1.0 + 0.3 * random.f64()));
        let closed = stop.cut_short(&node.free).filter(|site| !self.open.contains(site));
        let gains = closed.map(|&site| (site, self.gain_from(site))).map(&mut shaken);
        let Some((arrival, _)) = gains.max_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
        let mut open = self.open.clone();
        let mut fines = self.fines.clone();
        let usual_fine = fines[open.len()];
        let wanting = node.problem.outlay[arrival] - self.funds();
        if open.len() + self.settled.len() < node.count().most && wanting <= 0.0 {
            fines.push(usual_fine);
            open.push(arrival);
        } else {
            let newcomer = column(node, arrival);
            let free = (0..open.len()).filter(|&place| {
                node.domain.choices[open[place]] == Choice::Free && wanting <= node.problem.outlay[open[place]]
            });
            let losses = stop.cut_short(free).map(|place| (place, self.loss_without(place, &newcomer))).map(shaken);
            let Some((place, _)) = losses.min_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
            (open[place], fines[place]) = (arrival, usual_fine);
        }
        let flow = |&client: &usize| Some(Flow { client, site: *self.open.get(self.place_of[client])?, share: 1.0 });
        let flows: Vec<Flow> = self.movable.iter().filter_map(flow).collect();
        let Some(rebuilt) = Self::new(node, [&open[..], &self.settled].concat(), &flows, stop) else { return false };
        // Fines that only ever grew would drown the costs, so they fall halfway back, by ratio.
        let fines = fines.iter().map(|fine| (fine * usual_fine).sqrt()).collect();
        *self = Self { fines, work: self.work + rebuilt.work, ..rebuilt };
        true
    }

    /// What the open sites leave of the budget.
    fn funds(&self) -> f64 {
        let problem = self.node.problem;
        problem.funds_left(Level::First, &self.open) - problem.outlay_of(Level::First, &self.settled)
    }

    /// What a site costs to open, less the reward that it earns with the open ones.
    fn net_cost(&self, site: usize) -> f64 {
        let problem = self.node.problem;
        problem.fixed_cost[site]
            - problem
                .rewards
                .as_ref()
                .map_or(0.0, |rewards| rewards.with(site, &self.open) + rewards.with(site, &self.settled))
    }

    /// What a client is taken to pay if nothing serves it.
    fn prohibitive(&self) -> f64 {
        1e6 * self.magnitude
    }

    /// A guess at what opening `site` would save in hauls and fines.
    fn gain_from(&self, site: usize) -> f64 {
        let mut gain = 0.0;
        let mut within_reach = vec![0.0; self.costs.len()];
        for (client, cost) in self.node.arcs.of(site) {
            gain += max(self.cost(client).min(self.prohibitive()) - cost, 0.0);
            within_reach[self.place_of[client]] += self.node.problem.demand[client];
        }
        let room = self.node.domain.room[site];
        gain - within_reach.iter().enumerate().map(|(place, tonnes)| self.fine(place, -tonnes.min(room))).sum::<f64>()
    }

    /// A guess at what closing a place would add in hauls and fines, when a site with costs `newcomer` opens.
    fn loss_without(&self, place: usize, newcomer: &[f64]) -> f64 {
        let mut arrived = vec![0.0; self.costs.len()];
        let mut loss = 0.0;
        for &client in &self.members[place] {
            let demand = self.node.problem.demand[client];
            let cost_at = |to: usize| {
                (to, self.costs[to][client] + self.fine(to, arrived[to] + demand) - self.fine(to, arrived[to]))
            };
            let others = (0..self.costs.len()).filter(|&to| to != place).map(cost_at);
            let (to, cost) =
                others.fold((place, newcomer[client]), |best, next| if next.1 < best.1 { next } else { best });
            arrived[to] += demand;
            loss += cost.min(self.prohibitive()) - self.cost(client);
        }
        // Moving an overload next door relieves nothing.
        loss + self.fines[place] * arrived[place]
    }
}
