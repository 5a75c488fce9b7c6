//! The planner's questions and the exported model, against the independent brute force.

mod alternatives;
#[allow(dead_code, reason = "shared with the solver's own tests, which use the rest")]
#[path = "../brute_force/amount.rs"]
mod amount;
#[allow(dead_code, reason = "shared with the solver's own tests, which use the rest")]
#[path = "../brute_force/assign.rs"]
mod assign;
mod diagnosis;
#[allow(dead_code, reason = "shared with the solver's own tests, which use the rest")]
#[path = "../brute_force/enumerate.rs"]
mod enumerate;
mod export;
#[allow(dead_code, reason = "shared with the solver's own tests, which use the rest")]
#[path = "../brute_force/generate.rs"]
mod generate;
mod layout;
mod networks;
mod rank;
mod studies;
mod support;
mod sweep;
