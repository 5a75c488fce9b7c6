//! Siting: the floor that knows about waste.
//!
//! Once the incinerator is placed, the stations are a [facility problem](crate::facility): sending a town's waste
//! through a station costs its collection plus its share of the transfer, and the direct haul is its fallback. The
//! recycling centres are another, and the two do not touch unless facilities are [`exclusive`].

mod exclusive;
mod favourites;
mod incinerator;
mod networks;

use wasteloc_model::{Facility, Instance, Plan};

use crate::facility::{Layout, Problem, Visit};
use crate::search::{self, Finish, Outline, Stop, Tree, Verdict};
use crate::{Options, SolveError};
use incinerator::{Waste, WasteNode};

/// One of a region's networks, as a tree to search.
#[derive(Clone)]
enum Network<'a> {
    /// Stations and the incinerator.
    Waste(Waste<'a>),
    /// Centres, or the stations of a region without waste.
    Plain(Problem),
}

impl Network<'_> {
    fn problem(&self) -> &Problem {
        match self {
            Self::Waste(waste) => &waste.problem,
            Self::Plain(problem) => problem,
        }
    }
}

impl Tree for Network<'_> {
    type Node = WasteNode;
    type Solution = Layout;

    fn outline(&self) -> Outline {
        self.problem().outline()
    }

    fn start(&self, visit: &mut Visit) -> WasteNode {
        match self {
            Self::Waste(waste) => waste.start(visit),
            Self::Plain(problem) => WasteNode::Placed(problem.start(visit)),
        }
    }

    fn explore(&self, node: WasteNode, visit: &mut Visit) -> Verdict<WasteNode> {
        match (node, self) {
            (WasteNode::Placed(node), _) => self.problem().explore(node, visit).map(WasteNode::Placed),
            (WasteNode::Cluster(cluster), Self::Waste(waste)) => waste.explore(cluster, visit),
            (WasteNode::Cluster(_), Self::Plain(_)) => unreachable!("only the waste network makes clusters"),
        }
    }
}

/// Searches for the best plan.
pub(crate) fn search(instance: &Instance, options: &Options, stop: &Stop) -> Result<Finish<Plan>, SolveError> {
    let Some(networks) = networks::build(instance, stop)? else {
        return Ok(Finish::before_starting(stop, networks::floor(instance)));
    };
    let finish = if instance.scenario().exclusive && networks.len() > 1 {
        exclusive::search(&networks, options, stop)?
    } else {
        search::run(&networks, options, stop)?.summed()
    };
    Ok(finish.map(|layouts| assemble(instance, &networks, &layouts)))
}

/// Puts the networks' solutions together as a plan.
fn assemble(instance: &Instance, networks: &[Network], layouts: &[Layout]) -> Plan {
    let mut plan = Plan::empty(instance.sites().len());
    for ((network, layout), facility) in networks.iter().zip(layouts).zip([Facility::Station, Facility::Centre]) {
        let (open, site_of) = match facility {
            Facility::Station => (&mut plan.stations, &mut plan.station_of),
            _ => (&mut plan.centres, &mut plan.centre_of),
        };
        open.clone_from(&layout.open);
        network.problem().client_ids.iter().zip(&layout.site_of).for_each(|(&town, &site)| site_of[town] = site);
        plan.incinerator = plan.incinerator.or(layout.destination);
    }
    plan
}
