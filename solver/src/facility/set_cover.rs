//! Whether so few sites can reach every client at all.
//!
//! When the count is just too low, a search that minds costs takes very long to run out of nodes. Without costs and
//! capacities the question is **set covering**, which shrinks a great deal:
//!
//! - A site is needless if another reaches all its clients.
//! - A client is needless if reaching another always reaches it too.
//!
//! What is left falls into islands. Each is a facility problem whose sites cost 1, and the same search solves it.

use wasteloc_model::Choice;

use super::decompose::connected_sites;
use super::problem::Arcs;
use super::problem::Problem;
use super::variables::Visit;
use crate::Options;
use crate::facility::problem::Count;
use crate::search::{self, Stop};

/// The search starts again with each of these limits on its nodes below the roots, until it has met its [`Goal`].
/// The first is for a quick verdict: it only looks for a cover.
const NODE_LIMITS: [u64; 4] = [0, 100, 2_000, 40_000];
/// After a search that touched this many numbers, a longer one does not come easily.
const MODEST_WORK: u64 = 200_000_000;

/// What is wanted of [`least_sites`].
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// Only whether the number is above the most allowed. Nothing else could tell, so that is worth a long search.
    Verdict,
    /// The number itself, if it comes easily.
    Number,
}

/// The fewest of the `usable` sites that reach every client lies in this range. Those fixed open count too.
/// The search for it ends early if it is above `most`.
pub(crate) fn least_sites(
    problem: &Problem,
    usable: impl Fn(usize) -> bool,
    most: usize,
    goal: Goal,
    visit: &mut Visit,
) -> Count {
    let (node_limits, small_enough, most_work) = match goal {
        Goal::Verdict => (&NODE_LIMITS[..], most, u64::MAX),
        Goal::Number => (&NODE_LIMITS[1..], 0, MODEST_WORK),
    };
    let mut needy = vec![true; problem.clients()];
    let forced: Vec<usize> = (0..problem.sites()).filter(|&site| problem.choices[site] == Choice::Open).collect();
    forced.iter().flat_map(|&site| problem.arcs.of(site)).for_each(|(client, _)| needy[client] = false);
    let mut range = Count { least: forced.len(), most: forced.len() + needy.iter().filter(|&&needy| needy).count() };
    if range.most <= small_enough {
        return range;
    }
    let needy = &needy;
    let arcs = problem.arcs.filtered(|site| usable(site).then_some(move |client: usize, _| (0.0, needy[client])));
    let Some(arcs) = shrink(arcs, problem, visit.stop) else { return range };
    let islands = connected_sites(&arcs, problem.clients(), &[]);
    let islands: Vec<Problem> = islands.iter().map(|own| island(problem, &arcs, &own.sites, &own.clients)).collect();

    for &limit in node_limits.iter().filter(|&&limit| visit.options.node_limit.is_none_or(|most| limit <= most)) {
        let roots = if limit > 0 { islands.len() as u64 } else { 0 };
        let options = Options { node_limit: Some(roots + limit), ..Options::default() };
        let finish = search::run(&islands, visit.context(&options));
        visit.add_work(finish.inner_work());
        let proved: usize = finish.trees.iter().map(|tree| tree.bound as usize).sum();
        let found: f64 = finish.trees.iter().map(|tree| tree.objective).sum();
        range.least = range.least.max(forced.len() + proved);
        range.most = range.most.min((forced.len() as f64 + found) as usize);
        if range.least > most || range.most <= range.least.max(small_enough) || finish.work.total > most_work {
            break;
        }
    }
    range
}

/// Drops needless sites and clients, and returns the arcs left. `None` if the search must stop.
fn shrink(mut by_site: Arcs, problem: &Problem, stop: &Stop) -> Option<Arcs> {
    loop {
        let before = by_site.len();
        let by_client = by_site.transposed(problem.clients(), stop)?;
        let mut needless = vec![false; problem.sites()];
        for site in (0..problem.sites()).take_while(|_| !stop.is_due()) {
            needless[site] = supersets(site, &by_site, &by_client, stop).any(|other| !needless[other]);
        }
        by_site.retain(|site| (!needless[site]).then_some(|_, _| true));

        let by_client = by_site.transposed(problem.clients(), stop)?;
        let mut needless = vec![false; problem.clients()];
        for client in (0..problem.clients()).take_while(|_| !stop.is_due()) {
            if !needless[client] {
                for other in supersets(client, &by_client, &by_site, stop) {
                    needless[other] = true;
                }
            }
        }
        by_site.retain(|_| Some(|client: usize, _| !needless[client]));
        if by_site.len() == before {
            return Some(by_site);
        }
    }
}

/// The other rows of `table` that hold all that `row` holds. They are all found under its rarest entry.
fn supersets<'a>(
    row: usize,
    table: &'a Arcs,
    transposed: &'a Arcs,
    stop: &'a Stop,
) -> impl Iterator<Item = usize> + 'a {
    let entries = move || table.of(row).map(|(entry, _)| entry);
    let rarest = entries().min_by_key(|&entry| transposed.range(entry).len());
    let rows = rarest.into_iter().flat_map(|entry| transposed.of(entry).map(|(other, _)| other));
    stop.cut_short(rows).filter(move |&other| {
        other != row
            && table.range(other).len() >= table.range(row).len()
            && entries().all(|entry| table.cost(entry, other).is_some())
    })
}

/// A problem of its own for one island, whose sites cost 1.
fn island(whole: &Problem, by_site: &Arcs, sites: &[usize], clients: &[usize]) -> Problem {
    let mut arcs = Arcs::with_capacity(sites.len(), 0);
    for &site in sites {
        for (client, _) in by_site.of(site) {
            arcs.push(clients.partition_point(|&other| other < client), 0.0);
        }
        arcs.end_site();
    }
    Problem { integral: true, ..Problem::new(whole.network, vec![1.0; clients.len()], vec![1.0; sites.len()], arcs) }
}
