//! Which column holds what: by the settings, or else by its title.

use crate::Notice;
use crate::names::{fold, misspelling_of};
use crate::read::field::Field;
use crate::read::format::{Format, Role};
use crate::read::gis::well_known::is_wkt;
use crate::read::header::{Header, best};
use crate::read::line::Line;
use crate::read::notes::{Notes, flag, listed, quoted};
use crate::read::sheet::Sheet;
use crate::read::table::{Column, Heading, Record, Table, likeliest_header, titles};

/// For each of [`Field::ALL`], the places of the titles that fit it best.
struct Fits(Vec<Vec<usize>>);

fn mapping<'f>(format: &'f Format, field: Field) -> Option<&'f str> {
    format.get(Role::Sites, field.name())
}

fn ignored(format: &Format) -> Vec<String> {
    format.list(Role::Sites, "ignore").iter().map(|title| fold(title)).collect()
}

impl Fits {
    /// Each column is its title and its subtitle.
    fn new(columns: &[[&str; 2]], format: &Format) -> Self {
        let mapped = Field::ALL.into_iter().filter_map(|field| mapping(format, field));
        let taken: Vec<String> = mapped.map(fold).chain(ignored(format)).collect();
        let is_free = |title: &str| title.contains(char::is_alphabetic) && !taken.contains(&fold(title));
        let free = |names: &[&str; 2]| is_free(names[0]).then(|| names.map(Header::new));
        let headers: Vec<Option<[Header; 2]>> = columns.iter().map(free).collect();
        let fit = |field: Field| match mapping(format, field).map(fold) {
            Some(wanted) => best(columns.iter().map(|names| names.iter().position(|name| fold(name) == wanted))),
            None => {
                let synonyms = format!("{} {}", field.projected_synonyms(format.crs.is_some()), field.synonyms());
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
        Self(Field::ALL.map(fit).to_vec())
    }

    fn of_table(table: &Table, format: &Format) -> Self {
        Self::new(&table.columns.iter().map(|it| [&it.title[..], &it.subtitle]).collect::<Vec<_>>(), format)
    }

    fn has(&self, field: Field) -> bool {
        !self.0[field as usize].is_empty()
    }
}

/// The first row that names both the sites and a tonnage: by itself, or else with the row under it.
fn full_header(head: &[Line], format: &Format) -> Option<usize> {
    let is_header = |lines: &[Line]| {
        let names = Heading::of(lines).names;
        let fits = Fits::new(&names.iter().map(|it| [&it.title[..], &it.subtitle]).collect::<Vec<_>>(), format);
        let is_named = fits.has(Field::Name) || fits.has(Field::Id) && mapping(format, Field::Name).is_none();
        is_named && (fits.has(Field::Waste) || fits.has(Field::Recyclables))
    };
    let at = (1..=2).find_map(|rows| head.windows(rows).position(is_header))?;
    // A title that is merged downwards makes a second tier look like a header of its own.
    let is_tier = at > 0 && head[at].cells.iter().any(|cell| cell.is_merged) && {
        let names = Heading::of(&head[at - 1..=at]).names;
        names.iter().any(|name| !name.subtitle.is_empty())
    };
    Some(head[at - usize::from(is_tier)].number)
}

/// Whether a sheet could be the table of sites.
pub(in crate::read) fn has_header(sheet: &Sheet, format: &Format) -> bool {
    full_header(&sheet.head(), format).is_some()
}

/// The row of a table's header: one that says all that is needed, or else the likeliest.
pub(super) fn header_row(sheet: &mut Sheet, format: &Format) -> Result<usize, Notice> {
    let known = |title: &str| 2 * usize::from(Fits::new(&[[title, ""]], format).0.iter().any(|fit| !fit.is_empty()));
    let row = sheet.recognise(|head| full_header(head, format));
    let row = row.or_else(|| likeliest_header(&sheet.head(), known).filter(|_| sheet.fault().is_none()));
    row.ok_or_else(|| sheet.fault().unwrap_or_else(|| sheet.empty()))
}

/// The column of one table that is a field, whatever the other table has.
pub(super) fn field_in(table: &Table, field: Field, format: &Format) -> Option<Column> {
    let by_title = Format::default();
    let first = |format| Fits::of_table(table, format).0[field as usize].first().copied();
    first(format).or_else(|| first(&by_title).filter(|_| table.origin.is_joined)).map(|at| table.columns[at].clone())
}

/// The column of each field, in the sites table or else in the joined one.
pub(super) struct Columns {
    found: Vec<Option<Column>>,
    /// Every column of both tables.
    pub all: Vec<Column>,
    /// There is no column of names, and the ids stand in for them.
    pub is_named_by_id: bool,
}

impl Columns {
    pub fn find(tables: &[&Table], format: &Format, notes: &mut Notes) -> Self {
        let fits: Vec<Fits> = tables.iter().map(|table| Fits::of_table(table, format)).collect();
        let mut choose = |field: Field| {
            let (table, fits) = tables.iter().zip(&fits).find(|(_, fits)| fits.has(field))?;
            let fit: Vec<&Column> = fits.0[field as usize].iter().map(|&at| &table.columns[at]).collect();
            if fit.len() > 1 && field == Field::Population {
                // A plan seldom needs it, so they are only listed as unused.
                return None;
            } else if fit.len() > 1 && field != Field::Geometry {
                let (name, titles) = (field.name(), titles(fit.iter().copied()));
                let cure = format!("Choose with {}", column_flags(field, &fit[..fit.len().min(12)]));
                notes.error(
                    table.origin.place(Notice::new(format!("{name} could be any of the columns {titles}"), cure)),
                );
            }
            Some(fit[0].clone())
        };
        let found = Field::ALL.map(&mut choose).to_vec();
        let mut columns =
            Self { found, is_named_by_id: false, all: tables.iter().flat_map(|table| table.columns.clone()).collect() };
        if mapping(format, Field::Name).is_none() && columns.get(Field::Name).is_none() {
            columns.found.swap(Field::Name as usize, Field::Id as usize);
            columns.is_named_by_id = true;
        }
        columns.settle_locations(tables, format);
        columns
    }

    /// Keeps one source of locations: what the settings name, or else the first table's that has any. In one table a
    /// layer's own geometry comes first, then latitude and longitude, and then a column of WKT or of pairs.
    fn settle_locations(&mut self, tables: &[&Table], format: &Format) {
        let is_mapped = |field| mapping(format, field).is_some();
        let mut drop = |fields: &[Field]| fields.iter().for_each(|&field| self.found[field as usize] = None);
        if is_mapped(Field::Geometry) {
            return drop(&[Field::Lat, Field::Lon]);
        } else if is_mapped(Field::Lat) || is_mapped(Field::Lon) {
            return drop(&[Field::Geometry]);
        }
        let [lat, lon, titled] =
            [Field::Lat, Field::Lon, Field::Geometry].map(|field| self.found[field as usize].take());
        for table in tables {
            let is_here = |column: &Column| column.origin.is_joined == table.origin.is_joined;
            if table.lines.iter().any(|line| line.geometry.is_some()) {
                return;
            } else if lat.iter().chain(&lon).any(is_here) {
                (self.found[Field::Lat as usize], self.found[Field::Lon as usize]) = (lat, lon);
                return;
            }
            let first =
                |column: &Column| table.lines.iter().map(|line| line.text(column.index)).find(|it| !it.is_empty());
            let pairs = titled.iter().filter(|it| is_here(it) && first(it).and_then(super::locations::pair).is_some());
            let shapes = table.columns.iter().filter(|it| first(it).is_some_and(is_wkt));
            let ignored = ignored(format);
            if let Some(column) = shapes.chain(pairs).find(|column| !ignored.contains(&fold(&column.title))) {
                self.found[Field::Geometry as usize] = Some(column.clone());
                return;
            }
        }
    }

    pub fn get(&self, field: Field) -> Option<&Column> {
        self.found[field as usize].as_ref()
    }

    /// The fields that have a column.
    pub fn used(&self) -> impl Iterator<Item = (Field, &Column)> {
        Field::ALL.into_iter().filter_map(|field| Some((field, self.get(field)?)))
    }

    /// The field that a column holds.
    pub fn field_of(&self, column: &Column) -> Option<Field> {
        let is_it = |it: &Column| (it.index, it.origin.is_joined) == (column.index, column.origin.is_joined);
        self.used().find(|(_, it)| is_it(it)).map(|(field, _)| field)
    }

    /// The titled columns that hold no field.
    pub fn others(&self) -> impl Iterator<Item = &Column> {
        self.all.iter().filter(|column| !column.title.is_empty() && self.field_of(column).is_none())
    }

    /// The text of a field in a record. It is empty if there is no such column.
    pub fn text<'r>(&self, record: &'r Record, field: Field) -> &'r str {
        self.get(field).map_or("", |column| column.text(record))
    }

