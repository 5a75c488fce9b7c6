//! The warnings about one scenario on one region, as they are gathered.

use crate::{Notice, Region, Scenario, Site};

pub(super) struct Warnings<'a> {
    pub scenario: &'a Scenario,
    pub region: &'a Region,
    pub notices: Vec<Notice>,
}

impl<'a> Warnings<'a> {
    pub fn new(scenario: &'a Scenario, region: &'a Region) -> Self {
        Self { scenario, region, notices: Vec::new() }
    }

    pub fn add_if(&mut self, holds: bool, message: impl Into<String>, cure: impl Into<String>) {
        if holds {
            self.notices.push(Notice::new(message, cure));
        }
    }

    /// Says that a `setting` has no effect, if that `holds` and it is not at its default.
    pub fn idle_if(&mut self, holds: bool, setting: &str, reason: &str, cure: impl Into<String>) {
        self.add_if(
            holds && self.scenario.differs(setting),
            format!("{setting} has no effect, because {reason}"),
            cure,
        );
    }

    /// Says something of the sites that pass a `test`, if any does. `message` is given their names.
    pub fn add_for(&mut self, test: impl Fn(&Site) -> bool, message: impl Fn(&str) -> String, cure: impl Into<String>) {
        let mut sites = self.region.sites().iter().filter(|site| test(site));
        let Some(first) = sites.next() else { return };
        let names = match sites.count() {
            0 => format!("\"{}\"", first.name),
            more => format!("\"{}\" and {more} more", first.name),
        };
        self.notices.push(Notice::new(message(&names), cure));
    }
}
