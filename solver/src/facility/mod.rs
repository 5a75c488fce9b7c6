//! The facility problem. Stations, centres and all the public benchmarks are this one problem.
//!
//! ```text
//! minimise   Σ cost[j,k] x[j,k]  +  Σ fallback[j] u[j]  +  Σ fixed[k] y[k]  −  Σ(k<l) reward[k,l] y[k] y[l]
//! such that  Σ(k) x[j,k] + u[j] = 1                        each client j is served once
//!            x[j,k] ≤ y[k]                                 by an open site k
//!            Σ(j) demand[j] x[j,k] ≤ capacity[k] y[k]      that has room
//!            least ≤ Σ y[k] ≤ most
//!            x, u, y ∈ {0, 1}
//! ```
//!
//! An **arc** is a pair of client and site that is allowed. A client's **fallback** is a way to serve it that
//! needs no site, such as a direct haul. A problem may also have [quotas](count) on some of its sites, which is how a place
//! has sizes, and [`sinks`] to which the sites send their loads.
//!
//! [`mod@explore`] is the place to start reading: it takes one node through [`propagate`], [`relax`],
//! [`heuristics`], [`fixing`], [`decomposition`] and [`branch`].

mod allocation;
mod appraisal;
mod arcs;
mod branch;
mod components;
mod count;
mod coverage;
mod curvature;
mod debug;
mod decomposition;
mod districts;
mod domain;
mod explore;
mod fixing;
mod heuristics;
mod kernels;
mod layout;
mod neighbourhood;
mod node;
#[cfg(test)]
mod planted_faults;
mod primal;
mod problem;
mod propagate;
mod regime;
mod relax;
mod rewards;
mod set_cover;
mod sinks;
mod sketch;
mod solution;
mod start;
mod subproblem;
mod task;

pub(crate) use appraisal::{Appraisal, appraise, districts_of, least_loss};
pub(crate) use arcs::Arcs;
pub(crate) use count::{Count, Quota};
pub(crate) use domain::Terms;
pub(crate) use explore::{nothing_left, screen};
pub(crate) use layout::{Layout, Visit};
pub(crate) use node::Node;
pub(crate) use problem::Problem;
pub(crate) use relax::Warm;
pub(crate) use rewards::Rewards;
pub(crate) use set_cover::{Goal, least_sites};
pub(crate) use sinks::Sinks;
pub(crate) use sketch::sketch;
pub(crate) use start::{first_solution, root};
pub(crate) use task::Task;
