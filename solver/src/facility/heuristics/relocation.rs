//! Location-allocation (Cooper, 1964): move each of the incumbent's plants to the best place for the clients that it has,
//! then solve the stations again, and so on while that gains.

use wasteloc_model::Choice;

use super::plants;
use crate::facility::dual::WarmStart;
use crate::facility::problem::{Level, Problem, Transfers};
use crate::facility::variables::{Solution, Visit};

pub(super) fn improve(problem: &Problem, warm: &WarmStart, visit: &mut Visit) {
    let Some(transfers) = problem.transfers.as_deref() else { return };
    while let Some(best) = visit.best.clone() {
        let before = visit.incumbent();
        let moved = relocate(problem, transfers, &best);
        visit.count(0, 10 * problem.arcs.len() as u64);
        if moved != plants::of(&best, problem)
            && let Some(placed) = plants::root_with(problem, &moved, visit)
        {
            plants::solve_stations(&placed, warm, visit);
        }
        if visit.incumbent() >= before {
            return;
        }
    }
}

/// For each plant of a solution, the one at least as large that would serve its clients most cheaply.
fn relocate(problem: &Problem, transfers: &Transfers, solution: &Solution) -> Vec<usize> {
    let old = plants::of(solution, problem);
    let mut hauls = vec![Vec::new(); problem.clients()];
    for &station in &solution.open[..solution.open.len() - old.len()] {
        for (client, cost) in problem.arcs.of(station) {
            hauls[client].push((station, cost));
        }
    }
    let cost = |client: usize, plant: usize| {
        let through =
            |&(station, cost): &(usize, f64)| cost + problem.demand[client] * transfers.detour(station, plant);
        hauls[client].iter().map(through).fold(problem.arcs.cost(client, plant).unwrap_or(f64::INFINITY), f64::min)
    };
    // A station that divides its load counts with the plant that gets the most.
    let plant_of = |site: usize| {
        let shipments = solution.shipments.iter().filter(|shipment| shipment.site == site);
        let largest = shipments.max_by(|a, b| a.amount.total_cmp(&b.amount)).map(|shipment| old[shipment.sink]);
        let detour = |plant: usize| transfers.detour(site, plant);
        largest.or_else(|| old.iter().copied().min_by(|&a, &b| detour(a).total_cmp(&detour(b))))
    };
    let plant_of: Vec<Option<usize>> = solution.site_of.iter().map(|site| site.and_then(plant_of)).collect();

    let mut moved = old.to_vec();
    for (index, &plant) in old.iter().enumerate().filter(|&(_, &plant)| problem.choices[plant] == Choice::Free) {
        let clients: Vec<usize> = (0..problem.clients()).filter(|&client| plant_of[client] == Some(plant)).collect();
        let total =
            |site: usize| problem.fixed_cost[site] + clients.iter().map(|&client| cost(client, site)).sum::<f64>();
        let mut least = total(plant);
        for site in problem.sites_on(Level::Second) {
            let is_vacant = moved.iter().all(|&other| problem.place_of[other] != problem.place_of[site]);
            if is_vacant
                && problem.choices[site] == Choice::Free
                && problem.capacity[site] >= problem.capacity[plant]
                && let cost = total(site)
                && cost < least
            {
                least = cost;
                moved[index] = site;
            }
        }
    }
    moved.sort_unstable();
    moved
}
