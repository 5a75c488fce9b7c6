//! Flags against files, `init` and `import`.

use std::fs;

use crate::run::{Desk, Printed, THREE_TOWNS, assert_says, authors_clone};

#[test]
fn flags_override_the_scenario_file() {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write("region/scenario.toml", "exclusive = true\nincinerator = 'north'\nopen-station = ['North']\n");
    desk.run("solve region", 3);
    assert_eq!(desk.run("solve region --exclusive=false --json", 0).json()["incinerator"], "North");
    let plan = desk.run("solve region --open-station SOUTH --json", 0).json();
    assert!(plan["stations"].as_array().unwrap().iter().all(|station| station["name"] != "North"));
}

#[test]
fn bad_settings_are_bad_input_and_too_few_stations_are_infeasible() {
    let desk = Desk::with_sites(THREE_TOWNS);
    assert_says(&desk.run("solve region --collection-limit -5", 1).stderr, &["collection-limit is -5"]);
    assert_says(&desk.run("solve region --max-stations -1", 1).stderr, &["max-stations cannot be"]);
    assert_says(&desk.run("solve region --incinerator Nrth", 1).stderr, &["nearest name is \"North\""]);
    desk.run("solve region --open-station North --close-station north", 1);
    desk.run("solve region --open-station North --open-station South --max-stations 1", 3);
}

#[test]
fn flags_say_how_to_read_a_lone_file() {
    let desk = Desk::new();
    desk.write("towns.csv", "name;waste\nA;1,000\nB;2,000\n");
    desk.write("roads.csv", "from;to;distance\nA;B;10000\n");
    let solve = "solve towns.csv --collection-distances roads.csv --collection-cost 1 --max-stations 0 --json";
    assert_says(&desk.run(solve, 1).stderr, &["decimal-mark", "distance-unit"]);
    let plan = desk.run(&format!("{solve} --decimal-mark point --distance-unit m"), 0).json();
    assert_eq!(plan["objective"], 10_000.0);
}

#[test]
fn init_writes_the_example_and_never_over_a_file() {
    let desk = Desk::new();
    desk.run("init mine", 0);
    let mine = desk.run("solve mine --json", 0);
    assert_eq!(mine.json()["objective"], desk.run("solve --json", 0).json()["objective"]);
    desk.write("other/scenario.toml", "# mine");
    assert_says(&desk.run("init other", 1).stderr, &["already exists"]);
    assert_eq!((desk.list("other").len(), desk.read("other/scenario.toml")), (1, "# mine".into()));
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn import_writes_regions_that_give_the_reports_answers() {
    let desk = Desk::new();
    let import = |status| Printed::of(desk.command("import --out here").arg(authors_clone()).output().unwrap(), status);
    import(0);
    import(1);
    for (year, case, objective) in [(2001, "original", 10_327_417.466_8), (2019, "extended-30", 1_106_399.769_4)] {
        let solved = desk.run(&format!("solve here/{year} --scenario here/{year}/scenarios/{case}.toml --json"), 0);
        assert!((solved.json()["objective"].as_f64().unwrap() - objective).abs() < 0.01);
        assert!(!solved.stderr.contains("warning"), "{}", solved.stderr);
        assert!(desk.path(&format!("here/{year}/boundaries.geojson")).is_file());
    }
}

/// The p-median problem is a region with recyclables alone, whose centres may stand only at the stores.
#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn san_francisco_from_its_unedited_distance_file() {
    let folder = authors_clone().join("../../benchmarks/san-francisco");
    let tracts = fs::read(folder.join("SF_demand_205_centroid_uniform_weight.csv")).unwrap();
    let mut sites = String::from("name,waste,recyclables,can_host_centre\n");
    for tract in csv::Reader::from_reader(&tracts[..]).records().map(Result::unwrap) {
        sites += &format!("{},0,{},no\n", &tract[3], &tract[6]);
    }
    sites.extend(
        [1, 2, 3, 4, 5, 6, 7, 11, 12, 13, 14, 15, 16, 17, 18, 19].map(|store| format!("Store_{store},0,0,yes\n")),
    );
    let desk = Desk::with_sites(sites);
    desk.write("region/scenario.toml", "[distances]\nfrom = 'name'\nto = 'DestinationName'\nunit = 'm'\n");
    let flags = "--max-centres 4 --centre-capacity 1e9 --collection-cost 1000 --json --collection-distances";
    let mut solve = desk.command(&format!("solve region {flags}"));
    solve.arg(folder.join("SF_network_distance_candidateStore_16_censusTract_205_new.csv"));
    let plan = Printed::of(solve.output().unwrap(), 0).json();
    assert!((plan["objective"].as_f64().unwrap() - 2_848_268_129.71).abs() < 0.01, "{}", plan["objective"]);
    let centres: Vec<_> = plan["centres"].as_array().unwrap().iter().map(|centre| &centre["name"]).collect();
    assert_eq!(centres, ["Store_2", "Store_11", "Store_12", "Store_15"]);
}

#[test]
fn a_workbook_that_makes_its_parser_panic_gets_one_plain_error() {
    let desk = Desk::new();
    let mut book = include_bytes!("../../../model/tests/reading/books/region.xls").to_vec();
    let opening_record = book.windows(4).position(|bytes| bytes == b"\x09\x08\x10\x00").unwrap();
    book[opening_record + 2] = 0;
    desk.write("region.xls", book);
    let stderr = |backtrace| {
        Printed::of(desk.command("solve region.xls").env("RUST_BACKTRACE", backtrace).output().unwrap(), 1).stderr
    };
    assert_says(&stderr("1"), &["panicked"]);
    assert!(stderr("0").starts_with("error: region.xls: the workbook cannot be read"), "{}", stderr("0"));
}
