//! Several incinerators, sizes, fees and residents: the instance's terms and the check, on figures worked by hand.

use wasteloc_model::Facility::{Centre, Incinerator, Station};
use wasteloc_model::export::{Formulation, Milp};
use wasteloc_model::{
    Choice, ChosenSize, Distances, Instance, Plan, Region, Scenario, Site, Size, Transfer, Violation, check, write,
};

/// Five towns on one road, 10 km apart, with 100 to 500 t of waste and 1,000 residents for each 100 t.
fn road(edit: impl FnOnce(&mut [Site])) -> Region {
    let mut sites: Vec<Site> = ('A'..='E').zip(1..).map(|(name, n)| Site::new(name, 100.0 * f64::from(n))).collect();
    sites.iter_mut().for_each(|site| (site.recyclables, site.population) = (10.0, Some(10.0 * site.waste)));
    edit(&mut sites);
    let km = Distances::from_fn(5, |from, to| 10.0 * from.abs_diff(to) as f64);
    Region::new(sites).unwrap().with_collection(km).unwrap()
}

/// Collection costs 1 a tonne and km, and transfer 0.5. `settings` are words such as `max-stations=2`.
fn scenario(settings: &str) -> Scenario {
    let mut scenario = Scenario::default();
    for word in format!("collection-cost=1 transfer-cost=0.5 {settings}").split_whitespace() {
        let (setting, value) = word.split_once('=').unwrap();
        scenario.set(setting, value).unwrap();
    }
    scenario
}

fn instance(settings: &str, edit: impl FnOnce(&mut [Site])) -> Instance {
    Instance::new(&road(edit), &scenario(settings)).unwrap()
}

fn refusal(settings: &str, edit: impl FnOnce(&mut [Site])) -> String {
    Instance::new(&road(edit), &scenario(settings)).unwrap_err().to_string()
}

/// Incinerators at A and E. B and C use the station at C, which sends 200 t to A and 300 t to E. The rest go direct.
fn two_plants() -> Plan {
    let mut plan = Plan::empty(5);
    plan.set_incinerators(vec![4, 0]);
    plan.stations = vec![2];
    plan.station_of[1..=2].fill(Some(2));
    plan.transfers = vec![Transfer::new(2, 4, 300.0), Transfer::new(2, 0, 200.0)];
    plan
}

fn choices(instance: &Instance) -> Vec<Choice> {
    (0..5).map(|site| instance.choice(Incinerator, site)).collect()
}

#[test]
fn a_divided_load_is_costed_with_every_fee_and_each_plants_capital() {
    let settings = "max-incinerators=2 incinerator-cost=70 incinerator-fee=3 station-fee=2 centre-fee=7 max-centres=1";
    let instance =
        instance(settings, |sites| (sites[0].existing_incinerator, sites[0].incinerator_fee) = (true, Some(1.0)));
    let mut plan = two_plants();
    (plan.centres, plan.centre_of) = (vec![2], vec![Some(2); 5]);
    let audit = check(&instance, &plan);
    assert_eq!(audit.violations, []);
    assert_eq!(audit.incinerator_load, [300.0, 0.0, 0.0, 0.0, 1200.0]);
    assert_eq!(audit.incinerator_of, [Some(0), None, None, Some(4), Some(4)]);
    let cost = audit.cost;
    assert_eq!((cost.collection, cost.transfer, cost.recycling, cost.capital), (6000.0, 5000.0, 600.0, 70.0));
    assert_eq!(cost.fees, 300.0 + 3.0 * 1200.0 + 2.0 * 500.0 + 7.0 * 50.0);
    assert_eq!(cost.objective(), 11_670.0 + 5250.0);
}

#[test]
fn an_unstated_destination_is_the_cheapest_in_reach() {
    let mut plan = two_plants();
    plan.transfers.clear();
    let audit = check(&instance("max-incinerators=2", |sites| sites[4].incinerator_fee = Some(99.0)), &plan);
    assert_eq!((audit.violations, audit.transfers), (vec![], vec![Transfer::new(2, 0, 500.0)]));
    assert_eq!(audit.incinerator_of[3], Some(4), "A is cheaper for D, and out of its reach");
    let audit = check(&instance("max-incinerators=2", |sites| sites[0].incinerator_fee = Some(0.1)), &plan);
    assert_eq!(audit.transfers, [Transfer::new(2, 4, 500.0)]);
}

