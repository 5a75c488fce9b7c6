//! Minimum-cost flow, by successive shortest paths (Ahuja, Magnanti and Orlin, *Network Flows*, chapter 9).
//!
//! Each amount goes to the **drain** along the cheapest path that has room, which may push earlier flow back off an edge. Every
//! node has a **potential**, what a unit there costs to drain. Costs less potentials are never negative, so Dijkstra's method
//! finds the paths. No edge is ever overfilled on the way, so the rounding error in its flow is a share of its own capacity,
//! however large the others are.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

/// The node where all flow ends.
pub(crate) const DRAIN: usize = 0;

/// A way from a node to one that was added before it.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub to: usize,
    /// For a unit. It is never negative.
    pub cost: f64,
    pub capacity: f64,
}

impl Edge {
    pub fn unlimited(to: usize, cost: f64) -> Self {
        Self { to, cost, capacity: f64::INFINITY }
    }
}

/// An edge in use.
struct Channel {
    from: usize,
    edge: Edge,
    flow: f64,
    spare: f64,
}

struct Node {
    leaving: Range<usize>,
    /// The channels into it that have ever had flow.
    arriving: Vec<usize>,
    potential: f64,
    /// During a search, how far it is from the source, and the channel by which it was reached.
    distance: f64,
    via: usize,
}

pub(crate) struct Network {
    nodes: Vec<Node>,
    channels: Vec<Channel>,
    /// The nodes that the last search reached, and those still to be settled. Distances sort as their bits do.
    reached: Vec<usize>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

impl Network {
    /// Only the drain.
    pub fn new() -> Self {
        let mut network =
            Self { nodes: Vec::new(), channels: Vec::new(), reached: Vec::new(), queue: BinaryHeap::new() };
        network.add_node([]);
        network
    }

    /// Adds a node with the `edges` that leave it, but for those of infinite cost. Returns its number.
    pub fn add_node(&mut self, edges: impl IntoIterator<Item = Edge>) -> usize {
        let from = self.nodes.len();
        let first = self.channels.len();
        let edges = edges.into_iter().filter(|edge| edge.cost.is_finite());
        self.channels.extend(edges.map(|edge| Channel { from, edge, flow: 0.0, spare: edge.capacity }));
        let leaving = first..self.channels.len();
        self.nodes.push(Node { leaving, arriving: Vec::new(), potential: 0.0, distance: f64::INFINITY, via: 0 });
        from
    }

    /// Sends an `amount` from a `source` to the drain, so that all the flow so far costs least. `None` if there is no room.
    pub fn send(&mut self, source: usize, mut amount: f64) -> Option<()> {
        while amount > 0.0 {
            self.find_shortest_path(source)?;
            let path = self.path_from(source);
            let room = |&(channel, is_forward): &(usize, bool)| {
                let Channel { spare, flow, .. } = self.channels[channel];
                if is_forward { spare } else { flow }
            };
            let sent = path.iter().map(room).fold(amount, f64::min);
            for (number, is_forward) in path {
                let channel = &mut self.channels[number];
                let arriving = &mut self.nodes[channel.edge.to].arriving;
                if channel.flow == 0.0 && channel.edge.to != DRAIN && !arriving.contains(&number) {
                    arriving.push(number);
                }
                let change = if is_forward { sent } else { -sent };
                channel.flow += change;
                channel.spare -= change;
            }
            amount -= sent;
        }
        Some(())
    }

    /// The `(to, flow)` of each edge that carries anything away from a `node`.
    pub fn flows_from(&self, node: usize) -> impl Iterator<Item = (usize, f64)> {
        let channels = self.channels[self.nodes[node].leaving.clone()].iter();
        channels.filter(|channel| channel.flow > 0.0).map(|channel| (channel.edge.to, channel.flow))
    }

    /// The full edges' capacities, each at the price of a further unit.
    pub fn worth_of_capacity(&self) -> f64 {
        let full = self.channels.iter().filter(|channel| channel.spare <= 0.0);
        full.map(|channel| channel.flow * (-self.reduced_cost(channel)).max(0.0)).sum()
    }

    fn reduced_cost(&self, channel: &Channel) -> f64 {
        channel.edge.cost + (self.nodes[channel.edge.to].potential - self.nodes[channel.from].potential)
    }

    /// Dijkstra's method, as far as the drain. The potentials then rise so that the path costs nothing.
    fn find_shortest_path(&mut self, source: usize) -> Option<()> {
        for node in self.reached.drain(..) {
            self.nodes[node].distance = f64::INFINITY;
        }
        self.queue.clear();
        self.reach(source, 0.0, 0);
        loop {
            let Reverse((bits, node)) = self.queue.pop()?;
            let distance = f64::from_bits(bits);
            if node == DRAIN {
                break;
            } else if distance > self.nodes[node].distance {
                continue;
            }
            for number in self.nodes[node].leaving.clone() {
                let channel = &self.channels[number];
                if channel.spare > 0.0 {
                    self.reach(channel.edge.to, distance + self.reduced_cost(channel).max(0.0), number);
                }
            }
            for index in 0..self.nodes[node].arriving.len() {
                let number = self.nodes[node].arriving[index];
                let channel = &self.channels[number];
                if channel.flow > 0.0 {
                    self.reach(channel.from, distance + (-self.reduced_cost(channel)).max(0.0), number);
                }
            }
        }
        let length = self.nodes[DRAIN].distance;
        for &node in &self.reached {
            self.nodes[node].potential += (length - self.nodes[node].distance).max(0.0);
        }
        Some(())
    }

    fn reach(&mut self, number: usize, distance: f64, via: usize) {
        let node = &mut self.nodes[number];
        if distance < node.distance {
            if node.distance.is_infinite() {
                self.reached.push(number);
            }
            node.distance = distance;
            node.via = via;
            self.queue.push(Reverse((distance.to_bits(), number)));
        }
    }

    /// The channels of the path last found, each with whether it runs along its edge.
    fn path_from(&self, source: usize) -> Vec<(usize, bool)> {
        let mut path = Vec::new();
        let mut node = DRAIN;
        while node != source {
            let via = self.nodes[node].via;
            let Channel { from, edge, .. } = self.channels[via];
            path.push((via, edge.to == node));
            node = if edge.to == node { from } else { edge.to };
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_amount_pushes_part_of_an_earlier_one_aside() {
        let mut network = Network::new();
        let [near, far] = [10.0, 5.0].map(|capacity| network.add_node([Edge { to: DRAIN, cost: 0.0, capacity }]));
        let [easy, choosy] =
            [2.0, 9.0].map(|detour| network.add_node([Edge::unlimited(near, 1.0), Edge::unlimited(far, detour)]));
        network.send(easy, 10.0).unwrap();
        network.send(choosy, 4.0).unwrap();
        assert_eq!(Vec::from_iter(network.flows_from(easy)), [(near, 6.0), (far, 4.0)]);
        assert_eq!(Vec::from_iter(network.flows_from(choosy)), [(near, 4.0)]);
        assert_eq!(network.worth_of_capacity(), 10.0);
        assert_eq!(network.send(choosy, 1.5), None);
    }
}
