//! GIS files as PROJ and GDAL read them: coordinate systems, GeoPackages, code pages, KML and archives.

use wasteloc_model::Location;

use crate::builders::{self, Row, zipped};
use crate::support::*;

const TITLES: [&str; 2] = ["name", "waste"];

fn town(at: [f64; 2]) -> [Row; 1] {
    [(vec!["Ash".into(), "5".into()], vec![at])]
}

/// A shapefile of one town, with another file beside it.
fn shapefile(at: [f64; 2], other: &'static str, content: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (shp, dbf) = builders::shapefile(&TITLES, &town(at));
    vec![("sites.shp", shp), ("sites.dbf", dbf), (other, content.into())]
}

#[track_caller]
fn assert_within_20_m(outcome: Outcome, [lon, lat]: [f64; 2]) {
    let found = outcome.unwrap().region.sites()[0].location.unwrap();
    assert!(found.km_to(Location { lat, lon }) < 0.02, "{found:?}");
}

/// The positions are those that PROJ 9.5 gives.
#[test]
fn codes_bring_their_axes_units_and_datums() {
    for (code, at, place) in [
        (2065, [1_058_147.3, 703_011.9], [15.0, 50.0]),
        (5513, [1_058_147.3, 703_011.9], [15.0, 50.0]),
        (5514, [-703_011.9, -1_058_147.3], [15.0, 50.0]),
        (4807, [2.95927, 50.00001], [5.0, 45.0]),
        (27572, [810_041.8, 2_003_484.9], [5.0, 45.0]),
        (2053, [100_120.9, 2_877_217.6], [28.0, -26.0]),
        (26715, [500_016.3, 4_982_735.4], [-93.0, 45.0]),
        (27205, [303_161.9, 697_565.3], [174.8, -36.9]),
        (31467, [3_500_074.5, 5_540_407.1], [9.0, 50.0]),
    ] {
        let file = builders::geopackage(&["towns"], &TITLES, &town(at), code);
        assert_within_20_m(flagged(&[("sites.gpkg", file)], ""), place);
    }
}

#[test]
fn a_prj_without_a_code_brings_its_axes_units_and_datum() {
    for (prj, at, place) in [
        (
            concat!(
                r#"PROJCS["Greek_Grid",GEOGCS["GCS_GGRS_1987",DATUM["D_GGRS_1987","#,
                r#"SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],"#,
                r#"UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],"#,
                r#"PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],"#,
                r#"PARAMETER["Central_Meridian",24.0],PARAMETER["Scale_Factor",0.9996],"#,
                r#"PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]"#
            ),
            [412_051.6, 4_205_998.8],
            [23.0, 38.0],
        ),
        (
            concat!(
                r#"GEOGCS["GCS_NTF_Paris",DATUM["Nouvelle_Triangulation_Francaise_(Paris)",SPHEROID["Clarke_1880_IGN",6378249.2,293.466021293627]],"#,
                r#"PRIMEM["Paris",2.33722917],UNIT["Grad",0.0157079632679489]]"#
            ),
            [2.95927, 50.00001],
            [5.0, 45.0],
        ),
        (
            concat!(
                r#"PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],"#,
                r#"PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],"#,
                r#"PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],"#,
                r#"PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],"#,
                r#"PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#
            ),
            [468_748.6, 233_978.3],
            [-1.0, 52.0],
        ),
        (
            concat!(
                r#"PROJCS["S-JTSK / Krovak",GEOGCS["S-JTSK",DATUM["System_of_the_Unified_Trigonometrical_Cadastral_Network",SPHEROID["Bessel 1841",6377397.155,299.1528128]],"#,
                r#"PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Krovak"],"#,
                r#"PARAMETER["latitude_of_center",49.5],PARAMETER["longitude_of_center",24.8333333333333],"#,
                r#"PARAMETER["azimuth",30.2881397527778],PARAMETER["pseudo_standard_parallel_1",78.5],"#,
                r#"PARAMETER["scale_factor",0.9999],PARAMETER["false_easting",0],PARAMETER["false_northing",0],"#,
                r#"UNIT["metre",1],AXIS["Southing",SOUTH],AXIS["Westing",WEST]]"#
            ),
            [1_058_147.3, 703_011.9],
            [15.0, 50.0],
        ),
        (
            concat!(
                r#"PROJCS["Hartebeesthoek94 / Lo29",GEOGCS["Hartebeesthoek94",DATUM["Hartebeesthoek94",SPHEROID["WGS 84",6378137,298.257223563]],"#,
                r#"PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],"#,
                r#"PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",29],PARAMETER["scale_factor",1],"#,
                r#"PARAMETER["false_easting",0],PARAMETER["false_northing",0],UNIT["metre",1],"#,
                r#"AXIS["Westing",WEST],AXIS["Southing",SOUTH]]"#
            ),
            [100_120.9, 2_877_217.6],
            [28.0, -26.0],
        ),
    ] {
        assert_within_20_m(flagged(&shapefile(at, "sites.prj", prj), ""), place);
    }
}

