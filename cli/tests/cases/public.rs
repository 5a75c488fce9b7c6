//! `benchmark` on small files of our own, and on a sample of each public family.

use std::io::Write;

use serde_json::json;
use tempfile::NamedTempFile;
use wasteloc_model::public;

use crate::{RELAXATIONS, answer, assert_proves, reference, rows, run};

/// Two clusters, around nodes 2 and 5, and two medians.
const TWO_CLUSTERS: &str = "6 5 2\n1 2 1\n2 3 2\n3 4 50\n4 5 3\n5 6 4\n";

fn file(content: &str) -> NamedTempFile {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(content.as_bytes()).unwrap();
    file
}

#[test]
fn sites_are_numbered_as_in_the_file() {
    let instance = file(TWO_CLUSTERS);
    let found = answer("benchmark", instance.path(), "--format pmed", 0);
    assert_proves(&found, 10.0, "two clusters");
    assert_eq!((&found["open_sites"], &found["assignments"]), (&json!([2, 5]), &json!([2, 2, 2, 5, 5, 5])));
    assert!(found["gap"] == 0.0 && found["stats"]["nodes"].is_u64() && found["stats"]["seconds"].is_f64());

    let text = String::from_utf8(run("benchmark", instance.path(), "--format pmed").stdout).unwrap();
    assert!(text.contains("Objective   10\n") && text.contains("Open sites  2 5\n"), "{text}");
}

#[test]
fn tsplib_opens_as_many_sites_as_medians_says() {
    let instance = file("DIMENSION : 4\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 2 2\n4 90 90\nEOF\n");
    let found = answer("benchmark", instance.path(), "--format tsplib --medians 2", 0);
    assert_proves(&found, 2.0, "three points in a row, and one far off");
    assert_eq!(found["open_sites"], json!([2, 4]));
    assert_eq!(run("benchmark", instance.path(), "--format tsplib").status.code(), Some(2));
    assert_eq!(run("benchmark", instance.path(), "--format tsplib --medians 5").status.code(), Some(1));
}

#[test]
fn an_instance_without_a_plan_exits_with_3() {
    let found = answer("benchmark", file("1 1\n5 0\n6\n1\n").path(), "--format sscflp", 3);
    assert!(found["status"] == "infeasible" && found["objective"].is_null(), "{found}");
}

#[test]
fn the_wrong_format_is_bad_input_and_an_unknown_one_is_bad_usage() {
    let instance = file(TWO_CLUSTERS);
    let output = run("benchmark", instance.path(), "--format uflp");
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(errors.contains(&format!("{}, row 6: the file ends", instance.path().display())), "{errors}");
    assert_eq!(run("benchmark", instance.path(), "--format tsp").status.code(), Some(2));
}

/// The first instance named is solved under both relaxations, and the others under the default one.
fn assert_sample(format: &str, extension: &str, sample: &[&str]) {
    let folder = reference().join("benchmarks").join(format);
    let optima = rows(&folder.join("optima.csv"));
    for (place, name) in sample.iter().enumerate() {
        let optimum = optima.iter().find(|row| row["instance"] == *name).unwrap()["optimum"].parse().unwrap();
        for relaxation in if place == 0 { &RELAXATIONS[..] } else { &["auto"] } {
            let flags = format!("--format {format} --relaxation {relaxation}");
            let found = answer("benchmark", &folder.join(name).with_extension(extension), &flags, 0);
            assert_proves(&found, optimum, &format!("{name} under {relaxation}"));
        }
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn pmed_gives_the_published_optima() {
    assert_sample("pmed", "txt", &["pmed1", "pmed2", "pmed5", "pmed6", "pmed9", "pmed14", "pmed20"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn pmedcap_gives_the_published_optima() {
    assert_sample("pmedcap", "txt", &["pmedcap02", "pmedcap01", "pmedcap04", "pmedcap05", "pmedcap13"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn uflp_gives_the_published_optima() {
    assert_sample("uflp", "txt", &["cap71", "cap74", "cap101", "cap103", "cap131", "cap134", "capa"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn sscflp_gives_the_published_optima() {
    assert_sample("sscflp", "", &["p1", "p7", "p13", "p25", "p41", "p47", "p60"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn diaz_gives_the_published_optima() {
    let folder = reference().join("benchmarks/diaz");
    let is_quick = |name: &str| ["p1", "p2", "p6", "p9", "p11"].contains(&name);
    for row in rows(&folder.join("optima.csv")).iter().filter(|row| is_quick(&row["instance"])) {
        let found = answer("benchmark", &folder.join(&row["instance"]), "--format diaz --node-limit 20000", 0);
        assert_proves(&found, row["optimum"].parse().unwrap(), &row["instance"]);
    }
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn every_published_capacitated_file_is_read() {
    for (format, extension) in
        [(public::Format::Pmedcap, "txt"), (public::Format::Sscflp, ""), (public::Format::Diaz, "")]
    {
        let folder = reference().join("benchmarks").join(format.name());
        for row in rows(&folder.join("optima.csv")) {
            let benchmark = public::read(folder.join(&row["instance"]).with_extension(extension), format).unwrap();
            assert!(benchmark.demands.iter().sum::<f64>() <= benchmark.capacities.iter().sum(), "{}", row["instance"]);
        }
    }
}
