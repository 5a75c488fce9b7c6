//! Turning the cells of the sites table into numbers and yes or no, a column at a time.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::groups::Group;
use crate::names::{fold, tidy};
use crate::read::field::Field;
use crate::read::format::Format;
use crate::read::header::Header;
use crate::read::line::UNCALCULATED;
use crate::read::notes::{Notes, flag, listed, quoted};
use crate::read::number::{Mark, Numbers, is_dash, is_no_value, is_words};
use crate::read::table::{Column, Record};
use crate::read::unit::{Measure, Scale, Stated, Unit, is_among, words};
use crate::{Notice, Site};

const YES: &str = "yes y true t 1 1.0 1,0 sim s si oui ja verdadeiro verdadero vrai wahr vero";
const NO: &str = "no n false f 0 0.0 0,0 nao non nein nee falso faux falsch";
/// Marks that mean yes, and make an empty cell of their column mean no.
const TICKS: &str = "x ✓ ✔";

const UNIT_TITLES: &str = "unit units uom unitofmeasure unitmeasure unidad unidade unite unita einheit satuan";

const UNIT_CURE: &str = "Give --waste-unit, as in --waste-unit kg/day: t, kg, kt, short-ton or lb, \
    with /day, /week or /month if not a year";

pub(super) const US_TONS_CURE: &str = "If these are US tons, give --waste-unit short-ton, with any /day";

pub(super) struct Values<'a> {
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
    sites.iter_mut().zip(values).for_each(|(site, value)| value.into_iter().for_each(|value| set(site, value)));
}

impl<'a> Values<'a> {
    /// Gives each site the values in its rows. An empty or bad cell leaves the default.
    pub fn fill(&mut self, sites: &mut [Site]) {
        use Field::*;
        store(sites, self.amounts(Waste), |site, tonnes| site.waste = tonnes);
        store(sites, self.amounts(Recyclables), |site, tonnes| site.recyclables = tonnes);
        store(sites, self.amounts(Population), |site, people| site.population = Some(people));
        store(sites, self.switches(ExistingStation), |site, is_so| site.existing_station = is_so);
        store(sites, self.switches(CanHostStation), |site, is_so| site.can_host_station = is_so);
        store(sites, self.switches(CanHostCentre), |site, is_so| site.can_host_centre = is_so);
        store(sites, self.switches(CanHostIncinerator), |site, is_so| site.can_host_incinerator = is_so);
        store(sites, self.amounts(StationCapacity), |site, tonnes| site.station_capacity = Some(tonnes));
        store(sites, self.amounts(CentreCapacity), |site, tonnes| site.centre_capacity = Some(tonnes));
        store(sites, self.amounts(StationCost), |site, money| site.station_cost = Some(money));
        store(sites, self.amounts(CentreCost), |site, money| site.centre_cost = Some(money));
        store(sites, self.amounts(IncineratorCost), Site::set_incinerator_cost);
        store(sites, self.switches(ExistingIncinerator), |site, is_so| site.existing_incinerator = is_so);
        store(sites, self.words(IncineratorLabel), |site, label| site.incinerator_label = Some(label));
        store(sites, self.amounts(IncineratorCapacity), |site, tonnes| site.incinerator_capacity = Some(tonnes));
        store(sites, self.amounts(StationFee), |site, money| site.station_fee = Some(money));
        store(sites, self.amounts(CentreFee), |site, money| site.centre_fee = Some(money));
        store(sites, self.amounts(IncineratorFee), |site, money| site.incinerator_fee = Some(money));
    }

    /// For each site, the number in any column as it is written: of either sign, and in no particular unit.
    pub fn figures(&mut self, column: &Column, sites: &[Site]) -> Vec<Result<f64, Notice>> {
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

    fn words(&self, field: Field) -> Vec<Option<String>> {
        let texts = self.groups.iter().map(|group| group.text(self.columns, field));
        texts.map(|text| (!is_no_value(text)).then(|| tidy(text))).collect()
    }

    fn records(&self) -> impl Iterator<Item = &'a Record<'a>> + use<'a> {
        self.groups.iter().flat_map(|group| &group.records)
    }

