//! Each event as plain sentences. An idea is explained the first time that it is met, and only named after that.

use std::collections::{HashMap, HashSet};

use wasteloc_model::Instance;
use wasteloc_solver::events::{Decision, Event, Fate, Network, Reason, Step};

use super::words::{Words, facility, list, money};
use crate::number::{count, percent};

/// A site this near 0 or 1 reads as closed or open.
const NEARLY: f64 = 0.02;

const BOUND: &str = "A relaxation lets sites be partly open. Every real plan is still allowed in it, so none can cost \
    less than its optimum: that is why it gives a bound.";
const CLUSTER: &str = "While the incinerator has several possible sites, each load may go to whichever is nearest. No \
    one site can do better, so one bound serves them all.";
const APART: &str = "The relaxation solves each network as if the other were not there. Keeping them to different \
    sites can only cost more: that is why it gives a bound. Where many sites are contested it then tries again, with \
    a toll on each that no real plan loses by, so that the network which needs a site less gives it up.";
const INCUMBENT: &str = "The best plan so far is called the incumbent. From now on only cheaper plans matter.";
const FIXING: &str = "This is reduced-cost fixing: the relaxation's prices tell what the other choice would cost, \
    without a branch.";
const BRANCH: &str = "Each plan still in question belongs to a child, so nothing is lost.";

/// Follows a search, event by event.
pub(super) struct Narrator<'a> {
    words: Words<'a>,
    incumbents: HashMap<Network, f64>,
    /// The decision that made each open node.
    decisions: HashMap<u64, Decision>,
    /// The least and most facilities in each node that lies below a branching on them.
    counts: HashMap<u64, (usize, usize)>,
    /// The node being visited, and whether it has been relaxed yet.
    visit: Option<(u64, bool)>,
    explained: HashSet<&'static str>,
}

