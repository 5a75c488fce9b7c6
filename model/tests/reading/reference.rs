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

#[test]
fn without_the_repository_it_says_how_to_get_it() {
    let error = read::authors(env!("CARGO_MANIFEST_DIR")).unwrap_err();
    assert_says(error.notices(), &["git clone https://github.com/chiclez/MSW_Portugal"]);
}