    /// The field that every site must fill.
    pub fn tonnage(&self) -> Field {
        if self.get(Field::Waste).is_some() { Field::Waste } else { Field::Recyclables }
    }

    /// Gives a notice the place of a field in a record.
    pub fn place(&self, record: &Record, field: Field, notice: Notice) -> Notice {
        match self.get(field) {
            Some(column) => column.place(record, notice),
            None => self.all[0].origin.place(notice).at_row(record.own.number),
        }
    }

    /// The columns of the sites table that nothing uses: no field, no `ignore`, and none of `keys`.
    pub fn unused(&self, format: &Format, keys: &[&str]) -> Vec<&Column> {
        let ignored = ignored(format);
        let is_unused = |it: &&Column| !ignored.contains(&fold(&it.title)) && !keys.iter().any(|key| it.is_called(key));
        self.others().filter(|column| !column.origin.is_joined).filter(is_unused).collect()
    }

    /// The fields that are needed or asked for, and have no column.
    pub fn missing(&self, format: &Format, keys: &[&str]) -> Vec<Field> {
        let has = |field| self.get(field).is_some();
        // A region may be for recycling alone, but not because its waste has a header that we do not know.
        let is_recycling = has(Field::Recyclables)
            && (mapping(format, Field::Recyclables).is_some() || self.unused(format, keys).is_empty());
        let is_needed = |field| match field {
            Field::Lat | Field::Lon => has(Field::Lat) || has(Field::Lon),
            _ if mapping(format, field).is_some() => true,
            Field::Name => true,
            Field::Waste => !is_recycling,
            _ => false,
        };
        let is_asked = |field: Field| {
            matches!(field, Field::Lat | Field::Lon)
                && mapping(format, Field::Geometry).is_none()
                && mapping(format, field).is_some()
        };
        Field::ALL.into_iter().filter(|&field| !has(field) && (is_needed(field) || is_asked(field))).collect()
    }

