//! Quantities as mappers write them. What is no quantity, such as `none` or `default`, gives `None`.

/// The number at the start of `text`, and what follows it.
fn number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let (digits, rest) = text.split_at(text.find(|c: char| !matches!(c, '0'..='9' | '.' | ',')).unwrap_or(text.len()));
    // A comma is a mistake, but a common one. Before three digits it groups thousands, and otherwise it is a point.
    let groups = digits.rsplit_once(',').is_some_and(|(_, last)| last.len() == 3);
    Some((digits.replace(',', if groups { "" } else { "." }).parse().ok()?, rest.trim()))
}

fn scaled(text: &str, units: &[(&[&str], f64)]) -> Option<f64> {
    let (amount, unit) = number(text)?;
    let (_, factor) = units.iter().find(|(names, _)| names.iter().any(|name| name.eq_ignore_ascii_case(unit)))?;
    Some(amount * factor)
}

pub(super) fn tonnes(text: &str) -> Option<f64> {
    let metric = ["", "t", "to", "ton", "tons", "tonne", "tonnes"];
    scaled(
        text,
        &[(&metric, 1.0), (&["kg"], 1e-3), (&["st"], 0.907_185), (&["lt"], 1.016_047), (&["lbs", "lb"], 4.535_92e-4)],
    )
}

pub(super) fn metres(text: &str) -> Option<f64> {
    let (amount, rest) = number(text)?;
    match ["'", "’", "feet", "ft"].iter().find_map(|feet| rest.strip_prefix(feet)) {
        Some(inches) => Some(0.3048 * amount + 0.0254 * number(inches).map_or(0.0, |(inches, _)| inches)),
        None => scaled(text, &[(&["", "m", "metres", "meters"], 1.0), (&["cm"], 0.01)]),
    }
}

pub(super) fn km_per_hour(text: &str) -> Option<f64> {
    // A limit may be named after its zone, as in `DE:urban`. These are the commonest figures.
    match text.rsplit(':').next()? {
        "walk" | "living_street" => Some(7.0),
        "urban" => Some(50.0),
        "rural" => Some(90.0),
        "none" | "motorway" => Some(130.0),
        _ => scaled(text, &[(&["", "km/h", "kmh", "kph"], 1.0), (&["mph"], 1.609_344), (&["knots"], 1.852)]),
    }
    .filter(|&speed| speed > 0.0)
}

/// A duration as `mm`, `hh:mm`, `hh:mm:ss` or ISO 8601's `PT1H30M`.
pub(super) fn seconds(text: &str) -> Option<f64> {
    let mut total = 0.0;
    if let Some(mut rest) = text.strip_prefix("PT") {
        while let Some((amount, after)) = number(rest) {
            let (unit, after) = after.split_at_checked(1)?;
            total += amount * [3600.0, 60.0, 1.0]["HMS".find(unit)?];
            rest = after;
        }
    } else {
        let units = if text.contains(':') { &[3600.0, 60.0, 1.0][..] } else { &[60.0] };
        for (at, part) in text.split(':').enumerate() {
            total += units.get(at)? * scaled(part, &[(&["", "min"], 1.0)])?;
        }
    }
    (total > 0.0).then_some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_are_read_with_their_units() {
        let check = |read: fn(&str) -> Option<f64>, cases: &[(&str, f64)], others: &[&str]| {
            for &(text, expected) in cases {
                assert!((read(text).unwrap() - expected).abs() < 0.01, "{text}");
            }
            others.iter().for_each(|text| assert_eq!(read(text), None, "{text}"));
        };
        let weights = [("7.5", 7.5), ("7,5 t", 7.5), ("3500 kg", 3.5), ("30 st", 27.22), ("10,000 lbs", 4.54)];
        check(tonnes, &weights, &["none", "unsigned", "", "5 elephants", "-3"]);
        check(metres, &[("3.8", 3.8), ("3.8 m", 3.8), ("12'6\"", 3.81), ("14'", 4.27), ("13 ft", 3.96)], &["default"]);
        check(km_per_hour, &[("50", 50.0), ("30 mph", 48.28), ("DE:urban", 50.0)], &["signals", "0"]);
        check(
            seconds,
            &[("20", 1200.0), ("01:30", 5400.0), ("0:01:30", 90.0), ("PT1H5M", 3900.0)],
            &["PT1é", "1:2:3:4"],
        );
    }
}
