//! Tables 1 to 5 of Ercole and Reyes Salazar (2021): the published sites, costs and times beside ours.

mod comparison;
mod figures;
mod published;

use serde_json::{Value, json};
use wasteloc_model::Instance;
use wasteloc_solver::{Outcome, Status};

use self::comparison::{Comparison, compare};
use self::published::{PrintedRow, TABLES};
use crate::number::{duration, whole};
use crate::{Page, Table, plan};

/// One of the report's scenarios, solved.
pub struct Solved {
    name: &'static str,
    instance: Instance,
    outcome: Outcome,
}

impl Solved {
    /// `name` is the scenario's in [`report_scenarios`](wasteloc_model::read::report_scenarios).
    pub fn new(name: &'static str, instance: Instance, outcome: Outcome) -> Self {
        Self { name, instance, outcome }
    }

    fn is_finished(&self) -> bool {
        matches!(self.outcome.status, Status::Optimal | Status::Infeasible)
    }
}

/// Whether the report has been reproduced, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Agreement {
    /// Every site and cost is as published.
    Match,
    /// A scenario is missing or was stopped before its proof, so it shows nothing either way.
    Unproven,
    /// A proven result differs from the published one.
    Mismatch,
}

/// The report's tables, compared with our solves.
pub struct Reproduction<'a> {
    solves: &'a [Solved],
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    table: u8,
    printed: &'static PrintedRow,
    solved: &'a Solved,
    comparisons: Vec<Comparison>,
}

impl Row<'_> {
    fn agreement(&self) -> Agreement {
        match self.comparisons.iter().all(|comparison| comparison.agrees) {
            true => Agreement::Match,
            false if self.solved.is_finished() => Agreement::Mismatch,
            false => Agreement::Unproven,
        }
    }

    fn table(&self) -> Table {
        let mut table = Table::new().left(self.printed.scenario).left("Published").left("Ours").left("Match");
        for Comparison { item, published, ours, agrees, note } in &self.comparisons {
            let verdict = match (agrees, note) {
                (true, None) => "yes",
                (true, Some(_)) => "yes, see note",
                (false, _) if self.solved.is_finished() => "NO",
                (false, _) => "unproven",
            };
            table.row([item, published.join(", ").as_str(), &ours.join(", "), verdict]);
        }
        let theirs = self.printed.seconds.map_or("not given".to_owned(), |time| format!("about {}", duration(time)));
        table.row(["Time", &theirs, &duration(self.solved.outcome.stats.seconds)]);
        table
    }
}

impl<'a> Reproduction<'a> {
    /// Compares `solves` with every row of the report that they bear on.
    pub fn new(solves: &'a [Solved]) -> Self {
        let printed = TABLES.iter().flat_map(|table| table.rows.iter().map(|row| (table.number, row)));
        let rows = printed.filter_map(|(table, printed)| {
            let solved = solves.iter().find(|solved| solved.name == printed.scenario)?;
            Some(Row { table, printed, solved, comparisons: compare(printed, &solved.instance, &solved.outcome) })
        });
        Self { solves, rows: rows.collect() }
    }

    /// The worst agreement of any row.
    pub fn agreement(&self) -> Agreement {
        let is_complete = self.rows.len() == TABLES.iter().map(|table| table.rows.len()).sum::<usize>();
        let at_best = if is_complete { Agreement::Match } else { Agreement::Unproven };
        self.rows.iter().map(Row::agreement).fold(at_best, Agreement::max)
    }

    /// For a terminal: the five tables, and then a summary.
    pub fn text(&self) -> String {
        let mut page = Page::new("");
        for table in &TABLES {
            page.heading(format!("Table {}: {}", table.number, table.subject)).append(self.section(table.number));
        }
        page.heading("Summary").append(self.summary()).to_string()
    }

    /// One offline page, which adds charts and maps.
    pub fn html(&self) -> String {
        let mut page = Page::new("Ercole and Reyes Salazar (2021), reproduced");
        page.append(self.summary()).figures(figures::charts(&self.rows));
        for table in &TABLES {
            page.heading(format!("Table {}: {}", table.number, table.subject)).append(self.section(table.number));
            page.figures(figures::maps(self.rows_of(table.number)));
        }
        page.html()
    }

    /// Each row of each table with its comparisons, and each scenario as `solve --json` gives it.
    pub fn json(&self) -> Value {
        let rows = self.rows.iter().map(|row| {
            json!({
                "table": row.table,
                "scenario": row.printed.scenario,
                "matches": row.agreement() == Agreement::Match,
                "published_seconds": row.printed.seconds,
                "seconds": row.solved.outcome.stats.seconds,
                "comparisons": row.comparisons,
            })
        });
        let solves = self.solves.iter().map(|solved| (solved.name, plan::json(&solved.instance, &solved.outcome)));
        json!({
            "format_version": plan::FORMAT_VERSION,
            "matches": self.agreement() == Agreement::Match,
            "rows": rows.collect::<Value>(),
            "scenarios": solves.collect::<Value>(),
        })
    }

    fn rows_of(&self, table: u8) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(move |row| row.table == table)
    }

    fn section(&self, table: u8) -> Page {
        let mut page = Page::new("");
        for row in self.rows_of(table) {
            page.table(row.table());
            for note in row.comparisons.iter().filter_map(|comparison| comparison.note.as_ref()) {
                page.note(note);
            }
        }
        page
    }

    fn summary(&self) -> Page {
        let mut table = Table::new().left("Table").left("Scenario").right("Published, k€").right("Ours, €");
        table = table.right("Published time").right("Our time").left("Match");
        for row in &self.rows {
            let outcome = &row.solved.outcome;
            table.row([
                row.table.to_string(),
                row.printed.scenario.to_owned(),
                row.printed.plan.as_ref().map_or("infeasible".to_owned(), |plan| format!("{:.1}", plan.transport)),
                outcome
                    .best
                    .as_ref()
                    .map_or(outcome.status.name().to_owned(), |best| whole(best.audit.cost.transport())),
                row.printed.seconds.map(duration).unwrap_or_default(),
                duration(outcome.stats.seconds),
                row.agreement().word().to_owned(),
            ]);
        }
        let mut page = Page::new("");
        page.table(table).note("The published times came from Xpress 8.7 on a Core i7, so they are context only.");
        page.paragraph(match self.agreement() {
            Agreement::Match => "Reproduced: every site and cost matches the report, given the misprint in Table 4.",
            Agreement::Unproven => "Not reproduced: the search was stopped before it had proved every scenario.",
            Agreement::Mismatch => "Not reproduced: a result differs from the report. Has the data been changed?",
        });
        page
    }
}

impl Agreement {
    fn word(self) -> &'static str {
        match self {
            Self::Match => "yes",
            Self::Unproven => "unproven",
            Self::Mismatch => "NO",
        }
    }
}
