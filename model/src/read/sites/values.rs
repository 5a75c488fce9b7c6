//! Turning the cells of the sites table into numbers, coordinates and yes or no, a column at a time.

use super::Field;
use super::columns::Columns;
use crate::names::fold;
use crate::read::format::{Format, Role};
use crate::read::header::{Header, Measure, Scale, is_among};
use crate::read::notes::{Notes, quoted};
use crate::read::number::{Mark, Numbers, degrees, is_dash, is_missing};
use crate::read::sheet::Line;
use crate::{Location, Notice, Site};

const YES: &str = "yes y true t 1 1.0 1,0 sim s si oui ja verdadeiro verdadero vrai wahr vero";
const NO: &str = "no n false f 0 0.0 0,0 nao non nein nee falso faux falsch";
/// Marks that mean yes, and make an empty cell of their column mean no.
const TICKS: &str = "x ✓ ✔";

pub(super) struct Values<'a> {
    pub columns: &'a Columns,
    pub lines: &'a [Line<'a>],
    pub format: &'a Format<'a>,
    pub separator: Option<u8>,
    pub notes: &'a mut Notes,
}

fn store<T>(sites: &mut [Site], values: Vec<Option<T>>, set: impl Fn(&mut Site, T)) {
    sites.iter_mut().zip(values).for_each(|(site, value)| value.into_iter().for_each(|value| set(site, value)));
}

