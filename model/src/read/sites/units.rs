//! The unit of each column of amounts: by a setting, or else by its header.

use std::collections::BTreeSet;

use super::values::Values;
use crate::Notice;
use crate::read::field::{Field, Subject, Term};
use crate::read::header::Header;
use crate::read::notes::{flag, listed, quoted};
use crate::read::table::{Column, Record};
use crate::read::unit::{Measure, Scale, Stated, Unit, is_among, words};

const UNIT_TITLES: &str = "unit units uom unitofmeasure unitmeasure unidad unidade unite unita einheit satuan";

pub(super) const US_TONS_CURE: &str = "If these are US tons, give --waste-unit short-ton, with any /day";

fn unit_cure(flag: &str) -> String {
    format!(
        "Give --{flag}, as in --{flag} kg/day: t, kg, kt, short-ton or lb, with /day, /week or /month if not a year"
    )
}

/// Whether a unit is in plain `tons`, which are not the same everywhere.
fn is_in_tons(text: &str, subject: Subject) -> bool {
    let words = words(text);
    let has = |list| words.iter().any(|word| is_among(word, list));
    has(if subject == Subject::Sites { "tons" } else { "tons ton tpd tpy" }) && !has("metric")
}

impl Values<'_> {
    /// Whether plain tons are short ones. In a table of facilities they are, if a setting speaks of short tons.
    fn has_short_tons(&self) -> bool {
        let mut units = [self.format.capacity_unit(), self.format.waste_unit()].into_iter().flatten();
        self.format.subject == Subject::Facilities && units.next().is_some_and(|it| it.name.contains("short tons"))
    }

    fn stated_in(&self, text: &str, measure: Measure) -> Stated {
        if !self.has_short_tons() || !is_in_tons(text, Subject::Facilities) {
            return measure.stated_in(text);
        }
        let spelt = |word: String| match &word[..] {
            "ton" | "tons" | "tpy" => "short tons".to_owned(),
            "tpd" => "short tons / day".to_owned(),
            _ => word,
        };
        measure.stated_in(&words(text).into_iter().map(spelt).collect::<Vec<_>>().join(" "))
    }

    /// The conversion that a setting or a column's header asks for.
    pub(super) fn scale(&mut self, field: Field, column: &Column) -> Scale {
        let header = column.header();
        let measure = field.measure();
        let stated = self.stated_in(&header, measure);
        let subject = self.format.subject;
        // The flag that can give this column's unit, and what it gives.
        let ruler = match field {
            Field::Recyclables if matches!(stated, Stated::Known(_) | Stated::Foreign) => None,
            Field::Waste | Field::Recyclables => Some(("waste-unit", self.format.waste_unit())),
            _ if subject == Subject::Facilities && field.term() == Some(Term::Capacity) => {
                Some(("facilities-unit", self.format.capacity_unit()))
            }
            _ => None,
        };
        let (ruler, setting) = ruler.map_or((None, None), |(flag, unit)| (Some(flag), unit));
        let is_set = setting.is_some();
        let unit = setting.unwrap_or_else(|| match (&stated, measure) {
            (Stated::Known(unit), _) => unit.clone(),
            (_, Measure::Tonnes) => Unit { scale: Scale::ONE, name: "t a year".into() },
            _ => Unit { scale: Scale::ONE, name: String::new() },
        });
        let ours = measure.in_words();
        let read_as = format!("each 1 in this column was read as {} {ours}", unit.scale.apply(1.0));
        let notice = |message: &str, cure: &str| column.place_header(Notice::new(message, cure));
        let or_leave = match subject {
            Subject::Sites => String::new(),
            Subject::Facilities => {
                format!("; or do without it, by {}", flag(subject.column_flag(), &format!("{}=", field.name())))
            }
        };
        let is_tons = is_in_tons(&header, subject) && !self.has_short_tons();
        match stated {
            _ if is_set && field != Field::Recyclables => {}
            _ if is_set => self.notes.warn(notice(&read_as, "If that is wrong, put its unit in its header")),
            Stated::Foreign => {
                let cure = match (measure, subject) {
                    (Measure::Tonnes, Subject::Sites) => {
                        "Choose a column of weights for the whole site, with --column FIELD=HEADER"
                    }
                    _ => "Convert the column, and rename it",
                };
                self.notes
                    .error(notice(&format!("this unit cannot be turned into {ours}"), &format!("{cure}{or_leave}")));
            }
            Stated::Unclear => {
                let cure = ruler.map_or_else(|| format!("Convert the column to {ours}, and rename it"), unit_cure);
                self.notes.error(notice("the unit in this header is not understood", &(cure + &or_leave)));
            }
            _ if is_tons && field == Field::Waste => self.notes.warn(notice(&read_as, US_TONS_CURE)),
            _ if is_tons && subject == Subject::Facilities => {
                self.notes
                    .warn(notice(&read_as, "If these are US tons, give --facilities-unit short-ton, with any /day"));
            }
            _ if stated == Stated::Doubtful || unit.scale != Scale::ONE => {
                let by_flag = ruler.filter(|_| field != Field::Recyclables).map(|flag| format!("give --{flag}"));
                let cure = by_flag.unwrap_or("correct its header".into());
                self.notes.warn(notice(&read_as, &format!("If that is wrong, {cure}")));
            }
            Stated::Nothing if field == Field::Waste => self.check_captions(column),
            _ => {}
        }
        if field == Field::Waste {
            self.check_unit_column(is_set, unit.scale);
        }
        self.units.push((field, unit.name));
        unit.scale
    }

    /// The conversion of one facility's capacity, if its row has a unit of its own that no setting overrules.
    pub(super) fn row_scale(&mut self, field: Field, record: &Record) -> Option<Scale> {
        let is_ruled = field.term() == Some(Term::Capacity) && self.format.capacity_unit().is_none();
        let column = self.columns.get(Field::Unit).filter(|column| is_ruled && !column.text(record).is_empty())?;
        let text = column.text(record);
        let Stated::Known(Unit { scale, .. }) = self.stated_in(text, Measure::Tonnes) else {
            let cure = format!(
                "Leave out such rows with {}, or do without capacities by --facilities-column capacity=",
                column.selecting("!=", text)
            );
            let message = format!("{} cannot be turned into tonnes a year", quoted(text));
            self.notes.error(column.place(record, Notice::new(message, cure)));
            return None;
        };
        if scale != Scale::ONE || is_in_tons(text, Subject::Facilities) {
            let message = format!("each 1 in {} was read as {} tonnes a year", quoted(text), scale.apply(1.0));
            self.notes.warn(column.place_header(Notice::new(message, "If that is wrong, give --facilities-unit")));
        }
        Some(scale)
    }

    /// Statistical offices often give the unit in a column of its own, which must agree with how the waste was read.
    fn check_unit_column(&mut self, is_set: bool, scale: Scale) {
        let is_units = |column: &&Column| is_among(&Header::new(&column.title).letters(), UNIT_TITLES);
        let Some(column) = self.columns.others().find(is_units) else { return };
        let texts: BTreeSet<&str> = self.records().map(|record| column.text(record)).collect();
        let mut units: Vec<_> = texts.into_iter().map(|text| (text, Measure::Tonnes.stated_in(text))).collect();
        units.retain(|(_, stated)| !matches!(stated, Stated::Nothing | Stated::Doubtful));
        units.dedup_by_key(|(_, stated)| stated.scale());
        let notice = match &units[..] {
            [_, _, ..] => Notice::new(
                format!("the rows are in different units: {}", listed(units.iter().map(|unit| unit.0))),
                format!("Choose one with {}", flag("where", &column.condition("=", "VALUE"))),
            ),
            [(text, stated)] if !is_set && stated.scale() != Some(scale) => {
                Notice::new(format!("this column gives the unit as {}", quoted(text)), unit_cure("waste-unit"))
            }
            _ => return,
        };
        self.notes.error(column.place_header(notice));
    }

    /// A title such as "in thousands of tonnes" is too loose to convert by, and too telling to pass over.
    fn check_captions(&mut self, column: &Column) {
        let is_other_unit = |text: &str| match Measure::Tonnes.stated_in(text) {
            Stated::Known(unit) => unit.scale != Scale::ONE,
            Stated::Nothing | Stated::Doubtful => false,
            Stated::Unclear | Stated::Foreign => true,
        };
        let captions = self.captions[usize::from(column.origin.is_joined)];
        if let Some((row, text)) = captions.iter().find(|(_, text)| is_other_unit(text)) {
            let message = format!("the title says {}, but the waste was read as tonnes a year", quoted(text));
            let notice =
                Notice::new(message, "Put the unit in the column's header, or give it as in --waste-unit kg/day");
            self.notes.warn(column.origin.place(notice).at_row(*row));
        }
    }
}
