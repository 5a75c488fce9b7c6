//! A solve told to a planner: briefly for the terminal, and in full as a page.

use wasteloc_model::{Facility, Instance};
use wasteloc_solver::Outcome;

use super::{Account, Baseline, settings, verdict_under};
use crate::Page;
use crate::number::{count, duration};
use crate::view::{Open, View, towns};

const FREE_STATIONS: &str = "Stations cost nothing here and their number has no limit, so the best plan puts one in \
    nearly every town. Give --station-cost, --max-stations or --station-penalty.";

/// The advice for a plan that swaps existing facilities of a kind for new ones that cost nothing to build.
macro_rules! free_to_replace {
    ($kind:literal) => {
        concat!(
            "New ",
            $kind,
            "s cost nothing to build here, so the plan puts them in place of existing ones, and its cost is \
            too low. Give --",
            $kind,
            "-cost, or say which sites can host one."
        )
    };
}

const FREE_TO_REPLACE: [(Facility, &str); 3] = [
    (Facility::Incinerator, free_to_replace!("incinerator")),
    (Facility::Station, free_to_replace!("station")),
    (Facility::Centre, free_to_replace!("centre")),
];

/// The account of one solve.
pub struct Report<'a> {
    instance: &'a Instance,
    outcome: &'a Outcome,
    pub(crate) account: Option<Account<'a>>,
    source: Option<String>,
    notes: Vec<String>,
    answers: Page,
}

impl<'a> Report<'a> {
    /// The account of `outcome`, which came from solving `instance`.
    pub fn new(instance: &'a Instance, outcome: &'a Outcome) -> Self {
        let account = outcome.best.as_ref().map(|best| Account::new(instance, &best.plan));
        Self { instance, outcome, account, source: None, notes: Vec::new(), answers: Page::new("") }
    }

    /// Sets the plan beside a `baseline`.
    #[must_use]
    pub fn with_baseline(self, baseline: &'a Baseline) -> Self {
        Self { account: self.account.map(|account| account.with_baseline(baseline)), ..self }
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
        let mut page = Page::new("");
        page.paragraph(self.verdict());
        if let Some(account) = &self.account {
            page.headlines(account.money().into_iter().chain(account.network()));
        }
        if let Some(advice) = self.advice() {
            page.note(advice);
        }
        self.add_caveats(&mut page);
        if let Some(account) = &self.account {
            page.append(account.in_brief());
        }
        page.append(self.answers.clone()).paragraph(self.effort()).to_string()
    }

    /// One offline page. It opens with what a council asks first, and adds the maps, each site's hauls and the settings.
    pub fn html(&self) -> String {
        let title = match self.account {
            None => "No plan",
            Some(_) if self.instance.has_waste() => "Waste plan",
            Some(_) => "Recycling plan",
        };
        let mut page = Page::new(&format!("{title} for {}", count(towns(self.instance), "town")));
        // It puts the figures in doubt, so it comes before them.
        if let Some(advice) = self.advice() {
            page.note(advice);
        }
        if let Some(account) = &self.account {
            page.append(account.first_page()).heading("How sure this is");
        }
        page.paragraph(self.verdict());
        self.add_caveats(&mut page);
        if let Some(account) = &self.account {
            page.append(account.in_full());
        }
        page.append(self.answers.clone());
        page.heading("Settings").table(settings::table(self.instance));
        if let Some(account) = &self.account {
            page.append(account.appendix());
        }
        page.paragraph(self.effort()).html()
    }

    /// What the planner should set next, if the plan shows that something was left out.
    pub fn advice(&self) -> Option<&'static str> {
        let view = &self.account.as_ref()?.view;
        let replaced = FREE_TO_REPLACE.into_iter().find(|&(facility, _)| replaces_for_free(view, facility));
        replaced.map(|(_, advice)| advice).or(has_free_stations(view).then_some(FREE_STATIONS))
    }

    fn verdict(&self) -> String {
        verdict_under(self.instance.scenario(), self.outcome)
    }

    fn add_caveats(&self, page: &mut Page) {
        if let Some(source) = &self.source {
            page.paragraph(source);
        }
        for note in &self.notes {
            page.note(note);
        }
        if self.instance.collection().are_estimates() {
            let detour = self.instance.scenario().detour;
            let which = if self.instance.transfer().are_estimates() { "Distances" } else { "Collection distances" };
            page.note(format!("{which} are estimates: {detour} times the straight line between sites."));
        }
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
    let costs_nothing = |open: &Open| open.capital + view.instance.running_cost(open.facility, open.site) == 0.0;
    is_free && scenario.station_cost == 0.0 && built.peek().is_some() && built.all(costs_nothing)
}

/// Whether the plan closes a `facility` and builds others, though building has been given no price.
fn replaces_for_free(view: &View, facility: Facility) -> bool {
    let mut built = view.all(facility).filter(|open| !open.existing).peekable();
    let is_priced = view.instance.scenario().states(&format!("{facility}-cost"));
    let closes = view.closed.iter().any(|closed| closed.0 == facility);
    closes && !is_priced && built.peek().is_some() && built.all(|open| open.price == 0.0)
}
