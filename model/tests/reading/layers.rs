//! Sites from GIS layers, WKT, pairs of angles and projected coordinates.

use crate::boundaries::utm_29_north;
use crate::builders::{self, Row};
use crate::support::*;

const TITLES: [&str; 2] = ["name", "waste"];

/// 40.6° N, 8.6° W in UTM zone 29.
const UTM: [f64; 2] = [533_843.206, 4_494_431.692];

fn row(name: &str, corners: &[[f64; 2]]) -> Row {
    (vec![name.into(), "123456789.25".into()], corners.to_vec())
}

fn in_every_format(rows: &[Row], epsg: u32) -> [Vec<(&'static str, Vec<u8>)>; 3] {
    let (shp, dbf) = builders::shapefile(&TITLES, rows);
    let prj = (epsg != 4326).then(|| ("sites.prj", utm_29_north().into()));
    [
        vec![("sites.geojson", builders::geojson(&TITLES, rows, epsg).into())],
        vec![("sites.gpkg", builders::geopackage(&["towns"], &TITLES, rows, epsg))],
        [("sites.shp", shp), ("sites.dbf", dbf)].into_iter().chain(prj).collect(),
    ]
}

#[test]
fn points_in_degrees_or_projected() {
    for (at, epsg) in [([-8.6, 40.6], 4326), (UTM, 32629)] {
        for files in in_every_format(&[row("Góis", &[at])], epsg) {
            let loaded = flagged(&files, "").unwrap();
            assert_eq!(
                (names(&loaded), waste(&loaded), places(&loaded)),
                (vec!["Góis"], vec![123_456_789.25], vec![(40.6, -8.6)])
            );
        }
    }
}

#[test]
fn an_area_is_placed_inside_itself_and_drawn() {
    let square = [[0.0, 0.0], [0.0, 2.0], [2.0, 2.0], [2.0, 0.0]];
    // A U, whose centroid lies between its arms.
    let bay = [[3.0, 0.0], [3.0, 9.0], [4.0, 9.0], [4.0, 1.0], [8.0, 1.0], [8.0, 9.0], [10.0, 9.0], [10.0, 0.0]];
    for files in in_every_format(&[row("Square", &square), row("Bay", &bay)], 4326) {
        let loaded = flagged(&files, "").unwrap();
        assert_eq!((places(&loaded)[0], places(&loaded)[1].1), ((1.0, 1.0), 9.0));
        assert_eq!(loaded.region.boundaries()[1].name.as_deref(), Some("Bay"));
    }
}

#[test]
fn a_deleted_record_takes_its_shape_with_it() {
    let (shp, mut dbf) = builders::shapefile(&TITLES, &[row("Gone", &[[1.0, 1.0]]), row("Kept", &[[2.0, 2.0]])]);
    dbf[33 + 32 * TITLES.len()] = b'*';
    let loaded = flagged(&[("sites.shp", &shp), ("sites.dbf", &dbf)], "").unwrap();
    assert_eq!((names(&loaded), places(&loaded)), (vec!["Kept"], vec![(2.0, 2.0)]));
    refused_once(flagged(&[("sites.shp", &shp)], ""), &["Keep its .dbf"]);
}

#[test]
fn what_a_layer_leaves_unsaid_is_asked_for() {
    let rows = [row("A", &[UTM])];
    let (shp, dbf) = builders::shapefile(&TITLES, &rows);
    let bare = [("sites.shp", shp), ("sites.dbf", dbf)];
    refused_once(flagged(&bare, ""), &["--crs EPSG:NNNN"]);
    assert_eq!(places(&flagged(&bare, "crs EPSG:32629").unwrap()), [(40.6, -8.6)]);
    let two = [("sites.gpkg", builders::geopackage(&["towns", "plots"], &TITLES, &rows, 32629))];
    refused_once(flagged(&two, ""), &["\"towns\", \"plots\"", "--sheet towns"]);
    assert_eq!(names(&flagged(&two, "sheet plots").unwrap()), ["A"]);
    refused_once(sites(r#"{"code":"Ok","distances":[[0,1],[1,0]]}"#), &["JSON, but not GeoJSON"]);
}

#[test]
fn one_column_of_wkt_or_of_pairs() {
    for (header, cell) in [
        ("WKT", "POINT (-8.6 40.6)"),
        ("the_geom", "SRID=32629;POINT(533843.206 4494431.692)"),
        ("Georeference", "Point Z (-8.6 40.6 12)"),
        ("geometry", "MULTIPOLYGON (((-8.7 40.5, -8.5 40.5, -8.5 40.7, -8.7 40.7, -8.7 40.5)))"),
        ("lat, lon", "40.6, -8.6"),
        ("lon/lat", "(-8.6 40.6)"),
        ("LatLng", "40,6; -8,6"),
    ] {
        assert_eq!(places(&quiet(sites(&format!("name,waste,\"{header}\"\nA,1,\"{cell}\"\n")))), [(40.6, -8.6)]);
    }
    warned(sites("name,waste,coordinates\nA,1,\"40.6,-8.6\"\n"), &["a latitude and then a longitude"]);
    refused_once(sites("name,waste,wkt\nA,1,POINT (1 2)\nB,2,POINT (1\n"), &["row 3", "not a location"]);
    let nested = "GEOMETRYCOLLECTION (".repeat(100_000);
    refused_once(sites(&format!("name,waste,wkt\nA,1,{nested}\n")), &["not a location"]);
}

#[test]
fn projected_columns_need_their_system() {
    let file = |header: &str, cells: &str| [("sites.csv", format!("name;waste;{header}\nA;1;{cells}\nB;2;{cells}\n"))];
    refused_once(flagged(&file("X;Y", "533843.206;4494431.692"), ""), &["look projected", "--crs"]);
    for (header, cells) in [
        ("X;Y", "533.843,206;4.494.431,692"),
        ("Easting (m);Northing (m)", "533843.206;4494431.692"),
        ("lon;lat", "-8.6;40.6"),
    ] {
        assert_eq!(places(&quiet(flagged(&file(header, cells), "crs EPSG:32629")))[0], (40.6, -8.6));
    }
    let unnamed = flagged(&file("Easting;Northing", "533843;4494431"), "").unwrap();
    assert_says(&[unnamed.ensure_distances().unwrap_err()], &["--crs"]);
    refused_once(flagged(&file("X;Y", "1;2"), "crs EPSG:1"), &["EPSG:1 is not known"]);
    // The Ordnance Survey's own example, which is over 100 m out without the shift from its old datum.
    let grid = flagged(&file("X;Y", "651409.903;313177.270"), "crs 27700").unwrap();
    assert!(
        grid.region.sites()[0].location.unwrap().km_to(wasteloc_model::Location { lat: 52.657_98, lon: 1.716_05 })
            < 0.01
    );
}

#[test]
fn the_code_in_a_prj_brings_its_datum() {
    let (shp, dbf) = builders::shapefile(&TITLES, &[row("A", &[[651_409.903, 313_177.27]])]);
    let files = |prj: &str| [("sites.shp", shp.clone()), ("sites.dbf", dbf.clone()), ("sites.prj", prj.into())];
    let by_code = flagged(&files("")[..2], "crs 27700").unwrap();
    let by_prj = flagged(&files(r#"PROJCS["British National Grid",AUTHORITY["EPSG","27700"]]"#), "").unwrap();
    assert_eq!(places(&by_prj), places(&by_code));
}
