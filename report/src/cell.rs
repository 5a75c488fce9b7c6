//! CSV that is safe to open in a spreadsheet, which would run a cell such as `=1+1` as a formula.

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

/// A CSV file of `header` and `rows`. Users' text in the rows must have been through [`guard`].
///
/// Unless it is all ASCII it opens with a byte-order mark, without which Excel garbles accents.
pub(crate) fn csv(header: &[&str], rows: impl IntoIterator<Item = impl IntoIterator<Item = String>>) -> String {
    let mut bytes = Vec::new();
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(&mut bytes);
    let written =
        writer.write_record(header).and_then(|()| rows.into_iter().try_for_each(|row| writer.write_record(row)));
    written.expect("writing to memory cannot fail");
    drop(writer);
    format!("{}{}", if bytes.is_ascii() { "" } else { "\u{feff}" }, String::from_utf8_lossy(&bytes))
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
