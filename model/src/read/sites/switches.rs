//! Columns of yes and no.

use super::groups::Group;
use super::values::Values;
use crate::Notice;
use crate::names::fold;
use crate::read::field::Field;
use crate::read::format::Format;
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{counted, flag, listed, quoted};
use crate::read::number::is_dash;
use crate::read::role::Role;
use crate::read::sort::{Sort, Status};
use crate::read::table::{Column, different, same_value};
use crate::read::unit::is_among;

const YES: &str = "yes y true t 1 1.0 1,0 sim s si oui ja verdadeiro verdadero vrai wahr vero";
const NO: &str = "no n false f 0 0.0 0,0 nao non nein nee falso faux falsch";
/// Marks that mean yes, and make an empty cell of their column mean no.
const TICKS: &str = "x ✓ ✔";

/// The values that `yes` names for a column.
fn yes_values<'f>(format: &'f Format, column: &Column) -> Vec<&'f str> {
    let pairs = format.list(Role::Sites, "yes").iter().filter_map(|setting| setting.split_once('='));
    pairs.filter(|(header, _)| column.is_called(header)).map(|(_, value)| value.trim()).collect()
}

fn switch(word: &str) -> Option<bool> {
    (is_among(word, YES) || is_among(word, TICKS))
        .then_some(true)
        .or((is_among(word, NO) || is_dash(word)).then_some(false))
}

/// Whether a cell of a column says yes.
pub(in crate::read) fn says_yes(column: &Column, text: &str, format: &Format) -> bool {
    match &yes_values(format, column)[..] {
        [] => switch(&fold(text)) == Some(true),
        yes => yes.iter().any(|value| same_value(text, value)),
    }
}

impl Values<'_> {
    /// For each site, what it says in a column, if anything.
    pub(super) fn switches(&mut self, field: Field) -> Vec<Option<bool>> {
        let Some(column) = self.columns.get(field) else { return Vec::new() };
        let text = |group: &Group| group.text(self.columns, field).to_owned();
        let texts: Vec<String> = self.groups.iter().map(text).collect();
        let yes = yes_values(self.format, column);
        if let Some(value) = yes.iter().find(|value| !texts.iter().any(|text| same_value(text, value))) {
            let values = listed(different(column, self.records()));
            let message = format!("--yes names {}, but the values here are {values}", quoted(value));
            self.notes.error(column.place_header(Notice::new(message, "Give one of those")));
        }
        if !yes.is_empty() {
            return texts.iter().map(|text| Some(says_yes(column, text, self.format))).collect();
        }
        let words: Vec<String> = texts.iter().map(|text| fold(text)).collect();
        let blank = words.iter().any(|word| is_among(word, TICKS)).then_some(false);
        let strange: Vec<usize> =
            (0..words.len()).filter(|&at| !words[at].is_empty() && switch(&words[at]).is_none()).collect();
        if let Some(cure) = self.by_status(field, column).filter(|_| !strange.is_empty()) {
            let message = format!("{} is neither yes nor no", quoted(&texts[strange[0]]));
            self.notes.error(column.place(self.groups[strange[0]].telling(column), cure.of(message)));
        } else {
            let cure = format!(
                "Write yes or no, true or false, 1 or 0, or x for yes; or say which values mean yes, with {} for each",
                flag("yes", &column.condition("=", "VALUE"))
            );
            for at in strange {
                let notice = Notice::new(format!("{} is neither yes nor no", quoted(&texts[at])), &cure);
                self.notes.error(column.place(self.groups[at].telling(column), notice));
            }
        }
        words.iter().map(|word| if word.is_empty() { blank } else { switch(word) }).collect()
    }

    /// Suggests the values that mean that a facility exists, if every value of its column is a usual word for a status.
    fn by_status(&self, field: Field, column: &Column) -> Option<Cure> {
        let values = different(column, self.records().filter(|_| matches!(field, Field::Existing(_))));
        let statuses: Vec<Status> = values.iter().map(|value| Status::called(value)).collect::<Option<_>>()?;
        let exists = |(_, status): &(&str, Status)| !matches!(status, Status::Candidate | Status::Closed);
        let yes: Vec<&str> = values.into_iter().zip(statuses).filter(exists).map(|(value, _)| value).collect();
        let hint = yes.iter().fold(Hint::default(), |hint, value| hint.and("yes", column.condition("=", value)));
        let sites = counted(self.records().filter(|record| yes.contains(&column.text(record))).count(), "row");
        (!yes.is_empty())
            .then(|| Cure::hinted(format!("Give {hint}, which says yes in {sites} and no in the rest"), hint))
    }
}
