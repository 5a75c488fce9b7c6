//! Siting: the floor that knows about waste.
//!
//! A region has two [networks](network): stations with their plants, and recycling centres. Each is [built](build) as one
//! [facility problem](crate::facility), and they do not touch unless facilities are [`exclusive`]. Only a single incinerator
//! is placed from outside its problem, a [`cluster`] of [`candidates`] at a time.

mod assemble;
mod build;
mod candidates;
mod cluster;
mod counts;
mod exclusive;
mod favourites;
mod network;

use wasteloc_model::{Instance, Plan};

pub(crate) use self::build::total_rebate;
use crate::SolveError;
use crate::facility::Solution;
use crate::search::{self, Context, Finish};

/// Searches for the best plan, and may `show` better ones on the way.
pub(crate) fn search(instance: &Instance, context: Context, show: &dyn Fn(Plan)) -> Result<Finish<Plan>, SolveError> {
    let Some(networks) = build::networks(instance, context.stop)? else {
        return Ok(Finish::before_starting(context.stop, build::floor(instance)));
    };
    let show = |best: &[&Solution]| {
        show(assemble::plan(instance, &networks, &Vec::from_iter(best.iter().copied().cloned())));
    };
    let finish = if instance.scenario().exclusive && networks.len() > 1 {
        exclusive::search(&networks, context, &show)
    } else {
        search::run_showing(&networks, context, &show).summed()
    };
    Ok(finish.map(|solutions| assemble::plan(instance, &networks, &solutions)))
}
