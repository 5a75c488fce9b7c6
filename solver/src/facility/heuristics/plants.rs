//! Rounding the plants, while they are free. The stations are then relaxed and rounded in their turn.
//!
//! The relaxation spreads one plant over many neighbouring places, so it is each [district](crate::facility::districts)'s
//! total that is rounded: the most open plants are taken, unless a district already has its share.

use std::sync::Arc;

use wasteloc_model::fits;

use super::{relocation, rounding};
use crate::facility::dual::{Effort, Method, WarmStart, relax};
use crate::facility::problem::{Level, Problem};
use crate::facility::propagate::propagate;
use crate::facility::variables::{Domain, Solution, Subproblem, Visit};

pub(super) fn round(
    node: &Subproblem,
    openness: &[f64],
    districts: &[Arc<[usize]>],
    warm: &WarmStart,
    visit: &mut Visit,
) {
    let chosen = choose(node, openness, districts);
    let are_known = |best: &Arc<Solution>| {
        let plants = of(best, node.problem);
        plants.len() == node.open_on(Level::Second).len() + chosen.len()
            && plants.iter().all(|plant| chosen.contains(plant) || node.open.contains(plant))
    };
    if visit.best.as_ref().is_some_and(are_known) {
        return;
    }
    let mut placed = node.clone();
    for &plant in &node.free_plants {
        placed.decide(plant, chosen.contains(&plant));
    }
    // The plan need not keep to the branchings above.
    placed.domain.quotas.clone_from(&node.domain.rules.quotas);
    if propagate(&mut placed, visit, &mut Vec::new()).is_ok() && !visit.stop.is_due() {
        let before = visit.incumbent();
        solve_stations(&placed, warm, visit);
        if visit.incumbent() < before {
            relocation::improve(node.problem, warm, visit);
        }
    }
}

/// The plants of a solution.
pub(super) fn of<'s>(solution: &'s Solution, problem: &Problem) -> &'s [usize] {
    &solution.open[solution.open.partition_point(|&site| site < problem.first_plant())..]
}

/// The root of all solutions that have just these `plants`. `None` if there are none, or the search must stop.
pub(super) fn root_with<'p>(problem: &'p Problem, plants: &[usize], visit: &mut Visit) -> Option<Subproblem<'p>> {
    let mut root = Subproblem::new(problem, Domain::new(problem, Vec::new()));
    for plant in problem.sites_on(Level::Second) {
        root.decide(plant, plants.contains(&plant));
    }
    propagate(&mut root, visit, &mut Vec::new()).ok()?;
    (!visit.stop.is_due()).then_some(root)
}

/// Rounds the relaxation of a node whose plants are `placed`, unless its bound shows that to be in vain.
pub(super) fn solve_stations(placed: &Subproblem, warm: &WarmStart, visit: &mut Visit) {
    let mut warm = warm.without_basis();
    if let Ok(relaxed) = relax(placed, Method::Ascent, Effort::Root, &mut warm, visit)
        && relaxed.bound < visit.cutoff()
        && !visit.stop.is_due()
    {
        rounding::round(placed, &relaxed, &warm.multipliers, true, visit);
    }
}

/// Free plants that make up about the relaxation's count, and hold all the demand if they can.
fn choose(node: &Subproblem, openness: &[f64], districts: &[Arc<[usize]>]) -> Vec<usize> {
    let problem = node.problem;
    let total = |sites: &[usize]| sites.iter().map(|&site| openness[site]).sum::<f64>();
    let vacancies = node.vacancies_on(Level::Second);
    let wanted = (total(&node.free_plants).round() as usize).clamp(vacancies.least, vacancies.most);
    let mut liked = node.free_plants.clone();
    liked.sort_by(|&a, &b| openness[b].total_cmp(&openness[a]));

    let open = node.open_on(Level::Second);
    let mut chosen: Vec<usize> = Vec::new();
    let rival =
        |plant: usize, chosen: &[usize]| chosen.iter().position(|other| problem.sizes_of(plant).contains(other));
    let funds = problem.funds_left(Level::Second, open);
    let is_affordable =
        |plant: usize, chosen: &[usize]| problem.outlay_of(Level::Second, chosen) + problem.outlay[plant] <= funds;
    for slack in [0.5, 0.99, f64::INFINITY] {
        for &plant in &liked {
            let has_room = |sites: &Arc<[usize]>| {
                let taken = open.iter().chain(&chosen).filter(|site| sites.binary_search(site).is_ok()).count();
                sites.binary_search(&plant).is_err() || taken as f64 + 1.0 <= total(sites) + slack
            };
            if chosen.len() < wanted
                && is_affordable(plant, &chosen)
                && rival(plant, &chosen).is_none()
                && districts.iter().all(has_room)
            {
                chosen.push(plant);
            }
        }
    }

    let demand: f64 = problem.demand.iter().sum();
    for &plant in &liked {
        if fits(demand, open.iter().chain(&chosen).map(|&site| problem.capacity[site]).sum()) {
            break;
        }
        match rival(plant, &chosen) {
            // A place's larger sizes come first.
            Some(index) => chosen[index] = chosen[index].min(plant),
            None if chosen.len() < vacancies.most && is_affordable(plant, &chosen) => chosen.push(plant),
            None => {}
        }
    }
    chosen
}
