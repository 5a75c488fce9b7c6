//! Writing small workbooks and GIS layers, as other programs would.

use std::io::{Cursor, Write};

use serde_json::{Map, Value, json};
use shapefile::{Point, Polygon, PolygonRing, ShapeWriter};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// A feature's attributes, and its one point or the corners of its area.
pub type Row = (Vec<String>, Vec<[f64; 2]>);

pub fn zipped(parts: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// From rows of cells parted by commas. `=7` is a formula whose stored value is 7.
pub fn xlsx(rows: &str, merged: &[&str]) -> Vec<u8> {
    let row = |(line, row): (&str, u32)| {
        let cell = |(text, column): (&str, char)| match text.strip_prefix('=') {
            _ if text.is_empty() => String::new(),
            Some(value) => format!(r#"<c r="{column}{row}"><f>B2*7</f><v>{value}</v></c>"#),
            _ if text.parse::<f64>().is_ok() => format!(r#"<c r="{column}{row}"><v>{text}</v></c>"#),
            _ => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#),
        };
        format!(r#"<row r="{row}">{}</row>"#, line.split(',').zip('A'..).map(cell).collect::<String>())
    };
    let rows: String = rows.lines().zip(1..).map(row).collect();
    let merged: String = merged.iter().map(|range| format!(r#"<mergeCell ref="{range}"/>"#)).collect();
    let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |kind, to| {
        format!(r#"<Relationships><Relationship Id="a" Type="{kinds}/{kind}" Target="{to}"/></Relationships>"#)
    };
    zipped(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/workbook.xml",
            &format!(r#"<workbook xmlns:r="{kinds}"><sheets><sheet name="One" r:id="a"/></sheets></workbook>"#),
        ),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"),
        ),
    ])
}

/// From the XML of a table's rows.
pub fn ods(rows: &str) -> Vec<u8> {
    let content =
        format!(r#"<office:spreadsheet><table:table table:name="One">{rows}</table:table></office:spreadsheet>"#);
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    zipped(&[("mimetype", kind), ("META-INF/manifest.xml", "<manifest/>"), ("content.xml", &content)])
}

pub fn geojson(titles: &[&str], rows: &[Row], epsg: u32) -> String {
    let feature = |(cells, corners): &Row| {
        let value = |text: &String| text.parse::<f64>().map_or(json!(text), Value::from);
        let properties: Map<_, _> = titles.iter().map(|title| title.to_string()).zip(cells.iter().map(value)).collect();
        let (kind, at) = if let [at] = corners[..] { ("Point", json!(at)) } else { ("Polygon", json!([corners])) };
        json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": at}})
    };
    let crs = json!({"type": "name", "properties": {"name": format!("urn:ogc:def:crs:EPSG::{epsg}")}});
    json!({"type": "FeatureCollection", "crs": crs, "features": rows.iter().map(feature).collect::<Value>()})
        .to_string()
}

/// The `.shp` and the `.dbf`, in which numbers are of type `F`, as ArcGIS writes them.
pub fn shapefile(titles: &[&str], rows: &[Row]) -> (Vec<u8>, Vec<u8>) {
    const WIDTH: usize = 24;
    let mut shp = Cursor::new(Vec::new());
    let corners = || rows.iter().map(|row| row.1.iter().map(|&[x, y]| Point::new(x, y)).collect::<Vec<_>>());
    if rows[0].1.len() == 1 {
        ShapeWriter::new(&mut shp).write_shapes(&corners().flatten().collect::<Vec<_>>()).unwrap();
    } else {
        let areas: Vec<_> = corners().map(|ring| Polygon::new(PolygonRing::Outer(ring))).collect();
        ShapeWriter::new(&mut shp).write_shapes(&areas).unwrap();
    }
    let padded = |bytes: &[u8], filling, width| [bytes, &vec![filling; width - bytes.len()]].concat();
    let sizes = [33 + 32 * titles.len(), 1 + WIDTH * titles.len()].map(|size| (size as u16).to_le_bytes()).concat();
    let mut dbf = padded(&[&[3, 99, 1, 1][..], &(rows.len() as u32).to_le_bytes(), &sizes].concat(), 0, 32);
    for (title, first) in titles.iter().zip(&rows[0].0) {
        let kind = if first.parse::<f64>().is_ok() { b'F' } else { b'C' };
        dbf.extend([padded(title.as_bytes(), 0, 11), padded(&[kind, 0, 0, 0, 0, WIDTH as u8], 0, 21)].concat());
    }
    dbf.push(b'\r');
    for (cells, _) in rows {
        dbf.push(b' ');
        dbf.extend(cells.iter().flat_map(|cell| padded(cell.as_bytes(), b' ', WIDTH)));
    }
    (shp.into_inner(), dbf)
}

/// A GeoPackage with the same rows in each of its layers.
pub fn geopackage(layers: &[&str], titles: &[&str], rows: &[Row], epsg: u32) -> Vec<u8> {
    let mut script = format!(
        "PRAGMA page_size = 512;
        CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
        INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', {epsg}, 'undefined');
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);"
    );
    for layer in layers {
        let columns: String = titles.iter().map(|title| format!(", \"{title}\" NUMERIC")).collect();
        script += &format!("CREATE TABLE {layer} (fid INTEGER PRIMARY KEY, geom BLOB{columns});");
        script += &format!("INSERT INTO gpkg_geometry_columns VALUES ('{layer}', 'geom', 7);");
        for (cells, corners) in rows {
            let kind =
                if corners.len() == 1 { "00000001".into() } else { format!("0000000300000001{:08x}", corners.len()) };
            let numbers: String = corners.as_flattened().iter().map(|it| format!("{:016x}", it.to_bits())).collect();
            let values: String = cells.iter().map(|cell| format!(", '{cell}'")).collect();
            script += &format!("INSERT INTO {layer} VALUES (NULL, x'475000000000000700{kind}{numbers}'{values});");
        }
    }
    let database = rusqlite::Connection::open_in_memory().unwrap();
    database.execute_batch(&script).unwrap();
    let mut bytes = database.serialize(rusqlite::MAIN_DB).unwrap().to_vec();
    // As QGIS leaves it: marked for a write-ahead log.
    bytes[18..20].fill(2);
    bytes
}
