//! GeoPackage: an SQLite database with a table for each layer. It is opened in memory, and only read.

use std::io::Read;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB};

use super::{Crs, EXPORT_AGAIN, Layer, ensure_room, wal, well_known};
use crate::Notice;
use crate::names::fold;
use crate::read::geometry::Geometry;
use crate::read::line::Cell;
use crate::read::notes::{listed, quoted};

const MAGIC: &[u8] = b"SQLite format 3\0";

/// How a rollback journal starts while its transaction is unfinished.
const JOURNAL: &[u8] = b"\xd9\xd5\x05\xf9\x20\xa1\x63\xd7";

/// A table that the GeoPackage lists.
#[derive(Default)]
struct Listing {
    table: String,
    /// The column of geometries, which a plain table lacks.
    shapes: Option<String>,
    /// The id of its coordinate system.
    system: String,
}

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

fn unreadable(why: impl std::fmt::Display) -> Notice {
    Notice::new(format!("the GeoPackage cannot be read: {why}"), EXPORT_AGAIN)
}

/// Applies the edits that are pending in the files beside it, its write-ahead `log` and its rollback `journal`.
pub fn bring_up_to_date(bytes: &mut Vec<u8>, log: &[u8], journal: &[u8]) -> Result<(), Notice> {
    let cure = "Open it in your GIS and close it again, which settles them";
    if journal.starts_with(JOURNAL) {
        return Err(Notice::new("the -journal file beside it shows that some edits are half saved", cure));
    }
    wal::apply(bytes, log).ok_or_else(|| Notice::new("the edits in the -wal file beside it cannot be applied", cure))
}

/// The layer or plain table called `wanted`, or else the only one. `cure` says how to choose one.
pub fn read(bytes: &[u8], wanted: Option<&str>, cure: impl Fn(&str) -> String) -> Result<Layer, Notice> {
    let database = open(bytes).map_err(unreadable)?;
    // A view is a program, which could run for ever.
    let tables = texts(&database, "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0")?.concat();
    let is_table = |name: &str| tables.iter().any(|table| table.eq_ignore_ascii_case(name));
    let (listings, views): (Vec<_>, Vec<_>) =
        listings(&database, is_table)?.into_iter().partition(|it| is_table(&it.table));
    let is_wanted = |listing: &&Listing| wanted.is_none_or(|name| fold(name) == fold(&listing.table));
    let mut chosen: Vec<&Listing> = listings.iter().filter(is_wanted).collect();
    // Plain tables mostly serve a layer, as its styles or its lists of values.
    if chosen.iter().any(|listing| listing.shapes.is_some()) {
        chosen.retain(|listing| listing.shapes.is_some());
    }
    match (&chosen[..], views.iter().find(is_wanted)) {
        ([listing], _) => {
            let crs = if is_table("gpkg_spatial_ref_sys") { system(&database, &listing.system)? } else { None };
            Ok(Layer { crs, ..features(&database, listing)? })
        }
        ([], Some(view)) => {
            let message = format!("the layer {} is a view, or is missing", quoted(&view.table));
            Err(Notice::new(message, "Export it as a layer of its own"))
        }
        _ => {
            let first = listings.first().ok_or_else(|| unreadable("it has no layers"))?;
            let fault = wanted
                .map_or("it is not clear which layer to read".into(), |it| format!("there is no layer {}", quoted(it)));
            let message = format!("{fault}: the file has {}", listed(listings.iter().map(|listing| &listing.table)));
            Err(Notice::new(message, cure(&first.table)))
        }
    }
}

/// The layers, and then the plain tables.
fn listings(database: &Connection, is_table: impl Fn(&str) -> bool) -> Result<Vec<Listing>, Notice> {
    let mut listings = Vec::new();
    if is_table("gpkg_geometry_columns") {
        for row in texts(database, "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns LIMIT 10000")? {
            listings.push(Listing { table: row[0].clone(), shapes: Some(row[1].clone()), system: row[2].clone() });
        }
    }
    if is_table("gpkg_contents") {
        let query = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('attributes', 'aspatial') LIMIT 10000";
        listings
            .extend(texts(database, query)?.concat().into_iter().map(|table| Listing { table, ..Listing::default() }));
    }
    Ok(listings)
}

