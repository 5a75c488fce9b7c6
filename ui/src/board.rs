//! What the tabs show, in parts. Each has the version at which it last changed, so a tab is sent only what is new to it.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::Value;

/// Its name is its key in the page's state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The controls, the examples and the limits. They never change.
    Setup,
    Study,
    Reading,
    Ground,
    /// What is being done, if anything is.
    Work,
    /// The plan, or the errors, of the present study and no other.
    Result,
    Pin,
    Question,
}

#[derive(Default)]
pub struct Board {
    version: u64,
    parts: BTreeMap<Part, (u64, String)>,
}

impl Board {
    pub fn version(&self) -> u64 {
        self.version
    }

    pub fn post(&mut self, part: Part, content: &Value) {
        self.post_text(part, content.to_string());
    }

    /// As [`Self::post`], for JSON that was written out before the board was locked.
    pub fn post_text(&mut self, part: Part, content: String) {
        if self.parts.get(&part).is_none_or(|(_, old)| *old != content) {
            self.version += 1;
            self.parts.insert(part, (self.version, content));
        }
    }

    pub fn is_blank(&self, part: Part) -> bool {
        self.parts.get(&part).is_none_or(|(_, content)| content == "null")
    }

    /// A JSON object with the version, and each part that has changed after an earlier one.
    pub fn since(&self, version: u64) -> String {
        let mut json = format!("{{\"version\":{}", self.version);
        for (part, (_, content)) in self.parts.iter().filter(|(_, (changed, _))| *changed > version) {
            let _ = write!(json, ",\"{}\":{content}", format!("{part:?}").to_lowercase());
        }
        json + "}"
    }
}
