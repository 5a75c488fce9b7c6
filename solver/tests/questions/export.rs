//! HiGHS reads the exported model and reaches the optimum.

use std::fs::File;
use std::process::Command;

use wasteloc_model::export::{Formulation, Milp};
use wasteloc_model::{Instance, Region, Site};

use crate::enumerate::optimum;
use crate::support::{along_a_road, tiny, with};

/// Names that would break a file if they were used as they are.
fn awkward_names() -> Instance {
    let long = "São João ".repeat(200);
    let names = ["<b>&\"", "=1+1", "two\nEnd\r\nENDATA", "\\ * /* : <= 5", "e1", "inf", "東京", &long];
    let sites = names.into_iter().map(|name| Site::new(name, 100.0)).collect();
    with(&along_a_road(sites, &[0.0, 9.0, 21.0, 33.0, 50.0, 58.0, 71.0, 90.0]), &[("max-stations", "2")])
}

#[test]
#[ignore = "needs python3 with highspy"]
fn highs_reaches_the_optimum_in_each_format_and_formulation() {
    let folder = tempfile::tempdir().unwrap();
    let mut expected = Vec::new();
    for (case, instance) in (0..80).map(tiny).chain([awkward_names()]).enumerate() {
        let optimum = optimum(instance.region(), instance.scenario());
        for formulation in [Formulation::Report, Formulation::Tight] {
            let milp = Milp::new(&instance, formulation).unwrap();
            let [lp, mps] =
                ["lp", "mps"].map(|format| folder.path().join(format!("{case}-{}.{format}", formulation.name())));
            milp.write_lp(File::create(&lp).unwrap()).unwrap();
            milp.write_mps(File::create(&mps).unwrap()).unwrap();
            expected.extend([(lp, optimum), (mps, optimum)]);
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
        assert!(agrees, "{}: HiGHS says {answer}, and brute force {optimum:?}", file.display());
    }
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
