//! Other people's files, as they are.

use std::path::PathBuf;

use wasteloc_model::read;

use crate::support::*;

fn reference(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("WASTELOC_REFERENCE").expect("WASTELOC_REFERENCE must be set")).join(path)
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn the_authors_repository_equals_the_reference_regions() {
    let authors = read::authors(reference("litoral-centro/source")).unwrap();
    for (year, region) in [("2001", authors.region_2001), ("2019", authors.region_2019)] {
        let clean = quiet(read::region(reference("litoral-centro").join(year))).region;
        assert_eq!(region.sites().len(), clean.sites().len());
        for (site, clean) in region.sites().iter().zip(clean.sites()) {
            // The workbook's tonnages are products, with the last digit that floating point gives them.
            assert!((site.waste - clean.waste).abs() + (site.recyclables - clean.recyclables).abs() < 1e-9);
            let mut site = site.clone();
            (site.waste, site.recyclables) = (clean.waste, clean.recyclables);
            assert_eq!(&site, clean);
        }
        assert_eq!(table(region.collection()), table(clean.collection()));
        assert_eq!(table(region.transfer()), table(clean.transfer()));

        assert_eq!(region.boundaries().len(), 36);
        let aveiro = region.boundaries().iter().find(|area| area.name.as_deref() == Some("AVEIRO")).unwrap();
        let seat = region.sites()[region.find("Aveiro").unwrap()].location.unwrap();
        assert!(aveiro.polygons[0][0].iter().all(|corner| corner.km_to(seat) < 20.0));
    }
}

/// Reads a published table with any `places` joined to it, under `flags` and all that its error suggests.
fn by_its_hints(table: &str, places: &[(String, Vec<u8>)], flags: &str) -> read::Loaded {
    let mut files = vec![("sites.csv", std::fs::read(reference("published").join(table)).unwrap())];
    files.extend(places.iter().map(|(name, content)| (&name[..], content.clone())));
    let hints = suggested(&flagged(&files, flags).map(|loaded| loaded.warnings).unwrap_err());
    flagged(&files, &format!("{}; {flags}", hints.join("; "))).unwrap()
}

fn size(loaded: &read::Loaded) -> (usize, f64) {
    (loaded.region.sites().len(), waste(loaded).iter().sum::<f64>().round())
}

#[track_caller]
fn assert_near(loaded: &read::Loaded, name: &str, (lat, lon): (f64, f64)) {
    let at = loaded.region.sites()[loaded.region.find(name).unwrap()].location.unwrap();
    assert!((at.lat - lat).abs() + (at.lon - lon).abs() < 0.3, "{name} is at {at:?}");
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn minnesota_is_read_by_the_hints_of_one_run() {
    let places = [("places.zip".to_owned(), std::fs::read(reference("published/us-counties.zip")).unwrap())];
    let loaded = by_its_hints("minnesota-counties.csv", &places, "join places.zip; waste-unit short-ton");
    assert_eq!(size(&loaded), (82, 2_961_328.0));
    // Iowa and Illinois have counties of these names too.
    assert_near(&loaded, "Cook", (47.9, -90.5));
    assert_near(&loaded, "Benton", (45.7, -94.0));
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn france_is_read_by_the_hints_of_one_run() {
    let places = [("places.gpkg".to_owned(), std::fs::read(reference("published/france-departements.gpkg")).unwrap())];
    let loaded = by_its_hints("france-sinoe.csv", &places, "join places.gpkg");
    assert_eq!(size(&loaded), (96, 16_037_341.0));
    assert_near(&loaded, "Paris", (48.86, 2.34));
    assert_near(&loaded, "Finistère", (48.26, -4.06));
}

#[test]
#[ignore = "needs WASTELOC_REFERENCE"]
fn germany_is_read_without_its_totals() {
    // The table's own total is 58,965,980 t, and each district is rounded.
    assert_eq!(size(&by_its_hints("germany-nrw.csv", &[], "column waste=#4")), (53, 58_965_983.0));
}

#[test]
fn without_the_repository_it_says_how_to_get_it() {
    let error = read::authors(env!("CARGO_MANIFEST_DIR")).unwrap_err();
    assert_says(error.notices(), &["git clone https://github.com/chiclez/MSW_Portugal"]);
}
