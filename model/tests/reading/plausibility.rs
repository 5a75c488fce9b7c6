//! Warnings from holding what was read against what else is known.

use crate::support::*;

fn of_tonnes(tonnes: &[u32]) -> Outcome {
    sites(&tonnes.iter().enumerate().fold("name,waste\n".to_owned(), |text, (at, it)| text + &format!("S{at},{it}\n")))
}

#[test]
fn an_odd_weight_a_head() {
    warned(sites("name,waste,population\nA,400000,1000\nB,900000,2000\n"), &["kg a head", "--waste-unit kg"]);
    warned(sites("name,waste,Abitanti\nA,400,1000\nB,900,2000\nC,1,3000\n"), &["row 4", "\"C: 0.3\""]);
    warned(of_tonnes(&[12_000_000, 8_500_000]), &["vast city"]);
}

#[test]
fn subtotals_wherever_they_stand() {
    let [a, b, c, d, e] = [1201, 853, 2107, 431, 1559];
    let (west, east, all) = (a + b, c + d + e, a + b + c + d + e);
    for (tonnes, sums) in [
        (&[a, b, west, c, d, e, east][..], "\"S2\", \"S6\""),
        (&[west, a, b, east, c, d, e], "\"S0\", \"S3\""),
        (&[a, b, c, d, e, west, east], "\"S5\", \"S6\""),
        (&[a, b, west, c, d, e, east, all], "\"S2\", \"S6\", \"S7\""),
        (&[a, b, all, c, d, e], "\"S2\""),
    ] {
        warned(of_tonnes(tonnes), &["sum of other rows", sums]);
    }
}

#[test]
fn sums_by_chance_seldom_draw_a_warning() {
    let draws_warning = |seed: &u64| {
        let mut rng = fastrand::Rng::with_seed(*seed);
        let step = [1, 100][rng.usize(..2)];
        let tonnes: Vec<u32> =
            (0..rng.usize(5..150)).map(|_| (100.0 * (6.0 * rng.f64()).exp()) as u32 / step * step).collect();
        !of_tonnes(&tonnes).unwrap().warnings.is_empty()
    };
    assert!((0..200).filter(draws_warning).count() <= 4);
}

#[test]
fn subtotals_sorted_in_among_the_towns() {
    let text = "name,Area,waste\nA,w,1201\nB,e,2107\nC,w,853\nEast,e,4097\nF,e,431\nG,e,1559\nWest,w,2054\n";
    warned(sites(text), &["sum of other rows: \"East\", \"West\"", "--where \"name!=East\""]);
}
