//! criterion benchmarks of whole solves, from data in memory to the checked plan.
//!
//! The built-in regions always run. The report's scenarios run too if `WASTELOC_REFERENCE` names the folder that
//! holds their data.

use std::path::Path;

use criterion::Criterion;
use wasteloc_model::{Instance, Region, Scenario, read};
use wasteloc_solver::{Options, Relaxation, Status, solve};

const BOTH: &[Relaxation] = &[Relaxation::Lagrangian, Relaxation::Simplex];

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    match std::env::var_os("WASTELOC_REFERENCE") {
        Some(reference) => report(&mut criterion, Path::new(&reference)),
        None => eprintln!("WASTELOC_REFERENCE is not set, so the report's scenarios are left out"),
    }
    built_in(&mut criterion);
    criterion.final_summary();
}

fn report(criterion: &mut Criterion, reference: &Path) {
    let authors = read::authors(reference.join("litoral-centro/source")).expect("the report's data is readable");
    for case in read::report_scenarios() {
        let region = if case.year == 2001 { &authors.region_2001 } else { &authors.region_2019 };
        measure(criterion, &format!("report/{}", case.name), region, &case.scenario, BOTH);
    }
}

/// Each region with stations alone, and then with centres and dispersion as well.
fn built_in(criterion: &mut Criterion) {
    for (name, files, limits, facilities, capacity, dispersion, relaxations) in [
        ("central-60", wasteloc_data::CENTRAL_60, (30.0, 125.0), 10, 182_500.0, 100.0, BOTH),
        ("central-150", wasteloc_data::CENTRAL_150, (40.0, 250.0), 15, 182_500.0, 20.0, &[Relaxation::Lagrangian]),
        ("mainland-300", wasteloc_data::MAINLAND_300, (60.0, 500.0), 30, 2e6, 5.0, &[Relaxation::Lagrangian]),
    ] {
        let region = read::from_memory(files).expect("the built-in regions are readable").region;
        let mut scenario = Scenario::default();
        (scenario.collection_limit, scenario.transfer_limit) = limits;
        (scenario.max_stations, scenario.station_capacity) = (Some(facilities), capacity);
        measure(criterion, &format!("towns/{name}-stations"), &region, &scenario, relaxations);
        (scenario.max_centres, scenario.dispersion) = (facilities, dispersion);
        measure(criterion, &format!("towns/{name}-full"), &region, &scenario, relaxations);
    }
}

fn measure(criterion: &mut Criterion, name: &str, region: &Region, scenario: &Scenario, relaxations: &[Relaxation]) {
    for &relaxation in relaxations {
        let mut options = Options::default();
        options.relaxation = relaxation;
        criterion.bench_function(&format!("{name}/{relaxation:?}").to_lowercase(), |bencher| {
            bencher.iter(|| {
                let instance = Instance::new(region, scenario).expect("the scenario suits its region");
                let outcome = solve(&instance, &options).expect("the solve succeeds");
                assert!(matches!(outcome.status, Status::Optimal | Status::Infeasible));
                outcome
            });
        });
    }
}
