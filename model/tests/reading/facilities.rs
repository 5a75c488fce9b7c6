//! Tables of facilities: their kinds and statuses, their figures, and the messages that lead to them.

use wasteloc_model::Facility::{self, Centre, Incinerator, Station};
use wasteloc_model::read::Loaded;

use crate::builders;
use crate::support::*;

const TOWNS: &str = "name,waste,lat,lon\nAlder,100,45,-93\nBirch,50,45.1,-93.1\n";

fn plants(text: &str, flags: &str) -> Outcome {
    flagged(&[("sites.csv", TOWNS), ("plants.csv", text)], &format!("facilities plants.csv; {flags}"))
}

/// A table with these headers and rows, each of which is given a location.
fn located(header: &str, rows: &[&str]) -> String {
    let rows: String = rows.iter().zip(1..).map(|(row, at)| format!("{row},45.0{at},-93.2\n")).collect();
    format!("{header},lat,lon\n{rows}")
}

/// What each facility hosts, and whether that exists.
fn hosts(loaded: &Loaded) -> Vec<(Facility, bool)> {
    let facilities = &loaded.region.sites()[loaded.facilities.clone()];
    let kinds = facilities.iter().flat_map(|site| Facility::ALL.iter().map(|&kind| (kind, site.own(kind))));
    kinds.filter(|(_, own)| own.can_host).map(|(kind, own)| (kind, own.exists)).collect()
}

#[test]
fn each_row_is_a_site_without_waste_that_hosts_its_own_kind() {
    let header = "name,kind,status,capacity,cost,running_cost,fee,co2,room,label";
    let rows = [
        "Ridge,landfill,may-close,9000,,70,-2,-5,80000,",
        "Mill,transfer station,,,,,1,,,",
        "Plot,HWRC,candidate,5,6,,,,,tip",
    ];
    let loaded = quiet(plants(&located(header, &rows), ""));
    assert_eq!(
        (names(&loaded), waste(&loaded)),
        (vec!["Alder", "Birch", "Ridge", "Mill", "Plot"], vec![100.0, 50.0, 0.0, 0.0, 0.0])
    );
    assert_eq!(hosts(&loaded), [(Incinerator, true), (Station, true), (Centre, false)]);
    assert_eq!(places(&loaded)[2], (45.01, -93.2));
    let [town, _, ridge, mill, plot] = loaded.region.sites() else { unreachable!() };
    let own = ridge.own(Incinerator);
    assert_eq!([own.capacity, own.running_cost, own.fee, own.co2, own.room], [9000.0, 70.0, -2.0, -5.0, 8e4].map(Some));
    assert_eq!(
        (ridge.may_close, mill.may_close, mill.station_fee, plot.centre_cost),
        (Some(true), None, Some(1.0), Some(6.0))
    );
    assert_eq!((ridge.incinerator_label.as_deref(), plot.centre_label.as_deref()), (Some("landfill"), Some("tip")));
    assert_eq!((town.can_host_station, town.can_host_centre, town.can_host_incinerator), (true, false, true));
}

