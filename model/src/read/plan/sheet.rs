//! A plan from a table with a row for each site: `name`, `station`, `centre`, `incinerator` and, if wanted, `hosts`,
//! sizes, transfers and shares.

use super::{Draft, Onward, PlanFile};
use crate::plan_format::{outlet_header, share_header, size_header, transfer_headers, unguard};
use crate::read::Row;
use crate::{Choice, Facility, InputError, Leg, Notice, Share};

pub(super) const NAME: &str = "name";
const STATION: &str = "station";
const CENTRE: &str = "centre";
const INCINERATOR: &str = "incinerator";
pub(super) const HOSTS: &str = "hosts";

/// Whether a row heads such a table.
pub(super) fn is_header(row: &Row) -> bool {
    place(row, NAME).is_some() && place(row, STATION).or(place(row, CENTRE)).is_some()
}

/// The columns of `header` that are headed `column`, whatever the case.
fn places(header: &Row, column: &str) -> impl Iterator<Item = usize> {
    let matches = move |cell: &str| cell.trim().to_lowercase().replace("center", CENTRE) == column;
    (0..header.cells.len()).filter(move |&place| matches(&header.cells[place]))
}

pub(super) fn place(header: &Row, column: &str) -> Option<usize> {
    places(header, column).next()
}

pub(super) struct Sheet<'a> {
    pub draft: Draft<'a>,
    pub header: &'a Row,
    /// Each site named in the incinerator column, with its row.
    incinerators: Vec<(usize, usize)>,
    /// Each facility in the hosts column, with its site and its row.
    pub hosted: Vec<(Facility, usize, usize)>,
}

impl<'a> Sheet<'a> {
    pub fn new(draft: Draft<'a>, header: &'a Row) -> Self {
        Self { draft, header, incinerators: vec![], hosted: vec![] }
    }

    /// Reads the `rows` under the header of a whole plan.
    pub fn read_plan(mut self, rows: &[Row]) -> Result<PlanFile, InputError> {
        self.check_header();
        rows.iter().for_each(|row| self.read(row));
        if self.draft.allows_several() {
            let open = self.open(Facility::Incinerator);
            self.draft.open_incinerators(open);
        } else {
            self.place_incinerator();
        }
        self.draft.plan.stations = self.open(Facility::Station);
        self.draft.plan.centres = self.open(Facility::Centre);
        self.draft.finish()
    }

    pub fn has(&self, column: &str) -> bool {
        place(self.header, column).is_some()
    }

    fn check_header(&mut self) {
        let instance = self.draft.instance;
        let has_recycling =
            instance.scenario().max_centres > 0 && instance.sites().iter().any(|site| site.recyclables > 0.0);
        let incinerator_is_known = self.has(HOSTS)
            || (0..instance.sites().len()).any(|site| instance.choice(Facility::Incinerator, site) == Choice::Open);
        for (column, needed) in [
            (NAME, true),
            (STATION, instance.has_waste()),
            (CENTRE, has_recycling),
            (INCINERATOR, instance.has_waste() && !incinerator_is_known),
            (HOSTS, false),
        ] {
            let notice = match places(self.header, column).count() {
                0 if needed => {
                    Notice::new(format!("no column is headed \"{column}\""), "Add it, or check its spelling")
                }
                2.. => Notice::new(format!("two columns are headed \"{column}\""), "Rename or delete one"),
                _ => continue,
            };
            self.draft.errors.push(notice.at_row(self.header.number));
        }
    }

