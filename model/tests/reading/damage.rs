//! A seeded mutation fuzzer: damaged files give an error or a region, never a panic or a hang.
//!
//! For a longer hunt, set `WASTELOC_FUZZ_ROUNDS`, and `WASTELOC_FUZZ_SEED` for other damage.

use std::io::{Cursor, Read, Write};

use fastrand::Rng;
use wasteloc_model::{Instance, read};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use crate::boundaries::{attributes, square, utm_29_north};
use crate::builders::{self, Row};
use crate::gis;
use crate::support::{names, refused};
use crate::workbooks::REGIONS;

const SITES: &str = "Title\n\nid;Name;Waste (t/year);lat;lon;existing_station;linked_to;station_cost\n;;kg;;;;;\n\
    1;Águeda;1.234,5;40,5;8°15'W;x;1;€ 5\n2;\"B;\"\"b\";2;40,6;-8,3;;águeda;\n3;C;1e3;40,7;-8,2;no;;-\nTotal;;2236,5\n";
const MATRIX: &str = "km\n,1,2,3,Total\n1,0,12.5,NaN\n2,13,0,-\n3,30,,0\n";
const LONG: &str = "Name\torigin_id\tdestination_id\ttotal_cost\nC - Águeda\t9\t9\t30,000.5\n\t1\t2\t12500\n\t2\t1\t\n";
const SETTINGS: &str = "format-version = 1\ncollection-limit = 3_0.5\nopen-station = ['C']\nexclusive = true\n\
    [sites]\nignore = [\"x\"]\nname = 'Name'\n[distances]\nskip-unknown-sites = true\n[transfer]\nunit = 'm'\n";
const GEOJSON: &str = r#"{"type":"Feature","properties":{"name":"A"},"geometry":{"type":"GeometryCollection",
    "geometries":[{"type":"Polygon","coordinates":[[[-9,40],[-8,40],[-8,41],[-9,40]]]}]}}"#;

/// Pieces that mean something to one of the parsers, parted by spaces.
const TOKENS: &str = "\" \"\" , ; \t \n \r \0 | . - ( ) [ ] { } = # é \u{301} \u{feff} \u{a0} ° 1,234 1e999 NaN Total \
    sep=; ``` : 1:05 closed landfill status kind name waste from to km kg 0 1 4294967295 99999999999999999999 XFD1048576 <c> </row>";

fn damage(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    let tokens: Vec<&str> = TOKENS.split(' ').collect();
    for _ in 0..rng.usize(1..=4) {
        let mut span = || {
            let start = rng.usize(..=bytes.len());
            start..bytes.len().min(start + rng.usize(..12))
        };
        let (here, elsewhere) = (span(), span());
        let token = tokens[rng.usize(..tokens.len())].as_bytes().to_vec();
        let (range, filling) = match rng.u8(..12) {
            0 => (here.start..bytes.len(), Vec::new()),
            1 | 2 => (here, Vec::new()),
            3 | 4 => (here, bytes[elsewhere].to_vec()),
            5 | 6 => (here.start..here.start, token),
            7 => (here, token),
            // Binary formats must keep their length, or nothing past the damage is reached.
            8 => (here.clone(), vec![0xff; here.len()]),
            _ => (here.start..here.end.min(here.start + 1), vec![rng.u8(..)]),
        };
        bytes.splice(range, filling);
    }
    bytes
}

/// Damages one part inside a zipped workbook, since damage to the archive itself stops at a checksum.
fn damage_inside(book: &[u8], rng: &mut Rng) -> Vec<u8> {
    let Ok(archive) = ZipArchive::new(Cursor::new(book)) else { return damage(book, rng) };
    let victim = archive.file_names().nth(rng.usize(..archive.len())).unwrap().unwrap().into_owned();
    rezip(book, &victim, |content| damage(content, rng))
}

