//! Siting: the floor that knows about waste.
//!
//! Once the incinerator is placed, the stations are a [facility problem](crate::facility): sending a town's waste
//! through a station costs its collection plus its share of the transfer, and the direct haul is its fallback. The
//! recycling centres are another, and the two do not touch unless facilities are [`exclusive`].

mod counts;
mod exclusive;
mod favourites;
mod incinerator;
mod networks;

use wasteloc_model::{Choice, Facility, Instance, Plan};

use crate::facility::{Count, Layout, Node, Problem, Visit};
use crate::search::{self, Finish, Outline, Stop, Tree, Verdict};
use crate::{Options, SolveError};
use incinerator::{Cluster, Waste};

/// One of a region's networks, as a tree to search.
#[derive(Clone)]
enum Network<'a> {
    /// Stations and the incinerator.
    Waste(Waste<'a>),
    /// Centres, or the stations of a region without waste.
    Plain(Problem),
}

/// A node of a network's tree, from the top down.
enum NetworkNode {
    /// The root, before its [`counts`] have been looked at.
    Uncounted(Box<NetworkNode>),
    /// All plans with a number of facilities in this range.
    Counts(Count),
    /// Those whose incinerator is at one of several sites.
    Cluster(Cluster),
    /// The incinerator is placed, or there is none.
    Placed(Node),
}

impl Network<'_> {
    fn problem(&self) -> &Problem {
        match self {
            Self::Waste(waste) => &waste.problem,
            Self::Plain(problem) => problem,
        }
    }

    /// For each site, whether a town could haul to it. A direct haul to the incinerator runs along an arc too.
    fn usable_sites(&self) -> Vec<bool> {
        let mut usable: Vec<bool> = self.problem().choices.iter().map(|&choice| choice != Choice::Closed).collect();
        if let Self::Waste(waste) = self {
            waste.candidates.iter().for_each(|&site| usable[site] = true);
        }
        usable
    }

    /// How many incinerators it has.
    fn incinerators(&self) -> usize {
        usize::from(matches!(self, Self::Waste(_)))
    }

    /// Looks for a first plan with a `count` of facilities, and makes the root of all such plans.
    fn start_with(&self, count: Count, ascend: bool, visit: &mut Visit) -> NetworkNode {
        match self {
            Self::Waste(waste) => waste.start(count, ascend, visit),
            Self::Plain(problem) => NetworkNode::Placed(problem.start_with(count, visit)),
        }
    }
}

impl Tree for Network<'_> {
    type Node = NetworkNode;
    type Solution = Layout;

    fn outline(&self) -> Outline {
        self.problem().outline()
    }

    fn start(&self, visit: &mut Visit) -> NetworkNode {
        let root = self.start_with(self.problem().count, !counts::come_first(self.problem(), visit), visit);
        NetworkNode::Uncounted(Box::new(root))
    }

    fn explore(&self, node: NetworkNode, visit: &mut Visit) -> Verdict<NetworkNode> {
        match (node, self) {
            (NetworkNode::Uncounted(root), _) => counts::explore(self, *root, visit),
            (NetworkNode::Counts(count), _) => self.explore(self.start_with(count, true, visit), visit),
            (NetworkNode::Cluster(cluster), Self::Waste(waste)) => waste.explore(cluster, visit),
            (NetworkNode::Cluster(_), Self::Plain(_)) => unreachable!("only the waste network makes clusters"),
            (NetworkNode::Placed(node), _) => self.problem().explore(node, visit).map(NetworkNode::Placed),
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