#[test]
fn each_broken_rule_of_a_network_is_named() {
    type Edit = fn(&mut Plan);
    let cases: [(&str, Edit, &str); 11] = [
        ("max-incinerators=1", |_| {}, "The plan opens 2 incinerators, but max-incinerators is 1."),
        ("incinerator-capacity=1199", |_| {}, "The incinerator at E takes 1200.0 t, over its capacity of 1199 t."),
        ("open-incinerator=B", |_| {}, "The incinerator at B must be open."),
        ("close-incinerator=A", |_| {}, "No incinerator is allowed at A."),
        ("max-exposed=4999", |_| {}, "An incinerator at E exposes 5000 residents, but max-exposed is 4999."),
        ("exclusive=yes", |plan| plan.stations.push(4), "E hosts more than one facility, which exclusive forbids."),
        (
            "",
            |plan| plan.transfers[0].tonnes = 299.0,
            "The station at C takes 500.0 t, but its transfers add up to 499.0 t.",
        ),
        (
            "",
            |plan| plan.transfers.push(Transfer::new(1, 0, 5.0)),
            "The station at B takes 0.0 t, but its transfers add up to 5.0 t.",
        ),
        ("", |plan| plan.transfers[0].incinerator = 3, "C sends to D, which has no open incinerator."),
        ("", |plan| plan.incinerator_of[3] = Some(2), "D sends to C, which has no open incinerator."),
        (
            "",
            |plan| plan.incinerator_of[3] = Some(0),
            "The haul from D to the incinerator at A is 30.00 km, over the limit of 25 km.",
        ),
    ];
    for (settings, edit, wanted) in cases {
        let (instance, mut plan) = (instance(&format!("max-incinerators=3 {settings}"), |_| {}), two_plants());
        edit(&mut plan);
        let found = check(&instance, &plan).violations;
        assert_eq!(found.iter().map(|rule| rule.describe(instance.region())).collect::<Vec<_>>(), [wanted]);
    }
}

#[test]
fn only_a_transfer_that_carries_tonnes_must_be_in_reach() {
    let (instance, mut plan) = (instance("max-incinerators=2 transfer-limit=15", |_| {}), two_plants());
    plan.set_incinerators(vec![0, 3]);
    plan.transfers[0].incinerator = 3;
    let too_far = Violation::TransferTooFarTo { station: 2, incinerator: 0, km: 20.0, limit: 15.0 };
    assert_eq!(check(&instance, &plan).violations, [too_far]);
    (plan.transfers[0].tonnes, plan.transfers[1].tonnes) = (500.0, 0.0);
    assert_eq!(check(&instance, &plan).violations, []);
}

#[test]
fn nonsense_in_a_refinement_is_malformed_and_never_a_panic() {
    let edits: [fn(&mut Plan); 9] = [
        |plan| plan.incinerators.push(5),
        |plan| plan.incinerators.push(4),
        |plan| plan.incinerator_of[0] = Some(5),
        |plan| plan.incinerator_of = vec![Some(0)],
        |plan| plan.transfers[0].station = 5,
        |plan| plan.transfers[0].incinerator = 0,
        |plan| plan.transfers[0].tonnes = f64::NAN,
        |plan| (plan.transfers[0].tonnes, plan.transfers[1].tonnes) = (600.0, -100.0),
        |plan| plan.sizes = vec![ChosenSize::new(Station, 5, 1.0)],
    ];
    for edit in edits {
        let (instance, mut plan) = (instance("max-incinerators=3", |_| {}), two_plants());
        edit(&mut plan);
        let before = plan.clone();
        plan.tidy(&instance);
        assert_eq!((check(&instance, &plan).violations, plan), (vec![Violation::Malformed], before));
    }
}

#[test]
fn setting_only_the_first_five_fields_overrules_stale_refinements() {
    let instance = instance("max-incinerators=2", |_| {});
    let mut fresh = Plan::empty(5);
    (fresh.incinerator, fresh.stations, fresh.station_of) = (Some(2), vec![0], vec![Some(0), None, None, None, None]);
    let mut sole = two_plants();
    sole.incinerators = vec![2];
    for mut stale in [two_plants(), sole] {
        stale.incinerator_of[4] = Some(4);
        (stale.incinerator, stale.stations, stale.station_of) = (Some(2), vec![0], fresh.station_of.clone());
        let audit = check(&instance, &stale);
        assert_eq!((&audit.violations[..], audit.cost.objective()), (&[][..], 17_000.0));
        assert_eq!(audit, check(&instance, &fresh));
        stale.incinerator = None;
        assert_eq!(check(&instance, &stale).violations, [Violation::NoIncinerator]);
    }
}

#[test]
fn a_tidy_plan_names_the_busiest_incinerator_and_means_the_same() {
    let (instance, mut plan) =
        (instance("max-incinerators=2 station-size=500:1 station-size=900:2", |_| {}), two_plants());
    plan.sizes = vec![ChosenSize::new(Station, 2, 500.0)];
    let before = check(&instance, &plan);
    plan.tidy(&instance);
    assert_eq!((plan.incinerator, plan.hosts(Incinerator), plan.sizes.len()), (Some(4), &[0, 4][..], 0));
    assert_eq!(plan.incinerator_of, before.incinerator_of);
    assert_eq!(plan.transfers, [Transfer::new(2, 0, 200.0), Transfer::new(2, 4, 300.0)]);
    assert_eq!(check(&instance, &plan).cost, before.cost);

    plan.incinerator = Some(2);
    plan.tidy(&instance);
    let mut plain = Plan::empty(5);
    (plain.incinerator, plain.stations, plain.station_of) = (Some(2), vec![2], plan.station_of.clone());
    assert_eq!(plan, plain);
}

