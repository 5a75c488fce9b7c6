//! What a panel shows.

use wasteloc_model::Move;

use super::courses::{self, Course};
use crate::view::View;

/// A plan to be drawn.
pub(super) struct Subject<'a> {
    pub(super) view: &'a View<'a>,
    /// What tells it from the plan beside it.
    pub(super) title: Option<&'a str>,
    /// Who sends elsewhere than in that plan.
    pub(super) moves: &'a [Move],
    pub(super) courses: Vec<Course>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(view: &'a View<'a>, title: Option<&'a str>, moves: &'a [Move]) -> Self {
        Self { view, title, moves, courses: courses::of(view) }
    }
}
