//! What the outputs claim, and in which currency.

use crate::run::{Desk, THREE_TOWNS, assert_says};

#[test]
fn only_an_objective_of_money_alone_is_called_cheapest() {
    let desk = Desk::with_sites(THREE_TOWNS);
    assert_says(&desk.run("solve region", 0).stdout, &["no cheaper plan exists"]);
    for (flag, term) in [("--dispersion 5", "dispersion reward"), ("--station-penalty 5", "station penalty")] {
        for (command, page) in
            [("solve --alternatives 2", "report"), ("rank", "rank"), ("sweep --vary detour=1,2", "sweep")]
        {
            let printed = desk.run(&format!("{command} region {flag} --out out"), 0).stdout;
            for text in [printed, desk.read(&format!("out/{page}.html"))] {
                assert_says(&text, &[&format!("includes the {term}, so another plan may cost less")]);
                assert!(!text.contains("cheape"), "{text}");
            }
        }
    }
}

#[test]
fn the_currency_replaces_the_euro_everywhere() {
    let desk = Desk::with_sites(THREE_TOWNS);
    let runs = [
        ("solve region --alternatives 2 --out out", 0),
        ("solve region --max-stations 0", 3),
        ("rank region --out out", 0),
        ("sweep region --vary detour=1,2 --out out", 0),
        ("check region out/plan.json", 0),
    ];
    let printed = runs.map(|(words, status)| desk.run(&format!("{words} --currency <£>"), status).stdout);
    assert!(printed.iter().all(|text| text.contains("<£>") && !text.contains('€')), "{printed:#?}");
    for file in ["report.html", "map.svg", "rank.html", "sweep.html"] {
        let text = desk.read(&format!("out/{file}"));
        assert!(text.contains("&lt;£&gt;") && !text.contains('€') && !text.contains("<£>"), "{file}");
    }
}

#[test]
fn free_stations_are_pointed_out() {
    let desk = Desk::with_sites(THREE_TOWNS);
    assert_says(&desk.run("solve region", 0).stdout, &["Stations cost nothing", "--station-cost, --max-stations"]);
    assert_says(desk.run("solve region --json", 0).json()["advice"].as_str().unwrap(), &["--station-cost"]);
    for flag in ["--station-cost 1", "--max-stations 2", "--station-penalty 1"] {
        assert!(!desk.run(&format!("solve region {flag}"), 0).stdout.contains("cost nothing"));
    }
}