impl<'a> Narrator<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (incumbents, decisions, counts, explained) = Default::default();
        Self { words: Words(instance), incumbents, decisions, counts, visit: None, explained }
    }

    /// Whether `node` is the one that was taken up last.
    pub fn is_visiting(&self, node: u64) -> bool {
        self.visit.is_some_and(|visit| visit.0 == node)
    }

    /// What to say of the next event. A root's creation needs no words.
    pub fn tell(&mut self, event: &Event) -> Option<String> {
        let &Event { network, node, ref step, .. } = event;
        let (words, kind) = (self.words, facility(network));
        Some(match *step {
            Step::Created { parent, ref decision, .. } => {
                self.decisions.insert(node, decision.clone());
                let count = match *decision {
                    Decision::Count { least, most } => Some((least, most)),
                    _ => parent.and_then(|parent| self.counts.get(&parent).copied()),
                };
                self.counts.extend(count.map(|count| (node, count)));
                parent.map(|_| format!("node {node}, with {}", words.decision(network, decision)))?
            }
            Step::Visited => {
                self.visit = Some((node, false));
                format!("Node {node}: {}.", words.decision(network, self.decisions.get(&node)?))
            }
            Step::Propagated { ref sites, open, reason, .. } => {
                let verb = if open { "opens" } else { "closes" };
                format!("Logic alone {verb} {}: {}.", words.names(sites, "and"), because(reason, kind))
            }
            Step::CountRaised { least, reason: Reason::Costless, .. } => {
                format!("One more {kind} costs nothing and never hurts, so only plans with {least} are searched.")
            }
            Step::CountRaised { least, .. } => {
                format!(
                    "Logic alone shows that reaching and holding all the tonnes takes at least {}.",
                    count(least, kind)
                )
            }
            Step::Relaxed { bound, ref incinerators, ref free, .. } => {
                self.relaxed(network, node, bound, incinerators, free)
            }
            Step::Incumbent { objective, incinerator, ref open, heuristic, .. } => {
                self.incumbents.insert(network, objective);
                let finder = match (heuristic, self.visit == Some((node, true))) {
                    (true, _) => "A heuristic finds a plan",
                    (false, true) => "On its way the relaxation meets a real plan",
                    (false, false) => "That leaves a real plan",
                };
                let incinerator = incinerator.map(|site| format!("the incinerator at {}, and ", words.name(site)));
                let open = match open.len() {
                    0 => format!("no {kind}s"),
                    1 => format!("a {kind} at {}", words.names(open, "and")),
                    _ => format!("{kind}s at {}", words.names(open, "and")),
                };
                let (objective, incinerator) = (money(objective), incinerator.unwrap_or_default());
                format!("{finder} for {objective}, a new incumbent: {incinerator}{open}.{}", self.once(INCUMBENT))
            }
            Step::Fixed { site, open, otherwise, .. } => {
                let (state, other) = if open { ("open", "closing") } else { ("closed", "opening") };
                let (site, bound, idea) = (words.name(site), money(otherwise), self.once(FIXING));
                format!("{site} is fixed {state}: {other} it lifts the bound to {bound}, too high to win.{idea}")
            }
            Step::ArcsRemoved { count: arcs, .. } => {
                format!("Reduced costs rule out {}, too dear for any better plan.", count(arcs, "haul"))
            }
            Step::Closed { fate, bound, cutoff, .. } => self.closed(network, node, fate, bound, cutoff),
            _ => return None,
        })
    }

    fn relaxed(&mut self, network: Network, node: u64, value: f64, hosts: &[usize], free: &[(usize, f64)]) -> String {
        let (words, bound) = (self.words, money(value));
        if network == Network::Both {
            let shared: Vec<usize> = free.iter().map(|&(site, _)| site).collect();
            let shared = if shared.is_empty() { "no site".to_owned() } else { words.names(&shared, "and") };
            return format!(
                "Solved apart, the networks give a bound of {bound}, and share {shared}.{}",
                self.once(APART)
            );
        }
        let is_enough = self.incumbents.get(&network).is_some_and(|&best| value >= best);
        let again = self.visit.replace((node, true)) == Some((node, true));
        let opening = if again { "Relaxed again, the bound is" } else { "The relaxation gives a bound of" };
        let opening = format!("{opening} {bound}.{}", self.once(BOUND));
        if hosts.len() > 1 {
            return opening + &self.once(CLUSTER);
        }
        if is_enough {
            // The relaxation may have stopped early, so its shares mean little.
            return opening;
        }
        let mut partly: Vec<_> = free.iter().filter(|(_, share)| (NEARLY..1.0 - NEARLY).contains(share)).collect();
        if partly.is_empty() {
            return format!("{opening} No site is fractional.");
        }
        partly.sort_by(|a, b| (a.1 - 0.5).abs().total_cmp(&(b.1 - 0.5).abs()));
        let shares = partly.iter().map(|&&(site, share)| format!("{} {:.0}%", words.name(site), 100.0 * share));
        format!("{opening} It is fractional: it opens {}.", list(shares, "and"))
    }

    fn closed(&mut self, network: Network, node: u64, fate: Fate, bound: f64, cutoff: f64) -> String {
        let (decision, best) = (self.decisions.remove(&node), self.incumbents.get(&network).copied());
        let (incumbent, shown) = (money(best.unwrap_or(cutoff)), money(bound));
        let ending = match (fate, best) {
            (Fate::Branched, Some(best)) => {
                let gap = percent((best - bound).max(0.0) / best.abs().max(1.0));
                let idea = self.once(BRANCH);
                return format!("The bound is {gap} under the incumbent, so a better plan may be here.{idea} Branch:");
            }
            (Fate::Branched, None) => return format!("There is no plan to beat yet.{} Branch:", self.once(BRANCH)),
            (Fate::Pruned, _) if bound == cutoff => format!("Pruned: nothing left here can beat {incumbent}."),
            (Fate::Pruned, _) => format!("Pruned: its bound, {shown}, is no better than the incumbent, {incumbent}."),
            (Fate::Infeasible, _) => {
                "Infeasible: the choices left cannot serve every town within the limits.".to_owned()
            }
            (Fate::Solved, _) => format!("Solved: its best plan is known, and the incumbent stands at {incumbent}."),
            _ => format!("Unfinished: the search ended with its bound at {shown}."),
        };
        match decision {
            Some(decision) if !self.is_visiting(node) => {
                format!("Node {node}, with {}, is never visited. {ending}", self.words.decision(network, &decision))
            }
            Some(Decision::Incinerator { sites }) if matches!(fate, Fate::Pruned | Fate::Infeasible) => {
                let with_stations = self.words.with_stations(self.counts.get(&node).copied());
                format!(
                    "{ending} No better plan{with_stations} has the incinerator at {}.",
                    self.words.names(&sites, "or")
                )
            }
            _ => ending,
        }
    }

    /// An explanation after a space, or nothing if it has been given.
    fn once(&mut self, idea: &'static str) -> String {
        if self.explained.insert(idea) { format!(" {idea}") } else { String::new() }
    }
}

fn because(reason: Reason, kind: &str) -> String {
    match reason {
        Reason::Count => format!("the number of {kind}s leaves no choice"),
        Reason::OnlyOption => "some town has nowhere else to go".to_owned(),
        Reason::Coverage => format!("every {kind} left is needed to reach other towns"),
        Reason::Useless => format!("no town would gain by a {kind} there"),
        Reason::Costless => format!("a {kind} there costs nothing and breaks no limit"),
        _ => "there is no other choice".to_owned(),
    }
}
