//! The variables of a node: as they wait in a [`Domain`], as they are worked on in a [`Subproblem`], and as they end in a
//! [`Solution`].

mod division;
mod domain;
mod solution;
mod subproblem;

pub(crate) use domain::{Domain, Plants, Restriction, Rules};
pub(crate) use solution::{Proposal, Solution, Visit};
pub(crate) use subproblem::{Infeasible, Subproblem};
