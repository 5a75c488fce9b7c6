//! Which column could hold a field that no header names. Nothing here decides how a table is read.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::weigher::Weigher;
use crate::read::field::{Field, Subject};
use crate::read::format::Format;
use crate::read::header::{Header, is_residual};
use crate::read::hint::{Cure, Hint};
use crate::read::line::Line;
use crate::read::notes::{counted, grouped, quoted, tonnes};
use crate::read::table::{Column, Content, Table};
use crate::read::unit::{Measure, Stated};

/// How many columns are listed to choose from.
const MOST_LISTED: usize = 20;

/// Words in the header of a column of places,
const PLACES: &str = "name nom nome nombre nama naam nazwa county district borough parish ward authority council zone \
    town city municipality department departement dept kreis landkreis gemeinde gemeente kommun kommune kunta gmina \
    powiat obec kabupaten kota freguesia comune commune municipio";
/// of a column of kinds of waste,
const KINDS: &str = "type typ tipo kind art fraction frazione fraktion fraccion material stream category categoria \
    method treatment waste dechet dechets rifiuto rifiuti residuo residuos abfall abfallart jenis unit";
/// of a fraction that is collected apart,
const SORTED: &str = "green garden organic organics food glass paper plastic plastics metal recycled recycling compost \
    composted bulky hazardous verts verre papier verde vetro carta vidrio papel glas bioabfall differenziati";
/// and of figures that are no weight.
const NOT_WEIGHTS: &str = "area ha surface superficie flache households dwellings count number anzahl nombre nbr nb \
    population pop inhabitants altitude elevation cost price eur euro month quarter lat lon latitude longitude";

/// The columns that nothing uses, and the tables that they are in.
pub(super) struct Candidates<'c> {
    pub columns: Vec<&'c Column>,
    pub tables: &'c [&'c Table<'c>],
    pub format: &'c Format<'c>,
}

pub(in crate::read) fn column_hint(field: Field, column: &Column) -> Hint {
    Hint::new(column.origin.subject.column_flag(), format!("{}={}", field.name(), column.address))
}

fn mentions(column: &Column, words: &str) -> bool {
    Header::new(&format!("{} {}", column.title, column.unit)).mentions(words)
}

/// Leaves only those that pass, if any do.
fn prefer(columns: &mut Vec<&Column>, test: impl Fn(&Column) -> bool) {
    if columns.iter().any(|column| test(column)) {
        columns.retain(|column| test(column));
    }
}

impl<'c> Candidates<'c> {
    fn lines(&self, column: &Column) -> &'c [Line<'c>] {
        &self.tables[usize::from(column.origin.is_joined)].lines
    }

    fn texts(&self, column: &Column) -> impl Iterator<Item = &'c str> + use<'c> {
        let index = column.index;
        self.lines(column).iter().map(move |line| line.text(index))
    }

    fn variety(&self, column: &Column) -> usize {
        self.texts(column).filter(|text| !text.is_empty()).collect::<HashSet<_>>().len()
    }

    /// The columns that could hold a field, the likeliest first.
    pub fn likely(&self, field: Field) -> Vec<&'c Column> {
        let mut likely = self.columns.clone();
        match field {
            Field::Name => {
                likely.retain(|it| it.content == Content::Words && (mentions(it, PLACES) || !mentions(it, KINDS)));
                prefer(&mut likely, |column| !column.origin.is_joined);
                prefer(&mut likely, |column| self.variety(column) > 1);
                likely.sort_by_cached_key(|column| Reverse((self.variety(column), mentions(column, PLACES))));
            }
            Field::Waste => {
                let unit = |column: &Column| Measure::Tonnes.stated_in(&column.header());
                let is_weight =
                    |it: &Column| unit(it).scale().is_some() || mentions(it, Subject::Sites.synonyms(Field::Waste));
                likely.retain(|column| column.content == Content::Amounts && unit(column) != Stated::Foreign);
                likely.retain(|column| is_weight(column) || !mentions(column, NOT_WEIGHTS));
                likely.sort_by_key(|column| !is_weight(column));
                let is_joined = likely.first().is_some_and(|column| column.origin.is_joined);
                likely.retain(|column| column.origin.is_joined == is_joined || is_weight(column));
            }
            _ => likely.clear(),
        }
        likely
    }

    /// Suggests the one of the `likely` columns that the data bears out, or else lists them.
    pub fn cure(&self, field: Field, likely: &[&Column]) -> Cure {
        let name = field.name();
        let flag = self.format.subject.column_flag();
        let Some(&first) = likely.first() else { return Cure::told(format!("Name it with --{flag} {name}=HEADER")) };
        let sure = match field {
            Field::Name => Some(first).filter(|_| self.names_places(first, &likely[1..])),
            Field::Waste => sure_waste(likely),
            _ => None,
        };
        if let Some(column) = sure {
            let hint = column_hint(field, column);
            return Cure::hinted(format!("Give {hint}, which has {}", self.describe(field, column)), hint);
        }
        let choice = |column: &&Column| format!("{} with {}", column.shown(), self.describe(field, column));
        let choices = likely.iter().take(MOST_LISTED).map(choice).collect::<Vec<_>>().join("; ");
        let hint = column_hint(field, first).supposing(format!("the {name} is in {}", first.shown()));
        Cure::hinted(format!("Choose with --{flag} \"{name}=HEADER\" among {choices}"), hint)
    }

    fn describe(&self, field: Field, column: &Column) -> String {
        if matches!(field, Field::Waste | Field::Recyclables) {
            let weigher = Weigher::new(column, self.format);
            let sum = self.lines(column).iter().filter_map(|line| weigher.line(line)).sum();
            let sum = if weigher.has_unit { tonnes(sum) } else { format!("a sum of {}", grouped(sum)) };
            return format!("{sum} in its {}", counted(self.lines(column).len(), "row"));
        }
        let example = self.texts(column).find(|text| !text.is_empty()).unwrap_or_default();
        format!("{}, such as {}", counted(self.variety(column), "different value"), quoted(example))
    }

    /// Whether the most varied column of words is called a place's, or else settles all the others. A town settles its
    /// province, but neither it nor a kind of waste settles the other.
    fn names_places(&self, column: &Column, others: &[&Column]) -> bool {
        let settles = |other: &&Column| {
            let mut seen = HashMap::new();
            let pairs = self.texts(column).zip(self.texts(other));
            let clashes: HashSet<&str> =
                pairs.filter(|&(name, text)| *seen.entry(name).or_insert(text) != text).map(|it| it.0).collect();
            let is_rival = self.variety(other) == seen.len() && mentions(other, PLACES) == mentions(column, PLACES);
            10 * clashes.len() <= seen.len() && !is_rival
        };
        let is_place = |column: &Column| mentions(column, PLACES);
        !self.texts(column).collect::<HashSet<_>>().into_iter().any(is_residual)
            && (is_place(column) && !others.iter().any(|it| is_place(it)) || others.iter().all(settles))
    }
}

/// The only column of residual waste, or the only one of amounts unless it is of a sorted fraction.
fn sure_waste<'c>(likely: &[&'c Column]) -> Option<&'c Column> {
    let residual: Vec<&Column> = likely.iter().copied().filter(|column| is_residual(&column.header())).collect();
    match (&residual[..], likely) {
        (&[column], _) => Some(column),
        (_, &[column]) if !mentions(column, SORTED) => Some(column),
        _ => None,
    }
}
