//! Why is there no plan? The causes in a planner's terms, and the smallest changes that cure them.
//!
//! Plain counting finds most causes ([`counting`], [`incinerators`]). Where it finds none, a search narrows the trouble down to a few
//! towns and rules ([`conflict`]). Each remedy turns a [`dial`], makes one of the [`edits`] or shortens the [`horizon`],
//! and is confirmed by a solve ([`remedies`]).

mod allowance;
mod conflict;
mod counting;
mod dial;
mod edits;
mod horizon;
mod incinerators;
mod probe;
mod reason;
mod remedies;
mod threshold;
mod town;

pub use reason::{Cause, Reason};
pub use remedies::{Change, Pair, Remedy};
use wasteloc_model::Instance;

use super::batch::Batch;
use super::error::QuestionError;
use crate::Options;

/// The result of [`diagnose`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Each of these is enough to rule out every plan.
    pub reasons: Vec<Reason>,
    /// Each of these is enough, alone, to make a plan possible. The cheapest plan comes first.
    pub remedies: Vec<Remedy>,
    /// So is each of these pairs of changes, in the same order.
    pub pairs: Vec<Pair>,
    /// The settings for which a limit stopped the search before it found a remedy or showed that there is none.
    pub undecided: Vec<&'static str>,
}

/// Explains why `instance`, which a solve has proved infeasible, has no plan.
///
/// The work is bounded by counts of solves and of nodes, so that the answer is repeatable unless the time limit or
/// the interrupt flag of `options` cuts it short.
pub fn diagnose(instance: &Instance, options: &Options) -> Result<Diagnosis, QuestionError> {
    Batch::run(options, |batch| {
        let counted = counting::reasons(instance, batch);
        let reasons =
            || if counted.is_empty() { conflict::find(batch, instance).map(|one| vec![one]) } else { Ok(counted) };
        let (reasons, remedies) = rayon::join(reasons, || remedies::find(batch, instance));
        Ok(Diagnosis { reasons: reasons?, ..remedies? })
    })
}
