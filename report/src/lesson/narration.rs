//! A solve told from start to finish: the problem, each node in turn, and why the result is proved.

use unicode_width::UnicodeWidthStr;
use wasteloc_model::{Choice, Facility, Instance, printable};
use wasteloc_solver::Outcome;
use wasteloc_solver::events::{Event, Fate, Network, Step};

use super::Log;
use super::sentences::Narrator;
use super::tally::{Cluster, Tally};
use super::words::{Words, fate_name, list, subject};
use crate::number::{count, tonnes, whole};
use crate::plan::steering;
use crate::view::towns;

const LINE_WIDTH: usize = 100;
/// A node's further fixings are counted, and not told.
const MOST_FIXINGS: usize = 6;
/// A node's further rounds of relaxing and fixing are passed over.
const MOST_ROUNDS: usize = 3;
const MOST_CLUSTERS: usize = 20;

/// The search that `log` recorded, which solved `instance` and ended in `outcome`, as plain text.
pub fn narrate(instance: &Instance, log: &Log, outcome: &Outcome) -> String {
    let mut text = Text::default();
    text.heading("The problem");
    text.add("", &problem(instance));
    let mut narrator = Narrator::new(instance);
    for network in [Network::Waste, Network::Recycling, Network::Both] {
        let events: Vec<&Event> = log.events.iter().filter(|event| event.network == network).collect();
        if events.len() > 1 {
            text.heading(&format!("The search of {}", subject(network)));
        }
        for visit in events.chunk_by(|_, next| next.step != Step::Visited) {
            tell_visit(visit, &mut narrator, &mut text);
        }
    }
    if let Some(note) = log.cut_note() {
        text.gap();
        text.add("", &note);
    }
    incinerator_sites(Words(instance), &log.tally, outcome, &mut text);
    text.heading("The result");
    text.add("", &totals(&log.tally, outcome.stats.inner_nodes));
    text.add("", &Words(instance).verdict(outcome));
    if let Some(best) = &outcome.best {
        let plan = &best.plan;
        let plants = plan.hosts(Facility::Incinerator);
        let facilities = [
            (if plants.len() > 1 { "Incinerators" } else { "Incinerator" }, plants),
            ("Stations", &plan.stations),
            ("Centres", &plan.centres),
        ];
        for (kind, sites) in facilities.into_iter().filter(|(_, sites)| !sites.is_empty()) {
            let names: Vec<String> = sites.iter().map(|&site| Words(instance).name(site)).collect();
            text.add("- ", &format!("{kind}: {}", names.join(", ")));
        }
    }
    text.0
}

fn problem(instance: &Instance) -> String {
    let (sites, scenario) = (instance.sites(), instance.scenario());
    let hosts = |kind| (0..sites.len()).filter(|&site| instance.choice(kind, site) != Choice::Closed).count();
    let within_budget = |kind: Facility| {
        instance
            .budget(kind)
            .map(|budget| format!(" for at most {} a year", Words(instance).money(budget)))
            .unwrap_or_default()
    };
    let among = |most: Option<usize>, kind: Facility| {
        let number =
            most.map_or(format!("any number of {kind}s"), |most| format!("up to {}", count(most, &kind.to_string())));
        format!("{number} among {}{}", count(hosts(kind), "site"), within_budget(kind))
    };
    let choices = [
        instance.has_waste().then(|| match &scenario.incinerator {
            _ if Words(instance).has_several_plants() => {
                among(instance.most(Facility::Incinerator), Facility::Incinerator)
            }
            Some(name) => format!("the incinerator at {}", printable(name)),
            None => format!(
                "the incinerator among {}{}",
                count(hosts(Facility::Incinerator), "site"),
                within_budget(Facility::Incinerator)
            ),
        }),
        Some(among(scenario.max_stations, Facility::Station)),
        (scenario.max_centres > 0).then(|| among(Some(scenario.max_centres), Facility::Centre)),
    ];
    let choices: Vec<String> = choices.into_iter().flatten().collect();
    let aim = steering(scenario).map_or("at least cost".to_owned(), |terms| format!("at least cost, counting {terms}"));
    let apart = scenario.max_centres > 0 && !scenario.exclusive;
    format!(
        "The region has {} and {} t of waste a year. Place {}, {aim}.{} The search splits the plans into sets, \
         called nodes, and discards each set that provably holds nothing better than a plan it knows.{}",
        count(towns(instance), "town"),
        tonnes(sites.iter().map(|site| site.waste).sum()),
        list(choices.into_iter(), "and"),
        circumstances(instance),
        if apart {
            " Waste and recycling do not affect each other, so each has a tree, and their objectives add."
        } else {
            ""
        },
    )
}

/// A sentence, after a space, for each further thing that the search takes into account.
fn circumstances(instance: &Instance) -> String {
    let scenario = instance.scenario();
    let placements = Facility::ALL.iter().flat_map(|&kind| (0..instance.sites().len()).map(move |site| (kind, site)));
    let may_close =
        |&(kind, site): &(Facility, usize)| instance.exists(kind, site) && instance.choice(kind, site) == Choice::Free;
    let closable = placements.filter(may_close).count();
    let sentences = [
        (closable > 0).then(|| format!(" Of the facilities that exist, {} may close.", whole(closable as f64))),
        scenario.split.then(|| " A town may divide its tonnes among facilities.".to_owned()),
        (scenario.years > 1).then(|| {
            format!(" The plan must serve {} years, and all money is the level yearly amount.", scenario.years)
        }),
    ];
    sentences.into_iter().flatten().collect()
}

