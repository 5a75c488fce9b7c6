//! The table of sites: its headers, its other rows and its names.

use wasteloc_model::{Region, Site};

use crate::support::*;

#[test]
fn every_column_is_read() {
    let text = "name,waste,recyclables,population,lat,lon,existing_station,linked_to,can_host_station,can_host_centre,\
        can_host_incinerator,station_capacity,centre_capacity,station_cost,centre_cost,incinerator_cost\n\
        A,1,2,3,4,5,yes,A,no,no,no,6,7,8,9,10\nB,11,0,,,,,,,,,,,,,\n";
    let mut full = Site::new("A", 1.0).at(4.0, 5.0);
    (full.recyclables, full.population, full.existing_station, full.linked_to) = (2.0, Some(3.0), true, Some(0));
    (full.can_host_station, full.can_host_centre, full.can_host_incinerator) = (false, false, false);
    (full.station_capacity, full.centre_capacity) = (Some(6.0), Some(7.0));
    (full.station_cost, full.centre_cost, full.incinerator_cost) = (Some(8.0), Some(9.0), 10.0);
    assert_eq!(quiet(sites(text)).region.sites(), [full, Site::new("B", 11.0)]);
}

#[test]
fn headers_in_any_case_with_units_and_synonyms() {
    let clean = quiet(sites("name,waste,population,lat,lon,existing_station\nA,5,9,40,-8,yes\n"));
    for header in [
        "NAME,WASTE,POPULATION,LAT,LON,EXISTING_STATION",
        "Municipality,Waste (t/year),Population (2021),Latitude (°N),lng,Existing station?",
        "Town name ,waste_tpa,POP2000,Y,X,ExistingStation",
        "Município,Resíduos [ton/ano],População,latitude,long,Has station (y/n)",
    ] {
        assert_eq!(quiet(sites(&format!("{header}\nA,5,9,40,-8,yes\n"))).region.sites(), clean.region.sites());
    }
}

#[test]
fn other_units_are_converted_aloud_or_refused() {
    for (unit, tonnes) in [("kg", 2.0), ("t/day", 730_000.0), ("1000 t", 2e6), ("kg per month", 24.0)] {
        assert_eq!(waste(&warned(sites(&format!("name,Waste ({unit})\nA,2000\n")), &["tonnes a year"])), [tonnes]);
    }
    assert_eq!(waste(&warned(sites("name,waste\n,kg/year\nA,2000\n"), &["0.001 tonnes a year"])), [2.0]);
    warned(sites("In thousands of tonnes\nname,waste\nA,1\n"), &["row 1", "Put the unit in"]);
    warned(sites("name,Waste (sacks)\nA,1\n"), &["read as 1 tonnes a year"]);
    for header in ["Waste (kg/hab)", "Waste (m³)", "Waste (%)"] {
        refused(sites(&format!("name,{header}\nA,1\n")), &[header, "cannot be turned into"]);
    }
}

#[test]
fn a_mapping_names_any_other_column() {
    let text = "Freguesia,RSU,waste\nA,5,1\n";
    refused(sites(text), &["no column \"name\"", "--column name=Freguesia"]);
    assert_eq!(
        waste(&quiet(sites_with(text, "[sites]\nname = 'freguesia'\nwaste = 'RSU'\nignore = ['waste']"))),
        [5.0]
    );
    refused(sites_with(ABC, "[sites]\npopulation = 'Hab'"), &["sites.population", "\"Hab\""]);
}

#[test]
fn no_column_is_lost_in_silence() {
    warned(sites("name,waste,District\nA,1,North\n"), &["not used", "\"District\""]);
    refused(sites("name,waste,recylables\nA,1,2\n"), &["column \"recylables\"", "misspelling of \"recyclables\""]);
    refused(sites("name,waste,existng_station\nA,1,yes\n"), &["misspelling of \"existing_station\""]);
    refused(sites("name,Waste 2018,Waste 2019\nA,1,2\n"), &["\"Waste 2018\", \"Waste 2019\""]);
    refused(sites("name,waste,waste\nA,1,2\n"), &["could be any of"]);
    refused(sites("name,Lixo,recyclables\nA,1,2\n"), &["no column \"waste\""]);
    refused(sites("name,waste,lat\nA,1,40\n"), &["no column \"lon\""]);
    warned(sites("name,recyclables\nA,2\n"), &["only recycling"]);
    warned(sites("name,waste,recyclables\nA,1,\n"), &["row 2", "taken as 0"]);
}

#[test]
fn totals_units_and_footnotes_are_not_sites() {
    for rest in ["Total,7\n", "TOTAL GERAL,7\n", ",7\n", "Sum,7\n", ",\n,\n"] {
        assert_eq!(names(&quiet(sites(&format!("{ABC}{rest}")))), ["A", "B", "C"]);
    }
    assert_eq!(names(&quiet(sites("name,waste\n,t/year\nGrand total,3\nA,1\nB,2\n"))), ["A", "B"]);
    assert_eq!(names(&warned(sites(&format!("{ABC}Total,9\n")), &["row 5", "not the sum"])).len(), 3);
    assert_eq!(names(&warned(sites(&format!("{ABC}Source: census,\n")), &["row 5", "end above"])).len(), 3);
    assert_eq!(names(&warned(sites(&format!("{ABC}Centro,7\n")), &["\"Centro\"", "call it Total"])).len(), 4);
    assert_eq!(names(&quiet(sites(&format!("{ABC}Soma,5\n")))).len(), 4);
    refused(sites(&format!("{ABC}D,\n")), &["row 5", "empty"]);
    refused(sites(&format!("{ABC}\nD,n/a\n")), &["row 6", "not a number"]);
    refused(sites(&format!("{ABC},5\n")), &["row 5", "no name"]);
    refused(sites("name,waste\n"), &["no sites"]);
}

