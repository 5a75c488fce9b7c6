//! A setting, as the page offers it.

use serde::Serialize;

/// One of the command's flags, from which the page makes a field of its form.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Control {
    /// The flag, without its dashes.
    pub name: String,
    /// What a planner calls it.
    pub title: String,
    /// The heading that it stands under.
    pub group: String,
    /// What one value is: `number`, `count`, `switch`, `text`, `choice`, `file`, `site`, `size` or `pair`.
    pub kind: String,
    /// Whether it takes a list of values.
    pub repeats: bool,
    /// Whether most studies set it, so that it comes first.
    pub usual: bool,
    /// What `--help` shows in place of the value. For a number, that is its unit.
    pub placeholder: String,
    /// The values to choose from, or to suggest.
    pub choices: Vec<String>,
    /// What it means, with its default.
    pub help: String,
}