/// Tells one visit, and what follows it before the next.
fn tell_visit(events: &[&Event], narrator: &mut Narrator, text: &mut Text) {
    let (mut rounds, mut fixings, mut untold, mut has_generated) = (0, 0, 0, false);
    let last_round = events.iter().rposition(|event| matches!(event.step, Step::Relaxed { .. }));
    for (at, event) in events.iter().enumerate() {
        rounds += usize::from(matches!(event.step, Step::Relaxed { .. }));
        let is_minor = match event.step {
            Step::Fixed { .. } => {
                fixings += 1;
                untold += usize::from(fixings > MOST_FIXINGS);
                fixings > MOST_FIXINGS
            }
            Step::ColumnsGenerated { cuts, .. } => {
                std::mem::replace(&mut has_generated, true) && cuts == 0 && Some(at + 1) < last_round
            }
            Step::Closed { fate: Fate::Restarted, .. } => true,
            Step::Relaxed { .. } | Step::Propagated { .. } | Step::CountRaised { .. } | Step::ArcsRemoved { .. } => {
                rounds >= MOST_ROUNDS && Some(at) < last_round
            }
            _ => false,
        };
        let Some(sentence) = narrator.tell(event).filter(|_| !is_minor) else { continue };
        if untold > 0 && matches!(event.step, Step::Closed { .. }) {
            text.add("  ", &format!("In all, reduced costs fixed {} here.", count(MOST_FIXINGS + untold, "site")));
            untold = 0;
        }
        match event.step {
            Step::Created { parent: Some(_), .. } => text.add("  - ", &sentence),
            _ if event.step != Step::Visited && narrator.is_visiting(event.node) => text.add("  ", &sentence),
            _ => {
                text.gap();
                text.add("", &sentence);
            }
        }
    }
}

/// How each candidate for the incinerator was settled.
fn incinerator_sites(words: Words, tally: &Tally, outcome: &Outcome, text: &mut Text) {
    let chosen = outcome.best.as_ref().and_then(|best| Some((best.plan.incinerator?, best.plan.stations.len())));
    let is_halved = |cluster: &Cluster| cluster.sites.len() > 1 && cluster.ending.0 == Fate::Branched;
    let is_chosen = |cluster: &Cluster| {
        chosen.is_some_and(|(site, stations)| {
            cluster.sites.contains(&site)
                && cluster.count.is_none_or(|(least, most)| (least..=most).contains(&stations))
        })
    };
    let mut clusters: Vec<&Cluster> =
        tally.clusters.iter().filter(|cluster| !cluster.sites.is_empty() && !is_halved(cluster)).collect();
    clusters.sort_by_key(|cluster| (!is_chosen(cluster), std::cmp::Reverse(cluster.nodes)));
    if !clusters.is_empty() {
        text.heading("The incinerator's sites");
    }
    for cluster in clusters.iter().take(MOST_CLUSTERS) {
        let (node, nodes) = (cluster.node, count(cluster.nodes, "node"));
        let why = match cluster.ending {
            (Fate::Unfinished, _) => "not settled when the search ended".to_owned(),
            _ if is_chosen(cluster) => format!("has the best plan, settled in {nodes}"),
            (Fate::Pruned, bound) => format!("pruned at node {node}, by a bound of {}", words.money(bound)),
            (Fate::Infeasible, _) => format!("no plan is possible, as node {node} shows"),
            _ => format!("nothing better in {nodes}"),
        };
        text.add(
            "- ",
            &format!("{}{}: {why}.", words.names(&cluster.sites, "and"), words.with_stations(cluster.count)),
        );
    }
    let rest = clusters.len().saturating_sub(MOST_CLUSTERS);
    if rest > 0 {
        text.add("- ", &format!("Not listed: {}.", count(rest, "more verdict")));
    }
}

fn totals(tally: &Tally, inner_nodes: u64) -> String {
    let fates = [Fate::Branched, Fate::Pruned, Fate::Infeasible, Fate::Solved, Fate::Restarted, Fate::Unfinished];
    let met: Vec<Fate> = fates.into_iter().filter(|&fate| tally.ended(fate) > 0).collect();
    if met.is_empty() {
        return "The search made no nodes.".to_owned();
    }
    let inner = match inner_nodes {
        0 => String::new(),
        _ => format!(
            " Searches within those nodes, of parts, neighbourhoods or single networks, visited {}.",
            count(inner_nodes as usize, "inner node")
        ),
    };
    let cuts = if tally.cuts > 0 { format!(" It added {}.", count(tally.cuts, "cut")) } else { String::new() };
    format!(
        "The search made {} and visited {}: {}. It found {} and made {}.{cuts}{inner}",
        count(met.iter().map(|&fate| tally.ended(fate)).sum(), "node"),
        whole(tally.visited as f64),
        list(met.iter().map(|&fate| format!("{} {}", whole(tally.ended(fate) as f64), fate_name(fate))), "and"),
        count(tally.incumbents, "incumbent"),
        count(tally.fixings, "fixing"),
    )
}

/// Text that is wrapped as it grows.
#[derive(Default)]
pub(super) struct Text(pub String);

impl Text {
    fn heading(&mut self, title: &str) {
        self.gap();
        self.0 += &format!("{title}\n{}\n", "=".repeat(title.len()));
    }

    pub fn gap(&mut self) {
        if !self.0.is_empty() && !self.0.ends_with("=\n") {
            self.0.push('\n');
        }
    }

    /// Adds a paragraph after `lead`, and indents its other lines as far.
    pub fn add(&mut self, lead: &str, paragraph: &str) {
        let mut line = lead.to_owned();
        for word in paragraph.split(' ') {
            if line.len() > lead.len() && line.width() + word.width() > LINE_WIDTH {
                self.0 += &format!("{}\n", line.trim_end());
                line = " ".repeat(lead.len());
            }
            line += &format!("{word} ");
        }
        self.0 += &format!("{}\n", line.trim_end());
    }
}
