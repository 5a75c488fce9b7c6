//! All that a sweep, a ranking or a check has to say, put together once for every front end.

use std::path::{Path, PathBuf};

use serde_json::Value;
use wasteloc_model::Instance;
use wasteloc_model::read::Loaded;
use wasteloc_solver::questions::{Ranking, Sweep};

use super::check::Comparison;
use super::{rank, sweep};
use crate::{Files, Page, reading};

/// The result of a question, as text, as JSON and as the files of a folder. Each is drawn up only when it is asked for.
pub struct Findings<'a> {
    subject: Subject<'a>,
    inputs: Vec<PathBuf>,
}

enum Subject<'a> {
    Sweep(&'a Sweep),
    Ranking(&'a Instance, &'a Ranking),
    Check(&'a Loaded, &'a Comparison<'a>),
}

impl<'a> Findings<'a> {
    /// The files of a sweep's folder. The last needs its regret.
    pub const SWEEP_FILES: &'static [&'static str] = &["sweep.json", "sweep.csv", "sweep.html", "regret.csv"];
    /// The files of a ranking's folder.
    pub const RANK_FILES: &'static [&'static str] = &["rank.json", "rank.csv", "rank.html"];
    /// The files of a check's folder.
    pub const CHECK_FILES: &'static [&'static str] = &["check.json", "check.html"];

    /// Those of a sweep of the region that was `loaded`.
    pub fn of_sweep(loaded: &Loaded, sweep: &'a Sweep) -> Self {
        Self { subject: Subject::Sweep(sweep), inputs: loaded.files.clone() }
    }

    /// Those of a ranking of the hosts of `instance`.
    pub fn of_ranking(loaded: &Loaded, instance: &'a Instance, ranking: &'a Ranking) -> Self {
        Self { subject: Subject::Ranking(instance, ranking), inputs: loaded.files.clone() }
    }

    /// Those of a check of the plan in `plan_file`.
    pub fn of_check(loaded: &'a Loaded, plan_file: &Path, comparison: &'a Comparison<'a>) -> Self {
        let inputs = loaded.files.iter().cloned().chain([plan_file.to_owned()]).collect();
        Self { subject: Subject::Check(loaded, comparison), inputs }
    }

    /// What the command prints.
    pub fn text(&self) -> String {
        match self.subject {
            Subject::Sweep(sweep) => sweep::text(sweep),
            Subject::Ranking(instance, ranking) => rank::text(instance, ranking),
            Subject::Check(loaded, comparison) => check_page(loaded, comparison).to_string(),
        }
    }

    /// What the command prints with `--json`.
    pub fn json(&self) -> Value {
        match self.subject {
            Subject::Sweep(sweep) => sweep::json(sweep),
            Subject::Ranking(instance, ranking) => rank::json(instance, ranking),
            Subject::Check(_, comparison) => comparison.json(),
        }
    }

    /// The content of its files.
    pub fn files(&self) -> Files {
        let json = Some(format!("{:#}\n", self.json()));
        let (names, contents) = match self.subject {
            Subject::Sweep(sweep) => (
                Self::SWEEP_FILES,
                vec![json, Some(sweep::csv(sweep)), Some(sweep::html(sweep)), sweep::regret_csv(sweep)],
            ),
            Subject::Ranking(instance, ranking) => {
                (Self::RANK_FILES, vec![json, Some(rank::csv(instance, ranking)), Some(rank::html(instance, ranking))])
            }
            Subject::Check(loaded, comparison) => {
                (Self::CHECK_FILES, vec![json, Some(check_page(loaded, comparison).html())])
            }
        };
        Files::new(names.iter().copied().zip(contents), &self.inputs)
    }
}

fn check_page(loaded: &Loaded, comparison: &Comparison) -> Page {
    let mut page = comparison.page();
    page.paragraph(reading::summary(loaded));
    page
}
