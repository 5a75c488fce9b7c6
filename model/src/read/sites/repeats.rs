//! Why sites have several rows each: years, namesakes or kinds of waste. Nothing here decides how a table is read.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::candidates::column_hint;
use super::columns::Columns;
use super::weigher::Weigher;
use crate::read::field::Field;
use crate::read::header::{self, Header, is_residual};
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{counted, flag, listed, quoted, tonnes};
use crate::read::table::{Column, Condition, Content, Record, different};
use crate::read::unit::{is_year, words};

/// How many rows must all have a year, for their column to be one of years.
const SAMPLE: usize = 2000;

/// How many columns are described, and how many values of each.
const MOST_COLUMNS: usize = 3;
const MOST_VALUES: usize = 15;

const YEARS: &str = "year yr anno ano annee jahr jaar any rok tahun periodo period periode date fy exercice";

fn differs(column: &Column, rows: &[Record]) -> bool {
    rows.iter().any(|row| column.text(row) != column.text(&rows[0]))
}

fn year_in(text: &str) -> Option<String> {
    words(text).into_iter().find(|word| is_year(word))
}

/// The column of years or dates in which the rows of a site differ, if there is one.
pub(super) fn years<'c>(columns: &'c Columns, sites: &[&[Record]]) -> Option<&'c Column> {
    let holds_years = |column: &Column| {
        let has_year = |row: &Record| year_in(column.text(row)).is_some();
        // A lone figure may lie between 1900 and 2200 by chance, and a label may cite a law's date.
        let is_titled = Header::new(&column.title).mentions(YEARS);
        is_titled || sites.len() > 1 && sites.iter().flat_map(|rows| rows.iter()).take(SAMPLE).all(has_year)
    };
    columns.others().find(|column| sites.iter().any(|rows| differs(column, rows)) && holds_years(column))
}

/// The rows of the sites, and what is needed to explain why some have several.
pub(super) struct Repeats<'r, 'a> {
    pub sites: Vec<&'r [Record<'a>]>,
    pub columns: &'r Columns,
    pub weigher: &'r Weigher<'r>,
    pub conditions: &'r [Condition],
}

/// A value of a column, and what choosing it would keep.
struct Choice<'r> {
    value: &'r str,
    sites: usize,
    tonnes: f64,
}

impl Choice<'_> {
    fn outcome(&self) -> String {
        format!("which keeps {} and {}", counted(self.sites, "site"), tonnes(self.tonnes))
    }
}

/// A column of kinds of waste, and the words for them if it has only codes.
struct Kinds<'r> {
    column: &'r Column,
    labels: HashMap<&'r str, &'r str>,
    choices: Vec<Choice<'r>>,
}

