//! Places names on a map so that none collides with another or with a facility's mark.
//!
//! The method is greedy. In order of importance each name tries places round its mark, and takes the free one that
//! covers least. Failing that it may move further off, on a leader line. A name with no free place is left out.

use serde::Serialize;
use unicode_width::UnicodeWidthChar;

use super::shapes::{Point, Rect};

/// No map has room for more names than this.
const MOST_TRIED: usize = 400;
/// Longer names are cut short. The details on hover have them whole.
const MOST_CHARACTERS: usize = 34;
/// Where a name may stand, best first: right, left, above, below, then the corners.
const DIRECTIONS: [(f64, f64); 8] =
    [(1.0, 0.0), (-1.0, 0.0), (0.0, -1.0), (0.0, 1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)];
/// The lengths of leader line that a facility's name may try.
const LEADS: [f64; 7] = [0.0, 12.0, 22.0, 34.0, 48.0, 66.0, 90.0];
/// A leader line may also run between two [`DIRECTIONS`].
const SLANTS: [(f64, f64); 8] =
    [(2.4, -1.0), (2.4, 1.0), (-2.4, -1.0), (-2.4, 1.0), (1.0, -2.4), (1.0, 2.4), (-1.0, -2.4), (-1.0, 2.4)];
/// A name this close to another mark could be mistaken for its name.
const MISTAKEN: f64 = 3.0;

/// A mark that would like a name.
pub(super) struct Anchor {
    pub(super) name: String,
    pub(super) at: Point,
    pub(super) radius: f64,
    pub(super) is_facility: bool,
}

/// A name in its place.
#[derive(Serialize)]
pub(super) struct Label {
    text: String,
    bold: bool,
    size: f64,
    /// The drawing holds the text to this width, so that no font can make it collide.
    area: Rect,
    /// The text's `x` and `text-anchor`. A renderer that ignores the width then lets it grow away from its mark.
    x: f64,
    align: &'static str,
    leader: Option<[Point; 2]>,
}

/// Names as many of `anchors` as fit inside `frame`, the first ones first. `lines` are avoided where possible.
pub(super) fn place(anchors: &[Anchor], lines: &[[Point; 2]], frame: Rect, crowded: bool) -> Vec<Label> {
    let mut labels: Vec<Label> = Vec::new();
    for anchor in anchors.iter().take(MOST_TRIED) {
        let candidates = candidates(anchor, frame, crowded);
        let Some(vicinity) = Rect::around(candidates.iter().flat_map(|label| label.area.corners())) else { continue };
        let is_near =
            |other: &&Anchor| !std::ptr::eq(*other, anchor) && other.area().grown(MISTAKEN).overlaps(&vicinity);
        let near = Surroundings {
            marks: anchors.iter().filter(is_near).collect(),
            lines: lines.iter().copied().filter(|&line| vicinity.is_crossed_by(line)).collect(),
            labels: &labels,
        };
        let inside = candidates.into_iter().filter(|label| frame.holds(&label.area));
        let priced = inside.filter_map(|label| Some((near.clutter(&label, anchor)?, label)));
        let best = priced.min_by(|a, b| a.0.total_cmp(&b.0));
        labels.extend(best.map(|(_, label)| label));
    }
    labels
}

impl Anchor {
    fn area(&self) -> Rect {
        self.at.square(self.radius)
    }
}

/// What lies round one mark.
struct Surroundings<'a> {
    marks: Vec<&'a Anchor>,
    lines: Vec<[Point; 2]>,
    labels: &'a [Label],
}

