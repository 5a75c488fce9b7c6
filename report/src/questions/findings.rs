//! All that a sweep, a ranking or a check has to say, put together once for every front end.

use std::path::{Path, PathBuf};

use serde_json::Value;
use wasteloc_model::read::Loaded;
use wasteloc_model::{Instance, Notice};
use wasteloc_solver::questions::{QuestionError, Ranking, Sweep};
use wasteloc_solver::{Options, Status};

use super::check::Comparison;
use super::{baselines, rank, sweep};
use crate::plan::Baseline;
use crate::{Files, Page, reading};

/// The result of a question, as text, as JSON and as the files of a folder. Each is drawn up only when it is asked for.
pub struct Findings<'a> {
    subject: Subject<'a>,
    inputs: Vec<PathBuf>,
    /// One for each point of a sweep, or one for a ranking, or none.
    baselines: Vec<Baseline>,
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
    /// The files of a check's folder. For a mere list of facilities, it also has those of the plan that was found.
    pub const CHECK_FILES: &'static [&'static str] = &["check.json", "check.html"];

    /// Those of a sweep of the region that was `loaded`.
    pub fn of_sweep(loaded: &Loaded, sweep: &'a Sweep) -> Self {
        Self { subject: Subject::Sweep(sweep), inputs: loaded.files.clone(), baselines: Vec::new() }
    }

    /// Those of a ranking of the hosts of `instance`.
    pub fn of_ranking(loaded: &Loaded, instance: &'a Instance, ranking: &'a Ranking) -> Self {
        Self { subject: Subject::Ranking(instance, ranking), inputs: loaded.files.clone(), baselines: Vec::new() }
    }

    /// Those of a check of the plan in `plan_file`.
    pub fn of_check(loaded: &'a Loaded, plan_file: &Path, comparison: &'a Comparison<'a>) -> Self {
        let inputs = loaded.files.iter().cloned().chain([plan_file.to_owned()]).collect();
        Self { subject: Subject::Check(loaded, comparison), inputs, baselines: Vec::new() }
    }

    /// Finds the baseline that was `loaded`, if there is one, and sets a sweep's plans or a ranking's best beside it.
    /// A check has its own, from [`Comparison::with_baseline`].
    pub fn against_baseline(self, loaded: &Loaded, options: &Options) -> Result<Self, QuestionError> {
        let instances = match self.subject {
            Subject::Sweep(sweep) => sweep.points.iter().map(|point| &point.instance).collect(),
            Subject::Ranking(instance, _) => vec![instance],
            Subject::Check(..) => Vec::new(),
        };
        Ok(Self { baselines: baselines::under_each(loaded, &instances, options)?, ..self })
    }

    /// The [warnings](Baseline::warnings) of that baseline, at a sweep's first point. Show these to the user.
    pub fn warnings(&self) -> &[Notice] {
        self.baselines.first().map_or(&[], Baseline::warnings)
    }

    /// How the solves ended or, if they finished, how the searches for the baseline did.
    pub fn status(&self) -> Status {
        let status = match self.subject {
            Subject::Sweep(sweep) => sweep.status,
            Subject::Ranking(_, ranking) => ranking.status,
            Subject::Check(_, comparison) => comparison.status(),
        };
        let is_finished = matches!(status, Status::Optimal | Status::GapLimit);
        self.baselines.iter().find_map(Baseline::stopped_by).filter(|_| is_finished).unwrap_or(status)
    }

    /// What the command prints.
    pub fn text(&self) -> String {
        match self.subject {
            Subject::Sweep(sweep) => sweep::text_against(sweep, &self.baselines),
            Subject::Ranking(instance, ranking) => rank::text_against(instance, ranking, self.baselines.first()),
            Subject::Check(loaded, comparison) => with_source(comparison.page(), loaded).to_string(),
        }
    }

    /// What the command prints with `--json`.
    pub fn json(&self) -> Value {
        match self.subject {
            Subject::Sweep(sweep) => sweep::json_against(sweep, &self.baselines),
            Subject::Ranking(instance, ranking) => rank::json_against(instance, ranking, self.baselines.first()),
            Subject::Check(_, comparison) => comparison.json(),
        }
    }

    /// The content of its files.
    pub fn files(&self) -> Files {
        let json = Some(format!("{:#}\n", self.json()));
        let (names, contents) = match self.subject {
            Subject::Sweep(sweep) => {
                let csv = sweep::csv_against(sweep, &self.baselines);
                let html = sweep::html_against(sweep, &self.baselines);
                (Self::SWEEP_FILES, vec![json, Some(csv), Some(html), sweep::regret_csv(sweep)])
            }
            Subject::Ranking(instance, ranking) => {
                let html = rank::html_against(instance, ranking, self.baselines.first());
                (Self::RANK_FILES, vec![json, Some(rank::csv(instance, ranking)), Some(html)])
            }
            Subject::Check(loaded, comparison) => {
                let contents = [json, Some(with_source(comparison.full_page(), loaded).html())];
                let own = Self::CHECK_FILES.iter().copied().zip(contents);
                return Files::new(own.chain(comparison.plan_files()), &self.inputs);
            }
        };
        Files::new(names.iter().copied().zip(contents), &self.inputs)
    }
}

fn with_source(mut page: Page, loaded: &Loaded) -> Page {
    page.paragraph(reading::summary(loaded));
    page
}