#[test]
fn a_prime_meridian_is_in_degrees_beside_grads() {
    let projected = concat!(
        r#"PROJCS["Nord_de_Guerre",GEOGCS["GCS_ATF_Paris",DATUM["D_ATF",SPHEROID["Plessis_1817",6376523.0,308.64]],"#,
        r#"PRIMEM["Paris_RGS",2.33720833333333],UNIT["Grad",0.0157079632679489]],"#,
        r#"PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",500000.0],"#,
        r#"PARAMETER["False_Northing",300000.0],PARAMETER["Central_Meridian",6.0],"#,
        r#"PARAMETER["Standard_Parallel_1",55.0],PARAMETER["Scale_Factor",0.99950908],"#,
        r#"PARAMETER["Latitude_Of_Origin",55.0],UNIT["Meter",1.0]]"#,
    );
    let geographic = concat!(
        r#"GEOGCS["GCS_ATF_Paris",DATUM["D_ATF",SPHEROID["Plessis_1817",6376523.0,308.64]],"#,
        r#"PRIMEM["Paris_RGS",2.33720833333333],UNIT["Grad",0.0157079632679489]]"#,
    );
    assert_within_20_m(flagged(&shapefile([372_994.5, 245_895.7], "sites.prj", projected), ""), [6.0, 49.0]);
    assert_within_20_m(flagged(&shapefile([4.069_769, 54.444_444], "sites.prj", geographic), ""), [6.0, 49.0]);
}

#[test]
fn a_prj_that_fits_two_sets_of_coordinates_is_refused_with_its_code() {
    let gusterberg = concat!(
        r#"PROJCS["Gusterberg_Grid_Ferro",GEOGCS["Gusterberg(Ferro)",DATUM["Gusterberg_(Ferro)",SPHEROID["Zach_1812",6376045.0,310.0]],"#,
        r#"PRIMEM["Ferro",-17.6666666666667],UNIT["Degree",0.0174532925199433]],PROJECTION["Cassini"],"#,
        r#"PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],"#,
        r#"PARAMETER["Central_Meridian",31.8041805555556],PARAMETER["Scale_Factor",1.0],"#,
        r#"PARAMETER["Latitude_Of_Origin",48.0384638888889],UNIT["Meter",1.0]]"#,
    );
    let st_stephen = concat!(
        r#"PROJCS["St_Stephen_Grid_Ferro",GEOGCS["St._Stephen(Ferro)",DATUM["St._Stephen_(Ferro)",SPHEROID["Zach_1812",6376045.0,310.0]],"#,
        r#"PRIMEM["Ferro",-17.6666666666667],UNIT["Degree",0.0174532925199433]],PROJECTION["Cassini"],"#,
        r#"PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],"#,
        r#"PARAMETER["Central_Meridian",34.0409222222222],PARAMETER["Scale_Factor",1.0],"#,
        r#"PARAMETER["Latitude_Of_Origin",48.2087611111111],UNIT["Meter",1.0]]"#,
    );
    let atlas = concat!(
        r#"PROJCS["NAD27_US_National_Atlas_Equal_Area",GEOGCS["GCS_North_American_1927",DATUM["D_North_American_1927",SPHEROID["Clarke_1866",6378206.4,294.978698213898]],"#,
        r#"PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],"#,
        r#"PROJECTION["Lambert_Azimuthal_Equal_Area"],PARAMETER["latitude_of_center",45.0],"#,
        r#"PARAMETER["longitude_of_center",-100.0],PARAMETER["false_easting",0.0],"#,
        r#"PARAMETER["false_northing",0.0],UNIT["Meter",1.0]]"#,
    );
    for (prj, code, at, place) in [
        (gusterberg, "EPSG:8044", [-162_546.7, -26_246.6], [14.5, 49.5]),
        (st_stephen, "EPSG:8045", [-143_741.3, -45_308.1], [17.0, 49.5]),
        (atlas, "EPSG:9311", [1_807_719.8, -895_065.7], [-80.0, 35.0]),
    ] {
        refused_once(flagged(&shapefile(at, "sites.prj", prj), ""), &[code, "does not say", "--crs"]);
        let by_code = flagged(&shapefile(at, "notes.md", ""), &format!("crs {code}")).unwrap();
        let [lon, lat] = place;
        let km = by_code.region.sites()[0].location.unwrap().km_to(Location { lat, lon });
        assert!(km < 0.1, "{code} is {km} km out");
    }
}

