//! Splitting a node: listing the questions that its relaxation leaves open, and making the two children.
//!
//! A question is about a site, the count of a level or of a [district](super::districts), or an assignment.
//!
//! While plants are free, the coarsest question goes first: how many, then how many in a district, and then
//! which. Closing one place only moves the relaxation's plant next door. The count of stations goes before even these, if
//! tangents need it fixed or one station costs more than any plant and much of the gap.
//!
//! Assignments matter only where whole clients meet capacities. The ascent's averages are too rough to compare them with
//! sites, so there they wait until the sites are clear.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::FxBuildHasher;
use wasteloc_model::{Choice, Facility};

use super::dual::{Effort, Flow, Method, Relaxed, WarmStart, relax};
use super::node::{Node, Origin};
use super::policy::{Policy, Strategy};
use super::problem::{Count, Level, Quota};
use super::propagate::propagate;
use super::variables::{Infeasible, Restriction, Subproblem, Visit};
use crate::branching::{Branching, Candidate, Gains, Question};
use crate::events::Decision;
use crate::search::Child;

/// A value this near 0 or 1 is no reason to branch, while there are others.
const CLEAR: f64 = 0.02;
/// Under an ascent, a count must be this far from whole, and assignments wait until every site is this near 0 or 1.
const NEARLY_CLEAR: f64 = 0.1;
/// If fixing decided less than this share of a node, relaxing it again would raise no new question.
const BARELY_FIXED: f64 = 0.05;
/// A district's count of plants goes before single plants if it is this far from whole.
const IN_DOUBT: f64 = 0.2;
/// The most candidates that a rule is shown, and the most assignments among them.
const MOST_CANDIDATES: usize = 50;
const MOST_ASSIGNMENTS: usize = 5;
/// The compact LP has few fractional sites, and its probes are cheap.
const MOST_ASSIGNMENTS_IN_LP: usize = 20;
/// A yes decides far more than a no, so it is the way to dive unless the relaxation's answer is under this.
const LEANING_TO_YES: f64 = 0.3;

/// A question in the subproblem's own numbering, with the relaxation's answer.
type Fractional = (Question, f64);

/// Makes the children. It declines if fixing, which decided this share of the node, has answered all that was left open.
pub(crate) fn split(
    node: &Subproblem,
    relaxed: &Relaxed,
    warm: &WarmStart,
    policy: &Policy,
    fixed: f64,
    visit: &mut Visit,
) -> Option<Vec<Child<Node>>> {
    let level = if node.domain.has_free_plants() { Level::Second } else { Level::First };
    let gap = visit.incumbent() - visit.bound();
    let questions = Questions { node, relaxed, strategy: &policy.strategy, level, gap };
    let mut open = questions.fractional(CLEAR);
    if open.is_empty() && fixed < BARELY_FIXED {
        open = questions.fractional(1e-6);
        if open.is_empty() {
            open.extend(questions.last_resort());
        }
    }
    let (candidates, sides) = questions.shortlist(open, visit);
    let last = candidates.len().checked_sub(1)?;

    let parent_bound = visit.bound();
    let mut bounds = vec![[parent_bound; 2]; candidates.len()];
    let rule = Arc::clone(&visit.options.branching);
    let mut probe = |index: usize| {
        let [no, yes] = [0, 1].map(|side| {
            let (bound, estimate) = probe(node, &sides[index][side].restriction, warm, policy, visit);
            bounds[index][side] = bound.max(parent_bound);
            let gain = (estimate.min(visit.incumbent()) - relaxed.estimate.max(parent_bound)).clamp(0.0, 1e100);
            sides[index][side].observe(parent_bound + gain, visit);
            gain
        });
        Gains { no, yes }
    };
    let is_exact = policy.method().is_exact();
    let chosen = rule.choose(&mut Branching { candidates: &candidates, probe: &mut probe, is_exact }).min(last);

    let (domain, bytes) = node.pack(policy.is_root);
    let mut strategy = policy.strategy.clone();
    strategy.root.get_or_insert_with(|| Arc::clone(&domain));
    let warm = Arc::new(warm.clone());
    let yes_first = candidates[chosen].value >= LEANING_TO_YES;
    let child = |yes: bool| {
        let origin = sides[chosen][usize::from(yes)].clone();
        Child {
            decision: decision(node, &origin.restriction),
            node: Node {
                domain: Arc::clone(&domain),
                origin: Some(origin),
                warm: Arc::clone(&warm),
                strategy: strategy.clone(),
                hint: None,
                parts: None,
            },
            bound: bounds[chosen][usize::from(yes)],
            // A sibling that is visited first leaves this node the only one to keep their parent alive.
            bytes: bytes + warm.bytes(),
            dive: yes == yes_first,
        }
    };
    Some(vec![child(yes_first), child(!yes_first)])
}

