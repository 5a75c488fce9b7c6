//! Districts: the sets of neighbouring sites whose counts are branched on.
//!
//! Closing a half-open site achieves little if its neighbour takes its place. What the relaxation really cheats on is *how
//! many* sites a district has: two and a half, say, where there must be two or three.
//!
//! Sites are neighbours if the same clients find them cheap, which needs no map. A client's **liking** for a site falls from 1
//! for its cheapest to 0 for its dearest, and two sites are as alike as their columns of likings. The likest groups are then
//! merged again and again, by **average linkage** (Sokal and Michener, 1958), and every group that forms is a district.

use std::sync::Arc;

use super::problem::{Level, Problem};
use super::variables::Subproblem;
use crate::search::Stop;

/// The sites of each district, in ascending order.
pub(crate) type Districts = Arc<[Arc<[usize]>]>;

/// The table of likenesses has an entry for each pair of sites, so among more than this there are no districts.
const MOST_SITES: usize = 4_000;
/// A client likes at most so many sites, and its liking falls with this power of their cost, so the nearest count most.
const MOST_LIKED: usize = 64;
const CHOOSINESS: i32 = 4;

/// The districts of a level's free sites.
pub(crate) fn districts(node: &Subproblem, level: Level, stop: &Stop) -> Districts {
    let problem = node.problem;
    let free = node.free_on(level);
    if free.len() > MOST_SITES {
        return Districts::default();
    }
    // Sizes at one place are one member of a district, which its largest free size stands for.
    let places: Vec<Vec<usize>> =
        free.chunk_by(|&a, &b| problem.place_of[a] == problem.place_of[b]).map(<[usize]>::to_vec).collect();
    let likeness = likeness(problem, &places.iter().map(|sizes| sizes[0]).collect::<Vec<_>>(), stop);
    let mut districts: Vec<Vec<usize>> = places.iter().filter(|sizes| sizes.len() > 1).cloned().collect();
    merge(places, likeness, stop, |district| districts.push(district.to_vec()));

    // Where places have sizes, it also matters how many sites are of a certain size or larger: in a district, and in all.
    let sized = free.iter().filter(|&&site| problem.sizes_of(site).len() > 1);
    let mut sizes: Vec<f64> = sized.map(|&site| problem.capacity[site]).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    let mut larger: Vec<Vec<usize>> = Vec::new();
    for &size in sizes.iter().skip(1) {
        for district in districts.iter().map(Vec::as_slice).chain([free]) {
            larger.push(district.iter().copied().filter(|&site| problem.capacity[site] >= size).collect());
        }
    }
    districts.into_iter().chain(larger).filter(|sites| sites.len() > 1).map(Arc::from).collect()
}

/// Those who might use a site, and what it costs each: its clients, and for a plant the stations too.
fn users(problem: &Problem, site: usize) -> impl Iterator<Item = (usize, f64)> {
    let transfers = problem.transfers.as_deref().filter(|_| problem.level_of(site) == Level::Second);
    let stations = transfers.into_iter().flat_map(move |transfers| {
        (0..transfers.rows()).map(move |row| (problem.clients() + row, transfers.row(row)[transfers.line_of(site)]))
    });
    problem.arcs.of(site).chain(stations.filter(|(_, cost)| cost.is_finite()))
}

/// For each pair of `sites`, the cosine of the angle between their columns of likings.
fn likeness(problem: &Problem, sites: &[usize], stop: &Stop) -> Vec<Vec<f32>> {
    let mut likings = vec![Vec::new(); problem.clients() + problem.first_plant()];
    let keep_cheapest = |own: &mut Vec<(usize, f32)>| {
        own.sort_by(|a, b| a.1.total_cmp(&b.1));
        own.truncate(MOST_LIKED);
    };
    for (member, &site) in stop.cut_short(sites).enumerate() {
        for (client, cost) in users(problem, site) {
            likings[client].push((member, cost as f32));
            if likings[client].len() > 4 * MOST_LIKED {
                keep_cheapest(&mut likings[client]);
            }
        }
    }
    let mut lengths = vec![f32::MIN_POSITIVE; sites.len()];
    for own in likings.iter_mut().filter(|own| !own.is_empty()) {
        keep_cheapest(own);
        let cheapest = own[0].1;
        let dearest = own[own.len() - 1].1;
        for (member, liking) in own {
            *liking =
                if dearest > cheapest { ((dearest - *liking) / (dearest - cheapest)).powi(CHOOSINESS) } else { 1.0 };
            lengths[*member] += *liking * *liking;
        }
    }
    for (member, liking) in likings.iter_mut().flatten() {
        *liking /= lengths[*member].sqrt();
    }
    let mut likeness = vec![vec![0.0; sites.len()]; sites.len()];
    for likings in likings.iter().take_while(|_| !stop.is_due()) {
        for &(member, liking) in likings {
            for &(other, rival) in likings.iter() {
                likeness[member][other] += liking * rival;
            }
        }
    }
    likeness
}

/// Merges groups that are each other's likest, until no two have anything in common. Following a chain of likest
/// neighbours finds such a pair quickly (Benzécri, 1982).
fn merge(mut groups: Vec<Vec<usize>>, mut likeness: Vec<Vec<f32>>, stop: &Stop, mut formed: impl FnMut(&[usize])) {
    let (mut active, mut chain): (Vec<usize>, Vec<usize>) = ((0..groups.len()).collect(), Vec::new());
    while let Some(last) = chain.pop().or(active.first().copied()).filter(|_| !stop.is_due()) {
        // The group before in the chain wins a tie, or the chain could go round for ever.
        let others = active.iter().chain(chain.last()).copied().filter(|&other| other != last);
        let likest = others.max_by(|&a, &b| likeness[last][a].total_cmp(&likeness[last][b]));
        match likest.filter(|&other| likeness[last][other] > 0.0) {
            Some(other) if chain.last() != Some(&other) => {
                chain.extend([last, other]);
                continue;
            }
            Some(other) => {
                chain.pop();
                let share = groups[last].len() as f32 / (groups[last].len() + groups[other].len()) as f32;
                for &third in &active {
                    let mean = share * likeness[last][third] + (1.0 - share) * likeness[other][third];
                    (likeness[other][third], likeness[third][other]) = (mean, mean);
                }
                let members = std::mem::take(&mut groups[last]);
                groups[other].extend(members);
                groups[other].sort_unstable();
                formed(&groups[other]);
            }
            None => {}
        }
        active.retain(|&group| group != last);
        chain.retain(|&group| group != last);
    }
}
