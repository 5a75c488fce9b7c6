//! The spellings of numbers, and those that can be read two ways.

use crate::support::*;

#[test]
fn every_spelling_of_a_number_in_every_file() {
    let spellings = [
        "1234.5",
        "1234,5",
        "1,234.5",
        "1.234,5",
        "1 234,5",
        "1\u{a0}234.5",
        "1\u{202f}234,5",
        "1'234.5",
        "1.2345E+03",
        "1,2345e3",
        "+1234.50",
        " 1234.5 ",
        "１２３４．５",
        "€ 1,234.5",
    ];
    for number in spellings {
        let loaded = quiet(folder(&[
            ("sites.csv", &format!("name;waste\nA;{number}\nB;1\n")),
            ("collection_km.csv", &format!(";A;B\nA;0;{number}\n")),
            ("transfer_km.csv", &format!("from;to;km\nA;B;{number}\n")),
            ("scenario.toml", &format!("transfer-limit = \"{number}\"")),
        ]));
        let transfer = table(loaded.region.transfer())[0][1];
        assert_eq!([waste(&loaded)[0], km(&loaded)[0][1], transfer, loaded.scenario.transfer_limit], [1234.5; 4]);
    }
}

#[test]
fn a_number_that_reads_two_ways_names_the_setting() {
    for number in ["1,234", "1.234"] {
        let words = ["row 2", number, "1234", "1.234", "decimal-mark"];
        refused(sites(&format!("name;waste\nA;{number}\n")), &words);
        for distances in [format!(";A;B\nA;0;{number}\n"), format!("from;to;km\nA;B;{number}\n")] {
            refused(folder(&[("sites.csv", ABC), ("collection_km.csv", &distances)]), &words);
        }
    }
    refused(sites("name,waste\nA,\"1,234\"\n"), &["decimal-mark"]);
    refused(sites_with(ABC, "station-capacity = \"182,500\""), &["row 1", "182.5", "182500"]);
}

#[test]
fn the_setting_decides() {
    for (mark, tonnes) in [("point", 1234.0), (".", 1234.0), ("comma", 1.234), (",", 1.234)] {
        let loaded = quiet(sites_with("name;waste\nA;1,234\n", &format!("decimal-mark = \"{mark}\"")));
        assert_eq!(waste(&loaded), [tonnes]);
    }
}

#[test]
fn the_other_numbers_decide() {
    assert_eq!(waste(&quiet(sites("name;waste\nA;1,234\nB;2,5\n"))), [1.234, 2.5]);
    assert_eq!(waste(&quiet(sites("name;waste\nA;1,234\nB;1,000,000\n"))), [1234.0, 1e6]);
    assert_eq!(waste(&quiet(sites("name;waste;recyclables\nA;1.234;0,5\n"))), [1234.0]);
    assert_eq!(waste(&quiet(sites("name,waste,lat,lon\nA,\"1,234\",40.5,-8.5\n"))), [1234.0]);
    let loaded = folder(&[("sites.csv", ABC), ("collection_km.csv", ";A;B;C\nA;0;1,234;2\nB;;0;0,125\n")]);
    assert_eq!(km(&quiet(loaded))[0][1], 1.234);
}

#[test]
fn a_likely_reading_comes_with_a_warning() {
    assert_eq!(waste(&warned(sites("name,waste\nA,1.234\n"), &["read as 1.234", "decimal-mark"])), [1.234]);
    warned(sites("name;waste;lat;lon\nA;16.034;40.57;-8.44\n"), &["read as 16.034", "decimal-mark"]);
    warned(sites_with(ABC, "station-capacity = 182.500"), &["182.5", "If you mean 182500"]);
}

#[test]
fn two_decimal_marks_in_one_column_are_refused() {
    refused(sites("name;waste\nA;12.5\nB;13,5\n"), &["row 3", "decimal point"]);
}

#[test]
fn an_unquoted_comma_in_a_number_is_not_taken_for_a_separator() {
    refused(sites("name,waste\nA,1,234\n"), &["row 2", "3 cells", "quotes"]);
    warned(sites("name,waste,recyclables,linked_to\nA,1,234,0,\nB,2,3,\n"), &["row 2", "4 cells"]);
    refused(folder(&[("sites.csv", ABC), ("collection_km.csv", "from,to,km\nA,B,12,5\n")]), &["row 2", "quotes"]);
}

#[test]
fn what_is_not_an_amount_is_refused() {
    let cases = [
        ("-5", "negative"),
        ("(5)", "negative"),
        ("5-", "negative"),
        ("−5", "negative"),
        ("1e400", "too large"),
        ("", "empty"),
    ];
    let words = ["inf", "NaN", "n/a", "#DIV/0!", "about 5", "5 t", "1,23,4", "1.2.3", "12 34", "0x10", "5%", "12²"];
    for (text, cause) in cases.into_iter().chain(words.map(|word| (word, "not a number"))) {
        refused(sites(&format!("name;waste\nA;{text}\nB;1\n")), &["row 2, column \"waste\"", cause]);
    }
}

#[test]
fn angles_in_degrees_minutes_and_seconds() {
    for (lat, lon) in [("40,5", "−8,25"), ("40.500", "-8.250"), ("40.5° N", "8.25° W"), ("40°30'0\"N", "W 8°15'")]
    {
        let at = quiet(sites(&format!("name;waste;lat;lon\nA;1;{lat};{lon}\n"))).region.sites()[0].location.unwrap();
        assert_eq!((at.lat, at.lon), (40.5, -8.25));
    }
}

#[test]
fn dots_that_can_only_part_thousands() {
    let column = |values: [&str; 3]| {
        let rows: String =
            values.iter().zip(["A", "B", "C"]).map(|(value, name)| format!("{name},{value},40.5,-8.5\n")).collect();
        waste(&warned(sites(&format!("name,waste,lat,lon\n{rows}")), &["row 2", "--decimal-mark"]))
    };
    assert_eq!(column(["12.000", "8.500", "4.300"]), [12_000.0, 8500.0, 4300.0]);
    assert_eq!(column(["12.340", "850", "4.321"]), [12_340.0, 850.0, 4321.0]);
    assert_eq!(column(["463.020", "400.261", "155.269"]), [463.02, 400.261, 155.269]);
    let people = warned(sites("name,waste,population\nA,900,1.995\n"), &["read as 1995"]);
    assert_eq!(people.region.sites()[0].population, Some(1995.0));
}

#[test]
fn a_fault_in_every_row_gets_one_message() {
    let table = |cell: &str| (1..500).fold("name;waste\n".to_owned(), |text, at| text + &format!("s{at};{at}{cell}\n"));
    refused_once(sites(&table(",125")), &["row 2", "--decimal-mark"]);
    refused_once(sites(&table(" t")), &["row 2", "not a number", "at least 199 more rows"]);
}
