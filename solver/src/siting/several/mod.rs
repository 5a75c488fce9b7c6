//! Choosing several incinerators, and their sizes.
//!
//! A [`Selection`] opens some plants and closes others. It is bounded by its two [`levels`], whose reduced costs close more.
//! It branches on how many plants there are, or on one of them. Once all are decided, the stations are a facility problem.

mod levels;

use std::sync::Arc;

use wasteloc_model::{Choice, fits};

use super::node::{NetworkNode, Selection};
use super::waste::{Plant, Waste};
use crate::debug::DebugSolution;
use crate::events::{Decision, Step};
use crate::facility::{self, Appraisal, Count, Node, Problem, Visit, Warm};
use crate::search::{Child, Tree, Verdict};
use levels::Levels;

/// The levels take turns while a round closes this share of the gap that is left, and at most so many times.
const LEAST_PROGRESS: f64 = 0.05;
const MOST_ROUNDS: usize = 40;
/// A count this far from whole is branched on first.
const FRACTIONAL: f64 = 0.2;

/// The root: all plans with a `count` of stations.
pub(super) fn start(waste: &Waste, count: Count) -> Selection {
    let incinerators = Count { least: waste.forced.len().max(1), most: waste.most };
    Selection { choices: vec![Choice::Free; waste.plants.len()], incinerators, stations: count, start: Arc::default() }
}

pub(super) fn explore(waste: &Waste, mut selection: Selection, visit: &mut Visit) -> Verdict<NetworkNode> {
    loop {
        if !propagate(waste, &mut selection) {
            return facility::nothing_left(visit);
        }
        let mut levels = Levels::new(waste, &selection, visit);
        let Some(appraisal) = bound(&mut levels, visit) else { return facility::nothing_left(visit) };
        report(waste, &selection, &levels.live, &appraisal, visit);
        if visit.is_pruned() {
            return Verdict::Pruned;
        } else if visit.stop.is_due() {
            return Verdict::Unfinished;
        }
        if !selection.choices.contains(&Choice::Free) {
            let rents: Vec<f64> = appraisal.sites.iter().map(|site| site.rent).collect();
            let (own, root) = place(waste, &levels.live, selection.stations);
            let (own, warm) = (own.map(Arc::new), Warm::with_prices(levels.prices_at(&rents), rents));
            let verdict = own.as_deref().unwrap_or(&waste.problem).explore(root.starting_from(warm).into(), visit);
            return verdict.map(|task| NetworkNode::Placed(own.clone(), task));
        }

        let Levels { live, payments, .. } = levels;
        selection.start = Arc::new(payments);
        if visit.options.heuristics && visit.best.is_none() {
            round(waste, &selection, &live, &appraisal, visit);
        }
        let mut openness = vec![0.0; waste.plants.len()];
        let (mut fixed, mut free) = (0, 0);
        for (&plant, site) in live.iter().zip(&appraisal.sites) {
            openness[plant] = site.openness;
            if selection.choices[plant] == Choice::Free {
                free += 1;
                if visit.options.fixing && site.if_closed.max(site.if_open) >= visit.cutoff() {
                    selection.choices[plant] =
                        if site.if_open >= visit.cutoff() { Choice::Closed } else { Choice::Open };
                    fixed += 1;
                }
            }
        }
        let before = selection.choices.clone();
        if 2 * fixed <= free && propagate(waste, &mut selection) && selection.choices == before {
            return branch(waste, &selection, &openness);
        }
    }
}

/// Lets the levels take turns while that pays. Returns the incinerators' last appraisal, or `None` if there is no plan.
fn bound(levels: &mut Levels, visit: &mut Visit) -> Option<Appraisal> {
    let (mut last, mut rounds) = (f64::NEG_INFINITY, 0);
    loop {
        let appraisal = levels.appraise_plants(visit)?;
        visit.raise_bound(appraisal.bound);
        rounds += 1;
        let gap = (visit.incumbent() - appraisal.bound).min(0.02 * appraisal.bound.abs());
        let has_stalled = appraisal.bound - last <= LEAST_PROGRESS * gap || rounds >= MOST_ROUNDS;
        if has_stalled || visit.is_pruned() || visit.stop.is_due() {
            return Some(appraisal);
        }
        last = appraisal.bound;
        let by_stations = levels.appraise_stations(visit)?;
        visit.raise_bound(by_stations);
        if visit.is_pruned() {
            return Some(appraisal);
        }
    }
}

