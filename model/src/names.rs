//! Names are users' text: finding a site by one, and showing one safely.

use std::collections::HashMap;

/// Text with its control characters spelt out, so that it cannot steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown
}

/// Finds sites by name.
#[derive(Debug)]
pub(crate) struct NameIndex {
    exact: HashMap<String, usize>,
}

impl NameIndex {
    pub(crate) fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        Self { exact: names.enumerate().map(|(site, name)| (name.to_owned(), site)).collect() }
    }

    pub(crate) fn find(&self, name: &str) -> Result<usize, crate::Notice> {
        let unknown = || crate::Notice::new(format!("no site is called \"{name}\""), "Check its spelling");
        self.exact.get(name).copied().ok_or_else(unknown)
    }
}
