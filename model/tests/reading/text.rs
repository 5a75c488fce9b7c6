//! Encodings, separators and line ends, each tried on the sites, both shapes of distances and the scenario.

use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use wasteloc_model::read;

use crate::support::*;

/// The files of a region whose first site is called `name`, with `|` between cells and `·` as the decimal mark.
fn files(name: &str) -> [(&'static str, String); 4] {
    [
        ("sites.csv", format!("name|waste\n{name}|1200·5\nOvar|30\n")),
        ("collection_km.csv", format!("km|{name}|Ovar\n{name}|0|12·5\nOvar|13|0\n")),
        ("transfer_km.csv", format!("from|to|distance\n{name}|Ovar|14·5\nOvar|{name}|15\n")),
        ("scenario.toml", format!("collection-limit = 30\nincinerator = \"{name}\"\n")),
    ]
}

fn plain(text: &str) -> String {
    text.replace('|', ",").replace('·', ".")
}

/// Saves every file through `save`, and checks that the region comes back whole.
#[track_caller]
fn survives(name: &str, save: impl Fn(&str, &str) -> Vec<u8>) -> read::Loaded {
    let saved = files(name).map(|(file, text)| (file, save(file, &text)));
    let loaded = read::from_memory(&saved.each_ref().map(|(file, bytes)| (*file, &bytes[..]))).unwrap();
    assert_eq!((names(&loaded), waste(&loaded)), (vec![name, "Ovar"], vec![1200.5, 30.0]));
    assert_eq!(km(&loaded), [[0.0, 12.5], [13.0, 0.0]]);
    assert_eq!(table(loaded.region.transfer()), [[0.0, 14.5], [15.0, 0.0]]);
    assert_eq!((loaded.scenario.collection_limit, loaded.scenario.incinerator.as_deref()), (30.0, Some(name)));
    loaded
}

#[track_caller]
fn survives_quietly(save: impl Fn(&str, &str) -> Vec<u8>) {
    assert_eq!(survives("São João", save).warnings, []);
}

#[test]
fn utf8_with_and_without_a_byte_order_mark() {
    for mark in ["", "\u{feff}"] {
        survives_quietly(|_, text| format!("{mark}{}", plain(text)).into());
    }
}

#[test]
fn utf16_in_either_byte_order_with_and_without_a_mark() {
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            survives_quietly(|_, text| format!("{mark}{}", plain(text)).encode_utf16().flat_map(order).collect());
        }
    }
}

#[test]
fn a_code_page_is_guessed_aloud() {
    let cases: [(&str, &Encoding); 4] = [
        ("São João", WINDOWS_1252),
        ("Нижний Новгород", WINDOWS_1251),
        ("北京市朝阳区", GBK),
        ("さいたま市", SHIFT_JIS),
    ];
    for (name, code_page) in cases {
        let loaded = survives(name, |_, text| code_page.encode(&plain(text)).0.into());
        assert_says(&loaded.warnings, &["sites.csv", code_page.name(), name, "encoding"]);
    }
}

#[test]
fn the_setting_decides_the_code_page() {
    let sites = WINDOWS_1250.encode("name,waste\nKőszeg,1\n").0;
    for (setting, name) in [("cp1250", "Kőszeg"), ("windows-1252", "Kõszeg")] {
        let settings = format!("encoding = \"{setting}\"");
        let loaded = quiet(read::from_memory(&[("sites.csv", &sites), ("scenario.toml", settings.as_bytes())]));
        assert_eq!(names(&loaded), [name]);
    }
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() {
    let bytes = ["name,waste\nSão João,1\nG".as_bytes(), b"\xf3is,2\n"].concat();
    assert_eq!(names(&warned(read::from_memory(&[("sites.csv", &bytes)]), &["mixed"])), ["São João", "Góis"]);
}

#[test]
fn every_separator_with_either_decimal_mark() {
    for (separator, mark) in [(";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", ","), (", ", ".")] {
        survives_quietly(|_, text| text.replace('|', separator).replace('·', mark).into());
    }
}

#[test]
fn every_line_end() {
    for end in ["\r\n", "\r", "\n\n", "\n  \n"] {
        survives_quietly(|_, text| plain(text).replace('\n', end).into());
    }
}

#[test]
fn titles_and_wrappings_above_the_header() {
    for above in ["Waste plan, draft, 2021\nBy the board, June\n\n", "sep=;\n", ";;\n# Source: us\n", "```csv\n"] {
        survives_quietly(|file, text| match file {
            "scenario.toml" => format!("```toml\n# A title\n{text}```\n").into(),
            _ => format!("{above}{};;\n", text.replace('|', ";").replace('·', ",")).into(),
        });
    }
}

#[test]
fn quotes_hold_separators_quotes_and_line_breaks() {
    let loaded = quiet(sites("waste,name\n1, \"A, \"\"B\"\"\"\n2,\"C\nD\"\n4,\"Old\" Town\n"));
    assert_eq!(names(&loaded), ["A, \"B\"", "C\nD", "\"Old\" Town"]);
}

#[test]
fn an_open_quote_does_not_swallow_the_rows_below() {
    refused(sites("name,waste,notes\nA,1,\"big\nB,2,\nC,3,\n"), &["row 2", "quotation mark"]);
    refused(sites("name,waste,notes\nA,1,\"big\nB,2,\"small\"\nC,3,\n"), &["row 2", "quotation mark"]);
}

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    refused(sites("Title\r\r\nname,waste\n\"A\nB\",1\n\nC,x\n"), &["sites.csv, row 6, column \"waste\""]);
}

#[test]
fn what_is_not_a_table_is_named() {
    refused(sites(""), &["sites.csv", "empty"]);
    refused(read::from_memory(&[("sites.csv", &[0, 1, 2, 3, 0, 0, 0, 0, 7])]), &["not a text file"]);
    refused(read::from_memory(&[("sites.csv", b"\xff\xfen\0a")]), &["not valid UTF-16LE"]);
}
