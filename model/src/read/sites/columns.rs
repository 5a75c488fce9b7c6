//! Which column holds what: by the settings, or else by its title.

use std::rc::Rc;

use super::candidates::{Candidates, column_hint};
use crate::Notice;
use crate::names::{fold, misspelling_of};
use crate::read::field::{Field, Subject};
use crate::read::format::Format;
use crate::read::gis::well_known::is_wkt;
use crate::read::header::{Header, best};
use crate::read::line::{Line, UNCALCULATED};
use crate::read::notes::{Notes, listed, quoted};
use crate::read::number::{is_no_value, two_angles};
use crate::read::role::Role;
use crate::read::sheet::Sheet;
use crate::read::table::{Column, Heading, Origin, Record, Start, Table, is_feature_id, likeliest_start, titles};

/// Each field, with the places of the titles that fit it best.
struct Fits(Vec<(Field, Vec<usize>)>);

fn ignored<'f>(format: &'f Format) -> &'f [String] {
    format.list(format.subject.into(), "ignore")
}

fn is_ignored(format: &Format, column: &Column) -> bool {
    ignored(format).iter().any(|title| column.is_called(title))
}

impl Fits {
    /// From the titles alone.
    fn new(columns: &[[&str; 2]], format: &Format) -> Self {
        Self::with(columns, format, |column, name| fold(columns[column][0]) == fold(name))
    }

    /// Each column is its title and its subtitle. `is_called` says whether a setting's value means a column.
    fn with(columns: &[[&str; 2]], format: &Format, is_called: impl Fn(usize, &str) -> bool) -> Self {
        let mapped = format.subject.fields().filter_map(|field| format.mapping(field));
        let taken: Vec<&str> = mapped.chain(ignored(format).iter().map(String::as_str)).collect();
        let is_free =
            |at: usize| columns[at][0].contains(char::is_alphabetic) && !taken.iter().any(|name| is_called(at, name));
        let free = |at: usize| is_free(at).then(|| columns[at].map(Header::new));
        let headers: Vec<Option<[Header; 2]>> = (0..columns.len()).map(free).collect();
        let fit = |field: Field| match format.mapping(field) {
            Some("") => Vec::new(),
            Some(wanted) => {
                let is_subtitle = |at: usize| !columns[at][1].is_empty() && fold(columns[at][1]) == fold(wanted);
                best(
                    (0..columns.len())
                        .map(|at| if is_called(at, wanted) { Some(0) } else { is_subtitle(at).then_some(1) }),
                )
            }
            None => {
                let projected = field.projected_synonyms(format.crs.is_some());
                let synonyms = format!("{projected} {}", format.subject.synonyms(field));
                let rank = |[title, subtitle]: &[Header; 2]| {
                    // Every column under a spanning title fits as well as that title does, so none is picked unasked.
                    [&title.without(subtitle), subtitle]
                        .iter()
                        .filter_map(|it| it.rank(&synonyms, field.measure()))
                        .min()
                };
                best(headers.iter().map(|headers| rank(headers.as_ref()?)))
            }
        };
        Self(format.subject.fields().map(|field| (field, fit(field))).collect())
    }

    fn of_table(table: &Table, format: &Format) -> Self {
        let titles: Vec<_> = table.columns.iter().map(|it| [&it.title[..], &it.subtitle]).collect();
        Self::with(&titles, format, |column, name| table.columns[column].is_called(name))
    }

    fn of(&self, field: Field) -> &[usize] {
        self.0.iter().find(|fit| fit.0 == field).map_or(&[], |fit| &fit.1)
    }

    fn has(&self, field: Field) -> bool {
        !self.of(field).is_empty()
    }

    /// How many fields have a title.
    fn count(&self) -> usize {
        self.0.iter().filter(|fit| !fit.1.is_empty()).count()
    }
}