impl Surroundings<'_> {
    /// How much `label` would hide and how far it strays, or `None` if it collides.
    fn clutter(&self, label: &Label, anchor: &Anchor) -> Option<f64> {
        let cuts = |label: &Label, area: &Rect| label.leader.is_some_and(|leader| area.is_crossed_by(leader));
        let spaced = Rect { left: label.area.left - 4.0, right: label.area.right + 4.0, ..label.area };
        let collides = |other: &Label| spaced.overlaps(&other.area) || cuts(label, &other.area) || cuts(other, &spaced);
        if self.labels.iter().any(collides) {
            return None;
        }
        let mut clutter = label.leader.map_or(0.0, |[from, to]| 3.0 + from.distance(to) / 4.0);
        for mark in &self.marks {
            let is_hidden = label.area.overlaps(&mark.area()) || (!anchor.is_facility && cuts(label, &mark.area()));
            let is_close = label.area.grown(MISTAKEN).overlaps(&mark.area()) || cuts(label, &mark.area());
            clutter += match (anchor.is_facility, mark.is_facility) {
                _ if !is_close => 0.0,
                // Only a facility's name may hide a town's dot, or come close to another facility.
                (true, false) if is_hidden => 4.0,
                (true, true) if !is_hidden => 12.0,
                (_, false) if !is_hidden => 1.0,
                _ => return None,
            };
        }
        let crossed = self.lines.iter().filter(|&&line| label.area.is_crossed_by(line)).count();
        Some(clutter + (crossed as f64).sqrt())
    }
}

/// A name that is short enough for the map.
pub(super) fn shortened(name: &str) -> String {
    if name.chars().count() <= MOST_CHARACTERS {
        return name.to_owned();
    }
    name.chars().take(MOST_CHARACTERS - 1).chain(['…']).collect()
}

fn candidates(anchor: &Anchor, frame: Rect, crowded: bool) -> Vec<Label> {
    let text = &anchor.name;
    let bold = anchor.is_facility;
    let (size, leads) = match (bold, crowded) {
        (true, false) => (12.0, &LEADS[..]),
        (true, true) => (10.5, &LEADS[..]),
        (false, false) => (10.5, &LEADS[..3]),
        (false, true) => (9.5, &LEADS[..1]),
    };
    let width = size * text.chars().map(advance).sum::<f64>() * if bold { 1.07 } else { 1.0 };
    let height = 1.2 * size;
    let label = |lead: f64, (across, down): (f64, f64)| {
        let out = |distance: f64| {
            let step = distance / across.hypot(down);
            Point { x: anchor.at.x + across * step, y: anchor.at.y + down * step }
        };
        let touch = out(anchor.radius + 2.5 + lead);
        // The name touches that point with the side or corner that faces the mark.
        let side = |towards: f64, other: f64| (towards / towards.abs().max(other.abs())).trunc();
        let mut left = touch.x + (side(across, down) - 1.0) * width / 2.0;
        let top = touch.y + (side(down, across) - 1.0) * height / 2.0;
        if across == 0.0 {
            left = left.min(frame.right - width).max(frame.left);
        }
        let area = Rect { left, top, right: left + width, bottom: top + height };
        let (x, align) = match side(across, down) {
            ..0.0 => (area.right, "end"),
            0.0 => (left + width / 2.0, "middle"),
            _ => (left, "start"),
        };
        Label {
            text: text.clone(),
            bold,
            size,
            area,
            x,
            align,
            leader: (lead > 0.0).then(|| [out(anchor.radius), touch]),
        }
    };
    let slanted = leads[1..].iter().flat_map(|&lead| SLANTS.map(|direction| label(lead, direction)));
    leads.iter().flat_map(|&lead| DIRECTIONS.map(|direction| label(lead, direction))).chain(slanted).collect()
}

/// Roughly the width of a character in Helvetica, as a share of the font's size.
fn advance(character: char) -> f64 {
    match character {
        'i' | 'j' | 'l' | '\'' => 0.23,
        ' ' | '.' | ',' | '/' | 'f' | 't' | 'I' | 'ì'..='ï' | 'Ì'..='Ï' => 0.28,
        'r' | '-' | '(' | ')' => 0.33,
        'c' | 'ç' | 'k' | 's' | 'v' | 'x' | 'y' | 'z' | 'J' => 0.5,
        'm' | 'M' | 'W' | '…' => 0.85,
        'w' => 0.72,
        '→' => 1.0,
        _ if character.is_uppercase() => 0.69,
        _ => [0.0, 0.56, 1.0][character.width().unwrap_or(1).min(2)],
    }
}
