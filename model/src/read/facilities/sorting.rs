//! The kind and the status of each row: from its cells, or else from the settings.

use crate::read::field::Field;
use crate::read::format::Format;
use crate::read::header::Header;
use crate::read::hint::{Cure, Hint};
use crate::read::notes::{Notes, counted, flag, listed, quoted};
use crate::read::number::is_no_value;
use crate::read::role::Role;
use crate::read::sites::{Columns, Group, column_hint, says_yes};
use crate::read::sort::{self, Kind, Sort, Status};
use crate::read::table::{Column, Record, Table, different, same_value};
use crate::read::unit::words;
use crate::{Facility, Notice};

/// Words that show a header to be that of kinds, or of statuses.
const KIND_TITLES: &str = "kind type facility category class activity tipo tipologia typ art";
const STATUS_TITLES: &str = "status estado stato statut etat zustand situacao";

/// How many rows show what a column holds.
const SAMPLE: usize = 200;

/// How many strange values get a flag each.
const MOST_FLAGS: usize = 30;

/// A row that is to be a site.
pub(super) struct Entry<'a> {
    pub row: Group<'a>,
    /// One kind, unless the row has the sites' own columns and says yes in several.
    pub hosts: Vec<(Facility, Status)>,
    /// What the word for its kind calls it.
    pub label: Option<&'static str>,
}

impl<'a> Entry<'a> {
    pub fn record(&self) -> &Record<'a> {
        &self.row.records[0]
    }
}

/// The unused columns in which most rows have a usual word for an `S`.
fn columns_of<S: Sort>(columns: &Columns, table: &Table, format: &Format) -> Vec<Column> {
    let is_full = |column: &&Column| {
        let sample = table.lines.iter().step_by(table.lines.len() / SAMPLE + 1).map(|line| line.text(column.index));
        let texts: Vec<&str> = sample.filter(|text| !is_no_value(text)).collect();
        2 * texts.iter().filter(|text| S::called(text).is_some()).count() > texts.len()
    };
    columns.unused(format, &[]).into_iter().filter(is_full).cloned().collect()
}

/// Takes a column such as `Current Landfill Status` for what its header and its values both say that it is.
pub(super) fn adopt_columns(columns: &mut Columns, table: &Table, format: &Format, notes: &mut Notes) {
    let is_wanted = |columns: &Columns, field| columns.get(field).is_none() && format.mapping(field).is_none();
    let titled = |found: &[Column], titles| {
        let mut titled = found.iter().filter(|column| Header::new(&column.title).mentions(titles));
        titled.next().filter(|_| titled.next().is_none()).cloned()
    };
    if is_wanted(columns, Field::Kind) {
        columns.put(Field::Kind, titled(&columns_of::<Kind>(columns, table, format), KIND_TITLES));
    }
    if !is_wanted(columns, Field::Status) {
        return;
    }
    let found = columns_of::<Status>(columns, table, format);
    columns.put(Field::Status, titled(&found, STATUS_TITLES));
    for column in found.iter().filter(|_| columns.get(Field::Status).is_none()) {
        let is_absent = |text: &&str| matches!(Status::called(text), Some(Status::Closed | Status::Candidate));
        if let Some(text) = table.lines.iter().map(|line| line.text(column.index)).find(is_absent) {
            let message = format!("this column was not used, though some rows say {}", quoted(text));
            let cure = format!("If it is their status, give {}", column_hint(Field::Status, column));
            notes.warn(column.place_header(Notice::new(message, cure)));
        }
    }
}

/// What the settings say of kinds, or of statuses.
struct Given<'f, S> {
    /// What a text in the table means.
    meanings: Vec<(&'f str, S)>,
    /// For the rows that do not say.
    otherwise: Option<S>,
}

impl<'f, S: Sort> Given<'f, S> {
    fn of(format: &'f Format, field: Field) -> Self {
        let mut given = Self { meanings: Vec::new(), otherwise: None };
        for (text, word) in format.list(Role::Facilities, field.name()).iter().map(|setting| sort::parts(setting)) {
            match text {
                Some(text) => given.meanings.extend(S::called(word).map(|sort| (text, sort))),
                None => given.otherwise = S::called(word),
            }
        }
        given
    }

    fn meaning(&self, text: &str) -> Option<S> {
        self.meanings.iter().rfind(|meaning| same_value(meaning.0, text)).map(|meaning| meaning.1)
    }

    /// What a cell says, if that is known.
    fn read(&self, text: &str) -> Option<S> {
        self.meaning(text).or_else(|| S::called(text))
    }
}

pub(super) struct Sorting<'s> {
    pub table: &'s Table<'s>,
    pub columns: &'s Columns,
    pub format: &'s Format<'s>,
}

