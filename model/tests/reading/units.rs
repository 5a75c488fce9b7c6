//! The unit in a header: converted if all of it is known, and otherwise asked for.

use crate::support::*;

fn under(header: &str, flags: &str) -> Outcome {
    flagged(&[("sites.csv", format!("name;{header}\nA;1000\n"))], &format!("column waste={header}; {flags}"))
}

#[test]
fn words_that_are_no_unit_change_nothing() {
    for header in [
        "Household waste (tonnes)",
        "Household residual waste",
        "Tonnes collectées sur l'année",
        "Tonnes d'ordures ménagères",
        "Tones a l'any",
        "Rifiuti per comune",
        "Waste 2021/22 tonnes",
        "Abfall t/a",
        "Waste (t) / Resíduos (t)",
        "Tonnes per council",
        "Waste (tonnes/financial year)",
        "Tonnes CY2020",
    ] {
        assert_eq!(waste(&quiet(under(header, ""))), [1000.0], "{header}");
    }
}

#[test]
fn known_units_in_any_language() {
    let units = [
        (
            365_000.0,
            &["Déchets t/jour", "Rifiuti t/giorno", "Abfall t/Tag", "Sampah Harian(ton)", "tonsPerDay", "MSW_TPD"][..],
        ),
        (12_000.0, &["Toneladas/mes", "Resíduos (t/mês)", "Monthly tonnage"]),
        (1.0, &["Kg di rifiuti", "TOTALE(Kg)", "Tonnage (kg)", "kg2020", "Отходы, кг"]),
        (1e6, &["Miles de toneladas", "Waste ('000 t)", "kt (thousand tonnes)", "Abfall in 1.000 t"]),
        (907.184_74, &["Short tons"]),
    ];
    for (tonnes, headers) in units {
        for header in headers {
            assert_eq!(waste(&warned(under(header, ""), &["was read as"])), [tonnes], "{header}");
        }
    }
    assert_eq!(waste(&warned(under("Tons", ""), &["--waste-unit short-ton"])), [1000.0]);
}

#[test]
fn rates_and_volumes_are_refused() {
    for header in [
        "Rifiuti (kg/ab)",
        "Abfall (kg/EW)",
        "pro capite in Kg",
        "kg/hab/día",
        "kg per household",
        "Cubic yards",
        "Abfall kg je Einwohner",
        "RD %",
    ] {
        refused_once(under(header, ""), &["cannot be turned into tonnes"]);
    }
}

#[test]
fn a_unit_that_is_not_understood_is_asked_for() {
    for header in [
        "Hulladék t/nap",
        "Déchets t/j",
        "Waste (Mt)",
        "Quintali",
        "t per quarter",
        "Waste (100 kg)",
        "Monthly (t/year)",
    ] {
        refused_once(under(header, ""), &["not understood", "--waste-unit"]);
    }
}

#[test]
fn the_setting_overrides_the_header() {
    for (unit, tonnes) in [
        ("t", 1000.0),
        ("kg/day", 365.0),
        ("kt", 1e6),
        ("short-ton", 907.184_74),
        ("lb/week", 52.0 * 0.453_592_37),
        ("t/month", 12_000.0),
    ] {
        let read = waste(&quiet(under("Waste (kg/nap)", &format!("waste-unit {unit}"))))[0];
        assert!((read / tonnes - 1.0).abs() < 1e-12, "{unit}: {read}");
    }
    for unit in ["m3", "day", "t/hour", "tonnes of fun"] {
        refused_once(under("Waste", &format!("waste-unit {unit}")), &["short-ton or lb"]);
    }
}

#[test]
fn a_column_of_units_is_not_passed_over() {
    let read = |a, b, flags| flagged(&[("sites.csv", format!("name,Unit,waste\nA,{a},2\nB,{b},3\n"))], flags);
    assert_eq!(waste(&read("Tonnes", "t", "").unwrap()), [2.0, 3.0]);
    refused_once(read("THS_T", "THS_T", ""), &["\"THS_T\"", "--waste-unit"]);
    assert_eq!(waste(&read("THS_T", "THS_T", "waste-unit kt").unwrap()), [2e3, 3e3]);
    refused_once(read("kg", "t", "waste-unit t"), &["different units", "\"kg\", \"t\"", "--where Unit=VALUE"]);
}
