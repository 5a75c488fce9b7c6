//! A quick guess at the best sites for the incinerator, so that the first plan is a good one.

use wasteloc_model::Instance;

use super::incinerator::Waste;

/// About how many towns the guess looks at.
const SAMPLE: f64 = 256.0;

/// The candidates, the likeliest first. The guess takes a sample of the towns, each in proportion to its waste, and
/// counts those that seem out of reach before it counts any cost.
pub(super) fn favourites(instance: &Instance, waste: &Waste) -> Vec<usize> {
    let (scenario, problem) = (instance.scenario(), &waste.problem);
    let portion = problem.demand.iter().sum::<f64>() / SAMPLE;
    let largest_station = problem.capacity.iter().copied().fold(0.0, f64::max);
    let (mut sample, mut pending) = (Vec::new(), 0.0);
    for (&town, &tonnes) in problem.client_ids.iter().zip(&problem.demand) {
        pending += tonnes;
        if pending >= portion {
            let reach =
                scenario.collection_limit + if tonnes > largest_station { 0.0 } else { scenario.transfer_limit };
            sample.push((town, std::mem::take(&mut pending), reach));
        }
    }
    // A town near the incinerator is spared its trip to a station, which is taken to be a third of the limit.
    let usual_trip = scenario.collection_cost * scenario.collection_limit / 3.0;
    let saved_nearby = |site: usize| -> f64 {
        problem.arcs.of(site).map(|(client, cost)| (usual_trip * problem.demand[client] - cost).max(0.0)).sum()
    };
    let guess = |site: usize| {
        let (mut stranded, mut cost) = (0, waste.incinerator_cost[site] - saved_nearby(site));
        for &(town, tonnes, reach) in &sample {
            let km = instance.transfer().km(town, site);
            stranded += usize::from(km > reach);
            cost += tonnes * scenario.transfer_cost * km.min(reach);
        }
        (stranded, cost, site)
    };
    let mut guesses: Vec<(usize, f64, usize)> = waste.candidates.iter().map(|&site| guess(site)).collect();
    guesses.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    guesses.into_iter().map(|(_, _, site)| site).collect()
}
