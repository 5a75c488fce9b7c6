//! A file as a stream of whitespace-separated numbers, with errors that give the line.

use std::ops::RangeInclusive;

use crate::{Notice, Region};

/// The most characters of a bad word that an error quotes.
const QUOTED: usize = 24;

/// The numbers that are still to be read.
pub(super) struct Numbers<'a> {
    rest: &'a [u8],
    line: usize,
    /// What the file should hold, for the cure of every error.
    layout: &'static str,
}

impl<'a> Numbers<'a> {
    /// The numbers in `bytes`. They end at the first NUL or Ctrl-Z: old files are padded with these.
    pub(super) fn new(bytes: &'a [u8], layout: &'static str) -> Self {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let end = bytes.iter().position(|byte| matches!(byte, 0x00 | 0x1a)).unwrap_or(bytes.len());
        Self { rest: &bytes[..end], line: 1, layout }
    }

    /// Passes over a word that plays no part in the problem: a number, or the word `capacity` in place of one.
    pub(super) fn skip(&mut self, what: &str) -> Result<(), Notice> {
        self.take(what, "a number", |word| (word == "capacity" || word.parse::<f64>().is_ok()).then_some(()))
    }

    /// A cost, a demand or a capacity.
    pub(super) fn amount(&mut self, what: &str) -> Result<f64, Notice> {
        self.take(what, "a number from 0 to 1e15", |word| number_in(word, 0.0..=Region::MAX_AMOUNT))
    }

    /// `count` amounts. The list grows as they are read, so a false count costs no memory.
    pub(super) fn amounts(&mut self, count: usize, what: &str) -> Result<Vec<f64>, Notice> {
        (0..count).map(|_| self.amount(what)).collect()
    }

    /// A coordinate, which may be negative.
    pub(super) fn coordinate(&mut self) -> Result<f64, Notice> {
        let range = -Region::MAX_AMOUNT..=Region::MAX_AMOUNT;
        self.take("a coordinate", "a number within ±1e15", |word| number_in(word, range))
    }

    /// A whole number within `range`.
    pub(super) fn count(&mut self, what: &str, range: RangeInclusive<usize>) -> Result<usize, Notice> {
        let (least, most) = range.into_inner();
        self.take(what, format_args!("a whole number from {least} to {most}"), |word| {
            number_in(word, least as f64..=most as f64).filter(|number| number.fract() == 0.0).map(|n| n as usize)
        })
    }

    /// Refuses anything that is left, which means a false header or the wrong format.
    pub(super) fn finish(mut self) -> Result<(), Notice> {
        match self.word() {
            Some(_) => Err(self.fault("there are more numbers than the header announces".into())),
            None => Ok(()),
        }
    }

    /// As [`Self::finish`], for a file that may close with the word `end`.
    pub(super) fn finish_at(mut self, end: &str) -> Result<(), Notice> {
        if self.rest.trim_ascii() == end.as_bytes() {
            self.word();
        }
        self.finish()
    }

    /// The next line that is not blank, in a header that leads up to `what`.
    pub(super) fn line(&mut self, what: &str) -> Result<String, Notice> {
        let Some(line) = self.up_to(|&byte| matches!(byte, b'\n' | b'\r')) else { return Err(self.ends_before(what)) };
        Ok(String::from_utf8_lossy(line).into_owned())
    }

    fn take<T>(
        &mut self,
        what: &str,
        wanted: impl std::fmt::Display,
        convert: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Notice> {
        let Some(word) = self.word() else { return Err(self.ends_before(what)) };
        let word = String::from_utf8_lossy(word);
        convert(&word).ok_or_else(|| {
            let quoted: String = word.chars().take(QUOTED).collect();
            self.fault(format!("{what} is \"{quoted}\", and must be {wanted}"))
        })
    }

    fn word(&mut self) -> Option<&'a [u8]> {
        self.up_to(u8::is_ascii_whitespace)
    }

    /// Passes over white space, and takes what comes before the next byte that `ends` it.
    fn up_to(&mut self, ends: impl Fn(&u8) -> bool) -> Option<&'a [u8]> {
        let (space, rest) = self.rest.split_at(self.rest.iter().position(|byte| !byte.is_ascii_whitespace())?);
        self.line += space.iter().filter(|&&byte| byte == b'\n').count();
        let (word, rest) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
        self.rest = rest;
        Some(word)
    }

    fn ends_before(&self, what: &str) -> Notice {
        self.fault(format!("the file ends where {what} should be"))
    }

    /// An error at the line last read.
    pub(super) fn fault(&self, message: String) -> Notice {
        Notice::new(message, format!("Check the format: {}", self.layout)).at_row(self.line)
    }
}

fn number_in(word: &str, range: RangeInclusive<f64>) -> Option<f64> {
    word.parse().ok().filter(|number| range.contains(number))
}