fn report(waste: &Waste, selection: &Selection, live: &[usize], _: &Appraisal, visit: &mut Visit) {
    let bound = visit.bound();
    visit.note(|| {
        let mut incinerators: Vec<usize> = live.iter().map(|&plant| waste.plants[plant].place).collect();
        incinerators.dedup();
        Step::Relaxed { bound, incinerators, open: Vec::new(), free: Vec::new() }
    });
}

/// Draws the consequences of one size to a place, the forced places, the count and the tonnage. False if they conflict.
fn propagate(waste: &Waste, selection: &mut Selection) -> bool {
    let Selection { choices, incinerators: count, .. } = selection;
    let decide = |choices: &mut [Choice], to: Choice| {
        choices.iter_mut().filter(|it| **it == Choice::Free).for_each(|it| *it = to)
    };
    loop {
        let before = choices.clone();
        // The tonnage that the open plants take, and the most that each other place could.
        let (mut open, mut held, mut more, mut forced, mut rest) = (0, 0.0, Vec::new(), 0, &mut choices[..]);
        for sizes in waste.plants.chunk_by(|a, b| a.place == b.place) {
            let here;
            (here, rest) = rest.split_at_mut(sizes.len());
            let with =
                |here: &[Choice], choice| (0..here.len()).filter(|&it| here[it] == choice).collect::<Vec<usize>>();
            let is_forced = waste.forced.contains(&sizes[0].place);
            match (&with(here, Choice::Open)[..], &with(here, Choice::Free)[..]) {
                ([], []) => continue,
                ([], [_]) if is_forced => decide(here, Choice::Open),
                ([], [largest, ..]) => more.push(sizes[*largest].size.capacity),
                ([size], _) => {
                    decide(here, Choice::Closed);
                    (open, held) = (open + 1, held + sizes[*size].size.capacity);
                }
                _ => return false,
            }
            forced += usize::from(is_forced);
        }
        if *choices != before {
            continue;
        }
        more.sort_by(|a, b| b.total_cmp(a));
        let holds_all =
            |extra: usize| fits(waste.tonnes, waste.problem.rounding().up(held + more[..extra].iter().sum::<f64>()));
        let Some(needed) = (0..=more.len()).find(|&extra| holds_all(extra)) else { return false };
        *count = Count { least: count.least.max(open + needed), most: count.most.min(open + more.len()) };
        if forced < waste.forced.len() || count.least > count.most {
            return false;
        } else if count.most > open || more.is_empty() {
            return true;
        }
        decide(choices, Choice::Closed);
    }
}

/// The root of the stations' problem when just these plants are open.
fn place(waste: &Waste, open: &[usize], stations: Count) -> (Option<Problem>, Node) {
    let (own, terms) = waste.placed(&open.iter().map(|&plant| waste.plants[plant]).collect::<Vec<Plant>>(), stations);
    let root = Node::root(own.as_ref().unwrap_or(&waste.problem), terms);
    (own, root)
}

