//! What the writers of a plan's files and [their reader](crate::read::plan) must agree on: the version, the headers, and
//! text that a spreadsheet would take for a formula.

use serde_json::{Value, json};

use crate::{Facility, Leg, Scenario};

/// The `format_version` of every JSON output.
pub const FORMAT_VERSION: u32 = 1;

/// The header of the capacities at which a kind of facility is built.
pub fn size_header(facility: Facility) -> String {
    format!("{facility}_size")
}

/// The headers of where a station sends and how much, for its transfers counted from 0.
pub fn transfer_headers(place: usize) -> [String; 2] {
    let suffix = if place == 0 { String::new() } else { format!("_{}", place + 1) };
    [format!("transfer_to{suffix}"), format!("transfer_tonnes{suffix}")]
}

/// The header of where a split town's share goes, for its shares counted from 0.
pub fn outlet_header(facility: Facility, place: usize) -> String {
    format!("{facility}_{}", place + 1)
}

/// The header of the part of its tonnes that this share is.
pub fn share_header(leg: Leg, place: usize) -> String {
    format!("{}_share_{}", if leg == Leg::Recycling { "recyclables" } else { "waste" }, place + 1)
}

/// The `settings` that differ from those of `base`, each as its name and value. Both are scenarios as JSON.
pub fn changed_settings(base: &Value, settings: &Value) -> Vec<String> {
    let same = |a: &Value, b: &Value| a == b || a.as_f64().is_some_and(|a| Some(a) == b.as_f64());
    // Some settings are written only where they are set, so their absence counts too.
    let always_written = json!(Scenario::default());
    let is_unset = |setting: &&String| always_written.get(setting).is_none() && settings.get(setting).is_none();
    let unset = base.as_object().into_iter().flat_map(|base| base.keys()).filter(is_unset);
    let stated = settings.as_object().into_iter().flatten();
    let changed = stated
        .filter(|(setting, value)| !same(&base[setting], value))
        .chain(unset.map(|setting| (setting, &Value::Null)))
        .filter(|(setting, _)| *setting != "currency");
    let phrase = |(setting, value): (&String, &Value)| match value.as_f64() {
        Some(Scenario::NO_LIMIT) => format!("{setting} lifted"),
        Some(number) => format!("{setting} {number}"),
        None if value.is_null() => format!("{setting} not set"),
        None => format!("{setting} {value}"),
    };
    changed.map(phrase).collect()
}

/// Puts an apostrophe before text that could be taken for a formula.
///
/// Text that only looks guarded, such as `'=1+1`, gains one too, so that [`unguard`] can tell the two apart.
pub fn guard(text: &str) -> String {
    if looks_like_formula(text) { format!("'{text}") } else { text.to_owned() }
}

/// The exact inverse of [`guard`]. Other text, such as `'s-Hertogenbosch`, is left alone.
pub fn unguard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| looks_like_formula(text)).unwrap_or(cell)
}

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_all_text_comes_back() {
        for text in ["=1+1", "'=1+1", "''-2", " @x", "\tx", "+"] {
            assert_eq!(guard(text), format!("'{text}"));
            assert_eq!(unguard(&guard(text)), text);
        }
        for text in ["", "'", "'s-Hertogenbosch", "<b>&\"", "a=b"] {
            assert_eq!((guard(text).as_str(), unguard(text)), (text, text));
        }
    }
}
