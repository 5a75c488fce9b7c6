//! Finding the header of the sites table, and which column holds what.

use super::Field;
use crate::Notice;
use crate::names::{fold, misspelling_of};
use crate::read::format::{Format, Role};
use crate::read::header::{Header, Measure, best};
use crate::read::notes::{Notes, listed, quoted};
use crate::read::sheet::{Line, Sheet};

pub(super) struct Column {
    pub index: usize,
    pub title: String,
    /// What a row of units under the header adds to the title.
    pub unit: String,
}

pub(super) struct Columns {
    pub label: String,
    /// The header's row.
    pub row: usize,
    /// How many cells the header has.
    pub width: usize,
    /// For each of [`Field::ALL`], its column.
    found: Vec<Option<Column>>,
}

/// A row taken as the header.
struct Candidate {
    row: usize,
    titles: Vec<String>,
    /// For each of [`Field::ALL`], the columns that fit it best.
    fits: Vec<Vec<usize>>,
}

impl Candidate {
    fn new(line: &Line, format: &Format) -> Self {
        let titles: Vec<String> = (0..line.cells.len()).map(|column| line.text(column).to_owned()).collect();
        let mapping = |field: Field| format.get(Role::Sites, field.name());
        let taken = Field::ALL.into_iter().filter_map(mapping).map(fold).chain(ignored(format)).collect::<Vec<_>>();
        let is_free = |title: &str| title.contains(char::is_alphabetic) && !taken.contains(&fold(title));
        let free = |title: &String| is_free(title).then(|| Header::new(title));
        let headers: Vec<Option<Header>> = titles.iter().map(free).collect();
        let fit = |field: Field| match mapping(field) {
            Some(wanted) => best(titles.iter().map(|title| (fold(title) == fold(wanted)).then_some(0))),
            None => best(headers.iter().map(|header| header.as_ref()?.rank(field.synonyms(), field.measure()))),
        };
        let mut fits = Field::ALL.map(fit).to_vec();
        if fits[Field::Name as usize].is_empty() && mapping(Field::Name).is_none() {
            fits.swap(Field::Name as usize, Field::Id as usize);
        }
        Self { row: line.number, titles, fits }
    }

    fn has(&self, field: Field) -> bool {
        !self.fits[field as usize].is_empty()
    }

    fn among(head: &[Line], format: &Format) -> Option<Self> {
        let is_header = |it: &Self| it.has(Field::Name) && (it.has(Field::Waste) || it.has(Field::Recyclables));
        head.iter().map(|line| Self::new(line, format)).find(is_header)
    }

    /// The titles of the columns that are neither used nor listed under `ignore`.
    fn unused(&self, format: &Format) -> Vec<&str> {
        let ignored = ignored(format);
        let is_unused = |&(column, title): &(usize, &String)| {
            !title.is_empty() && !self.fits.iter().any(|fit| fit.contains(&column)) && !ignored.contains(&fold(title))
        };
        self.titles.iter().enumerate().filter(is_unused).map(|(_, title)| &title[..]).collect()
    }

    fn missing(&self, field: Field, format: &Format) -> Notice {
        let (name, titles) = (field.name(), listed(self.titles.iter().filter(|title| !title.is_empty())));
        match format.get(Role::Sites, name) {
            Some(wanted) => Notice::new(
                format!("sites.{name} is set to {}, but the columns are {titles}", quoted(wanted)),
                "Set it to one of those",
            ),
            None => Notice::new(
                format!("there is no column \"{name}\" among {titles}"),
                format!("Call a column that, or name yours in scenario.toml under [sites], as {name} = \"Its header\""),
            ),
        }
    }

    /// A title such as "in thousands of tonnes" is too loose to convert by, and too telling to pass over.
    fn check_titles(&self, sheet: &Sheet, notes: &mut Notes) {
        let states_unit = |&column: &usize| Header::new(&self.titles[column]).unit(Measure::Tonnes).scale.is_some();
        if self.fits[Field::Waste as usize].iter().any(states_unit) {
            return;
        }
        let is_unit =
            |text: &&str| Header::new(text).mentions("kg kt thousand thousands day daily week weekly month monthly");
        for line in sheet.head().iter().take_while(|line| line.number < self.row) {
            if let Some(text) = line.filled().map(|(_, text)| text).find(is_unit) {
                let message = format!("the title says {}, but the waste was read as tonnes a year", quoted(text));
                let notice = Notice::new(message, "Put the unit in the column's header, as in Waste (kg/day)");
                notes.warn(notice.in_file(&sheet.label).at_row(line.number));
            }
        }
    }

