//! Settings that contradict each other, and settings and columns that would be ignored or look like slips.

use wasteloc_model::{Instance, Notice, Truck};

use crate::support::*;

/// The warnings under some `flags`, where the first town has these further `columns` and `cells`, and the second has none.
fn warnings(columns: &str, cells: &str, flags: &str) -> Vec<Notice> {
    let blanks = ",".repeat(cells.matches(',').count());
    let sites = format!("name,waste,recyclables,lat,lon,{columns}\nA,9,1,40,-8,{cells}\nB,9,1,40.1,-8,{blanks}\n");
    flagged(&[("sites.csv", sites)], flags).unwrap().idle_settings()
}

#[track_caller]
fn assert_only(notices: &[Notice], words: &str) {
    assert_says(notices, &[words]);
    assert_eq!(notices.len(), 1, "{notices:#?}");
}

#[test]
fn each_idle_or_unlikely_setting_gets_one_warning_which_its_cure_removes() {
    let cases = [
        ("centre-budget 5; centre-cost 1", "while max-centres is 0", "max-centres 1"),
        ("max-centres 1; access-penalty 2", "there is no access-distance", "max-centres 0; access-penalty 0"),
        ("max-centres 1; access-distance 5", "without the population of \"A\" and 1 more", "access-penalty 1"),
        ("max-centres 1; access-distance 30; access-penalty 2", "within access-distance", "recycling-limit 40"),
        ("max-stations 0; transfer-payload 20", "max-stations is 0", "max-stations 1"),
        ("station-budget 5", "no station has a capital or a running cost", "station-running-cost 1"),
        ("transfer-km-cost 0", "hauls cost nothing", "transfer-hour-cost 5"),
        ("carbon-price 5; collection-co2 0; transfer-co2 0", "nothing emits CO2", "station-co2 1"),
        ("carbon-price 5; minimise transport", "does not steer the plan", "minimise cost"),
        ("growth 0.01", "the plan is for one year", "years 2"),
        ("discount 0.01", "the plan is for one year", "years 2"),
        ("one-off-capital true; years 2", "no new facility has a cost", "station-size 9:9"),
        ("years 2; growth -0.5", "growth is -0.5, which is unlikely", "growth -0.005"),
        ("collection-co2 99", "kilograms for a truck's km", "collection-co2 1"),
        ("incinerator-co2 -400000", "kilograms for each tonne", "incinerator-co2 -400"),
        ("transfer-turnaround 0.5", "Give minutes", "transfer-turnaround 30"),
        ("collection-minutes 1800", "Give minutes", "collection-minutes 30"),
    ];
    for (flags, words, cure) in cases {
        assert_only(&warnings("id", "", flags), words);
        assert_eq!(warnings("id", "", &format!("{flags}; {cure}")), [], "{flags}");
    }
    assert_only(&warnings("id", "", "may-close station"), "because none exists");
}

#[test]
fn so_does_each_column() {
    let cases = [
        ("existing_station", "yes", "may-close station", "closing one saves none"),
        ("existing_station,may_close", "yes,no", "may-close station", "each one's own may_close is no"),
        (
            "existing_centre,centre_running_cost",
            "yes,5",
            "may-close centre",
            "a new centre at \"B\" would cost nothing",
        ),
        ("existing_centre", "yes", "max-centres 0", "stands for the 1 that exist"),
        ("may_close", "yes", "", "no effect at \"A\", where no facility exists"),
        ("existing_station,may_close,linked_to", "yes,yes,A", "max-stations 1", "a town is linked to it"),
        ("can_host_incinerator,incinerator_room", "no,5", "", "the incinerator_room of \"A\" has no effect"),
        ("incinerator_co2", "90000", "", "not a year's total"),
    ];
    for (columns, cells, flags, words) in cases {
        assert_only(&warnings(columns, cells, flags), words);
    }
    assert_eq!(warnings("existing_centre", "yes", "may-close centre; centre-running-cost 5"), []);
}

