//! One facility per site, when there is a recycling network too.
//!
//! The relaxation here is to solve the two networks apart. If they share no site, that is the answer. Otherwise take a
//! site that both use: in any real plan at least one of them does without it, and those are the two children. Each
//! child has only the network that yielded to solve again.

use std::sync::Mutex;

use wasteloc_model::Choice;

use super::Network;
use crate::events::{self, Decision, Step};
use crate::facility::Layout;
use crate::search::{self, Answer, Child, Finish, Outline, Stop, Tree, Verdict, Visit};
use crate::{Options, SolveError, Status};

const WASTE: usize = 0;
const RECYCLING: usize = 1;
/// The nodes that each network gets in the hunt for a first plan.
const OPENING_NODES: u64 = 30;

pub(super) fn search(networks: &[Network], options: &Options, stop: &Stop) -> Result<Finish<Vec<Layout>>, SolveError> {
    let tree = Exclusive { networks, failure: Mutex::new(None) };
    let finish = search::run(&[(&tree, f64::INFINITY)], options, stop)?;
    match tree.failure.into_inner() {
        Ok(Some(failure)) => Err(failure),
        _ => Ok(finish.summed().map(|mut plans| plans.remove(0))),
    }
}

struct Exclusive<'a> {
    networks: &'a [Network<'a>],
    failure: Mutex<Option<SolveError>>,
}

#[derive(Clone, Default)]
struct Node {
    /// For each network, the sites that it may not use.
    yielded: [Vec<usize>; 2],
    /// For each network, its proven optimum if the parent's still holds.
    known: [Option<Answer<Layout>>; 2],
}

impl Tree for Exclusive<'_> {
    type Node = Node;
    type Solution = Vec<Layout>;

    fn outline(&self) -> Outline {
        let floor = self.networks.iter().map(|network| network.outline().floor).sum();
        Outline { network: events::Network::Both, floor, integral: false, size: self.networks[WASTE].outline().size }
    }

    /// Each network yields the sites where the other must be. For a first plan, recycling yields all that waste wants.
    fn start(&self, visit: &mut Visit<Vec<Layout>>) -> Node {
        let mut root = Node::default();
        for (own, other) in [(WASTE, RECYCLING), (RECYCLING, WASTE)] {
            let choices = &self.networks[other].problem().choices;
            root.yielded[own].extend((0..choices.len()).filter(|&site| choices[site] == Choice::Open));
        }
        if visit.options.heuristics
            && let Some(waste) = self.dip_into(WASTE, &root.yielded[WASTE], visit)
            && let Some(recycling) = self.dip_into(RECYCLING, &sites_used(&waste).collect::<Vec<usize>>(), visit)
        {
            offer(&[waste, recycling], true, visit);
        }
        root
    }

    fn explore(&self, node: Node, visit: &mut Visit<Vec<Layout>>) -> Verdict<Node> {
        let Node { yielded, known } = node;
        let unknown: Vec<usize> = [WASTE, RECYCLING].into_iter().filter(|&side| known[side].is_none()).collect();
        let Some(networks) =
            unknown.iter().map(|&side| without(&self.networks[side], &yielded[side])).collect::<Option<Vec<_>>>()
        else {
            return Verdict::Infeasible;
        };
        let settled: f64 = known.iter().flatten().map(|answer| answer.objective).sum();
        let to_beat = if unknown.len() == 1 { visit.incumbent() - settled } else { f64::INFINITY };
        let Some(finish) = self.run(&networks, to_beat, visit.options.node_limit, visit) else {
            return Verdict::Unfinished;
        };
        if finish.status == Status::Infeasible && to_beat.is_infinite() {
            return Verdict::Infeasible;
        }
        visit.raise_bound(settled + finish.answers.iter().map(|answer| answer.bound).sum::<f64>());
        if finish.status == Status::Infeasible {
            visit.raise_bound(visit.cutoff());
            return Verdict::Pruned;
        }

        let mut answers = known;
        unknown
            .into_iter()
            .zip(finish.answers)
            .for_each(|(side, answer)| answers[side] = Some(answer).filter(|answer| answer.best.is_some()));
        let [Some(waste), Some(recycling)] = answers else { return Verdict::Unfinished };
        let shared = self.most_contested(&waste, &recycling);
        let (bound, answers) = (visit.bound(), [waste, recycling]);
        visit.note(|| {
            let incinerators = answers[WASTE].best.iter().filter_map(|layout| layout.destination).collect();
            let mut open: Vec<usize> =
                answers.iter().flat_map(sites_used).filter(|site| !shared.contains(site)).collect();
            open.sort_unstable();
            Step::Relaxed { bound, incinerators, open, free: shared.iter().map(|&site| (site, 0.5)).collect() }
        });
        if visit.is_pruned() {
            return Verdict::Pruned;
        }
        let Some(&site) = shared.first() else {
            offer(&answers, false, visit);
            return if finish.status == Status::Optimal { Verdict::Solved } else { Verdict::Unfinished };
        };
        let child = |side: usize| {
            let mut node = Node { yielded: yielded.clone(), known: Default::default() };
            node.yielded[side].push(site);
            // A gap is measured on both networks together, so with one, both are solved again.
            node.known[1 - side] = Some(answers[1 - side].clone())
                .filter(|_| finish.status == Status::Optimal && visit.options.gap == 0.0);
            let decision = Decision::Yield { site, network: self.networks[side].outline().network };
            Child { node, decision, bound, bytes: 16 * self.networks[side].problem().sites(), dive: side == RECYCLING }
        };
        Verdict::Branched(vec![child(RECYCLING), child(WASTE)])
    }
}

