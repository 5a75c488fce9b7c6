//! The answers to a planner's next questions, as pages and as JSON, and the reader for plans to be checked.

pub mod alternatives;
pub mod check;
pub mod diagnosis;
pub mod export;
pub mod plan_file;
mod words;
