//! Recording a search in bounded memory: its first events in full, and a tally of them all.

use std::sync::{Arc, Mutex, PoisonError};

use wasteloc_solver::Listener;
use wasteloc_solver::events::{Decision, Event, Step};

use super::tally::Tally;
use crate::number::{count, whole};

/// Events list sites, so on a large region it is memory that ends the log: about this many words of it.
const MOST_WORDS: usize = 8_000_000;

/// Listens to one solve.
#[derive(Debug)]
pub struct Recorder(Arc<Mutex<Log>>);

/// What a [`Recorder`] heard.
#[derive(Clone, Debug, Default)]
pub struct Log {
    /// The search from its start, with nothing missing before the cut.
    pub(super) events: Vec<Event>,
    pub(super) tally: Tally,
    /// The nodes visited in `events`.
    pub(super) nodes: usize,
    pub(super) is_cut: bool,
    most_nodes: usize,
    words: usize,
}

impl Recorder {
    /// Keeps the events of the first `most_nodes` nodes visited, or fewer if they pass about 64 MB.
    pub fn new(most_nodes: usize) -> Self {
        Self(Arc::new(Mutex::new(Log { most_nodes, ..Log::default() })))
    }

    /// The function to set as [`Options::listener`](wasteloc_solver::Options::listener).
    pub fn listener(&self) -> Listener {
        let log = Arc::clone(&self.0);
        Arc::new(move |event| log.lock().unwrap_or_else(PoisonError::into_inner).hear(event))
    }

    /// All that was heard.
    pub fn finish(self) -> Log {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Log {
    /// A sentence that says how much is left out, if anything is.
    pub fn cut_note(&self) -> Option<String> {
        self.is_cut.then(|| {
            let (kept, all) = (count(self.nodes, "node"), whole(self.tally.visited as f64));
            format!("The tree is cut: this shows the first {kept} of the {all} visited.")
        })
    }

    fn hear(&mut self, event: &Event) {
        self.tally.add(event);
        if event.step == Step::Visited && !self.is_cut {
            self.is_cut = self.nodes >= self.most_nodes || self.words >= MOST_WORDS;
            self.nodes += usize::from(!self.is_cut);
        }
        if !self.is_cut {
            self.words += size_of::<Event>() / size_of::<usize>() + words_listed(&event.step);
            self.events.push(event.clone());
        }
    }
}

fn words_listed(step: &Step) -> usize {
    match step {
        Step::Created {
            decision:
                Decision::Incinerator { sites }
                | Decision::District { sites, .. }
                | Decision::IncineratorDistrict { sites, .. },
            ..
        }
        | Step::Propagated { sites, .. }
        | Step::Incumbent { open: sites, .. } => sites.len(),
        Step::Relaxed { incinerators, open, free, .. } => incinerators.len() + open.len() + 2 * free.len(),
        Step::Decomposed { parts, .. } => parts.iter().map(|sites| 3 + sites.len()).sum(),
        _ => 0,
    }
}
