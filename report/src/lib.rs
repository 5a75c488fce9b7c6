//! Tables, JSON, maps and pages for wasteloc's plans.

pub mod benchmark;
pub mod lesson;
pub mod questions;
