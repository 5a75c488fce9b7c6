//! The settings, and the sites' own figures, that another setting or the region leaves without effect.

use std::collections::HashSet;

use super::warnings::Warnings;
use crate::terms::{Own, Usual};
use crate::{Facility, Minimise, Scenario, Site, Truck, size};

/// The settings that only a recycling network heeds.
const FOR_CENTRES: &str = "recycling-limit recycling-minutes centre-capacity centre-cost centre-fee centre-size \
    centre-running-cost centre-budget centre-co2 access-distance access-penalty";

/// The settings of today's network and of trucks that only stations heed.
const FOR_STATIONS: &str = "station-running-cost station-budget station-co2 transfer-payload transfer-km-cost \
    transfer-hour-cost transfer-turnaround transfer-speed transfer-minutes transfer-co2";

pub(super) fn check(warnings: &mut Warnings) {
    let Warnings { scenario, region, .. } = *warnings;
    warnings.add_if(
        scenario.population_weighted && scenario.dispersion == 0.0,
        "population-weighted has no effect while dispersion is 0",
        "Set dispersion, or turn it off",
    );
    let has_centres = recycling(warnings);
    let has_stations = scenario.max_stations != Some(0);
    warnings.idle_if(region.collection().is_some(), "detour", "the region has road distances", "Remove it");
    for setting in FOR_STATIONS.split(' ') {
        warnings.idle_if(!has_stations, setting, "max-stations is 0", "Remove one of the two");
    }
    for (&facility, is_planned) in Facility::ALL.iter().zip([has_stations, has_centres, true]) {
        sizes(warnings, facility);
        candidates(warnings, facility);
        if is_planned {
            closures(warnings, facility);
            terms(warnings, facility);
        }
    }
    sites_that_may_close(warnings);
    truck(warnings, Truck::Collection);
    if has_stations {
        truck(warnings, Truck::Transfer);
    }
    carbon(warnings);
    years(warnings);
}

/// Says whether there is a recycling network.
fn recycling(warnings: &mut Warnings) -> bool {
    let Warnings { scenario, region, .. } = *warnings;
    let settled = scenario.settled(region);
    if settled.max_centres == 0 {
        warnings.add_if(
            FOR_CENTRES.split(' ').any(|setting| scenario.differs(setting)),
            "the settings for recycling centres have no effect while max-centres is 0",
            "Set max-centres to plan a recycling network",
        );
        return false;
    }
    let cause = if scenario.max_centres > 0 { "max-centres is set" } else { "recycling centres exist" };
    warnings.add_if(
        region.sites().iter().all(|site| site.recyclables == 0.0),
        format!("{cause}, but no site has recyclables"),
        "Fill in the recyclables column",
    );
    warnings.add_if(
        scenario.max_centres == 0 && scenario.states("max-centres"),
        format!("max-centres is 0, which stands for the {} that exist", settled.max_centres),
        "To plan without them, leave them out of the table",
    );
    let Some(near) = scenario.access_distance else {
        warnings.idle_if(true, "access-penalty", "there is no access-distance", "Set that too");
        return true;
    };
    let limit = settled.recycling_limit.unwrap_or(settled.collection_limit);
    let reason = format!("no haul of recyclables may be over {limit} km, which is within access-distance");
    warnings.idle_if(limit <= near, "access-penalty", &reason, "Raise recycling-limit, or lower access-distance");
    // With a penalty, this is an error.
    warnings.add_for(
        |site| scenario.access_penalty == 0.0 && site.recyclables > 0.0 && site.population.is_none(),
        |names| format!("access-distance has no effect without the population of {names}"),
        "Fill in the population column",
    );
    true
}

/// A capacity that the sizes replace, and a size that a larger one undercuts.
fn sizes(warnings: &mut Warnings, facility: Facility) {
    let sizes = Usual::of(warnings.scenario, facility).sizes;
    warnings.notices.extend(size::dominated(&format!("{facility}-size"), sizes));
    let is_used = sizes.is_empty() || owns(warnings, facility).any(|own| own.exists && own.capacity.is_none());
    let reason = format!("each new {facility} takes a size");
    warnings.idle_if(
        !is_used,
        &format!("{facility}-capacity"),
        &reason,
        format!("Remove it, or remove {facility}-size"),
    );
}

