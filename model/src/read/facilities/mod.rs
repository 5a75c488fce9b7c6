//! From a table of facilities to sites that make no waste, and host only their own kind. [`attempt`] lists the steps.
//!
//! Its columns, rows, values and locations are read just as those of the sites are.

mod names;
mod nearness;
mod sorting;

use sorting::{Entry, Sorting};

use super::field::{Field, Term};
use super::format::Format;
use super::geometry::location;
use super::header::is_total;
use super::hint::{Cure, Hint};
use super::notes::{Notes, counted, listed, quoted};
use super::role::Role;
use super::sheet::Sheet;
use super::sites::{self, Added, Columns, Group, Outlook, Sites, Values, Wants};
use super::sort::Status;
use super::table::{Condition, Record, Table};
use crate::{Facility, Location, Notice, Region, Site};

/// Reads one table of facilities, to go with the `sites` that have been read so far.
pub(super) fn read(
    sheet: &mut Sheet,
    sites: &Sites,
    format: &mut Format,
    wants: &Wants,
    notes: &mut Notes,
) -> Result<Added, Notice> {
    let outlook = |added: &Added| {
        let read = counted(added.sites.len(), "facility");
        Ok(Outlook { gist: read.clone(), read, wanting: None })
    };
    sites::rehearse(format, notes, |format, notes| attempt(sheet, sites, format, wants, notes), outlook)
}

/// Reads the table under the settings as they stand.
fn attempt(
    sheet: &mut Sheet,
    sites: &Sites,
    format: &Format,
    wants: &Wants,
    notes: &mut Notes,
) -> Result<Added, Notice> {
    // The table and its columns.
    let conditions = Condition::all(format.list(Role::Facilities, "where"));
    let start = sites::start(sheet, format)?;
    let table = Table::read(sheet, start, format, None, &conditions, notes)?;
    let mut columns = Columns::find(&[&table], format, notes);
    sorting::adopt_columns(&mut columns, &table, format, notes);
    let selectors: Vec<&str> = conditions.iter().map(|it| &it.header[..]).collect();
    let keys: Vec<&str> = selectors.iter().copied().chain(wants.numbers.iter().map(String::as_str)).collect();
    columns.ensure_complete(&[&table], [&selectors, &keys], format, notes)?;

    // Its rows.
    let mut records: Vec<Record> = table.lines.iter().map(|line| Record { own: line.clone(), joined: None }).collect();
    sites::keep_entries(&mut records, sheet, &columns, notes, |records, _| {
        // A plant may be called Total, but then it has a place and a kind.
        let has_kind = |record: &Record| columns.get(Field::Kind).is_none_or(|column| !column.text(record).is_empty());
        records.retain(|it| columns.spot(it).is_some() && has_kind(it) || !is_total(columns.text(it, Field::Name)));
    });
    columns.ensure_calculated(&records)?;
    let rows: Vec<Group> = records.into_iter().map(|it| Group { name: String::new(), records: vec![it] }).collect();

    // A register of a whole country has faults in rows that nobody wants. Choosing the region's rows cures them first.
    let towns = &sites.sites[..sites.towns];
    let places = locate(&rows, &columns, format, &mut Notes::default());
    let selection = nearness::selection(&rows, &places, towns, &columns, &conditions);
    let reader = Reader { table: &table, columns: &columns, sites, format, wants };
    let Some(selection) = selection else { return reader.facilities(rows, &sheet.name, notes) };
    let earlier = notes.take_errors();
    let added = reader.facilities(rows, &sheet.name, notes);
    let is_sound = notes.take_errors().is_empty();
    earlier.into_iter().for_each(|error| notes.error(error));
    match added {
        Ok(added) if is_sound => {
            notes.warn(selection);
            Ok(added)
        }
        _ => Err(selection),
    }
}

fn locate(rows: &[Group], columns: &Columns, format: &Format, notes: &mut Notes) -> Vec<Option<Location>> {
    let geometries = sites::locations(columns, rows, format.crs.as_ref(), notes);
    let mut places: Vec<_> = geometries.iter().map(|it| it.as_ref()?.anchor().map(location)).collect();
    places.resize(rows.len(), None);
    places
}

/// A table whose columns are known.
struct Reader<'r, 'a> {
    table: &'r Table<'a>,
    columns: &'r Columns,
    sites: &'r Sites,
    format: &'r Format<'r>,
    wants: &'r Wants<'r>,
}