/// The first row that names both the sites and a tonnage, or the facilities and any fact of theirs: by itself, or else with the row under it.
fn full_header(head: &[Line], format: &Format) -> Option<usize> {
    let is_header = |lines: &[Line]| {
        let names = Heading::of(lines).names;
        let fits = Fits::new(&names.iter().map(|it| [&it.title[..], &it.subtitle]).collect::<Vec<_>>(), format);
        let is_named = fits.has(Field::Name) || fits.has(Field::Id) && format.mapping(Field::Name).is_none();
        match format.subject {
            Subject::Sites => is_named && (fits.has(Field::Waste) || fits.has(Field::Recyclables)),
            Subject::Facilities => is_named && fits.count() > 1,
        }
    };
    let at = (1..=2).find_map(|rows| head.windows(rows).position(is_header))?;
    // A title that is merged downwards makes a second tier look like a header of its own.
    let is_tier = at > 0 && head[at].cells.iter().any(|cell| cell.is_merged) && {
        let names = Heading::of(&head[at - 1..=at]).names;
        names.iter().any(|name| !name.subtitle.is_empty())
    };
    Some(head[at - usize::from(is_tier)].number)
}

/// Whether a sheet could be the table of the format's subject.
pub(in crate::read) fn has_header(sheet: &Sheet, format: &Format) -> bool {
    full_header(&sheet.head(), format).is_some()
}

/// Where a table starts: at a header that says all that is needed, or else where is likeliest.
pub(in crate::read) fn start(sheet: &mut Sheet, format: &Format) -> Result<Start, Notice> {
    let is_known = |title: &str| Fits::new(&[[title, ""]], format).count() > 0;
    let start = sheet.recognise(|head| full_header(head, format)).map(Start::Header);
    let start = start.or_else(|| likeliest_start(&sheet.head(), is_known).filter(|_| sheet.fault().is_none()));
    start.ok_or_else(|| sheet.fault().unwrap_or_else(|| sheet.empty()))
}

/// The column of one table that is a field, whatever the other table has.
pub(super) fn field_in(table: &Table, field: Field, format: &Format) -> Option<Column> {
    let by_title = Format::default();
    let first = |format| Fits::of_table(table, format).of(field).first().copied();
    first(format).or_else(|| first(&by_title).filter(|_| table.origin.is_joined)).map(|at| table.columns[at].clone())
}

