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
mod totals;
mod values;
mod weigher;

use candidates::{Candidates, column_hint};
use columns::Columns;
pub(super) use columns::has_header;
use groups::{Group, Grouping};
pub(super) use index::{Figures, Sites};
use joining::{Joining, Remarks};
use omissions::Share;
pub(super) use omissions::lack_of_locations;
pub(super) use rehearsal::read;
use values::Values;
use weigher::Weigher;

use super::account::{ColumnAccount, TableAccount};
use super::boundaries;
use super::field::Field;
use super::format::{Format, Role};
use super::geometry::location;
use super::notes::{Notes, quoted};
use super::number::is_number;
use super::sheet::Sheet;
use super::table::{Column, Condition, Content, Key, Record, Table, is_feature_id, titles};
use crate::{Notice, Region, Site};

/// What the rest of a reading asks of the sites.
#[derive(Default)]
pub(super) struct Wants<'w> {
    /// The columns to read as numbers, whatever they mean.
    pub numbers: &'w [String],
    /// There is no other source of distances, so each site needs a location.
    pub locations: bool,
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
    let own = Table::read(sheet, start, format.mark(Role::Sites), None, &conditions, notes)?;
    let other = match joined {
        Some(sheet) => {
            let start = columns::start(sheet, format)?;
            Some(Table::read(sheet, start, format.mark(Role::Join), Some(&own), &[], notes)?)
        }
        None => None,
    };
    let on = format.list(Role::Sites, "on").iter().map(|pair| pair.split_once('=').map_or(&pair[..], |(own, _)| own));
    let selectors: Vec<&str> = conditions.iter().map(|it| &it.header[..]).chain(on).collect();
    let tables: Vec<&Table> = [Some(&own), other.as_ref()].into_iter().flatten().collect();
    let mut columns = find_columns(&tables, &selectors, wants.numbers, format, notes)?;
    let tonnage = columns.get(columns.tonnage()).cloned().expect("a table with no tonnages has been refused");
    let weigher = Weigher::new(&tonnage, format);

    // The rows of sites.
    let skips = format.is_on(Role::Sites, "skip-missing");
    let mut records: Vec<Record> = own.lines.iter().map(|line| Record { own: line.clone(), joined: None }).collect();
    rows::keep_sites(&mut records, sheet, &own.origin, &columns, &weigher, notes);
    values::ensure_calculated(&records, &columns)?;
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
        values::ensure_calculated(&records, &columns)?;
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
    values.fill(&mut sites);
    let figures = wants.numbers.iter().filter_map(|header| {
        let column = columns.all.iter().find(|column| column.is_called(header))?;
        Some((header.clone(), values.figures(column, &sites)))
    });
    let figures = figures.collect();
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
    let mut sites = Sites::new(sites, areas, &groups, &columns, notes);
    sites.figures = figures;
    Ok(sites)
}

/// The column of each field. `selectors` are the headers that `where` and `on` name.
fn find_columns(
    tables: &[&Table],
    selectors: &[&str],
    wanted: &[String],
    format: &Format,
    notes: &mut Notes,
) -> Result<Columns, Notice> {
    let columns = Columns::find(tables, format, notes);
    if let Some(header) = selectors.iter().find(|header| !columns.all.iter().any(|column| column.is_called(header))) {
        let message = format!("--where or --on names {}, but the columns are {}", quoted(header), titles(&columns.all));
        return Err(tables[0].origin.place(Notice::new(message, "Name one of those")));
    }
    for header in wanted {
        let message = match columns.all.iter().filter(|column| column.is_called(header)).count() {
            1 => continue,
            0 => format!("there is no column {} among {}", quoted(header), titles(&columns.all)),
            _ => format!("more than one column is called {}", quoted(header)),
        };
        notes.error(
            tables[0].origin.place(Notice::new(message, "Name a column of numbers that has a header of its own")),
        );
    }
    let selectors: &[&str] = &selectors.iter().copied().chain(wanted.iter().map(String::as_str)).collect::<Vec<_>>();
    let candidates = Candidates { columns: columns.others().collect(), tables, format };
    let is_layer = tables.iter().flat_map(|table| &table.lines).any(|line| line.geometry.is_some());
    let mut missing = columns.missing(format, selectors);
    // Every layer numbers its features, which is no reason to do without their names.
    let is_made_up = |ids: &Column| is_feature_id(&ids.title) && (is_layer || ids.origin.is_joined);
    let is_numbered = columns.is_named_by_id && columns.get(Field::Name).is_some_and(is_made_up);
    if is_numbered && !candidates.likely(Field::Name).is_empty() {
        missing.insert(0, Field::Name);
    }
    let mut lacks: Vec<Notice> =
        missing.iter().enumerate().map(|(at, &field)| columns.lack(field, &candidates, at == 0)).collect();
    // Without names or tonnages there is nothing more to check.
    let is_vital = missing.iter().any(|field| matches!(field, Field::Name | Field::Waste));
    let last = if is_vital { lacks.pop() } else { None };
    lacks.into_iter().for_each(|lack| notes.error(lack));
    last.map_or(Ok(()), Err)?;
    if columns.get(Field::Waste).is_none() {
        let message = "there is no waste column, so only recycling is planned";
        notes.warn(tables[0].origin.place(Notice::new(message, "If there is waste too, give --column waste=HEADER")));
    }
    let is_by_position = |it: &&Column| columns::mapping(format, Field::Waste).is_some_and(|name| name != it.title);
    if let Some(column) = columns.get(Field::Waste).filter(is_by_position).filter(|it| is_number(&it.title)) {
        let notice = Notice::new("this row was taken for the header", "If it is a site, put a header above it");
        notes.warn(column.place_header(notice));
    }
    columns.check_unused(format, selectors, is_layer || columns.used().any(|(field, _)| field.is_location()), notes);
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

fn account(table: &Table, rows_used: usize, columns: &Columns, units: &[(Field, String)]) -> TableAccount {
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
        role: if table.origin.is_joined { Role::Join } else { Role::Sites }.section(),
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
