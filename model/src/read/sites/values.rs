//! Turning the cells of a table of sites or of facilities into numbers and words, a column at a time.

use super::columns::Columns;
use super::groups::Group;
use super::index::{Figures, Hosting};
use crate::names::tidy;
use crate::read::field::{Field, Subject, Term};
use crate::read::format::Format;
use crate::read::notes::{Notes, quoted};
use crate::read::number::{Mark, Numbers, is_no_value, is_words};
use crate::read::table::{Column, Record};
use crate::read::unit::{Measure, Scale};
use crate::{Facility, Notice, Site};

pub(in crate::read) struct Values<'a> {
    pub columns: &'a Columns,
    pub groups: &'a [Group<'a>],
    /// The text above each table's header, with its row.
    pub captions: [&'a [(usize, String)]; 2],
    pub format: &'a Format<'a>,
    pub notes: &'a mut Notes,
    /// The unit in which each column of amounts was read.
    pub units: Vec<(Field, String)>,
}

fn store<T>(sites: &mut [Site], values: Vec<Option<T>>, set: impl Fn(&mut Site, T)) {
    for (site, value) in sites.iter_mut().zip(values) {
        if let Some(value) = value {
            set(site, value);
        }
    }
}

/// Gives a site its own figure for one term of a facility. Only an incinerator has room, and a label is no figure.
pub(in crate::read) fn put_number(site: &mut Site, facility: Facility, term: Term, number: f64) {
    use Facility::{Centre, Incinerator, Station};
    let place = match (term, facility) {
        (Term::Capacity, Station) => &mut site.station_capacity,
        (Term::Capacity, Centre) => &mut site.centre_capacity,
        (Term::Capacity, Incinerator) => &mut site.incinerator_capacity,
        (Term::Cost, Station) => &mut site.station_cost,
        (Term::Cost, Centre) => &mut site.centre_cost,
        (Term::Cost, Incinerator) => return site.set_incinerator_cost(number),
        (Term::RunningCost, Station) => &mut site.station_running_cost,
        (Term::RunningCost, Centre) => &mut site.centre_running_cost,
        (Term::RunningCost, Incinerator) => &mut site.incinerator_running_cost,
        (Term::Fee, Station) => &mut site.station_fee,
        (Term::Fee, Centre) => &mut site.centre_fee,
        (Term::Fee, Incinerator) => &mut site.incinerator_fee,
        (Term::Co2, Station) => &mut site.station_co2,
        (Term::Co2, Centre) => &mut site.centre_co2,
        (Term::Co2, Incinerator) => &mut site.incinerator_co2,
        (Term::Room, Incinerator) => &mut site.incinerator_room,
        (Term::Room | Term::Label, _) => return,
    };
    *place = Some(number);
}

pub(in crate::read) fn put_label(site: &mut Site, facility: Facility, label: String) {
    *match facility {
        Facility::Station => &mut site.station_label,
        Facility::Centre => &mut site.centre_label,
        Facility::Incinerator => &mut site.incinerator_label,
    } = Some(label);
}

impl<'a> Values<'a> {
    /// Gives each site the values in its rows, and says what they stated about hosting. An empty or bad cell leaves the
    /// default. The fields that depend on a row's kind are left to the table of facilities.
    pub fn fill(&mut self, sites: &mut [Site]) -> Vec<Hosting> {
        let mut hosting = Vec::new();
        for (field, column) in self.columns.used() {
            match field {
                Field::Waste => store(sites, self.amounts(field), |site, tonnes| site.waste = tonnes),
                Field::Recyclables => store(sites, self.amounts(field), |site, tonnes| site.recyclables = tonnes),
                Field::Population => store(sites, self.amounts(field), |site, people| site.population = Some(people)),
                Field::MayClose => store(sites, self.switches(field), |site, is_so| site.may_close = Some(is_so)),
                Field::Existing(kind) => {
                    store(sites, self.switches(field), |site, is_so| *site.exists_mut(kind) = is_so)
                }
                Field::CanHost(kind) => {
                    let stated = self.switches(field);
                    store(sites, stated.clone(), |site, is_so| *site.can_host_mut(kind) = is_so);
                    hosting.push(Hosting { facility: kind, stated, column: column.clone() });
                }
                Field::Of(kind, Term::Label) => store(sites, self.words(field), |site, it| put_label(site, kind, it)),
                Field::Of(kind, term) => store(sites, self.amounts(field), |site, it| put_number(site, kind, term, it)),
                _ => {}
            }
        }
        hosting
    }

    /// Those of the columns called `headers` that the table has, as numbers.
    pub fn figures(&mut self, headers: &[String], sites: &[Site]) -> Figures {
        let columns = self.columns;
        let figures = |header: &String| {
            Some((header.clone(), self.as_written(columns.all.iter().find(|column| column.is_called(header))?, sites)))
        };
        headers.iter().filter_map(figures).collect()
    }

