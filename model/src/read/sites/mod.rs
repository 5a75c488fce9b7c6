//! From the table of sites, and any table joined to it, to the sites themselves. [`attempt`] lists the steps.

mod candidates;
mod columns;
mod groups;
mod hierarchy;
mod index;
mod joining;
mod locations;
mod omissions;
mod plausibility;
mod rehearsal;
mod repeats;
mod rows;
mod subtotals;
mod switches;
mod totals;
mod units;
mod values;
mod wants;
mod weigher;

use candidates::Candidates;
pub(super) use candidates::column_hint;
pub(super) use columns::{Columns, has_header, start};
use groups::Grouping;
pub(super) use groups::{Group, gather};
pub(super) use index::{Added, Figures, Sites};
use joining::{Joining, Remarks};
pub(super) use locations::read as locations;
use omissions::Share;
pub(super) use omissions::lack_of_locations;
pub(super) use rehearsal::{Outlook, rehearse};
pub(super) use rows::keep_entries;
pub(super) use switches::says_yes;
pub(super) use values::{Values, put_label, put_number};
pub(super) use wants::Wants;
use weigher::Weigher;

use super::account::{ColumnAccount, TableAccount};
use super::boundaries;
use super::field::Field;
use super::format::Format;
use super::geometry::location;
use super::notes::{Notes, counted, quoted, tonnes};
use super::number::is_number;
use super::role::Role;
use super::sheet::Sheet;
use super::table::{Column, Condition, Content, Key, Record, Table, titles};
use crate::{Notice, Region, Site};

/// Reads the sites. Where a value is bad its error is noted and the site kept, so that other files can be checked too.
pub(super) fn read(
    sheet: &mut Sheet,
    mut joined: Option<&mut Sheet>,
    format: &mut Format,
    wants: &Wants,
    notes: &mut Notes,
) -> Result<Sites, Notice> {
    let outlook = |sites: &Sites| {
        let sites = &sites.sites;
        let is_located = sites.iter().any(|site| site.location.is_some());
        if wants.locations && is_located && sites.iter().any(|site| site.location.is_none()) {
            return Err(lack_of_locations(sites));
        }
        let places =
            "The sites also need coordinates: take them from a table or a GIS layer of places with --join FILE";
        let gist = tonnes(sites.iter().map(|site| site.waste).sum());
        let read = format!("{} with {gist} of waste a year", counted(sites.len(), "site"));
        Ok(Outlook { read, gist, wanting: (wants.locations && !is_located).then_some(places) })
    };
    rehearse(format, notes, |format, notes| attempt(sheet, joined.as_deref_mut(), format, wants, notes), outlook)
}

