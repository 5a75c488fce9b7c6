//! Matching the names in a distance table to sites, and reporting those that match none.

use std::collections::HashMap;

use crate::Notice;
use crate::names::misspelling_of;
use crate::read::format::Format;
use crate::read::notes::{Notes, listed};
use crate::read::role::Role;
use crate::read::sites::Sites;

/// How many unknown names are compared with every site.
const MOST_EXAMINED: usize = 30;

/// Where an unknown name first appears.
struct Stranger {
    name: String,
    row: usize,
    column: String,
}

/// The error for a table none of whose distances joins two sites.
pub(super) fn not_sites<'n>(names: impl IntoIterator<Item = &'n str>, sites: &Sites) -> Notice {
    let message = format!("every distance has an end that is not in {}: {}", sites.label, listed(names));
    Notice::new(
        message,
        "Add a row there for each, with waste 0 if it is only a place to build on; or list them in a table of facilities, and give it with --facilities",
    )
}

pub(super) struct Resolver<'a> {
    pub sites: &'a Sites,
    /// Each spelling met so far. A long table repeats its names thousands of times.
    known: HashMap<String, Option<usize>>,
    strangers: Vec<Stranger>,
    seen: Vec<bool>,
    /// Some distance has a site at both ends.
    pub has_pair: bool,
}

impl<'a> Resolver<'a> {
    pub fn new(sites: &'a Sites) -> Self {
        Self {
            sites,
            known: HashMap::new(),
            strangers: Vec::new(),
            seen: vec![false; sites.sites.len()],
            has_pair: false,
        }
    }

    pub fn site(&mut self, name: &str, row: usize, column: &str) -> Option<usize> {
        if let Some(&site) = self.known.get(name) {
            return site;
        }
        let site = self.sites.get(name);
        match site {
            Some(site) => self.saw(site),
            None if self.strangers.len() == MOST_EXAMINED => return None,
            None => self.strangers.push(Stranger { name: name.into(), row, column: column.into() }),
        }
        self.known.insert(name.into(), site);
        site
    }

    /// Notes that the table mentions a site.
    pub fn saw(&mut self, site: usize) {
        self.seen[site] = true;
    }

    /// A table may cover a wider area than the region. But if a name is close to a site's, or some site never appears,
    /// then a slip is likelier, and skipping the name would lose roads.
    pub fn finish(self, role: Role, format: &Format, label: &str, notes: &mut Notes) -> Result<(), Notice> {
        if format.is_on(role, "skip-unknown-sites") {
            return Ok(());
        }
        if let Some(first) = self.strangers.first().filter(|_| !self.has_pair && self.seen.iter().all(|&seen| seen)) {
            let names = self.strangers.iter().map(|stranger| &stranger.name[..]);
            return Err(not_sites(names, self.sites).in_file(label).at_row(first.row));
        }
        let noun = role.noun();
        let is_complete = self.seen.iter().all(|&seen| seen);
        let is_foreign = |name: &str| !name.is_empty() && misspelling_of(name, self.sites.names.names()).is_none();
        let (skipped, suspect): (Vec<_>, Vec<_>) =
            self.strangers.iter().partition(|stranger| is_complete && is_foreign(&stranger.name));
        for Stranger { name, row, column } in suspect {
            let mut notice = match self.sites.find(name) {
                Err(notice) if !name.is_empty() => notice,
                _ => Notice::new(format!("there are {noun}s here with no site name"), "Name the site"),
            };
            notice.cure += &format!(". If it lies outside the region, set skip-unknown-sites = true under [{noun}s]");
            notes.error(notice.in_file(label).at_row(*row).in_column(column));
        }
        if let Some(first) = skipped.first() {
            let names = listed(skipped.iter().take(5).map(|stranger| &stranger.name));
            let message = format!("the {noun}s of places that are not sites were skipped, such as {names}");
            let cure = "If they belong to the region, add them to the sites or to a table of facilities";
            notes.warn(Notice::new(message, cure).in_file(label).at_row(first.row));
        }
        Ok(())
    }
}
