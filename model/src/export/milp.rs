//! A mixed-integer linear programme, held compactly so that it can be written by rows or by columns.

use std::fmt;
use std::io::{self, Write};

use super::Formulation;
use crate::printable;

/// Some readers have short line buffers, so a site's name is cut to this many characters in the legend.
const MAX_NAME: usize = 60;

/// The name of a column or a row: a word, and up to two sites or sizes by number. Users' text is never part of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    word: &'static str,
    /// Counted from 1, with 0 for none.
    sites: [u32; 2],
}

impl Label {
    pub fn new(word: &'static str, sites: &[usize]) -> Self {
        Self { word, sites: [0, 1].map(|place| sites.get(place).map_or(0, |&site| site as u32 + 1)) }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word)?;
        self.sites.iter().filter(|&&site| site > 0).try_for_each(|site| write!(f, "_{site}"))
    }
}

/// The values that a column may take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Domain {
    Binary,
    /// A binary that is decided already.
    Fixed(bool),
    NonNegative,
}

#[derive(Debug)]
pub(super) struct Column {
    pub label: Label,
    pub cost: f64,
    pub domain: Domain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sense {
    AtMost,
    Equal,
}

#[derive(Debug)]
pub(super) struct Row {
    pub label: Label,
    pub sense: Sense,
    pub bound: f64,
    /// Where its terms lie among all the terms.
    span: std::ops::Range<usize>,
}

/// A column, by its index, and its coefficient.
pub(super) type Term = (usize, f64);

/// An instance as a programme to minimise, whose optimum is wasteloc's objective.
///
/// Columns and rows are named by the sites' numbers, and the file opens with a legend that gives their names.
#[derive(Debug)]
pub struct Milp {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    terms: Vec<Term>,
    formulation: Formulation,
    legend: Vec<String>,
}

impl Milp {
    /// A programme with no columns yet, whose legend has the lines of `preface` and then the sites' names.
    pub(super) fn empty<'a>(formulation: Formulation, preface: &str, names: impl Iterator<Item = &'a str>) -> Self {
        let entry =
            |(site, name)| format!("{:>5}  {}", site + 1, printable(name).chars().take(MAX_NAME).collect::<String>());
        let legend = preface.lines().map(str::to_owned).chain(names.enumerate().map(entry)).collect();
        Self { columns: Vec::new(), rows: Vec::new(), terms: Vec::new(), formulation, legend }
    }

    /// How the model is stated.
    pub fn formulation(&self) -> Formulation {
        self.formulation
    }

    /// The number of variables.
    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// The number of constraints.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn add_column(&mut self, label: Label, cost: f64, domain: Domain) -> usize {
        self.columns.push(Column { label, cost, domain });
        self.columns.len() - 1
    }

    pub(super) fn add_row(&mut self, label: Label, terms: impl IntoIterator<Item = Term>, sense: Sense, bound: f64) {
        let start = self.terms.len();
        self.terms.extend(terms.into_iter().filter(|term| term.1 != 0.0));
        self.rows.push(Row { label, sense, bound, span: start..self.terms.len() });
    }

    pub(super) fn terms(&self, row: &Row) -> &[Term] {
        &self.terms[row.span.clone()]
    }

    /// Writes the legend as comments that start with `mark`.
    pub(super) fn write_legend(&self, mark: char, out: &mut impl Write) -> io::Result<()> {
        self.legend.iter().try_for_each(|line| writeln!(out, "{mark} {line}"))
    }
}

/// A number in the fewest digits that read back as the same, with an exponent where that is shorter.
pub(super) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => f.write_str("0"),
            1e-4..1e15 => write!(f, "{}", self.0),
            _ => write!(f, "{:e}", self.0),
        }
    }
}
