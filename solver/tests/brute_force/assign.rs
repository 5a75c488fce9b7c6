//! Brute force once the facilities are chosen: who goes where, and how stations divide their loads.

use crate::amount::Amount;

/// A client's tonnage, and its ways: the facility that each leads to, and its cost.
pub type Client<N> = (f64, Vec<(usize, N)>);

/// What a facility takes: as the rule on capacities adds it up, client by client, and as an amount.
pub type Load<N> = (f64, N);

/// A load may pass its capacity by one part in 10⁹, so that 0.1 t and 0.2 t fit in 0.3 t.
pub fn most_in(capacity: f64) -> f64 {
    capacity * (1.0 + 1e-9)
}

/// The least cost of giving each client one of its ways without passing a capacity. `surcharge` gives what the loads then
/// add, which is never negative, or `None` if they are not allowed. Only a cost under the `ceiling` counts.
pub fn cheapest_assignment<N: Amount>(
    mut clients: Vec<Client<N>>,
    capacities: &[f64],
    ceiling: Option<N>,
    surcharge: &dyn Fn(&[Load<N>]) -> Option<N>,
) -> Option<N> {
    if clients.iter().any(|(_, ways)| ways.is_empty()) {
        return None;
    }
    clients.iter_mut().for_each(|(_, ways)| ways.sort_by(|a, b| a.1.partial_cmp(&b.1).unwrap()));
    let mut trial = Trial { capacities, surcharge, loads: vec![(0.0, N::ZERO); capacities.len()], least: ceiling };
    trial.assign(&clients, N::ZERO);
    trial.least.filter(|_| trial.least != ceiling)
}

struct Trial<'a, N> {
    capacities: &'a [f64],
    surcharge: &'a dyn Fn(&[Load<N>]) -> Option<N>,
    loads: Vec<Load<N>>,
    least: Option<N>,
}

impl<N: Amount> Trial<'_, N> {
    fn assign(&mut self, clients: &[Client<N>], spent: N) {
        if self.least.is_some_and(|least| spent + N::sum(clients.iter().map(|(_, ways)| ways[0].1)) >= least) {
            return;
        }
        let Some(((tonnes, ways), rest)) = clients.split_first() else {
            let cost = (self.surcharge)(&self.loads).map(|surcharge| spent + surcharge);
            return self.least = N::least(self.least.into_iter().chain(cost));
        };
        for &(facility, cost) in ways {
            let before = self.loads[facility];
            if before.0 + tonnes <= most_in(self.capacities[facility]) {
                self.loads[facility] = (before.0 + tonnes, before.1 + N::of(*tonnes));
                self.assign(rest, spent + cost);
                self.loads[facility] = before;
            }
        }
    }
}

/// The least cost of sending each station's load to plants with so much `room`, at `rates[station][plant]` a tonne.
///
/// Each load in turn goes by the cheapest of all routes, which may displace other loads from plant to plant.
pub fn cheapest_transfers<N: Amount>(loads: &[N], room: Vec<N>, rates: &[Vec<Option<N>>]) -> Option<N> {
    let mut flows = Flows { rates, sent: vec![vec![N::ZERO; room.len()]; loads.len()], room };
    for (station, mut left) in loads.iter().copied().enumerate() {
        while left > N::ZERO {
            let (_, route) = flows.cheapest_route(station, &[])?;
            let displaced = || route.windows(2).map(|legs| (legs[1].0, legs[0].1));
            let end = route[route.len() - 1].1;
            let tonnes = N::least(displaced().map(|(from, to)| flows.sent[from][to]).chain([left, flows.room[end]]))?;
            displaced().for_each(|(from, to)| flows.sent[from][to] = flows.sent[from][to] - tonnes);
            route.iter().for_each(|&(from, to)| flows.sent[from][to] = flows.sent[from][to] + tonnes);
            (left, flows.room[end]) = (left - tonnes, flows.room[end] - tonnes);
        }
    }
    let legs = flows.sent.iter().flatten().zip(rates.iter().flatten());
    Some(N::sum(legs.filter_map(|(&tonnes, &rate)| Some(tonnes * rate?))))
}

struct Flows<'a, N> {
    rates: &'a [Vec<Option<N>>],
    sent: Vec<Vec<N>>,
    room: Vec<N>,
}

impl<N: Amount> Flows<'_, N> {
    /// The cost of one more tonne from `station`, and all its legs from a station to a plant. It passes no station or
    /// plant of the legs `before`.
    fn cheapest_route(&self, station: usize, before: &[(usize, usize)]) -> Option<(N, Vec<(usize, usize)>)> {
        let mut routes = Vec::new();
        for plant in (0..self.room.len()).filter(|&plant| before.iter().all(|leg| leg.1 != plant)) {
            let Some(rate) = self.rates[station][plant] else { continue };
            let legs = [before, &[(station, plant)]].concat();
            if self.room[plant] > N::ZERO {
                routes.push((rate, legs));
                continue;
            }
            for other in (0..self.sent.len())
                .filter(|&other| self.sent[other][plant] > N::ZERO && legs.iter().all(|leg| leg.0 != other))
            {
                if let Some((cost, legs)) = self.cheapest_route(other, &legs) {
                    routes.push((rate - self.rates[other][plant]? + cost, legs));
                }
            }
        }
        routes.into_iter().min_by(|a, b| a.0.partial_cmp(&b.0).unwrap())
    }
}

#[test]
fn a_later_load_displaces_part_of_an_earlier_one() {
    let rates = [vec![Some(1.0), Some(2.0)], vec![Some(1.0), Some(9.0)]];
    assert_eq!(cheapest_transfers(&[10.0, 4.0], vec![10.0, 10.0], &rates), Some(6.0 + 4.0 * 2.0 + 4.0));
    assert_eq!(cheapest_transfers(&[10.0, 4.0], vec![10.0, 3.0], &rates), None);
}
