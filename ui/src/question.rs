//! The questions that take many solves: a sweep of one setting, and a ranking of the hosts.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::{Value, json};
use wasteloc_model::{Facility, Instance, Notice};
use wasteloc_report::Files;
use wasteloc_report::questions::Findings;
use wasteloc_solver::questions::{self, Axis, Host, OnRow, Point, QuestionError, Ranking, Sweep};
use wasteloc_solver::{Options, Outcome};

use crate::solved::Case;
use crate::study::Study;

/// More values than this make a table that nobody reads.
const MOST_POINTS: usize = 200;

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    /// `values` are as `--vary` takes them.
    Sweep {
        setting: String,
        values: String,
        regret: bool,
    },
    Rank {
        kind: Facility,
    },
}

enum Finding {
    Sweep(Sweep),
    Ranking(Box<Instance>, Box<Ranking>),
}

pub struct Answered {
    case: Arc<Case>,
    finding: Finding,
}

impl Question {
    pub fn ask(&self, case: Arc<Case>, options: &Options, on_row: OnRow) -> Result<Answered, QuestionError> {
        let region = &case.loaded.region;
        let mut scenario = case.loaded.scenario.clone();
        let finding = match self {
            Self::Sweep { setting, values, regret } => {
                let axis: Axis = format!("{setting}={values}").parse()?;
                if axis.values().len() > MOST_POINTS {
                    return Err(Notice::new(format!("that is over {MOST_POINTS} values"), "Take a larger step").into());
                }
                let sweep = if *regret { questions::sweep_with_regret } else { questions::sweep };
                Finding::Sweep(sweep(region, &scenario, &[axis], options, on_row)?)
            }
            Self::Rank { kind } => {
                // A ranking tries every site, so it sets aside an incinerator that is placed.
                scenario.incinerator.take_if(|_| *kind == Facility::Incinerator);
                let instance = Instance::new(region, &scenario)?;
                let ranking = questions::rank_sites(&instance, *kind, &[], options, on_row)?;
                Finding::Ranking(Box::new(instance), Box::new(ranking))
            }
        };
        Ok(Answered { case, finding })
    }
}

impl Answered {
    /// Whether it is the answer for `study` too. A sweep is, whatever value its own setting has.
    pub fn holds_for(&self, study: &Study) -> bool {
        let [mut asked, mut study] = [&*self.case.study, study].map(Study::clone);
        if let Finding::Sweep(sweep) = &self.finding {
            let setting = sweep.axes[0].setting();
            if !wasteloc_model::Scenario::is_list(setting) {
                asked.settings.remove(setting);
                study.settings.remove(setting);
            }
        }
        asked == study
    }

    pub fn files(&self) -> Files {
        let loaded = &self.case.loaded;
        match &self.finding {
            Finding::Sweep(sweep) => Findings::of_sweep(loaded, sweep).files(),
            Finding::Ranking(instance, ranking) => Findings::of_ranking(loaded, instance, ranking).files(),
        }
    }

    pub fn json(&self) -> Value {
        match &self.finding {
            Finding::Sweep(sweep) => {
                let point = |point: &Point| row(&point.values[0], &point.instance, &point.outcome);
                json!({"setting": sweep.axes[0].setting(), "rows": sweep.points.iter().map(point).collect::<Value>()})
            }
            Finding::Ranking(instance, ranking) => {
                let host = |host: &Host| {
                    let mut row = row(&instance.sites()[host.site].name, instance, &host.outcome);
                    row["site"] = host.site.into();
                    row["extra"] = host.extra_cost.into();
                    row["exposed"] = host.exposed.into();
                    let loss = host.loss.as_ref();
                    row["loss"] =
                        loss.map(|it| json!({"status": it.outcome.status.name(), "extra": it.extra_cost})).into();
                    row
                };
                json!({"kind": ranking.facility, "rows": ranking.hosts.iter().map(host).collect::<Value>()})
            }
        }
    }
}

fn row(label: &str, instance: &Instance, outcome: &Outcome) -> Value {
    let plan = outcome.best.as_ref().map(|best| {
        let plants = best.plan.hosts(Facility::Incinerator).iter().map(|&site| &instance.sites()[site].name);
        json!({
            "total": best.audit.cost.total(),
            "incinerators": plants.collect::<Vec<_>>(),
            "stations": best.plan.stations.len(),
            "centres": best.plan.centres.len(),
        })
    });
    json!({"label": label, "status": outcome.status.name(), "plan": plan})
}