    /// The text under `column`, unless it is blank.
    pub fn cell<'r>(&self, row: &'r Row, column: &str) -> Option<&'r str> {
        row.cells.get(place(self.header, column)?).map(String::as_str).filter(|cell| !cell.trim().is_empty())
    }

    fn find(&self, cell: &str) -> Result<usize, Notice> {
        let region = self.draft.instance.region();
        region.find(unguard(cell)).or_else(|unknown| region.find(cell).map_err(|_| unknown))
    }

    pub fn refuse(&mut self, notice: Notice, row: usize, column: &str) {
        self.draft.errors.push(notice.at_row(row).in_column(column));
    }

    pub fn site(&mut self, row: &Row, column: &str) -> Option<usize> {
        self.find(self.cell(row, column)?).map_err(|unknown| self.refuse(unknown, row.number, column)).ok()
    }

    fn read(&mut self, row: &Row) {
        let decides = [STATION, CENTRE, INCINERATOR, HOSTS].into_iter().any(|column| self.cell(row, column).is_some());
        match self.cell(row, NAME) {
            None if decides => return self.refuse(Notice::new("the name is empty", "Name the site"), row.number, NAME),
            None => return,
            // A row of totals, or a remark.
            Some(name) if !decides && self.find(name).is_err() => {
                let notice = Notice::new(format!("\"{name}\" is not a site, and is ignored"), "Check its spelling");
                return self.draft.warnings.push(notice.at_row(row.number).in_column(NAME));
            }
            Some(_) => {}
        }
        let [site, station, centre, incinerator] =
            [NAME, STATION, CENTRE, INCINERATOR].map(|column| self.site(row, column));
        self.incinerators.extend(incinerator.map(|site| (site, row.number)));
        let Some(site) = site else { return };
        if let Err(twice) = self.draft.assign(site, station, centre) {
            self.refuse(twice, row.number, NAME);
        }
        self.draft.plan.incinerator_of[site] = incinerator;
        self.read_sizes(row, site);
        self.read_transfers(row, site);
        self.read_shares(row, site);
        self.read_hosts(row, HOSTS, site);
    }

    /// Reads the facilities at `site`: one kind in any words that name it, or several kinds of one word each.
    pub fn read_hosts(&mut self, row: &Row, column: &str, site: usize) {
        let cell = self.cell(row, column).unwrap_or_default().trim().to_lowercase().replace("center", CENTRE);
        let instance = self.draft.instance;
        let kind = |words: &str| {
            let is_called = |&kind: &Facility| {
                kind.noun() == words
                    || instance.sites()[site].label(kind).is_some_and(|label| label.to_lowercase() == words)
            };
            words.parse().ok().or_else(|| Facility::ALL.iter().copied().find(is_called))
        };
        let words = if kind(&cell).is_some() { vec![&cell[..]] } else { cell.split([' ', ',', ';', '+']).collect() };
        for word in words.into_iter().filter(|word| !word.is_empty()) {
            if let Some(facility) = kind(word) {
                self.hosted.push((facility, site, row.number));
            } else {
                let notice = Notice::new(format!("\"{word}\" is no facility"), "Write station, centre or incinerator");
                self.refuse(notice, row.number, column);
            }
        }
    }

    /// Reads a town's shares but the first, which is in the usual columns.
    fn read_shares(&mut self, row: &Row, town: usize) {
        for place in 1..self.header.cells.len() {
            for leg in [Leg::Collection, Leg::Recycling] {
                let column = share_header(leg, place);
                let kinds = Facility::ALL.iter().copied().filter(|&kind| Leg::to(kind) == leg);
                let headers: Vec<(Facility, String)> = kinds.map(|kind| (kind, outlet_header(kind, place))).collect();
                let outlets: Vec<_> = headers.iter().filter(|(_, header)| self.cell(row, header).is_some()).collect();
                let part = self.cell(row, &column).map(|cell| (cell, cell.trim().parse::<f64>()));
                let outcome = match (&outlets[..], part) {
                    ([], None) => continue,
                    ([(facility, header)], Some((_, Ok(part)))) if (0.0..=1.0).contains(&part) => {
                        let Some(site) = self.site(row, header) else { continue };
                        self.draft.share(Share::new(town, *facility, site, part))
                    }
                    ([_], part) => {
                        let message = format!("\"{}\" is not a share", part.map_or("", |(cell, _)| cell));
                        Err(Notice::new(message, "Write a number from 0 to 1, such as 0.25"))
                    }
                    _ => {
                        let headers: Vec<&str> = headers.iter().map(|(_, header)| &header[..]).collect();
                        Err(Notice::new(
                            "this share needs one place to go",
                            format!("Fill in {}", headers.join(" or ")),
                        ))
                    }
                };
                if let Err(unclear) = outcome {
                    self.refuse(unclear, row.number, &column);
                }
            }
        }
    }

    pub fn tonnes(&mut self, row: &Row, column: &str) -> Option<f64> {
        let cell = self.cell(row, column)?;
        let tonnes = cell.trim().parse().ok().filter(|tonnes| (0.0..f64::INFINITY).contains(tonnes));
        if tonnes.is_none() {
            let cure = "Write it like 45000 or 1250.5, with no mark between thousands";
            self.refuse(Notice::new(format!("\"{cell}\" is not a tonnage"), cure), row.number, column);
        }
        tonnes
    }

    pub fn read_sizes(&mut self, row: &Row, site: usize) {
        for &facility in Facility::ALL {
            let column = size_header(facility);
            let Some(capacity) = self.tonnes(row, &column) else { continue };
            if !self.draft.instance.is_sized(facility, site) {
                let cure = format!("Only a new {facility} has one, and only if {facility}-size is given");
                self.draft
                    .warnings
                    .push(Notice::new("this size is ignored", cure).at_row(row.number).in_column(&column));
            }
            self.draft.size(facility, site, capacity);
        }
    }

    fn read_transfers(&mut self, row: &Row, station: usize) {
        for [to, amount] in (0..self.header.cells.len()).map(transfer_headers) {
            let tonnes = self.tonnes(row, &amount);
            if let Some(incinerator) = self.site(row, &to) {
                if let Err(unclear) = self.draft.send_on(Onward { station, incinerator, tonnes }) {
                    self.refuse(unclear, row.number, &to);
                }
            } else if tonnes.is_some() && self.cell(row, &to).is_none() {
                self.refuse(Notice::new("these tonnes go nowhere", format!("Fill in {to}")), row.number, &amount);
            }
        }
    }

    pub fn hosts(&self, facility: Facility) -> impl Iterator<Item = (usize, usize)> {
        self.hosted.iter().filter(move |hosted| hosted.0 == facility).map(|&(_, site, row)| (site, row))
    }

    /// Where there can be only one, the incinerator column decides; failing that the hosts column, and failing that the scenario.
    fn place_incinerator(&mut self) {
        let instance = self.draft.instance;
        let name = |site: usize| &instance.sites()[site].name;
        let hosts: Vec<_> = self.hosts(Facility::Incinerator).collect();
        let (column, named) = if self.incinerators.is_empty() {
            (HOSTS, hosts.clone())
        } else {
            (INCINERATOR, self.incinerators.clone())
        };
        let Some(&(site, first_row)) = named.first() else {
            let forced =
                (0..instance.sites().len()).find(|&site| instance.choice(Facility::Incinerator, site) == Choice::Open);
            self.draft.plan.incinerator = forced.filter(|_| instance.has_waste());
            return;
        };
        self.draft.plan.incinerator = Some(site);
        if let Some(&(other, row)) = named.iter().find(|other| other.0 != site) {
            let message =
                format!("the incinerator is at \"{}\" here, but at \"{}\" in row {first_row}", name(other), name(site));
            let cure = "Name the same site in every row, or allow more with max-incinerators";
            self.refuse(Notice::new(message, cure), row, column);
        } else if let Some(&(_, row)) = hosts.iter().find(|host| host.0 != site) {
            let message = format!("the incinerator is taken to be at \"{}\", as its own column says", name(site));
            self.draft.warnings.push(Notice::new(message, "Take it out of this cell").at_row(row).in_column(HOSTS));
        }
    }

    /// The open facilities of a kind.
    fn open(&mut self, facility: Facility) -> Vec<usize> {
        if !self.has(HOSTS) {
            return self.draft.implied(facility);
        }
        let mut open: Vec<usize> = self.hosts(facility).map(|(site, _)| site).collect();
        for site in self.draft.used(facility) {
            if !open.contains(&site) {
                open.push(site);
                let name = &self.draft.instance.sites()[site].name;
                let article = if facility == Facility::Incinerator { "an" } else { "a" };
                let message =
                    format!("{article} {facility} is taken to be open at \"{name}\", since a site sends there");
                self.draft
                    .warnings
                    .push(Notice::new(message, "If that is meant, list it under hosts").in_column(HOSTS));
            }
        }
        open
    }
}
