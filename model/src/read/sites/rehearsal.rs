//! Reading on past an error as if its hint had been pasted, so that one run names all that is wanting, and says what
//! the hints lead to.

use super::units::US_TONS_CURE;
use crate::Notice;
use crate::read::format::Format;
use crate::read::hint::Hint;
use crate::read::notes::Notes;

/// Each round cures at least one fault, and a table has few kinds of them.
const MOST_ROUNDS: usize = 10;

/// What a table gives under the hints.
pub(in crate::read) struct Outlook {
    /// As in `3 sites with 500 t of waste a year`.
    pub read: String,
    /// The part of it that a cure may already end in.
    pub gist: String,
    /// A sentence on what will still be wanting.
    pub wanting: Option<&'static str>,
}

/// Makes an `attempt` at a table, and more of them under the hints of its errors. `outlook` judges what one gives.
///
/// If an error has a hint, `format` is left with the settings that were tried. The reading has failed by then.
pub(in crate::read) fn rehearse<T>(
    format: &mut Format,
    notes: &mut Notes,
    mut attempt: impl FnMut(&Format, &mut Notes) -> Result<T, Notice>,
    outlook: impl Fn(&T) -> Result<Outlook, Notice>,
) -> Result<T, Notice> {
    let earlier = notes.take_errors();
    let outcome = attempt(format, notes);
    let mut faults = notes.take_errors();
    faults.extend(outcome.as_ref().err().cloned());
    let mut rehearsal = Rehearsal { faults, ..Rehearsal::default() };
    let mut fresh = 0;
    for _ in 0..MOST_ROUNDS {
        if !rehearsal.take_hints(fresh, format)? {
            break;
        }
        let mut trial = Notes::default();
        let outlook = attempt(format, &mut trial).and_then(|read| outlook(&read));
        let outlook = trial.keep(outlook);
        let faults = trial.take_errors();
        fresh = rehearsal.faults.len();
        if let Some(outlook) = outlook.filter(|_| faults.is_empty()) {
            rehearsal.conclude(outlook, &trial);
            break;
        }
        rehearsal.add(faults);
    }
    let last = if outcome.is_err() { rehearsal.faults.pop() } else { None };
    earlier.into_iter().chain(rehearsal.faults).for_each(|fault| notes.error(fault));
    last.map_or(outcome, Err)
}

#[derive(Default)]
struct Rehearsal {
    faults: Vec<Notice>,
    /// Every setting that is being tried.
    tried: Hint,
    /// How many of them are the scenario file's own, which a flag would replace unless they were given again.
    repeated: usize,
    /// What the data could not tell.
    suppositions: Vec<String>,
}

impl Rehearsal {
    /// Puts in force the hints of the faults from `first` on, and says whether any was new.
    fn take_hints(&mut self, first: usize, format: &mut Format) -> Result<bool, Notice> {
        let before = self.tried.settings.len();
        for hint in self.faults[first..].iter().filter_map(|fault| fault.hint.as_deref()) {
            for setting @ (key, value) in &hint.settings {
                if !self.tried.settings.contains(setting) {
                    let filed = format.add(key, value)?;
                    self.repeated += filed.len();
                    self.tried.settings.extend(filed.into_iter().map(|value| (*key, value)).chain([setting.clone()]));
                }
            }
            self.suppositions.extend(hint.supposition.clone());
        }
        Ok(self.tried.settings.len() > before)
    }

    /// Adds the faults that have not been named. Under a supposition, one with no hint may only follow from it.
    fn add(&mut self, faults: Vec<Notice>) {
        let known = self.faults.len();
        for mut fault in faults {
            let is_same = |it: &Notice| {
                (&it.file, &it.column) == (&fault.file, &fault.column)
                    && (it.cure == fault.cure || (it.row, &it.message) == (fault.row, &fault.message))
            };
            if self.faults[..known].iter().any(is_same) || fault.hint.is_none() && !self.suppositions.is_empty() {
                continue;
            }
            if !self.suppositions.is_empty() {
                fault.message = format!("supposing that {}, {}", self.suppositions.join(" and "), fault.message);
            }
            self.faults.push(fault);
        }
    }

    /// Says what the hints lead to.
    fn conclude(&mut self, Outlook { read, gist, wanting }: Outlook, trial: &Notes) {
        let mut sentences = Vec::new();
        let is_alone = self.faults.len() == 1 && self.repeated == 0;
        if self.suppositions.is_empty() {
            if !is_alone {
                sentences.push(format!("Add {}", self.tried));
            } else if !self.faults[0].cure.ends_with(&gist) {
                sentences.push(format!("That gives {read}"));
            }
            // This would otherwise wait for the next run, and it changes every tonne.
            let doubts = trial.warnings().iter().filter(|warning| warning.cure == US_TONS_CURE);
            sentences.extend(doubts.map(|warning| warning.cure.clone()));
        }
        sentences.extend(wanting.map(String::from));
        if self.suppositions.is_empty() && !is_alone {
            self.faults.push(Notice::new(
                format!("the flags above were tried together, and give {read}"),
                sentences.join(". "),
            ));
        } else if let Some(last) = self.faults.last_mut() {
            sentences.iter().for_each(|sentence| last.cure += &format!(". {sentence}"));
        }
    }
}
