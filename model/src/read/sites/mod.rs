//! From the table of sites, and any table joined to it, to the sites themselves. [`read`] lists the steps.

mod advice;
mod columns;
mod groups;
mod index;
mod locations;
mod plausibility;
mod rows;
mod subtotals;
mod values;

use columns::Columns;
pub(super) use columns::has_header;
pub(super) use index::{Figures, Sites};
use values::Values;

use super::account::{ColumnAccount, TableAccount};
use super::boundaries;
use super::field::Field;
use super::format::{Format, Role};
use super::geometry::location;
use super::header::Header;
use super::notes::{Notes, flag, quoted};
use super::sheet::Sheet;
use super::table::{self, Column, Condition, Key, Record, Table, titles};
use crate::{Notice, Region, Site};

/// Whether a column is anything but the ids that a GIS makes up for each export, which mean nothing in another file.
fn is_stable(column: &Column) -> bool {
    !Header::new(&column.title).mentions("objectid fid")
}

/// Reads the sites. Where a value is bad its error is noted and the site kept, so that other files can be checked too.
/// The columns called `wanted` are read as numbers, whatever they mean.
pub(super) fn read(
    sheet: &mut Sheet,
    joined: Option<&mut Sheet>,
    format: &Format,
    wanted: &[String],
    notes: &mut Notes,
) -> Result<Sites, Notice> {
    let conditions = Condition::all(format.list(Role::Sites, "where"));
    let row = columns::header_row(sheet, format)?;
    let mut own = Table::read(sheet, row, format.mark(Role::Sites), false, &conditions, notes)?;
    let other = match joined {
        Some(sheet) => {
            let row = columns::header_row(sheet, format)?;
            Some(Table::read(sheet, row, format.mark(Role::Join), true, &[], notes)?)
        }
        None => None,
    };
    let on = format.list(Role::Sites, "on").iter().map(|pair| pair.split_once('=').map_or(&pair[..], |(own, _)| own));
    let selectors: Vec<&str> = conditions.iter().map(|it| &it.header[..]).chain(on).collect();
    let tables: Vec<&Table> = [Some(&own), other.as_ref()].into_iter().flatten().collect();
    let columns = find_columns(&tables, &selectors, wanted, format, notes)?;
    let lack_of_names = columns
        .is_named_by_id
        .then(|| columns.lack(Field::Name, &advice::likely(Field::Name, &columns, &tables), format));

    let mut records: Vec<Record> = own.lines.drain(..).map(|own| Record { own, joined: None }).collect();
    let selected = records.len();
    rows::keep_sites(&mut records, sheet, &own.origin, &columns, notes);
    values::ensure_calculated(&records, &columns)?;
    let (sums, skips) = (format.is_on(Role::Sites, "sum-rows"), format.is_on(Role::Sites, "skip-missing"));
    let is_waste_joined = columns.get(columns.tonnage()).is_some_and(|column| column.origin.is_joined);
    if !is_waste_joined {
        rows::settle_gaps(&mut records, &columns, skips, notes);
    }
    let mut keys = Vec::new();
    if let Some(other) = other.as_ref().filter(|_| !records.is_empty()) {
        keys = join_keys(&own, other, &records, format)?;
        let name = |record: &Record| {
            Some(columns.text(record, Field::Name))
                .filter(|it| !it.is_empty())
                .unwrap_or(keys[0].own.text(record))
                .to_owned()
        };
        records = table::join((&own.columns, records), other, &keys, &conditions, is_waste_joined, name, notes)?;
        values::ensure_calculated(&records, &columns)?;
    }
    if is_waste_joined {
        rows::settle_gaps(&mut records, &columns, skips, notes);
    }
    let groups = groups::of(records, &columns, sums, notes)?;
    ensure_count(groups.len()).map_err(|notice| notice.in_file(&sheet.label))?;

    let mut sites: Vec<Site> = groups.iter().map(|group| Site::new(&group.name, 0.0)).collect();
    let captions = [&own.captions[..], other.as_ref().map_or(&[], |other| &other.captions)];
    let mut values = Values { columns: &columns, groups: &groups, captions, format, notes, units: Vec::new() };
    values.fill(&mut sites);
    let figures = wanted.iter().filter_map(|header| {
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
    // Ids that only number the rows would make a site of each year or fraction of a town.
    lack_of_names.filter(|_| plausibility::mostly_coincide(&sites)).map_or(Ok(()), Err)?;
    let texts = |column: &Column| groups.iter().map(|group| column.text(&group.records[0])).collect();
    let labels: Vec<Vec<&str>> = columns.others().map(texts).collect();
    let name_header = columns.get(Field::Name).map_or("name", |column| &column.title);
    for (site, field, notice) in plausibility::doubts(&sites, &labels, name_header) {
        notes.warn(columns.place(&groups[site].records[0], field, notice));
    }
    notes.tables.push(account(&own, selected, &columns, &units));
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
    let lack = |&field: &Field| columns.lack(field, &advice::likely(field, &columns, tables), format);
    let is_layer = tables.iter().flat_map(|table| &table.lines).any(|line| line.geometry.is_some());
    let mut missing = columns.missing(format, selectors);
    // Every layer numbers its features, which is no reason to do without their names.
    let is_numbered = is_layer && columns.is_named_by_id && columns.get(Field::Name).is_some_and(|it| !is_stable(it));
    if is_numbered && !advice::likely(Field::Name, &columns, tables).is_empty() {
        missing.insert(0, Field::Name);
    }
    // Without names or tonnages there is nothing more to check.
    let is_vital = |field: &Field| matches!(field, Field::Name | Field::Waste);
    let vital = missing.iter().rposition(is_vital);
    for (_, field) in missing.iter().enumerate().filter(|(at, _)| Some(*at) != vital) {
        notes.error(lack(field));
    }
    if let Some(at) = vital {
        return Err(lack(&missing[at]));
    }
    if columns.get(Field::Waste).is_none() {
        let message = "there is no waste column, so only recycling is planned";
        notes.warn(tables[0].origin.place(Notice::new(message, "Add one, with zeros if that is what you mean")));
    }
    columns.check_unused(format, selectors, is_layer || columns.used().any(|(field, _)| field.is_location()), notes);
    Ok(columns)
}

/// The columns to join on: those that `on` names, or else the ids, or else the names.
fn join_keys(own: &Table, other: &Table, records: &[Record], format: &Format) -> Result<Vec<Key>, Notice> {
    let refuse = |message: String| {
        let likeliest = Key::likeliest(&own.columns, records, other).map(|key| flag("on", &key.setting()));
        let cure =
            format!("Name the columns that match, as in {}", likeliest.as_deref().unwrap_or("--on HEADER=HEADER"));
        other.origin.place(Notice::new(message, cure))
    };
    let called = |table: &Table, title: &str| {
        let column = table.columns.iter().find(|column| column.is_called(title)).cloned();
        column.ok_or_else(|| {
            refuse(format!("--on names {}, but the columns are {}", quoted(title), titles(&table.columns)))
        })
    };
    let named = |pair: &String| {
        let (ours, theirs) = pair.split_once('=').unwrap_or((pair, pair));
        Ok(Key { own: called(own, ours)?, other: called(other, theirs)? })
    };
    let keys: Vec<Key> = format.list(Role::Sites, "on").iter().map(named).collect::<Result<_, Notice>>()?;
    if !keys.is_empty() {
        return Ok(keys);
    }
    let by = |field| {
        let [own, other] = [own, other].map(|table| columns::field_in(table, field, format).filter(is_stable));
        Some(Key { own: own?, other: other? })
    };
    let (by_id, by_name) = (by(Field::Id), by(Field::Name));
    if let Some((ids, names)) = by_id.as_ref().zip(by_name.as_ref())
        && let Some(record) = ids.conflict(names, records, other)
    {
        let message = format!("the id and the name of {} lead to different rows here", quoted(names.own.text(record)));
        let [ids, names] = [ids, names].map(|key| flag("on", &key.setting()));
        return Err(other.origin.place(Notice::new(message, format!("Say which to go by: {names} or {ids}"))));
    }
    let key = by_id.or(by_name).map(|key| vec![key]);
    key.ok_or_else(|| refuse(format!("there is no id or name to join on among {}", titles(&other.columns))))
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
        ColumnAccount { header: column.title.clone(), field: field.map(Field::name), unit }
    };
    TableAccount {
        file: table.origin.label.clone(),
        role: if table.origin.is_joined { Role::Join } else { Role::Sites }.section(),
        header_row: table.origin.row,
        rows: table.rows,
        rows_used,
        columns: table.columns.iter().filter(|column| !column.title.is_empty()).map(column).collect(),
        keys: Vec::new(),
    }
}
