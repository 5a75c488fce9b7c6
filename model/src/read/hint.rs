//! The flags that an error offers as its cure, in a form that the reader can try.
//!
//! A planner pastes whatever an error suggests, so a flag is *suggested* only where the data bears it out. Where the
//! data cannot tell, the error lists the choices, and one is *supposed* only in order to look further.

use std::fmt;

use super::notes::flag;
use crate::Notice;

/// Settings to add to those that were given. It displays as flags.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Hint {
    pub(super) settings: Vec<(&'static str, String)>,
    /// What is taken for granted, if the settings are only supposed.
    pub(super) supposition: Option<String>,
}

impl Hint {
    pub(super) fn new(key: &'static str, value: impl Into<String>) -> Self {
        Self::default().and(key, value)
    }

    /// Turns a switch on.
    pub(super) fn switch(key: &'static str) -> Self {
        Self::new(key, "true")
    }

    pub(super) fn and(mut self, key: &'static str, value: impl Into<String>) -> Self {
        self.settings.push((key, value.into()));
        self
    }

    /// Makes it a mere supposition. `words` follow "supposing that".
    pub(super) fn supposing(self, words: impl Into<String>) -> Self {
        Self { supposition: Some(words.into()), ..self }
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |(key, value): &(&str, String)| if value == "true" { format!("--{key}") } else { flag(key, value) };
        f.write_str(&self.settings.iter().map(write).collect::<Vec<_>>().join(" "))
    }
}

/// What to do about a fault.
pub(super) struct Cure {
    pub words: String,
    pub hint: Option<Hint>,
}

impl Cure {
    /// A cure that only the user can carry out.
    pub fn told(words: impl Into<String>) -> Self {
        Self { words: words.into(), hint: None }
    }

    pub fn hinted(words: impl Into<String>, hint: Hint) -> Self {
        Self { words: words.into(), hint: Some(hint) }
    }

    /// The notice of a fault that this cures.
    pub fn of(self, message: impl Into<String>) -> Notice {
        Notice { hint: self.hint.map(Box::new), ..Notice::new(message, self.words) }
    }
}
