//! The answers to a planner's next questions, as pages and as JSON.

pub mod alternatives;
mod baselines;
pub mod check;
pub mod diagnosis;
pub mod export;
mod figures;
mod findings;
pub(crate) mod offer;
pub mod plan_file;
pub mod rank;
mod rows;
pub mod sweep;
mod words;

pub use findings::Findings;