/// Strong branching: a quick bound for one child, and a guess at the bound that a visit would give it.
fn probe(
    node: &Subproblem,
    restriction: &Restriction,
    warm: &WarmStart,
    policy: &Policy,
    visit: &mut Visit,
) -> (f64, f64) {
    let mut child = node.clone();
    child.restrict(restriction);
    let relaxed = match propagate(&mut child, visit, &mut Vec::new()) {
        Ok(()) if visit.stop.is_due() => return (f64::NEG_INFINITY, f64::NEG_INFINITY),
        Ok(()) => relax(&child, policy.method(), Effort::Probe, &mut warm.clone(), visit),
        Err(Infeasible) => Err(Infeasible),
    };
    relaxed.map_or((visit.incumbent(), f64::INFINITY), |relaxed| (relaxed.bound, relaxed.estimate))
}

fn is_unclear(value: f64, margin: f64) -> bool {
    value > margin && value < 1.0 - margin
}

/// The questions that could split one node.
struct Questions<'q> {
    node: &'q Subproblem<'q>,
    relaxed: &'q Relaxed,
    strategy: &'q Strategy,
    /// The level whose sites they are about.
    level: Level,
    /// How far the node's bound is below the incumbent.
    gap: f64,
}

impl Questions<'_> {
    /// The level whose count [`Question::MoreThan`] is about, and whether that is urgent. Tangents need the first level's count
    /// fixed, so that comes before all else, unless plants are free and [padding](super::dual) loses nothing.
    fn counted_level(&self) -> (Level, bool) {
        let node = self.node;
        let count = node.domain.counts[Level::First];
        let matters = self.level == Level::First
            || node.domain.has_budget[Level::First]
            || node.free.iter().any(|&site| node.problem.fixed_cost[site] > 0.0);
        let is_urgent = node.problem.rewards.is_some() && count.least < count.most && matters;
        (if is_urgent || self.stations_weigh_more() { Level::First } else { self.level }, is_urgent)
    }

    /// Whether plants are free, but one station weighs more: it costs more than any of them, and one more than the relaxation
    /// opens would close half the gap.
    fn stations_weigh_more(&self) -> bool {
        let node = self.node;
        let costs = &node.problem.fixed_cost;
        let Count { least, most } = node.domain.counts[Level::First];
        let total = self.count_on(Level::First);
        let cheapest = node.free.iter().map(|&site| costs[site]).fold(f64::INFINITY, f64::min);
        self.level == Level::Second
            && (least..most).contains(&(total as usize))
            && node.free_plants.iter().all(|&plant| costs[plant] < cheapest)
            && 2.0 * (1.0 - total.fract()) * cheapest > self.gap
    }

    /// How many sites of a level the relaxation opens.
    fn count_on(&self, level: Level) -> f64 {
        self.node.open_on(level).len() as f64 + self.total(self.node.free_on(level))
    }

    fn total(&self, sites: &[usize]) -> f64 {
        sites.iter().map(|&site| self.relaxed.openness[site]).sum()
    }

    /// Those whose answers are further than `clear` from 0 and 1.
    fn fractional(&self, clear: f64) -> Vec<Fractional> {
        let node = self.node;
        let (counted, is_urgent) = self.counted_level();
        let Count { least, most } = node.domain.counts[counted];
        if is_urgent {
            return vec![(Question::MoreThan { count: least.midpoint(most) }, 0.5)];
        }
        let total = self.count_on(counted);
        if counted != self.level {
            return vec![(Question::MoreThan { count: total as usize }, total.fract())];
        }
        let free = node.free_on(self.level);
        let count = ((least..most).contains(&(total as usize)) && is_unclear(total.fract(), NEARLY_CLEAR))
            .then_some((Question::MoreThan { count: total as usize }, total.fract()));
        let districts = self.districts(clear);
        if self.level == Level::Second {
            let in_doubt = districts.iter().rev().filter(|(_, (_, value))| is_unclear(*value, IN_DOUBT));
            let largest = in_doubt.max_by_key(|(size, _)| *size).map(|&(_, question)| question);
            if let Some(coarsest) = count.or(largest) {
                return vec![coarsest];
            }
        }

        let sites = free.iter().map(|&site| (Question::Site { site }, self.relaxed.openness[site]));
        let mut open: Vec<Fractional> = sites.filter(|&(_, value)| is_unclear(value, clear)).collect();
        open.extend(count);
        open.extend(districts.into_iter().map(|(_, question)| question));
        let method = self.strategy.method;
        if method.is_exact() || !open.iter().any(|&(_, value)| is_unclear(value, NEARLY_CLEAR)) {
            let most = if method == Method::Simplex { MOST_ASSIGNMENTS_IN_LP } else { MOST_ASSIGNMENTS };
            open.extend(self.assignments(clear).take(most));
        }
        open
    }

    /// The districts whose counts are further than `clear` from whole, each with its number of sites.
    fn districts(&self, clear: f64) -> Vec<(usize, Fractional)> {
        let mut totals = Vec::new();
        let mut open = Vec::new();
        for (district, sites) in self.strategy.districts.iter().enumerate().rev() {
            let total = self.total(sites);
            // Of the districts that hold the same half-open sites, the largest leaves them the fewest substitutes.
            if is_unclear(total.fract(), clear) && !totals.contains(&total) {
                let allowed = self.quota(sites).count;
                if (allowed.least..allowed.most).contains(&(total as usize)) {
                    totals.push(total);
                    open.push((sites.len(), (Question::District { district, count: total as usize }, total.fract())));
                }
            }
        }
        open
    }

    /// The assignments that are further than `clear` from 0 and 1, by the demand at stake. Splitting a small client hardly
    /// moves the bound.
    fn assignments(&self, clear: f64) -> impl Iterator<Item = Fractional> {
        let node = self.node;
        let binds = |site| !node.problem.split && (node.can_overflow(site) || !node.domain.has_final_costs());
        let is_live = |flow: &&Flow| {
            is_unclear(flow.share, clear) && binds(flow.site) && node.arcs.find(flow.client, flow.site).is_some()
        };
        let stake = |flow: &Flow| flow.share.min(1.0 - flow.share) * node.problem.demand[flow.client];
        let mut flows: Vec<&Flow> = self.relaxed.flows.iter().filter(is_live).collect();
        flows.sort_by(|a, b| stake(b).total_cmp(&stake(a)));
        flows.into_iter().map(|flow| (Question::Assignment { client: flow.client, site: flow.site }, flow.share))
    }

    /// The counts that a district may still have.
    fn quota(&self, sites: &Arc<[usize]>) -> Quota {
        let domain = &self.node.domain;
        let known = domain.quotas.iter().find(|known| Arc::ptr_eq(&known.sites, sites));
        let mut quota =
            known.cloned().unwrap_or_else(|| Quota { sites: Arc::clone(sites), count: Count::up_to(sites.len()) });
        quota.count =
            quota.count.within(quota.possible(&domain.choices)).within(Count::up_to(domain.counts[self.level].most));
        quota
    }

    /// The relaxation looks whole but has not proved it, or has failed. Any undecided site or arc makes progress. If no free
    /// plant is wanted, one question about the count closes them all.
    fn last_resort(&self) -> Option<Fractional> {
        let node = self.node;
        let openness = &self.relaxed.openness;
        if let Some(&site) = node.free_on(self.level).iter().max_by(|&&a, &&b| openness[a].total_cmp(&openness[b])) {
            if self.level == Level::Second && openness[site] < 0.5 && node.vacancies_on(self.level).least == 0 {
                return Some((Question::MoreThan { count: node.open_on(self.level).len() }, openness[site]));
            }
            return Some((Question::Site { site }, openness[site]));
        }
        let demand = &node.problem.demand;
        let arcs = node.open.iter().flat_map(|&site| node.arcs.of(site).map(move |(client, _)| (client, site)));
        let heaviest = arcs.max_by(|a, b| demand[a.0].total_cmp(&demand[b.0]));
        heaviest.filter(|_| !node.problem.split).map(|(client, site)| (Question::Assignment { client, site }, 0.5))
    }

    /// The questions that a rule is shown, the most fractional first, and the two answers to each.
    fn shortlist(&self, open: Vec<Fractional>, visit: &Visit) -> (Vec<Candidate>, Vec<[Origin; 2]>) {
        let describe = |question: Fractional| {
            let sides = [false, true].map(|yes| self.origin(question, yes, visit.bound()));
            (self.candidate(question, &sides, visit), sides)
        };
        let mut open: Vec<(Candidate, [Origin; 2])> = open.into_iter().map(describe).collect();
        if self.strategy.method.is_exact() {
            open.sort_by(|a, b| b.0.expected.score().total_cmp(&a.0.expected.score()));
            open.truncate(MOST_CANDIDATES);
        }
        open.sort_by(|a, b| b.0.fractionality().total_cmp(&a.0.fractionality()));
        open.truncate(MOST_CANDIDATES);
        open.into_iter().unzip()
    }

    /// A question as a rule sees it: in the numbering of events, and with what the pseudocosts expect of its `sides`.
    fn candidate(&self, (question, value): Fractional, sides: &[Origin; 2], visit: &Visit) -> Candidate {
        let node = self.node;
        let problem = node.problem;
        let (question, tonnes) = match question {
            Question::Site { site } => (Question::Site { site: problem.place_of[site] }, node.reach[site]),
            Question::MoreThan { .. } => (question, problem.demand.iter().sum()),
            Question::District { district, .. } => {
                (question, self.strategy.districts[district].iter().map(|&site| node.reach[site]).fold(0.0, f64::max))
            }
            Question::Assignment { client, site } => {
                let question =
                    Question::Assignment { client: problem.client_ids[client], site: problem.place_of[site] };
                (question, problem.demand[client])
            }
        };
        let [no, yes] =
            sides.each_ref().map(|side| side.distance * visit.pseudocosts.gain_per_unit(side.variable, side.up));
        let observations = visit.pseudocosts.observations(sides[0].variable);
        Candidate { question, value, tonnes, expected: Gains { no, yes }, observations }
    }

    /// One answer to a question. For pseudocosts, each count, site, district and client is one variable.
    fn origin(&self, (question, value): Fractional, yes: bool, parent_bound: f64) -> Origin {
        let node = self.node;
        let side = usize::from(yes);
        let (restriction, variable) = match question {
            Question::MoreThan { count } => {
                let (level, _) = self.counted_level();
                (Restriction::Count(level, node.domain.counts[level].split_after(count)[side]), level as usize)
            }
            Question::Site { site } => (Restriction::Site { site, open: yes }, 2 + site),
            Question::District { district, count } => {
                let whole = self.quota(&self.strategy.districts[district]);
                let variable = FxBuildHasher.hash_one(&whole.sites) as usize;
                (Restriction::Quota(Quota { count: whole.count.split_after(count)[side], ..whole }), variable)
            }
            Question::Assignment { client, site } => {
                (Restriction::Assignment { client, site, assigned: yes }, 2 + node.problem.sites() + client)
            }
        };
        let distance = if yes { 1.0 - value } else { value }.max(CLEAR);
        Origin { restriction, variable: variable as u64, up: yes, distance, parent_bound }
    }
}

