//! Which files are found, and which override which.

use std::fs;

use wasteloc_model::read::{self, Source};

use crate::support::*;

const PAIR: &str = "from,to,distance\nA,B,500\nA,C,500\nB,C,500\n";

fn on_disk(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    folder
}

#[test]
fn names_in_any_case_and_with_any_table_extension() {
    let files = [("Sites.TSV", ABC), ("~$sites.xlsx", ""), ("sites (1).csv", ""), ("Collection km.txt", PAIR)];
    assert_eq!(km(&quiet(folder(&files)))[0][1], 500.0);
}

#[test]
fn a_file_is_never_chosen_or_passed_over_in_silence() {
    refused(folder(&[("sites.csv", ABC), ("sites.tsv", ABC)]), &["more than one", "sites.tsv"]);
    refused(folder(&[("data.csv", ABC)]), &["no sites.csv"]);
    for name in ["colection_km.csv", "collection_km.csv.csv", "scenario.toml.txt"] {
        warned(folder(&[("sites.csv", ABC), (name, "")]), &[name, "not read"]);
    }
    let lone = on_disk(&[("sites.csv", ABC), ("collection_km.csv", PAIR)]);
    warned(read::region(lone.path().join("sites.csv")), &["collection_km.csv", "give the folder"]);
    refused(read::region(lone.path().join("nowhere")), &["nowhere", "no such file"]);
}

#[test]
fn another_scenario_replaces_the_settings_and_keeps_the_mapping() {
    let own = "max-stations = 1\n[distances]\nfile = 'roads.csv'\nunit = 'm'\n";
    let files = [("sites.csv", ABC), ("roads.csv", PAIR), ("scenario.toml", own), ("other.toml", "dispersion = 2")];
    let folder = on_disk(&files);
    let source = Source::new(folder.path()).scenario(folder.path().join("other.toml"));
    let mut loaded = quiet(source.read());
    assert_eq!((loaded.scenario.max_stations, loaded.scenario.dispersion, km(&loaded)[0][1]), (None, 2.0, 0.5));
    loaded.files.sort();
    assert_eq!(
        loaded.files,
        ["other.toml", "roads.csv", "scenario.toml", "sites.csv"].map(|name| folder.path().join(name))
    );
    assert_eq!(km(&quiet(source.set("distance-unit", "km").read()))[0][1], 500.0);
}

#[test]
fn a_file_past_the_limit_is_refused_unread() {
    let folder = on_disk(&[("sites.csv", ABC)]);
    fs::File::create(folder.path().join("collection_km.csv")).unwrap().set_len(1_000_000_001).unwrap();
    refused(read::region(folder.path()), &["collection_km.csv", "limit of 1000 MB"]);
}

#[test]
fn any_table_comes_back_with_its_cells_exact() {
    let folder = on_disk(&[("plan.csv", "\u{feff}name;station\r\n\r\n' A ;\"B;1\"\r\n")]);
    let rows = read::table(folder.path().join("plan.csv")).unwrap();
    assert_eq!((rows.len(), rows[1].number), (2, 3));
    assert_eq!(rows[1].cells, ["' A ", "B;1"]);
}