/// What each site that has or can host a `facility` says of it.
fn owns<'a>(warnings: &Warnings<'a>, facility: Facility) -> impl Iterator<Item = Own> + use<'a> {
    warnings.region.sites().iter().map(move |site| Own::of(site, facility)).filter(|own| own.exists || own.can_host)
}

/// The most of a `facility`, if a setting gives it.
fn stated_count(scenario: &Scenario, facility: Facility) -> Option<usize> {
    match facility {
        Facility::Station => scenario.max_stations,
        Facility::Centre => Some(scenario.max_centres).filter(|&most| most > 0),
        Facility::Incinerator => scenario.max_incinerators,
    }
}

/// Plots for a `facility` alone, for which the default count leaves no room.
fn candidates(warnings: &mut Warnings, facility: Facility) {
    let Warnings { scenario, region, .. } = *warnings;
    let has_room = stated_count(scenario, facility).is_some()
        || region.sites().iter().any(|site| scenario.lets_close(site, facility))
        || ["open", "close"].iter().any(|verb| scenario.differs(&format!("{verb}-{facility}")));
    let existing = owns(warnings, facility).filter(|own| own.exists).count();
    let is_full = match facility {
        Facility::Station => false,
        Facility::Centre => !has_room,
        Facility::Incinerator => !has_room && existing > 0 && scenario.incinerator.is_none(),
    };
    let is_plot = |site: &Site| {
        site.waste + site.recyclables == 0.0
            && !site.has(facility)
            && Facility::ALL.iter().all(|&kind| site.can_host(kind) == (kind == facility))
    };
    warnings.add_for(
        |site| is_full && is_plot(site),
        |names| format!("{names} cannot open, because max-{facility}s is by default the {existing} that exist"),
        format!("Set max-{facility}s to {} or more", existing + 1),
    );
}

/// Leave to close what does not exist, what saves nothing, or what could be built again for nothing.
fn closures(warnings: &mut Warnings, facility: Facility) {
    let Warnings { scenario, region, .. } = *warnings;
    let usual = Usual::of(scenario, facility);
    let closable: Vec<&Site> = region.sites().iter().filter(|site| scenario.lets_close(site, facility)).collect();
    if closable.is_empty() {
        let (reason, cure) = match owns(warnings, facility).any(|own| own.exists) {
            true => ("each one's own may_close is no", "Remove it, or empty that column".to_owned()),
            false => ("none exists", format!("Mark them in the column existing_{facility}, or give --facilities")),
        };
        let message = format!("may-close {facility} has no effect, because {reason}");
        return warnings.add_if(scenario.may_close.contains(&facility), message, cure);
    }
    let running = |own: &Own| own.running_cost.unwrap_or(usual.running_cost);
    let saves = closable.iter().any(|site| running(&Own::of(site, facility)) > 0.0);
    let is_pressed =
        stated_count(scenario, facility).is_some() || facility == Facility::Station && scenario.station_penalty > 0.0;
    warnings.add_if(
        !saves && !is_pressed,
        format!("no {facility} that may close has a running cost, so closing one saves none"),
        format!("Set {facility}-running-cost, or give each its own"),
    );
    let is_free = |own: Own| {
        own.can_host && !own.exists && running(&own) == 0.0 && own.sizes(&usual).iter().any(|size| size.cost == 0.0)
    };
    warnings.add_for(
        |site| saves && is_free(Own::of(site, facility)),
        |names| format!("a new {facility} at {names} would cost nothing, so it is cheaper than one that may close"),
        format!("Set {facility}-cost and {facility}-running-cost, or write no in the column can_host_{facility}"),
    );
}

