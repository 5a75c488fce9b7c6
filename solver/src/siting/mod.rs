//! Siting: the floor that knows about waste.
//!
//! Once the incinerator is placed, the stations are a [facility problem](crate::facility): sending a town's waste
//! through a station costs its collection plus its share of the transfer, and the direct haul is its fallback. The
//! recycling centres are another, and the two do not touch unless facilities are [`exclusive`].

mod exclusive;
mod favourites;
mod incinerator;
mod networks;

use wasteloc_model::{Choice, Facility, Instance, Plan};

use crate::events::{Reason, Step};
use crate::facility::{self, Layout, Problem, Visit};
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

    /// For each site, whether a town could haul to it. A direct haul to the incinerator runs along an arc too.
    fn usable_sites(&self) -> Vec<bool> {
        let mut usable: Vec<bool> = self.problem().choices.iter().map(|&choice| choice != Choice::Closed).collect();
        if let Self::Waste(waste) = self {
            waste.candidates.iter().for_each(|&site| usable[site] = true);
        }
        usable
    }

    /// Whether the facilities allowed are too few to reach every town, wherever they and the incinerator stand.
    fn cannot_reach_everyone(&self, visit: &mut Visit) -> bool {
        let (problem, incinerators) = (self.problem(), usize::from(matches!(self, Self::Waste(_))));
        let (usable, most) = (self.usable_sites(), problem.count.most + incinerators);
        let least = facility::least_sites(problem, |site| usable[site], most, visit);
        if least > most {
            visit.note(|| Step::CountRaised { least: least - incinerators, reason: Reason::Coverage });
        }
        least > most
    }

    fn is_root(&self, node: &WasteNode) -> bool {
        match (self, node) {
            (Self::Waste(waste), WasteNode::Cluster(cluster)) => cluster.candidates.len() == waste.candidates.len(),
            (Self::Plain(_), WasteNode::Placed(node)) => node.is_root(),
            _ => false,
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
        let has_no_plan = self.is_root(&node) && visit.incumbent().is_infinite();
        if has_no_plan && visit.options.propagation && self.cannot_reach_everyone(visit) {
            return Verdict::Infeasible;
        }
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
