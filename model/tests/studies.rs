//! Closures, budgets, split towns, trucks, carbon and years: the check, on figures worked by hand.

use wasteloc_model::Facility::{Centre, Incinerator, Station};
use wasteloc_model::{
    Access, Audit, Changes, Distances, Instance, Leg, Plan, Region, Scenario, Share, Site, Truck, Violation, check,
};

/// A, B and C on one road at 0, 10 and 30 km. Each has 800 t of waste and 80 t of recyclables, and they have 8,500, 1,000
/// and 500 residents. `settings` are words such as `years=2`.
fn instance(settings: &str, edit: impl FnOnce(&mut [Site])) -> Instance {
    let town = |(name, population)| {
        let mut site = Site::new(name, 800.0);
        site.recyclables = 80.0;
        site.population = Some(population);
        site
    };
    let mut sites = [("A", 8500.0), ("B", 1000.0), ("C", 500.0)].map(town);
    edit(&mut sites);
    let km = [0.0_f64, 10.0, 30.0];
    let roads = Distances::from_fn(3, |from, to| (km[from] - km[to]).abs());
    let mut scenario = Scenario::default();
    for word in format!("max-centres=2 recycling-limit=30 {settings}").split_whitespace() {
        let (setting, value) = word.split_once('=').unwrap();
        scenario.set(setting, value).unwrap();
    }
    Instance::new(&Region::new(sites.into()).unwrap().with_collection(roads).unwrap(), &scenario).unwrap()
}

/// The incinerator and the only centre are at A. C has a station of its own, and B hauls direct.
fn plan() -> Plan {
    let mut plan = Plan::empty(3);
    plan.incinerator = Some(0);
    plan.stations = vec![2];
    plan.station_of[2] = Some(2);
    plan.centres = vec![0];
    plan.centre_of = vec![Some(0); 3];
    plan
}

/// As [`plan`], with a centre at C that takes its recyclables and a quarter of B's.
fn split_plan() -> Plan {
    let mut plan = plan();
    plan.centres.push(2);
    plan.centre_of[2] = Some(2);
    plan.shares = vec![Share::new(1, Centre, 0, 0.75), Share::new(1, Centre, 2, 0.25)];
    plan
}

/// Collection costs 1 a tonne and km, and transfer 0.5: 8,000 for B's waste, 12,000 for C's and 3,200 for the recyclables.
const RATES: &str = "collection-cost=1 transfer-cost=0.5";
const TRANSPORT: f64 = 23_200.0;

fn audit(settings: &str) -> Audit {
    check(&instance(settings, |_| ()), &plan())
}

#[track_caller]
fn assert_near<const N: usize>(found: [f64; N], wanted: [f64; N]) {
    assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-9 * b.abs().max(1.0)), "{found:?} != {wanted:?}");
}

#[test]
fn an_existing_facility_pays_its_running_cost_and_no_capital() {
    let settings = format!("{RATES} station-cost=50 station-running-cost=7 centre-cost=900 centre-running-cost=3");
    let instance = instance(&settings, |sites| {
        sites[0].existing_centre = true;
        sites[0].centre_running_cost = Some(20.0);
    });
    let audit = check(&instance, &plan());
    assert_eq!([audit.cost.capital, audit.cost.running, audit.cost.total()], [50.0, 27.0, TRANSPORT + 77.0]);
    assert_eq!([Station, Centre, Incinerator].map(|facility| audit.spent(facility)), [57.0, 20.0, 0.0]);
}

#[test]
fn an_existing_facility_closes_only_where_it_may() {
    let violations = |settings, may_close| {
        let edit = |sites: &mut [Site]| {
            sites[1].existing_centre = true;
            sites[1].may_close = may_close;
        };
        check(&instance(settings, edit), &plan()).violations
    };
    let kept = [Violation::MustBeOpen { facility: Centre, site: 1 }];
    assert_eq!([violations("", None), violations("may-close=centre", Some(false))], [kept.clone(), kept]);
    for (settings, own) in [("may-close=centre", None), ("", Some(true)), ("close-centre=B", None)] {
        assert_eq!(violations(settings, own), []);
    }
}

