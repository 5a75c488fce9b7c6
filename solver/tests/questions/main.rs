//! The planner's questions and the exported model, against the independent brute force.

mod alternatives;
mod diagnosis;
#[allow(dead_code, reason = "shared with the solver's own tests, which use the rest")]
#[path = "../brute_force/enumerate.rs"]
mod enumerate;
mod export;
#[allow(dead_code, reason = "shared with the solver's own tests, which use the rest")]
#[path = "../brute_force/generate.rs"]
mod generate;
mod networks;
mod rank;
mod support;
mod sweep;
