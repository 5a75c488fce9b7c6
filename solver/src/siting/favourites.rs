//! A quick guess at the best sites for the incinerator, so that the first plan is a good one.

use wasteloc_model::{Choice, Leg};

use super::candidates::{Candidates, Plant};
use crate::facility::Problem;

/// About how many towns the guess at a candidate's cost looks at.
const SAMPLE: f64 = 256.0;
/// How many of the most outlying towns a candidate must be seen to reach.
const OUTPOSTS: usize = 12;

/// The plants that seem able to serve everyone, the likeliest first.
pub(super) fn favourites<'a>(problem: &'a Problem, candidates: &'a Candidates) -> impl Iterator<Item = usize> + 'a {
    let instance = candidates.instance;
    let collection = instance.hauls(Leg::Collection);
    let transfers = instance.hauls(Leg::Transfer);
    // Each sampled town stands for an equal portion of the waste.
    let portion = problem.demand.iter().sum::<f64>() / SAMPLE;
    let mut sample = Vec::new();
    let mut pending = 0.0;
    for (&town, &tonnes) in problem.client_ids.iter().zip(&problem.demand) {
        pending += tonnes;
        if pending >= portion {
            sample.push((town, std::mem::take(&mut pending)));
        }
    }
    // A town near the incinerator is spared its trip to a station, which is taken to be a third of the limit.
    let usual_trip = collection.price_of_a_km() * collection.usual_reach().min(instance.collection().ceiling()) / 3.0;
    let guess = |number: usize| {
        let Plant { place, site, cost } = candidates.plants[number];
        let km = |town: usize| instance.transfer().km(town, place).min(2.0 * transfers.usual_reach());
        let transfer: f64 = sample.iter().map(|&(town, tonnes)| tonnes * km(town)).sum();
        let spared = problem.arcs.of(site).map(|(client, cost)| (usual_trip * problem.demand[client] - cost).max(0.0));
        (cost + transfers.price_of_a_km() * transfer - spared.sum::<f64>(), number)
    };
    let mut guesses: Vec<(f64, usize)> = (0..candidates.plants.len()).map(guess).collect();
    guesses.sort_by(|a, b| a.0.total_cmp(&b.0));

    let stations_for = move |client: usize| -> Vec<usize> {
        let can_take = |&site: &usize| {
            problem.choices[site] != Choice::Closed && (problem.split || problem.demand[client] <= problem.room(site))
        };
        (0..problem.sites()).filter(can_take).filter(|&site| problem.arcs.cost(client, site).is_some()).collect()
    };
    let awkward: Vec<(usize, Vec<usize>)> =
        awkward_clients(problem, candidates).map(|client| (client, stations_for(client))).collect();
    guesses.into_iter().map(|(_, plant)| plant).filter(move |&plant| {
        let Plant { place, site, .. } = candidates.plants[plant];
        let in_range = |&station: &usize| transfers.price(problem.place_of[station], place).is_finite();
        awkward
            .iter()
            .all(|(client, stations)| stations.iter().any(in_range) || problem.arcs.cost(*client, site).is_some())
    })
}

/// The heaviest client, and then again and again the one farthest from all those before.
fn awkward_clients<'a>(problem: &'a Problem, candidates: &'a Candidates) -> impl Iterator<Item = usize> + 'a {
    let towns = &problem.client_ids;
    let demand = &problem.demand;
    let greatest = |values: &[f64]| (0..values.len()).max_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut remoteness = vec![f64::INFINITY; towns.len()];
    let next = move |&last: &usize| {
        for (km, &town) in remoteness.iter_mut().zip(towns) {
            *km = km.min(candidates.instance.transfer().km(town, towns[last]));
        }
        remoteness[last] = f64::NEG_INFINITY;
        greatest(&remoteness)
    };
    std::iter::successors(greatest(demand), next).take(1 + OUTPOSTS)
}