#[test]
fn a_town_at_the_origin_of_a_local_grid_is_not_in_degrees() {
    for (metres, other) in [(1, 9000.0), (1000, 9.0)] {
        let prj = format!(
            r#"PROJCS["Local",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],
            PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
            PARAMETER["latitude_of_origin",50],PARAMETER["central_meridian",15],UNIT["unit",{metres}]]"#
        );
        let rows = [town([0.0, 0.0])[0].clone(), (vec!["Elm".into(), "1".into()], vec![[other, 0.0]])];
        let (shp, dbf) = builders::shapefile(&TITLES, &rows);
        let files = [("sites.shp", shp), ("sites.dbf", dbf), ("sites.prj", prj.into())];
        assert_within_20_m(flagged(&files, ""), [15.0, 50.0]);
    }
}

#[test]
fn what_is_no_map_is_refused() {
    refused_once(flagged(&shapefile([4e6, 1e6], "notes.md", ""), "crs EPSG:4978"), &["centre of the Earth"]);
    refused_once(flagged(&shapefile([4e6, 1e6], "sites.prj", "GEOCCS[\"WGS 84\"]"), ""), &[".prj cannot be applied"]);
}

/// A GeoPackage of one town after `script` has run, and its write-ahead log, as they are while a GIS has it open.
fn while_open(at: [f64; 2], script: &str) -> [Vec<u8>; 2] {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sites.gpkg");
    std::fs::write(&path, builders::geopackage(&["towns"], &TITLES, &town(at), 4326)).unwrap();
    let database = rusqlite::Connection::open(&path).unwrap();
    database.execute_batch(script).unwrap();
    [path.clone(), path.with_extension("gpkg-wal")].map(|path| std::fs::read(path).unwrap())
}

pub fn edited(script: &str) -> [Vec<u8>; 2] {
    while_open([10.0, 50.0], script)
}

fn read_with_log([database, log]: &[Vec<u8>; 2], flags: &str) -> Outcome {
    flagged(&[("sites.gpkg", database), ("sites.gpkg-wal", log)], flags)
}

#[test]
fn pending_edits_count_once_they_are_committed() {
    let tonnes = |files: &[Vec<u8>; 2]| waste(&read_with_log(files, "").unwrap());
    let mut files =
        edited("UPDATE towns SET waste = 7; CREATE TABLE more AS SELECT zeroblob(9000); UPDATE towns SET waste = 9");
    assert_eq!(tonnes(&files), [9.0]);
    // The last commit is torn.
    *files[1].last_mut().unwrap() ^= 1;
    assert_eq!(tonnes(&files), [7.0]);
    files[1][0] = 0;
    refused_once(read_with_log(&files, ""), &["-wal", "close it again"]);
    files[1].clear();
    assert_eq!(tonnes(&files), [5.0]);

    // With so small a cache, the open transaction spills into the log.
    let open =
        edited("PRAGMA cache_size = 1; BEGIN; UPDATE towns SET waste = 7; CREATE TABLE more AS SELECT zeroblob(90000)");
    assert!(open[1].len() > 9000);
    assert_eq!(tonnes(&open), [5.0]);
    let journal = b"\xd9\xd5\x05\xf9\x20\xa1\x63\xd7".to_vec();
    refused_once(flagged(&[("sites.gpkg", &open[0]), ("sites.gpkg-journal", &journal)], ""), &["half saved"]);
}

#[test]
fn a_geopackage_may_hold_plain_tables_but_views_are_refused() {
    let files = edited(
        "CREATE TABLE gpkg_contents (table_name, data_type);
        INSERT INTO gpkg_contents VALUES ('towns', 'features'), ('tonnages', 'attributes'), ('seen', 'attributes');
        CREATE TABLE tonnages (name, waste); INSERT INTO tonnages VALUES ('Ash', 70);
        CREATE VIEW seen AS SELECT * FROM tonnages",
    );
    assert_eq!(waste(&read_with_log(&files, "").unwrap()), [5.0]);
    assert_eq!(waste(&read_with_log(&files, "sheet tonnages").unwrap()), [70.0]);
    refused_once(read_with_log(&files, "sheet seen"), &["\"seen\" is a view"]);
    refused_once(read_with_log(&files, "sheet other"), &["\"towns\", \"tonnages\""]);
}

