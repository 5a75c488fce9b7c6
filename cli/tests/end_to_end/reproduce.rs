//! `reproduce`, on the report authors' data where it is to be had.

use std::fs;

use crate::run::{Desk, Printed, assert_says, authors_clone};

fn reproduce(flags: &str, status: i32) -> Printed {
    Printed::of(Desk::new().command(&format!("reproduce {flags}")).arg(authors_clone()).output().unwrap(), status)
}

#[test]
fn without_the_data_it_says_how_to_get_it() {
    for words in ["reproduce", "reproduce nowhere", "reproduce ."] {
        assert_says(&Desk::new().run(words, 1).stderr, &["git clone https://github.com/chiclez/MSW_Portugal"]);
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn every_table_is_reproduced_and_its_slips_are_named() {
    let text = reproduce("", 0).stdout;
    assert_says(&text, &["Table 1", "Table 2", "Table 3", "Table 4", "Table 5", "1693.5 1693.5 yes", "Reproduced:"]);
    assert_says(&text, &["Table 4 has a misprint", "\"Alvaizere\" is a slip", "\"Oliveira de Azeimeis\" is a slip"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_json_has_all_eight_scenarios() {
    let result = reproduce("--json", 0).json();
    assert_eq!(result["matches"], true);
    assert_eq!(result["scenarios"].as_object().unwrap().len(), 8);
    assert_eq!(result["scenarios"]["exclusive-30"]["status"], "infeasible");
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn a_search_cut_short_reproduces_nothing() {
    let printed = reproduce("--time-limit 0", 4);
    if !printed.was_still_reading() {
        assert_says(&printed.stdout, &["Not reproduced", "unproven"]);
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn changed_data_is_a_mismatch() {
    let (desk, clone) = (Desk::new(), authors_clone());
    let mut workbook = fs::read(clone.join("data/data.xls")).unwrap();
    // Halve each tonnage of recyclables that the workbook stores as a plain double.
    for site in wasteloc_model::read::authors(&clone).unwrap().region_2019.sites() {
        if let Some(at) = workbook.windows(8).position(|bytes| bytes == site.recyclables.to_le_bytes()) {
            workbook[at..at + 8].copy_from_slice(&(site.recyclables / 2.0).to_le_bytes());
        }
    }
    desk.write("clone/data/data.xls", workbook);
    desk.write("clone/data/coordinates.csv", fs::read(clone.join("data/coordinates.csv")).unwrap());
    assert_says(
        &desk.run("reproduce clone", 3).stdout,
        &["1327.4 1327.4 yes", "NO", "Not reproduced: a result differs"],
    );
}
