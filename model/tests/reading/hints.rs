//! A flag is suggested only where the data bears it out, and one run names all that is wanting.

use crate::support::*;

/// What is suggested for a table, and for another that is joined to it if there is one.
#[track_caller]
fn hints(tables: &[&str], flags: &str) -> Vec<String> {
    suggested(&read(tables, flags).map(|loaded| loaded.warnings).unwrap_err())
}

fn read(tables: &[&str], flags: &str) -> Outcome {
    let files: Vec<_> = ["sites.csv", "other"].into_iter().zip(tables.iter().copied()).collect();
    flagged(&files, &if tables.len() > 1 { format!("join other; {flags}") } else { flags.into() })
}

/// Three zones in two years, with two kinds of waste that each go two ways.
fn long_form() -> String {
    let mut text = "No,Jahr,C_ZONE,N_ZONE,C_ART,L_ART,Weg,Menge\n".to_owned();
    let mut row = 0;
    for year in [2020, 2021] {
        for (code, zone, tonnes) in [("01", "Aulne", 1000), ("02", "Bouleau", 3000), ("03", "Charme", 500)] {
            for (kind, times) in [("G1,Grünabfall", 2), ("R1,Restmüll", 1)] {
                for way in ["Deponie", "Verbrennung"] {
                    row += 1;
                    text += &format!("{row},{year},{code},{zone},{kind},{way},{}\n", times * tonnes + year - 2021);
                }
            }
        }
    }
    text
}

#[test]
fn one_run_names_every_flag_and_what_they_lead_to() {
    let places = "fid,LIB,NUM,lat,lon\n1,BOULEAU,02,47.1,2.1\n2,AULNE,01,47,2\n3,SAULE,04,47.3,2.3\n";
    let tables = [&long_form()[..], places];
    let flags = hints(&tables, "");
    let expected = "column name=N_ZONE; column waste=Menge; on C_ZONE=NUM; where Jahr=2021; where C_ART=R1; \
        sum-rows true; skip-missing true";
    assert_eq!(flags.join("; "), expected);
    refused(read(&tables, ""), &["tried together", "2 sites with 8,000 t"]);
    let loaded = warned(read(&tables, expected), &["1 site with 1,000 t of the 9,000 t was left out", "\"Charme\""]);
    assert_eq!((waste(&loaded), places_of(&loaded)), (vec![2000.0, 6000.0], vec![47.0, 47.1]));
}

fn places_of(loaded: &wasteloc_model::read::Loaded) -> Vec<f64> {
    places(loaded).into_iter().map(|(lat, _)| lat).collect()
}

#[test]
fn the_flags_to_add_keep_the_list_of_a_scenario_file() {
    let text = "year,area,name,waste\n2020,n,A,1\n2021,n,A,2\n2021,s,B,4\n";
    refused(sites_with(text, "where = ['area=n']"), &["Add --where area=n --where year=2021", "1 site with 2 t"]);
}

#[test]
fn no_code_count_or_sorted_fraction_is_suggested_as_the_waste() {
    for (columns, rows) in [
        ("No", ["1", "2", "3"]),
        ("ISTAT", ["8033", "15", "771"]),
        ("GKZ", ["05111", "05112", "05334"]),
        ("GKZ", ["33011", "33027", "33104"]),
        ("When", ["2021", "2021", "2021"]),
        ("Households", ["120", "4500", "77"]),
        ("Green waste (t)", ["120", "4500", "77"]),
        ("RD (kg),RI (kg)", ["5,9", "70,11", "6,1"]),
    ] {
        let text = format!("name,{columns}\nA,{}\nB,{}\nC,{}\n", rows[0], rows[1], rows[2]);
        assert_eq!(hints(&[&text], ""), [""; 0], "{columns}");
    }
    let fractions = "name,Glass (kg),Residual (kg)\nA,5000,9000\nB,7000,11000\n";
    assert_eq!(hints(&[fractions], ""), ["column waste=Residual (kg)"]);
    refused_once(
        sites(&fractions.replace("Residual", "Other")),
        &["\"Glass (kg)\" with 12 t", "\"Other (kg)\" with 20 t"],
    );
}

#[test]
fn a_kind_of_waste_is_not_suggested_as_the_name() {
    let rows = |town| ["Lasi", "Paperi", "Muovi"].map(|kind| format!("{town},{kind},5\n")).concat();
    let text = format!("Alue,Laji,waste\n{}{}", rows("Oulu"), rows("Kemi"));
    assert_eq!(hints(&[&text], ""), [""; 0]);
    refused(sites(&text), &["\"Laji\" with 3 different values", "\"Alue\" with 2 different values, such as \"Oulu\""]);
}