    /// Accounts for every column that is not used, so that none is lost in silence.
    fn check_unused(&self, format: &Format, place: impl Fn(Notice) -> Notice, notes: &mut Notes) {
        let absent = || Field::ALL.into_iter().filter(|&field| !self.has(field));
        let mut others = Vec::new();
        for title in self.unused(format) {
            let compact = Header::new(title).compact();
            // Short words such as "city" and "cite" are too easily alike to accuse either.
            let spellings = |field: Field| field.synonyms().split(' ').take(2).filter(|synonym| synonym.len() > 4);
            let Some(field) = absent().find(|&field| misspelling_of(&compact, spellings(field)).is_some()) else {
                others.push(title);
                continue;
            };
            let message = format!("this looks like a misspelling of \"{}\"", field.name());
            let cure = "Correct it, or list it in scenario.toml under [sites], as ignore = [\"Its header\"]";
            notes.error(place(Notice::new(message, cure)).in_column(title));
        }
        if !others.is_empty() {
            let cure = "To use one, map it in scenario.toml under [sites]; to hide this, list them there as ignore";
            notes.warn(place(Notice::new(format!("these columns were not used: {}", listed(others)), cure)));
        }
    }
}

fn ignored(format: &Format) -> Vec<String> {
    format.list(Role::Sites, "ignore").iter().map(|title| fold(title)).collect()
}

/// Whether a sheet could be the table of sites.
pub(in crate::read) fn has_header(sheet: &Sheet, format: &Format) -> bool {
    Candidate::among(&sheet.head(), format).is_some()
}

impl Columns {
    pub fn find(sheet: &mut Sheet, format: &Format, notes: &mut Notes) -> Result<Self, Notice> {
        let Some(header) = sheet.recognise(|head| Candidate::among(head, format)) else {
            return Err(sheet.unrecognised(|line| {
                let header = Candidate::new(line, format);
                header.missing(if header.has(Field::Name) { Field::Waste } else { Field::Name }, format)
            }));
        };
        let place = |notice: Notice| notice.in_file(&sheet.label).at_row(header.row);
        let is_mapped = |field: Field| format.get(Role::Sites, field.name()).is_some();
        for field in Field::ALL {
            let fit = &header.fits[field as usize];
            if fit.len() > 1 {
                let (name, titles) = (field.name(), listed(fit.iter().map(|&column| &header.titles[column])));
                let cure = format!("Rename one, or choose in scenario.toml under [sites], as {name} = \"Its header\"");
                notes.error(place(Notice::new(format!("{name} could be any of the columns {titles}"), cure)));
            } else if fit.is_empty() && is_mapped(field) {
                notes.error(place(header.missing(field, format)));
            }
        }
        if !header.has(Field::Waste) && !is_mapped(Field::Waste) {
            // A region may be for recycling alone, but not because its waste has a header that we do not know.
            if is_mapped(Field::Recyclables) || header.unused(format).is_empty() {
                let message = "there is no waste column, so only recycling is planned";
                notes.warn(place(Notice::new(message, "Add one, with zeros if that is what you mean")));
            } else {
                notes.error(place(header.missing(Field::Waste, format)));
            }
        }
        if header.has(Field::Lat) != header.has(Field::Lon) {
            notes.error(place(header.missing(if header.has(Field::Lat) { Field::Lon } else { Field::Lat }, format)));
        }
        header.check_unused(format, place, notes);
        header.check_titles(sheet, notes);
        let column = |&index: &usize| Column { index, title: header.titles[index].clone(), unit: String::new() };
        let found = header.fits.iter().map(|fit| fit.first().map(column)).collect();
        Ok(Self { label: sheet.label.clone(), row: header.row, width: header.titles.len(), found })
    }

    pub fn get(&self, field: Field) -> Option<&Column> {
        self.found[field as usize].as_ref()
    }

    /// The text of a field in a row. It is empty if there is no such column.
    pub fn text<'a>(&self, line: &'a Line, field: Field) -> &'a str {
        self.get(field).map_or("", |column| line.text(column.index))
    }

    /// Takes `line` as a row of units.
    pub fn set_units(&mut self, line: &Line) {
        self.found.iter_mut().flatten().for_each(|column| column.unit = line.text(column.index).to_owned());
    }

    /// Gives a notice the place of a field in a row.
    pub fn place(&self, line: &Line, field: Field) -> impl Fn(Notice) -> Notice + use<'_> {
        self.place_at(line.number, field)
    }

    pub fn place_at(&self, row: usize, field: Field) -> impl Fn(Notice) -> Notice + use<'_> {
        let title = self.get(field).map_or(field.name(), |column| &column.title);
        move |notice| notice.in_file(&self.label).at_row(row).in_column(title)
    }
}
