//! The questions on a study with closures, budgets, split towns, trucks and years.

use serde_json::{Value, json};

use crate::run::{Desk, assert_says};

/// Towns along a road, at 0, 10 and 30 km. A has the landfill, and A and B have a centre each.
fn desk() -> Desk {
    let desk = Desk::with_sites(
        "name,waste,recyclables,population,existing_centre,existing_incinerator\n\
         A,100,40,400,yes,yes\nB,100,10,100,yes,no\nC,100,20,200,no,no\n",
    );
    desk.write("region/collection_km.csv", ",A,B,C\nA,0,10,30\nB,10,0,20\nC,30,20,0\n");
    desk.write("region/scenario.toml", "collection-cost = 1\ncollection-limit = 30\nmax-stations = 0\n");
    desk
}

fn column(rows: &Value, field: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

#[test]
fn each_new_remedy_is_a_command_that_gives_a_plan() {
    let desk = desk();
    for (flags, offers) in [
        (
            "--centre-running-cost 50 --centre-budget=60",
            &["Raise centre-budget from 60 to 100 a year", "Let existing centres close", "--may-close centre"][..],
        ),
        ("--centre-capacity 36 --split=false", &["Let towns be split", "--centre-capacity 36 --split"]),
        ("--collection-minutes 40", &["Raise collection-minutes from 40 to 45 minutes"]),
        ("--incinerator-capacity 365 --years 9 --growth 0.1", &["Lower years from 9 to 3"]),
    ] {
        let text = desk.run(&format!("solve region {flags}"), 3).stdout;
        assert_says(&text, offers);
        let objective = |words: &str| desk.run(&format!("{words} --json"), 0).json()["objective"].as_f64().unwrap();
        assert!(text.lines().filter_map(|it| it.strip_prefix("  wasteloc ")).map(objective).is_sorted(), "{text}");
    }
    let words = "solve region --incinerator-capacity 200 --open-centre C --max-centres 3 --centre-cost 7";
    assert_says(&desk.run(words, 3).stdout, &["Raise max-incinerators", "New incinerators cost nothing"]);
    let why = desk.run("solve region --centre-running-cost 50 --centre-budget 60 --json", 3).json();
    assert_eq!(why["reasons"][0]["kind"], "budget");
    assert_eq!(column(&why["remedies"], "was"), json!([60.0, []]));
}

#[test]
fn centres_are_ranked_by_what_it_costs_to_lose_or_to_open_each() {
    // Recycling costs 400 today. With C in place of B it costs 100, and in place of A 400. A alone costs 700.
    let desk = desk();
    let words = "rank region --kind centre --may-close centre --centre-cost 500 --centre-running-cost 1 --out out";
    let rank = desk.run(&format!("{words} --json"), 0).json();
    assert_eq!(column(&rank["rows"], "name"), json!(["B", "A", "C"]));
    assert_eq!(column(&rank["rows"], "cost_to_lose"), json!([200.0, 399.0, null]));
    assert_eq!(column(&rank["rows"], "extra_cost"), json!([0.0, 0.0, 200.0]));
    assert_says(
        &desk.run(words, 0).stdout,
        &["to lose each centre", "1 B 200 30 centre at C in place of B", "1 C* 200"],
    );
    assert_says(&desk.read("out/rank.csv"), &["existing,cost_to_lose,status_without", "yes,399.00,optimal"]);
    let summary = ["cheapest to lose is B. That adds €200 a year", "dearest to lose is A", "other to have open is C"];
    assert_says(&desk.read("out/rank.html"), &summary);
    assert_eq!(desk.read("out/rank.html").matches("class=\"chart\"").count(), 2);

    let kept = desk.run("rank region --kind centres --centre-cost 5000 --centre-running-cost 350", 0).stdout;
    assert_says(&kept, &["1 B -50 30 no centre at B", "give --may-close centre", "raise max-centres"]);
    assert_says(&desk.run("rank region --kind station", 1).stderr, &["Raise max-stations"]);
}

#[test]
fn a_sweep_gives_each_new_setting_its_type_and_shows_the_figures_that_matter() {
    let desk = desk();
    let axes = "--vary split=no --vary minimise=cost --vary years=1 --vary may-close=none --vary centre-budget=none \
                --vary incinerator-fee=-2";
    let values = &desk.run(&format!("sweep region {axes} --json --out out"), 0).json()["rows"][0]["values"];
    let expected = json!({
        "split": false, "minimise": "cost", "years": 1, "may-close": null, "centre-budget": null, "incinerator-fee": -2.0
    });
    assert_eq!(values, &expected);
    assert_says(&desk.read("out/sweep.csv"), &["none,-2,optimal"]);
    assert!(!desk.read("out/sweep.html").contains("not set"));

    let words = "sweep region --vary centre-running-cost=0:400:200 --may-close centre --centre-cost 9000 \
                 --carbon-price 50 --years 2 --access-distance 5 --out out";
    let headers = "Closed Transport, € Bill, € Present value, € CO2, t Near, % Objective, €";
    assert_says(&desk.run(words, 0).stdout, &[headers, "Centre 3 of 3 100% A Centre 2 of 3 67% B"]);
    assert_eq!(desk.read("out/sweep.html").matches("class=\"chart\"").count(), 5);
}

#[test]
fn regret_names_the_safest_set_and_shows_where_another_cannot_serve() {
    // B's centre saves 300 in hauling for each unit of the factor, and A's cannot hold three times the recyclables.
    let desk = desk();
    let words = "sweep region --vary waste-factor=1,2,3 --may-close centre --centre-cost 9000 --centre-running-cost 400 \
                 --centre-capacity 150 --out out";
    let regret = desk.run(&format!("{words} --regret --json"), 0).json()["regret"].clone();
    assert_eq!((&regret["safest"], column(&regret["sets"], "worst_extra_cost")), (&json!(1), json!([100.0, null])));
    assert_eq!(column(&regret["sets"][1]["points"], "extra_cost"), json!([0.0, 200.0, null]));
    assert_says(&desk.read("out/regret.csv"), &["set,waste-factor,status,objective,extra_cost", "2,3,infeasible,,"]);
    let said = ["with waste-factor 1, it costs €100 a year more", "drops centre at B", "3 0 cannot serve"];
    assert_says(&desk.run(&format!("{words} --regret"), 0).stdout, &said);
    assert_says(&desk.read("out/sweep.html"), &["Which facilities are safest"]);
    assert_says(&desk.run(words, 0).stderr, &["regret.csv there is from an earlier run"]);
    desk.run(&format!("{words} --regret --time-limit 0"), 4);
}

#[test]
fn explain_and_textbook_know_the_terms() {
    let desk = desk();
    let flags = "region --may-close centre --centre-running-cost 50 --centre-budget 60 --years 3 --incinerator-fee=-50";
    let said = ["for at most €60.00 a year", "2 may close", "serve 3 years", "So -€10,250 is optimal"];
    assert_says(&desk.run(&format!("explain {flags}"), 0).stdout, &said);
    assert_eq!(desk.run(&format!("textbook {flags} --json"), 0).json()["objective"], -10_250.0);
    assert_says(&desk.run("textbook region --split", 1).stderr, &["takes no split", "Use wasteloc solve"]);
}

#[test]
fn a_varied_rate_replaces_its_rival_but_two_rivals_cannot_both_vary() {
    let desk = desk();
    let objective = |flags: &str| desk.run(&format!("solve region {flags} --json"), 0).json()["objective"].clone();
    let swept = desk.run("sweep region --vary collection-km-cost=none,8 --json", 0).json();
    assert_eq!(column(&swept["rows"], "objective"), json!([objective(""), objective("--collection-km-cost 8")]));
    assert_ne!(objective(""), objective("--collection-km-cost 8"));
    let swept = desk.run("sweep region --collection-km-cost 8 --vary collection-cost=1 --json", 0);
    assert_eq!(column(&swept.json()["rows"], "objective"), json!([objective("")]));
    assert_says(&swept.stderr, &["collection-km-cost is set aside, because collection-cost is varied"]);
    let both = desk.run("sweep region --vary collection-cost=1,2 --vary collection-km-cost=8", 1);
    assert_says(&both.stderr, &["collection-cost contradicts collection-km-cost"]);
}