#[test]
fn an_undefined_system_is_none() {
    let local = r#"LOCAL_CS["Undefined SRS",LOCAL_DATUM["unknown",32767],UNIT["unknown",0]]"#;
    let utm = [571_666.448, 5_539_109.815];
    for script in [
        format!("UPDATE gpkg_spatial_ref_sys SET organization = 'GDAL', definition = '{local}'"),
        "UPDATE gpkg_spatial_ref_sys SET organization = 'NONE'".to_owned(),
        "UPDATE gpkg_spatial_ref_sys SET srs_id = 0; UPDATE gpkg_geometry_columns SET srs_id = 0".to_owned(),
    ] {
        assert_eq!(places(&read_with_log(&edited(&script), "").unwrap()), [(50.0, 10.0)]);
        let projected = while_open(utm, &script);
        refused_once(read_with_log(&projected, ""), &["--crs"]);
        assert_eq!(places(&read_with_log(&projected, "crs 25832").unwrap()), [(50.0, 10.0)]);
    }
    assert_eq!(places(&flagged(&shapefile(utm, "sites.prj", local), "crs 25832").unwrap()), [(50.0, 10.0)]);
}

#[test]
fn a_dbf_is_in_the_code_page_of_its_cpg_or_else_of_its_header() {
    let read = |cpg: &str, driver: u8, name: &[u8; 3]| {
        let mut files = shapefile([10.0, 50.0], "sites.cpg", cpg);
        let dbf = &mut files[1].1;
        let at = dbf.windows(3).position(|window| window == b"Ash").unwrap();
        dbf[at..at + 3].copy_from_slice(name);
        dbf[29] = driver;
        flagged(&files, "")
    };
    for (cpg, driver, bytes, name) in [
        ("CP850", 87, b"\x8fre", "Åre"),
        ("OEM 852\r\n", 0, b"\x9deb", "Łeb"),
        ("88592", 0, b"\xa3eb", "Łeb"),
        ("ANSI 1251", 0, b"\xd3\xf4\xe0", "Уфа"),
        ("65001", 0, b"\xc3\x85s", "Ås"),
        ("", 2, b"\x8fre", "Åre"),
        ("", 201, b"\xd3\xf4\xe0", "Уфа"),
    ] {
        assert_eq!(names(&quiet(read(cpg, driver, bytes))), [name], "{cpg} {driver}");
    }
    refused_once(read("EBCDIC", 0, b"\x8fre"), &["\"EBCDIC\", which is not known"]);
    assert_eq!(names(&quiet(read("EBCDIC", 0, b"Elm"))), ["Elm"]);
    warned(read("", 0, b"\xc5re"), &["which gives \"Åre\""]);
    assert_eq!(names(&quiet(flagged(&[("sites.csv", b"name,waste\n\x8fre,1\n")], "encoding cp850"))), ["Åre"]);
}

#[test]
fn heights_and_measures_in_wkt_are_passed_over() {
    let read = |cell: &str| sites(&format!("name,waste,shape\nA,1,\"{cell}\"\n"));
    for cell in [
        "POINT (-8.6 40.6 12)",
        "POINTZ(-8.6 40.6 12)",
        "POINT ZM (-8.6 40.6 12 3)",
        "SRID=4326;POINTM(-8.6 40.6 3)",
        "MULTIPOINT (-8.6 40.6 12, 1 2 3)",
        "GEOMETRYCOLLECTION Z (POINT Z (-8.6 40.6 12))",
        "POLYGON ((-8.7 40.5 1, -8.5 40.5 2, -8.5 40.7 3, -8.7 40.7 4, -8.7 40.5 1))",
    ] {
        assert_eq!(places(&quiet(read(cell))), [(40.6, -8.6)], "{cell}");
    }
    refused_once(read("POINT (1 2 3 4 5)"), &["not a location"]);
}

pub const KML: &str = r##"<?xml version="1.0" encoding="UTF-8"?>
<k:kml xmlns:k="http://www.opengis.net/kml/2.2"><Document><name>Towns</name>
<Schema name="s" id="s"><SimpleField name="waste" type="double"/></Schema>
<Folder><name>North</name><Placemark><name>Ash &amp; &#201;lm</name>
  <LookAt><longitude>1</longitude><latitude>1</latitude></LookAt>
  <ExtendedData><SchemaData schemaUrl="#s"><SimpleData name="waste">1.234</SimpleData></SchemaData></ExtendedData>
  <Point><coordinates> -8.6, 40.6, 12 </coordinates></Point></Placemark></Folder>