#[test]
fn a_site_is_offered_the_sizes_that_it_has_room_for_at_their_whole_capital() {
    let settings = "station-size=600:50 station-size=300:30 station-size=300:30 station-cost=5 station-capacity=77";
    let instance = instance(settings, |sites| {
        (sites[1].station_capacity, sites[1].station_cost) = (Some(300.0), Some(0.0));
        sites[2].station_capacity = Some(299.0);
        sites[3].existing_station = true;
    });
    assert_eq!(instance.sizes(Station, 0), [Size::new(300.0, 35.0), Size::new(600.0, 55.0)]);
    assert_eq!((instance.capacity(Station, 0), instance.capital_cost(Station, 0)), (600.0, 35.0));
    assert_eq!(instance.sizes(Station, 1), [Size::new(300.0, 30.0)]);
    assert_eq!((instance.sizes(Station, 2), instance.choice(Station, 2)), (vec![], Choice::Closed));
    assert_eq!(instance.sizes(Station, 3), [Size::new(77.0, 0.0)]);
    assert_eq!(instance.sizes(Centre, 0), [Size::new(182_500.0, 0.0)]);
    assert_eq!(instance.sizes(Incinerator, 0), [Size::new(f64::INFINITY, 0.0)]);
}

#[test]
fn a_stated_incinerator_cost_of_zero_comes_before_the_scenarios() {
    let instance = instance("incinerator-cost=9", |sites| {
        sites[1].set_incinerator_cost(0.0);
        sites[2].incinerator_cost = 4.0;
    });
    assert_eq!([0, 1, 2].map(|site| instance.capital_cost(Incinerator, site)), [9.0, 0.0, 4.0]);
}

#[test]
fn a_size_is_as_stated_or_else_the_cheapest_that_holds_the_load() {
    let instance = instance("max-incinerators=2 station-size=499:10 station-size=500:30 station-size=900:20", |_| {});
    let overloaded = Violation::Overloaded { facility: Station, site: 2, load: 500.0, capacity: 499.0 };
    let unknown = Violation::NoSuchSize { facility: Station, site: 2, capacity: 700.0 };
    for (stated, capital, broken) in [
        (None, 20.0, None),
        (Some(500.0), 30.0, None),
        (Some(499.0), 10.0, Some(overloaded)),
        (Some(700.0), 20.0, Some(unknown)),
    ] {
        let mut plan = two_plants();
        plan.sizes.extend(stated.map(|capacity| ChosenSize::new(Station, 2, capacity)));
        plan.tidy(&instance);
        let audit = check(&instance, &plan);
        assert_eq!((audit.cost.capital, audit.size(Station, 2).unwrap().cost), (capital, capital));
        assert_eq!(audit.violations, Vec::from_iter(broken));
    }
}

#[test]
fn incinerators_earn_no_dispersion_reward() {
    assert_eq!(check(&instance("max-incinerators=2 dispersion=5", |_| {}), &two_plants()).cost.dispersion, 0.0);
}

#[test]
fn there_are_as_many_incinerators_as_exist_or_are_forced_unless_more_are_allowed() {
    use Choice::{Closed, Free, Open};
    let landfill = |sites: &mut [Site]| (sites[0].existing_incinerator, sites[0].can_host_incinerator) = (true, false);
    let forced = "incinerator=B open-incinerator=B open-incinerator=C";
    for (settings, most, wanted) in [
        (String::new(), 1, [Open, Closed, Closed, Closed, Closed]),
        (forced.to_owned(), 3, [Open, Open, Open, Closed, Closed]),
        (format!("{forced} max-incinerators=4"), 4, [Open, Open, Open, Free, Free]),
    ] {
        let instance = instance(&settings, landfill);
        assert_eq!((instance.most(Incinerator), choices(&instance)), (Some(most), wanted.to_vec()));
    }
}

