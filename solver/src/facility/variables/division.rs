//! Dividing clients that may be split among the open sites. Nothing is then left to branch on: it is a [flow](crate::flow) from
//! the clients through the sites to the sinks.

use super::solution::{Share, Solution};
use super::subproblem::Subproblem;
use crate::facility::problem::with_least_allowance;
use crate::flow::{DRAIN, Edge, Network};

impl Subproblem<'_> {
    /// The cheapest shares among the `open` sites, in this node's terms: no site stands for a client's fallback.
    pub(super) fn divide(&self, open: &[usize]) -> Option<Solution> {
        with_least_allowance(self.problem.rounding(), |room| self.divide_within(open, room))
    }

    /// The same, when a site or a sink takes `room(capacity)`.
    fn divide_within(&self, open: &[usize], room: &dyn Fn(f64) -> f64) -> Option<Solution> {
        let problem = self.problem;
        let mut network = Network::new();
        let sinks = self.domain.sinks();
        if let Some(sinks) = sinks {
            sinks.add_to(&mut network, room);
        }

        // A site is two nodes: its capacity lies between them.
        let assigned = self.domain.assigned_loads(problem);
        let mut site_at = vec![None; 1 + sinks.map_or(0, |sinks| sinks.len()) + 2 * open.len()];
        let mut ways = vec![Vec::new(); problem.clients()];
        for &site in open {
            let exit = sinks.map_or(DRAIN, |sinks| network.add_node(sinks.edges_from(site)));
            let capacity = (room(problem.capacity[site]) - assigned[site]).max(0.0);
            let entrance = network.add_node([Edge { to: exit, cost: 0.0, capacity }]);
            site_at[entrance] = Some(site);
            network.send(exit, if sinks.is_some() { assigned[site] } else { 0.0 })?;
            for (client, cost) in self.arcs.of(site) {
                ways[client].push((entrance, cost));
            }
        }

        // A client without demand takes no room, so it need not flow at all.
        let mut solution = Solution { open: open.to_vec(), site_of: self.nearest(open), ..Solution::default() };
        let mut sources = Vec::new();
        for (client, ways) in ways.into_iter().enumerate() {
            let demand = problem.demand[client];
            if demand > 0.0 && solution.site_of[client].is_some() {
                let ways = ways.into_iter().chain([(DRAIN, self.domain.fallback[client])]);
                let source = network.add_node(ways.map(|(to, cost)| Edge::unlimited(to, cost / demand)));
                network.send(source, demand)?;
                sources.push((client, source));
            }
        }

        for (client, source) in sources {
            let dust = problem.rounding().error(problem.demand[client]);
            let flows: Vec<(usize, f64)> = network.flows_from(source).filter(|&(_, flow)| flow > dust).collect();
            let largest = flows.iter().min_by(|a, b| b.1.total_cmp(&a.1))?;
            solution.site_of[client] = site_at[largest.0];
            if flows.len() > 1 {
                let share = |&(to, flow): &(usize, f64)| Share {
                    client,
                    site: site_at[to],
                    part: flow / problem.demand[client],
                };
                solution.divided.extend(flows.iter().map(share));
            }
        }
        solution.worth_of_capacity = network.worth_of_capacity();
        Some(solution)
    }
}
