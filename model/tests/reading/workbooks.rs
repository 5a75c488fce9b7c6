//! xlsx, xls and ods. The three `region` workbooks hold the same five sheets.

use wasteloc_model::read;

use crate::builders::{ods, xlsx};
use crate::support::*;

pub const REGIONS: [&[u8]; 3] =
    [include_bytes!("books/region.xlsx"), include_bytes!("books/region.xls"), include_bytes!("books/region.ods")];

#[test]
fn a_whole_region_in_one_workbook() {
    for (name, book) in ["plan.xlsx", "plan.xls", "plan.ods"].into_iter().zip(REGIONS) {
        let loaded = warned(read::from_memory(&[(name, book)]), &["not read: \"Read me\"."]);
        assert_eq!(loaded.warnings.len(), 1);
        assert_eq!((names(&loaded), waste(&loaded)), (vec!["Águeda", "Ovar", "007"], vec![1234.5, 1.234, 2000.0]));
        assert!(loaded.region.sites()[0].existing_station);
        assert_eq!(km(&loaded), [[0.0, 10.5, 20.0], [10.5, 0.0, 1.234], [20.0, 1.234, 0.0]]);
        assert_eq!(table(loaded.region.transfer())[0], [0.0, 11.5, 21.0]);
        assert_eq!((loaded.scenario.collection_limit, loaded.scenario.exclusive), (30.0, true));
        assert_eq!(loaded.scenario.close_station, ["Ovar", "007"]);
    }
}

#[test]
fn a_workbook_of_distances_beside_a_text_file_of_sites() {
    let with = |settings: &str| {
        let sites = b"name,waste\nAgueda,1\nOvar,2\n007,4\n";
        read::from_memory(&[
            ("sites.csv", sites),
            ("collection.xlsx", REGIONS[0]),
            ("scenario.toml", settings.as_bytes()),
        ])
    };
    assert_eq!(km(&quiet(with("")))[0][1], 10.5);
    assert_eq!(km(&quiet(with("collection.sheet = 'transfer (m)'")))[0][1], 11.5);
    refused(with("collection.sheet = 'Roads'"), &["no sheet \"Roads\"", "\"collection_km\""]);
}

#[test]
fn a_scenario_file_takes_the_place_of_the_sheet_aloud() {
    let loaded = read::from_memory(&[("plan.xlsx", REGIONS[0]), ("scenario.toml", b"")]);
    assert_eq!(warned(loaded, &["in place of this sheet"]).scenario.collection_limit, 25.0);
}

#[test]
fn the_content_decides_and_not_the_extension() {
    assert_eq!(names(&read::from_memory(&[("sites.csv", REGIONS[0])]).unwrap()).len(), 3);
    assert_eq!(names(&quiet(folder(&[("sites.xls", "name\twaste\nA\t1\n")]))), ["A"]);
}

#[test]
fn dates_errors_and_doubtful_text_are_not_numbers() {
    let book = || read::from_memory(&[("sites.xlsx", include_bytes!("books/bad-cells.xlsx"))]);
    refused(book(), &["sheet \"Sheet1\", row 2, column \"waste\"", "a date"]);
    refused(book(), &["row 3", "#DIV/0!"]);
    refused(book(), &["row 4", "decimal-mark"]);
}

#[test]
fn a_stray_cell_in_the_far_corner_costs_no_memory() {
    let loaded = read::from_memory(&[("sites.xlsx", include_bytes!("books/stray-cell.xlsx"))]);
    assert_eq!(names(&quiet(loaded)), ["A", "B"]);
}

#[test]
fn merged_cells_hold_for_every_cell_that_they_cover() {
    let rows = "Sites of the north,,,\nname,waste,can_host_station,can_host_centre\nA,1,no,\nB,2,,\nC,4,yes,yes";
    let row = |cells: &str| format!("<table:table-row>{cells}</table:table-row>");
    let cell = |text: &str, span: &str| {
        format!(r#"<table:table-cell office:value-type="string" {span}><text:p>{text}</text:p></table:table-cell>"#)
    };
    let cells = |texts: &str| texts.split(',').map(|text| cell(text, "")).collect::<String>();
    let (span, covered) =
        (r#"table:number-rows-spanned="2" table:number-columns-spanned="2""#, "<table:covered-table-cell/>");
    let table = [
        cells("name,waste,can_host_station,can_host_centre"),
        cells("A,1") + &cell("no", span) + covered,
        cells("B,2") + covered + covered,
        cells("C,4,yes,yes"),
    ];
    let books =
        [("sites.xlsx", xlsx(rows, &["A1:D1", "C3:D4"])), ("sites.ods", ods(&table.map(|it| row(&it)).concat()))];
    for book in books {
        let loaded = quiet(flagged(&[book], ""));
        let hosts: Vec<_> =
            loaded.region.sites().iter().map(|site| (site.can_host_station, site.can_host_centre)).collect();
        assert_eq!(hosts, [(false, false), (false, false), (true, true)]);
    }
}

#[test]
fn a_merged_name_is_one_site_and_a_merged_tonnage_is_refused() {
    let book = |rows, range| [("sites.xlsx", xlsx(rows, &[range]))];
    assert_eq!(waste(&quiet(flagged(&book("name,waste\nA,1\n,2\nB,4", "A2:A3"), "sum-rows true"))), [3.0, 4.0]);
    refused_once(flagged(&book("name,waste\nA,5\nB,", "B2:B3"), ""), &["row 3", "count twice"]);
}

#[test]
fn a_title_over_several_columns_names_none_of_them() {
    let rows = "Town,Waste (kg),,\n,Sorted,Residual waste,Total\nA,1000,2000,3000";
    for file in [("sites.csv", rows.into()), ("sites.xlsx", xlsx(rows, &["A1:A2", "B1:D1"]))] {
        let file = [file];
        refused_once(flagged(&file, ""), &["Waste (kg): Sorted", "--column \"waste=Waste (kg): Residual waste\""]);
        for header in ["Waste (kg): Residual waste", "residual waste"] {
            assert_eq!(
                waste(&warned(flagged(&file, &format!("column waste={header}")), &["not used", "Total"])),
                [2.0]
            );
        }
    }
}

#[test]
fn formulas_that_were_never_calculated() {
    let book = |value| [("sites.xlsx", xlsx(&format!("name,waste,station_cost\nA,1,={value}\nB,2,={value}"), &[]))];
    refused_once(flagged(&book(""), ""), &["row 2, column \"station_cost\"", "no stored value"]);
    warned(flagged(&book("0"), ""), &["every formula gives 0"]);
    assert_eq!(quiet(flagged(&book("7"), "")).region.sites()[1].station_cost, Some(7.0));
}
