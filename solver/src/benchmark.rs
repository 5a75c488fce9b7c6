//! A public benchmark instance as a facility problem.

use wasteloc_model::public::Benchmark;

use crate::events::Network;
use crate::facility::{Arcs, Count, Problem};
use crate::search::{self, Context, Finish};
use crate::{BenchmarkPlan, SolveError};

pub(crate) fn search(benchmark: &Benchmark, context: Context) -> Result<Finish<BenchmarkPlan>, SolveError> {
    let sites = benchmark.fixed_costs.len();
    let clients = benchmark.demands.len();
    let amounts = benchmark.costs.iter().flatten().chain(&benchmark.fixed_costs).chain(&benchmark.demands);
    let well_formed = benchmark.costs.len() == sites
        && benchmark.capacities.len() == sites
        && benchmark.costs.iter().all(|costs| costs.len() == clients)
        && amounts.chain(&benchmark.capacities).all(|&amount| amount >= 0.0)
        && benchmark.fixed_costs.iter().chain(&benchmark.demands).all(|amount| amount.is_finite());
    if !well_formed {
        return Err(SolveError::BadBenchmark);
    }

    let mut arcs = Arcs::with_capacity(sites, sites * clients);
    for costs in &benchmark.costs {
        costs
            .iter()
            .enumerate()
            .filter(|(_, cost)| cost.is_finite())
            .for_each(|(client, &cost)| arcs.push(client, cost));
        arcs.end_site();
    }
    let is_whole = |cost: &f64| *cost == (*cost as i64) as f64;
    let problem = Problem {
        capacity: benchmark.capacities.clone(),
        split: benchmark.split,
        integral: !benchmark.split && arcs.costs.iter().chain(&benchmark.fixed_costs).all(is_whole),
        counts: [Count { least: *benchmark.open.start(), most: sites.min(*benchmark.open.end()) }, Count::up_to(0)],
        ..Problem::new(Network::Benchmark, benchmark.demands.clone(), benchmark.fixed_costs.clone(), arcs)
    };
    Ok(search::run(&[problem], context).summed().map(|mut solutions| {
        let solution = solutions.remove(0);
        let shares = solution.shares().filter_map(|share| Some((share.client, share.site?, share.part))).collect();
        BenchmarkPlan { open_sites: solution.open, site_of: solution.site_of.into_iter().flatten().collect(), shares }
    }))
}