/// Reads the sites under the settings as they stand.
fn attempt(
    sheet: &mut Sheet,
    joined: Option<&mut Sheet>,
    format: &Format,
    wants: &Wants,
    notes: &mut Notes,
) -> Result<Sites, Notice> {
    // The tables and their columns.
    let conditions = Condition::all(format.list(Role::Sites, "where"));
    let start = columns::start(sheet, format)?;
    let own = Table::read(sheet, start, format, None, &conditions, notes)?;
    let other = match joined {
        Some(sheet) => {
            let start = columns::start(sheet, format)?;
            Some(Table::read(sheet, start, format, Some(&own), &[], notes)?)
        }
        None => None,
    };
    let on = format.list(Role::Sites, "on").iter().map(|pair| pair.split_once('=').map_or(&pair[..], |(own, _)| own));
    let selectors: Vec<&str> = conditions.iter().map(|it| &it.header[..]).chain(on).collect();
    let tables: Vec<&Table> = [Some(&own), other.as_ref()].into_iter().flatten().collect();
    let mut columns = find_columns(&tables, &selectors, wants, format, notes)?;
    let tonnage = columns.get(columns.tonnage()).cloned().expect("a table with no tonnages has been refused");
    let weigher = Weigher::new(&tonnage, format);

    // The rows of sites.
    let skips = format.is_on(Role::Sites, "skip-missing");
    let mut records: Vec<Record> = own.lines.iter().map(|line| Record { own: line.clone(), joined: None }).collect();
    keep_entries(&mut records, sheet, &columns, notes, |records, notes| {
        totals::drop_labelled(records, &columns, &weigher, notes);
        hierarchy::drop_totals(records, &columns, &weigher, notes);
    });
    columns.ensure_calculated(&records)?;
    if !columns.is_tonnage_joined() {
        rows::settle_gaps(&mut records, &columns, skips, notes);
    }
    let mut keys = Vec::new();
    let mut remarks = Remarks::default();
    if let Some(other) = other.as_ref().filter(|_| !records.is_empty()) {
        let joining = Joining { own: &own, other, conditions: &conditions, format, wants };
        keys = joining.keys(&records, &columns, notes)?;
        columns.key = Some(keys[0].own.clone());
        (records, remarks) = joining.apply(&keys, &records, &columns, &weigher, notes)?;
        columns.ensure_calculated(&records)?;
    }
    if columns.is_tonnage_joined() {
        rows::settle_gaps(&mut records, &columns, skips, notes);
    }
    notes.omissions.extend(omissions::by_conditions(sheet, &own, &conditions, &columns, &weigher));

    // The sites.
    let grouping = Grouping { columns: &columns, weigher: &weigher, conditions: &conditions, format };
    let mut groups = grouping.apply(records, notes)?;
    remarks.error.map_or(Ok(()), Err)?;
    remarks.warnings.into_iter().for_each(|warning| notes.warn(warning));
    if skips && wants.locations {
        drop_unlocated(&mut groups, &columns, &weigher, notes);
    }
    ensure_count(groups.len()).map_err(|notice| notice.in_file(&sheet.label))?;

    // Their values and their places.
    let mut sites: Vec<Site> = groups.iter().map(|group| Site::new(&group.name, 0.0)).collect();
    let captions = [&own.captions[..], other.as_ref().map_or(&[], |other| &other.captions)];
    let mut values = Values { columns: &columns, groups: &groups, captions, format, notes, units: Vec::new() };
    let hosting = values.fill(&mut sites);
    let figures = values.figures(wants.numbers, &sites);
    let units = values.units;
    let mut areas = Vec::new();
    for (site, geometry) in sites.iter_mut().zip(locations::read(&columns, &groups, format.crs.as_ref(), notes)) {
        site.location = geometry.as_ref().and_then(|geometry| geometry.anchor()).map(location);
        areas.extend(geometry.and_then(|geometry| boundaries::area(Some(site.name.clone()), &geometry)));
    }

    // What is doubtful, and the account.
    if columns.is_named_by_id {
        check_ids_as_names(&sites, &groups, &columns, &tables, format, notes)?;
    }
    let texts = |column: &Column| groups.iter().map(|group| column.text(&group.records[0])).collect();
    let labels: Vec<Vec<&str>> = columns.others().map(texts).collect();
    let name_header = columns.get(Field::Name).map_or("name", |column| &column.address);
    for (site, field, notice) in plausibility::doubts(&sites, &labels, name_header) {
        notes.warn(columns.place(&groups[site].records[0], field, notice));
    }
    notes.tables.push(account(&own, own.lines.len(), &columns, &units));
    if let Some(other) = &other {
        let matched = groups.iter().flat_map(|group| &group.records).filter(|record| record.joined.is_some()).count();
        notes.tables.push(TableAccount {
            keys: keys.iter().map(Key::setting).collect(),
            ..account(other, matched, &columns, &units)
        });
    }
    Ok(Sites::new(sites, &groups, &columns, notes).with(areas, figures, hosting))
}

