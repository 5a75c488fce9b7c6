//! What a tab can ask for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use serde::Deserialize;
use serde_json::json;
use wasteloc_model::{Facility, fold};

use crate::board::Part;
use crate::desk::{Desk, State};
use crate::examples::Example;
use crate::intake;
use crate::jobs::{self, Dropped};
use crate::question::Question;
use crate::study::{self, Edit, How, Plot, Settings, Study};
use crate::worker;

/// `words` say what a step is, for the buttons that undo and redo it.
#[derive(Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub enum Action {
    Edit {
        words: String,
        edits: Vec<Edit>,
    },
    Example {
        name: String,
    },
    /// Starts on a study with no files.
    Clear,
    /// Gives a file the job of a flag, in place of any that it has.
    Employ {
        name: String,
        flag: String,
    },
    RemoveFile {
        name: String,
    },
    /// Builds on open ground, at a point of the map.
    AddPlot {
        at: [f64; 2],
        kind: Facility,
    },
    RemovePlot {
        name: String,
    },
    Undo,
    Redo,
    Stop,
    /// Solves the same study again, after a stop.
    Solve,
    Pin,
    Unpin,
    /// Returns to the study of the pinned plan.
    Restore,
    Ask {
        question: Question,
    },
    StopAsking,
}

impl Action {
    /// Gives the version of the board that shows it done, or else the words for why it cannot be.
    pub fn perform(self, desk: &Arc<Desk>) -> Result<u64, String> {
        desk.change(|state| self.apply(desk, state).map(|()| state.board.version()))
    }

    fn apply(self, desk: &Arc<Desk>, state: &mut State) -> Result<(), String> {
        let mut study = Study::clone(state.study());
        match self {
            Self::Edit { words, edits } => {
                let filed = filed(state);
                edits.into_iter().for_each(|edit| study.edit(edit, &filed));
                state.adopt(words, study);
            }
            Self::Example { name } => {
                let example = Example::called(&name).ok_or("There is no such example.")?;
                state.adopt(format!("Open the example “{}”", example.title), example.study());
            }
            Self::Clear => state.adopt("Start afresh".into(), Study::default()),
            Self::Employ { name, flag } => {
                dismiss(&mut study, |job, file| file == name || job == flag && flag != "facilities");
                jobs::employ(&mut study, &name, &flag, &filed(state));
                state.adopt(format!("Change what {name} is for"), study);
            }
            Self::RemoveFile { name } => {
                dismiss(&mut study, |_, file| file == name);
                study.files.retain(|file| file.name != name);
                state.adopt(format!("Remove {name}"), study);
            }
            Self::AddPlot { at, kind } => {
                let plot = plot(state, at, kind)?;
                study.edit(Edit::new(format!("open-{kind}"), How::Add, &plot.name), &filed(state));
                let words = format!("Try {}", plot.name);
                study.plots.push(plot);
                state.adopt(words, study);
            }
            Self::RemovePlot { name } => {
                let filed = filed(state);
                study.plots.retain(|plot| plot.name != name);
                for control in desk.controls.iter().filter(|control| control.kind == "site") {
                    study.edit(Edit::new(&control.name, How::Remove, &name), &filed);
                }
                state.adopt(format!("Remove {name}"), study);
            }
            Self::Undo if state.history.undo() => state.renew(),
            Self::Redo if state.history.redo() => state.renew(),
            Self::Undo | Self::Redo => {}
            Self::Stop => state.stop.store(true, Ordering::SeqCst),
            Self::Solve => state.renew(),
            Self::Pin => {
                let solved = state.solved.clone().filter(|solved| solved.plan().is_some());
                state.pinned = Some(solved.ok_or("There is no plan to pin yet.")?);
                state.post_pin();
            }
            Self::Unpin => {
                state.pinned = None;
                state.post_pin();
            }
            Self::Restore => {
                let pinned = state.pinned.as_ref().ok_or("No plan is pinned.")?;
                state.adopt("Return to the pinned plan".into(), Study::clone(&pinned.case.study));
            }
            Self::Ask { question } => ask(desk, state, question)?,
            Self::StopAsking => state.asking.iter().for_each(|stop| stop.store(true, Ordering::SeqCst)),
        }
        Ok(())
    }
}

/// Takes in the files of a request's `body`. It answers as [`Action::perform`] does.
pub fn drop_files(desk: &Desk, body: &[u8]) -> Result<u64, String> {
    let files = Dropped::new(intake::unpack(body)?);
    desk.change(|state| {
        let words = files.words();
        let study = files.onto(state.study())?;
        state.adopt(words, study);
        Ok(state.board.version())
    })
}

/// The settings in the present study's files.
fn filed(state: &State) -> Settings {
    match state.reading.as_ref().filter(|reading| reading.serves(state.study())) {
        Some(reading) => reading.filed.clone(),
        None => study::settings(state.study().source().inventory().filed),
    }
}

/// Takes away each job that `is_lost` picks by its flag and its file.
fn dismiss(study: &mut Study, is_lost: impl Fn(&str, &str) -> bool) {
    let inventory = study.source().inventory();
    let filed = study::settings(inventory.filed);
    for job in inventory.jobs {
        let name = job.path.to_string_lossy();
        if is_lost(job.flag, &name) {
            jobs::dismiss(study, &name, job.flag, &filed);
        }
    }
}

/// A plot with a name of its own.
fn plot(state: &State, at: [f64; 2], kind: Facility) -> Result<Plot, String> {
    let ground = state.ground.as_ref().ok_or("Wait until the region is read.")?;
    let location = ground.atlas.as_ref().and_then(|atlas| atlas.location(at)).ok_or("That is off the map.")?;
    let sites = ground.loaded.region.sites().iter().map(|site| &site.name);
    let taken: Vec<String> =
        sites.chain(state.study().plots.iter().map(|plot| &plot.name)).map(|it| fold(it)).collect();
    let name = (1..).map(|number| format!("Plot {number}")).find(|name| !taken.contains(&fold(name)));
    let to_a_metre = |degrees: f64| (degrees * 1e5).round() / 1e5;
    Ok(Plot { name: name.unwrap_or_default(), kind, lat: to_a_metre(location.lat), lon: to_a_metre(location.lon) })
}

/// Starts on a question, and gives up any other.
fn ask(desk: &Arc<Desk>, state: &mut State, question: Question) -> Result<(), String> {
    let case = state.case.clone().ok_or("The region must be read without errors first.")?;
    let stop = Arc::new(AtomicBool::new(false));
    let own = Arc::clone(&stop);
    let desk = Arc::clone(desk);
    let spawned = std::thread::Builder::new().spawn(move || worker::answer(&desk, &question, case, &own));
    spawned.map_err(|error| format!("The work could not be started: {error}."))?;
    if let Some(earlier) = state.asking.replace(stop) {
        earlier.store(true, Ordering::SeqCst);
    }
    state.answered = None;
    state.board.post(Part::Question, &json!({"done": 0, "all": 0}));
    Ok(())
}