    /// Says that a field has no column, and offers the `likely` ones.
    pub fn lack(&self, field: Field, likely: &[&Column], format: &Format) -> Notice {
        let (name, titles) = (field.name(), titles(&self.all));
        let message = match mapping(format, field) {
            Some(wanted) => format!("sites.{name} is set to {}, but the columns are {titles}", quoted(wanted)),
            None => format!("there is no column \"{name}\" among {titles}"),
        };
        let flags = if likely.is_empty() { format!("--column {name}=HEADER") } else { column_flags(field, likely) };
        self.all[0]
            .origin
            .place(Notice::new(message, format!("Name it under [sites] in scenario.toml, or with {flags}")))
    }

    /// Accounts for every column that is not used, so that none is lost in silence.
    pub fn check_unused(&self, format: &Format, keys: &[&str], is_located: bool, notes: &mut Notes) {
        let absent =
            || Field::ALL.into_iter().filter(|&it| self.get(it).is_none() && !(it.is_location() && is_located));
        let mut others = Vec::new();
        for column in self.unused(format, keys) {
            let compact = Header::new(&column.title).compact();
            // Short words such as "city" and "cite" are too easily alike to accuse either.
            let spellings =
                |field: Field| field.synonyms().split(' ').take(2).filter(|it| it.len() > 4 && *it != "geometry");
            let Some(field) = absent().find(|&field| misspelling_of(&compact, spellings(field)).is_some()) else {
                others.push(&column.title);
                continue;
            };
            let message = format!("this looks like a misspelling of \"{}\"", field.name());
            let cure = format!(
                "Use it with {}, or list it in scenario.toml under [sites], as ignore = [\"Its header\"]",
                column_flag(field, column)
            );
            notes.error(column.place_header(Notice::new(message, cure)));
        }
        if !others.is_empty() {
            let cure = "To use one, give --column FIELD=HEADER; to hide this, list them in scenario.toml under \
                [sites] as ignore";
            notes.warn(
                self.all[0].origin.place(Notice::new(format!("these columns were not used: {}", listed(others)), cure)),
            );
        }
    }
}

fn column_flags(field: Field, columns: &[&Column]) -> String {
    columns.iter().map(|column| column_flag(field, column)).collect::<Vec<_>>().join(" or ")
}

pub(super) fn column_flag(field: Field, column: &Column) -> String {
    flag("column", &format!("{}={}", field.name(), column.title))
}
