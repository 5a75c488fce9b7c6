//! `inspect`, the line that says what was read, and tables as their makers publish them.

use std::path::Path;

use crate::run::{Desk, Printed, assert_says};

const FLAGS: &str = "--where year=2023 --sum-rows --column waste=Rest(kg) --join data/places.csv --on Town=label \
    --crs EPSG:32629 --collection-distances data/roads.csv --distance-unit m --max-stations 0";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("data/table.csv", "year,Town,Rest(kg),Note\n2022,A,1,\n2023,A,2000,\n2023,A,3000,\n2023,B,4000,\n");
    desk.write("data/places.csv", "label,x,y\nA,533843,4494431\nB,543917,4507805\n");
    desk.write("data/roads.csv", "from,to,distance\nA,B,20000\n");
    desk
}

#[test]
fn it_shows_the_whole_reading_and_every_solve_sums_it_up() {
    let desk = desk();
    let line = "Read 2 sites with 9 t of waste a year, from column \"Rest(kg)\" of data/table.csv, in kg a year. \
        Distances are from data/roads.csv.";
    let text = desk.run(&format!("inspect data/table.csv {FLAGS}"), 0).stdout;
    assert_says(
        &text,
        &[
            line,
            "4 rows",
            "3 selected",
            "matched on Town=label",
            "waste kg a year Rest(kg)",
            "- Note",
            "A 5 40.6000 -8.6000",
        ],
    );
    let json = desk.run(&format!("inspect data/table.csv {FLAGS} --json"), 0).json();
    assert_eq!([&json["sites"], &json["located"], &json["waste"]].map(|it| it.as_f64().unwrap()), [2.0, 2.0, 9.0]);
    assert_says(&desk.run(&format!("solve data/table.csv {FLAGS}"), 0).stdout, &[line]);
    assert_eq!(desk.run(&format!("solve data/table.csv {FLAGS} --json"), 0).json()["read"], line);
    assert_says(&desk.run(&format!("rank data/table.csv {FLAGS}"), 0).stderr, &[line]);
}

#[test]
fn a_saved_reading_needs_no_flags() {
    let desk = desk();
    let objective = |words: &str| desk.run(&format!("solve {words} --json"), 0).json()["objective"].clone();
    let expected = objective(&format!("data/table.csv {FLAGS}"));
    for (file, words) in
        [("elsewhere/pin.toml", "data/table.csv --scenario elsewhere/pin.toml"), ("data/scenario.toml", "data")]
    {
        desk.run(&format!("inspect data/table.csv {FLAGS} --save {file}"), 0);
        assert_eq!(objective(words), expected);
    }
    assert_says(&desk.read("data/scenario.toml"), &["file = \"places.csv\"", "name = \"Town\"", "max-stations = 0"]);
    assert!(!desk.run("solve data", 0).stderr.contains("not used"));
    assert_says(&desk.run("inspect data --save data/scenario.toml", 1).stderr, &["this is an input"]);
}

#[test]
fn sites_without_coordinates_can_be_inspected_and_the_way_on_is_named() {
    let desk = Desk::with_sites("name,waste\nA,1\n");
    assert_eq!(desk.run("inspect region --json", 0).json()["located"], 0);
    assert_says(&desk.run("solve region", 1).stderr, &["no coordinates", "--join FILE"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn published_tables_give_their_sites_and_tonnes_and_then_a_map() {
    let folder = Path::new(&std::env::var_os("WASTELOC_REFERENCE").unwrap()).join("published");
    let cases: Vec<_> =
        csv::Reader::from_path(folder.join("cases.csv")).unwrap().records().map(Result::unwrap).collect();
    assert!(!cases.is_empty());
    for case in cases {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(b' ').from_reader(case[1].as_bytes());
        let (arguments, desk) = (reader.records().next().unwrap().unwrap(), Desk::new());
        let command = |words| {
            let mut command = desk.command(words);
            command.args(&arguments).current_dir(&folder);
            command
        };
        let read = Printed::of(command("inspect --json").output().unwrap(), 0).json();
        assert_eq!([&read["sites"], &read["located"]].map(ToString::to_string), [&case[2]; 2]);
        assert!((read["waste"].as_f64().unwrap() - case[3].parse::<f64>().unwrap()).abs() < 0.001, "{}", &case[0]);

        // The largest towns overflow a station of the default size, and the widest region is beyond the default reach.
        let mut solve = command("solve --station-capacity 1e6 --transfer-limit 300");
        solve.arg("--out").arg(desk.path("out"));
        Printed::of(solve.output().unwrap(), 0);
        assert!(desk.read("out/map.svg").contains("<svg"));
    }
}
