//! Tables, JSON, maps and pages for wasteloc's plans.
//!
//! [`plan`] shows the result of one solve in every format. It is built from parts that the other modules share:
//! a [`Page`] of headings, [`Table`]s and [`Svg`] figures, which prints as text or renders as HTML, and the [`map`].
//! Only [`Files`] writes to disk, and users' names stay text in every format.

mod answer;
pub mod benchmark;
pub mod cell;
mod chart;
mod files;
pub mod lesson;
#[doc(hidden)]
pub mod live;
pub mod map;
mod markup;
pub mod number;
mod page;
pub mod plan;
pub mod questions;
pub mod reading;
pub mod reproduction;
mod table;
mod view;

pub use answer::Answer;
pub use files::{Files, Saved};
pub use markup::Svg;
pub use page::Page;
pub use table::Table;
