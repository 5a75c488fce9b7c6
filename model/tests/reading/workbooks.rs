//! xlsx, xls and ods. The three `region` workbooks hold the same five sheets.

use wasteloc_model::read;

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
