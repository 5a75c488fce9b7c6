//! A solve told to a planner: briefly for the terminal, and in full as a page.

use wasteloc_model::{Facility, Instance, Scenario};
use wasteloc_solver::{Outcome, Status};

use super::tables;
use crate::number::{Currency, count, duration, percent, tonnes};
use crate::view::{Open, View};
use crate::{Page, map};

const FREE_STATIONS: &str = "Stations cost nothing here and their number has no limit, so the best plan puts one in \
    nearly every town. Give --station-cost, --max-stations or --station-penalty.";

/// Says what the search has proved about the objective, in euros. [`verdict_under`] knows the scenario, and says more.
pub fn verdict<P>(outcome: &Outcome<P>) -> String {
    verdict_in(Currency::EURO, outcome)
}

/// Says what the search has proved, and never more: only an objective that is all money makes its optimum the cheapest.
pub fn verdict_under<P>(scenario: &Scenario, outcome: &Outcome<P>) -> String {
    let verdict = verdict_in(Currency::of(scenario), outcome);
    match (outcome.status, steering(scenario)) {
        (Status::Optimal, None) => "Proven optimal: no cheaper plan exists.".to_owned(),
        (Status::Optimal, Some(terms)) => format!("{verdict} It includes {terms}, so another plan may cost less."),
        _ => verdict,
    }
}

/// The terms of the objective that are not money spent, if there are any.
pub(crate) fn steering(scenario: &Scenario) -> Option<&'static str> {
    match (scenario.dispersion > 0.0, scenario.station_penalty > 0.0) {
        (true, true) => Some("the dispersion reward and the station penalty"),
        (true, false) => Some("the dispersion reward"),
        (false, true) => Some("the station penalty"),
        (false, false) => None,
    }
}

fn verdict_in<P>(currency: Currency, outcome: &Outcome<P>) -> String {
    let ending = match outcome.status {
        Status::Optimal => return "Proven optimal: no plan has a lower objective.".to_owned(),
        Status::Infeasible => return "Infeasible: no plan meets all the rules.".to_owned(),
        Status::GapLimit => "Within the requested gap",
        Status::TimeLimit => "Stopped at the time limit",
        Status::NodeLimit => "Stopped at the node limit",
        _ => "Interrupted",
    };
    match outcome.gap() {
        None => format!("{ending} before any plan was found. One may still exist."),
        Some(gap) if gap.is_finite() => {
            let (gap, bound) = (percent(gap), currency.whole(outcome.bound.floor()));
            format!(
                "{ending}. This is the best plan found, with a gap of {gap}: no plan has an objective below {bound}."
            )
        }
        Some(_) => format!("{ending}. This is the best plan found, and a much better one may exist."),
    }
}

/// The account of one solve.
pub struct Report<'a> {
    instance: &'a Instance,
    outcome: &'a Outcome,
    view: Option<View<'a>>,
    source: Option<String>,
    notes: Vec<String>,
    answers: Page,
}

impl<'a> Report<'a> {
    /// The account of `outcome`, which came from solving `instance`.
    pub fn new(instance: &'a Instance, outcome: &'a Outcome) -> Self {
        let view = outcome.best.as_ref().map(|best| View::new(instance, &best.plan));
        Self { instance, outcome, view, source: None, notes: Vec::new(), answers: Page::new("") }
    }

    /// Says what was read, as [`reading::summary`](crate::reading::summary) does.
    #[must_use]
    pub fn with_source(self, source: impl Into<String>) -> Self {
        Self { source: Some(source.into()), ..self }
    }

    /// Adds a caveat about the data.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds sections that follow the plan, such as its alternatives or why there is none.
    #[must_use]
    pub fn with_sections(mut self, sections: Page) -> Self {
        self.answers.append(sections);
        self
    }

    /// For a terminal: where, how loaded, who sends to whom, and what it costs.
    pub fn text(&self) -> String {
        let mut page = self.opening();
        if let Some(view) = &self.view {
            facilities(&mut page, view);
            for (heading, recycling) in [("Who sends waste to whom", false), ("Who sends recyclables to whom", true)] {
                let network = || view.open.iter().filter(|open| (open.facility == Facility::Centre) == recycling);
                if network().any(|open| !open.is_idle()) {
                    page.heading(heading).table(tables::senders(view, network()));
                }
            }
            costs(&mut page, view);
        }
        page.append(self.answers.clone()).paragraph(self.effort()).to_string()
    }

    /// One offline page, which adds the map, each site's hauls and the settings.
    pub fn html(&self) -> String {
        let mut page = self.opening();
        if let Some(view) = &self.view {
            match map::plan(self.instance, view.plan) {
                Some(map) => page.figures([("", map)]),
                None => page.note("There is no map, because the sites have no coordinates."),
            };
            costs(&mut page, view);
            facilities(&mut page, view);
        }
        page.append(self.answers.clone());
        page.heading("Settings").table(tables::settings(self.instance));
        if let Some(view) = &self.view {
            page.heading("Who sends to whom, in a year").table(tables::sites(view));
        }
        page.paragraph(self.effort()).html()
    }

