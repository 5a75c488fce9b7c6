//! `where`: keeping the rows in which a column has one of some values.

use super::Column;
use crate::Notice;
use crate::names::{fold, misspelling_of, plain_id};
use crate::read::line::{DATE, Line};
use crate::read::notes::{Notes, listed, quoted};
use crate::read::number::is_number;

/// How many of a column's values are remembered, to suggest one.
const MOST_REMEMBERED: usize = 1000;

/// What the settings ask of one column.
pub struct Condition {
    pub header: String,
    /// It must have one of these, if there are any,
    wanted: Vec<String>,
    /// and none of these.
    unwanted: Vec<String>,
}

pub fn comparable(text: &str) -> String {
    fold(plain_id(text.strip_prefix(DATE).unwrap_or(text)))
}

/// Whether two cells say the same, whatever their case, accents or leading zeros.
pub fn same_value(a: &str, b: &str) -> bool {
    a == b || comparable(a) == comparable(b)
}

impl Condition {
    /// From settings such as `year=2023` and `name!=Capri`, with one condition for each header.
    pub fn all(settings: &[String]) -> Vec<Self> {
        let mut conditions: Vec<Self> = Vec::new();
        for (header, value) in settings.iter().filter_map(|setting| setting.split_once('=')) {
            let (header, is_wanted) = header.strip_suffix('!').map_or((header, true), |header| (header, false));
            let at = conditions.iter().position(|it| fold(&it.header) == fold(header)).unwrap_or(conditions.len());
            if at == conditions.len() {
                conditions.push(Self { header: header.trim().into(), wanted: Vec::new(), unwanted: Vec::new() });
            }
            let condition = &mut conditions[at];
            if is_wanted { &mut condition.wanted } else { &mut condition.unwanted }.push(value.trim().into());
        }
        conditions
    }

    pub fn column<'c>(&self, columns: &'c [Column]) -> Option<&'c Column> {
        columns.iter().find(|column| column.is_called(&self.header))
    }

    /// Whether it names the values to keep, and not only some to leave out.
    pub fn chooses(&self) -> bool {
        !self.wanted.is_empty()
    }

    pub fn holds(&self, text: &str) -> bool {
        let is_among = |values: &[String]| values.iter().any(|value| same_value(value, text));
        (self.wanted.is_empty() || is_among(&self.wanted)) && !is_among(&self.unwanted)
    }
}

/// A condition at work on its column.
struct Test<'c> {
    condition: &'c Condition,
    column: usize,
    /// The column's first different values, and any later one that is asked for.
    seen: Vec<String>,
    /// The first row of figures that was left out because this cell is empty.
    blank: Option<usize>,
}

/// The conditions on one table, and what they have met in it.
pub struct Selection<'c>(Vec<Test<'c>>);

impl<'c> Selection<'c> {
    pub fn new(conditions: &'c [Condition], columns: &[Column]) -> Self {
        let test = |condition: &'c Condition| {
            Some(Test { condition, column: condition.column(columns)?.index, seen: Vec::new(), blank: None })
        };
        Self(conditions.iter().filter_map(test).collect())
    }

    pub fn admits(&mut self, line: &Line) -> bool {
        let mut is_admitted = true;
        for Test { condition, column, seen, blank } in &mut self.0 {
            let text = line.text(*column);
            let holds = condition.holds(text);
            let is_kept = seen.len() < MOST_REMEMBERED || holds != condition.wanted.is_empty();
            if is_kept && !seen.iter().any(|it| it == text) {
                seen.push(text.to_owned());
            }
            if !holds && text.is_empty() && line.filled().any(|(_, text)| is_number(text)) {
                blank.get_or_insert(line.number);
            }
            is_admitted &= holds;
        }
        is_admitted
    }

    /// Refuses a value that no row has, since a slip would otherwise lose rows in silence.
    pub fn finish(self, columns: &[Column], kept: usize, notes: &mut Notes) -> Result<(), Notice> {
        for Test { condition, column, seen, blank } in &self.0 {
            let column = &columns[*column];
            let mut values = condition.wanted.iter().chain(&condition.unwanted);
            if let Some(value) = values.find(|value| !seen.iter().any(|it| same_value(it, value))) {
                let seen = || seen.iter().map(String::as_str).filter(|text| !text.is_empty());
                let sign = if condition.wanted.contains(value) { "=" } else { "!=" };
                // The year or the code that is one digit away is another, and no slip of the hand.
                let cure = match misspelling_of(value, seen()).filter(|_| !value.contains(char::is_numeric)) {
                    Some(near) => format!("The nearest is {}", column.selecting(sign, near)),
                    None => "Give one of those".into(),
                };
                let message = format!("no row has {} here, where the values are {}", quoted(value), listed(seen()));
                return Err(column.place_header(Notice::new(message, cure)));
            }
            if let Some(row) = blank {
                let message = "this row of figures, and any like it, was left out because the cell is empty";
                let cure = "If it stands for the value above it, fill that down";
                notes.warn(column.place_header(Notice::new(message, cure)).at_row(*row));
            }
        }
        match self.0.first() {
            Some(test) if kept == 0 => {
                let origin = &columns[test.column].origin;
                let cure = format!("Remove or change a --{}", origin.subject.where_flag());
                Err(origin.place(Notice::new("no row meets all the conditions together", cure)))
            }
            _ => Ok(()),
        }
    }
}
