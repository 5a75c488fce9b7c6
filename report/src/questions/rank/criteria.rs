//! A ranking's criteria other than the objective, and the charts of the frontier.

use wasteloc_model::Instance;
use wasteloc_solver::questions::{Host, Ranking};

use crate::Page;
use crate::chart::{self, Dot};
use crate::number::decimal;
use crate::questions::rows::{self, Row};

pub(super) const EFFICIENT: &str = "A site is efficient if no other is as good on every criterion and better on one.";

/// A criterion other than the objective.
pub(super) struct Measure<'a> {
    pub header: &'a str,
    /// What a chart's axis calls it.
    title: String,
    more_is_better: bool,
    /// One for each host.
    values: Vec<f64>,
    /// The decimals that the values need, up to six.
    places: usize,
}

/// The residents exposed, if they are known, and then the planner's own criteria.
pub(super) fn measures<'a>(instance: &Instance, ranking: &'a Ranking) -> Vec<Measure<'a>> {
    let exposed = ranking.hosts.iter().map(|host| host.exposed).collect::<Option<_>>().map(|values| {
        let title = format!("Residents within {} km", instance.scenario().exposure_radius);
        Measure::new("Exposed", title, false, values)
    });
    let own = ranking.criteria.iter().map(|criterion| {
        let values = ranking.hosts.iter().map(|host| criterion.values[&host.site]).collect();
        Measure::new(&criterion.name, criterion.name.clone(), criterion.more_is_better, values)
    });
    exposed.into_iter().chain(own).collect()
}

impl<'a> Measure<'a> {
    fn new(header: &'a str, title: String, more_is_better: bool, values: Vec<f64>) -> Self {
        let suffice = |&places: &usize| values.iter().all(|value| format!("{value:.places$}").parse() == Ok(*value));
        Self { header, title, more_is_better, places: (0..6).find(suffice).unwrap_or(6), values }
    }

    pub fn cell(&self, host: usize) -> String {
        decimal(self.values[host], self.places)
    }
}

/// Adds a chart of the extra cost against each other criterion.
pub(super) fn add_frontiers(page: &mut Page, instance: &Instance, ranking: &Ranking, rows: &[Row]) {
    let measures = measures(instance, ranking);
    let currency = rows::currency(rows);
    if measures.is_empty() || ranking.hosts.iter().filter(|host| host.extra_cost.is_some()).count() < 2 {
        return;
    }
    let figure = |measure: &Measure| {
        let dot = |(place, (host, row)): (usize, (&Host, &Row))| {
            let extra = host.extra_cost?;
            let mut details = vec![format!("+{} a year, {}", currency.whole(extra), row.result())];
            details.extend(measures.iter().map(|measure| format!("{}: {}", measure.title, measure.cell(place))));
            Some(Dot {
                name: row.label.clone(),
                x: measure.values[place],
                y: extra,
                efficient: host.efficient,
                details,
            })
        };
        let dots: Vec<Dot> = ranking.hosts.iter().zip(rows).enumerate().filter_map(dot).collect();
        let caption = format!("{} and the extra cost, in {currency} a year", measure.title);
        let chart = chart::frontier(&caption, &measure.title, measure.more_is_better, &dots);
        (caption, chart)
    };
    let efficient = instance.names(ranking.hosts.iter().filter(|host| host.efficient).map(|host| host.site));
    page.heading("The efficient sites").paragraph(format!("{efficient}. {EFFICIENT}"));
    page.figures(measures.iter().map(figure));
}