    /// What the planner should set next, if the plan shows that something was left out.
    pub fn advice(&self) -> Option<&'static str> {
        self.view.as_ref().is_some_and(has_free_stations).then_some(FREE_STATIONS)
    }

    fn opening(&self) -> Page {
        let sites = count(self.instance.sites().len(), "site");
        let mut page =
            Page::new(&format!("{} for {sites}", if self.view.is_some() { "Waste plan" } else { "No plan" }));
        page.paragraph(verdict_under(self.instance.scenario(), self.outcome));
        if let Some(view) = &self.view {
            page.headlines(headlines(view));
        }
        if let Some(source) = &self.source {
            page.paragraph(source);
        }
        for note in &self.notes {
            page.note(note);
        }
        if let Some(advice) = self.advice() {
            page.note(advice);
        }
        if self.instance.collection().are_estimates() {
            let detour = self.instance.scenario().detour;
            let which = if self.instance.transfer().are_estimates() { "Distances" } else { "Collection distances" };
            page.note(format!("{which} are estimates: {detour} times the straight line between sites."));
        }
        page
    }

    fn effort(&self) -> String {
        let (sites, stats) = (count(self.instance.sites().len(), "site"), self.outcome.stats);
        format!("The search over {sites} took {} and {}.", duration(stats.seconds), count(stats.nodes as usize, "node"))
    }
}

/// Whether the plan builds stations that nothing in the scenario holds back.
fn has_free_stations(view: &View) -> bool {
    let scenario = view.instance.scenario();
    let is_free = scenario.max_stations.is_none() && scenario.station_penalty == 0.0;
    let mut built = view.all(Facility::Station).filter(|open| !open.existing).peekable();
    is_free && scenario.station_cost == 0.0 && built.peek().is_some() && built.all(|open| open.capital == 0.0)
}

fn headlines(view: &View) -> Vec<(&'static str, String)> {
    let hosts: Vec<&str> = view.all(Facility::Incinerator).map(|open| view.name(open.site)).collect();
    let incinerators = match hosts[..] {
        [] => ("Incinerator", "none needed".to_owned()),
        [only] => ("Incinerator", only.to_owned()),
        _ => ("Incinerators", hosts.join(", ")),
    };
    let (stations, existing) =
        (view.plan.stations.len(), view.all(Facility::Station).filter(|open| open.existing).count());
    let stations =
        if existing == 0 { stations.to_string() } else { format!("{} new, {existing} existing", stations - existing) };
    let mut headlines = vec![incinerators, ("Transfer stations", stations)];
    if view.instance.scenario().max_centres > 0 {
        headlines.push(("Recycling centres", view.plan.centres.len().to_string()));
    }
    headlines.push(("Transport", format!("{} a year", view.currency().whole(view.cost.transport()))));
    for (title, amount) in [("Fees", view.cost.fees), ("New facilities", view.cost.capital)] {
        headlines.extend((amount > 0.0).then(|| (title, format!("{} a year", view.currency().whole(amount)))));
    }
    headlines
}

fn facilities(page: &mut Page, view: &View) {
    let several = view.plan.has_several_incinerators();
    let incinerators = if several { "Incinerators" } else { "Incinerator" };
    for (facility, heading) in [
        (Facility::Incinerator, incinerators),
        (Facility::Station, "Transfer stations"),
        (Facility::Centre, "Recycling centres"),
    ] {
        match view.all(facility).next() {
            Some(open) if facility == Facility::Incinerator && !several && has_no_terms(view, open) => {
                let [load, direct] = [open.load, tables::direct_tonnes(view, open)].map(tonnes);
                let name = view.name(open.site);
                let text = format!("{name} takes {load} t a year, of which {direct} t come without passing a station.");
                page.heading(heading).paragraph(text);
            }
            Some(_) => {
                page.heading(heading).table(tables::facilities(view, facility));
            }
            None => {}
        }
    }
    if several && view.all_transfers().next().is_some() {
        page.heading("Which station feeds which incinerator").table(tables::transfers(view));
    }
    if view.open.iter().any(|open| open.is_idle()) {
        page.note("An idle facility takes nothing. It exists already, was required, or earns a dispersion reward.");
    }
}

/// Whether a table would say no more of an incinerator than its load.
fn has_no_terms(view: &View, open: &Open) -> bool {
    let is_free = view.instance.fee(open.facility, open.site) == 0.0;
    is_free && open.capacity.is_infinite() && !open.existing && view.label(open).is_none()
}

fn costs(page: &mut Page, view: &View) {
    page.heading("Costs").table(tables::cost_table_in(view.currency(), &view.cost));
    if view.cost.penalty > 0.0 || view.cost.dispersion > 0.0 {
        page.paragraph("The objective is what is minimised. Penalties and rewards steer it, and are not money spent.");
    }
}