/// A zipped workbook with one part changed.
fn rezip(book: &[u8], victim: &str, mut change: impl FnMut(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let (mut archive, mut rebuilt) =
        (ZipArchive::new(Cursor::new(book)).unwrap(), ZipWriter::new(Cursor::new(Vec::new())));
    for index in 0..archive.len() {
        let (mut part, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        let name = part.name().unwrap();
        rebuilt.start_file(&name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        rebuilt.write_all(&if name == victim { change(&content) } else { content }).unwrap();
    }
    rebuilt.finish().unwrap().into_inner()
}

/// Damages one of `files` at a time. Some of the results must be regions and some errors, or the test proves little.
fn fuzz(files: &[(&str, &[u8])]) {
    let setting = |name, default| std::env::var(name).map_or(default, |value: String| value.parse().unwrap());
    let (first, rounds): (u64, u64) = (setting("WASTELOC_FUZZ_SEED", 0), setting("WASTELOC_FUZZ_ROUNDS", 100));
    read::from_memory(files).unwrap();
    let mut regions = 0;
    for seed in first..first + rounds {
        let mut rng = Rng::with_seed(seed);
        let victim = rng.usize(..files.len());
        let damaged = damage_inside(files[victim].1, &mut rng);
        let mut files = files.to_vec();
        files[victim].1 = &damaged;
        let outcome = std::panic::catch_unwind(|| {
            let instance = |loaded: read::Loaded| {
                drop((loaded.idle_settings(), loaded.pinned("")));
                Instance::new(&loaded.region, &loaded.scenario)
            };
            read::from_memory(&files).and_then(instance).is_ok()
        });
        regions += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed} damaged {}", files[victim].0)));
    }
    assert!(0 < regions && regions < rounds, "{regions} of {rounds} were regions");
}

#[test]
fn text_files() {
    let files = [
        ("sites.csv", SITES),
        ("collection_km.csv", MATRIX),
        ("transfer.csv", LONG),
        ("scenario.toml", SETTINGS),
        ("boundaries.geojson", GEOJSON),
    ];
    fuzz(&files.map(|(name, text)| (name, text.as_bytes())));
}

#[test]
fn facilities() {
    let sites = "name,waste,recyclables,lat,lon,linked_to,existing_centre,may_close,centre_co2,can_host_station\n\
        A,1,1,40,-8,Depot,yes,yes,2,\nB,2,1,40.1,-8,,no,,,yes\n";
    let plants = "Register\nid;Name;Type;Status;lat;lon;Capacity;Unit;Fee (€/t);CO2 (kg/t);Room (kt);label;running cost\n\
        1;Depot;Transfer station;Open;40,2;-8;5;t/day;2;1;;;9\n2;A;Landfill;may close;40,3;-8;1.234,5;;-3;-4;7;tip;\n\
        2;A;Landfill;may close;40,3;-8;1.234,5;;-3;-4;7;tip;\n3;;Yard;Planned;40,4;-8;;;;;;;\n4;Old;EfW;Closed;;;;;;;;;\nTotal\n";
    let plots = r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"Plot","cost":5,"use":"a"},
        "geometry":{"type":"Point","coordinates":[-8,40.5]}}]}"#;
    let settings = "max-centres = 2\nyes = 'may_close=yes'\n[[facilities]]\nfile = 'plants.csv'\nkind = ['Yard=centre']\n\
        where = ['id!=4']\n[[facilities]]\nfile = 'plots.geojson'\nkind = 'landfill'\nstatus = 'candidate'\n\
        unit = 'short-ton/day'\n[facilities.column]\nlabel = 'use'\n";
    let files = [("sites.csv", sites), ("plants.csv", plants), ("plots.geojson", plots), ("scenario.toml", settings)];
    fuzz(&files.map(|(name, text)| (name, text.as_bytes())));
}

#[test]
fn times() {
    let files = [
        ("sites.csv", "name,waste\nA,1\nB,2\nC,4\n"),
        ("collection_minutes.csv", "hh:mm:ss\n,A,B,C\nA,0,0:12:30,NaN\nB,0:13:00,0,-\nC,1:05:00,,0\n"),
        ("transfer_times.csv", "from\tto\tkm\tDuration (s)\nA\tB\t9\t600.5\nC\tA\t9\t1200\nB\tC\t\t\n"),
        ("scenario.toml", "collection-hour-cost = 5\ntransfer-hour-cost = 5\n[transfer-times]\nunit = 's'\n"),
    ];
    fuzz(&files.map(|(name, text)| (name, text.as_bytes())));
}

#[test]
fn xlsx() {
    fuzz(&[("region.xlsx", REGIONS[0])]);
}

#[test]
fn xls() {
    fuzz(&[("region.xls", REGIONS[1])]);
}

#[test]
fn ods() {
    fuzz(&[("region.ods", REGIONS[2])]);
}

#[test]
fn shapefiles() {
    fuzz(&[
        ("sites.csv", b"name,waste,lat,lon\nA,1,40,-9\n"),
        ("boundaries.shp", &square(5e5, 44e5, 5e4)),
        ("boundaries.prj", utm_29_north().as_bytes()),
        ("boundaries.dbf", &attributes("Góis")),
    ]);
}

/// Two areas in UTM zone 29, as a layer's rows.
fn towns() -> Vec<Row> {
    let row =
        |name: &str, x: f64| (vec![name.to_owned(), "12.5".into()], vec![[x, 44e5], [x, 44.1e5], [x + 9e3, 44e5]]);
    vec![row("Góis", 5e5), row("Ovar", 5.2e5)]
}

