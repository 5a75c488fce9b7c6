//! Undo and redo.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use crate::study::Study;

const MOST_STEPS: usize = 200;

/// Old steps are forgotten once their files, with the present ones, take more memory than this.
const MOST_BYTES: usize = 1_500_000_000;

/// A study, and the words for what led to it.
struct Step {
    words: String,
    study: Arc<Study>,
}

pub struct History {
    steps: VecDeque<Step>,
    present: usize,
}

impl History {
    pub fn new(study: Study) -> Self {
        Self { steps: [Step { words: String::new(), study: Arc::new(study) }].into(), present: 0 }
    }

    pub fn study(&self) -> &Arc<Study> {
        &self.steps[self.present].study
    }

    /// Makes `study` the present one, and says whether it is any different.
    pub fn push(&mut self, words: String, study: Study) -> bool {
        if **self.study() == study {
            return false;
        }
        self.steps.truncate(self.present + 1);
        self.steps.push_back(Step { words, study: Arc::new(study) });
        while self.steps.len() > MOST_STEPS || self.steps.len() > 1 && self.bytes() > MOST_BYTES {
            self.steps.pop_front();
        }
        self.present = self.steps.len() - 1;
        true
    }

    /// The step that [`Self::undo`] would take back.
    pub fn last(&self) -> Option<&str> {
        (self.present > 0).then(|| &self.steps[self.present].words[..])
    }

    /// The step that [`Self::redo`] would take again.
    pub fn next(&self) -> Option<&str> {
        self.steps.get(self.present + 1).map(|step| &step.words[..])
    }

    /// Says whether there was a step to take back.
    pub fn undo(&mut self) -> bool {
        let is_possible = self.last().is_some();
        self.present -= usize::from(is_possible);
        is_possible
    }

    /// Says whether there was a step to take again.
    pub fn redo(&mut self) -> bool {
        let is_possible = self.next().is_some();
        self.present += usize::from(is_possible);
        is_possible
    }

    fn bytes(&self) -> usize {
        let files = self.steps.iter().flat_map(|step| &step.study.files);
        files.map(|file| (file.content.as_ptr(), file.content.len())).collect::<HashMap<_, _>>().values().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::settings;

    fn study(years: usize) -> Study {
        Study { settings: settings([("years".to_owned(), years.to_string())]), ..Study::default() }
    }

    #[test]
    fn a_new_step_ends_redo_and_old_steps_are_forgotten() {
        let mut history = History::new(study(0));
        assert!(!history.push("same".into(), study(0)) && !history.undo());
        (1..1000).for_each(|years| assert!(history.push(years.to_string(), study(years))));
        assert!(history.undo() && history.undo() && history.redo());
        assert_eq!((history.last(), history.next()), (Some("998"), Some("999")));
        history.push("other".into(), study(0));
        assert!(!history.redo());
        assert_eq!(std::iter::from_fn(|| history.undo().then_some(())).count(), MOST_STEPS - 1);
    }
}