impl<'r, 'a> Repeats<'r, 'a> {
    pub fn repeated(&self) -> Vec<&'r [Record<'a>]> {
        self.sites.iter().copied().filter(|rows| rows.len() > 1).collect()
    }

    fn rows(&self) -> impl Iterator<Item = &'r Record<'a>> {
        self.sites.iter().flat_map(|rows| rows.iter())
    }

    /// In order of value.
    fn choices(&self, column: &Column) -> Vec<Choice<'r>> {
        let mut choices = BTreeMap::new();
        for rows in &self.sites {
            let mut seen = HashSet::new();
            for row in rows.iter() {
                let value = column.text(row);
                let choice = choices.entry(value).or_insert(Choice { value, sites: 0, tonnes: 0.0 });
                choice.sites += usize::from(seen.insert(value));
                choice.tonnes += self.weigher.record(row);
            }
        }
        choices.into_values().collect()
    }

    /// Whether the user has already named the values of a column to keep.
    fn is_chosen(&self, column: &Column) -> bool {
        self.conditions.iter().any(|it| it.chooses() && column.is_called(&it.header))
    }

    /// Which column tells a site's rows apart, and the cure.
    pub fn explain(&self) -> Option<(String, Cure)> {
        self.by_year().or_else(|| if self.scattered().is_empty() { self.by_kind() } else { self.by_place() })
    }

    /// Suggests the latest year that is about as complete as any.
    pub fn by_year(&self) -> Option<(String, Cure)> {
        let column = years(self.columns, &self.repeated())?;
        let mut choices = self.choices(column);
        let values = match &choices[..] {
            [first, .., last] if choices.len() > MOST_VALUES => {
                format!("{} to {}", quoted(first.value), quoted(last.value))
            }
            _ => listed(choices.iter().map(|choice| choice.value)),
        };
        let why = tells(column, &values);
        let placeholder = flag("where", &column.condition("=", "VALUE"));
        choices.retain(|choice| year_in(choice.value).is_some());
        choices.sort_by_cached_key(|choice| year_in(choice.value));
        if choices.is_empty() || choices.windows(2).any(|pair| year_in(pair[0].value) == year_in(pair[1].value)) {
            let words = format!("Keep the periods of one whole year, with {placeholder} for each, and give --sum-rows");
            return Some((why, Cure::told(words)));
        } else if self.is_chosen(column) {
            return Some((why, Cure::told(format!("Give only one {placeholder}"))));
        }
        let is_complete = |(at, choice): &(usize, &Choice)| {
            let before = &choices[at.saturating_sub(1)];
            10 * choice.sites >= 9 * before.sites && choice.tonnes >= 0.5 * before.tonnes
        };
        let (at, latest) = choices.iter().enumerate().rfind(is_complete)?;
        let hint = column.selecting("=", latest.value);
        let which = if at + 1 == choices.len() { "latest" } else { "latest that looks complete" };
        Some((why, Cure::hinted(format!("Choose one: the {which} is {hint}, {}", latest.outcome()), hint)))
    }

    fn spots(&self, rows: &[Record]) -> usize {
        rows.iter().filter_map(|row| self.columns.spot(row)).collect::<HashSet<_>>().len()
    }

    /// The sites whose rows lie in different places.
    fn scattered(&self) -> Vec<&'r [Record<'a>]> {
        self.repeated().into_iter().filter(|rows| self.spots(rows) > 1).collect()
    }

    /// If rows of one name lie in different places, suggests a code that goes with the place.
    pub fn by_place(&self) -> Option<(String, Cure)> {
        let scattered = Some(self.scattered()).filter(|scattered| !scattered.is_empty())?;
        let follows_place = |column: &&Column| {
            scattered.iter().all(|rows| {
                let pairs: HashSet<_> = rows.iter().map(|row| (column.text(row), self.columns.spot(row))).collect();
                pairs.len() == self.spots(rows) && different(column, *rows).len() == pairs.len()
            })
        };
        let labels = self.columns.others().filter(|it| matches!(it.content, Content::Codes | Content::Words));
        let variety = |column: &&Column| (column.content == Content::Codes, different(column, self.rows()).len());
        let code = labels.filter(follows_place).max_by_key(variety)?;
        let why = tells(code, &listed(different(code, scattered.iter().copied().flatten())));
        let hint = column_hint(Field::Id, code);
        Some((why, Cure::hinted(format!("They lie in different places, so give {hint}"), hint)))
    }

    /// The columns of labels in which most sites' rows differ, the least varied first. Codes come with their words.
    fn kinds(&self) -> Vec<Kinds<'r>> {
        let repeated = self.repeated();
        let is_telling = |it: &&Column| 2 * repeated.iter().filter(|rows| differs(it, rows)).count() > repeated.len();
        let variety = |column: &Column| different(column, self.rows()).len();
        let mut telling: Vec<&Column> = self.columns.others().filter(is_telling).collect();
        if telling.iter().any(|it| matches!(it.content, Content::Words | Content::Codes)) {
            telling.retain(|it| matches!(it.content, Content::Words | Content::Codes));
        } else {
            // Months may be numbered, but figures that seldom recur are no labels.
            telling.retain(|column| 2 * variety(column) <= self.rows().count());
        }
        telling.sort_by_cached_key(|column| (variety(column), column.content == Content::Words));
        let mut kinds: Vec<Kinds> = Vec::new();
        for column in telling {
            let twin = kinds.iter_mut().find_map(|kind| {
                let pairs: HashSet<_> = self.rows().map(|row| (kind.column.text(row), column.text(row))).collect();
                let is_twin = pairs.len() == kind.choices.len() && pairs.len() == variety(column);
                (is_twin && kind.column.content != Content::Words && kind.labels.is_empty()).then_some((kind, pairs))
            });
            if let Some((kind, pairs)) = twin {
                kind.labels = pairs.into_iter().collect();
            } else if kinds.len() < MOST_COLUMNS {
                let mut choices = self.choices(column);
                choices.sort_by(|a, b| b.tonnes.total_cmp(&a.tonnes));
                kinds.push(Kinds { column, labels: HashMap::new(), choices });
            }
        }
        kinds
    }

    /// A column and a value whose rows add up the other rows of most sites.
    pub fn total(&self) -> Option<(&'r Column, &'r str)> {
        let repeated = self.repeated();
        let is_total = |column: &Column, value: &str| {
            let adds_up = |rows: &&&[Record]| {
                let (totals, parts): (Vec<_>, Vec<_>) = rows.iter().partition(|row| column.text(row) == value);
                let count = parts.iter().filter(|part| self.weigher.record(part) > 0.0).count();
                count > 1 && self.weigher.adds_up(self.weigher.sum(totals), self.weigher.sum(parts), count)
            };
            // One site's figures may add up by chance.
            let count = repeated.iter().filter(adds_up).count();
            2 * count > repeated.len() && (count > 1 || header::is_total(value))
        };
        let mut largest = self.kinds().into_iter().map(|kinds| (kinds.column, kinds.choices[0].value));
        largest.find(|(column, value)| is_total(column, value))
    }

    /// Suggests the residual waste if one kind is called so. Otherwise only the user knows what the plan is for.
    fn by_kind(&self) -> Option<(String, Cure)> {
        let kinds = self.kinds();
        let first = kinds.first()?;
        let is_all_residual = |column: &Column| {
            column.content == Content::Words && different(column, self.rows()).into_iter().all(is_residual)
        };
        let is_settled = kinds.iter().any(|it| self.is_chosen(it.column)) || self.columns.others().any(is_all_residual);
        if let Some((kinds, choice)) = kinds.iter().filter(|_| !is_settled).find_map(|it| Some((it, it.residual()?))) {
            let hint = kinds.column.selecting("=", choice.value);
            let words = format!("For the residual waste give {hint}, {}", choice.outcome());
            return Some((kinds.describe(), Cure::hinted(words, hint)));
        }
        let why = kinds.iter().map(Kinds::describe).collect::<Vec<_>>().join("; and ");
        let placeholder = flag("where", &first.column.condition("=", "VALUE"));
        if let Some((column, value)) = self.total() {
            let words = format!("Choose with {placeholder}, and mind that {} is the total of the rest", quoted(value));
            let hint = column.selecting("=", value).supposing("the total is chosen");
            return Some((why, Cure::hinted(words, hint)));
        }
        let hint = Hint::switch("sum-rows");
        let cure = if is_settled {
            let sum = tonnes(self.weigher.sum(self.rows()));
            Cure::hinted(format!("Add them up with {hint}, which gives {sum}"), hint)
        } else {
            let words = format!(
                "Keep the kinds to plan for, with {placeholder} for each, and add up the rows that remain with \
                --sum-rows; if they are different places, name a code for them with --column id=HEADER"
            );
            Cure::hinted(words, hint.supposing("all the rows are added up"))
        };
        Some((why, cure))
    }
}