impl Exclusive<'_> {
    /// A search within this one. It is silent, and its nodes count as the work of one relaxation.
    fn run(
        &self,
        networks: &[Network],
        to_beat: f64,
        node_limit: Option<u64>,
        visit: &mut Visit<Vec<Layout>>,
    ) -> Option<Finish<Layout>> {
        let threads = visit.options.threads.filter(|&threads| threads == 1 || rayon::current_thread_index().is_none());
        let options = Options { threads, node_limit, listener: None, on_progress: None, ..visit.options.clone() };
        let trees: Vec<(&Network, f64)> = networks.iter().map(|network| (network, to_beat)).collect();
        let finish = search::run(&trees, &options, visit.stop)
            .map_err(|failure| self.failure.lock().map(|mut slot| *slot = Some(failure)));
        finish.ok().inspect(|finish| visit.count(finish.iterations, finish.work))
    }

    /// A good solution of one network, from a short search.
    fn dip_into(&self, side: usize, yielded: &[usize], visit: &mut Visit<Vec<Layout>>) -> Option<Answer<Layout>> {
        let mut finish =
            self.run(&[without(&self.networks[side], yielded)?], f64::INFINITY, Some(OPENING_NODES), visit)?;
        finish.answers.pop().filter(|answer| answer.best.is_some())
    }

    /// The sites that both networks use, those with most recyclables of their own first: they are dearest to yield.
    fn most_contested(&self, waste: &Answer<Layout>, recycling: &Answer<Layout>) -> Vec<usize> {
        let problem = self.networks[RECYCLING].problem();
        let tonnes = |site: &usize| problem.client_ids.binary_search(site).map_or(0.0, |client| problem.demand[client]);
        let mut shared: Vec<usize> =
            sites_used(waste).filter(|&site| sites_used(recycling).any(|other| other == site)).collect();
        shared.sort_by(|a, b| tonnes(b).total_cmp(&tonnes(a)));
        shared
    }
}

fn sites_used(answer: &Answer<Layout>) -> impl Iterator<Item = usize> {
    answer.best.iter().flat_map(|layout| layout.open.iter().chain(&layout.destination).copied())
}

/// A network with some sites closed to all its facilities. `None` if one of them must be open.
fn without<'a>(network: &Network<'a>, sites: &[usize]) -> Option<Network<'a>> {
    let mut network = network.clone();
    let problem = match &mut network {
        Network::Waste(waste) => {
            waste.candidates.retain(|site| !sites.contains(site));
            &mut waste.problem
        }
        Network::Plain(problem) => problem,
    };
    let allowed =
        sites.iter().all(|&site| std::mem::replace(&mut problem.choices[site], Choice::Closed) != Choice::Open);
    allowed.then_some(network)
}

fn offer(answers: &[Answer<Layout>; 2], heuristic: bool, visit: &mut Visit<Vec<Layout>>) {
    let objective = answers.iter().map(|answer| answer.objective).sum();
    let layouts: Vec<Layout> = answers.iter().filter_map(|answer| answer.best.clone()).collect();
    visit.offer(objective, layouts, |layouts| {
        let open = layouts.iter().flat_map(|layout| layout.open.iter().copied()).collect();
        Step::Incumbent { objective, incinerator: layouts[WASTE].destination, open, heuristic }
    });
}