impl Reader<'_, '_> {
    fn facilities(&self, rows: Vec<Group>, title: &str, notes: &mut Notes) -> Result<Added, Notice> {
        let Self { table, columns, format, .. } = *self;
        let mut entries = Sorting { table, columns, format }.entries(rows, title, notes)?;
        if self.wants.locations {
            self.settle_unlocated(&mut entries, notes)?;
        }
        names::settle(&mut entries, columns, self.sites, notes)?;
        self.ensure_count(entries.len())?;

        let mut sites: Vec<Site> = entries.iter().map(|entry| Site::new(&entry.row.name, 0.0)).collect();
        let (rows, sorts): (Vec<Group>, Vec<_>) = entries.into_iter().map(|it| (it.row, (it.hosts, it.label))).unzip();
        let captions = [&table.captions[..], &[]];
        let mut values = Values { columns, groups: &rows, captions, format, notes, units: Vec::new() };
        values.fill(&mut sites);
        for (site, (hosts, label)) in sites.iter_mut().zip(&sorts) {
            host(site, hosts, *label);
        }
        fill_own_terms(&mut sites, &mut values);
        let has = |term| columns.used().any(|(field, _)| field.term() == Some(term));
        // It also says which tons a fee or the room is in.
        if format.capacity_unit().is_some() && ![Term::Capacity, Term::Room, Term::Fee].into_iter().any(has) {
            let cure = "Name that column with --facilities-column capacity=HEADER";
            values
                .notes
                .warn(table.origin.place(Notice::new("facilities-unit has no effect without capacities", cure)));
        }
        let figures = values.figures(self.wants.numbers, &sites);
        let units = values.units;

        let places = locate(&rows, columns, format, notes);
        sites.iter_mut().zip(&places).for_each(|(site, place)| site.location = *place);
        if let Some((first, notice)) = nearness::strays(&sites, &self.sites.sites[..self.sites.towns]) {
            notes.warn(columns.place(&rows[first].records[0], Field::Lat, notice));
        }
        notes.tables.push(sites::account(table, sites.len(), columns, &units));
        let texts = |field| rows.iter().map(|row| row.text(columns, field).to_owned()).collect();
        Ok(Added { sites, ids: texts(Field::Id), given_names: texts(Field::Name), figures })
    }

    /// Refuses the facilities that have no location, or with `skip-missing` leaves them out.
    fn settle_unlocated(&self, entries: &mut Vec<Entry>, notes: &mut Notes) -> Result<(), Notice> {
        let columns = self.columns;
        let is_lost = |entry: &Entry| columns.spot(entry.record()).is_none();
        let lost: Vec<&Record> = entries.iter().filter(|entry| is_lost(entry)).map(Entry::record).collect();
        let Some(&first) = lost.first() else { return Ok(()) };
        if lost.len() == entries.len() {
            let cure = "Name their columns with --facilities-column lat=HEADER --facilities-column lon=HEADER, and with \
                --crs EPSG:NNNN if they are projected; or list the facilities in a table of distances";
            return Err(self.table.origin.place(Notice::new("the facilities have no coordinates", cure)));
        }
        let size = format!("{} of the {}", lost.len(), counted(entries.len(), "facility"));
        let names = listed(lost.iter().map(|record| columns.text(record, Field::Name)));
        if !self.format.is_on(Role::Facilities, "skip-missing") {
            let hint = Hint::switch("skip-missing");
            let cure = Cure::hinted(format!("Give them some, or leave out {size} by {hint}"), hint);
            return Err(columns.place(first, Field::Lat, cure.of(format!("there are no coordinates for {names}"))));
        }
        let notice =
            Notice::new(format!("left out for having no location, {size}: {names}"), "The plan cannot use them");
        notes.warn(columns.place(first, Field::Lat, notice));
        entries.retain(|entry| !is_lost(entry));
        Ok(())
    }

    fn ensure_count(&self, count: usize) -> Result<(), Notice> {
        let notice = match count {
            0 => Notice::new("there is no facility here that is open or a candidate", "Add a row for each"),
            _ if self.sites.sites.len() + count <= Region::MAX_SITES => return Ok(()),
            _ => Notice::new(
                format!("with these facilities there are over {} sites, which is the limit", Region::MAX_SITES),
                "Choose the region's rows with --facilities-where",
            ),
        };
        Err(notice.in_file(&self.table.origin.label))
    }
}

/// Makes a site host what its row says, and nothing else.
fn host(site: &mut Site, hosts: &[(Facility, Status)], label: Option<&str>) {
    for &facility in Facility::ALL {
        let status = hosts.iter().find(|host| host.0 == facility).map(|host| host.1);
        *site.can_host_mut(facility) = status.is_some();
        *site.exists_mut(facility) = status.is_some_and(|status| status != Status::Candidate);
        if status == Some(Status::MayClose) {
            site.may_close = Some(true);
        }
        if let Some(label) = label.filter(|_| status.is_some() && site.incinerator_label.is_none()) {
            sites::put_label(site, facility, label.to_owned());
        }
    }
}

/// Gives each site the columns such as `capacity`, as those of the kinds that it hosts.
fn fill_own_terms(sites: &mut [Site], values: &mut Values) {
    let hosted = |site: &Site| Facility::ALL.iter().copied().filter(|&it| site.can_host(it)).collect::<Vec<_>>();
    for (site, label) in sites.iter_mut().zip(values.words(Field::Own(Term::Label))) {
        for (facility, label) in hosted(site).into_iter().zip(label) {
            sites::put_label(site, facility, label);
        }
    }
    for (field, column) in values.columns.used() {
        let Field::Own(term) = field else { continue };
        let amounts = if term == Term::Label { Vec::new() } else { values.amounts(field) };
        for ((site, row), amount) in sites.iter_mut().zip(values.groups).zip(amounts) {
            let Some(amount) = amount else { continue };
            let record = &row.records[0];
            for facility in hosted(site) {
                if facility != Facility::Incinerator && amount < 0.0 {
                    let message =
                        format!("{} is negative, as only an incinerator's may be", quoted(column.text(record)));
                    values.notes.error(column.place(record, Notice::new(message, "Give 0 or more")));
                } else if facility != Facility::Incinerator && term == Term::Room {
                    let message = format!("the room of a {facility} has no effect, since its waste does not stay");
                    values.notes.warn(column.place_header(Notice::new(message, "Give it a capacity instead")));
                }
                sites::put_number(site, facility, term, amount);
            }
        }
    }
}
