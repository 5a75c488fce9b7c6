//! Parallel branch-and-bound (Land and Doig, 1960). It knows nodes, bounds, limits and events, and nothing about facilities.
//!
//! A node is a set of solutions. Its **bound** is a cost that none of them is under. The **incumbent** is the
//! best solution found. A node whose bound reaches the incumbent is **pruned**; any other is **branched** into
//! children that share out its solutions. When no node is open, the incumbent is optimal.
//!
//! The main loop is in [`branch_and_bound`]. What a node means is up to a [`Tree`], which may ask to [`restart`].
//!
//! # The same answer on any number of threads
//! Nodes are *selected* in a fixed order, each with a snapshot of the incumbent. [`workers`] visit them in any order. Their
//! results are *committed* in the order of selection, and only a commit lets more be selected. So every decision depends on
//! that order alone, and never on which thread was quicker. How many nodes may be under way grows with the work done, and
//! not with the number of threads.

mod branch_and_bound;
mod finish;
mod frontier;
mod pseudocosts;
mod restart;
mod state;
mod stop;
mod tree;
mod visit;
mod workers;

pub(crate) use branch_and_bound::{Limits, Search, Show, run, run_showing};
pub(crate) use finish::{Finish, sum_of_bounds};
pub(crate) use pseudocosts::Observation;
pub(crate) use stop::Stop;
pub(crate) use tree::{Child, Tree, Verdict};
pub(crate) use visit::{Context, Objective, Outline, Visit};
pub(crate) use workers::{Threads, with_workers};
