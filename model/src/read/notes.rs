//! Gathering errors and warnings, so that one run lists every problem.

use std::collections::HashSet;

use super::account::{Omission, TableAccount};
use crate::{InputError, Notice, shell_word};

/// Past this many errors a file has one fault throughout, and a longer list would not help.
const MOST_ERRORS: usize = 200;

/// More errors than this in one column, all with the same cure, have one cause and get one message.
const MOST_ALIKE: usize = 3;

/// The problems found so far.
#[derive(Debug, Default)]
pub(super) struct Notes {
    errors: Vec<Notice>,
    warnings: Vec<Notice>,
    /// How each table was read.
    pub tables: Vec<TableAccount>,
    /// The sites that were left out.
    pub omissions: Vec<Omission>,
}

impl Notes {
    pub fn error(&mut self, notice: Notice) {
        if !self.is_full() {
            self.errors.push(notice);
        }
    }

    pub fn warn(&mut self, notice: Notice) {
        if self.warnings.len() < MOST_ERRORS && !self.warnings.contains(&notice) {
            self.warnings.push(notice);
        }
    }

    /// The value, or else nothing once the error is noted.
    pub fn keep<T>(&mut self, result: Result<T, Notice>) -> Option<T> {
        result.map_err(|notice| self.error(notice)).ok()
    }

    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    /// Puts a file's `values` for a flag before any that a warning offers, since the flag would replace them.
    pub fn repeat_in_warnings(&mut self, name: &str, values: &[String]) {
        let repeated: String = values.iter().map(|value| flag(name, value) + " ").collect();
        for warning in &mut self.warnings {
            if let Some(at) = warning.cure.find(&format!("--{name} ")) {
                warning.cure.insert_str(at, &repeated);
            }
        }
    }

    /// Changes the cure of every notice about a `file`.
    pub fn amend(&mut self, file: &str, change: impl Fn(&mut String)) {
        let notices = self.errors.iter_mut().chain(&mut self.warnings);
        notices.filter(|notice| notice.file.as_deref() == Some(file)).for_each(|notice| change(&mut notice.cure));
    }

    /// Removes the errors noted so far.
    pub fn take_errors(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.errors)
    }

    /// Whether there is no point in looking for more errors.
    pub fn is_full(&self) -> bool {
        self.errors.len() >= MOST_ERRORS
    }

    /// The warnings, if there were no errors.
    pub fn finish(self) -> Result<Vec<Notice>, InputError> {
        let is_alike =
            |a: &Notice, b: &Notice| a.row.is_some() && (&a.file, &a.column, &a.cure) == (&b.file, &b.column, &b.cure);
        let mut errors: Vec<Notice> = Vec::new();
        for error in &self.errors {
            let alike = self.errors.iter().filter(|it| is_alike(it, error)).count();
            if alike <= MOST_ALIKE {
                errors.push(error.clone());
            } else if !errors.iter().any(|it| is_alike(it, error)) {
                let bound = if self.is_full() { "at least " } else { "" };
                let message = format!("{}, and {bound}{} more rows have the same fault", error.message, alike - 1);
                errors.push(Notice { message, ..error.clone() });
            }
        }
        if errors.len() >= MOST_ERRORS {
            errors
                .push(Notice::new(format!("reading stopped after {MOST_ERRORS} problems"), "Mend these and run again"));
        }
        InputError::unless_empty(errors).map(|()| self.warnings)
    }
}

/// The start of a text, in quotes.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// The first few different texts, in quotes, and how many more there are.
pub(super) fn listed(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut seen = HashSet::new();
    let mut texts = texts.into_iter().filter(|text| seen.insert(text.as_ref().to_owned()));
    let shown = texts.by_ref().take(12).map(|text| quoted(text.as_ref())).collect::<Vec<_>>().join(", ");
    match texts.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A flag with its value, quoted so that it can be pasted into a shell.
pub(super) fn flag(name: &str, value: &str) -> String {
    format!("--{name} {}", shell_word(value))
}

/// A count with its noun: `1 site`, `1,200 sites`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    let plural = noun.strip_suffix("ity").map_or_else(|| format!("{noun}s"), |stem| format!("{stem}ities"));
    format!("{} {}", grouped(count as f64), if count == 1 { noun } else { &plural })
}

/// A weight: `0.25 t`, `35,000 t`.
pub(super) fn tonnes(amount: f64) -> String {
    if amount < 10.0 { format!("{} t", (amount * 100.0).round() / 100.0 + 0.0) } else { grouped(amount) + " t" }
}

/// The nearest whole number, with commas between its thousands.
pub(super) fn grouped(amount: f64) -> String {
    let digits: Vec<char> = format!("{amount:.0}").chars().collect();
    digits.rchunks(3).rev().map(String::from_iter).collect::<Vec<_>>().join(",")
}

/// Runs another crate's parser of a binary format. A damaged file can make one panic, which then counts as its error.
pub(super) fn guarded<T>(parse: impl FnOnce() -> Result<T, String>) -> Result<T, String> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(parse)).unwrap_or_else(|_| Err("it is damaged".into()))
}
