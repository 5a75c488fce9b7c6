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
//! needs no site, such as the direct haul to the incinerator.
//!
//! [`mod@explore`] is the place to start reading: it takes one node through [`propagate`], [`relax`],
//! [`heuristics`], [`fixing`] and [`branch`].

mod arcs;
mod branch;
mod coverage;
mod curvature;
mod explore;
mod fixing;
mod heuristics;
mod kernels;
mod layout;
mod node;
mod problem;
mod propagate;
mod relax;
mod rewards;
mod set_cover;
mod subproblem;

pub(crate) use arcs::Arcs;
pub(crate) use explore::{explore, glance, open_search};
pub(crate) use layout::Layout;
pub(crate) use node::{Node, Terms};
pub(crate) use problem::{Count, Problem};
pub(crate) use relax::Warm;
pub(crate) use rewards::Rewards;
pub(crate) use set_cover::{Goal, least_sites};

/// A visit to a node of a facility problem.
pub(crate) type Visit<'a> = crate::search::Visit<'a, Layout>;