#[test]
fn and_each_figure_of_a_facility_or_of_a_timed_truck() {
    let warnings = |file: (&str, &str), flags: &str| {
        let sites = ("sites.csv", "name,waste,lat,lon\nA,9,40,-8\nB,9,40.1,-8\n");
        flagged(&[sites, file], flags).unwrap().idle_settings()
    };
    let plants = |rows: &str, flags: &str| {
        let table = format!("name,kind,status,cost,co2,lat,lon\n{rows}");
        warnings(("p.csv", &table), &format!("facilities p.csv; {flags}"))
    };
    let both = "Old,landfill,existing,,1,40,-8.1\nNew,landfill,candidate,5,1,40,-8.2\n";
    assert_only(&plants(both, ""), "\"New\" cannot open, because max-incinerators is by default the 1 that exist");
    assert_eq!(plants(both, "max-incinerators 2"), []);
    assert_only(&plants(both, "max-incinerators 2; incinerator-co2 5"), "every site for one has its own");
    assert_only(&plants("Old,station,existing,5,,40,-8.1\n", ""), "needs no capital");
    assert_only(
        &warnings(("collection_minutes.csv", "A,B,20\n"), "collection-speed 30; transfer-speed 30"),
        "collection-speed",
    );
}

const TWO_TOWNS: (&str, &str) = ("sites.csv", "name,waste,lat,lon\nA,9,40,-8\nB,9,40.1,-8\n");

#[test]
fn nonsense_and_contradictions_are_refused_however_the_scenario_was_made() {
    let loaded = flagged(&[TWO_TOWNS], "").unwrap();
    for (settings, words) in [
        ("collection-cost=1 collection-hour-cost=5", "collection-cost contradicts collection-hour-cost,"),
        ("transfer-km-cost=1 transfer-hour-cost=5 transfer-cost=0", "transfer-km-cost and transfer-hour-cost to pay"),
        ("collection-co2=990", "kilograms for a truck's km"),
        ("growth=0.5 years=40", "growth is 0.5 and years is 40"),
    ] {
        let mut scenario = loaded.scenario.clone();
        for (key, value) in settings.split(' ').filter_map(|word| word.split_once('=')) {
            scenario.set(key, value).unwrap();
        }
        assert_only(Instance::new(&loaded.region, &scenario).unwrap_err().notices(), words);
    }
}

#[test]
fn a_flag_replaces_its_rival_in_the_file_but_rivals_from_one_source_are_refused() {
    let read = |file: &str, flags: &str| flagged(&[TWO_TOWNS, ("scenario.toml", file)], flags);
    let both = "collection-km-cost = 2\ncollection-cost = 1\n";
    assert_says(read(both, "").unwrap_err().notices(), &["scenario.toml", "2", "collection-cost contradicts"]);
    assert_only(read("", "collection-cost 1; collection-km-cost 2").unwrap_err().notices(), "contradicts");
    for (file, flags, rates, warnings) in [
        ("collection-cost = 1\n", "collection-km-cost 2; collection-hour-cost 3", [0.0, 2.0, 3.0], 1),
        ("collection-km-cost = 2\ncollection-hour-cost = 3\n", "collection-cost 1", [1.0, 0.0, 0.0], 2),
        ("collection-km-cost = 2\n", "collection-hour-cost 3; transfer-cost 1", [0.0, 2.0, 3.0], 0),
        ("collection-cost = 0.128571429\ncollection-km-cost = 2\n", "", [0.0, 2.0, 0.0], 0),
        (both, "collection-km-cost 4", [0.0, 4.0, 0.0], 1),
    ] {
        let loaded = read(file, flags).unwrap();
        let truck = loaded.scenario.truck(Truck::Collection);
        assert_eq!([truck.tonne_km_cost, truck.km_cost, truck.hour_cost], rates, "{file}{flags}");
        assert_eq!(loaded.warnings.iter().filter(|it| it.message.contains("set aside")).count(), warnings, "{flags}");
    }
}
