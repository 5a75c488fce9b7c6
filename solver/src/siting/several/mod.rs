//! Choosing several incinerators, and their sizes.
//!
//! A [`Selection`] opens some plants and closes others. It is bounded by its two [`levels`], whose reduced costs close more.
//! It branches on how many plants there are, in all or in a district, or on one of them.
//! Once all are decided, the stations are a facility problem.

mod branch;
mod levels;
mod propagate;
mod proposal;

use std::sync::Arc;

use wasteloc_model::Choice;

use super::node::{NetworkNode, Selection};
use super::waste::{Plant, Waste};
use crate::debug::DebugSolution;
use crate::events::Step;
use crate::facility::{self, Appraisal, Count, Node, Problem, Visit, Warm};
use crate::search::{Tree, Verdict};
use branch::branch;
use levels::Levels;
use propagate::propagate;

/// The levels take turns while a round closes this share of the gap that is left, and at most so many times.
const LEAST_PROGRESS: f64 = 0.05;
const MOST_ROUNDS: usize = 40;
/// If they stall with a gap of this share, the incinerators' level goes on with a long ascent.
const FAR_FROM_PRUNING: f64 = 0.02;
/// A proposed choice of plants gets so many nodes to find a plan in.
const SKETCH_NODES: u64 = 5;

/// The root: all plans with a `count` of stations.
pub(super) fn start(waste: &Waste, count: Count) -> Selection {
    let incinerators = Count { least: waste.forced.len().max(1), most: waste.most };
    Selection {
        choices: vec![Choice::Free; waste.plants.len()],
        incinerators,
        districts: Arc::default(),
        quotas: Vec::new(),
        stations: count,
        start: Arc::default(),
    }
}

pub(super) fn explore(waste: &Waste, mut selection: Selection, visit: &mut Visit) -> Verdict<NetworkNode> {
    loop {
        if !propagate(waste, &mut selection) {
            return facility::nothing_left(visit);
        }
        let mut levels = Levels::new(waste, &selection, visit);
        if visit.options.heuristics && selection.start.to_stations.is_empty() {
            look_for_plan(waste, &selection, &mut levels, visit);
        }
        let Some(appraisal) = bound(&mut levels, visit) else { return facility::nothing_left(visit) };
        report(waste, &levels.live, visit);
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

        if visit.options.heuristics && visit.has_ration() {
            visit.rationed(|visit| look_for_plan(waste, &selection, &mut levels, visit));
        }
        let is_root = selection.start.to_stations.is_empty();
        let districts = (is_root && visit.options.districts && !visit.is_pruned()).then(|| levels.districts(visit));
        let Levels { live, payments, .. } = levels;
        selection.districts = districts.unwrap_or(selection.districts);
        selection.start = Arc::new(payments);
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
    let (mut last, mut rounds, mut thorough) = (f64::NEG_INFINITY, 0, false);
    loop {
        let appraisal = levels.appraise_plants(thorough, visit)?;
        visit.raise_bound(appraisal.bound);
        rounds += 1;
        let gap = (visit.incumbent() - appraisal.bound).min(FAR_FROM_PRUNING * appraisal.bound.abs());
        let has_stalled = appraisal.bound - last <= LEAST_PROGRESS * gap || rounds >= MOST_ROUNDS;
        let is_far = visit.incumbent() - visit.bound() > FAR_FROM_PRUNING * visit.bound().abs();
        if (has_stalled && (thorough || !is_far)) || visit.is_pruned() || visit.stop.is_due() {
            return Some(appraisal);
        }
        thorough |= has_stalled;
        last = appraisal.bound;
        let by_stations = levels.appraise_stations(visit)?;
        visit.raise_bound(by_stations);
        if visit.is_pruned() {
            return Some(appraisal);
        }
    }
}

fn report(waste: &Waste, live: &[usize], visit: &mut Visit) {
    let bound = visit.bound();
    visit.note(|| {
        let mut incinerators: Vec<usize> = live.iter().map(|&plant| waste.plants[plant].place).collect();
        incinerators.dedup();
        Step::Relaxed { bound, incinerators, open: Vec::new(), free: Vec::new() }
    });
}

/// The root of the stations' problem when just these plants are open.
fn place(waste: &Waste, open: &[usize], stations: Count) -> (Option<Problem>, Node) {
    let (own, terms) = waste.placed(&open.iter().map(|&plant| waste.plants[plant]).collect::<Vec<Plant>>(), stations);
    let root = Node::root(own.as_ref().unwrap_or(&waste.problem), terms);
    (own, root)
}

/// Looks for a plan with the plants that the levels propose.
fn look_for_plan(waste: &Waste, selection: &Selection, levels: &mut Levels, visit: &mut Visit) {
    let Some((open, prices)) = levels.propose(visit) else { return };
    let (own, root) = place(waste, &open, selection.stations);
    let root = root.starting_from(Warm::with_prices(prices, Vec::new()));
    facility::sketch(own.as_ref().unwrap_or(&waste.problem), root, SKETCH_NODES, visit);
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
            && selection
                .quotas
                .iter()
                .all(|it| it.count.contains(open.iter().filter(|plant| it.sites.contains(plant)).count()))
            && waste.forced.iter().all(|place| known.incinerators.contains(place))
            && (0..waste.plants.len()).all(|plant| selection.choices[plant] != Choice::Open || open.contains(&plant))
    };
    let objective = |open: &Vec<usize>| {
        let (own, root) = place(waste, open, selection.stations);
        own.as_ref().unwrap_or(&waste.problem).objective_in(&root.into(), known)
    };
    choices.iter().filter(is_allowed).map(objective).fold(f64::INFINITY, f64::min)
}
