//! Points and rectangles on a drawing, where y grows downwards.

use serde::Serialize;

use crate::markup::px;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Point {
    pub(crate) fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    /// The square that reaches `radius` from this point on each side.
    pub(crate) fn square(self, radius: f64) -> Rect {
        Rect { left: self.x - radius, top: self.y - radius, right: self.x + radius, bottom: self.y + radius }
    }
}

/// SVG path data for the line through `points`.
pub(crate) fn path(points: &[Point]) -> String {
    let pairs: Vec<String> = points.iter().map(|point| format!("{},{}", px(point.x), px(point.y))).collect();
    format!("M{}", pairs.join(" "))
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Rect {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Rect {
    /// The least rectangle that holds `points`, if there are any.
    pub(crate) fn around(points: impl Iterator<Item = Point>) -> Option<Self> {
        points.map(|point| point.square(0.0)).reduce(|a, b| Self {
            left: a.left.min(b.left),
            top: a.top.min(b.top),
            right: a.right.max(b.right),
            bottom: a.bottom.max(b.bottom),
        })
    }

    pub(crate) fn width(&self) -> f64 {
        self.right - self.left
    }

    pub(crate) fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub(crate) fn middle(&self) -> Point {
        Point { x: (self.left + self.right) / 2.0, y: (self.top + self.bottom) / 2.0 }
    }

    /// The top left and the bottom right.
    pub(crate) fn corners(&self) -> [Point; 2] {
        [Point { x: self.left, y: self.top }, Point { x: self.right, y: self.bottom }]
    }

    pub(crate) fn grown(&self, by: f64) -> Self {
        Self { left: self.left - by, top: self.top - by, right: self.right + by, bottom: self.bottom + by }
    }

    pub(crate) fn holds(&self, other: &Self) -> bool {
        self.left <= other.left && other.right <= self.right && self.top <= other.top && other.bottom <= self.bottom
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        self.left < other.right && other.left < self.right && self.top < other.bottom && other.top < self.bottom
    }

    /// Whether the straight line between two points passes through the rectangle.
    pub(crate) fn is_crossed_by(&self, [from, to]: [Point; 2]) -> bool {
        // They miss each other only if an axis, or the line itself, separates them.
        let (dx, dy, middle) = (to.x - from.x, to.y - from.y, self.middle());
        let off_line = (dx * (middle.y - from.y) - dy * (middle.x - from.x)).abs();
        2.0 * off_line < dx.abs() * self.height() + dy.abs() * self.width()
            && Self::around([from, to].into_iter()).is_some_and(|extent| extent.overlaps(self))
    }
}