#[test]
fn a_budget_covers_capital_and_running_costs_even_where_only_transport_counts() {
    let settings = format!("{RATES} station-cost=50 station-running-cost=7 incinerator-fee=-2 minimise=transport");
    let within = audit(&format!("{settings} station-budget=57"));
    assert_eq!(within.violations, []);
    assert_eq!([within.cost.objective(), within.cost.total()], [TRANSPORT, TRANSPORT + 57.0 - 4800.0]);
    let over = Violation::OverBudget { facility: Station, spent: 57.0, budget: 56.0 };
    assert_eq!(audit(&format!("{settings} station-budget=56")).violations, [over]);
}

#[test]
fn a_split_town_pays_hauls_and_the_access_penalty_by_its_shares() {
    let instance = instance(&format!("{RATES} split=yes access-distance=10 access-penalty=2"), |_| ());
    let audit = check(&instance, &split_plan());
    assert_eq!((&audit.violations[..], &audit.centre_load[..]), (&[][..], &[140.0, 0.0, 100.0][..]));
    assert_eq!([audit.cost.recycling, audit.cost.access_penalty], [60.0 * 10.0 + 20.0 * 20.0, 250.0 * 2.0]);
    assert_eq!(audit.cost.objective() - audit.cost.total(), 500.0);

    // 9,000 residents live at a centre, 750 are 10 km from theirs and 250 are 20 km away.
    let Access { residents, mean, ninetieth_percentile, longest, share_within, .. } =
        Access::of(&instance, &audit).unwrap();
    assert_near([residents, mean, ninetieth_percentile, longest], [10_000.0, 1.25, 0.0, 20.0]);
    assert_eq!(share_within, Some(0.975));
}

#[test]
fn access_needs_every_population() {
    let access = |population| {
        let instance = instance("", |sites| sites[2].population = population);
        Access::of(&instance, &check(&instance, &plan()))
            .map(|it| (it.ninetieth_percentile, it.longest, it.share_within))
    };
    assert_eq!([Some(500.0), Some(0.0), None].map(access), [Some((10.0, 30.0, None)), Some((10.0, 10.0, None)), None]);
}

#[test]
fn shares_must_be_allowed_and_make_a_whole() {
    let mut plan = split_plan();
    assert_eq!(check(&instance("", |_| ()), &plan).violations, [Violation::Split { site: 1, leg: Leg::Recycling }]);
    plan.shares[0].part = 0.5;
    let short = Violation::NotWhole { site: 1, leg: Leg::Recycling, sum: 0.75 };
    assert_eq!(check(&instance("split=yes", |_| ()), &plan).violations, [short]);
}

#[test]
fn trucks_are_paid_by_the_trip_there_and_back() {
    let audit = audit(
        "collection-km-cost=2 collection-hour-cost=60 collection-turnaround=30 \
         transfer-payload=20 transfer-hour-cost=90 transfer-speed=45",
    );
    // A and B make 100 trips each, and C another 100 to its own station. Only B's go anywhere: 20 km in half an hour.
    let waste = audit.years[0].leg(Leg::Collection);
    assert_near([waste.trips, waste.km, waste.hours], [300.0, 2000.0, 200.0]);
    // 40 trips of 60 km, at 80 minutes each.
    let transfer = audit.years[0].truck(Truck::Transfer);
    assert_near([transfer.trips, transfer.km, transfer.hours], [40.0, 2400.0, 160.0 / 3.0]);
    assert_near([audit.cost.collection, audit.cost.transfer, audit.cost.recycling], [16_000.0, 4800.0, 3700.0]);
    assert_near([audit.hauls[1].cost, audit.years[0].trucks().trips], [10_000.0, 370.0]);
}

#[test]
fn a_limit_in_minutes_is_one_way() {
    assert_eq!(audit("collection-minutes=15 recycling-minutes=45 transfer-minutes=30").violations, []);
    let slow = Violation::TooSlow { facility: Incinerator, from: 2, to: 0, minutes: 30.0, limit: 29.0 };
    assert_eq!(audit("transfer-minutes=29").violations, [slow]);
}

