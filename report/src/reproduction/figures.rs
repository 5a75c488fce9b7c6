//! The charts and maps of a reproduction.

use super::Row;
use crate::Svg;
use crate::chart::{Bar, bars};
use crate::map::{self, Network};
use crate::number::duration;

/// For each scenario, our transport cost and our time, with the published figures beside them.
pub(super) fn charts(rows: &[Row]) -> [(&'static str, Svg); 2] {
    let (mut costs, mut times) = (Vec::new(), Vec::<Bar>::new());
    for row in rows {
        let (name, outcome) = (row.printed.scenario, &row.solved.outcome);
        if times.iter().any(|bar| bar.label == name) {
            continue;
        }
        let bar = |value, ours: String, published: Option<String>| Bar {
            label: name.to_owned(),
            value,
            text: published.map_or(ours.clone(), |published| format!("{ours} (published: {published})")),
            proved: row.solved.is_finished(),
        };
        times.push(bar(outcome.stats.seconds, duration(outcome.stats.seconds), row.printed.seconds.map(duration)));
        let published = row.printed.plan.as_ref().map(|plan| format!("{:.1}", plan.transport));
        costs.push(match outcome.best.as_ref().map(|best| best.audit.cost.transport() / 1000.0) {
            Some(transport) => bar(transport, format!("{transport:.1}"), published),
            None => bar(0.0, "no plan".to_owned(), published),
        });
    }
    [("Our transport cost, k€ a year", costs), ("Our time", times)].map(|(title, list)| (title, bars(title, &list)))
}

/// A panel for each network of each plan, captioned by its scenario.
pub(super) fn maps<'a>(rows: impl Iterator<Item = &'a Row<'a>>) -> Vec<(&'static str, Svg)> {
    let mut maps = Vec::new();
    for row in rows {
        let Some(best) = &row.solved.outcome.best else { continue };
        let panel = |&network| Some((row.printed.scenario, map::panel(&row.solved.instance, &best.plan, network)?));
        maps.extend(Network::of(&best.plan).iter().filter_map(panel));
    }
    maps
}
