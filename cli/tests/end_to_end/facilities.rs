//! Tables of facilities and of times, from the files to a plan.

use std::path::Path;

use serde_json::json;

use crate::run::{Desk, Printed, THREE_TOWNS, assert_says};

#[test]
fn inspect_lists_the_facilities_as_they_were_understood() {
    let desk = Desk::with_sites(THREE_TOWNS);
    desk.write(
        "plants.csv",
        "name,type,status,Capacity (t/day),lat,lon\nRidge,Landfill,Open,100,40.4,-8\nPlot,WTS,Planned,,40,-8.1\n",
    );
    let text = desk.run("inspect region --facilities plants.csv", 0).stdout;
    assert_says(
        &text,
        &["Read 5 sites", "2 of the sites are facilities from plants.csv", "Ridge incinerator existing 36,500"],
    );
    let listed = &desk.run("inspect region --facilities plants.csv --json", 0).json()["facilities"];
    assert_eq!(
        [&listed[0]["capacity"], &listed[1]["kind"], &listed[1]["status"]],
        [&json!(36500.0), &json!("station"), &json!("candidate")]
    );
}

#[test]
fn a_region_with_minutes_alone_is_costed_by_the_hour() {
    let desk = Desk::with_sites("name,waste\nAsh,8\nElm,80\n");
    desk.write("region/collection_minutes.csv", "from,to,minutes\nAsh,Elm,30\n");
    let flags = "region --collection-hour-cost 50 --max-stations 0 --incinerator Ash --json";
    let plan = desk.run(&format!("solve {flags}"), 0).json();
    assert_eq!(plan["objective"], 500.0);
    let read = plan["read"].as_str().unwrap();
    assert!(read.contains("Times are from region") && !read.contains("Distances"), "{read}");
}

#[test]
fn the_example_of_closures_closes_some_and_says_that_it_is_invented() {
    let desk = Desk::new();
    assert_says(&desk.run("init study --example closures", 0).stdout, &["invented"]);
    assert!(desk.read("study/plants.csv").lines().skip(1).all(|row| row.contains("(invented)")));
    let printed = desk.run("solve study --json", 0);
    assert_eq!(printed.stderr, "");
    let plan = printed.json();
    let [total, today] = [&plan, &plan["baseline"]].map(|plan| plan["cost"]["total"].as_f64().unwrap());
    assert!(total < today && plan["closed"].to_string().contains("centre (invented)"), "{plan}");
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn minnesotas_counties_and_open_landfills_give_a_plan_and_a_map() {
    let desk = Desk::new();
    let published = Path::new(&std::env::var_os("WASTELOC_REFERENCE").unwrap()).join("published");
    let run = |flags: &str, status| {
        let mut command = desk.command(&format!(
            "solve minnesota-counties.csv --join us-counties.zip --on County=NAME --where STATEFP=27 --where Year=2021 \
            --sum-rows --skip-missing --waste-unit short-ton --facilities us-landfills.xlsx {flags}"
        ));
        command.current_dir(&published).args(["--where", "Mangement Method=MMSW", "--out"]).arg(desk.path("out"));
        Printed::of(command.output().unwrap(), status)
    };
    let hints = "--facilities-where State=MN --facilities-kind landfill";
    assert_says(&run("", 1).stderr, &["20 facilities", hints]);
    let plan = run(&format!("{hints} --collection-limit 110 --station-cost 500000 --json"), 0).json();
    let landfills = plan["incinerators"].as_array().unwrap();
    let tonnes: f64 = landfills.iter().map(|landfill| landfill["load"].as_f64().unwrap()).sum();
    assert_eq!((&plan["status"], landfills.len(), tonnes.round()), (&json!("optimal"), 20, 2_961_328.0));
    assert_says(&desk.read("out/map.svg"), &["Pine Bend"]);
}
