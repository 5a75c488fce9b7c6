//! The questions on the report's own data.

use serde_json::Value;

use crate::run::{Desk, Printed, authors_clone};

const EXTENDED: &str =
    "--collection-cost 0.173532 --transfer-cost 0.060736 --max-stations 9 --max-centres 9 --dispersion 100";

fn answer(command: &str, year: &str, flags: &str, status: i32) -> Value {
    let desk = Desk::new();
    let mut command = desk.command(&format!("{command} --json {flags}"));
    Printed::of(command.arg(authors_clone().with_file_name(year)).output().unwrap(), status).json()
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn a_sweep_yields_table_4() {
    let sweep = answer("sweep", "2019", &format!("{EXTENDED} --vary collection-limit=25:35:5"), 0);
    let rows = sweep["rows"].as_array().unwrap().iter();
    let transport = rows.map(|row| format!("{:.1}", row["cost"]["transport"].as_f64().unwrap() / 1000.0));
    assert_eq!(transport.collect::<Vec<_>>(), ["1757.9", "1693.5", "1695.9"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_infeasible_cases_have_a_cause_and_least_remedies() {
    let exclusive = format!("{EXTENDED} --collection-limit 30 --exclusive");
    for (year, flags, cause, settings) in [
        (
            "2001",
            "--max-stations 8",
            "too_few_facilities",
            &["collection-limit", "max-incinerators", "max-stations"][..],
        ),
        ("2019", &exclusive, "exclusive", &["collection-limit", "exclusive", "recycling-limit"]),
    ] {
        let why = answer("solve", year, flags, 3);
        assert_eq!(why["reasons"][0]["kind"], cause);
        let remedies = why["remedies"].as_array().unwrap();
        let mut found: Vec<&str> = remedies.iter().map(|remedy| remedy["setting"].as_str().unwrap()).collect();
        found.sort_unstable();
        assert_eq!(found, settings);
        for remedy in remedies.iter().filter(|remedy| remedy["value"].is_number()) {
            let (setting, value) = (remedy["setting"].as_str().unwrap(), remedy["value"].as_f64().unwrap());
            let below = value - if setting.starts_with("max-") { 1.0 } else { 1e-6 };
            let rows = &answer("sweep", year, &format!("{flags} --vary {setting}={below},{value}"), 0)["rows"];
            assert_eq!((&rows[0]["status"], &rows[1]["objective"]), (&"infeasible".into(), &remedy["objective"]));
        }
    }
}
