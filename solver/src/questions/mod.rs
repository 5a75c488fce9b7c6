//! A planner's next questions, each answered by solving changed scenarios.
//!
//! | Question | Answer |
//! |---|---|
//! | Why is there no plan? | [`diagnose`] |
//! | What if a setting were different? | [`sweep()`] |
//! | Which facilities are safest, whichever of those comes true? | [`sweep_with_regret`] |
//! | What if that town refuses the incinerator? | [`rank()`] |
//! | What does it cost to open or to lose each station, or each centre? | [`rank_sites`] |
//! | Which sites are best for cost, residents and our own criteria together? | [`rank_by`] |
//! | What else is nearly as good? | [`alternatives()`] |
//! | Who should send where, if these facilities are open? | [`assign`] |
//! | What does today's network cost? | [`Given::today`] |
//!
//! Everything here is built on [`solve`](crate::solve). The time limit and the interrupt flag of the
//! [`Options`](crate::Options) cover a whole question; the node limit and the gap apply to each solve in it.

mod alternatives;
mod axis;
mod baseline;
mod batch;
mod decisions;
mod diagnosis;
mod error;
mod frontier;
mod layout;
mod point;
mod rank;
mod regret;
mod sweep;

pub use alternatives::{Alternative, Alternatives, alternatives};
pub use axis::Axis;
pub use baseline::Given;
pub use batch::OnRow;
pub use diagnosis::{Cause, Change, Diagnosis, Pair, Reason, Remedy, diagnose};
pub use error::QuestionError;
pub use frontier::Criterion;
pub use layout::{Layout, assign};
pub use point::Point;
pub use rank::{Host, Loss, Ranking, candidates, candidates_for, rank, rank_by, rank_sites};
pub use regret::{Bet, Regret, Trial};
pub use sweep::{Opening, Sweep, sweep, sweep_with_regret};
