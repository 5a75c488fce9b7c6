//! CSV that is safe to open in a spreadsheet, which would run a cell such as `=1+1` as a formula.

pub use wasteloc_model::plan_format::{guard, unguard};

/// A switch as a cell.
pub(crate) fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.to_owned()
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
