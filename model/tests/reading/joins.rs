//! Taking columns and locations from a second table.

use crate::builders;
use crate::support::*;

fn join(sites: &str, other: impl AsRef<[u8]>, flags: &str) -> Outcome {
    flagged(&[("sites.csv", sites.as_bytes()), ("other", other.as_ref())], &format!("join other; {flags}"))
}

#[test]
fn the_key_is_the_id_or_else_the_name() {
    let expected = [(40.0, -8.0), (40.1, -8.1)];
    let sites = "id,name,waste\n01,Góis,1\n02,Ovar,2\n";
    for other in [
        "code;lat;lon\n2,0;40,1;-8,1\n3;0;0\n1,0;40;-8\n",
        "Places of the north\n\nTown,lat,lon\nOVAR,40.1,-8.1\ngois,40,-8\n",
        "OBJECTID,name,lat,lon\n1,Ovar,40.1,-8.1\n2,Góis,40,-8\n",
    ] {
        assert_eq!(places(&quiet(join(sites, other, ""))), expected);
    }
    let renumbered = "id,name,lat,lon\n1,Ovar,40.1,-8.1\n2,Góis,40,-8\n";
    refused_once(join(sites, renumbered, ""), &["different rows", "--on name=name"]);
    assert_eq!(places(&quiet(join(sites, renumbered, "on name"))), expected);
}

#[test]
fn the_key_that_fits_is_suggested() {
    let (sites, other) =
        ("ONS,name,waste\nE1,A Council,1\nE2,B Council,2\n", "area,name,lat,lon\nE2,B,1,1\nE1,A,2,2\n");
    refused_once(join(sites, other, ""), &["\"A Council\", \"B Council\"", "--on ONS=area"]);
    refused_once(join(sites, other.replace("name", "label"), ""), &["no id or name", "--on ONS=area"]);
    assert_eq!(places(&quiet(join(sites, other, "on ONS=area"))), [(2.0, 2.0), (1.0, 1.0)]);
}

#[test]
fn a_site_that_matches_nothing_or_twice_is_named() {
    let loaded = warned(join(ABC, "name,lat,lon\nA,1,1\nB,1,2\n", ""), &["row 4", "matches \"C\""]);
    assert_says(&[loaded.ensure_distances().unwrap_err()], &["\"C\"", "1 site with 4 t of the 7 t"]);
    let (sites, twice) = ("name,State,waste\nA,OH,1\n", "name,State,lat,lon\nA,IA,1,1\nA,OH,2,2\n");
    refused_once(
        join(sites, twice, ""),
        &["more than one row for \"A\"", "rows 2 and 3", "--on name=name --on State=State"],
    );
    for flags in ["on name=name; on State=State", "where State=OH"] {
        assert_eq!(places(&quiet(join(sites, twice, flags))), [(2.0, 2.0)]);
    }
}

#[test]
fn the_tonnages_may_be_in_the_second_table_and_errors_point_there() {
    let sites = "name,lat,lon\nA,1,1\nB,1,2\n";
    let other = "year,name,waste\n2022,A,1\n2022,B,x1\n2023,A,3\n2023,B,4\n2023,Z,5\n";
    refused_once(join(sites, other, ""), &["--where year=2023"]);
    refused_once(join(sites, other, "where year=2022"), &["other, row 3, column \"waste\""]);
    assert_eq!(waste(&warned(join(sites, other, "where year=2023"), &["match no site", "\"Z\""])), [3.0, 4.0]);
}

#[test]
fn a_layer_of_areas_gives_locations_outlines_and_a_way_to_select() {
    let row = |name: &str, part: &str, x: f64| {
        (vec![name.into(), part.into()], vec![[x, 0.0], [x, 2.0], [x + 2.0, 2.0], [x + 2.0, 0.0]])
    };
    let layer = builders::geojson(
        &["name", "part"],
        &[row("C", "east", 4.0), row("B", "west", 2.0), row("A", "west", 0.0)],
        4326,
    );
    let loaded = warned(join(ABC, layer, "where part=west"), &["1 site with 4 t of the 7 t was left out", "\"C\""]);
    assert_eq!((places(&loaded), loaded.region.boundaries().len()), (vec![(1.0, 1.0), (1.0, 3.0)], 2));
}

#[test]
fn what_the_unmatched_sites_have_in_common_is_offered_as_the_way_out() {
    let sites = "name,type,waste\nA,town,1\nB,town,2\nC,town,40\nD,county,9\nE,county,11\n";
    warned(join(sites, "name,lat,lon\nA,1,1\nB,1,2\nC,1,3\n", ""), &["\"D\", \"E\"", "--where \"type!=county\""]);
}
