//! The settings behind each table of Ercole and Reyes Salazar (2021).

use crate::Scenario;

/// One of the scenarios that the report solves.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReportScenario {
    /// Such as `extended-30`: the model, and its collection limit in km.
    pub name: &'static str,
    /// The year of the tonnages: 2001 or 2019.
    pub year: u16,
    /// The settings.
    pub scenario: Scenario,
}

/// The report's eight scenarios, in the order of its tables.
pub fn report_scenarios() -> Vec<ReportScenario> {
    let original = Scenario { station_penalty: 1_000_000.0, ..Scenario::default() };
    let modified = |collection_limit| Scenario { collection_limit, max_stations: Some(9), ..Scenario::default() };
    let extended = |collection_limit| Scenario {
        collection_cost: 0.173_532,
        transfer_cost: 0.060_736,
        max_centres: 9,
        dispersion: 100.0,
        ..modified(collection_limit)
    };
    let exclusive = |collection_limit| Scenario { exclusive: true, ..extended(collection_limit) };
    let scenarios = [
        ("original", 2001, original),
        ("modified-25", 2001, modified(25.0)),
        ("modified-30", 2001, modified(30.0)),
        ("extended-25", 2019, extended(25.0)),
        ("extended-30", 2019, extended(30.0)),
        ("extended-35", 2019, extended(35.0)),
        ("exclusive-30", 2019, exclusive(30.0)),
        ("exclusive-35", 2019, exclusive(35.0)),
    ];
    scenarios.into_iter().map(|(name, year, scenario)| ReportScenario { name, year, scenario }).collect()
}
