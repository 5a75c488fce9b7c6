//! Matrices and long form, gaps, units and unknown names.

use wasteloc_model::Instance;

use crate::support::*;

const SYMMETRIC: [[f64; 3]; 3] = [[0.0, 10.0, 20.0], [10.0, 0.0, 15.0], [20.0, 15.0, 0.0]];

fn roads(text: &str) -> Outcome {
    roads_with(text, "")
}

fn roads_with(text: &str, settings: &str) -> Outcome {
    folder(&[("sites.csv", ABC), ("distances.csv", text), ("scenario.toml", settings)])
}

#[test]
fn a_matrix_runs_from_row_to_column_in_any_order_and_case() {
    let loaded = quiet(roads("from\\to, c ,a,B\nb,6,4,0\nC,1,7,8\nA,3,0,2\n"));
    assert_eq!(km(&loaded), [[0.0, 2.0, 3.0], [4.0, 0.0, 6.0], [7.0, 8.0, 1.0]]);
}

#[test]
fn every_layout_of_a_symmetric_table() {
    for text in [
        ",A,B,C\nA,0,10,20\nB,,0,15\nC,,,0\n",
        ",A,B,C\nA\nB,10\nC,20,15\n",
        ",A,B,C\nA,x,10,20\nB,-,x,15\nC,-,-,x\n",
        ",B,C\nA,10,20\nB,,15\n",
        "A,B,C\nA,0,10,20\nB,10,0,15\nC,20,15,0\n",
        ",,A,B,C,Total,Notes\n,A,0,10,20,30,hilly\n,B,10,0,15,25,\n,C,20,15,0,35,\n,Total,30,25,35,90,\nSource: us\n",
        "C,B,A,name\n20,10,0,A\n15,0,10,B\n0,15,20,C\n",
        "A,B,10\nA,C,20\nB,C,15\n",
        "de,para,extensão\nA,B,10\nA,C,20\nB,C,15\n",
        "Distance (km),To,From\n10,A,B\n10,B,A\n10,B,A\n20,A,C\n15,C,B\n45,,Total\n",
    ] {
        assert_eq!(km(&quiet(roads(text))), SYMMETRIC, "{text}");
    }
}

#[test]
fn a_rectangle_leaves_the_other_pairs_without_a_road() {
    let loaded = warned(roads(",C\nA,20\nB,15\n"), &["2 of the 6 pairs", "no road"]);
    assert_eq!(km(&loaded), [[0.0, NO_ROAD, 20.0], [NO_ROAD, 0.0, 15.0], [20.0, 15.0, 0.0]]);
}

#[test]
fn the_exports_of_gis_tools() {
    let rows = |row: fn(&str, &str, u32) -> String| {
        [("A", "B", 10), ("A", "C", 20), ("B", "C", 15)].map(|(a, b, km)| row(a, b, km)).concat()
    };
    let qneat = "origin_id;destination_id;entry_cost;network_cost;exit_cost;total_cost\nA;A;;;;\n".to_owned()
        + &rows(|a, b, km| format!("{a};{b};1,5;{};1,5;{km}000,0\n", km * 1000 - 3));
    let qgis = "InputID,TargetID,Distance\n".to_owned() + &rows(|a, b, km| format!("{a},{b},{km}000\n"));
    for text in [qneat, qgis] {
        assert_eq!(km(&warned(roads(&text), &["read as metres", "distance-unit"])), SYMMETRIC);
    }
    let ors = "FROM_ID,TO_ID,DURATION_H,DIST_KM\n".to_owned() + &rows(|a, b, km| format!("{a},{b},0.3,{km}\n"));
    let arcgis = "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Time,Total_Distance\n".to_owned()
        + &rows(|a, b, km| format!("{km},{a} - {b},7,9,1,4.5,{km}\n"));
    assert_eq!(km(&quiet(roads(&ors))), SYMMETRIC);
    assert_eq!(km(&warned(roads(&arcgis), &["states no unit"])), SYMMETRIC);
}

#[test]
fn distances_and_links_may_use_the_id_column() {
    let sites = "OBJECTID,name,waste,existing_station,linked_to\n3,A,1,yes,0\n1,B,2,no,3\n2,C,4,no,\n";
    for text in [
        "OriginID,DestinationID,Total_Kilometers\n3,1,10\n3,2,20\n1,2,15\n",
        ",1,2,3\n1,0,15,10\n2,15,0,20\n3,10,20,0\n",
    ] {
        let loaded = quiet(folder(&[("sites.csv", sites), ("collection.csv", text)]));
        assert_eq!(km(&loaded), SYMMETRIC);
        assert_eq!(loaded.region.sites().iter().map(|site| site.linked_to).collect::<Vec<_>>(), [None, Some(0), None]);
    }
}