#[test]
fn every_spelling_of_yes_and_no() {
    for (yes, no) in [("yes", "no"), ("TRUE", "False"), ("1", "0"), ("x", ""), ("Y", "-"), ("Sim", "Não")] {
        let loaded =
            quiet(sites(&format!("name,waste,existing_station,can_host_centre\nA,1,{yes},{yes}\nB,2,{no},{no}")));
        let flags: Vec<_> =
            loaded.region.sites().iter().map(|site| (site.existing_station, site.can_host_centre)).collect();
        assert_eq!(flags, [(true, true), (false, false)]);
    }
    refused(sites("name,waste,existing_station\nA,1,planned\n"), &["row 2", "neither yes nor no"]);
    warned(sites("name,waste,can_host_centre\nA,1,yes\nB,2,\n"), &["empty cell means yes"]);
}

#[test]
fn names_are_text() {
    let loaded = quiet(sites("name,waste\n060750479.01,1\n1e3,2\nNaN,4\n Go\u{301}is ,8\n=1+1,16\n#1,32\n"));
    assert_eq!(names(&loaded), ["060750479.01", "1e3", "NaN", "Góis", "=1+1", "#1"]);
}

#[test]
fn names_match_loosely_unless_two_sites_would_merge() {
    let region = warned(sites("name,waste\nSão João,1\nPará,2\nPara,5\n"), &["row 4", "only by case"]).region;
    for (name, site) in [(" sao  JOAO ", 0), ("São-João", 0), ("Pará", 1), ("PARÁ", 1), ("para", 2)] {
        assert_eq!(region.find(name), Ok(site));
    }
    assert_says(&[region.find("Parà").unwrap_err()], &["could be \"Pará\" or \"Para\""]);
    assert_says(&[region.find("Sao Jao").unwrap_err()], &["nearest name is \"São João\""]);
}

#[test]
fn all_problems_are_listed_at_once() {
    let text = "name,waste,lat,lon,linked_to\nA,-1,40,-8,\nA,2,140,-8,\nC,x,40,,Atlantis\nD,4,40,-8,C\n";
    let files = [("sites.csv", text), ("collection_km.csv", "from,to,km\nC,D,-3\n"), ("scenario.toml", "limit = 3")];
    for words in [
        ["row 2, column \"waste\"", "negative"],
        ["row 3, column \"name\"", "row 2 has the same name"],
        ["row 3, column \"lat\"", "not a latitude"],
        ["row 4, column \"waste\"", "not a number"],
        ["row 4, column \"lon\"", "not a longitude"],
        ["row 4, column \"linked_to\"", "no site is called \"Atlantis\""],
        ["row 5, column \"linked_to\"", "no existing station"],
        ["collection_km.csv, row 2, column \"km\"", "negative"],
        ["scenario.toml, row 1", "no setting \"limit\""],
    ] {
        refused(folder(&files), &words);
    }
}

#[test]
fn a_lost_minus_sign_is_noticed() {
    warned(sites("name,waste,lat,lon\nA,1,40,-8\nB,2,40.1,-8.1\nC,4,40.2,8.2\n"), &["row 4", "signs"]);
}

#[test]
fn the_limit_on_sites_is_exact() {
    let text = |count| (0..count).fold("name,waste\n".to_owned(), |text, site| text + &format!("s{site},1\n"));
    assert_eq!(quiet(sites(&text(Region::MAX_SITES))).region.sites().len(), Region::MAX_SITES);
    refused(sites(&text(Region::MAX_SITES + 1)), &["over 20000 sites"]);
    refused(sites(&",".repeat(50_000)), &["over 20100 columns"]);
}

#[test]
fn a_row_of_units_is_told_from_a_site() {
    for units in [",,deg,deg", "(text),tonnes,deg,deg", "---,--:,--:,--:", "# a note\n,t,,"] {
        assert_eq!(names(&quiet(sites(&format!("name,waste,lat,lon\n{units}\nA,1,40,-8\n")))), ["A"], "{units}");
    }
    refused(sites("name,waste\nA,12000 t\nB,5\n"), &["row 2", "not a number"]);
    refused(sites("District,name,waste\n,A,NC\nNorth,B,5\n"), &["row 2", "not a number"]);
}

#[test]
fn a_population_in_any_language() {
    for header in ["Abitanti", "Habitants", "Einwohner 2021", "Population (hab.)"] {
        assert_eq!(quiet(sites(&format!("name,waste,{header}\nA,1,3\n"))).region.sites()[0].population, Some(3.0));
    }
}
