//! A chart of one or more curves over a numeric setting.

use serde_json::{Value, json};
use wasteloc_model::printable;

use super::{CHARACTER, WIDTH, shortened};
use crate::Svg;
use crate::number::{decimal, round_below};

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
    // Long numbers need fewer ticks.
    while xs.ticks().iter().map(|tick| CHARACTER * (tick.1.len() + 2) as f64).sum::<f64>() > RIGHT - left
        && xs.ticks().len() > 2
    {
        xs.step = round_below(2.6 * xs.step);
    }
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

/// The range of an axis, and the round step between its ticks.
struct Scale {
    low: f64,
    high: f64,
    step: f64,
}

impl Scale {
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let (mut low, mut high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        // Values that differ only by rounding error get a flat line.
        if high - low <= 1e-9 * high.abs().max(1.0) {
            let margin = (high.abs() / 100.0).max(1.0);
            (low, high) = (low - margin, high + margin);
        }
        Self { low, high, step: round_below((high - low) / 4.0) }
    }

    /// With both ends on ticks.
    fn widened(self) -> Self {
        let Self { low, high, step } = self;
        Self { low: (low / step).floor() * step, high: (high / step).ceil() * step, step }
    }

    /// How far along the axis `value` lies, from 0 to 1.
    fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    fn ticks(&self) -> Vec<(f64, String)> {
        let places = (-self.step.log10()).ceil().max(0.0) as usize;
        let steps = (self.low / self.step - 1e-6).ceil() as i64..=(self.high / self.step + 1e-6).floor() as i64;
        steps.map(|steps| steps as f64 * self.step).map(|value| (value, decimal(value, places))).collect()
    }
}
