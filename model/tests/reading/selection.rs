//! Choosing, skipping and adding up rows, and sites that share a name.

use crate::support::*;

const YEARS: &str = "Anno,name,Kind,waste\n2022,A,rest,1\n2022,B,rest,2\n2023,A,rest,10\n2023,A,bulky,20\n2023,A,glass,40\n\
    2023,B,rest,80\n2023,B,glass,160\n";

fn read(text: &str, flags: &str) -> Outcome {
    flagged(&[("sites.csv", text)], flags)
}

#[test]
fn each_message_gives_the_next_flag() {
    refused(
        read(YEARS, ""),
        &["2 sites have more than one row", "\"Anno\"", "\"2022\", \"2023\"", "--where Anno=2023"],
    );
    refused_once(read(YEARS, "where Anno=2023"), &["\"Kind\"", "\"rest\" (90 t)", "--where Kind=VALUE", "--sum-rows"]);
    assert_eq!(waste(&quiet(read(YEARS, "where Anno=2023; where Kind=rest"))), [10.0, 80.0]);
}

#[test]
fn repeats_of_a_header_are_alternatives() {
    for kinds in ["where kind=REST; where Kind=bulky", "where Kind!=glass"] {
        assert_eq!(waste(&quiet(read(YEARS, &format!("where anno=2023.0; {kinds}; sum-rows true")))), [30.0, 80.0]);
    }
    for settings in ["where = ['Anno=2023', 'Kind=glass']", "[where]\nAnno = 2023\nKind = ['glass']"] {
        assert_eq!(waste(&quiet(sites_with(YEARS, settings))), [40.0, 160.0]);
    }
}

#[test]
fn a_slip_in_a_condition_loses_no_rows_in_silence() {
    refused_once(read(YEARS, "where Kind=rest; where Kind=bulkey"), &["no row has \"bulkey\"", "--where Kind=bulky"]);
    refused_once(read(YEARS, "where Year=2023"), &["\"Year\"", "\"Anno\", \"name\""]);
    refused_once(read(YEARS, "where Anno=2022; where Kind=glass"), &["no row meets all"]);
    refused_once(read(YEARS, "where 2023"), &["HEADER=VALUE"]);
    warned(read("year,name,waste\n2023,A,1\n,B,2\n", "where year=2023"), &["row 3", "fill that down"]);
}

#[test]
fn rows_that_are_added_up_must_be_parts_of_one_thing() {
    let sum = |text| read(text, "sum-rows true");
    refused_once(sum("name,waste,population\nA,1,5\nA,2,6\n"), &["row 3", "population is \"6\" here and \"5\" above"]);
    let filled = quiet(sum("name,waste,recyclables,lat,lon\nA,1,8,,\nA,2,,40.50,-8\nA,4,16,40.5,-8\n"));
    assert_eq!(
        (waste(&filled), filled.region.sites()[0].recyclables, places(&filled)),
        (vec![7.0], 24.0, vec![(40.5, -8.0)])
    );
    warned(sum(YEARS), &["different dates were added up", "--where Anno=2023"]);
    warned(sum("name,kind,waste\nA,rest,1\nA,Total,1\n"), &["a total was added", "--where \"kind!=Total\""]);
}

#[test]
fn missing_waste_is_one_message_and_can_be_skipped() {
    let text = "name,waste\nA,1\nB,NC\nC,\nD,..\nE,n/a\nF,-\nG,0\nH,sin datos\n";
    refused_once(read(text, ""), &["row 3", "6 rows in all", "--skip-missing"]);
    assert_eq!(names(&warned(read(text, "skip-missing true"), &["6 rows were left out", "\"B\", \"C\""])), ["A", "G"]);
    refused(read("name,waste\nA,1\nB,12 t\nC,#REF!\n", "skip-missing true"), &["row 4", "not a number"]);
}

#[test]
fn towns_may_share_a_name_if_their_ids_differ() {
    let text = "id,name,waste\n01,Brook,1\n02,Elm,2\n03,Brook,4\n";
    let files = [("sites.csv", text), ("distances.csv", "from,to,km\n1,Elm,5\n3,Elm,6\n1,3,7\n")];
    let loaded = warned(folder(&files), &["share a name"]);
    assert_eq!((names(&loaded), &km(&loaded)[1]), (vec!["Brook (01)", "Elm", "Brook (03)"], &vec![5.0, 0.0, 6.0]));
    refused_once(sites("cod,name,waste,lat,lon\n7,A,1,40,-8\n9,A,2,41,-8\n"), &["--column id=cod"]);
}

#[test]
fn an_id_that_numbers_the_rows_does_not_make_each_row_a_town() {
    refused_once(sites("id,year,name,waste\n1,2022,A,1\n2,2023,A,2\n"), &["--where year=2023"]);
    refused_once(sites("fid,name,waste,lat,lon\n1,A,1,40,-8\n2,A,2,40,-8\n"), &["--sum-rows"]);
    let fractions = "id,name,waste\n1,A,1\n2,A,2\n3,B,4\n4,B,8\n";
    assert_eq!(waste(&read(fractions, "sum-rows true").unwrap()), [3.0, 12.0]);
}

#[test]
fn any_flag_can_be_set_by_name_and_a_list_replaces_the_files() {
    let files = [("sites.csv", ABC), ("scenario.toml", "max-stations = 1\nopen-station = ['A']\ndetour = 2")];
    let scenario = quiet(flagged(&files, "max_stations 2; open-station B; open-station C")).scenario;
    assert_eq!(
        (scenario.max_stations, scenario.open_station, scenario.detour),
        (Some(2), vec!["B".into(), "C".into()], 2.0)
    );
    refused_once(flagged(&files, "sum-row true"), &["nearest is sum-rows"]);
    refused_once(flagged(&files, "column wast=x"), &["FIELD=HEADER", "waste"]);
}
