//! Putting the networks' solutions together as a plan.

use wasteloc_model::{Choice, Facility, Instance, Plan, Transfer, check};

use super::network::Network;
use crate::facility::Layout;

/// Sizes are left unstated, so each is the cheapest that holds its load.
pub(super) fn plan(instance: &Instance, networks: &[Network], layouts: &[Layout]) -> Plan {
    let mut plan = Plan::empty(instance.sites().len());
    for ((network, layout), facility) in networks.iter().zip(layouts).zip([Facility::Station, Facility::Centre]) {
        let problem = network.problem();
        let (open, site_of) = match facility {
            Facility::Station => (&mut plan.stations, &mut plan.station_of),
            _ => (&mut plan.centres, &mut plan.centre_of),
        };
        // Sites past the network's own are the gates of its incinerators.
        *open = layout.open.iter().filter_map(|&site| problem.place_of.get(site).copied()).collect();
        open.sort_unstable();
        for (&town, site) in problem.client_ids.iter().zip(&layout.site_of) {
            match site.map(|site| problem.place_of.get(site).ok_or_else(|| site - problem.sites())) {
                Some(Ok(&place)) => site_of[town] = Some(place),
                Some(Err(gate)) => plan.incinerator_of[town] = Some(layout.destinations[gate]),
                None => {}
            }
        }
        for shipment in layout.shipments.iter().filter(|shipment| shipment.site < problem.sites()) {
            let (station, incinerator) = (problem.place_of[shipment.site], layout.destinations[shipment.sink]);
            plan.transfers.push(Transfer::new(station, incinerator, shipment.amount));
        }
    }
    plan.set_incinerators(layouts[0].destinations.to_vec());
    if instance.most(Facility::Incinerator) != Some(1) {
        plan.tidy(instance);
        let loads = check(instance, &plan).incinerator_load;
        let is_needed =
            |&place: &usize| loads[place] > 0.0 || instance.choice(Facility::Incinerator, place) == Choice::Open;
        plan.set_incinerators(layouts[0].destinations.iter().copied().filter(is_needed).collect());
        plan.tidy(instance);
    }
    plan
}