#[test]
fn only_a_whole_year_is_suggested() {
    let unfinished = "year,name,waste\n2021,A,10\n2021,B,20\n2021,C,30\n2022,A,11\n";
    assert_eq!(hints(&[unfinished], ""), ["where year=2021"]);
    let months = "date,name,waste\n2021-01,A,1\n2021-02,A,2\n2021-01,B,4\n2021-02,B,8\n";
    assert_eq!(hints(&[months], ""), [""; 0]);
    refused_once(read(&[unfinished], "where year=2023"), &["Give one of those"]);
}

#[test]
fn kinds_that_the_data_cannot_choose_between_are_listed_with_their_tonnes() {
    let text = "name,code_k,label,waste\nA,K1,Lasi,1\nA,K2,Muu,20\nB,K1,Lasi,2\nB,K2,Muu,40\n";
    assert_eq!(hints(&[text], ""), [""; 0]);
    refused_once(sites(text), &["\"K2\" (\"Muu\", 60 t), \"K1\" (\"Lasi\", 3 t)"]);
    assert_eq!(hints(&[text], "where code_k=K1; where code_k=K2"), ["sum-rows true"]);
    let remnant = text.replace("Lasi", "Residual from sorting");
    assert_eq!(hints(&[&remnant], ""), [""; 0]);
}

#[test]
fn numbers_that_match_by_chance_are_no_key() {
    let sites = "Nr,name,waste\n2,Aulne,10\n3,Charme,25\n1,Saule,40\n";
    assert_eq!(hints(&[sites, "row,lat,lon\n1,47,2\n2,47.1,2\n3,47.2,2\n"], ""), [""; 0]);
    let contradicted = "Num,LIB,lat,lon\n3,AULNE,47,2\n1,CHARME,47.1,2\n2,SAULE,47.2,2\n";
    assert_eq!(hints(&[sites, contradicted], ""), ["on name=LIB"]);
    warned(read(&[sites, contradicted], "on Nr=Num"), &["different rows", "--on name=LIB"]);
    assert_eq!(hints(&[&sites.replace("Nr", "id"), &contradicted.replace("Num", "id")], ""), ["on name=LIB"]);
    warned(
        read(&[&sites.replace("Nr", "id"), "id,lat,lon\n1,47,2\n2,47.1,2\n3,47.2,2\n"], ""),
        &["only count the rows"],
    );
}

#[test]
fn a_province_is_no_key_for_its_towns() {
    let towns = "name,Prov,waste\nA,North,10\nB,North,25\nC,South,40\nD,South,7\n";
    assert_eq!(hints(&[towns, "P,lat,lon\nNorth,47,2\nSouth,46,2\n"], ""), [""; 0]);
}

#[test]
fn the_state_that_has_all_the_sites_is_suggested() {
    let places = "name,ST,lat,lon\nA,19,42,-93\nB,19,42.1,-93\nA,27,45,-93\nB,27,45.1,-93\n";
    assert_eq!(hints(&[ABC, &format!("{places}C,27,45.2,-93\n")], ""), ["where ST=27"]);
    let tied = format!("{places}C,27,45.2,-93\nC,19,42.2,-93\n");
    assert_eq!(hints(&[ABC, &tied], ""), [""; 0]);
    refused_once(read(&[ABC, &tied], ""), &["\"27\" (3 sites), \"19\" (3 sites)"]);
}

#[test]
fn a_header_of_both_tables_can_be_told_apart() {
    let sites = "year,name,waste\n2021,A,1\n2021,B,2\n";
    let moved = "year,name,waste,lat,lon\n2016,A,10,40,0\n2018,A,30,41,0\n2016,B,20,42,0\n2018,B,40,43,0\n";
    assert_eq!(hints(&[sites, moved], "where year=2021"), ["where join.year=2018"]);
    let flags = "where year=2021; where join.year=2018";
    let loaded = warned(read(&[sites, moved], flags), &["other", "--column waste=join.waste"]);
    assert_eq!((waste(&loaded), places_of(&loaded)), (vec![1.0, 2.0], vec![41.0, 43.0]));
    let theirs = read(&[sites, moved], &format!("{flags}; column waste=join.waste")).unwrap();
    assert_eq!(waste(&theirs), [30.0, 40.0]);
    assert!(theirs.pinned("").contains("waste = \"join.waste\""));
    let unmoved = moved.replace(",41,", ",40,").replace(",43,", ",42,");
    assert_eq!(places_of(&warned(read(&[sites, &unmoved], ""), &["agree in all that is read"])), [40.0, 42.0]);
}