<Folder><name>South</name><k:Placemark><k:name><![CDATA[<Birch>]]></k:name>
  <ExtendedData><Data name="waste"><displayName>Tonnes</displayName><value>20</value></Data></ExtendedData>
  <MultiGeometry><LineString><coordinates>0,0 1,1</coordinates></LineString><Polygon>
    <innerBoundaryIs><LinearRing><coordinates>-8.9,40.1 -8.8,40.1 -8.8,40.2</coordinates></LinearRing></innerBoundaryIs>
    <outerBoundaryIs><LinearRing><coordinates>-9,40 -8,40 -8,41 -9,41 -9,40</coordinates></LinearRing></outerBoundaryIs>
  </Polygon></MultiGeometry></k:Placemark></Folder>
</Document></k:kml>"##;

#[test]
fn placemarks_are_sites() {
    let kmz = zipped(&[("doc.kml", "<kml><NetworkLink/></kml>"), ("layers/towns.kml", KML), ("files/icon.png", "")]);
    for file in [("sites.kml", KML.into()), ("sites.kmz", kmz)] {
        let loaded = flagged(std::slice::from_ref(&file), "").unwrap();
        assert_eq!(names(&loaded), ["Ash & Élm", "<Birch>"]);
        assert_eq!(waste(&loaded), [1.234, 20.0]);
        assert_eq!(places(&loaded), [(40.6, -8.6), (40.5, -8.5)]);
        assert_eq!(loaded.region.boundaries()[0].polygons[0].len(), 2);
        assert_eq!(names(&flagged(&[file], "where folder=South").unwrap()), ["<Birch>"]);
    }
    let latin: Vec<u8> = KML.replace("UTF-8", "ISO-8859-2").replace("Ash", "£sh").chars().map(|c| c as u8).collect();
    assert_eq!(names(&flagged(&[("sites.kml", latin)], "").unwrap())[0], "Łsh & Élm");
}

#[test]
fn network_links_beside_placemarks_are_counted() {
    let link = "<NetworkLink><name>East</name><Link><href>east.kml</href></Link></NetworkLink>";
    let text = KML.replace("<Folder>", &format!("{link}<Folder>"));
    let loaded = warned(folder(&[("sites.kml", &text)]), &["sites.kml", "2 network links were not read"]);
    assert_eq!(names(&loaded), ["Ash & Élm", "<Birch>"]);
    assert!(folder(&[("sites.kml", KML)]).unwrap().warnings.iter().all(|it| !it.message.contains("link")));
}

#[test]
fn bad_kml_is_refused_with_its_place() {
    let read = |text: &str| folder(&[("sites.kml", text)]);
    refused_once(read(&KML.replace("-8.6, 40.6", "-8,6, 40,6")), &["sites.kml", "not a longitude", "line 7"]);
    refused_once(read(&KML[..KML.find("</Document>").unwrap()]), &["breaks off"]);
    refused_once(read("<kml><NetworkLink><Link/></NetworkLink></kml>"), &["only links to its places"]);
}

#[test]
fn a_zip_is_the_one_table_or_layer_that_it_holds() {
    let read = |zip: Vec<u8>, flags| flagged(&[("sites.zip", zip)], flags);
    let (shp, dbf) = builders::shapefile(&TITLES, &town([533_843.206, 4_494_431.692]));
    let layer = zipped(&[
        ("gis/towns.shp", shp),
        ("gis/towns.dbf", dbf),
        ("gis/towns.prj", crate::boundaries::utm_29_north().into()),
        ("__MACOSX/gis/._towns.shp", Vec::new()),
        ("README.txt", Vec::new()),
    ]);
    assert_eq!(places(&read(layer, "").unwrap()), [(40.6, -8.6)]);
    assert_eq!(waste(&read(zipped(&[("t.xlsx", builders::xlsx("name,waste\nA,3", &[]))]), "").unwrap()), [3.0]);

    let two = || zipped(&[("2022.csv", ABC), ("2023.csv", "name,waste\nA,x\n")]);
    refused_once(read(two(), ""), &["\"2022.csv\", \"2023.csv\"", "--sheet"]);
    assert_eq!(waste(&read(two(), "sheet 2022").unwrap()), [1.0, 2.0, 4.0]);
    refused(read(two(), "sheet 2023.csv"), &["sites.zip", "2023.csv, row 2"]);
    refused_once(read(zipped(&[("map.pdf", "")]), ""), &["no table or layer", "map.pdf"]);
    refused_once(read(two()[..60].to_vec(), ""), &["sites.zip", "cannot be unpacked"]);
}