#[derive(PartialEq, Eq, Hash)]
pub(in crate::read) enum Spot<'r> {
    Written([&'r str; 3]),
    Drawn([u64; 2]),
}

/// The column of each field, in the sites table or else in the joined one.
pub(in crate::read) struct Columns {
    found: Vec<(Field, Column)>,
    /// Where the first table came from.
    pub origin: Rc<Origin>,
    /// Every column of both tables.
    pub all: Vec<Column>,
    /// There is no column of names, and the ids stand in for them.
    pub is_named_by_id: bool,
    /// The sites' own key to the joined table. It names a site that matches nothing there, if the names are there.
    pub key: Option<Column>,
}

impl Columns {
    pub fn find(tables: &[&Table], format: &Format, notes: &mut Notes) -> Self {
        let fits: Vec<Fits> = tables.iter().map(|table| Fits::of_table(table, format)).collect();
        let choose = |field: Field| {
            let (table, fits) = tables.iter().zip(&fits).find(|(_, fits)| fits.has(field))?;
            let fit: Vec<&Column> = fits.of(field).iter().map(|&at| &table.columns[at]).collect();
            if fit.len() > 1 && field == Field::Population {
                // A plan seldom needs it, so they are only listed as unused.
                return None;
            } else if fit.len() > 1 && field != Field::Geometry {
                let message = format!("{} could be any of the columns {}", field.name(), titles(fit.iter().copied()));
                let cure = Candidates { columns: Vec::new(), tables, format }.cure(field, &fit);
                notes.error(table.origin.place(cure.of(message)));
            }
            Some((field, fit[0].clone()))
        };
        let found = format.subject.fields().filter_map(choose).collect();
        let all = tables.iter().flat_map(|table| table.columns.clone()).collect();
        let mut columns = Self { found, origin: Rc::clone(&tables[0].origin), all, is_named_by_id: false, key: None };
        if let [_, joined] = tables {
            columns.warn_of_shadowed(joined, &fits[1], format, notes);
        }
        if format.mapping(Field::Name).is_none() && columns.get(Field::Name).is_none() {
            let ids = columns.take(Field::Id);
            columns.put(Field::Name, ids);
            columns.is_named_by_id = true;
        }
        columns.settle_locations(tables, format);
        columns
    }

    /// Says so where both tables have a column for a figure, and no setting has chosen.
    fn warn_of_shadowed(&self, joined: &Table, fits: &Fits, format: &Format, notes: &mut Notes) {
        let is_figure = |field: Field| !matches!(field, Field::Name | Field::Id) && !field.is_location();
        for (field, own) in self.used().filter(|&(field, own)| is_figure(field) && !own.origin.is_joined) {
            let theirs = fits.of(field).first().map(|&at| &joined.columns[at]);
            if let Some(theirs) = theirs.filter(|_| format.mapping(field).is_none()) {
                let message = format!("this column was not used, because {} has one too", own.origin.label);
                let cure = format!("To use this one, give {}", column_hint(field, theirs));
                notes.warn(theirs.place_header(Notice::new(message, cure)));
            }
        }
    }

    /// Keeps one source of locations: what the settings name, or else the first table's that has any. In one table a
    /// layer's own geometry comes first, then latitude and longitude, and then a column of WKT or of pairs.
    fn settle_locations(&mut self, tables: &[&Table], format: &Format) {
        let is_mapped = |field| format.mapping(field).is_some_and(|header| !header.is_empty());
        let mut drop = |fields: &[Field]| self.found.retain(|(field, _)| !fields.contains(field));
        if is_mapped(Field::Geometry) {
            return drop(&[Field::Lat, Field::Lon]);
        } else if is_mapped(Field::Lat) || is_mapped(Field::Lon) {
            return drop(&[Field::Geometry]);
        }
        let [lat, lon, titled] = [Field::Lat, Field::Lon, Field::Geometry].map(|field| self.take(field));
        for table in tables {
            let is_here = |column: &Column| column.origin.is_joined == table.origin.is_joined;
            if table.lines.iter().any(|line| line.geometry.is_some()) {
                return;
            } else if lat.iter().chain(&lon).any(is_here) {
                self.put(Field::Lat, lat);
                self.put(Field::Lon, lon);
                return;
            }
            let first =
                |column: &Column| table.lines.iter().map(|line| line.text(column.index)).find(|it| !it.is_empty());
            let pairs = titled.iter().filter(|it| is_here(it) && first(it).and_then(two_angles).is_some());
            let shapes = table.columns.iter().filter(|it| first(it).is_some_and(is_wkt));
            if let Some(column) = shapes.chain(pairs).find(|column| !is_ignored(format, column)) {
                self.put(Field::Geometry, Some(column.clone()));
                return;
            }
        }
    }

    fn take(&mut self, field: Field) -> Option<Column> {
        self.found.extract_if(.., |found| found.0 == field).next().map(|(_, column)| column)
    }

    /// Gives a `column` to a field that has none.
    pub fn put(&mut self, field: Field, column: Option<Column>) {
        self.found.extend(column.map(|column| (field, column)));
    }

    pub fn get(&self, field: Field) -> Option<&Column> {
        self.found.iter().find(|found| found.0 == field).map(|(_, column)| column)
    }

    /// The fields that have a column.
    pub fn used(&self) -> impl Iterator<Item = (Field, &Column)> {
        self.found.iter().map(|(field, column)| (*field, column))
    }

    /// The field that a column holds.
    pub fn field_of(&self, column: &Column) -> Option<Field> {
        let is_it = |it: &Column| (it.index, it.origin.is_joined) == (column.index, column.origin.is_joined);
        self.used().find(|(_, it)| is_it(it)).map(|(field, _)| field)
    }

    /// The columns that hold no field.
    pub fn others(&self) -> impl Iterator<Item = &Column> {
        self.all.iter().filter(|column| column.exists() && self.field_of(column).is_none())
    }

    /// The column that a record has a field in.
    fn source(&self, record: &Record, field: Field) -> Option<&Column> {
        let is_stray = field == Field::Name && record.joined.is_none();
        if is_stray { self.own_names() } else { None }.or(self.get(field))
    }

    /// The text of a field in a record. It is empty if there is no such column.
    pub fn text<'r>(&self, record: &'r Record, field: Field) -> &'r str {
        self.source(record, field).map_or("", |column| column.text(record))
    }

    /// What the sites' own table calls them.
    pub fn own_names(&self) -> Option<&Column> {
        self.get(Field::Name).filter(|column| !column.origin.is_joined).or(self.key.as_ref())
    }

    /// Where a record says that it is, if it does, in a form that can only be compared.
    pub fn spot<'r>(&self, record: &'r Record) -> Option<Spot<'r>> {
        let fields = [Field::Lat, Field::Lon, Field::Geometry];
        if fields.iter().any(|&field| self.get(field).is_some()) {
            let texts = fields.map(|field| self.text(record, field));
            return texts.iter().any(|text| !is_no_value(text)).then_some(Spot::Written(texts));
        }
        let mut lines = [Some(&record.own), record.joined.as_ref()].into_iter().flatten();
        lines.find_map(|line| line.geometry.as_ref()?.anchor()).map(|at| Spot::Drawn(at.map(f64::to_bits)))
    }

    pub fn is_tonnage_joined(&self) -> bool {
        self.get(self.tonnage()).is_some_and(|column| column.origin.is_joined)
    }

    /// The field that every site must fill.
    pub fn tonnage(&self) -> Field {
        if self.get(Field::Waste).is_some() { Field::Waste } else { Field::Recyclables }
    }

    /// Refuses a table in which a column that is used has a formula that was never calculated.
    pub fn ensure_calculated(&self, records: &[Record]) -> Result<(), Notice> {
        for (_, column) in self.used() {
            if let Some(record) = records.iter().find(|record| column.text(record) == UNCALCULATED) {
                let cure = "Open the workbook in a spreadsheet, and save it again";
                return Err(column.place(record, Notice::new(format!("this is {UNCALCULATED}"), cure)));
            }
        }
        Ok(())
    }

    /// Gives a notice the place of a field in a record.
    pub fn place(&self, record: &Record, field: Field, notice: Notice) -> Notice {
        match self.source(record, field) {
            Some(column) => column.place(record, notice),
            None => self.origin.place(notice).at_row(record.own.number),
        }
    }

    /// The titled columns of the sites table that nothing uses: no field, no `ignore`, and none of `keys`.
    pub fn unused(&self, format: &Format, keys: &[&str]) -> Vec<&Column> {
        let is_unused = |it: &&Column| !is_ignored(format, it) && !keys.iter().any(|key| it.is_called(key));
        self.others().filter(|column| !column.origin.is_joined && !column.title.is_empty()).filter(is_unused).collect()
    }

    /// Refuses a column that a setting selects by and no table has, or the lack of a field that all else depends on.
    /// `keys` are the headers that the settings name, the `selectors` among them.
    pub fn ensure_complete(
        &self,
        tables: &[&Table],
        [selectors, keys]: [&[&str]; 2],
        format: &Format,
        notes: &mut Notes,
    ) -> Result<(), Notice> {
        if let Some(header) = selectors.iter().find(|header| !self.all.iter().any(|column| column.is_called(header))) {
            let flags = if format.subject == Subject::Sites { "--where or --on" } else { "--facilities-where" };
            let message = format!("{flags} names {}, but the columns are {}", quoted(header), titles(&self.all));
            return Err(tables[0].origin.place(Notice::new(message, "Name one of those")));
        }
        let candidates = Candidates { columns: self.others().collect(), tables, format };
        let is_layer = tables.iter().flat_map(|table| &table.lines).any(|line| line.geometry.is_some());
        let mut missing = self.missing(format, keys);
        // Every layer numbers its features, which is no reason to do without their names.
        let is_made_up = |ids: &Column| is_feature_id(&ids.title) && (is_layer || ids.origin.is_joined);
        let is_numbered = self.is_named_by_id && self.get(Field::Name).is_some_and(is_made_up);
        if is_numbered && !candidates.likely(Field::Name).is_empty() {
            missing.insert(0, Field::Name);
        }
        let mut lacks: Vec<Notice> =
            missing.iter().enumerate().map(|(at, &field)| self.lack(field, &candidates, at == 0)).collect();
        // Without names or tonnages there is nothing more to check.
        let is_vital = missing.iter().any(|field| matches!(field, Field::Name | Field::Waste));
        let last = if is_vital { lacks.pop() } else { None };
        lacks.into_iter().for_each(|lack| notes.error(lack));
        last.map_or(Ok(()), Err)?;
        self.check_unused(format, keys, is_layer || self.used().any(|(field, _)| field.is_location()), notes);
        Ok(())
    }

    /// The fields that are needed or asked for, and have no column.
    fn missing(&self, format: &Format, keys: &[&str]) -> Vec<Field> {
        let has = |field| self.get(field).is_some();
        // A region may be for recycling alone, but not because its waste has a header that we do not know.
        let is_recycling = has(Field::Recyclables)
            && (format.mapping(Field::Recyclables).is_some() || self.unused(format, keys).is_empty());
        let is_needed = |field| match field {
            Field::Lat | Field::Lon => has(Field::Lat) || has(Field::Lon),
            _ if format.mapping(field).is_some_and(|header| !header.is_empty()) => true,
            Field::Name => true,
            Field::Waste => !is_recycling,
            _ => false,
        };
        let is_asked = |field: Field| {
            matches!(field, Field::Lat | Field::Lon)
                && format.mapping(Field::Geometry).is_none()
                && format.mapping(field).is_some_and(|header| !header.is_empty())
        };
        format.subject.fields().filter(|&field| !has(field) && (is_needed(field) || is_asked(field))).collect()
    }

    /// Says that a field has no column, and offers the likely ones. It `lists` all the columns too, if asked.
    pub(super) fn lack(&self, field: Field, candidates: &Candidates, lists: bool) -> Notice {
        let name = field.name();
        let titles = titles(&self.all);
        let section = Role::from(candidates.format.subject).section();
        let offer = |message| candidates.cure(field, &candidates.likely(field)).of(message);
        self.origin.place(match candidates.format.mapping(field) {
            Some(wanted) => Notice::new(
                format!("{section}.{name} is set to {}, but the columns are {titles}", quoted(wanted)),
                "Name one of those, by its header or as #N by its position",
            ),
            None if lists => offer(format!("there is no column \"{name}\" among {titles}")),
            None => offer(format!("there is no column \"{name}\" either")),
        })
    }

    /// Accounts for every column that is not used, so that none is lost in silence.
    fn check_unused(&self, format: &Format, keys: &[&str], is_located: bool, notes: &mut Notes) {
        let subject = format.subject;
        let section = Role::from(subject).section();
        let absent = || {
            subject.fields().filter(|&it| {
                self.get(it).is_none() && format.mapping(it).is_none() && !(it.is_location() && is_located)
            })
        };
        let mut others = Vec::new();
        for column in self.unused(format, keys) {
            let compact = Header::new(&column.title).compact();
            // Short words such as "city" and "cite" are too easily alike to accuse either.
            let spellings = |field: Field| {
                subject.synonyms(field).split(' ').take(2).filter(|it| it.len() > 4 && *it != "geometry")
            };
            let is_spelt_well = subject.field_called(&compact).is_some_and(|field| self.get(field).is_some());
            let is_meant = |&field: &Field| !is_spelt_well && misspelling_of(&compact, spellings(field)).is_some();
            let Some(field) = absent().find(is_meant) else {
                others.push(&column.title);
                continue;
            };
            let message = format!("this looks like a misspelling of \"{}\"", field.name());
            let cure = format!(
                "Use it with {}, or list it in scenario.toml under [{section}], as ignore = [\"Its header\"]",
                column_hint(field, column)
            );
            notes.error(column.place_header(Notice::new(message, cure)));
        }
        if !others.is_empty() {
            let cure = format!(
                "To use one, give --{} FIELD=HEADER; to hide this, list them in scenario.toml under [{section}] as ignore",
                subject.column_flag()
            );
            notes
                .warn(self.origin.place(Notice::new(format!("these columns were not used: {}", listed(others)), cure)));
        }
    }
}
