//! HiGHS reads the exported model and reaches the optimum.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use wasteloc_model::export::{Formulation, Milp};
use wasteloc_model::read::Source;
use wasteloc_model::{Instance, Region, Site};

use crate::enumerate::optimum;
use crate::studies;
use crate::support::{along_a_road, tiny, with};

/// Names that would break a file if they were used as they are.
fn awkward_names() -> Instance {
    let long = "São João ".repeat(200);
    let names = ["<b>&\"", "=1+1", "two\nEnd\r\nENDATA", "\\ * /* : <= 5", "e1", "inf", "東京", &long];
    let sites = names.into_iter().map(|name| Site::new(name, 100.0)).collect();
    with(&along_a_road(sites, &[0.0, 9.0, 21.0, 33.0, 50.0, 58.0, 71.0, 90.0]), &[("max-stations", "2")])
}

/// Exports each instance in both formulations and in these `formats`, and holds HiGHS to its optimum.
fn assert_highs_agrees(cases: impl Iterator<Item = (Instance, String, Option<f64>)>, formats: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let mut expected = Vec::new();
    for (instance, case, optimum) in cases {
        for formulation in [Formulation::Report, Formulation::Tight] {
            let milp = Milp::new(&instance, formulation).unwrap();
            for &format in formats {
                let path = folder.path().join(format!("{case}-{}.{format}", formulation.name()));
                let file = File::create(&path).unwrap();
                if format == "lp" { milp.write_lp(file) } else { milp.write_mps(file) }.unwrap();
                expected.push((path, optimum));
            }
        }
    }
    let files = expected.iter().map(|(file, _)| file);
    let highs = Command::new("python3").args(["-c", include_str!("highs.py")]).args(files).output().unwrap();
    assert!(highs.status.success(), "{}", String::from_utf8_lossy(&highs.stderr));
    let answers = String::from_utf8(highs.stdout).unwrap();
    assert_eq!(answers.lines().count(), expected.len());
    for (answer, (file, optimum)) in answers.lines().zip(&expected) {
        let agrees = match optimum {
            Some(optimum) => answer.parse().is_ok_and(|objective: f64| (objective - optimum).abs() < 0.01),
            None => answer == "Infeasible",
        };
        assert!(agrees, "{}: HiGHS says {answer}, not {optimum:?}", file.display());
    }
}

#[test]
#[ignore = "needs python3 with highspy"]
fn highs_reaches_the_optimum_in_each_format_and_formulation() {
    let case = |(case, instance): (usize, Instance)| {
        let optimum = optimum(instance.region(), instance.scenario());
        (instance, case.to_string(), optimum)
    };
    assert_highs_agrees((0..80).map(tiny).chain([awkward_names()]).enumerate().map(case), &["lp", "mps"]);
}

#[test]
#[ignore = "needs python3 with highspy"]
fn highs_agrees_with_the_solver_on_seeded_studies() {
    let case = |(instance, case): (Instance, String)| {
        let optimum = studies::optimum(instance.region(), instance.scenario());
        (instance, case, optimum)
    };
    assert_highs_agrees(studies::studies(150).map(case), &["lp", "mps"]);
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE, and python3 with highspy"]
fn highs_reaches_the_reference_answers_of_the_studies() {
    let reference = std::env::var_os("WASTELOC_REFERENCE").expect("WASTELOC_REFERENCE names the reference folder");
    let folder = Path::new(&reference).join("cases/studies");
    let table = std::fs::read_to_string(folder.join("cases.csv")).unwrap();
    let case = |line: &str| {
        let [case, region, flags, _, objective, ..] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let mut source = Source::new(folder.join(region));
        for flag in flags.split("--").skip(1).map(str::trim) {
            let (setting, value) = flag.split_once([' ', '=']).unwrap_or((flag, "true"));
            source = source.set(setting, value);
        }
        let loaded = source.read().unwrap();
        (Instance::new(&loaded.region, &loaded.scenario).unwrap(), case.to_owned(), objective.parse().ok())
    };
    assert!(table.lines().count() > 1);
    assert_highs_agrees(table.lines().skip(1).map(case), &["mps"]);
}

#[test]
fn names_appear_only_in_short_comments() {
    let milp = Milp::new(&awkward_names(), Formulation::Report).unwrap();
    let (mut lp, mut mps) = (Vec::new(), Vec::new());
    milp.write_lp(&mut lp).unwrap();
    milp.write_mps(&mut mps).unwrap();
    for (bytes, mark) in [(lp, '\\'), (mps, '*')] {
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains(&format!("{mark}     3  two\\nEnd\\r\\nENDATA\n")));
        assert!(text.lines().all(|line| line.len() < 255 && (line.starts_with(mark) || line.is_ascii())));
    }
}

#[test]
fn a_programme_too_large_to_use_is_refused() {
    let sites = (0..5000).map(|site| Site::new(site.to_string(), 1.0).at(40.0, f64::from(site) / 100.0)).collect();
    let instance = with(&Region::new(sites).unwrap(), &[("dispersion", "1")]);
    assert!(Milp::new(&instance, Formulation::Tight).unwrap_err().to_string().contains("over 10000000 variables"));
}
