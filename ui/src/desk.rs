//! The one state that the tabs, the worker and a question share.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde_json::{Value, json};
use wasteloc_solver::Options;

use crate::board::{Board, Part};
use crate::control::Control;
use crate::examples::EXAMPLES;
use crate::ground::Ground;
use crate::history::History;
use crate::intake;
use crate::question::Answered;
use crate::reading::Reading;
use crate::solved::{Case, Solved};
use crate::study::{File, Study};

/// How long a tab waits for news before it asks again.
const PATIENCE: Duration = Duration::from_secs(20);

/// News is held back this long for the work to end, so that a quick solve is one redraw and not two.
const GLANCE: Duration = Duration::from_millis(120);

pub struct Desk {
    pub controls: Vec<Control>,
    options: Options,
    state: Mutex<State>,
    changed: Condvar,
}

pub struct State {
    pub board: Board,
    pub history: History,
    /// It rises whenever the study must be solved anew. Work for an earlier one is thrown away.
    pub revision: u64,
    /// Stops the work for this revision.
    pub stop: Arc<AtomicBool>,
    /// The latest of each, which may be for an earlier revision.
    pub reading: Option<Arc<Reading>>,
    pub ground: Option<Arc<Ground>>,
    /// Each is for this revision.
    pub case: Option<Arc<Case>>,
    pub solved: Option<Arc<Solved>>,
    pub pinned: Option<Arc<Solved>>,
    /// Stops the question that is being answered, if one is.
    pub asking: Option<Arc<AtomicBool>>,
    /// The last answer. It is shown only while it holds.
    pub answered: Option<Arc<Answered>>,
}

impl Desk {
    pub fn new(study: Study, controls: Vec<Control>, options: Options) -> Self {
        let mut state = State {
            board: Board::default(),
            history: History::new(study),
            revision: 0,
            stop: Arc::default(),
            reading: None,
            ground: None,
            case: None,
            solved: None,
            pinned: None,
            asking: None,
            answered: None,
        };
        let limits = json!({"bytes": intake::MOST_IN_A_DROP, "files": intake::MOST_FILES});
        state.board.post(Part::Setup, &json!({"controls": controls, "examples": EXAMPLES, "limits": limits}));
        state.renew();
        Self { controls, options, state: Mutex::new(state), changed: Condvar::new() }
    }

    /// The options of a search that `stop` interrupts.
    pub fn options(&self, stop: &Arc<AtomicBool>) -> Options {
        let mut options = self.options.clone();
        options.interrupt = Some(Arc::clone(stop));
        options
    }

    /// A panic in one request must not stop the others, so a poisoned lock is taken as it is.
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the state, and wakes whoever waits for that.
    pub fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let result = change(&mut self.state());
        self.changed.notify_all();
        result
    }

    /// The state, once it has passed a `revision`.
    pub fn after(&self, revision: u64) -> MutexGuard<'_, State> {
        self.changed.wait_while(self.state(), |it| it.revision == revision).unwrap_or_else(PoisonError::into_inner)
    }

    /// What has changed on the board since a `version`, as soon as anything has.
    pub fn news(&self, version: u64) -> String {
        let wait = |state, time, goes_on: &dyn Fn(&State) -> bool| {
            self.changed.wait_timeout_while(state, time, |it| goes_on(it)).unwrap_or_else(PoisonError::into_inner).0
        };
        let state = wait(self.state(), PATIENCE, &|state| state.board.version() == version);
        wait(state, GLANCE, &|state| !state.board.is_blank(Part::Work)).board.since(version)
    }
}

impl State {
    pub fn study(&self) -> &Arc<Study> {
        self.history.study()
    }

    /// Takes a step to another study.
    pub fn adopt(&mut self, words: String, study: Study) {
        if self.history.push(words, study) {
            self.renew();
        }
    }

    /// Stops all work, and takes down every result, in the same breath as the study is shown.
    pub fn renew(&mut self) {
        self.revision += 1;
        for flag in [std::mem::take(&mut self.stop)].into_iter().chain(self.asking.take()) {
            flag.store(true, Ordering::SeqCst);
        }
        self.case = None;
        self.solved = None;
        let study = Arc::clone(self.study());
        let file = |file: &File| json!({"name": file.name, "size": file.content.len()});
        let json = json!({
            "revision": self.revision,
            "example": study.example,
            "files": study.files.iter().map(file).collect::<Value>(),
            "settings": study.settings,
            "plots": study.plots,
            "undo": self.history.last(),
            "redo": self.history.next(),
        });
        let is_read = self.reading.as_ref().is_some_and(|reading| reading.serves(&study));
        if self.reading.take_if(|reading| !reading.has_files_of(&study)).is_some() {
            self.ground = None;
            self.board.post(Part::Reading, &Value::Null);
            self.board.post(Part::Ground, &Value::Null);
        }
        self.board.post(Part::Study, &json);
        self.board.post(Part::Work, &json!({"stage": if is_read { "solving" } else { "reading" }}));
        self.board.post(Part::Result, &Value::Null);
        self.post_pin();
        self.post_answer();
    }

    pub fn post_pin(&mut self) {
        let pin = self.pinned.as_ref().map(|pinned| pinned.pin_json(self.solved.as_deref()));
        self.board.post(Part::Pin, &pin.into());
    }

    /// The last answer, if it holds for the present study.
    pub fn answer(&self) -> Option<&Arc<Answered>> {
        self.answered.as_ref().filter(|answered| answered.holds_for(self.study()))
    }

    pub fn post_answer(&mut self) {
        let answer = self.answer().map(|answered| json!({"answer": answered.json()}));
        self.board.post(Part::Question, &answer.into());
    }
}
