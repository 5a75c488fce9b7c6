//! The kinds of step that searches have really taken. A test of a step that never occurs could not fail.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use wasteloc_solver::Options;
use wasteloc_solver::events::{Decision, Event, Fate, Network, Step};

#[derive(Default)]
pub struct Met(Arc<Mutex<BTreeSet<&'static str>>>);

impl Met {
    /// Notes the steps of every search under these `options`.
    pub fn listen(&self, options: &mut Options) {
        let seen = Arc::clone(&self.0);
        options.listener = Some(Arc::new(move |event| seen.lock().unwrap().extend(kind(event))));
    }

    pub fn note(&self, kind: &'static str) {
        self.0.lock().unwrap().insert(kind);
    }

    pub fn assert_has(&self, kinds: &[&str]) {
        let seen = self.0.lock().unwrap();
        assert!(kinds.iter().all(|kind| seen.contains(kind)), "of {kinds:?}, the searches met only {seen:?}");
    }
}

fn kind(event: &Event) -> Option<&'static str> {
    Some(match event.step {
        Step::Created { decision: Decision::District { .. }, .. } => "district",
        Step::Created { decision: Decision::Assignment { .. }, .. } => "assignment",
        Step::Created { decision: Decision::Size { .. }, .. } => "size",
        Step::Created { decision: Decision::Plant { .. }, .. } => "plant",
        Step::ColumnsGenerated { cuts: 0, .. } => "columns",
        Step::ColumnsGenerated { .. } => "cuts",
        Step::Closed { fate: Fate::Restarted, .. } => "restart",
        Step::Decomposed { .. } => "parts",
        Step::Relaxed { .. } if event.network == Network::Both => "exclusive",
        _ => return None,
    })
}