#[test]
fn layers_of_sites() {
    let (titles, rows) = (["name", "waste"], towns());
    let (shp, dbf) = builders::shapefile(&titles, &rows);
    fuzz(&[("sites.shp", &shp), ("sites.dbf", &dbf), ("sites.prj", utm_29_north().as_bytes())]);
    fuzz(&[("sites.gpkg", &builders::geopackage(&["towns"], &titles, &rows, 32629))]);
    fuzz(&[("sites.geojson", builders::geojson(&titles, &rows, 32629).as_bytes())]);
}

#[test]
fn kml_and_archives() {
    let (shp, dbf) = builders::shapefile(&["name", "waste"], &towns());
    fuzz(&[("sites.kml", gis::KML.as_bytes())]);
    fuzz(&[("sites.kmz", &builders::zipped(&[("doc.kml", gis::KML)]))]);
    let parts = [("a/b.shp", shp), ("a/b.dbf", dbf), ("a/b.prj", utm_29_north().into()), ("a/b.cpg", "850".into())];
    fuzz(&[("sites.zip", &builders::zipped(&parts))]);
    // That damages the members. This damages the archive itself.
    let mut rng = Rng::with_seed(0);
    let whole = builders::zipped(&parts);
    let read = |_: &u32| read::from_memory(&[("sites.zip", &damage(&whole, &mut rng))]).is_ok();
    assert!((1..300).contains(&(0..300).filter(read).count()));
}

#[test]
fn pending_edits() {
    let [database, log] = gis::edited("UPDATE towns SET waste = 7");
    fuzz(&[("sites.gpkg", &database), ("sites.gpkg-wal", &log)]);
}

#[test]
fn selection_and_joining() {
    let sites = "Year,id,Town,Waste (kg),,Kind\n,,,Sorted,Rest,\n2023,01,A,1,2,x\n2023,01,A,3,4,y\n2023,2,B,5,NC,x\n2022,2,B,1,1,x\n";
    let places = "id;wkt\n1;POINT Z (-8 40 1)\n2.0;MULTIPOLYGON (((-9 40,-8 40,-8 41,-9 40)))\n";
    let settings = "where = ['Year=2023', 'Kind!=y']\nsum-rows = true\nskip-missing = true\njoin = 'places.csv'\non = 'id=id'\n\
        waste-unit = 'kg/day'\ncrs = 'EPSG:4258'\n[column]\nwaste = 'Rest'\n";
    fuzz(&[("sites.csv", sites.as_bytes()), ("places.csv", places.as_bytes()), ("scenario.toml", settings.as_bytes())]);
}

#[test]
fn merged_cells() {
    let rows = "name,waste,lat,lon,can_host_centre\nA,1,40,-8,no\nB,2,40.1,-8,";
    fuzz(&[("sites.xlsx", &builders::xlsx(rows, &["E2:E3"]))]);
}

fn position(bytes: &[u8], pattern: &[u8]) -> usize {
    bytes.windows(pattern.len()).position(|window| window == pattern).unwrap()
}

#[test]
fn an_ods_that_breaks_off_inside_a_table_does_not_hang() {
    let book = rezip(REGIONS[2], "content.xml", |xml| xml[..position(xml, b"</table:table>")].to_vec());
    refused(read::from_memory(&[("region.ods", &book)]), &["region.ods", "breaks off"]);
}

#[test]
fn an_xls_that_claims_a_vast_sheet_does_not_exhaust_memory() {
    let overwritten = |record: &[u8], offset: usize| {
        let (mut book, at) = (REGIONS[1].to_vec(), position(REGIONS[1], record) + record.len() + offset);
        book[at..at + 4].fill(0xff);
        read::from_memory(&[("region.xls", &book)])
    };
    let (dimensions, text_cell) = (b"\x00\x02\x0e\x00", b"\xfd\x00\x0a\x00");
    assert_eq!(names(&overwritten(dimensions, 4).unwrap()).len(), 3);
    refused(overwritten(text_cell, 0), &["outside its sheet"]);
    refused(overwritten(b"\x85\x00\x0f\x00", 0), &["a sheet is missing"]);
}

#[test]
fn an_xls_that_is_cut_short_is_an_error() {
    refused(read::from_memory(&[("region.xls", &REGIONS[1][..4000])]), &["the workbook cannot be read"]);
}

#[test]
fn a_panic_in_the_parser_of_xls_becomes_an_error() {
    let (mut book, at) = (REGIONS[1].to_vec(), position(REGIONS[1], b"\x09\x08\x10\x00"));
    // The opening record now claims to be empty.
    book[at + 2] = 0;
    refused(read::from_memory(&[("region.xls", &book)]), &["the workbook cannot be read: it is damaged."]);
}
