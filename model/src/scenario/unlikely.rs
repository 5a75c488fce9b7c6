//! Figures that could be true, but are likelier to be in another unit: grams for kilograms, or hours for minutes.

use std::ops::RangeInclusive;

use super::warnings::Warnings;
use crate::Facility;
use crate::terms::Own;

/// The kilograms of CO2 that a tonne can emit or save. A tonne of pure carbon burns to 3,667.
const CO2_OF_A_TONNE: f64 = 5000.0;

/// How the names of some settings end, the sizes that are usual for them if not 0, and the cure for any other.
const USUAL: [(&str, RangeInclusive<f64>, &str); 9] = [
    ("-payload", 0.1..=100.0, "Unless it is a train or a barge, give the tonnes of one trip, such as 8"),
    ("collection-co2", 0.01..=20.0, "Give kilograms for a truck's km, such as 0.99"),
    ("transfer-co2", 0.01..=100.0, "Give kilograms for a truck's km, such as 0.93"),
    ("-co2", 0.0..=CO2_OF_A_TONNE, "Give kilograms for each tonne taken, such as 400"),
    ("-turnaround", 1.0..=600.0, "Give minutes, such as 20"),
    ("-minutes", 2.0..=1440.0, "Give minutes one way, such as 45"),
    ("access-distance", 0.0..=300.0, "Give km, such as 10"),
    ("growth", 0.0..=0.1, "Give a fraction, such as 0.005 for 0.5% a year"),
    ("discount", 0.0..=0.2, "Give a fraction, such as 0.035 for 3.5% a year"),
];

pub(super) fn check(warnings: &mut Warnings) {
    for (setting, number, range) in warnings.scenario.numbers() {
        let Some((_, usual, cure)) = USUAL.iter().find(|usual| setting.ends_with(usual.0)) else { continue };
        // A number that is out of range is an error.
        let is_unlikely = number != 0.0 && range.numbers.contains(&number) && !usual.contains(&number.abs());
        warnings.add_if(is_unlikely, format!("{setting} is {number}, which is unlikely"), *cure);
    }
    for &facility in Facility::ALL {
        warnings.add_for(
            |site| Own::of(site, facility).co2.is_some_and(|kg| kg.abs() > CO2_OF_A_TONNE),
            |names| format!("the {facility}_co2 of {names} is over {CO2_OF_A_TONNE}, which is unlikely"),
            "Give kilograms for each tonne taken, and not a year's total",
        );
    }
}
