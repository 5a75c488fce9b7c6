//! Putting the networks' solutions together as a plan.

use wasteloc_model::{Choice, Facility, Instance, Plan, Share, Transfer, check};

use super::network::SitingTree;
use crate::facility::Solution;

/// Sizes are left unstated, so each is the cheapest that holds its load.
pub(super) fn plan(instance: &Instance, networks: &[SitingTree], solutions: &[Solution]) -> Plan {
    let mut plan = Plan::empty(instance.sites().len());
    for (SitingTree { problem, .. }, solution) in networks.iter().zip(solutions) {
        plan.stations.extend(problem.places(Facility::Station, &solution.open));
        plan.centres.extend(problem.places(Facility::Centre, &solution.open));
        for (&town, site) in problem.client_ids.iter().zip(&solution.site_of) {
            let Some(site) = *site else { continue };
            let outlets = match problem.facility_at(site) {
                Facility::Station => &mut plan.station_of,
                Facility::Centre => &mut plan.centre_of,
                _ => &mut plan.incinerator_of,
            };
            outlets[town] = Some(problem.place_of[site]);
        }
        for share in &solution.divided {
            let (facility, place) = match share.site {
                Some(site) => (problem.facility_at(site), problem.place_of[site]),
                None => (Facility::Incinerator, solution.incinerators[0]),
            };
            plan.shares.push(Share::new(problem.client_ids[share.client], facility, place, share.part));
        }
        for shipment in solution.shipments.iter().filter(|shipment| shipment.site < problem.first_plant()) {
            let station = problem.place_of[shipment.site];
            plan.transfers.push(Transfer::new(station, solution.incinerators[shipment.sink], shipment.amount));
        }
    }
    let incinerators = &solutions[0].incinerators;
    plan.set_incinerators(incinerators.clone());
    if networks[0].candidates.is_none() {
        let loads = check(instance, &plan).incinerator_load;
        let is_needed =
            |&place: &usize| loads[place] > 0.0 || instance.choice(Facility::Incinerator, place) == Choice::Open;
        plan.set_incinerators(incinerators.iter().copied().filter(is_needed).collect());
    }
    if networks[0].candidates.is_none() || !plan.shares.is_empty() {
        plan.tidy(instance);
    }
    plan
}