impl Sorting<'_> {
    /// The rows that are not closed, each with what it hosts. `title` is the name of their file or sheet.
    pub fn entries<'a>(&self, rows: Vec<Group<'a>>, title: &str, notes: &mut Notes) -> Result<Vec<Entry<'a>>, Notice> {
        let mut statuses = Given::<Status>::of(self.format, Field::Status);
        let kinds = Given::<Kind>::of(self.format, Field::Kind);
        self.ensure_present(&statuses, Field::Status, &rows)?;
        self.ensure_present(&kinds, Field::Kind, &rows)?;
        // Under any other header, such as `Active`, "no" could as well mean closed.
        if self.columns.get(Field::Status).is_some_and(|column| column.is_called("existing")) {
            statuses.meanings.splice(..0, ["no", "false"].map(|word| (word, Status::Candidate)));
        }
        let text = |row: &Group, field| self.columns.text(&row.records[0], field).to_owned();
        let status = |row: &Group| {
            let text = text(row, Field::Status);
            match statuses.read(&text) {
                Some(Status::Open) if statuses.meaning(&text).is_none() => statuses.otherwise.or(Some(Status::Open)),
                Some(status) => Some(status),
                None => statuses.otherwise.or(is_no_value(&text).then_some(Status::Open)),
            }
        };
        let (closed, rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| status(row) == Some(Status::Closed));
        if let Some(first) = closed.first() {
            let names = listed(closed.iter().map(|row| text(row, Field::Name)));
            let message = format!("left out for being closed, {}: {names}", counted(closed.len(), "facility"));
            let cure = format!(
                "To let them reopen, give {}",
                flag(Status::FLAG, &(text(first, Field::Status) + "=candidate"))
            );
            notes.warn(self.columns.place(&first.records[0], Field::Status, Notice::new(message, cure)));
        }

        let unmarked: Vec<&Record> =
            rows.iter().map(|row| &row.records[0]).filter(|it| self.marked(it).is_empty()).collect();
        self.warn_if_idle(&kinds, Field::Kind, &unmarked, |_| false, notes);
        self.warn_if_idle(&statuses, Field::Status, &unmarked, |status| status == Status::Open, notes);
        if self.columns.get(Field::Kind).is_none() && kinds.otherwise.is_none() && !unmarked.is_empty() {
            return Err(self.lack_of_kinds(&unmarked, rows.len(), title));
        }
        self.check_words(&kinds, Field::Kind, &unmarked, notes)?;
        self.check_words(&statuses, Field::Status, &unmarked, notes)?;

        let entry = |row: Group<'a>| {
            let marked = self.marked(&row.records[0]);
            if !marked.is_empty() {
                return Some(Entry { row, hosts: marked, label: None });
            }
            let Kind { facility, label } = kinds.read(&text(&row, Field::Kind)).or(kinds.otherwise)?;
            Some(Entry { hosts: vec![(facility, status(&row)?)], row, label })
        };
        Ok(rows.into_iter().filter_map(entry).collect())
    }

    /// What a row hosts by the sites' own columns, such as `existing_station` and `can_host_centre`.
    fn marked(&self, record: &Record) -> Vec<(Facility, Status)> {
        let is_yes = |field| self.columns.get(field).is_some_and(|it| says_yes(it, it.text(record), self.format));
        let host = |&facility: &Facility| {
            let exists = is_yes(Field::Existing(facility)).then_some(Status::Open);
            Some((facility, exists.or(is_yes(Field::CanHost(facility)).then_some(Status::Candidate))?))
        };
        Facility::ALL.iter().filter_map(host).collect()
    }

    /// Refuses a meaning for a text that no row has, since that is a slip.
    fn ensure_present<S: Sort>(&self, given: &Given<S>, field: Field, rows: &[Group]) -> Result<(), Notice> {
        let column = self.columns.get(field);
        let texts = column.map_or(Vec::new(), |column| different(column, rows.iter().flat_map(|row| &row.records)));
        let is_absent =
            |meaning: &&(&str, S)| !meaning.0.is_empty() && !texts.iter().any(|it| same_value(it, meaning.0));
        let Some((text, _)) = given.meanings.iter().find(is_absent) else { return Ok(()) };
        let fault = format!("--{} names {}", S::FLAG, quoted(text));
        Err(match column {
            Some(column) => column.place_header(Notice::new(
                format!("{fault}, but the values here are {}", listed(texts)),
                "Give one of those",
            )),
            None => self.table.origin.place(Notice::new(
                format!("{fault}, but there is no column \"{}\"", field.name()),
                format!("Name it with --facilities-column {}=HEADER", field.name()),
            )),
        })
    }

    /// Warns of a setting for the rows that do not say, if all do. A word that `is_vague` does not count as saying.
    fn warn_if_idle<S: Sort>(
        &self,
        given: &Given<S>,
        field: Field,
        rows: &[&Record],
        is_vague: impl Fn(S) -> bool,
        notes: &mut Notes,
    ) {
        let says = |record: &&Record| given.read(self.columns.text(record, field)).is_some_and(|sort| !is_vague(sort));
        if given.otherwise.is_some() && rows.iter().all(says) {
            let message = format!("--{} has no effect, because every row gives its own {}", S::FLAG, field.name());
            let cure = format!(
                "Remove it, or say what one value means, as in --{} VALUE={}",
                S::FLAG,
                field.name().to_uppercase()
            );
            notes.warn(self.table.origin.place(Notice::new(message, cure)));
        }
    }

    /// Refuses the words that are not known, unless a setting serves for them.
    fn check_words<S: Sort>(
        &self,
        given: &Given<S>,
        field: Field,
        rows: &[&Record],
        notes: &mut Notes,
    ) -> Result<(), Notice> {
        let Some(column) = self.columns.get(field) else { return Ok(()) };
        let has_default = given.otherwise.is_some() || field == Field::Status;
        let is_strange = |text: &str| given.read(text).is_none() && !(has_default && is_no_value(text));
        let strange: Vec<&Record> = rows.iter().copied().filter(|record| is_strange(column.text(record))).collect();
        let Some(&first) = strange.first() else { return Ok(()) };
        let mut texts: Vec<&str> = strange.iter().map(|record| column.text(record)).collect();
        texts.sort_unstable();
        texts.dedup();
        let name = field.name();
        let size = format!("{} of the {}", strange.len(), counted(rows.len(), "row"));
        let fault = format!(
            "{size} {} no usual word for a {name}, but {}",
            if strange.len() == 1 { "has" } else { "have" },
            listed(&texts)
        );
        let key = self.format.subject.where_flag();
        let without = texts
            .iter()
            .take(MOST_FLAGS)
            .fold(Hint::default(), |hint, text| hint.and(key, column.condition("!=", text)));
        if given.otherwise.is_some() {
            let cure = format!("They were taken as --{} says. To leave them out, give {without}", S::FLAG);
            notes.warn(column.place(first, Notice::new(fault, cure)));
            return Ok(());
        }
        let placeholder = name.to_uppercase();
        let meaning = flag(S::FLAG, &format!("{}={placeholder}", column.text(first)));
        let say = format!("Say what each means, as in {meaning}, with {} for {placeholder}", S::CHOICES);
        let cure = if strange.len() == rows.len() {
            Cure::told(format!("{say}; or give one for all, with --{} {placeholder}", S::FLAG))
        } else {
            Cure::hinted(
                format!("{say}; or leave them out with {without}"),
                without.supposing("those rows are left out"),
            )
        };
        Err(column.place(first, cure.of(fault)))
    }

    /// The error for `unmarked` rows, of so many in `all`, when neither a column nor a setting gives their kind.
    fn lack_of_kinds(&self, unmarked: &[&Record], all: usize, title: &str) -> Notice {
        let choices = format!("--{} KIND, with {} for KIND", Kind::FLAG, Kind::CHOICES);
        if unmarked.len() < all {
            let names = listed(unmarked.iter().map(|record| self.columns.text(record, Field::Name)));
            let notice = Notice::new(format!("no column says yes to any kind for {names}"), format!("Give {choices}"));
            return self.columns.place(unmarked[0], Field::Name, notice);
        }
        let names_header = self.columns.get(Field::Name).map_or("", |column| &column.title);
        let texts = [names_header, title, self.table.origin.label.rsplit(['/', '\\']).next().unwrap_or_default()];
        let named = |word: String| Some((Kind::called(&word)?, word));
        let kinds: Vec<(Kind, String)> = texts.into_iter().flat_map(words).filter_map(named).collect();
        let cure = match (&columns_of::<Kind>(self.columns, self.table, self.format)[..], &kinds[..]) {
            ([column], _) => {
                let hint = column_hint(Field::Kind, column);
                Cure::hinted(
                    format!("Give {hint}, which has {}", listed(different(column, unmarked.iter().copied()))),
                    hint,
                )
            }
            (_, [(kind, _), rest @ ..]) if rest.iter().all(|other| other.0 == *kind) => {
                let hint = Hint::new(Kind::FLAG, kind.label.map_or(kind.facility.to_string(), |_| kinds[0].1.clone()));
                Cure::hinted(format!("Going by what the table is called, give {hint}"), hint)
            }
            _ => Cure::hinted(
                format!("Name it with --facilities-column kind=HEADER, or give one for all: {choices}"),
                Hint::new(Kind::FLAG, "station").supposing("they are of one kind"),
            ),
        };
        self.table.origin.place(cure.of("there is no column \"kind\""))
    }
}
