//! One of a region's networks, as a tree to search.

use wasteloc_model::Choice;

use super::node::NetworkNode;
use super::waste::Waste;
use super::{cluster, counts, several};
use crate::debug::DebugSolution;
use crate::facility::{self, Count, Layout, Node, Problem, Terms, Visit};
use crate::search::{Outline, Tree, Verdict};

#[derive(Clone)]
pub(super) enum Network<'a> {
    /// Stations and incinerators.
    Waste(Waste<'a>),
    /// Centres, or the stations of a region without waste.
    Plain(Problem),
}

impl Network<'_> {
    pub fn problem(&self) -> &Problem {
        match self {
            Self::Waste(waste) => &waste.problem,
            Self::Plain(problem) => problem,
        }
    }

    /// For each place, whether a town could haul to it. A direct haul to an incinerator runs along an arc too.
    pub fn usable_places(&self) -> Vec<bool> {
        let problem = self.problem();
        let mut usable: Vec<bool> =
            (0..problem.place_count()).map(|place| problem.choices[place] != Choice::Closed).collect();
        if let Self::Waste(waste) = self {
            waste.plants.iter().for_each(|plant| usable[plant.place] = true);
        }
        usable
    }

    /// How many incinerators it has.
    pub fn incinerators(&self) -> Count {
        match self {
            Self::Waste(waste) => Count { least: waste.forced.len().max(1), most: waste.most },
            Self::Plain(_) => Count { least: 0, most: 0 },
        }
    }

    /// Looks for a first plan with a `count` of facilities, and makes the root of all such plans.
    fn start_with(&self, count: Count, ascend: bool, visit: &mut Visit) -> NetworkNode {
        match self {
            Self::Waste(waste) if waste.most == 1 && waste.forced.len() <= 1 => {
                NetworkNode::Cluster(cluster::start(waste, count, ascend, visit))
            }
            Self::Waste(waste) => NetworkNode::Selection(several::start(waste, count)),
            Self::Plain(problem) => NetworkNode::Placed(None, facility::root(problem, count, visit).into()),
        }
    }

    fn waste(&self) -> &Waste<'_> {
        let Self::Waste(waste) = self else { unreachable!("only the waste network has nodes about incinerators") };
        waste
    }
}

impl Tree for Network<'_> {
    type Node = NetworkNode;
    type Solution = Layout;

    fn outline(&self) -> Outline {
        self.problem().outline()
    }

    fn start(&self, visit: &mut Visit) -> NetworkNode {
        let root = self.start_with(self.problem().count, !counts::come_first(self.problem(), visit), visit);
        NetworkNode::Uncounted(Box::new(root))
    }

    fn explore(&self, node: NetworkNode, visit: &mut Visit) -> Verdict<NetworkNode> {
        match node {
            NetworkNode::Uncounted(root) => {
                match counts::settle(self.problem(), &self.usable_places(), self.incinerators().most, visit) {
                    Ok(None) => self.explore(*root, visit),
                    Ok(Some(count)) => self.explore(NetworkNode::Counts(count), visit),
                    Err(verdict) => verdict,
                }
            }
            NetworkNode::Counts(count) => self.explore(self.start_with(count, true, visit), visit),
            NetworkNode::Cluster(cluster) => cluster::explore(self.waste(), cluster, visit),
            NetworkNode::Selection(selection) => several::explore(self.waste(), selection, visit),
            NetworkNode::Placed(own, task) => {
                let verdict = own.as_deref().unwrap_or(self.problem()).explore(task, visit);
                verdict.map(|task| NetworkNode::Placed(own.clone(), task))
            }
        }
    }

    fn objective_in(&self, node: &NetworkNode, known: &DebugSolution) -> f64 {
        match node {
            NetworkNode::Uncounted(root) => self.objective_in(root, known),
            NetworkNode::Counts(count) => self.objective_with(*count, known),
            NetworkNode::Cluster(cluster) => cluster::objective_in(self.waste(), cluster, known),
            NetworkNode::Selection(selection) => several::objective_in(self.waste(), selection, known),
            NetworkNode::Placed(own, task) => own.as_deref().unwrap_or(self.problem()).objective_in(task, known),
        }
    }
}

impl Network<'_> {
    /// The objective of a known solution among all those with a `count` of facilities.
    pub fn objective_with(&self, count: Count, known: &DebugSolution) -> f64 {
        match self {
            Self::Waste(waste) => several::objective_in(waste, &several::start(waste, count), known),
            Self::Plain(problem) => {
                problem.objective_in(&Node::root(problem, Terms { count, ..Terms::plain(problem) }).into(), known)
            }
        }
    }
}
