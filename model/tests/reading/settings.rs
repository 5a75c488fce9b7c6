//! `scenario.toml`.

use crate::support::*;

#[test]
fn keys_and_values_as_people_type_them() {
    let text = "format-version = 1\nCollection_Limit\u{a0}= \"30\"  # km\nmax-centers = 2.0\nexclusive = 'yes'\n\
        station-capacity = 20_000\nopen-station = 'a'\nclose-centre = ['B', 'C']\n";
    let scenario = quiet(sites_with(ABC, text)).scenario;
    assert_eq!((scenario.collection_limit, scenario.max_centres, scenario.station_capacity), (30.0, 2, 20_000.0));
    assert!(scenario.exclusive);
    assert_eq!((scenario.open_station, scenario.close_centre), (vec!["a".into()], vec!["B".into(), "C".into()]));
}

#[test]
fn each_mistake_is_named_with_its_row() {
    for (line, cause) in [
        ("colection-limit = 30", "nearest is collection-limit"),
        ("sites.wast = 'x'", "nearest is sites.waste"),
        ("sites.max-stations = 3", "above the first [section]"),
        ("collection-limit = -1", "from 0 to 1e15"),
        ("collection-limit = nan", "from 0 to 1e15"),
        ("collection-limit = 'far'", "Give a number"),
        ("collection-limit = [20, 30]", "more than one value"),
        ("collection-limit = 12,5", "numbers like 1234.5"),
        ("collection-limit =", "key = value"),
        ("Waste plan 2021", "# before a title"),
        ("max-stations = 2.5", "whole number"),
        ("detour = 0", "above 0"),
        ("exclusive = 'maybe'", "true or false"),
        ("incinerator = 'D'", "no site is called \"D\""),
        ("decimal-mark = ';'", "\"point\" or \"comma\""),
        ("distance-unit = 'leagues'", "\"km\", \"m\" or \"mi\""),
        ("encoding = 'klingon'", "code page"),
        ("dispersion = 2", "duplicate key"),
    ] {
        refused(sites_with(ABC, &format!("dispersion = 1\n{line}\n")), &["scenario.toml, row 2", cause]);
    }
}

#[test]
fn a_newer_format_is_refused_before_its_keys_are() {
    let error = sites_with(ABC, "format-version = 2\nlandfills = 3\n").unwrap_err();
    assert_eq!(error.notices().len(), 1);
    assert_says(error.notices(), &["format-version is \"2\"", "newer wasteloc"]);
}

#[test]
fn settings_that_cannot_act_are_pointed_out() {
    let idle = |text| {
        let loaded = quiet(sites_with(ABC, text));
        loaded.scenario.idle_settings(&loaded.region)
    };
    assert_says(&idle("population-weighted = true"), &["dispersion is 0"]);
    assert_says(&idle("centre-cost = 5"), &["max-centres is 0"]);
    assert_says(&idle("max-centres = 2"), &["no site has recyclables"]);
    assert_eq!(idle("max-stations = 0\ndetour = 1.5"), []);
}