impl Values<'_> {
    /// Gives each site the values in its row. An empty or bad cell leaves the default.
    pub fn fill(&mut self, sites: &mut [Site]) {
        use Field::*;
        store(sites, self.amounts(Waste), |site, tonnes| site.waste = tonnes);
        store(sites, self.amounts(Recyclables), |site, tonnes| site.recyclables = tonnes);
        store(sites, self.amounts(Population), |site, people| site.population = Some(people));
        store(sites, self.locations(), |site, location| site.location = Some(location));
        store(sites, self.switches(ExistingStation), |site, is_so| site.existing_station = is_so);
        store(sites, self.switches(CanHostStation), |site, is_so| site.can_host_station = is_so);
        store(sites, self.switches(CanHostCentre), |site, is_so| site.can_host_centre = is_so);
        store(sites, self.switches(CanHostIncinerator), |site, is_so| site.can_host_incinerator = is_so);
        store(sites, self.amounts(StationCapacity), |site, tonnes| site.station_capacity = Some(tonnes));
        store(sites, self.amounts(CentreCapacity), |site, tonnes| site.centre_capacity = Some(tonnes));
        store(sites, self.amounts(StationCost), |site, euros| site.station_cost = Some(euros));
        store(sites, self.amounts(CentreCost), |site, euros| site.centre_cost = Some(euros));
        store(sites, self.amounts(IncineratorCost), |site, euros| site.incinerator_cost = euros);
    }

    fn amounts(&mut self, field: Field) -> Vec<Option<f64>> {
        let Some(column) = self.columns.get(field) else { return Vec::new() };
        let (scale, mut numbers) = (self.scale(field, &column.title, &column.unit), self.numbers(field));
        let (mut amounts, mut gaps) = (Vec::new(), Vec::new());
        for line in self.lines {
            let (text, place) = (line.text(column.index), self.columns.place(line, field));
            let amount = if text.is_empty() && field == Field::Waste {
                Err(place(Notice::new("the cell is empty", "Give the tonnes a year, or 0 if the site has none")))
            } else if text.is_empty() || is_missing(text) && field != Field::Waste {
                gaps.extend((!text.is_empty() || field == Field::Recyclables).then_some(line));
                Ok(None)
            } else {
                numbers.amount(&line.cells[column.index], place).map(|amount| Some(scale.apply(amount)))
            };
            amounts.push(self.notes.keep(amount).flatten());
        }
        if let Some(line) = gaps.first() {
            let outcome = if field == Field::Recyclables { "taken as 0" } else { "left blank" };
            let message = format!("{} of the sites have no number here, and were {outcome}", gaps.len());
            self.notes.warn(self.columns.place(line, field)(Notice::new(message, "Fill in any that should have one")));
        }
        numbers.finish(self.notes);
        amounts
    }

    /// The conversion that a column's header asks for.
    fn scale(&mut self, field: Field, title: &str, unit: &str) -> Scale {
        let stated = Header::new(&format!("{title} ({unit})")).unit(field.measure());
        let (scale, place) = (stated.scale.unwrap_or(Scale::ONE), self.columns.place_at(self.columns.row, field));
        let ours = match field.measure() {
            Measure::Tonnes => "tonnes a year",
            Measure::Euros => "euros a year",
            _ => "inhabitants",
        };
        if stated.is_foreign {
            let notice =
                Notice::new(format!("this unit cannot be turned into {ours}"), "Convert the column, and rename it");
            self.notes.error(place(notice));
        } else if stated.is_doubtful || scale != Scale::ONE {
            let message = format!("each 1 in this column was read as {} {ours}", scale.apply(1.0));
            self.notes.warn(place(Notice::new(message, format!("If that is wrong, give the column in {ours}"))));
        }
        scale
    }

    /// The reader for a column, with the decimal mark that the setting, the column or the other columns show.
    fn numbers(&self, field: Field) -> Numbers {
        let shown_in = |field: Field| {
            let column = self.columns.get(field)?.index;
            self.lines.iter().find_map(|line| Mark::shown_by(line.cells.get(column)?))
        };
        let shown_by_all = || {
            let amounts = Field::ALL.into_iter().filter(|field| field.measure() != Measure::Other);
            let marks: Vec<Mark> = amounts.filter_map(shown_in).collect();
            marks.first().copied().filter(|first| marks.iter().all(|mark| mark == first))
        };
        let mark = self.format.mark(Role::Sites).or_else(|| shown_in(field)).or_else(shown_by_all);
        let mut numbers = Numbers::new(mark, self.separator);
        // Coordinates are often pasted in from elsewhere, so their mark is only a hint unless the separator agrees.
        numbers.hint = shown_in(Field::Lat);
        if numbers.is_comma_separated && numbers.hint == Some(Mark::Point) {
            numbers.mark = mark.or(numbers.hint);
        }
        numbers
    }

    fn locations(&mut self) -> Vec<Option<Location>> {
        if self.columns.get(Field::Lat).and(self.columns.get(Field::Lon)).is_none() {
            return Vec::new();
        }
        let location = |line: &Line| {
            let is_blank =
                |field| matches!(self.columns.text(line, field), text if text.is_empty() || is_missing(text));
            if is_blank(Field::Lat) && is_blank(Field::Lon) {
                return None;
            }
            let [lat, lon] =
                [(Field::Lat, "latitude", 90.0), (Field::Lon, "longitude", 180.0)].map(|(field, name, most)| {
                    let text = self.columns.text(line, field);
                    let angle = degrees(text).filter(|angle| angle.abs() <= most).ok_or_else(|| {
                        let cure =
                            format!("Give degrees (WGS 84) from -{most} to {most}, or list both columns under ignore");
                        self.columns.place(line, field)(Notice::new(format!("{} is not a {name}", quoted(text)), cure))
                    });
                    self.notes.keep(angle)
                });
            Some(Location { lat: lat?, lon: lon? })
        };
        self.lines.iter().map(location).collect()
    }

    fn switches(&mut self, field: Field) -> Vec<Option<bool>> {
        let words: Vec<String> = self.lines.iter().map(|line| fold(self.columns.text(line, field))).collect();
        let blank = words.iter().any(|word| is_among(word, TICKS)).then_some(false);
        let switch = |(word, line): (&String, &Line)| match word {
            _ if word.is_empty() => blank,
            _ if is_among(word, YES) || is_among(word, TICKS) => Some(true),
            _ if is_among(word, NO) || is_dash(word) => Some(false),
            _ => {
                let message = format!("{} is neither yes nor no", quoted(self.columns.text(line, field)));
                let notice = Notice::new(message, "Write yes or no, true or false, 1 or 0, or x for yes");
                self.notes.keep(Err(self.columns.place(line, field)(notice)))
            }
        };
        let switches: Vec<Option<bool>> = words.iter().zip(self.lines).map(switch).collect();
        let has = |value| switches.contains(&value);
        if field != Field::ExistingStation && has(Some(true)) && has(None) && !has(Some(false)) {
            let message = "an empty cell means yes, so this column rules out no site";
            let notice = Notice::new(message, "Write no where the facility cannot go");
            self.notes.warn(self.columns.place_at(self.columns.row, field)(notice));
        }
        switches
    }
}