#[test]
fn a_namesake_in_another_state_is_no_match() {
    let sites = "name,State,waste\nA,OH,10\nB,OH,20\nC,OH,4\n";
    let places = "name,State,lat,lon\nA,OH,40,-83\nB,OH,40.1,-83\nC,IN,40.2,-85\n";
    assert_eq!(places_of(&warned(read(&[sites, places], "where State=OH"), &["matches \"C\""])), [40.0, 40.1]);
    warned(read(&[sites, places], ""), &["\"C\" matched rows", "--on name=name --on State=State"]);
}

#[test]
fn names_match_across_punctuation_abbreviations_and_a_common_word() {
    let sites = "name,waste\nCôte-d'Or,1\nSt. Louis,2\nKab. Aru,4\n";
    let places = "name,lat,lon\nKota Aru,1,0\nKabupaten Aru,2,0\nSaint Louis,3,0\nCOTE D OR,4,0\n";
    assert_eq!(places_of(&warned(read(&[sites, places], ""), &["\"St. Louis = Saint Louis\""])), [4.0, 3.0, 2.0]);
    let counties = "name,lat,lon\nC County,3,0\nB County,2,0\nA County,1,0\n";
    assert_eq!(places_of(&warned(read(&[ABC, counties], ""), &["\"A = A County\""])), [1.0, 2.0, 3.0]);
}

#[test]
fn whatever_leaves_sites_out_says_how_many_and_how_much() {
    let text = "year,area,name,waste,lat,lon\n2020,n,A,1,40,0\n2021,n,A,2,40,0\n2020,s,B,4,41,0\n2021,s,B,8,41,0\n\
        2020,n,C,16,,\n2021,n,C,32,,\n2021,n,D,NC,42,0\n";
    let flags = "where year=2021; where area=n; skip-missing true";
    let loaded = read(&[text], flags).unwrap();
    assert_eq!(names(&loaded), ["A"]);
    let expected = [("skip-missing", 1, None), ("where", 1, Some(8.0)), ("skip-missing", 1, Some(32.0))];
    assert_eq!(omissions(&loaded), expected);
    let with_roads = flagged(&[("sites.csv", text), ("distances.csv", "from,to,km\nA,C,5\n")], flags).unwrap();
    assert_eq!(names(&with_roads), ["A", "C"]);
}

#[test]
fn row_numbers_do_not_make_a_site_of_each_year() {
    let text = "id,nama,waste,tahun\n1,Aru,80,2020\n2,Damar,180,2020\n3,Aru,90,2021\n4,Damar,190,2021\n";
    assert_eq!(hints(&[text], ""), ["column name=nama", "where tahun=2021"]);
    warned(read(&[text], "where tahun=2021"), &["row numbers", "--column name=nama"]);
    let districts = "id,Area,waste\nT1,North,80\nT2,North,180\nT3,South,90\nT4,South,191\n";
    assert_eq!(names(&sites(districts).unwrap()), ["T1", "T2", "T3", "T4"]);
}

#[test]
fn ids_that_the_user_names_are_believed() {
    let text = "ref,name,waste\n7,A,1\n8,A,2\n5,B,4\n6,B,9\n";
    assert_eq!(names(&read(&[text], "column id=ref").unwrap()), ["A (7)", "A (8)", "B (5)", "B (6)"]);
    assert_eq!(waste(&read(&[text], "column id=ref; sum-rows true").unwrap()), [3.0, 13.0]);
}

#[test]
fn a_name_that_is_made_up_is_no_other_sites() {
    let loaded = sites("id,name,waste\n1,Brook,1\n2,Brook,2\n3,Brook (2),4\n").unwrap();
    assert_eq!(names(&loaded), ["Brook (1)", "Brook (2) (id 2)", "Brook (2)"]);
}

#[test]
fn a_warning_repeats_the_conditions_that_its_flag_would_replace() {
    let text = "name,year,kind,waste\nA,2021,glass,1\nA,2021,paper,2\nA,2021,total,9\nA,2020,glass,50\n";
    let files = [("sites.csv", text), ("scenario.toml", "where = ['year=2021']\nsum-rows = true")];
    warned(folder(&files), &["give --where year=2021 --where \"kind!=total\""]);
    assert_eq!(waste(&quiet(flagged(&files, "where year=2021; where kind!=total"))), [3.0]);
    // Flags add to each other, so those need no repeating.
    warned(flagged(&files, "where year=2021"), &["give --where \"kind!=total\""]);
}
