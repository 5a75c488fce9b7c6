//! What sort of thing a column holds. It guides the hints, which must never take a code for a weight or a row number
//! for a key.

use std::collections::HashSet;

use crate::names::plain_id;
use crate::read::number::{is_no_value, is_number};
use crate::read::unit::{Measure, is_among, is_year, words};

/// Words that show a header to be a code's.
const CODES: &str = "id code codes cod codice codigo kod kode cd no nr num key schlussel kennziffer ags fips geoid \
    insee istat ine ibge nuts lau zip postcode plz cap ref";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Nothing,
    /// 1, 2, 3 and so on, or the ids that a GIS makes up for each export. They mean nothing in another file.
    RowNumbers,
    Years,
    Codes,
    Amounts,
    Words,
}

/// Follows a column down all its rows, to see whether it only counts them. The count may start again.
#[derive(Clone, Default)]
pub struct Counter {
    last: Option<u64>,
    has_risen: bool,
    is_broken: bool,
}

impl Counter {
    pub fn meet(&mut self, text: &str) {
        // The label of a total or a footnote may stand in such a column.
        if self.is_broken || !text.starts_with(|c: char| c.is_ascii_digit()) {
            return;
        }
        let is_padded = text.starts_with('0') && plain_id(text) != "0";
        let number = plain_id(text).parse::<u64>().ok().filter(|_| !is_padded);
        let rises = number.is_some() && number == self.last.map(|last| last + 1);
        self.has_risen |= rises;
        self.is_broken = !rises && number.is_none_or(|number| number > 1);
        self.last = number;
    }
}

/// Whether a header is that of the ids that a GIS makes up.
pub fn is_feature_id(title: &str) -> bool {
    words(title).iter().any(|word| is_among(word, "objectid fid"))
}

impl Content {
    /// From the header, with any unit, and a sample of the cells.
    pub fn of<'t>(header: &str, sample: impl Iterator<Item = &'t str>, counter: &Counter) -> Self {
        let texts: Vec<&str> = sample.filter(|text| !is_no_value(text)).collect();
        let numbers: Vec<&str> = texts.iter().copied().filter(|text| is_number(text)).collect();
        let is_word = |text: &&&str| {
            text.contains(char::is_alphabetic) && (text.contains(' ') || !text.contains(|c: char| c.is_ascii_digit()))
        };
        if texts.is_empty() {
            Self::Nothing
        } else if 2 * numbers.len() <= texts.len() {
            if 2 * texts.iter().filter(is_word).count() > texts.len() { Self::Words } else { Self::Codes }
        } else if Measure::Tonnes.stated_in(header).scale().is_some() {
            Self::Amounts
        } else if is_feature_id(header) || counter.has_risen && !counter.is_broken {
            Self::RowNumbers
        } else if numbers.iter().all(|text| is_year(plain_id(text))) {
            Self::Years
        } else if is_code_header(header) || are_codes(&numbers) {
            Self::Codes
        } else {
            Self::Amounts
        }
    }
}

fn is_code_header(header: &str) -> bool {
    let words = words(header);
    words.iter().any(|word| is_among(word, CODES) || word.ends_with("code")) || words.len() > 1 && words[0] == "c"
}

/// Whether whole numbers are padded with zeros, or else are of one length, seldom round, and start alike or are sorted.
fn are_codes(numbers: &[&str]) -> bool {
    if !numbers.iter().all(|text| text.bytes().all(|byte| byte.is_ascii_digit())) {
        return false;
    }
    let different: HashSet<&str> = numbers.iter().copied().collect();
    let longest = different.iter().map(|text| text.len()).max().unwrap_or(0);
    let is_even =
        longest >= 4 && 4 * different.iter().filter(|text| text.len() == longest).count() >= 3 * different.len();
    let is_round = 2 * different.iter().filter(|text| text.ends_with("00")).count() > different.len();
    let start_alike = || different.len() >= 3 && different.iter().all(|text| text.get(..2) == numbers[0].get(..2));
    different.iter().any(|text| text.len() > 1 && text.starts_with('0'))
        || is_even && !is_round && (start_alike() || different.len() >= 8 && numbers.is_sorted())
}