/// A budget with nothing to limit, a figure that every site overrides, and a column that no site can use.
fn terms(warnings: &mut Warnings, facility: Facility) {
    let usual = Usual::of(warnings.scenario, facility);
    let is_free = |own: Own| {
        own.running_cost.unwrap_or(usual.running_cost) == 0.0 && own.sizes(&usual).iter().all(|size| size.cost == 0.0)
    };
    warnings.idle_if(
        owns(warnings, facility).all(is_free),
        &format!("{facility}-budget"),
        &format!("no {facility} has a capital or a running cost"),
        format!("Set {facility}-cost or {facility}-running-cost"),
    );
    type Figure = fn(Own) -> Option<f64>;
    let figures: [(&str, Figure); 3] =
        [("running_cost", |own| own.running_cost), ("co2", |own| own.co2), ("room", |own| own.room)];
    for (term, figure) in figures {
        let is_overridden = owns(warnings, facility).all(|own| figure(own).is_some());
        let setting = format!("{facility}-{}", term.replace('_', "-"));
        let reason = format!("every site for one has its own {facility}_{term}");
        warnings.idle_if(is_overridden, &setting, &reason, "Remove it, or empty those cells");
        let is_unused = owns(warnings, facility).all(|own| figure(own).is_none());
        warnings.add_for(
            |site| is_unused && figure(Own::of(site, facility)).is_some(),
            |names| format!("the {facility}_{term} of {names} has no effect, because no {facility} can be there"),
            format!("Write yes in existing_{facility} or can_host_{facility}"),
        );
    }
    let has_idle_capital = |site: &Site| {
        let own = Own::of(site, facility);
        site.waste + site.recyclables == 0.0 && own.exists && own.cost.is_some_and(|cost| cost > 0.0)
    };
    warnings.add_for(
        has_idle_capital,
        |names| format!("the cost of {names} has no effect, because an existing {facility} needs no capital"),
        "If it is what it costs to run, give it as the running cost",
    );
}

fn sites_that_may_close(warnings: &mut Warnings) {
    let sites = warnings.region.sites();
    warnings.add_for(
        |site| site.may_close == Some(true) && !Facility::ALL.iter().any(|&facility| site.has(facility)),
        |names| format!("may_close has no effect at {names}, where no facility exists"),
        "Write yes in existing_station, existing_centre or existing_incinerator",
    );
    let links = sites.iter().filter_map(|town| sites.get(town.linked_to?));
    let kept: HashSet<&str> = links.filter(|site| site.may_close == Some(true)).map(|site| &site.name[..]).collect();
    warnings.add_for(
        |site| kept.contains(&site.name[..]),
        |names| format!("the station at {names} cannot close, because a town is linked to it"),
        "To let it, empty that town's linked_to",
    );
}

fn truck(warnings: &mut Warnings, truck: Truck) {
    let Warnings { scenario, region, .. } = *warnings;
    let setting = |name: &str| format!("{truck}-{name}");
    if let Some(rate) = ["km-cost", "hour-cost"].map(setting).into_iter().find(|rate| scenario.differs(rate)) {
        let terms = scenario.truck(truck);
        warnings.add_if(
            terms.km_cost + terms.hour_cost == 0.0,
            format!("{rate} is 0 and replaces {truck}-cost, so that truck's hauls cost nothing"),
            "Give a price, or remove it",
        );
    }
    let is_timed = region.minutes(truck).is_some();
    let reason = "that truck's minutes come from a table or from its routes";
    warnings.idle_if(is_timed, &setting("speed"), reason, "Remove it");
    let cure = format!("Add {truck}_km.csv or the sites' locations");
    warnings.idle_if(!region.knows_km(truck), &setting("co2"), "the region has no km for that truck", cure);
}

fn carbon(warnings: &mut Warnings) {
    let scenario = warnings.scenario;
    warnings.add_if(
        scenario.carbon_price > 0.0 && scenario.minimise == Minimise::Transport,
        "carbon-price is reported but does not steer the plan, because minimise is transport",
        "To let it, minimise cost",
    );
    let emits = |&facility: &Facility| {
        owns(warnings, facility).any(|own| own.co2.unwrap_or(Usual::of(scenario, facility).co2) != 0.0)
    };
    let is_clean = scenario.collection_co2 + scenario.transfer_co2 == 0.0 && !Facility::ALL.iter().any(emits);
    warnings.idle_if(
        is_clean,
        "carbon-price",
        "nothing emits CO2",
        "Remove it, or give the trucks' or the plants' CO2",
    );
}

fn years(warnings: &mut Warnings) {
    let scenario = warnings.scenario;
    for setting in ["growth", "discount", "one-off-capital"] {
        warnings.idle_if(scenario.years == 1, setting, "the plan is for one year", "Set years too, such as 20");
    }
    let has_capital = |&facility: &Facility| {
        let usual = Usual::of(scenario, facility);
        owns(warnings, facility).any(|own| own.sizes(&usual).iter().any(|size| size.cost > 0.0))
    };
    let is_free = scenario.years > 1 && scenario.one_off_capital && !Facility::ALL.iter().any(has_capital);
    warnings.idle_if(is_free, "one-off-capital", "no new facility has a cost", "Set one, such as station-cost");
}
