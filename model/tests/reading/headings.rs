//! Headers of several rows, columns with none, and columns named by their position.

use crate::support::*;

fn read(text: &str, flags: &str) -> Outcome {
    flagged(&[("sites.csv", text)], flags)
}

#[test]
fn a_unit_counts_in_any_of_the_headers_lower_rows() {
    for lower in [
        ",residual,\n,(kg/day),",
        ",2021,\n,household,\n,kg per day,",
        "(1),(2),(3)\n,kg/day,",
        "Unit,kg/day,\n1,2,3",
        ",kg,\n,per day,",
    ] {
        let loaded = read(&format!("name,waste,Area\n{lower}\nA,2000,n\nB,,n\nC,4000,s\n"), "skip-missing true");
        assert_eq!(waste(&warned(loaded, &["0.365 tonnes a year"])), [730.0, 1460.0], "{lower}");
    }
    refused_once(sites("name,waste\nUnit,kg/hab\nA,2000\n"), &["cannot be turned into tonnes"]);
}

#[test]
fn a_row_that_numbers_the_columns_is_no_site() {
    let text = "id,name,waste\n1,2,3\n1,A,50\n2,B,70\n";
    assert_eq!(waste(&quiet(sites(text))), [50.0, 70.0]);
}

#[test]
fn a_column_is_named_by_its_position() {
    let text = "Waste by district;;\n;;Menge\n;;kg\nK1;A;1000\nK2;B;2000\n";
    refused(read(text, "column waste=Menge"), &["among \"#1\", \"#2\", \"Menge\"", "--column \"name=#2\""]);
    for flags in ["column name=#2; column waste=Menge", "column name=#2; column waste=#3; where #1!=K2"] {
        let loaded = read(text, flags).unwrap();
        assert_eq!((names(&loaded)[0], waste(&loaded)[0]), ("A", 1.0));
        assert!(loaded.pinned("").contains("name = \"#2\""));
    }
    refused(read(text, "column name=#9; column waste=Menge"), &["\"#9\"", "\"#1\", \"#2\""]);
}

#[test]
fn positions_tell_apart_columns_of_one_header() {
    let text = "name,waste,waste\nA,1,20\n";
    refused_once(sites(text), &["\"#2\" (\"waste\")", "\"#3\" (\"waste\")"]);
    assert_eq!(waste(&read(text, "column waste=#3").unwrap()), [20.0]);
    assert_eq!(waste(&read("name,other,#2\nA,1,20\n", "column waste=#2").unwrap()), [20.0]);
}

#[test]
fn a_table_with_no_header_loses_no_row() {
    let flags = "column name=#1; column waste=#2; column lat=#3; column lon=#4; skip-missing true";
    for text in ["A,100,40,-8\nB,250,40.1,-8\nC,NC,40.2,-8\n", "Title\nC,NC,40.2,-8\nA,100,40,-8\nB,250,40.1,-8\n"] {
        let loaded = warned(read(text, flags), &["\"C\""]);
        assert_eq!((waste(&loaded), loaded.tables[0].header_row), (vec![100.0, 250.0], 0));
    }
    for text in ["A,100\nB,250\n", "A,70\nB,2000\n", "A,100\nB,NC\nC,70\n"] {
        let loaded = read(text, "column name=#1; column waste=#2; skip-missing true").unwrap();
        assert_eq!(names(&loaded)[0], "A", "{text}");
    }
    warned(read("A,2000\nB,250\nC,70\n", "column name=#1; column waste=#2"), &["row 1", "taken for the header"]);
}