#[test]
fn carbon_is_priced_in_the_objective_and_is_not_in_the_bill() {
    let co2 = "collection-co2=1 transfer-co2=2 transfer-payload=20 station-co2=5 incinerator-co2=-10 carbon-price=100";
    let audit = audit(&format!("{RATES} {co2}"));
    let co2 = audit.years[0].co2;
    assert_near([co2.collection, co2.transfer, co2.recycling], [2.0, 4.8, 0.8]);
    assert_near([co2.stations, co2.centres, co2.incinerators], [4.0, 0.0, -24.0]);
    assert_near([audit.cost.total(), audit.cost.objective()], [TRANSPORT, TRANSPORT - 1240.0]);
}

#[test]
fn years_are_costed_one_by_one_and_then_levelled() {
    let years = "years=2 waste-factor=2 growth=0.5 discount=0.25";
    let audit = audit(&format!("{RATES} {years} station-cost=900 station-running-cost=10 one-off-capital=yes"));
    let bills = [2.0 * TRANSPORT + 910.0, 3.0 * TRANSPORT + 10.0];
    assert_near([0, 1].map(|year| audit.years[year].cost.total()), bills);
    assert_near([0, 1].map(|year| audit.years[year].waste), [4800.0, 7200.0]);
    // The second year weighs 0.8, so a level amount is the present value over 1.8.
    let present_value = bills[0] + 0.8 * bills[1];
    assert_near([audit.present_value, audit.cost.total()], [present_value, present_value / 1.8]);
    assert_near([audit.cost.capital, audit.spent(Station)], [500.0, 510.0]);
    assert_near([audit.hauls.iter().map(|haul| haul.cost).sum()], [audit.cost.transport()]);
    assert_near([audit.cost_per_tonne().unwrap()], [present_value / (5280.0 + 0.8 * 7920.0)]);
}

#[test]
fn a_capacity_holds_in_every_year_and_room_over_them_all() {
    let violations = |settings: &str, room| {
        let instance = instance(&format!("years=2 growth=0.5 {settings}"), |sites| sites[0].incinerator_room = room);
        check(&instance, &plan()).violations
    };
    assert_eq!(violations("station-capacity=1200", Some(6000.0)), []);
    let full = Violation::Overloaded { facility: Station, site: 2, load: 1200.0, capacity: 1199.0 };
    let filled = Violation::OutOfRoom { facility: Incinerator, site: 0, tonnes: 6000.0, room: 5999.0 };
    assert_eq!(violations("station-capacity=1199", Some(5999.0)), [full, filled]);
}

#[test]
fn changes_say_what_opens_who_moves_and_what_is_saved() {
    let instance = instance(&format!("{RATES} split=yes centre-running-cost=200 collection-co2=1 years=3"), |_| ());
    let [before, after] = [plan(), split_plan()].map(|plan| check(&instance, &plan));
    let changes = Changes::between(&before, &after);
    assert_eq!((changes.opened, changes.closed, changes.resized), (vec![(Centre, 2)], vec![], vec![]));
    let moves: Vec<_> = changes.moves.iter().map(|it| (it.leg, it.from, it.tonnes, it.after.len())).collect();
    assert_eq!(moves, [(Leg::Recycling, 1, 20.0, 2), (Leg::Recycling, 2, 80.0, 1)]);
    // 2,200 fewer tonne-km are 550 fewer truck-km.
    let saved = changes.saved;
    assert_near([saved.total, saved.present_value, saved.co2, saved.co2_in_all_years], [2000.0, 6000.0, 0.55, 1.65]);
    assert_near([saved.trucks.trips, saved.trucks.km, saved.trucks.hours], [0.0, 550.0, 13.75]);

    assert_eq!(Changes::between(&after, &before).closed, [(Centre, 2)]);
    assert_eq!(Changes::between(&after, &after).moves, []);
}
