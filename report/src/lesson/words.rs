//! The phrases that narration, graph and page share: sites by name, money, decisions and fates.

use wasteloc_model::{Instance, printable};
use wasteloc_solver::events::{Decision, Fate, Network};
use wasteloc_solver::{Outcome, Status};

use crate::number::{decimal, euros, percent};

/// A longer list ends in a count of the rest.
const MOST_LISTED: usize = 8;

/// Puts an instance's sites into words.
#[derive(Clone, Copy)]
pub(super) struct Words<'a>(pub &'a Instance);

impl Words<'_> {
    pub fn name(self, site: usize) -> String {
        printable(&self.0.sites()[site].name)
    }

    /// `Ash, Elm and Fir`, with `last` for the "and".
    pub fn names(self, sites: &[usize], last: &str) -> String {
        list(sites.iter().map(|&site| self.name(site)), last)
    }

    /// A range of counts in brackets after a space, or nothing if there is none.
    pub fn with_stations(self, count: Option<(usize, usize)>) -> String {
        let words = |(least, most)| self.decision(Network::Waste, &Decision::Count { least, most });
        count.map_or_else(String::new, |count| format!(" (with {})", words(count)))
    }

    /// What a decision demands, as a clause.
    pub fn decision(self, network: Network, decision: &Decision) -> String {
        let counts_stations = network == Network::Both && matches!(decision, Decision::Count { .. });
        let kind = facility(if counts_stations { Network::Waste } else { network });
        match *decision {
            Decision::Root => format!("every plan for {}", subject(network)),
            Decision::Incinerator { ref sites } => format!("the incinerator at {}", self.names(sites, "or")),
            Decision::Site { site, open } => format!("{} {kind} at {}", if open { "a" } else { "no" }, self.name(site)),
            Decision::Count { least: 1, most: 1 } => format!("exactly 1 {kind}"),
            Decision::Count { least, most } if least == most => format!("exactly {least} {kind}s"),
            Decision::Count { least, most } => format!("{least} to {most} {kind}s"),
            Decision::Assignment { client, site, assigned } => {
                format!("{} {}served by {}", self.name(client), if assigned { "" } else { "not " }, self.name(site))
            }
            Decision::Yield { site, network } => format!("{} left out of {}", self.name(site), subject(network)),
            _ => "a further restriction".to_owned(),
        }
    }

    /// A decision in the few words that fit on an edge of the tree.
    pub fn label(self, network: Network, decision: &Decision) -> String {
        match *decision {
            Decision::Root => subject(network).to_owned(),
            Decision::Incinerator { ref sites } if sites.len() > 2 => format!("incinerator: {} sites", sites.len()),
            Decision::Incinerator { ref sites } => format!("incinerator: {}", self.names(sites, "or")),
            Decision::Site { site, open } => format!("{} {}", if open { "open" } else { "close" }, self.name(site)),
            _ => self.decision(network, decision),
        }
    }
}

pub(super) fn list(items: impl ExactSizeIterator<Item = String>, last: &str) -> String {
    let all = items.len();
    let mut items: Vec<String> = items.take(if all > MOST_LISTED { MOST_LISTED - 2 } else { all }).collect();
    if items.len() < all {
        items.push(format!("{} others", all - items.len()));
    }
    match items.split_last() {
        Some((end, rest)) if !rest.is_empty() => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// Whole euros, or cents too where the sum is small.
pub(super) fn money(amount: f64) -> String {
    match amount {
        f64::INFINITY => "infinity".to_owned(),
        f64::NEG_INFINITY => "minus infinity".to_owned(),
        _ if amount.abs() < 100.0 => {
            format!("{}€{}", if amount <= -0.005 { "-" } else { "" }, decimal(amount.abs(), 2))
        }
        _ => euros(amount),
    }
}

/// What a network's tree opens.
pub(super) fn facility(network: Network) -> &'static str {
    match network {
        Network::Waste => "station",
        Network::Recycling => "centre",
        _ => "site",
    }
}

pub(super) fn subject(network: Network) -> &'static str {
    match network {
        Network::Waste => "the waste network",
        Network::Recycling => "the recycling network",
        _ => "both networks",
    }
}

pub(super) fn fate_name(fate: Fate) -> &'static str {
    match fate {
        Fate::Pruned => "pruned",
        Fate::Infeasible => "infeasible",
        Fate::Solved => "solved",
        Fate::Branched => "branched",
        _ => "unfinished",
    }
}

/// What the search has proved, and why.
pub(super) fn verdict(outcome: &Outcome) -> String {
    let bound = money(outcome.bound);
    match (outcome.status, outcome.objective.map(money).zip(outcome.gap())) {
        (Status::Optimal, Some((objective, _))) => format!(
            "Every plan belongs to some leaf of the search or was ruled out on the way there, and no leaf holds a plan \
             cheaper than its tree's incumbent. So {objective} is optimal."
        ),
        (Status::Infeasible, _) => {
            "Every branch of one tree ended without a plan, so none exists. `wasteloc solve` says why.".to_owned()
        }
        (_, Some((objective, gap))) => format!(
            "The search stopped with nodes still open, so {objective} is not proved optimal. Their bounds show that no \
             plan is under {bound}, a gap of {}.",
            percent(gap)
        ),
        (_, None) => format!("The search stopped before it found a plan. If there is one, it is not under {bound}."),
    }
}
