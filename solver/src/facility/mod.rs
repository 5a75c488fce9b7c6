//! The facility problem. Stations, plants, centres and all the public benchmarks are this one problem.
//!
//! ```text
//! minimise   Σ cost[j,k] x[j,k]  +  Σ fallback[j] u[j]  +  Σ fixed[k] y[k]  −  Σ(k<l) reward[k,l] y[k] y[l]
//! such that  Σ(k) x[j,k] + u[j] = 1                        each client j is served once
//!            x[j,k] ≤ y[k]                                 by an open site k
//!            Σ(j) demand[j] x[j,k] ≤ capacity[k] y[k]      that has room
//!            least ≤ Σ y[k] ≤ most                         in all, and in any quota
//!            Σ outlay[k] y[k] ≤ budget
//!            x, u, y ∈ {0, 1}                              or only y, if clients may be split
//! ```
//!
//! An **arc** is a pair of client and site that is allowed. A client's **fallback** is a way to serve it that needs no
//! site, such as a direct haul to an incinerator that is already placed. There may be a second **level** of sites: plants,
//! which have arcs like any other, and among which each site of the first level divides its load.
//!
//! A site is **free** until it is fixed open or closed. The plants are **placed** once none is free, and are then **sinks**
//! if any can fill up. A **place** has one site for each of its sizes. A **count** is a cardinality constraint on a level,
//! and a **quota** is one on some of its sites. The **reward** is for dispersion: it pays open sites for lying far apart.
//!
//! [`explore`] is the place to start reading. It takes one [`Node`] through these steps, and [`policy`] says how hard to try.
//!
//! | Step | Module |
//! |---|---|
//! | 1. Propagate | [`propagate`] |
//! | 2. Bound | [`bound`] turns multipliers into a bound, and [`dual`] looks for good ones |
//! | 3. Look for solutions | [`heuristics`] |
//! | 4. Fix by reduced costs | [`fixing`] |
//! | 5. Decompose, or branch | [`decompose`], [`branch`] |
//!
//! They all work on a [`problem`]'s data and a node's [`variables`].

mod bound;
mod branch;
mod debug;
mod decompose;
mod districts;
mod dual;
mod explore;
mod fixing;
mod heuristics;
mod node;
mod parts;
#[cfg(test)]
mod planted_faults;
mod policy;
mod problem;
mod propagate;
mod set_cover;
mod start;
mod variables;

pub(crate) use dual::WarmStart;
pub(crate) use explore::quick_bound;
pub(crate) use node::Node;
pub(crate) use problem::{Arcs, Count, Level, Problem, Quota, Rewards, Transfers};
pub(crate) use set_cover::{Goal, least_sites};
pub(crate) use start::first_solution;
pub(crate) use variables::{Domain, Solution, Visit};
