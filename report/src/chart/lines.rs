//! A chart of one or more curves over a numeric setting.

use serde_json::{Value, json};
use wasteloc_model::printable;

use super::scale::Scale;
use super::{CHARACTER, WIDTH, shortened};
use crate::Svg;

/// The most curves that the template can tell apart.
pub(crate) const MAX_SERIES: usize = 6;

const TOP: f64 = 12.0;
const BOTTOM: f64 = 262.0;
const RIGHT: f64 = WIDTH - 34.0;
/// The space between the vertical axis and the first mark.
const INSET: f64 = 14.0;
const MAX_LEGEND: usize = 62;

/// One point of a curve.
pub(crate) struct Mark {
    pub(crate) x: f64,
    /// `None` where there is no plan: the curve breaks there, and a mark stands below it.
    pub(crate) y: Option<f64>,
    /// Whether the value, or the lack of one, is proved.
    pub(crate) proved: bool,
    /// The lines shown on hover.
    pub(crate) details: Vec<String>,
}

/// One curve, with its marks from left to right.
pub(crate) struct Series {
    /// For the legend. A lone curve needs none.
    pub(crate) name: String,
    pub(crate) marks: Vec<Mark>,
}

/// Draws at most [`MAX_SERIES`] curves, of which some mark has a value. `title` is for screen readers.
pub(crate) fn lines(title: &str, x_label: &str, series: &[Series]) -> Svg {
    let marks = || series.iter().flat_map(|series| &series.marks);
    let ys = Scale::around(marks().filter_map(|mark| mark.y)).widened();
    let y_ticks = ys.ticks();
    let left = 12.0 + CHARACTER * y_ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0) as f64;
    let mut xs = Scale::around(marks().map(|mark| mark.x));
    if marks().all(|mark| mark.x.fract() == 0.0) {
        xs.step = xs.step.max(1.0);
    }
    xs.thin_out(RIGHT - left);
    let across = |x: f64| left + INSET + (RIGHT - left - INSET) * xs.share(x);
    let up = |y: f64| BOTTOM - (BOTTOM - TOP) * ys.share(y);

    let curve = |series: &Series| {
        let mark = |mark: &Mark| {
            let details: Vec<String> = mark.details.iter().map(|line| printable(line)).collect();
            json!({"x": across(mark.x), "y": mark.y.map(up), "proved": mark.proved, "details": details.join("\n")})
        };
        json!({"name": shortened(&series.name, MAX_LEGEND), "marks": series.marks.iter().map(mark).collect::<Value>()})
    };
    let values = json!({
        "title": title,
        "x_label": x_label,
        "width": WIDTH,
        "left": left,
        "bottom": BOTTOM,
        "x_ticks": xs.ticks().into_iter().map(|(x, text)| json!([across(x), text])).collect::<Value>(),
        "y_ticks": y_ticks.into_iter().map(|(y, text)| json!([up(y), text])).collect::<Value>(),
        "series": series.iter().map(curve).collect::<Value>(),
        "has_gaps": marks().any(|mark| mark.y.is_none()),
        "has_unproved": marks().any(|mark| !mark.proved),
    });
    Svg::render(include_str!("lines.svg"), values)
}
