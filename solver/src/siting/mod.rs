//! Siting: the floor that knows about waste.
//!
//! Once the incinerators are placed, the stations are a [facility problem](crate::facility): see [`waste`]. One incinerator
//! is placed by its [`cluster`], and [`several`] by a search of their own. The recycling centres are another facility
//! problem, and the two do not touch unless facilities are [`exclusive`].

mod assemble;
mod build;
mod cluster;
mod counts;
mod exclusive;
mod favourites;
mod network;
mod node;
mod several;
mod waste;

use wasteloc_model::{Instance, Plan};

use crate::SolveError;
use crate::search::{self, Context, Finish};

/// Searches for the best plan.
pub(crate) fn search(instance: &Instance, context: Context) -> Result<Finish<Plan>, SolveError> {
    let Some(networks) = build::networks(instance, context.stop)? else {
        return Ok(Finish::before_starting(context.stop, build::floor(instance)));
    };
    let finish = if instance.scenario().exclusive && networks.len() > 1 {
        exclusive::search(&networks, context)
    } else {
        search::run(&networks, context).summed()
    };
    Ok(finish.map(|layouts| assemble::plan(instance, &networks, &layouts)))
}
