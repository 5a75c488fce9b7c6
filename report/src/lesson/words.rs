//! The phrases that narration, graph and page share: sites by name, money, decisions and fates.

use wasteloc_model::{Facility, Instance, Minimise, Scenario, printable};
use wasteloc_solver::events::{Decision, Fate, Network};
use wasteloc_solver::{Outcome, Status};

use crate::number::{Currency, count, decimal, percent, tonnes};
use crate::plan::steering;

/// A longer list ends in a count of the rest.
const MOST_LISTED: usize = 8;

/// Puts an instance's sites into words.
#[derive(Clone, Copy)]
pub(super) struct Words<'a>(pub &'a Instance);

impl Words<'_> {
    pub fn name(self, site: usize) -> String {
        printable(&self.0.sites()[site].name)
    }

    pub fn money(self, amount: f64) -> String {
        money(self.0.scenario(), amount)
    }

    /// Whether a plan may have more than one incinerator.
    pub fn has_several_plants(self) -> bool {
        self.0.most(Facility::Incinerator) != Some(1)
    }

    /// What to say of a facility whose price is 0. Where only transport counts, it may still cost money.
    pub fn is_free(self) -> &'static str {
        if self.0.scenario().minimise == Minimise::Cost { "costs nothing" } else { "adds nothing to the objective" }
    }

    /// `the incinerator at Ash`, or `incinerators at Ash and Elm`.
    pub fn plants(self, sites: &[usize]) -> String {
        let kind = match sites.len() {
            1 if self.has_several_plants() => "an incinerator",
            1 => "the incinerator",
            _ => "incinerators",
        };
        format!("{kind} at {}", self.names(sites, "and"))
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
            Decision::Count { least, most } => range(least, most, kind),
            Decision::Incinerators { least, most } => range(least, most, "incinerator"),
            Decision::Plant { site, capacity, open } => {
                let size = capacity.map(|capacity| format!(" of {} t", tonnes(capacity))).unwrap_or_default();
                format!("{} incinerator{size} at {}", if open { "an" } else { "no" }, self.name(site))
            }
            Decision::Size { site, capacity, chosen } => {
                format!("{} {kind} of {} t at {}", if chosen { "a" } else { "no" }, tonnes(capacity), self.name(site))
            }
            Decision::IncineratorDistrict { ref sites, least_size, least, most }
            | Decision::District { ref sites, least_size, least, most } => {
                let kind = if matches!(decision, Decision::District { .. }) { kind } else { "incinerator" };
                let size = least_size.map(|size| format!(" of {} t or more", tonnes(size))).unwrap_or_default();
                format!("{}{size} in the district of {}", range(least, most, kind), self.names(sites, "and"))
            }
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
            Decision::Plant { site, capacity, open } => {
                let size = capacity.map(|capacity| format!(", {} t", tonnes(capacity))).unwrap_or_default();
                format!("{}incinerator: {}{size}", if open { "" } else { "no " }, self.name(site))
            }
            Decision::Size { site, capacity, chosen } => {
                format!("{}: {}{} t", self.name(site), if chosen { "" } else { "not " }, tonnes(capacity))
            }
            Decision::IncineratorDistrict { ref sites, least_size, least, most }
            | Decision::District { ref sites, least_size, least, most } => {
                let kind = if matches!(decision, Decision::District { .. }) { "district" } else { "incinerators" };
                let number = if least == most { least.to_string() } else { format!("{least}–{most}") };
                let size = least_size.map(|size| format!(" ≥ {} t", tonnes(size))).unwrap_or_default();
                format!("{kind}: {number} of {}{size}", sites.len())
            }
            _ => self.decision(network, decision),
        }
    }

    /// What the search has proved, and why.
    pub fn verdict(self, outcome: &Outcome) -> String {
        let bound = self.money(outcome.bound);
        match (outcome.status, outcome.objective.map(|objective| self.money(objective)).zip(outcome.gap())) {
            (Status::Optimal, Some((objective, _))) => format!(
                "Every plan belongs to some leaf of the search or was ruled out on the way there, and no leaf holds a \
                 plan better than its tree's incumbent. So {objective} is optimal.{}",
                steering(self.0.scenario())
                    .map(|terms| format!(" That objective includes {terms}, so another plan may cost less."))
                    .unwrap_or_default()
            ),
            (Status::Infeasible, _) => {
                "Every branch of one tree ended without a plan, so none exists. `wasteloc solve` says why.".to_owned()
            }
            (_, Some((objective, gap))) => format!(
                "The search stopped with nodes still open, so {objective} is not proved optimal. Their bounds show that \
                 no plan has an objective under {bound}, a gap of {}.",
                percent(gap)
            ),
            (_, None) => {
                format!(
                    "The search stopped before it found a plan. If there is one, its objective is not under {bound}."
                )
            }
        }
    }
}

fn range(least: usize, most: usize, kind: &str) -> String {
    if least == most { format!("exactly {}", count(least, kind)) } else { format!("{least} to {most} {kind}s") }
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

/// What stands before the digits of an amount of money: `€`, or `CHF ` with its space.
pub(super) fn money_sign(scenario: &Scenario) -> String {
    let mut sign = printable(&Currency::of(scenario).whole(0.0));
    sign.pop();
    sign
}

/// A whole amount in the scenario's currency, or with cents too where it is small.
pub(super) fn money(scenario: &Scenario, amount: f64) -> String {
    match amount {
        f64::INFINITY => "infinity".to_owned(),
        f64::NEG_INFINITY => "minus infinity".to_owned(),
        _ => {
            let digits = decimal(amount.abs(), if amount.abs() < 100.0 { 2 } else { 0 });
            format!("{}{}{digits}", if amount <= -0.005 { "-" } else { "" }, money_sign(scenario))
        }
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
        Fate::Restarted => "dropped at a restart",
        _ => "unfinished",
    }
}