#[test]
fn a_pair_marked_unreachable_does_not_take_the_way_back() {
    let long = ["", "NaN", "NULL", "inf", "-"].map(|mark| format!("from,to,km\nA,B,10\nB,A,{mark}\nA,C,20\nB,C,15\n"));
    for text in long.iter().map(String::as_str).chain([",A,B,C\nA,0,10,20\nB,nan,0,15\nC,20,15,0\n"]) {
        let loaded = warned(roads(text), &["1 of the 6 pairs"]);
        assert_eq!((km(&loaded)[0][1], km(&loaded)[1][0]), (10.0, NO_ROAD));
    }
    let hole = warned(roads(",A,B,C\nA,0,10,20\nB,,0,15\nC,20,15,0\n"), &["1 empty", "the way back"]);
    assert_eq!(km(&hole), SYMMETRIC);
}

#[test]
fn dispersion_says_which_pair_it_lacks() {
    let loaded = warned(roads_with("from,to,km\nA,B,10\n", "dispersion = 1"), &["no road leaves \"C\""]);
    let error = Instance::new(&loaded.region, &loaded.scenario).unwrap_err();
    assert_says(error.notices(), &["dispersion needs the distance from \"A\" to \"C\""]);
}

#[test]
fn zeros_are_not_taken_for_free_hauls_in_silence() {
    refused(roads(",A,B,C\nA,0,10,20\nB,0,0,15\nC,0,0,0\n"), &["half of the table is zeros"]);
    warned(roads(",A,B,C\nA,0,0,20\nB,0,0,15\nC,20,15,0\n"), &["row 2", "2 of the distances are 0"]);
}

#[test]
fn the_unit_comes_from_the_setting_the_header_or_the_name() {
    let length = |outcome: Outcome| km(&outcome.unwrap())[0][1];
    assert_eq!(length(roads_with("from,to,km\nA,B,14600\n", "distance-unit = 'm'")), 14.6);
    assert_eq!(length(roads("from,to,Distance (m)\nA,B,14600\n")), 14.6);
    assert_eq!(length(roads("from,to,distance\n,,m\nA,B,14600\n")), 14.6);
    assert_eq!(length(roads("from,to,Total_Miles\nA,B,10\n")), 16.09344);
    assert_eq!(length(roads("Road distances in miles\n,A,B\nA,0,10\n")), 16.09344);
    assert_eq!(length(folder(&[("sites.csv", ABC), ("collection_m.csv", ",A,B\nA,0,500\n")])), 0.5);
    warned(roads("Drawn up by M. Silva\n,A,B\nA,0,10\n"), &["going by its title", "0.001 km"]);
    refused(roads("Travel time\n,A,B\nA,0,10\n"), &["does not look like a distance"]);
    refused(roads("from,to,minutes\nA,B,10\n"), &["\"minutes\" does not look like a distance"]);
}

#[test]
fn distances_that_look_like_another_unit() {
    let metres = ",A,B\nA,0,14600\n";
    refused(roads(metres), &["look like metres", "distance-unit"]);
    warned(folder(&[("sites.csv", ABC), ("collection_km.csv", metres)]), &["look like metres"]);
    assert_eq!(km(&roads_with(metres, "[distances]\nunit = 'km'").unwrap())[0][1], 14600.0);
    let placed =
        |text| folder(&[("sites.csv", "name,waste,lat,lon\nA,1,40,-8\nB,2,40.01,-8\n"), ("collection_km.csv", text)]);
    refused(placed(",A,B\nA,0,1400\n"), &["look like metres"]);
    warned(placed(",A,B\nA,0,0.85\n"), &["times the straight line"]);
    quiet(placed(",A,B\nA,0,1.4\n"));
}

#[test]
fn an_unknown_name_gets_the_nearest_suggestion() {
    let region = |text: &str, settings| {
        folder(&[("sites.csv", "name,waste\nAveiro,1\nOvar,2\n"), ("distances.csv", text), ("scenario.toml", settings)])
    };
    let slip = "from,to,km\nAveiro,Ovar,30\nOvar,Aviero,31\n";
    refused(region(slip, ""), &["row 3, column \"to\"", "nearest name is \"Aveiro\"", "skip-unknown-sites"]);
    refused(region(",Aviero,Ovar\nAveiro,0,30\nOvar,31,0\n", ""), &["row 1", "nearest name is \"Aveiro\""]);
    assert_eq!(km(&quiet(region(slip, "distances.skip-unknown-sites = true")))[1][0], 30.0);
    let wider = ",Porto,Aveiro,Ovar\nPorto,0,70,40\nAveiro,70,0,30\nOvar,40,31,0\n";
    assert_eq!(km(&warned(region(wider, ""), &["skipped", "\"Porto\""])), [[0.0, 30.0], [31.0, 0.0]]);
}

#[test]
fn a_mapping_names_any_other_columns() {
    let text = "len,p,q,load\n10,A,B,9\n20,A,C,9\n15,B,C,9\n";
    refused(roads(text), &["row 1", "[distances]"]);
    assert_eq!(km(&quiet(roads_with(text, "[collection]\nfrom = 'p'\nto = 'q'\ndistance = 'len'"))), SYMMETRIC);
}