    /// For each site, the sum of its rows' tonnages, or its one value of any other amount.
    fn amounts(&mut self, field: Field) -> Vec<Option<f64>> {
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
        let (mut numbers, mut amounts, mut gaps) = (self.numbers(field, column, scale), Vec::new(), Vec::new());
        for group in self.groups {
            let records = if is_tonnage { &group.records[..] } else { std::slice::from_ref(group.telling(column)) };
            // The gaps in the waste have their own message.
            let is_gap = |text: &str| is_no_value(text) || field == Field::Waste && is_words(text);
            let read = |record: &Record| {
                let cell = column.cell(record).filter(|_| !is_gap(column.text(record)))?;
                self.notes.keep(numbers.amount(cell, |notice| column.place(record, notice)))
            };
            amounts.push(records.iter().filter_map(read).reduce(|a, b| a + b).map(|amount| scale.apply(amount)));
            let text = group.text(self.columns, field);
            if is_no_value(text) && field != Field::Waste && (!text.is_empty() || is_tonnage) {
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

    /// The conversion that the setting or a column's header asks for.
    fn scale(&mut self, field: Field, column: &Column) -> Scale {
        let header = column.header();
        let stated = field.measure().stated_in(&header);
        let ours = match field.measure() {
            Measure::Tonnes => "tonnes a year",
            Measure::Money => "in money a year",
            Measure::Fee => "in money a tonne",
            _ => "inhabitants",
        };
        let is_ruled = field == Field::Waste
            || field == Field::Recyclables && !matches!(stated, Stated::Known(_) | Stated::Foreign);
        let setting = self.format.waste_unit().filter(|_| is_ruled);
        let cure = if is_ruled { UNIT_CURE.to_owned() } else { format!("Convert the column to {ours}, and rename it") };
        let plain = || Unit {
            scale: Scale::ONE,
            name: if field.measure() == Measure::Tonnes { "t a year" } else { "" }.into(),
        };
        let unit =
            setting.clone().unwrap_or_else(|| if let Stated::Known(unit) = &stated { unit.clone() } else { plain() });
        let read_as = format!("each 1 in this column was read as {} {ours}", unit.scale.apply(1.0));
        let notice = |message: &str, cure: &str| column.place_header(Notice::new(message, cure));
        let is_tons = words(&header).iter().any(|word| word == "tons") && !header.to_lowercase().contains("metric");
        match stated {
            _ if setting.is_some() && field == Field::Waste => {}
            _ if setting.is_some() => self.notes.warn(notice(&read_as, "If that is wrong, put its unit in its header")),
            Stated::Foreign => {
                let cure = "Choose a column of weights for the whole site, with --column FIELD=HEADER";
                let cure = if field.measure() == Measure::Tonnes { cure } else { "Convert the column, and rename it" };
                self.notes.error(notice(&format!("this unit cannot be turned into {ours}"), cure));
            }
            Stated::Unclear => self.notes.error(notice("the unit in this header is not understood", &cure)),
            _ if is_tons && field == Field::Waste => {
                self.notes.warn(notice(&read_as, US_TONS_CURE));
            }
            _ if stated == Stated::Doubtful || unit.scale != Scale::ONE => {
                let cure = if field == Field::Waste { "give --waste-unit" } else { "correct its header" };
                self.notes.warn(notice(&read_as, &format!("If that is wrong, {cure}")));
            }
            Stated::Nothing if field == Field::Waste => self.check_captions(column),
            _ => {}
        }
        if field == Field::Waste {
            self.check_unit_column(setting.is_some(), unit.scale);
        }
        self.units.push((field, unit.name));
        unit.scale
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
                Notice::new(format!("this column gives the unit as {}", quoted(text)), UNIT_CURE)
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

    /// The reader for a column, with the decimal mark that the setting, the column or its table's other columns show.
    fn numbers(&self, field: Field, column: &Column, scale: Scale) -> Numbers {
        let beside = |field: Field| self.columns.get(field).filter(|it| it.origin.is_joined == column.origin.is_joined);
        let shown_by_all = || {
            let amounts = Field::ALL.into_iter().filter(|field| field.measure() != Measure::Other);
            let marks: Vec<Mark> = amounts.filter_map(|field| beside(field)?.mark).collect();
            marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first))
        };
        let mut numbers =
            Numbers::new(column.origin.mark.or(column.mark).or_else(shown_by_all), column.origin.separator);
        // Coordinates are often pasted in from elsewhere, so their mark is only a hint.
        numbers.hint = beside(Field::Lat).and_then(|lat| lat.mark);
        let is_whole = field == Field::Population
            || field.measure() != Measure::Fee && scale.apply(1.0) <= 1.0 && self.has_thousands(column);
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

    fn switches(&mut self, field: Field) -> Vec<Option<bool>> {
        let Some(column) = self.columns.get(field) else { return Vec::new() };
        let words: Vec<String> = self.groups.iter().map(|group| fold(group.text(self.columns, field))).collect();
        let blank = words.iter().any(|word| is_among(word, TICKS)).then_some(false);
        let switch = |(word, group): (&String, &Group)| match word {
            _ if word.is_empty() => blank,
            _ if is_among(word, YES) || is_among(word, TICKS) => Some(true),
            _ if is_among(word, NO) || is_dash(word) => Some(false),
            _ => {
                let message = format!("{} is neither yes nor no", quoted(group.text(self.columns, field)));
                let notice = Notice::new(message, "Write yes or no, true or false, 1 or 0, or x for yes");
                self.notes.keep(Err(column.place(group.telling(column), notice)))
            }
        };
        let switches: Vec<Option<bool>> = words.iter().zip(self.groups).map(switch).collect();
        let has = |value| switches.contains(&value);
        if !matches!(field, Field::ExistingStation | Field::ExistingIncinerator)
            && has(Some(true))
            && has(None)
            && !has(Some(false))
        {
            let message = "an empty cell means yes, so this column rules out no site";
            self.notes.warn(column.place_header(Notice::new(message, "Write no where the facility cannot go")));
        }
        switches
    }
}

/// Refuses a table in which a column that is used has a formula that was never calculated.
pub(super) fn ensure_calculated(records: &[Record], columns: &Columns) -> Result<(), Notice> {
    for (_, column) in columns.used() {
        if let Some(record) = records.iter().find(|record| column.text(record) == UNCALCULATED) {
            let notice =
                Notice::new(format!("this is {UNCALCULATED}"), "Open the workbook in a spreadsheet, and save it again");
            return Err(column.place(record, notice));
        }
    }
    Ok(())
}
