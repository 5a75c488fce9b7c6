//! HTML and SVG come only from templates, which escape every value that they are given.

use std::fmt;

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, Value};
use serde::Serialize;

/// A drawing. It displays as a whole SVG file, and a [`Page`](crate::Page) can hold it as it is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Svg(String);

impl Svg {
    /// Fills a template whose root is an `svg` element.
    pub(crate) fn render(template: &str, values: impl Serialize) -> Self {
        Self(render(template, values))
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Fills one of this crate's templates. Its `px` filter rounds a length to a tenth of a pixel.
pub(crate) fn render(template: &str, values: impl Serialize) -> String {
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    environment.add_filter("px", |length: f64| Value::from_safe_string(px(length).to_string()));
    let filled = environment.render_str(template, Serde(values)).expect("the crate's own templates are valid");
    // XML has no way to write these characters, escaped or not.
    let unwritable = |c: char| matches!(c, '\u{fffe}' | '\u{ffff}') || (c < ' ' && !matches!(c, '\n' | '\r' | '\t'));
    let lines = filled.lines().filter(|line| !line.trim().is_empty());
    lines.map(|line| line.replace(unwritable, "\u{fffd}") + "\n").collect()
}

/// `length` to a tenth of a pixel. Adding zero turns -0 into 0.
pub(crate) fn px(length: f64) -> f64 {
    (10.0 * length).round() / 10.0 + 0.0
}
