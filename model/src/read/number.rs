//! Numbers as people write them.
//!
//! `1,234.5` and `12,5` can each be read only one way, but `1,234` and `1.234` can be read two ways. For those the
//! setting `decimal-mark` decides, or else the other numbers of the column, or else those of the table.

use super::line::{Cell, UNCALCULATED};
use super::notes::{Notes, quoted};
use super::unit::{Measure, is_among};
use crate::names::trim;
use crate::{Notice, Region};

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Point,
    Comma,
}

impl Mark {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "." | "point" | "dot" => Some(Self::Point),
            "," | "comma" => Some(Self::Comma),
            _ => None,
        }
    }

    /// The mark that a cell proves: the only one with which it is a number.
    pub fn shown_by(cell: &Cell) -> Option<Self> {
        if cell.is_number || !cell.text.contains(['.', ',']) {
            return None;
        }
        match (Self::Point.parse(&cell.text), Self::Comma.parse(&cell.text)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }

    /// The number that `text` is under this mark. Thousands may be set apart by the other mark, spaces or apostrophes.
    pub fn parse(self, text: &str) -> Option<f64> {
        let (decimal, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let text = trim(text);
        if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.' && self == Self::Point) {
            return text.parse().ok();
        }
        let text: String = text.trim_matches(['€', '£', '$', ' ', '\u{a0}']).chars().map(plain).collect();
        let bracketed = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let (sign, text) = match bracketed.or(text.strip_prefix('-')).or(text.strip_suffix('-')) {
            Some(rest) => ("-", rest),
            None => ("", text.strip_prefix('+').unwrap_or(&text)),
        };
        let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
        let groups: Vec<&str> = whole.split([other, ' ']).collect();
        let in_thousands = (1..=3).contains(&groups[0].len())
            && !whole.starts_with('0')
            && !(whole.contains(other) && (whole.contains(' ') || digits != text))
            && groups[1..].iter().all(|group| group.len() == 3);
        let whole = groups.concat();
        let valid = (groups.len() == 1 || in_thousands) && whole.bytes().all(|byte| byte.is_ascii_digit());
        valid.then(|| format!("{sign}{whole}.{fraction}e{exponent}").parse().ok())?
    }
}

/// The ASCII for a typographic or full-width character of a number.
fn plain(c: char) -> char {
    match c {
        '−' | '–' => '-',
        '\'' | '’' | '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        '\u{ff08}'..='\u{ff19}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    }
}

/// Whether the text is a number under either mark.
pub(super) fn is_number(text: &str) -> bool {
    Mark::Point.parse(text).or_else(|| Mark::Comma.parse(text)).is_some()
}

/// Whether the text is a lone dash, which stands for an empty cell.
pub(super) fn is_dash(text: &str) -> bool {
    matches!(text, "-" | "--" | "–" | "—")
}

