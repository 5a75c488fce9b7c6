//! Totals that stand among their parts.

use crate::support::*;

#[test]
fn shorter_codes_mark_totals_if_the_tonnes_bear_them_out() {
    for [state, west, east] in [["05", "051", "053"], ["05000", "05100", "05300"]] {
        let text = format!(
            "code,name,waste\n{state},Land,1500\n{west},West,300\n05110,A,100\n05112,B,200\n{east},East,1200\n\
            05313,C,500\n05314,D,700\n"
        );
        let loaded = warned(sites(&text), &["3 rows were left out", "\"Land\", \"West\", \"East\"", "1,500 t"]);
        assert_eq!(names(&loaded), ["A", "B", "C", "D"]);
    }
    let unproven = "code,name,waste\n05,A,900\n051,B,110\n052,C,230\n";
    assert_eq!(names(&quiet(sites(unproven))), ["A", "B", "C"]);
}

#[test]
fn a_total_may_be_labelled_in_another_column() {
    for total in ["TOTAL:,---,7", "Total,n/a,7", "Total,Northshire,7", "-,-,7"] {
        let text = format!("ref,name,waste\nx1,A,1\nx2,B,2\nx3,C,4\n{total}\n");
        assert_eq!(names(&sites(&text).unwrap()), ["A", "B", "C"], "{total}");
    }
}

#[test]
fn subtotals_that_are_labelled_or_have_no_name_are_left_out() {
    for label in ["Total", ""] {
        for text in [
            format!("name,waste\nA,1201\nB,853\n{label},2054\nC,2107\nD,431\n{label},2538\nTotal,4592\n"),
            format!("name,waste\nTotal,4592\n{label},2054\nA,1201\nB,853\n{label},2538\nC,2107\nD,431\n"),
        ] {
            assert_eq!(names(&quiet(sites(&text))), ["A", "B", "C", "D"], "{text}");
        }
    }
    refused_once(sites("name,waste,lat,lon\nA,1,40,0\nB,2,41,0\n,3,42,0\nC,9,43,0\n"), &["row 4", "no name"]);
}

#[test]
fn a_total_is_not_added_to_its_fractions() {
    let text = "name,kind,waste\nA,All,30\nA,glass,10\nA,other,20\nB,All,700\nB,glass,100\nB,other,600\n";
    let read = |flags| flagged(&[("sites.csv", text)], flags);
    refused_once(read(""), &["\"All\" is the total of the rest"]);
    refused_once(read("sum-rows true"), &["would count twice", "--where \"kind!=All\"", "730 t"]);
    assert_eq!(waste(&quiet(read("sum-rows true; where kind!=All"))), [30.0, 700.0]);
    let called = [("sites.csv", text.replace("All", "Total"))];
    refused_once(flagged(&called, "sum-rows true"), &["--where \"kind!=Total\""]);
    assert_eq!(waste(&quiet(flagged(&called, "where kind=Total"))), [30.0, 700.0]);
    let included = [("sites.csv", "name,kind,waste\nA,Household,30\nA,of which glass,10\n")];
    warned(flagged(&included, "sum-rows true"), &["a part of another row", "10 t twice"]);
}

#[test]
fn the_flags_for_subtotals_leave_out_every_one() {
    let text = "name,waste\nA,1201\nB,853\nWest,2054\nC,2107\nD,431\nE,1559\nEast,4097\n";
    warned(sites(text), &["6,151 t twice", "--where \"name!=West\" --where \"name!=East\""]);
}
