//! Each event as plain sentences. An idea is explained the first time that it is met, and only named after that.

use std::collections::{HashMap, HashSet};

use wasteloc_model::Instance;
use wasteloc_solver::events::{Decision, Event, Fate, Network, Reason, Step};

use super::words::{Words, facility, list};
use crate::number::{count, percent};

/// A site this near 0 or 1 reads as closed or open.
const NEARLY: f64 = 0.02;

const BOUND: &str = "A relaxation lets sites be partly open. Every real plan is still allowed in it, so none can do \
    better than its optimum: that is why it gives a bound.";
const CLUSTER: &str = "While the incinerator has several possible sites, each load may go to whichever is cheapest. No \
    one site can do better, so one bound serves them all.";
const APART: &str = "The relaxation solves each network as if the other were not there. Keeping them to different \
    sites cannot do better: that is why it gives a bound. Where many sites are contested it then tries again, with \
    a toll on each that no real plan loses by, so that the network which needs a site less gives it up.";
const INCUMBENT: &str = "The best plan so far is called the incumbent. From now on only better plans matter.";
const FIXING: &str = "This is reduced-cost fixing: the relaxation's prices tell what the other choice would cost, \
    without a branch.";
const LEVELS: &str = "While the incinerators are being chosen, the relaxation takes the network's two levels in turn: \
    towns with incinerators, and towns with stations. What each town pays the other level ties the two together.";
const COLUMNS: &str = "A pattern is a site with a set of towns that fit in it. A small linear program mixes the patterns \
    known so far, and its prices show which to add next. When none is worth adding, no prices give a higher bound.";
const CUTS: &str = "Of any three towns, a real plan has at most one pattern that serves two or more. The linear program \
    cheats with half a pattern for each pair of them. A cut forbids that and loses no plan, so the bound can rise.";
const RESTART: &str = "The quick way to set prices falls short where sites fill up, and by now it has cost about what \
    the exact way would.";
const DISTRICT: &str = "A district is a set of sites that compete for the same towns. Closing one of them would only \
    let a neighbour take its place, so the question is how many of them open.";
const PARTS: &str = "One tree would settle each part again for every way of settling the others. Searched apart, \
    within this node, their work only adds up.";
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
    /// The nodes that have fallen into parts. Their searches take turns with the rest of the tree.
    decomposed: HashSet<u64>,
    /// For each tree that has a root, how many of its open nodes a restart has dropped.
    dropped: HashMap<Network, usize>,
    explained: HashSet<&'static str>,
}

