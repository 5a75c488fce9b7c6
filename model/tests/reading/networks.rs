//! The columns and settings of networks, and columns that are asked for as numbers.

use wasteloc_model::read::Source;
use wasteloc_model::{Size, write};

use crate::support::*;

#[test]
fn every_column_and_setting_of_a_network_is_read_and_written() {
    let table = "name,waste,Existing incinerator,incinerator_label,Incinerator capacity (t/year),incinerator_cost,\
        Gate fee (€/t),station_fee,Centre fee per tonne\nA,1,yes,landfill,900,,41.5,2,3\nB,2,,,,0,,,\n";
    let settings = "max-incinerators = 3\nopen-incinerator = [\"A\", \"B\"]\nstation-size = [\"10:5\", \"20:8\"]\n\
        centre-size = \"7:1\"\nincinerator-size = [\"90:9\", \"99:10\"]\nexposure-radius = 2\nmax-exposed = 40";
    let loaded = quiet(sites_with(table, settings));
    let [a, b] = loaded.region.sites() else { panic!("two sites") };
    assert_eq!((a.existing_incinerator, b.existing_incinerator), (true, false));
    assert_eq!((a.incinerator_label.as_deref(), a.incinerator_capacity), (Some("landfill"), Some(900.0)));
    assert_eq!([a.incinerator_fee, a.station_fee, a.centre_fee], [41.5, 2.0, 3.0].map(Some));
    assert_eq!((a.own_incinerator_cost(), b.own_incinerator_cost()), (None, Some(0.0)));
    assert_eq!(loaded.scenario.station_size, [Size::new(10.0, 5.0), Size::new(20.0, 8.0)]);
    assert_eq!(loaded.scenario.open_incinerator, ["A", "B"]);

    let again = quiet(sites_with(&write::region(&loaded.region)[0].1, &write::scenario(&loaded.scenario)));
    assert_eq!((again.region.sites(), &again.scenario), (loaded.region.sites(), &loaded.scenario));
    let replaced = flagged(&[("sites.csv", table), ("scenario.toml", settings)], "station-size 4:2").unwrap();
    assert_eq!(replaced.scenario.station_size, [Size::new(4.0, 2.0)]);
}

#[test]
fn a_fee_is_money_a_tonne() {
    let with = |header: &str| sites(&format!("name,waste,{header}\nA,1,0.25\n"));
    for header in ["gate fee", "Gate fee (£ per tonne)", "gate_fee_eur_t", "Gate fee (pounds per metric ton)"] {
        assert_eq!(quiet(with(header)).region.sites()[0].incinerator_fee, Some(0.25), "{header}");
    }
    assert_eq!(warned(with("gate fee (€/kg)"), &["read as 1000"]).region.sites()[0].incinerator_fee, Some(250.0));
    for header in ["gate fee (€/year)", "gate fee (€ per load)", "gate fee (€/m3)", "gate fee (cents/kg)"] {
        refused(with(header), &[header, "unit"]);
    }
    refused(sites("name,waste,station_fee\nA,1,-2\n"), &["row 2", "station_fee", "negative"]);
}

#[test]
fn a_setting_that_makes_no_sense_is_placed() {
    refused(sites_with(ABC, "\nstation-size = [\"big\"]"), &["scenario.toml", "row 2", "CAPACITY:COST"]);
    refused(sites_with(ABC, "centre-size = \"0:5\""), &["scenario.toml", "row 1", "above 0"]);
    refused(sites_with(ABC, "open-incinerator = [\"D\"]"), &["scenario.toml", "no site is called"]);
}

#[test]
fn any_column_can_be_asked_for_as_numbers() {
    let table = b"name;waste;Slope\nA;1;-2,5\nB;2;\nC;4;steep\nD;8;1.200,5\n";
    let source = Source::in_memory(&[("sites.csv", table)]);
    let loaded = quiet(source.clone().numbers("slope").numbers("waste").read());
    assert_eq!(loaded.numbers("slope", [0, 3]).unwrap(), [-2.5, 1200.5]);
    assert_eq!(loaded.numbers("waste", 0..4).unwrap(), [1.0, 2.0, 4.0, 8.0]);
    let error = loaded.numbers("slope", 0..4).unwrap_err();
    assert_says(error.notices(), &["sites.csv", "row 3", "Slope", "no number"]);
    assert_says(error.notices(), &["row 4", "steep"]);
    refused(source.numbers("height").read(), &["no column \"height\"", "Slope"]);
}