/// A restriction in the words of events.
fn decision(node: &Subproblem, restriction: &Restriction) -> Decision {
    let problem = node.problem;
    let is_plant = |site: usize| problem.facility_at(site) == Facility::Incinerator;
    match *restriction {
        Restriction::Site { site, open } => {
            let place = problem.place_of[site];
            let capacity = problem.capacity[site];
            if is_plant(site) {
                Decision::Plant { site: place, capacity: capacity.is_finite().then_some(capacity), open }
            } else if problem.sizes_of(site).len() > 1 {
                Decision::Size { site: place, capacity, chosen: open }
            } else {
                Decision::Site { site: place, open }
            }
        }
        Restriction::Count(level, count) => problem.decision(level, count),
        Restriction::Quota(Quota { sites: ref members, count: Count { least, most } }) => {
            let is_left_out = |size: usize| node.domain.choices[size] != Choice::Closed && !members.contains(&size);
            let has_smaller = members.iter().any(|&site| problem.sizes_of(site).any(is_left_out));
            let least_size =
                has_smaller.then(|| members.iter().map(|&site| problem.capacity[site]).fold(f64::INFINITY, f64::min));
            let sites = problem.places(problem.facility_at(members[0]), members);
            if is_plant(members[0]) {
                Decision::IncineratorDistrict { sites, least_size, least, most }
            } else {
                Decision::District { sites, least_size, least, most }
            }
        }
        Restriction::Assignment { client, site, assigned } => {
            Decision::Assignment { client: problem.client_ids[client], site: problem.place_of[site], assigned }
        }
    }
}