impl<'a> Narrator<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (incumbents, decisions, counts, decomposed, dropped, explained) = Default::default();
        Self { words: Words(instance), incumbents, decisions, counts, visit: None, decomposed, dropped, explained }
    }

    /// Whether `node` is the one that was taken up last.
    pub fn is_visiting(&self, node: u64) -> bool {
        self.visit.is_some_and(|visit| visit.0 == node)
    }

    /// What to say of the next event. The creation of a tree's first root needs no words.
    pub fn tell(&mut self, event: &Event) -> Option<String> {
        let &Event { network, node, ref step, .. } = event;
        let (words, kind) = (self.words, facility(network));
        Some(match *step {
            Step::Created { parent, ref decision, .. } => {
                self.decisions.insert(node, decision.clone());
                let range = match *decision {
                    Decision::Count { least, most } => Some((least, most)),
                    _ => parent.and_then(|parent| self.counts.get(&parent).copied()),
                };
                self.counts.extend(range.map(|range| (node, range)));
                match parent {
                    Some(_) => format!("node {node}, with {}", words.decision(network, decision)),
                    None => {
                        let dropped = count(self.dropped.insert(network, 0)?, "open node");
                        format!(
                            "The search restarts.{} It drops {dropped}, keeps its incumbent and its bound, and begins \
                             again at node {node}, with a stronger relaxation.",
                            self.once(RESTART)
                        )
                    }
                }
            }
            Step::Visited => {
                self.visit = Some((node, false));
                let decision = self.decisions.get(&node)?.clone();
                let idea =
                    if matches!(decision, Decision::District { .. }) { self.once(DISTRICT) } else { String::new() };
                format!("Node {node}: {}.{idea}", words.decision(network, &decision))
            }
            Step::Propagated { ref sites, open, reason, .. } => {
                let verb = if open { "opens" } else { "closes" };
                format!("Logic alone {verb} {}: {}.", words.names(sites, "and"), because(words, reason, kind))
            }
            Step::CountRaised { least, reason: Reason::Costless, .. } => {
                let free = words.is_free();
                format!("One more {kind} {free} and never hurts, so only plans with {least} are searched.")
            }
            Step::CountRaised { least, .. } => {
                format!(
                    "Logic alone shows that reaching and holding all the tonnes takes at least {}.",
                    count(least, kind)
                )
            }
            Step::ColumnsGenerated { rounds, columns, cuts, .. } => {
                let (columns, rounds) = (count(columns, "pattern"), count(rounds, "round"));
                let told = format!("Column generation adds {columns} in {rounds} of pricing.{}", self.once(COLUMNS));
                match cuts {
                    0 => told,
                    _ => format!("{told} On the way it adds {}.{}", count(cuts, "cut"), self.once(CUTS)),
                }
            }
            Step::Decomposed { ref parts, .. } => {
                self.decomposed.insert(node);
                let sizes = list(parts.iter().map(|sites| sites.len().to_string()), "and");
                let (parts, idea) = (count(parts.len(), "part"), self.once(PARTS));
                format!("What is undecided falls into {parts} that share no town, of {sizes} sites.{idea}")
            }
            Step::Relaxed { bound, ref incinerators, ref open, ref free, .. }
                if network == Network::Waste && words.has_several_plants() && open.is_empty() && free.is_empty() =>
            {
                let (hosts, bound) = (words.names(incinerators, "or"), words.money(bound));
                format!("With incinerators only at {hosts}, the bound is {bound}.{}", self.once(LEVELS))
            }
            Step::Relaxed { bound, ref incinerators, ref free, .. } => {
                self.relaxed(network, node, bound, incinerators, free)
            }
            Step::Incumbent { objective, ref incinerators, ref open, heuristic, .. } => {
                self.incumbents.insert(network, objective);
                let finder = match (heuristic, self.visit == Some((node, true))) {
                    (true, _) => "A heuristic finds a plan",
                    _ if self.decomposed.contains(&node) => "Put together, the parts make a plan",
                    (false, true) => "On its way the relaxation meets a real plan",
                    (false, false) => "That leaves a real plan",
                };
                let incinerator = (!incinerators.is_empty()).then(|| format!("{}, and ", words.plants(incinerators)));
                let open = match open.len() {
                    0 => format!("no {kind}s"),
                    1 => format!("a {kind} at {}", words.names(open, "and")),
                    _ => format!("{kind}s at {}", words.names(open, "and")),
                };
                let (objective, incinerator) = (words.money(objective), incinerator.unwrap_or_default());
                format!("{finder} for {objective}, a new incumbent: {incinerator}{open}.{}", self.once(INCUMBENT))
            }
            Step::Fixed { site, open, otherwise, .. } => {
                let (state, other) = if open { ("open", "closing") } else { ("closed", "opening") };
                let (site, bound, idea) = (words.name(site), words.money(otherwise), self.once(FIXING));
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
        let (words, bound) = (self.words, self.words.money(value));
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
        if hosts.len() > 1 && !words.has_several_plants() {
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
        let (incumbent, shown) = (self.words.money(best.unwrap_or(cutoff)), self.words.money(bound));
        let ending = match (fate, best) {
            (Fate::Branched, Some(best)) => {
                let gap = percent((best - bound).max(0.0) / best.abs().max(1.0));
                let idea = self.once(BRANCH);
                return format!("The bound is {gap} under the incumbent, so a better plan may be here.{idea} Branch:");
            }
            (Fate::Branched, None) => return format!("There is no plan to beat yet.{} Branch:", self.once(BRANCH)),
            (Fate::Restarted, _) => {
                *self.dropped.entry(network).or_default() += 1;
                return format!("Node {node} is dropped for a restart: the new root will hold its plans too.");
            }
            (Fate::Pruned, _) if bound == cutoff => format!("Pruned: nothing left here can beat {incumbent}."),
            (Fate::Pruned, _) => format!("Pruned: its bound, {shown}, is no better than the incumbent, {incumbent}."),
            (Fate::Infeasible, _) => {
                "Infeasible: the choices left cannot serve every town within the limits.".to_owned()
            }
            (Fate::Solved, _) => format!("Solved: its best plan is known, and the incumbent stands at {incumbent}."),
            _ => format!("Unfinished: the search ended with its bound at {shown}."),
        };
        match decision {
            _ if self.decomposed.remove(&node) && !self.is_visiting(node) => {
                format!("Back at node {node}, the search of its parts ends. {ending}")
            }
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

fn because(words: Words, reason: Reason, kind: &str) -> String {
    match reason {
        Reason::Count => format!("the number of {kind}s leaves no choice"),
        Reason::OnlyOption => "some town has nowhere else to go".to_owned(),
        Reason::Coverage => format!("every {kind} left is needed to reach other towns"),
        Reason::Useless => format!("no town would gain by a {kind} there"),
        Reason::Budget => format!("what is left of the {kind} budget does not pay for it"),
        Reason::Costless => format!("a {kind} there {} and breaks no limit", words.is_free()),
        _ => "there is no other choice".to_owned(),
    }
}