    /// For each site, the number in any column as it is written: of either sign, and in no particular unit.
    fn as_written(&mut self, column: &Column, sites: &[Site]) -> Vec<Result<f64, Notice>> {
        let field = self.columns.field_of(column);
        let mut numbers = Numbers::new(column.origin.mark.or(column.mark), column.origin.separator);
        let figure = |(group, site): (&Group, &Site)| {
            let record = group.telling(column);
            let place = |notice| column.place(record, notice);
            match (field, column.cell(record).filter(|_| !is_no_value(column.text(record)))) {
                (Some(Field::Waste), _) => Ok(site.waste),
                (Some(Field::Recyclables), _) => Ok(site.recyclables),
                (Some(Field::Population), Some(_)) => Ok(site.population.unwrap_or_default()),
                (_, Some(cell)) => numbers.signed(cell, place),
                (_, None) => Err(place(Notice::new(format!("{} has no number", quoted(&site.name)), "Give it one"))),
            }
        };
        let figures = self.groups.iter().zip(sites).map(figure).collect();
        numbers.finish(self.notes);
        figures
    }

    pub fn words(&self, field: Field) -> Vec<Option<String>> {
        let texts = self.groups.iter().map(|group| group.text(self.columns, field));
        texts.map(|text| (!is_no_value(text)).then(|| tidy(text))).collect()
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &'a Record<'a>> + use<'a> {
        self.groups.iter().flat_map(|group| &group.records)
    }

    /// For each site, the sum of its rows' tonnages, or its one value of any other amount.
    pub fn amounts(&mut self, field: Field) -> Vec<Option<f64>> {
        let Some(column) = self.columns.get(field) else { return Vec::new() };
        let is_tonnage = matches!(field, Field::Waste | Field::Recyclables);
        if let Some(record) =
            self.records().find(|record| is_tonnage && column.cell(record).is_some_and(|it| it.is_merged))
        {
            let notice =
                Notice::new("this cell is merged with another, so its tonnage would count twice", "Give each its own");
            self.notes.error(column.place(record, notice));
        }
        let scale = self.scale(field, column);
        let mut numbers = self.numbers(field, column, scale);
        let mut amounts = Vec::new();
        let mut gaps = Vec::new();
        // The gaps in the waste have their own message, and a register may say "unknown" in any words.
        let has_facilities = self.format.subject == Subject::Facilities;
        let is_gap = |text: &str| is_no_value(text) || (field == Field::Waste || has_facilities) && is_words(text);
        for group in self.groups {
            let records = if is_tonnage { &group.records[..] } else { std::slice::from_ref(group.telling(column)) };
            let read = |record: &Record| {
                let cell = column.cell(record).filter(|_| !is_gap(column.text(record)))?;
                let place = |notice| column.place(record, notice);
                self.notes.keep(if field.is_signed() {
                    numbers.signed(cell, place)
                } else {
                    numbers.amount(cell, place)
                })
            };
            let amount = records.iter().filter_map(read).reduce(|a, b| a + b);
            amounts.push(amount.map(|amount| self.row_scale(field, &records[0]).unwrap_or(scale).apply(amount)));
            let text = group.text(self.columns, field);
            if is_gap(text) && field != Field::Waste && (!text.is_empty() || is_tonnage) {
                gaps.push(&records[0]);
            }
        }
        if let Some(record) = gaps.first() {
            let outcome = if is_tonnage { "taken as 0" } else { "left blank" };
            let message = format!("{} of the sites have no number here, and were {outcome}", gaps.len());
            self.notes.warn(column.place(record, Notice::new(message, "Fill in any that should have one")));
        }
        numbers.finish(self.notes);
        amounts
    }

    /// The reader for a column, with the decimal mark that the setting, the column or its table's other columns show.
    fn numbers(&self, field: Field, column: &Column, scale: Scale) -> Numbers {
        let beside = |field: Field| self.columns.get(field).filter(|it| it.origin.is_joined == column.origin.is_joined);
        let shown_by_all = || {
            let amounts = self.format.subject.fields().filter(|field| field.measure() != Measure::Other);
            let marks: Vec<Mark> = amounts.filter_map(|field| beside(field)?.mark).collect();
            marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first))
        };
        let mut numbers =
            Numbers::new(column.origin.mark.or(column.mark).or_else(shown_by_all), column.origin.separator);
        // Coordinates are often pasted in from elsewhere, so their mark is only a hint.
        numbers.hint = beside(Field::Lat).and_then(|lat| lat.mark);
        let is_whole = field == Field::Population
            || !matches!(field.measure(), Measure::Fee | Measure::Carbon)
                && scale.apply(1.0) <= 1.0
                && self.has_thousands(column);
        if is_whole
            && (field != Field::Population || scale == Scale::ONE)
            && self.texts(column).any(|it| it.contains('.'))
        {
            numbers.hint = Some(Mark::Comma);
        }
        numbers
    }

    fn texts<'c>(&self, column: &'c Column) -> impl Iterator<Item = &'a str> + use<'a, 'c> {
        self.records()
            .filter(|record| column.cell(record).is_some_and(|cell| !cell.is_number))
            .map(|record| column.text(record))
    }

    /// Whether the dots in a column such as `12.000`, `8.500`, `850` part thousands. Nobody who writes a plain `850`
    /// pads fractions with zeros, and nobody writes three decimals that all end in 00.
    fn has_thousands(&self, column: &Column) -> bool {
        let figures = || self.texts(column).filter(|text| !is_no_value(text) && *text != "0");
        let (dotted, plain): (Vec<&str>, Vec<&str>) = figures().partition(|text| text.contains('.'));
        let is_padded = !plain.is_empty() && dotted.iter().any(|text| text.ends_with('0'));
        plain.iter().all(|text| text.len() <= 3)
            && (is_padded || dotted.len() >= 3 && dotted.iter().all(|text| text.ends_with("00")))
    }
}
