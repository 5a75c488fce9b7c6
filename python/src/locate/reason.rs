//! Why a problem has no solution. Counting explains most, and a search for the fewest sites the rest.

use wasteloc_model::fits;
use wasteloc_model::public::Benchmark;
use wasteloc_report::number::count;
use wasteloc_solver::{Options, SolveError, Status, solve_benchmark};

use super::problem::Problem;

/// How many clients a reason names.
const MOST_NAMED: usize = 5;

/// The search for the fewest sites only explains a result, so it is kept short.
const MOST_NODES: u64 = 200;

/// The reason, with its cure. `benchmark` is that of `problem`, and has been proven infeasible.
pub fn find(problem: &Problem, benchmark: Benchmark, options: Options) -> Result<String, SolveError> {
    let counted = bad_count(problem).or_else(|| stranded_clients(problem)).or_else(|| lack_of_room(problem));
    counted.map_or_else(|| too_few_sites(problem, benchmark, options), Ok)
}

fn bad_count(problem: &Problem) -> Option<String> {
    let wanted = problem.count?;
    if wanted < problem.open.len() {
        let open = problem.open.len();
        Some(format!("count is {wanted}, and open has {open} sites. Raise count, which includes them."))
    } else if wanted > problem.allowed.len() {
        let left = count(problem.allowed.len(), "site");
        Some(format!("count is {wanted}, and closed leaves {left}. Lower count, or close fewer."))
    } else {
        None
    }
}

/// The clients that no site could serve even alone.
fn stranded_clients(problem: &Problem) -> Option<String> {
    let lacking = |suits: &dyn Fn(usize, usize) -> bool| {
        let serves = |client, site| problem.cost(client, site).is_finite() && suits(client, site);
        let lacks = |&client: &usize| !(0..problem.sites()).any(|site| serves(client, site));
        named(problem, &(0..problem.demand.len()).filter(lacks).collect::<Vec<_>>())
    };
    let is_allowed = |site| problem.allowed.binary_search(&site).is_ok();
    if let Some(clients) = lacking(&|_, _| true) {
        return Some(format!("No site can serve {clients}. Give each client a cost other than inf, or leave it out."));
    }
    if let Some(clients) = lacking(&|_, site| is_allowed(site)) {
        return Some(format!("Only closed sites can serve {clients}. Close fewer."));
    }
    let holds = |client: usize, site: usize| problem.split || fits(problem.demand[client], problem.capacity[site]);
    let clients = lacking(&|client, site| is_allowed(site) && holds(client, site))?;
    Some(format!(
        "No site within reach has the capacity for all the demand of {clients}. Raise capacity, or give split=True."
    ))
}

fn named(problem: &Problem, clients: &[usize]) -> Option<String> {
    let names: Vec<&str> = clients.iter().take(MOST_NAMED).map(|&client| &problem.client_names[client][..]).collect();
    let names = names.join(", ");
    match clients.len() {
        0 => None,
        1 => Some(format!("client {names}")),
        2..=MOST_NAMED => Some(format!("clients {names}")),
        all => Some(format!("clients {names} and {} more", all - MOST_NAMED)),
    }
}

/// Whether the demand is more than the open sites and the largest of the others can hold.
fn lack_of_room(problem: &Problem) -> Option<String> {
    let mut sites = problem.allowed.clone();
    sites.sort_by(|&a, &b| problem.capacity[b].total_cmp(&problem.capacity[a]));
    sites.sort_by_key(|site| !problem.open.contains(site));
    sites.truncate(problem.count.unwrap_or(sites.len()));
    let room: f64 = sites.iter().map(|&site| problem.capacity[site]).sum();
    let demand: f64 = problem.demand.iter().sum();
    let cure = if sites.len() < problem.allowed.len() { "Raise capacity or count" } else { "Raise capacity" };
    let sites = count(sites.len(), "site");
    (!fits(demand, room))
        .then(|| format!("The demand is {demand} in all, and {sites} can hold at most {room}. {cure}."))
}

fn too_few_sites(problem: &Problem, mut benchmark: Benchmark, mut options: Options) -> Result<String, SolveError> {
    let cure =
        if problem.split { ". Raise capacity" } else { ", since none is split. Raise capacity, or give split=True" };
    let no_fit = format!("However many sites open, the clients do not fit those within their reach{cure}.");
    let Some(wanted) = problem.count else { return Ok(no_fit) };
    for cost in benchmark.costs.iter_mut().flatten().filter(|cost| cost.is_finite()) {
        *cost = 0.0;
    }
    benchmark.fixed_costs.fill(1.0);
    benchmark.open = 0..=problem.allowed.len();
    options.node_limit = Some(MOST_NODES);
    let outcome = solve_benchmark(&benchmark, &options)?;
    let too_few = format!("count is {wanted}, which is too few sites to serve every client");
    Ok(match (outcome.status, outcome.objective) {
        (Status::Infeasible, _) => no_fit,
        (Status::Optimal, Some(least)) => format!("{too_few}. The least that will do is count={least}."),
        (_, Some(enough)) => format!("{too_few}. count={enough} will do, and fewer may."),
        (_, None) => format!("{too_few}. Raise count or capacity."),
    })
}