/// The coordinate system with this id, unless it is undefined.
fn system(database: &Connection, id: &str) -> Result<Option<Crs>, Notice> {
    // The standard keeps 0 and -1 for undefined systems.
    let Some(id) = id.parse::<i64>().ok().filter(|&id| id > 0) else { return Ok(None) };
    let row = |columns: &str| {
        texts(database, &format!("SELECT {columns} FROM gpkg_spatial_ref_sys WHERE srs_id = {id} LIMIT 1"))
            .map(|it| it.concat())
    };
    let [code, definition] = &row("organization || ':' || organization_coordsys_id, definition")?[..] else {
        return Ok(None);
    };
    let named = Crs::named(code);
    if named.is_ok() {
        return Ok(named.ok());
    }
    // An extension adds a column for the systems that the older text cannot describe.
    let newer = || row("definition_12_063").unwrap_or_default().concat();
    let defined = match Crs::from_wkt(&if definition.contains('[') { definition.clone() } else { newer() }) {
        Ok(None) if code.to_uppercase().starts_with("EPSG") && !definition.contains('[') => named.map(Some),
        defined => defined,
    };
    defined.map_err(|why| {
        let message = format!("its coordinate system, {}, cannot be applied: {why}", quoted(code));
        Notice::new(message, "Export the layer in EPSG:4326 (WGS 84)")
    })
}

fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    // QGIS leaves the two bytes after the page size asking for a write-ahead log, which memory cannot have.
    let (before, after) = (bytes.get(..18).unwrap_or_default(), bytes.get(20..).unwrap_or_default());
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact(MAIN_DB, before.chain(&[1, 1][..]).chain(after), bytes.len(), true)?;
    Ok(database)
}

fn cell(value: ValueRef) -> Cell<'static> {
    match value {
        ValueRef::Integer(number) => Cell::new(number.to_string(), true),
        ValueRef::Real(number) => Cell::new(number.to_string(), true),
        ValueRef::Text(text) => Cell::new(String::from_utf8_lossy(text).into_owned(), false),
        ValueRef::Null | ValueRef::Blob(_) => Cell::default(),
    }
}

/// The rows of a query, as text.
fn texts(database: &Connection, query: &str) -> Result<Vec<Vec<String>>, Notice> {
    let mut statement = database.prepare(query).map_err(unreadable)?;
    let width = statement.column_count();
    let row = |row: &rusqlite::Row| (0..width).map(|at| Ok(cell(row.get_ref(at)?).text.into_owned())).collect();
    statement.query_map([], row).and_then(Iterator::collect).map_err(unreadable)
}

fn features(database: &Connection, Listing { table, shapes, .. }: &Listing) -> Result<Layer, Notice> {
    // The names come as rows, since rusqlite's own list of them panics on one that is not UTF-8.
    let names = texts(database, &format!("SELECT name FROM pragma_table_info('{}')", table.replace('\'', "''")))?;
    let mut layer = Layer { titles: names.concat(), ..Layer::default() };
    layer.titles.retain(|title| shapes.as_ref().is_none_or(|shapes| !title.eq_ignore_ascii_case(shapes)));
    let quote = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let mut columns = vec![shapes.as_deref().map_or("NULL".to_owned(), quote)];
    columns.extend(layer.titles.iter().map(|title| quote(title)));
    let query = format!("SELECT {} FROM {}", columns.join(", "), quote(table));
    let mut statement = database.prepare(&query).map_err(unreadable)?;
    let mut rows = statement.query([]).map_err(unreadable)?;
    while let Some(row) = rows.next().map_err(unreadable)? {
        ensure_room(layer.features.len() + 1, columns.len())?;
        let geometry = match row.get_ref(0).map_err(unreadable)? {
            ValueRef::Null => Some(Geometry::default()),
            value => value.as_blob().ok().and_then(geometry),
        };
        let place = layer.features.len() + 1;
        let damaged = || unreadable(format_args!("the geometry of feature {place} is damaged, or made of curves"));
        let cells: Result<_, _> = (1..columns.len()).map(|at| row.get_ref(at).map(cell)).collect();
        layer.features.push((cells.map_err(unreadable)?, geometry.ok_or_else(damaged)?));
    }
    Ok(layer)
}

/// Eight bytes of header, a bounding box whose size the header's flags give, and then WKB.
fn geometry(blob: &[u8]) -> Option<Geometry> {
    let flags = blob.strip_prefix(b"GP")?.get(1)?;
    let bounding_box = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7))?;
    well_known::from_binary(blob.get(8 + bounding_box..)?)
}
