//! A chart of labelled horizontal bars.

use serde_json::json;
use wasteloc_model::printable;

use super::{CHARACTER, WIDTH, shortened};
use crate::Svg;

const MAX_LABEL: usize = 30;

/// One bar.
pub(crate) struct Bar {
    pub(crate) label: String,
    /// 0 or more.
    pub(crate) value: f64,
    /// The value in words, which is written at the bar's end.
    pub(crate) text: String,
    /// A value that is not proved is drawn in outline.
    pub(crate) proved: bool,
}

/// Draws `bars` from the top down, on a scale that starts at zero. `title` is for screen readers.
pub(crate) fn bars(title: &str, bars: &[Bar]) -> Svg {
    let widest = |text: fn(&Bar) -> String| bars.iter().map(|bar| text(bar).chars().count()).max().unwrap_or(0) as f64;
    let left = 10.0 + CHARACTER * widest(|bar| shortened(&bar.label, MAX_LABEL));
    let room = (WIDTH - left - 10.0 - CHARACTER * widest(|bar| bar.text.clone())).max(0.0);
    let longest = bars.iter().map(|bar| bar.value).fold(f64::MIN_POSITIVE, f64::max);
    let drawn = bars.iter().map(|bar| {
        json!({
            "label": shortened(&bar.label, MAX_LABEL),
            "name": printable(&bar.label),
            "length": room * (bar.value / longest),
            "text": bar.text,
            "proved": bar.proved,
        })
    });
    let values = json!({"title": title, "width": WIDTH, "left": left, "bars": drawn.collect::<Vec<_>>()});
    Svg::render(include_str!("bars.svg"), values)
}
