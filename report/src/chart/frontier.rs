//! A scatter chart of cost against one other criterion, with the frontier between the two drawn as steps.

use serde_json::{Value, json};
use wasteloc_model::printable;

use super::scale::Scale;
use super::{CHARACTER, WIDTH, shortened};
use crate::Svg;

const TOP: f64 = 22.0;
const BOTTOM: f64 = 300.0;
const RIGHT: f64 = WIDTH - 34.0;
/// The space between the axes and the nearest dots, which leaves room for a name.
const INSET: f64 = 22.0;
const MAX_LABEL: usize = 24;
/// The height of a name.
const LINE: f64 = 13.0;

/// One site.
pub(crate) struct Dot {
    pub(crate) name: String,
    pub(crate) x: f64,
    /// Less is better.
    pub(crate) y: f64,
    /// An efficient dot is filled, and named where there is room.
    pub(crate) efficient: bool,
    /// The lines shown on hover.
    pub(crate) details: Vec<String>,
}

/// Draws `dots`, which come in order of `y` and are not none. `title` is for screen readers.
pub(crate) fn frontier(title: &str, x_label: &str, more_is_better: bool, dots: &[Dot]) -> Svg {
    let ys = Scale::around(dots.iter().map(|dot| dot.y)).widened();
    let y_ticks = ys.ticks();
    let left = 12.0 + CHARACTER * y_ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0) as f64;
    let mut xs = Scale::around(dots.iter().map(|dot| dot.x));
    xs.thin_out(RIGHT - left);
    let across = |x: f64| left + INSET + (RIGHT - left - INSET) * xs.share(x);
    let up = |y: f64| BOTTOM - (BOTTOM - TOP) * ys.share(y);

    let mut steps: Vec<&Dot> = Vec::new();
    for dot in dots {
        if steps.last().is_none_or(|last| if more_is_better { dot.x > last.x } else { dot.x < last.x }) {
            steps.push(dot);
        }
    }
    let efficient = || dots.iter().filter(|dot| dot.efficient);
    let mut taken: Vec<Area> =
        efficient().map(|dot| Area { x: across(dot.x) - 5.0, y: up(dot.y) + 5.0, width: 10.0 }).collect();
    let label = |dot: &Dot| {
        let text = shortened(&dot.name, MAX_LABEL);
        let area = place(across(dot.x), up(dot.y), CHARACTER * text.chars().count() as f64, left, &taken)?;
        let is_before = area.x < across(dot.x);
        let label = json!({"text": text, "x": area.x + if is_before { area.width } else { 0.0 }, "y": area.y, "before": is_before});
        taken.push(area);
        Some(label)
    };
    let labels: Value = efficient().filter_map(label).collect();
    let mark = |dot: &Dot| {
        let details: Vec<String> = [&dot.name].into_iter().chain(&dot.details).map(|line| printable(line)).collect();
        json!({"x": across(dot.x), "y": up(dot.y), "efficient": dot.efficient, "details": details.join("\n")})
    };
    let values = json!({
        "title": printable(title),
        "x_label": format!("{} ({} is better)", shortened(x_label, 2 * MAX_LABEL), if more_is_better { "more" } else { "less" }),
        "width": WIDTH,
        "left": left,
        "axis": BOTTOM + INSET,
        "x_ticks": xs.ticks().into_iter().map(|(x, text)| json!([across(x), text])).collect::<Value>(),
        "y_ticks": y_ticks.into_iter().map(|(y, text)| json!([up(y), text])).collect::<Value>(),
        "steps": steps.iter().map(|dot| json!([across(dot.x), up(dot.y)])).collect::<Value>(),
        "dots": dots.iter().filter(|dot| !dot.efficient).chain(efficient()).map(mark).collect::<Value>(),
        "labels": labels,
    });
    Svg::render(include_str!("frontier.svg"), values)
}

/// Room for one line of text, from its bottom left corner.
struct Area {
    x: f64,
    y: f64,
    width: f64,
}

/// The first spot around a dot where a name of this `width` stays on the plot and clear of what is `taken`.
fn place(x: f64, y: f64, width: f64, left: f64, taken: &[Area]) -> Option<Area> {
    let spots =
        [y + 4.0, y + 16.0, y - 8.0].into_iter().flat_map(|y| [x - 8.0 - width, x + 8.0].map(|x| Area { x, y, width }));
    let overlap = |a: &Area, b: &Area| a.x < b.x + b.width && b.x < a.x + a.width && (a.y - b.y).abs() < LINE;
    spots
        .filter(|spot| spot.x >= left && spot.x + width <= WIDTH)
        .find(|spot| !taken.iter().any(|other| overlap(spot, other)))
}
