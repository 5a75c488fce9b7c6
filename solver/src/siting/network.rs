//! One of a region's networks, as a tree to search.
//!
//! With a single incinerator, the top of the tree is clusters of its candidates. Every other node is a node of the facility
//! problem, and goes to `process` in `facility/explore.rs`.

use wasteloc_model::{Choice, Facility};

use super::candidates::Candidates;
use super::cluster::{Enumeration, SitingNode};
use super::counts;
use crate::debug::DebugSolution;
use crate::events::{Reason, Step};
use crate::facility::{self, Count, Domain, Goal, Level, Node, Problem, Solution, Visit, WarmStart};
use crate::search::{self, Outline, Tree, Verdict};
use crate::{Options, Status};

#[derive(Clone)]
pub(super) struct SitingTree<'a> {
    pub problem: Problem,
    /// If there is to be a single incinerator, where it may go.
    pub candidates: Option<Candidates<'a>>,
}

impl SitingTree<'_> {
    /// For each site, whether a town could haul there. A direct haul to a single incinerator runs along an arc too.
    pub fn usable_sites(&self) -> Vec<bool> {
        let mut usable: Vec<bool> = self.problem.choices.iter().map(|&choice| choice != Choice::Closed).collect();
        for plant in self.candidates.iter().flat_map(|candidates| &candidates.plants) {
            usable[plant.site] = true;
        }
        usable
    }

    /// The most stations or centres that it may have.
    pub fn most_listed(&self) -> usize {
        if self.problem.facility == Facility::Incinerator { 0 } else { self.problem.counts[Level::First].most }
    }

    fn enumeration(&self) -> Option<Enumeration<'_>> {
        Some(Enumeration { problem: &self.problem, candidates: self.candidates.as_ref()? })
    }

    fn domain(&self, count: Count) -> Domain {
        let mut domain = Domain::new(&self.problem, Vec::new());
        domain.counts[Level::First] = count;
        domain
    }

    /// Looks for a first plan with a `count` of sites, and returns where the root should start.
    fn first_plan(&self, count: Count, ascend: bool, visit: &mut Visit) -> WarmStart {
        match self.enumeration() {
            Some(enumeration) => enumeration.first_plan(count, ascend, visit),
            None => facility::first_solution(&self.problem, &self.domain(count), false, visit),
        }
    }

    /// The root of all plans with a `count` of sites.
    pub fn root(&self, count: Count, warm: WarmStart) -> SitingNode {
        match self.enumeration() {
            Some(enumeration) => SitingNode::Cluster(enumeration.root(count, warm)),
            None => SitingNode::Facility(Node::root(self.domain(count), warm)),
        }
    }

    /// Rewards have no say in whether there is a plan, and without them the linear programs can be used. So this looks for any
    /// plan without them. Returns false if there is none.
    fn may_have_a_plan(&self, visit: &mut Visit) -> bool {
        if self.problem.rewards.is_none() {
            return true;
        }
        let plain = Self { problem: Problem { rewards: None, ..self.problem.clone() }, ..self.clone() };
        let options = Options {
            gap: f64::MAX,
            node_limit: visit.options.node_limit,
            debug_solution: None,
            ..visit.inner_options()
        };
        let finish = search::run(&[plain], visit.context(&options));
        visit.add_work(finish.inner_work());
        finish.status != Status::Infeasible
    }

    fn fewest(&self, goal: Goal, visit: &mut Visit) -> Count {
        let plants = if self.candidates.is_some() { 1 } else { self.problem.counts[Level::Second].most };
        counts::fewest(&self.problem, &self.usable_sites(), plants, goal, visit)
    }
}

impl Tree for SitingTree<'_> {
    type Node = SitingNode;
    type Solution = Solution;

    fn outline(&self) -> Outline {
        self.problem.outline()
    }

    /// Looks for a first plan and for the least count of sites. If that is above the most allowed, the root's propagation
    /// refutes it.
    fn start(&self, visit: &mut Visit) -> SitingNode {
        let mut count = self.problem.counts[Level::First];
        let are_dear = counts::are_dear(&self.problem, visit);
        let mut warm = self.first_plan(count, !are_dear, visit);
        if visit.options.propagation && visit.incumbent().is_infinite() {
            let least = self.fewest(Goal::Verdict, visit).least;
            count.least = if least > count.most { least } else { 0 };
        }
        if are_dear && count.least <= count.most {
            let fewest = self.fewest(Goal::Number, visit);
            count.least = fewest.least.min(count.most);
            warm = self.first_plan(count.within(fewest), true, visit);
        }
        self.root(count, warm)
    }

    fn explore(&self, node: SitingNode, visit: &mut Visit) -> Verdict<SitingNode> {
        let Count { least, most } = node.count();
        if visit.opens_tree && least > 0 && self.problem.facility != Facility::Incinerator {
            visit.note(|| Step::CountRaised { least, reason: Reason::Coverage });
        }
        let is_in_doubt = visit.opens_tree && least <= most && visit.incumbent().is_infinite();
        if is_in_doubt && visit.options.heuristics && !self.may_have_a_plan(visit) {
            return Verdict::Infeasible;
        }
        match node {
            SitingNode::Cluster(cluster) => {
                self.enumeration().expect("a cluster is of candidates").explore(cluster, visit)
            }
            SitingNode::Facility(node) => self.problem.explore(node, visit).map(SitingNode::Facility),
        }
    }

    fn objective_in(&self, node: &SitingNode, known: &DebugSolution) -> f64 {
        match node {
            SitingNode::Cluster(cluster) => {
                self.enumeration().expect("a cluster is of candidates").objective_in(cluster, known)
            }
            SitingNode::Facility(node) => self.problem.objective_in(node, known),
        }
    }
}