/// The column of each field. `selectors` are the headers that `where` and `on` name.
fn find_columns(
    tables: &[&Table],
    selectors: &[&str],
    wants: &Wants,
    format: &Format,
    notes: &mut Notes,
) -> Result<Columns, Notice> {
    let columns = Columns::find(tables, format, notes);
    for header in wants.numbers {
        let message = match columns.all.iter().filter(|column| column.is_called(header)).count() {
            0 if !wants.has_facilities => {
                format!("there is no column {} among {}", quoted(header), titles(&columns.all))
            }
            0 | 1 => continue,
            _ => format!("more than one column is called {}", quoted(header)),
        };
        notes.error(
            tables[0].origin.place(Notice::new(message, "Name a column of numbers that has a header of its own")),
        );
    }
    let keys: Vec<&str> = selectors.iter().copied().chain(wants.numbers.iter().map(String::as_str)).collect();
    columns.ensure_complete(tables, [selectors, &keys], format, notes)?;
    if columns.get(Field::Waste).is_none() {
        let message = "there is no waste column, so only recycling is planned";
        notes.warn(tables[0].origin.place(Notice::new(message, "If there is waste too, give --column waste=HEADER")));
    }
    let is_by_position = |it: &&Column| format.mapping(Field::Waste).is_some_and(|name| name != it.title);
    if let Some(column) = columns.get(Field::Waste).filter(is_by_position).filter(|it| is_number(&it.title)) {
        let notice = Notice::new("this row was taken for the header", "If it is a site, put a header above it");
        notes.warn(column.place_header(notice));
    }
    Ok(columns)
}

/// Leaves out the sites that have no location, unless none has one.
fn drop_unlocated(groups: &mut Vec<Group>, columns: &Columns, weigher: &Weigher, notes: &mut Notes) {
    let is_lost = |group: &Group| group.records.iter().all(|record| columns.spot(record).is_none());
    if groups.iter().all(is_lost) {
        return;
    }
    let lost: Vec<Record> = groups.extract_if(.., |group| is_lost(group)).flat_map(|group| group.records).collect();
    if let Some(first) = lost.first() {
        let others = weigher.sum(groups.iter().flat_map(|group| &group.records));
        let notice = Share::of(&lost, others, columns, weigher).omit("skip-missing", "for having no location", notes);
        notes.warn(columns.own_names().map_or(notice.clone(), |names| names.place(first, notice)));
    }
}

/// Ids that only number the rows would make a site of each year or fraction of a town.
fn check_ids_as_names(
    sites: &[Site],
    groups: &[Group],
    columns: &Columns,
    tables: &[&Table],
    format: &Format,
    notes: &mut Notes,
) -> Result<(), Notice> {
    let candidates = Candidates { columns: columns.others().collect(), tables, format };
    let names = candidates.likely(Field::Name).first().copied();
    let are_apart = sites.iter().all(|site| site.location.is_some());
    let records = || groups.iter().flat_map(|group| group.records.iter().cloned()).collect();
    if plausibility::mostly_coincide(sites)
        || !are_apart && names.is_some_and(|names| groups::is_long_form(records(), names, columns))
    {
        return Err(columns.lack(Field::Name, &candidates, true));
    }
    if let Some((ids, names)) = columns.get(Field::Name).filter(|it| it.content == Content::RowNumbers).zip(names) {
        let cure = format!("If {} has their names, give {}", names.shown(), column_hint(Field::Name, names));
        notes.warn(ids.place_header(Notice::new("the sites are called by their row numbers", cure)));
    }
    Ok(())
}

fn ensure_count(sites: usize) -> Result<(), Notice> {
    match sites {
        0 => Err(Notice::new("there are no sites under the header", "Add a row for each")),
        1..=Region::MAX_SITES => Ok(()),
        _ => {
            let message = format!("there are over {} sites, which is the limit", Region::MAX_SITES);
            Err(Notice::new(message, "Merge neighbouring sites, or choose a part of the region with --where"))
        }
    }
}

/// How a table was read. `units` are those of its fields.
pub(super) fn account(table: &Table, rows_used: usize, columns: &Columns, units: &[(Field, String)]) -> TableAccount {
    let column = |column: &Column| {
        let field = columns.field_of(column);
        let unit = units.iter().find(|(it, name)| Some(*it) == field && !name.is_empty()).map(|(_, name)| name.clone());
        ColumnAccount {
            header: column.label().into(),
            address: column.address.clone(),
            field: field.map(Field::name),
            unit,
        }
    };
    TableAccount {
        file: table.origin.label.clone(),
        role: if table.origin.is_joined { Role::Join } else { table.origin.subject.into() }.section(),
        header_row: table.origin.row,
        rows: table.rows,
        rows_used,
        columns: table
            .columns
            .iter()
            .filter(|it| !it.title.is_empty() || columns.field_of(it).is_some())
            .map(column)
            .collect(),
        keys: Vec::new(),
    }
}
