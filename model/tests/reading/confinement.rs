//! Sources that are confined to memory, and what a form learns of their files.

use std::path::PathBuf;

use wasteloc_model::read::{Likeness, Source};

use crate::support::{names, refused};

const TOWNS: &str = "name,waste,lat,lon\nAsh,9,40,-8\nBirch,4,40.1,-8\n";

fn confined(files: &[(&str, &str)]) -> Source {
    Source::confined(files.iter().map(|&(name, text)| (PathBuf::from(name), text.as_bytes().into())))
}

#[test]
fn no_path_leads_to_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let secret = folder.path().join("secret.csv");
    std::fs::write(&secret, TOWNS).unwrap();
    let path = secret.to_str().unwrap();
    let towns = || confined(&[("sites.csv", TOWNS)]);
    for key in ["sites.file", "join", "facilities", "transfer-times", "boundaries.file", "roads", "baseline"] {
        let scenario = format!("{key} = '{path}'");
        for source in [towns().set(key, path), confined(&[("sites.csv", TOWNS), ("scenario.toml", &scenario)])] {
            assert!(source.inventory().files.is_empty());
            refused(source.read(), &["not among the files"]);
        }
    }
    for source in [towns().scenario(path), towns().collection_distances(path), towns().transfer_distances(path)] {
        refused(source.read(), &["not among the files"]);
    }
}

#[test]
fn a_path_means_the_file_of_its_name_and_a_filed_setting_can_be_unset() {
    let scenario = "where = 'name=Ash'\n[sites]\nfile = 'C:\\data\\distances.csv'";
    let source = confined(&[("distances.csv", TOWNS), ("scenario.toml", scenario)]);
    assert_eq!(names(&source.read().unwrap()), ["Ash"]);
    assert_eq!(names(&source.unset("where").read().unwrap()), ["Ash", "Birch"]);
}

#[test]
fn a_table_that_cannot_be_read_yet_has_a_sample() {
    let source = confined(&[("sites.csv", "Waste by year\nTown,Year,Kg\nAsh,2022,1\nAsh,2023,2\nBirch,2023,3\n")]);
    let source = source.set("where", "Year=2023");
    assert!(source.read().is_err());
    let [sample] = &source.samples()[..] else { panic!("there is one table") };
    assert_eq!((sample.count, sample.rows[0].0, sample.columns[0].field), (Some([2, 3]), 4, Some("name")));
    assert_eq!(sample.columns[1].values, Some(vec![("2022".into(), 1), ("2023".into(), 2)]));
}

#[test]
fn a_file_is_known_by_its_name_or_its_first_rows() {
    for (name, text, likeness) in [
        ("a.csv", TOWNS, Likeness::Towns),
        ("a.csv", "name,lat,lon\nAsh,40,-8\n", Likeness::Table),
        ("a.csv", ",Ash,Birch\nAsh,0,9\nBirch,9,0\n", Likeness::Job("collection-distances")),
        ("transfer_minutes.csv", "from,to,minutes\nAsh,Birch,9\n", Likeness::Job("transfer-times")),
        ("transfer_stations.csv", "name,lat,lon\nDepot,40,-8\n", Likeness::Job("facilities")),
        ("a.prj", "", Likeness::Other),
    ] {
        assert_eq!(confined(&[(name, text)]).likeness(name), likeness, "{name}: {text}");
    }
}
