//! GeoJSON and shapefiles.

use std::io::Cursor;

use shapefile::{Point, Polygon, PolygonRing, ShapeWriter, dbase};
use wasteloc_model::read;

use crate::support::*;

const SITE: &str = "name,waste,lat,lon\nA,1,40.2,-8.8\n";
const RING: &str = "[[-9,40,0],[-8,40,0],[-8,41,0],[-9,40,0]]";

const WGS_84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

pub fn utm_29_north() -> String {
    format!(
        r#"PROJCS["WGS_1984_UTM_Zone_29N",{WGS_84},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-9.0],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#
    )
}

/// A square with a hole, from its south-west corner.
pub fn square(x: f64, y: f64, side: f64) -> Vec<u8> {
    let ring =
        |corners: &[(f64, f64)]| corners.iter().map(|(dx, dy)| Point::new(x + dx * side, y + dy * side)).collect();
    let outer = PolygonRing::Outer(ring(&[(0.0, 0.0), (0.0, 1.0), (1.0, 1.0), (1.0, 0.0)]));
    let hole = PolygonRing::Inner(ring(&[(0.4, 0.4), (0.6, 0.4), (0.6, 0.6)]));
    let mut shp = Cursor::new(Vec::new());
    ShapeWriter::new(&mut shp).write_shapes([&Polygon::with_rings(vec![outer, hole])]).unwrap();
    shp.into_inner()
}

/// A `.dbf` of one area.
pub fn attributes(name: &str) -> Vec<u8> {
    let (mut dbf, mut record) = (Cursor::new(Vec::new()), dbase::Record::default());
    record.insert("NAME".into(), dbase::FieldValue::Character(Some(name.into())));
    let table = dbase::TableWriterBuilder::new().add_character_field("NAME".try_into().unwrap(), 20);
    table.build_with_dest(&mut dbf).write_records([&record]).unwrap();
    dbf.into_inner()
}

fn geojson(text: &str) -> Outcome {
    folder(&[("sites.csv", SITE), ("boundaries.geojson", text)])
}

#[test]
fn geojson_as_a_geometry_a_feature_or_a_collection() {
    let polygon = format!(r#"{{"type":"Polygon","coordinates":[{RING}]}}"#);
    let multi = format!(r#"{{"type":"MultiPolygon","coordinates":[[{RING}]]}}"#);
    let feature = format!(r#"{{"type":"Feature","properties":{{"NOME":"Góis"}},"geometry":{multi}}}"#);
    let empty = r#"{"type":"Feature","properties":null,"geometry":null}"#;
    let collection = format!("\u{feff}{{\"type\":\"FeatureCollection\",\"features\":[{empty},{feature}]}}");
    for (text, name) in [(polygon, None), (feature, Some("Góis")), (collection, Some("Góis"))] {
        let region = quiet(geojson(&text)).region;
        let [area] = region.boundaries() else { panic!("one area") };
        let corner = area.polygons[0][0][2];
        assert_eq!((area.name.as_deref(), corner.lat, corner.lon), (name, 41.0, -8.0));
    }
}

#[test]
fn geojson_that_cannot_be_drawn() {
    let polygon = |ring| geojson(&format!(r#"{{"type":"Polygon","coordinates":[{ring}]}}"#));
    refused(geojson("{\n\"type\": "), &["boundaries.geojson, row 2", "not valid GeoJSON"]);
    refused(geojson(r#"{"type":"Point","coordinates":[-8,40]}"#), &["no polygons"]);
    refused(polygon("[[2e5,3e5],[2e5,4e5],[3e5,3e5]]"), &["EPSG:4326"]);
    warned(polygon("[[40,-9],[40,-8],[41,-8]]"), &["swapped"]);
}

#[test]
fn a_shapefile_is_reprojected_by_its_prj() {
    // On its central meridian, a UTM northing is 0.9996 of the arc from the equator: 4,429,529.03 m to 40° north.
    let (projected, degrees) = (square(500_000.0, 0.9996 * 4_429_529.03, 50_000.0), square(-9.0, 40.0, 1.0));
    let site = ("sites.csv", SITE.as_bytes());
    for (shp, prj) in [(&projected, Some(utm_29_north())), (&degrees, Some(WGS_84.into())), (&degrees, None)] {
        let dbf = attributes("Góis");
        let mut files = vec![site, ("boundaries.shp", shp), ("boundaries.dbf", &dbf), ("boundaries.cpg", b"UTF-8")];
        files.extend(prj.as_ref().map(|prj| ("boundaries.prj", prj.as_bytes())));
        let region = quiet(read::from_memory(&files)).region;
        assert_eq!(region.boundaries()[0].name.as_deref(), Some("Góis"));
        let [outer, _hole] = &region.boundaries()[0].polygons[0][..] else { panic!("two rings") };
        assert!((outer[0].lat - 40.0).abs() < 1e-6 && (outer[0].lon + 9.0).abs() < 1e-6, "{:?}", outer[0]);
    }
    refused(read::from_memory(&[site, ("boundaries.shp", &projected)]), &["Keep its .prj"]);
    let unknown = [site, ("boundaries.shp", &projected), ("boundaries.prj", b"LOCAL[")];
    refused(read::from_memory(&unknown), &[".prj cannot be applied"]);
}
