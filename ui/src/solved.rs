//! A study that is ready to solve, and then its answer.

use std::sync::Arc;

use serde_json::{Value, json};
use wasteloc_model::read::Loaded;
use wasteloc_model::{InputError, Instance, Plan};
use wasteloc_report::live::{self, Atlas};
use wasteloc_report::plan::Baseline;
use wasteloc_solver::{CheckedPlan, Outcome};

use crate::ground::Ground;
use crate::study::Study;

/// A study with its region, under all its settings.
pub struct Case {
    pub study: Arc<Study>,
    pub loaded: Loaded,
    pub instance: Instance,
    pub atlas: Option<Arc<Atlas>>,
}

impl Case {
    pub fn new(study: &Arc<Study>, ground: &Ground) -> Result<Self, InputError> {
        ground.fault.clone().map_or(Ok(()), Err)?;
        let mut loaded = ground.loaded.clone();
        loaded.scenario = study.scenario(&loaded.scenario, &mut loaded.warnings)?;
        loaded.warnings.extend(loaded.idle_settings());
        let instance = Instance::new(&loaded.region, &loaded.scenario)?;
        Ok(Self { study: Arc::clone(study), loaded, instance, atlas: ground.atlas.clone() })
    }

    /// What the page shows of one of its plans.
    pub fn plan_json(&self, best: &CheckedPlan, baseline: Option<&Baseline>) -> Value {
        let mut json = live::plan(&self.instance, &best.plan, baseline);
        json["networks"] = self.atlas.as_ref().map(|atlas| atlas.networks(&self.instance, &best.plan)).into();
        json
    }
}

/// A case whose search has ended.
pub struct Solved {
    pub case: Arc<Case>,
    pub outcome: Outcome,
    pub baseline: Option<Baseline>,
}

impl Solved {
    pub fn plan(&self) -> Option<&Plan> {
        self.outcome.best.as_ref().map(|best| &best.plan)
    }

    /// This plan as the pinned one, with what differs in the `present` one if there is one.
    pub fn pin_json(&self, present: Option<&Self>) -> Value {
        let difference = || {
            let Self { case, .. } = present?;
            let pinned = (&self.case.instance, self.plan()?);
            Some(live::difference(pinned, (&case.instance, present?.plan()?), case.atlas.as_deref()))
        };
        let is_present = present.is_some_and(|present| present.case.study == self.case.study);
        json!({"is_present": is_present, "difference": difference()})
    }
}
