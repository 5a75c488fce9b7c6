//! Bar, line and scatter charts, as SVG. Shape and dash carry every distinction, and colour only repeats it.

mod bars;
mod frontier;
mod lines;
mod scale;

pub(crate) use bars::{Bar, bars};
pub(crate) use frontier::{Dot, frontier};
pub(crate) use lines::{MAX_SERIES, Mark, Series, lines};

/// Two charts of this width stand side by side on a page.
const WIDTH: f64 = 510.0;

/// A generous width for one character at the charts' font size.
const CHARACTER: f64 = 7.0;

/// `text`, cut to `most` characters.
fn shortened(text: &str, most: usize) -> String {
    let text = wasteloc_model::printable(text);
    if text.chars().count() <= most { text } else { text.chars().take(most - 1).chain(['…']).collect() }
}