#[test]
fn a_town_hosts_a_kind_that_has_plots_only_if_it_says_so() {
    let towns = "name,waste,lat,lon,can_host_station\nAlder,100,45,-93,yes\nBirch,50,45.1,-93.1,\n";
    let files = [("sites.csv", towns), ("plots.csv", &located("name", &["Plot"]))];
    let loaded = quiet(flagged(&files, "facilities plots.csv; facilities-kind station; facilities-status candidate"));
    assert_eq!(loaded.region.sites().iter().map(|site| site.can_host_station).collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn a_closed_facility_is_left_out_and_a_strange_word_is_not_guessed_at() {
    let rows = ["A,MSW Landfill,Active", "B,Déchèterie,Planned", "C,Landfill,Closed", "D,Inert landfill,Open"];
    let table = located("Facility Name,Facility Type,Current Status", &rows);
    refused(
        plants(&table, ""),
        &["row 5", "\"Inert landfill\"", "--facilities-where \"Facility Type!=Inert landfill\""],
    );
    let loaded = warned(plants(&table, "facilities-where Facility Type!=Inert landfill"), &["closed", "\"C\""]);
    assert_eq!(hosts(&loaded), [(Incinerator, true), (Centre, false)]);
    let loaded = quiet(plants(&table, "facilities-kind Inert landfill=station; facilities-status Closed=candidate"));
    assert_eq!(hosts(&loaded)[2..], [(Incinerator, false), (Station, true)]);
    refused(plants(&table, "facilities-kind Inert=station"), &["\"Inert\"", "the values here are"]);
    refused(plants(&located("name,kind,status", &["A,station,Mothballed"]), ""), &["row 2", "\"Mothballed\""]);
}

#[test]
fn a_setting_serves_the_rows_that_do_not_say() {
    let table = located("name,status", &["A,Open", "B,existing", "C,"]);
    let loaded = quiet(plants(&table, "facilities-kind centre; facilities-status may-close"));
    let closable: Vec<_> = loaded.region.sites()[2..].iter().map(|site| site.may_close).collect();
    assert_eq!(closable, [Some(true), None, Some(true)]);
    warned(plants(&located("name,kind", &["A,station"]), "facilities-kind centre"), &["no effect"]);
    refused(flagged(&[("sites.csv", TOWNS)], "facilities-kind centre"), &["Give --facilities FILE"]);
}

#[test]
fn a_plans_own_table_is_read_and_a_row_of_totals_is_not() {
    let table = located("name,facility,existing", &["Total Recycling,centre,yes", "B,station,no", "Total,,"]);
    assert_eq!(hosts(&quiet(plants(&table, ""))), [(Centre, true), (Station, false)]);
    refused(plants(&table, "facilities plants.csv"), &["twice"]);
    refused(sites_with(TOWNS, "[[facilities]]\nfile = ''"), &["row 2", "Give the path"]);
}

#[test]
fn figures_are_converted_or_refused() {
    let read = |header: &str, row: &str, flags| {
        plants(&located(&format!("name,kind,{header}"), &[&format!("A,{row}")]), flags)
    };
    let own = |outcome: Outcome| outcome.unwrap().region.sites()[2].own(Incinerator);
    assert_eq!(own(read("Capacity (t/day)", "landfill,10", "")).capacity, Some(3650.0));
    assert_eq!(own(read("capacity,unit", "landfill,2,kt/year", "")).capacity, Some(2000.0));
    assert_eq!(own(read("capacity", "landfill,2", "facilities-unit kt")).capacity, Some(2000.0));
    assert_eq!(own(read("Room (kt)", "landfill,2", "")).room, Some(2000.0));
    assert_eq!(own(read("CO2 (t/t)", "landfill,0.5", "")).co2, Some(500.0));
    refused(read("Capacity (m3)", "landfill,2", ""), &["cannot be turned into tonnes a year"]);
    refused(read("Room (t/year)", "landfill,2", ""), &["cannot be turned into tonnes in all"]);
    refused(read("CO2 (t/year)", "landfill,2", ""), &["cannot be turned into kg of CO2 a tonne"]);
    refused(read("fee", "station,-2", ""), &["row 2", "negative"]);
    refused(read("capacity", "landfill,-2", ""), &["row 2", "negative"]);
    warned(read("room", "station,2", ""), &["no effect"]);
    warned(read("label", "station,x", "facilities-unit kt"), &["facilities-unit has no effect"]);
}

#[test]
fn a_facility_that_shares_a_name_gets_another_and_can_still_be_linked_to() {
    let towns = "name,waste,lat,lon,linked_to\nAlder,100,45,-93,\nBirch,50,45.1,-93.1,Alder\n";
    let files = [("sites.csv", towns), ("plants.csv", &located("name,kind", &["Alder,station", ",centre"]))];
    let loaded = warned(flagged(&files, "facilities plants.csv"), &["share a name"]);
    assert_eq!(names(&loaded)[2..], ["Alder (station)", "centre in row 3"]);
    assert_eq!(loaded.region.sites()[1].linked_to, Some(2));
}

#[test]
fn a_facility_with_a_row_for_each_year_is_one_facility() {
    let table =
        |second| format!("name,kind,year,capacity,lat,lon\nA,station,2022,5,45,-93\nA,station,2023,{second},45,-93\n");
    assert_eq!(warned(plants(&table(5), ""), &["more than one row"]).facilities.len(), 1);
    refused(plants(&table(6), ""), &["differ in their capacity", "--facilities-where year=VALUE"]);
    assert_eq!(quiet(plants(&table(6), "facilities-where year=2023")).region.sites()[2].station_capacity, Some(6.0));
}

#[test]
fn a_facility_needs_a_location_or_a_distance() {
    let table = "name,kind,lat,lon\nA,landfill,45,-93\nB,landfill,,\n";
    refused(plants(table, ""), &["no coordinates for \"B\"", "--skip-missing"]);
    assert_eq!(warned(plants(table, "skip-missing true"), &["no location"]).facilities.len(), 1);
    let with_roads = |roads| {
        flagged(&[("sites.csv", TOWNS), ("plants.csv", table), ("collection_km.csv", roads)], "facilities plants.csv")
    };
    assert_eq!(km(&with_roads("from,to,km\nAlder,A,1\nBirch,B,2\n").unwrap())[1][3], 2.0);
    refused(with_roads("from,to,km\nAlder,A,1\nBirch,A,20\n"), &["no distance to these facilities: \"B\""]);
}

#[test]
fn a_register_of_a_whole_country_gets_the_flags_that_choose_the_region() {
    let far: String = (0..9).map(|at| format!("Far {at},TX,30.{at},-97\n")).collect();
    let table = format!("Landfill Name,State,Latitude,Longitude\nA,MN,45,-93.1\nB,MN,45.1,-93\n{far}");
    refused(plants(&table, ""), &["2 facilities", "--facilities-where State=MN --facilities-kind landfill"]);
    assert_eq!(quiet(plants(&table, "facilities-where State=MN; facilities-kind landfill")).facilities.len(), 2);
}

#[test]
fn each_of_several_tables_has_its_own_settings_and_they_can_be_pinned() {
    let area = vec![(vec!["Plot".to_owned()], vec![[4.9e5, 49.8e5], [4.9e5, 49.81e5], [4.91e5, 49.8e5]])];
    let layer = builders::geojson(&["title"], &area, 32615);
    let settings = "[[facilities]]\nfile = 'plants.csv'\nkind = 'landfill'\nwhere = 'name=B'\n\
        [[facilities]]\nfile = 'plots.geojson'\nname = 'title'\nkind = 'station'\nstatus = 'candidate'\n";
    let folder = tempfile::tempdir().unwrap();
    let files = [("sites.csv", TOWNS), ("plants.csv", &located("name", &["A", "B"])), ("plots.geojson", &layer)];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let read = |settings: &str| {
        std::fs::write(folder.path().join("scenario.toml"), settings).unwrap();
        quiet(wasteloc_model::read::region(&folder))
    };
    let loaded = read(settings);
    assert_eq!(
        (&names(&loaded)[2..], hosts(&loaded)),
        (&["B", "Plot"][..], vec![(Incinerator, true), (Station, false)])
    );
    assert!((places(&loaded)[3].0 - 44.976).abs() < 0.01);
    assert_eq!(read(&loaded.pinned(&folder)).region.sites(), loaded.region.sites());
}

#[test]
fn plots_that_were_drawn_without_attributes_are_numbered() {
    let plot = |lon| {
        format!(r#"{{"type":"Feature","properties":{{}},"geometry":{{"type":"Point","coordinates":[{lon},45]}}}}"#)
    };
    let layer = format!(r#"{{"type":"FeatureCollection","features":[{},{}]}}"#, plot(-93.2), plot(-93.3));
    let files = [("sites.csv", TOWNS), ("p.geojson", &layer)];
    let loaded = quiet(flagged(&files, "facilities p.geojson; facilities-kind station"));
    assert_eq!((&names(&loaded)[2..], places(&loaded)[3]), (&["station 1", "station 2"][..], (45.0, -93.3)));
    refused(folder(&[("sites.geojson", &layer)]), &["no column \"waste\""]);
}

#[test]
fn a_likely_table_that_lies_unused_draws_a_warning() {
    let table = located("name,kind", &["Ridge,landfill"]);
    for name in ["facilities.csv", "register.csv"] {
        warned(folder(&[("sites.csv", TOWNS), (name, &table)]), &[name, "not read", "--facilities"]);
        quiet(folder(&[("sites.csv", TOWNS), (name, &table), ("scenario.toml", &format!("facilities = '{name}'"))]));
    }
    quiet(folder(&[("sites.csv", TOWNS), ("notes.csv", "name,remark\nAlder,windy\n")]));
}

#[test]
fn facilities_that_are_joined_lead_to_the_flag() {
    let table = located("name,town,existing_incinerator", &["Ridge,Birch,yes", "Burner,Elmford,yes"]);
    let joined = |flags: &str| flagged(&[("sites.csv", TOWNS), ("p.csv", &table)], &format!("join p.csv; {flags}"));
    refused(joined(""), &["--facilities p.csv in place of --join"]);
    warned(joined("on name=town"), &["match no site", "\"Burner\"", "--facilities p.csv"]);
    warned(joined("on name=town"), &["were moved", "\"Ridge\""]);
    assert_eq!(hosts(&plants(&table, "").unwrap()), [(Incinerator, true); 2]);
}

#[test]
fn a_column_of_statuses_among_the_sites_gets_the_flag_that_says_yes() {
    let files = [("sites.csv", "name,waste,Status\nAlder,9,\nRidge,0,Open\nQuarry,0,Closed\n")];
    refused(flagged(&files, "column existing_incinerator=Status"), &["--yes Status=Open"]);
    let loaded = quiet(flagged(&files, "column existing_incinerator=Status; yes Status=Open"));
    assert_eq!(
        loaded.region.sites().iter().map(|site| site.existing_incinerator).collect::<Vec<_>>(),
        [false, true, false]
    );
    warned(flagged(&files, "yes Status=Open"), &["--yes has no effect", "existing_incinerator=Status"]);
}