fn tells(column: &Column, values: &str) -> String {
    format!("column {} tells them apart, with {values}", column.shown())
}

impl<'r> Kinds<'r> {
    fn label(&self, choice: &Choice<'r>) -> &'r str {
        self.labels.get(choice.value).copied().unwrap_or(choice.value)
    }

    /// The only kind that is called residual, if it is more than a remnant and nearly every site has it.
    fn residual(&self) -> Option<&Choice<'r>> {
        let mut called = self.choices.iter().filter(|choice| is_residual(self.label(choice)));
        let choice = called.next().filter(|_| called.next().is_none())?;
        let most_sites = self.choices.iter().map(|choice| choice.sites).max()?;
        (10 * choice.sites >= 9 * most_sites && choice.tonnes >= 0.1 * self.choices[0].tonnes).then_some(choice)
    }

    fn describe(&self) -> String {
        let show = |choice: &Choice| {
            let label = self.labels.get(choice.value).map_or(String::new(), |label| format!("{}, ", quoted(label)));
            format!("\"{}\" ({label}{})", choice.value.chars().take(200).collect::<String>(), tonnes(choice.tonnes))
        };
        let mut values = self.choices.iter().take(MOST_VALUES).map(show).collect::<Vec<_>>().join(", ");
        if self.choices.len() > MOST_VALUES {
            values += &format!(" and {} smaller", self.choices.len() - MOST_VALUES);
        }
        tells(self.column, &values)
    }
}