#[test]
fn residents_are_counted_by_great_circle_or_else_by_road() {
    use Choice::{Closed, Free, Open};
    let settings = "exposure-radius=10 max-exposed=6000 max-incinerators=2";
    let by_road = instance(settings, |sites| sites[4].existing_incinerator = true);
    assert_eq!(by_road.exposed().unwrap(), [3000.0, 6000.0, 9000.0, 12_000.0, 9000.0]);
    assert_eq!(choices(&by_road), [Free, Free, Closed, Closed, Open]);
    // 0.04 degrees are 4.4 km, and would be 5.8 with the detour.
    let located = instance("", |sites| {
        sites.iter_mut().zip([0.0, 0.04, 1.0, 2.0, 2.04]).for_each(|(site, lat)| *site = site.clone().at(lat, 0.0));
        (sites[4].waste, sites[4].population) = (0.0, None);
    });
    assert_eq!(located.exposed().unwrap(), [3000.0, 3000.0, 3000.0, 4000.0, 4000.0]);
}

#[test]
fn a_setting_that_makes_no_sense_is_refused_with_a_cure() {
    for (settings, wanted) in [
        ("station-size=0:5", "station-size is 0:5. Give CAPACITY:COST"),
        ("centre-size=5:-1", "centre-size is 5:-1. Give CAPACITY:COST"),
        ("incinerator-size=inf:1", "incinerator-size is inf:1. Give CAPACITY:COST"),
        ("station-size=5:1 station-size=5:2", "station-size gives one capacity two costs: 5:1 and 5:2"),
        ("centre-fee=-2", "centre-fee is -2. Give a number from 0"),
        ("station-fee=NaN", "station-fee is NaN"),
        ("max-incinerators=0", "max-incinerators is 0. Give 1 or more"),
        ("close-incinerator=A open-incinerator=A", "open-incinerator names \"A\", but so does close-incinerator"),
        (
            "open-incinerator=B incinerator-size=9:1",
            "open-incinerator names \"B\", but its incinerator_capacity is below",
        ),
        (
            "incinerator=E max-exposed=10",
            "incinerator names \"E\", but its 5000 residents exposed are over max-exposed",
        ),
    ] {
        let refusal = refusal(settings, |sites| {
            (sites[0].existing_incinerator, sites[1].incinerator_capacity) = (true, Some(8.0))
        });
        assert!(refusal.starts_with(wanted), "{refusal}");
    }
    assert!(refusal("max-exposed=1", |sites| sites[2].population = None).contains("needs the population of \"C\""));
    for text in ["5000", "5000:", "1:2:3", "big:dear"] {
        assert!(Scenario::default().set("station-size", text).unwrap_err().cure.contains("CAPACITY:COST"));
    }
}

#[test]
fn a_setting_that_sizes_make_idle_is_warned_of() {
    let warnings = |settings, exists| {
        let notices = scenario(settings).idle_settings(&road(|sites| sites[0].existing_station = exists));
        notices.into_iter().map(|notice| notice.message).collect::<String>()
    };
    assert!(warnings("station-size=5:1 station-capacity=9", false).starts_with("station-capacity has no effect"));
    assert_eq!(warnings("station-size=5:1 station-capacity=9", true), "");
    assert_eq!(warnings("station-size=5:3 station-size=6:2", false), "station-size 5:3 costs more than the larger 6:2");
    assert!(warnings("centre-fee=1", false).contains("while max-centres is 0"));
}

#[test]
fn network_settings_are_written_only_when_set_and_read_back() {
    let usual = serde_json::to_value(Scenario::default()).unwrap();
    assert_eq!(usual.as_object().unwrap().len(), 22);
    let set = scenario(
        "max-incinerators=2 open-incinerator=A incinerator-capacity=1 incinerator-cost=2 station-fee=3 centre-fee=4 \
         incinerator-fee=5 station-size=6:7.5 centre-size=8:9 incinerator-size=1:2 exposure-radius=0 max-exposed=0",
    );
    let text = write::scenario(&set);
    assert!(text.contains("station-size = [\"6:7.5\"]"), "{text}");
    assert_eq!(toml::from_str::<Scenario>(&text).unwrap(), set);
}

#[test]
fn the_export_has_sizes_fees_and_the_capacity_of_incinerators() {
    let settings = "max-incinerators=2 incinerator-size=900:7 incinerator-size=9000:8 incinerator-fee=3 station-fee=2";
    let mut text = Vec::new();
    Milp::new(&instance(settings, |_| {}), Formulation::Tight).unwrap().write_lp(&mut text).unwrap();
    let text = String::from_utf8(text).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    for wanted in [
        "+ 1 incinerator_5 <= 2",
        "+ 7 incinerator_size_1_1 + 8 incinerator_size_1_2",
        "+ 1 incinerator_size_1_1 + 1 incinerator_size_1_2 - 1 incinerator_1 = 0",
        "+ 1 transfer_5_1 - 900 incinerator_size_1_1 - 1500 incinerator_size_1_2 <= 0",
        "+ 1200 haul_1_2",
        "+ 1300 direct_1_2",
        "+ 8 transfer_1_2",
    ] {
        assert!(text.contains(wanted), "no {wanted} in {text}");
    }
}