/// Whether the text is how some program or person writes that there is no value.
pub(super) fn is_missing(text: &str) -> bool {
    is_dash(text)
        || ["na", "n/a", "#n/a", "nan", "null", "<null>", "none"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether the text is empty, or one of the marks with which statisticians say that a figure is not available.
pub(super) fn is_no_value(text: &str) -> bool {
    let letters = || text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase();
    let is_mark = || {
        !text.starts_with(|c: char| c.is_ascii_digit())
            && text.len() <= 6
            && is_among(&letters(), "na nc nd nr np sd ka nv")
    };
    text.chars().all(|c| ".…:*".contains(c)) || is_missing(text) || is_mark() || matches!(text, "[x]" | "[z]" | "[c]")
}

/// Whether the text has no figure in it, and is no spreadsheet's error such as `#REF!`.
pub(super) fn is_words(text: &str) -> bool {
    !text.contains(char::is_numeric) && !text.starts_with('#')
}

pub(super) fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// Reads the numbers of one column, or of one matrix.
pub(super) struct Numbers {
    /// The mark that the setting or the table's other numbers have settled.
    pub mark: Option<Mark>,
    /// Failing that, a mark that is likely enough to be used with a warning.
    pub hint: Option<Mark>,
    is_comma_separated: bool,
    /// The first number that was read by a hint.
    doubt: Option<Notice>,
    has_refused: bool,
}

impl Numbers {
    pub fn new(mark: Option<Mark>, separator: Option<u8>) -> Self {
        Self { mark, hint: None, is_comma_separated: separator == Some(b','), doubt: None, has_refused: false }
    }

    /// A number from 0 to [`Region::MAX_AMOUNT`]. `place` says where the cell is.
    pub fn amount(&mut self, cell: &Cell, place: impl Fn(Notice) -> Notice) -> Result<f64, Notice> {
        match self.signed(cell, &place)? {
            amount if amount < 0.0 => {
                Err(place(Notice::new(format!("{} is negative", quoted(trim(&cell.text))), "Give 0 or more")))
            }
            amount => Ok(amount),
        }
    }

    /// As [`Self::amount`], but the number may be negative.
    pub fn signed(&mut self, cell: &Cell, place: impl Fn(Notice) -> Notice) -> Result<f64, Notice> {
        let refuse =
            |what: &str, cure: &str| Err(place(Notice::new(format!("{} {what}", quoted(trim(&cell.text))), cure)));
        let amount = match self.mark {
            _ if cell.is_number => cell.text.parse().ok(),
            Some(mark) => mark.parse(&cell.text),
            None => self.unsettled(trim(&cell.text), &place)?,
        };
        match amount {
            // Adding zero turns -0 into 0.
            Some(amount) if amount.abs() <= Region::MAX_AMOUNT => Ok(amount + 0.0),
            Some(_) => refuse("is too large", "Give a number from 0 to 1e15"),
            None if is_number(&cell.text) => {
                let mark = if self.mark == Some(Mark::Point) { "point" } else { "comma" };
                let what = format!("does not fit the decimal {mark} of the numbers above it, or of decimal-mark");
                refuse(&what, "Write all of them the same way")
            }
            None if cell.text == UNCALCULATED => {
                refuse("is not a number", "Open the workbook in a spreadsheet, and save it again")
            }
            None => refuse("is not a number", "Give a finite number in digits, without a unit or a note"),
        }
    }

    fn unsettled(&mut self, text: &str, place: impl Fn(Notice) -> Notice) -> Result<Option<f64>, Notice> {
        let (point, comma) = match (Mark::Point.parse(text), Mark::Comma.parse(text)) {
            (Some(point), Some(comma)) if point != comma => (point, comma),
            (point, comma) => return Ok(point.or(comma)),
        };
        let two_ways = |outcome: &str| {
            let message = format!("{} could be {point} or {comma}{outcome}", quoted(text));
            let cure = format!("Give --decimal-mark point for {point}, or --decimal-mark comma for {comma}");
            place(Notice::new(message, cure))
        };
        // Where commas part the cells and points the fractions, a quoted 1,234 can only be thousands.
        if self.is_comma_separated && self.hint == Some(Mark::Point) && text.contains(',') {
            return Ok(Some(point));
        }
        // Where commas part the cells, a bare 1.234 is nearly always a fraction.
        let hint = self.hint.or((self.is_comma_separated && text.contains('.')).then_some(Mark::Point));
        let Some(hint) = hint else {
            // One refusal speaks for the rest.
            return if std::mem::replace(&mut self.has_refused, true) { Ok(Some(point)) } else { Err(two_ways("")) };
        };
        let amount = if hint == Mark::Point { point } else { comma };
        self.doubt.get_or_insert_with(|| two_ways(&format!(", and was read as {amount}")));
        Ok(Some(amount))
    }

    /// Warns if any number was read by a hint.
    pub fn finish(self, notes: &mut Notes) {
        self.doubt.into_iter().for_each(|doubt| notes.warn(doubt));
    }
}

/// A time that is more than a number, and whether it is sure to be in minutes. `1:05:30`, `1 h 5 min` and pandas'
/// `0 days 01:05:30` are. `1:05` is in sixtieths of its first part.
pub(super) fn duration(text: &str) -> Option<(f64, bool)> {
    if !text.starts_with(|c: char| c.is_ascii_digit()) || !text.contains(char::is_alphabetic) {
        return clock(text);
    }
    let (mut rest, mut minutes, mut last) = (text, 0.0, f64::INFINITY);
    while !rest.is_empty() {
        if let Some((time, true)) = clock(rest) {
            return Some((minutes + time, true));
        }
        let (number, tail) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, tail) = tail.split_at(tail.find(|c: char| !c.is_alphabetic()).unwrap_or(tail.len()));
        let unit = match &word.to_lowercase()[..] {
            "d" | "day" | "days" => 24.0 * 60.0,
            // As in `1h05` and `1h 5m`. Alone, `m` would be metres.
            "" | "m" if last == 60.0 => 1.0,
            word => Measure::Minutes.named(word)?.scale.apply(1.0),
        };
        let count = Mark::Point.parse(number.trim()).or(Mark::Comma.parse(number.trim()))?;
        minutes += Some(count * unit).filter(|part| unit < last && (0.0..Region::MAX_AMOUNT).contains(part))?;
        (rest, last) = (tail.trim_start_matches([' ', ',']), unit);
    }
    Some((minutes, true))
}

/// A time written `1:05:30` or `1:05`, in sixtieths of its first part, and whether it has all three parts.
fn clock(text: &str) -> Option<(f64, bool)> {
    let (whole, rest) = text.split_once(':')?;
    let (sixtieths, finer) = rest.split_once(':').map_or((rest, None), |(sixtieths, finer)| (sixtieths, Some(finer)));
    let part = |text: &str| Mark::Point.parse(text).filter(|part| (0.0..60.0).contains(part));
    let time = 60.0 * f64::from(whole.parse::<u16>().ok()?) + part(sixtieths)? + part(finer.unwrap_or("0"))? / 60.0;
    Some((time, finer.is_some()))
}

/// An angle in degrees: `-8.45`, `8,45° W` or `8°27'0"W`. No angle has thousands, so either mark is a decimal mark.
pub(super) fn degrees(text: &str) -> Option<f64> {
    let text = text.replace(',', ".").to_uppercase();
    let angle = text.trim_matches(['N', 'E', 'S', 'W', ' ']);
    let is_south_or_west = text.starts_with(['S', 'W']) || text.ends_with(['S', 'W']);
    let parts = angle.split(['°', 'º', '\'', '′', '’', '"', '″', ' ']).filter(|part| !part.is_empty());
    let parts: Vec<f64> = parts.map(|part| Mark::Point.parse(part)).collect::<Option<_>>()?;
    let (whole, sixtieths) = parts.split_first()?;
    if sixtieths.len() > 2 || sixtieths.iter().any(|part| !(0.0..60.0).contains(part)) {
        return None;
    }
    let size = whole.abs() + sixtieths.iter().zip([60.0, 3600.0]).map(|(part, per)| part / per).sum::<f64>();
    Some(if is_south_or_west || whole.is_sign_negative() { -size } else { size })
}

/// Two angles in one cell, in the order written: `40.6, -8.6`, `(40.6 -8.6)` or `40,6; -8,6`.
pub(super) fn two_angles(text: &str) -> Option<[f64; 2]> {
    let text = text.trim_matches(['(', ')', '[', ']']);
    [";", ", ", ",", " "].into_iter().find_map(|separator| match text.split(separator).collect::<Vec<_>>()[..] {
        // A lone 40,6 is one number.
        [first, second] if separator != "," || text.contains('.') => {
            Some([degrees(first.trim())?, degrees(second.trim())?])
        }
        _ => None,
    })
}
