//! GeoPackage: an SQLite database with a table for each layer. It is opened in memory, and only read.

use std::io::Read;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB};

use super::{Crs, EXPORT_AGAIN, Layer, ensure_room, well_known};
use crate::Notice;
use crate::names::fold;
use crate::read::geometry::Geometry;
use crate::read::line::Cell;
use crate::read::notes::{listed, quoted};

const MAGIC: &[u8] = b"SQLite format 3\0";

/// The tables that describe the layers.
const CATALOGUE: [&str; 2] = ["gpkg_geometry_columns", "gpkg_spatial_ref_sys"];

pub fn is_one(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

fn unreadable(why: impl std::fmt::Display) -> Notice {
    Notice::new(format!("the GeoPackage cannot be read: {why}"), EXPORT_AGAIN)
}

/// The layer called `wanted`, or else the only one. `cure` says how to choose one.
pub fn read(bytes: &[u8], wanted: Option<&str>, cure: impl Fn(&str) -> String) -> Result<Layer, Notice> {
    let database = open(bytes).map_err(unreadable)?;
    // A view is a program, which could run for ever.
    let tables = texts(&database, "SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0")?;
    let is_table = |name: &str| tables.iter().any(|table| table[0] == name);
    if !CATALOGUE.into_iter().all(is_table) {
        return Err(unreadable("it is a database with no layers"));
    }
    let mut layers = texts(
        &database,
        "SELECT table_name, column_name, organization || ':' || organization_coordsys_id, definition \
         FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) LIMIT 10000",
    )?;
    layers.retain(|layer| is_table(&layer[0]));
    let chosen: Vec<_> =
        layers.iter().filter(|layer| wanted.is_none_or(|name| fold(name) == fold(&layer[0]))).collect();
    let [[table, column, code, definition]] =
        chosen.iter().flat_map(|layer| layer.first_chunk()).collect::<Vec<_>>()[..]
    else {
        let first = layers.first().ok_or_else(|| unreadable("it has no layers"))?;
        let fault = wanted
            .map_or("it is not clear which layer to read".into(), |it| format!("there is no layer {}", quoted(it)));
        let message = format!("{fault}: the file has {}", listed(layers.iter().map(|layer| &layer[0])));
        return Err(Notice::new(message, cure(&first[0])));
    };
    let mut layer = features(&database, table, column)?;
    if !code.is_empty() && !code.to_uppercase().starts_with("NONE") || definition.contains('[') {
        let crs = Crs::named(code).or_else(|_| Crs::from_wkt(definition));
        layer.crs =
            Some(crs.map_err(|why| unreadable(format_args!("its coordinate system cannot be applied: {why}")))?);
    }
    Ok(layer)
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

fn features(database: &Connection, table: &str, shapes: &str) -> Result<Layer, Notice> {
    // The names come as rows, since rusqlite's own list of them panics on one that is not UTF-8.
    let names = texts(database, &format!("SELECT name FROM pragma_table_info('{}')", table.replace('\'', "''")))?;
    let mut layer = Layer { titles: names.concat(), ..Layer::default() };
    layer.titles.retain(|title| !title.eq_ignore_ascii_case(shapes));
    let quote = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let columns: Vec<String> = [shapes].into_iter().chain(layer.titles.iter().map(String::as_str)).map(quote).collect();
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