#[test]
fn broken_tables_are_refused() {
    refused(roads("from,to,km\nA,B,10\nA,B,11\n"), &["row 3", "11 here and 10 in row 2"]);
    refused(roads("from,to,km\nA,B,10\nA,C"), &["row 3", "ends before its distance"]);
    refused(roads(",A,B\nA,0,far\n"), &["row 2, column \"B\"", "not a number", "NaN"]);
    refused(roads("from,to,km\n"), &["no distance"]);
    refused(roads("A,B,C\n0,10,20\n10,0,15\n20,15,0\n"), &["both edges"]);
}

#[test]
fn a_large_region_with_few_roads_keeps_them_all() {
    let count = 10_000;
    let sites: String = (0..count).map(|site| format!("s{site},1\n")).collect();
    let chain: String = (1..count).map(|site| format!("s{},s{site},{}\n", site - 1, site % 7 + 1)).collect();
    let loaded = folder(&[("sites.csv", &format!("name,waste\n{sites}")), ("distances.csv", &chain)]).unwrap();
    let mut near = Vec::new();
    loaded.region.collection().unwrap().within(700, 99.0, |to, km| near.push((to, km)));
    assert_eq!(near, [(699, 1.0), (700, 0.0), (701, 2.0)]);
}

#[test]
fn times_are_refused_in_any_language() {
    for title in [
        "Total_TravelTime",
        "Total_TruckTravelTime",
        "Total_Minu",
        "Fahrzeit",
        "durée",
        "tiempo (min)",
        "reistijd",
        "Temps (m)",
    ] {
        refused_once(roads(&format!("from,to,{title}\nA,B,10\n")), &[title, "not times"]);
        refused_once(roads(&format!("OriginID,DestinationID,Rank,{title}\nA,B,1,10\n")), &[title, "not times"]);
    }
    let named = |name| {
        flagged(&[("sites.csv", ABC), (name, ",A,B,C\nA,0,10,20\nB,,0,15\n")], &format!("collection-distances {name}"))
    };
    refused_once(named("durations_min.csv"), &["durations_min", "not times"]);
    assert_eq!(km(&quiet(named("min_distances.csv"))), SYMMETRIC);
    warned(roads("from,to,idő\nA,B,10\n"), &["not a known word for a distance"]);
}

#[test]
fn ids_match_across_zeros_and_never_change_the_layout() {
    let read = |ids: [&str; 3], text: &str| {
        let sites = format!("id,name,waste\n{},A,1\n{},B,2\n{},C,4\n", ids[0], ids[1], ids[2]);
        folder(&[("sites.csv", &sites), ("distances.csv", text)])
    };
    for ids in [["010", "015", "020"], ["10.0", "15.0", "20.0"], ["10", "15", "20"]] {
        for text in [
            "p,q,km\n10,15,10\n10.0,20.0,20\n0015,0020,15\n",
            "10,15,10\n20,10,20\n20,15,15\n",
            ",15,20\n10,10,20\n15,0,15\n",
        ] {
            assert_eq!(km(&quiet(read(ids, text))), SYMMETRIC, "{text}");
        }
    }
    refused(read(["01", "1", "2"], "from,to,km\n1.0,2,5\n"), &["could be \"01\" or \"1\""]);
    refused(read(["101", "202", "303"], "from,to,km\n101,203,5\n"), &["no site has the id \"203\"", "nearest id"]);
}

#[test]
fn the_numbers_that_arcgis_makes_up_give_way_to_names() {
    let text =
        "Name,OriginID,DestinationID,Total_Kilometers\nPorto - Braga,1,2,3\nA - B,2,3,10\nA - C,2,1,20\nB - C,3,1,15\n";
    let loaded = folder(&[("sites.csv", "fid,name,waste\n1,A,1\n2,B,2\n3,C,4\n"), ("distances.csv", text)]);
    assert_eq!(km(&warned(loaded, &["skipped", "Porto"])), SYMMETRIC);
}

#[test]
fn a_table_with_sites_at_one_end_only_names_the_others() {
    for text in
        ["Farm,Plant,km\nA,P,5\nB,Q,9\nC,P,7\n", "from,to,km\nA,P,5\nB,Q,9\nC,P,7\n", ",P,Q\nA,5,9\nB,7,3\nC,1,2\n"]
    {
        refused_once(folder(&[("sites.csv", ABC), ("distances.csv", text)]), &["not in sites.csv: \"P\", \"Q\""]);
    }
}

#[test]
fn a_row_of_ids_under_titles_is_no_header_of_a_matrix() {
    let sites = "id,name,waste\n1,A,1\n2,B,2\n3,C,4\n";
    let pairs = "Row,Zone,Van,Naar,Lengte\n0,1,1,2,3\n1,1,1,3,20\n2,1,2,3,30\n";
    refused_once(folder(&[("sites.csv", sites), ("distances.csv", pairs)]), &["row 1", "\"Van\", \"Naar\""]);
}