/// Looks for a first plan with the plants that the relaxation opens most.
fn round(waste: &Waste, selection: &Selection, live: &[usize], appraisal: &Appraisal, visit: &mut Visit) {
    let mut liked: Vec<(usize, f64)> =
        live.iter().zip(&appraisal.sites).map(|(&plant, it)| (plant, it.openness)).collect();
    liked.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut rounded, wanted) =
        (selection.clone(), liked.iter().map(|(_, openness)| openness).sum::<f64>().round() as usize);
    let open = |selection: &Selection| {
        (0..waste.plants.len()).filter(|&it| selection.choices[it] == Choice::Open).collect::<Vec<_>>()
    };
    for (plant, _) in liked {
        if rounded.choices[plant] == Choice::Free {
            let mut tried = rounded.clone();
            tried.choices[plant] = if open(&rounded).len() < wanted { Choice::Open } else { Choice::Closed };
            if !propagate(waste, &mut tried) {
                rounded.choices[plant] =
                    if tried.choices[plant] == Choice::Open { Choice::Closed } else { Choice::Open };
                tried = rounded;
                if !propagate(waste, &mut tried) {
                    return;
                }
            }
            rounded = tried;
        }
    }
    let (own, root) = place(waste, &open(&rounded), selection.stations);
    facility::first_solution(own.as_ref().unwrap_or(&waste.problem), &root, true, visit);
}

fn branch(waste: &Waste, selection: &Selection, openness: &[f64]) -> Verdict<NetworkNode> {
    let child = |decision: Decision, dive: bool, change: &dyn Fn(&mut Selection)| {
        let mut node = selection.clone();
        change(&mut node);
        let bytes = node.choices.len() + 4 * node.start.to_stations.len() + 16 * waste.problem.clients();
        Child { node: NetworkNode::Selection(node), decision, bound: f64::NEG_INFINITY, bytes, dive }
    };
    let (stations, incinerators, total) = (selection.stations, selection.incinerators, openness.iter().sum::<f64>());
    let free = (0..openness.len()).filter(|&plant| selection.choices[plant] == Choice::Free);
    let plant =
        free.max_by(|&a, &b| openness[a].total_cmp(&openness[b])).expect("a selection with no free plant is placed");
    let count = (total + FRACTIONAL) as usize;
    let is_count_open = (FRACTIONAL..1.0 - FRACTIONAL).contains(&total.fract()) || openness[plant] < FRACTIONAL;

    let children = if waste.problem.rewards.is_some()
        && stations.least < stations.most
        && waste.problem.fixed_cost.iter().any(|&it| it > 0.0)
    {
        let halves = stations.split_after(stations.least.midpoint(stations.most));
        halves.map(|half| child(waste.problem.decision(half), false, &|node| node.stations = half))
    } else if is_count_open && (incinerators.least..incinerators.most).contains(&count) {
        incinerators.split_after(count).map(|half| {
            let decision = Decision::Incinerators { least: half.least, most: half.most };
            child(decision, half.contains(total.round() as usize), &|node| node.incinerators = half)
        })
    } else {
        let Plant { place, size } = waste.plants[plant];
        [(true, Choice::Open), (false, Choice::Closed)].map(|(open, choice)| {
            let decision =
                Decision::Plant { site: place, capacity: Some(size.capacity).filter(|it| it.is_finite()), open };
            child(decision, open, &|node| node.choices[plant] = choice)
        })
    };
    Verdict::Branched(children.into())
}

/// The objective of a known solution, at the best sizes that the selection allows for its incinerators.
pub(super) fn objective_in(waste: &Waste, selection: &Selection, known: &DebugSolution) -> f64 {
    let mut choices: Vec<Vec<usize>> = vec![Vec::new()];
    for &place in &known.incinerators {
        let sizes = || {
            (0..waste.plants.len())
                .filter(|&it| waste.plants[it].place == place && selection.choices[it] != Choice::Closed)
        };
        choices = choices.iter().flat_map(|open| sizes().map(|plant| [&open[..], &[plant]].concat())).collect();
    }
    let is_allowed = |open: &&Vec<usize>| {
        selection.incinerators.contains(open.len())
            && waste.forced.iter().all(|place| known.incinerators.contains(place))
            && (0..waste.plants.len()).all(|plant| selection.choices[plant] != Choice::Open || open.contains(&plant))
    };
    let objective = |open: &Vec<usize>| {
        let (own, root) = place(waste, open, selection.stations);
        own.as_ref().unwrap_or(&waste.problem).objective_in(&root.into(), known)
    };
    choices.iter().filter(is_allowed).map(objective).fold(f64::INFINITY, f64::min)
}
