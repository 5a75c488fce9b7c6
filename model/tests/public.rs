//! The public benchmark formats: each layout, each oddity of the published files, and each refusal.

use wasteloc_model::public::{Benchmark, Format, parse, parse_with_medians, read};

const NONE: f64 = f64::INFINITY;

fn parsed(text: &str, format: Format) -> Benchmark {
    parse(text.as_bytes(), format).unwrap()
}

fn refusal(text: &str, format: Format) -> String {
    parse(text.as_bytes(), format).unwrap_err().to_string()
}

#[test]
fn pmed_costs_are_shortest_paths_and_exactly_p_sites_open() {
    let benchmark = parsed("3 3 2\n1 2 4\n2 3 1\n1 3 9\n", Format::Pmed);
    assert_eq!(benchmark.costs, [[0.0, 4.0, 5.0], [4.0, 0.0, 1.0], [5.0, 1.0, 0.0]]);
    assert_eq!(benchmark.open, 2..=2);
    assert_eq!((benchmark.capacities, benchmark.demands), (vec![NONE; 3], vec![1.0; 3]));
}

#[test]
fn the_last_of_repeated_edges_counts_in_either_direction() {
    assert_eq!(parsed("2 3 1  1 2 3  2 1 8  1 1 5", Format::Pmed).costs, [[0.0, 8.0], [8.0, 0.0]]);
}

#[test]
fn no_client_is_served_across_a_gap_in_the_graph() {
    let benchmark = parsed("3 1 2  1 2 0", Format::Pmed);
    assert_eq!(benchmark.costs[0], [0.0, 0.0, NONE]);
    assert_eq!(benchmark.check(&[0, 1], &[0, 1, 1]), None);
    assert_eq!(benchmark.check(&[0, 2], &[0, 0, 2]), Some(0.0));
}

#[test]
fn shortest_paths_agree_with_floyd_and_warshall() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let (nodes, edges) = (random.usize(1..12), random.usize(0..40));
        let mut text = format!("{nodes} {edges} 1");
        let mut table = vec![vec![NONE; nodes]; nodes];
        for _ in 0..edges {
            let (a, b, cost) = (random.usize(..nodes), random.usize(..nodes), f64::from(random.u8(..9)));
            text += &format!("\n{} {} {cost}", a + 1, b + 1);
            (table[a][b], table[b][a]) = (cost, cost);
        }
        (0..nodes).for_each(|node| table[node][node] = 0.0);
        for via in 0..nodes {
            for (a, b) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
                table[a][b] = table[a][b].min(table[a][via] + table[via][b]);
            }
        }
        assert_eq!(parsed(&text, Format::Pmed).costs, table, "{text}");
    }
}

#[test]
fn pmedcap_rounds_down_and_takes_no_notice_of_the_stated_optimum() {
    let stating = |optimum| parsed(&format!("1 {optimum}\n3 1 20\n1 0 0 7\n2 3 4 2\n3 -2 2 5\n"), Format::Pmedcap);
    let benchmark = stating(7);
    assert_eq!(benchmark.costs[0], [0.0, 5.0, 2.0]);
    assert_eq!(benchmark, stating(999));
    assert_eq!((benchmark.demands, benchmark.capacities), (vec![7.0, 2.0, 5.0], vec![20.0; 3]));
    assert_eq!(benchmark.open, 1..=1);
}

#[test]
fn uflp_lists_costs_client_by_client_and_has_no_capacities() {
    let benchmark = parsed("2 3\ncapacity 10.\n1 20.5\n9\n1 2\n9\n3 4\n9\n5 6\n", Format::Uflp);
    assert_eq!(benchmark.costs, [[1.0, 3.0, 5.0], [2.0, 4.0, 6.0]]);
    assert_eq!(benchmark.check(&[0], &[0, 0, 0]), Some(19.0));
    assert_eq!((benchmark.capacities, benchmark.demands), (vec![NONE; 2], vec![1.0; 3]));
}

#[test]
fn sscflp_lists_costs_site_by_site_whatever_follows_them() {
    for padding in ["", "\r\n\0\0\0 77. 78.\r\n", "\0\u{1}?", " 77. 78.", "\u{1a}"] {
        let benchmark = parsed(
            &format!("\u{feff}2 3\r\n5 10\r\n6 20\r\n2. 3. 4.\r\n1. 2. 3.\r\n4. 5. 6.{padding}"),
            Format::Sscflp,
        );
        assert_eq!(benchmark.costs, [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
        assert_eq!(benchmark.check(&[0, 1], &[0, 0, 1]), Some(39.0));
        assert_eq!(benchmark.check(&[0, 1], &[0, 1, 1]), None, "7 does not fit in 6");
    }
}

#[test]
fn diaz_counts_clients_first_and_lists_costs_client_by_client() {
    let benchmark = parsed("3 2\n1 4\n2 5\n3 6\n2 3 4\n10 20\n5 6\n", Format::Diaz);
    assert_eq!(benchmark, parsed("2 3  5 10  6 20  2 3 4  1 2 3  4 5 6", Format::Sscflp));
}

const TRIANGLE: &str = "NAME : t\r\nCOMMENT : DIMENSION: 9\r\nDIMENSION: 3\r\nEDGE_WEIGHT_TYPE : EUC_2D\r\n\
                        NODE_COORD_SECTION\r\n1 0 0\r\n2 3.0e+00 4\r\n3 -1.4 1.5\r\n";

#[test]
fn tsplib_rounds_distances_down_and_leaves_coordinates_alone() {
    for end in ["", "EOF", "EOF\r\n\r\n"] {
        let benchmark = parse_with_medians(format!("{TRIANGLE}{end}").as_bytes(), Format::Tsplib, Some(2)).unwrap();
        assert_eq!(benchmark.costs, [[0.0, 5.0, 2.0], [5.0, 0.0, 5.0], [2.0, 5.0, 0.0]]);
        assert_eq!(benchmark.open, 2..=2);
    }
}

#[test]
fn tsplib_alone_takes_a_number_of_medians_and_needs_one() {
    for (text, format, medians, wanted) in [
        (TRIANGLE, Format::Tsplib, None, "Give --medians, from 1 to 3"),
        (TRIANGLE, Format::Tsplib, Some(0), "0 medians cannot be chosen among 3 points"),
        (TRIANGLE, Format::Tsplib, Some(4), "4 medians cannot be chosen among 3 points"),
        ("2 1 1  1 2 3", Format::Pmed, Some(1), "Leave --medians out"),
    ] {
        let refusal = parse_with_medians(text.as_bytes(), format, medians).unwrap_err().to_string();
        assert!(refusal.contains(wanted), "{refusal}");
    }
}

#[test]
fn each_fault_is_named_with_its_line() {
    for (text, format, wanted) in [
        ("", Format::Pmed, "row 1: the file ends where the number of nodes should be"),
        ("2 2 1\n1 2 3\n", Format::Pmed, "row 2: the file ends where a node should be"),
        ("2 1 1\n1 3 3\n", Format::Pmed, "row 2: a node is \"3\", and must be a whole number from 1 to 2"),
        ("2 1 1\n0 1 3\n", Format::Pmed, "row 2: a node is \"0\""),
        ("2 1 1\n1 2 -3\n", Format::Pmed, "row 2: an edge's cost is \"-3\""),
        ("2 1 3\n1 2 3\n", Format::Pmed, "row 1: p is \"3\""),
        ("2.5 1 1\n1 2 3\n", Format::Pmed, "row 1: the number of nodes is \"2.5\""),
        ("2 1 1\n1 2 3\n\n1 2 4", Format::Pmed, "row 4: there are more numbers than the header announces"),
        ("1 9\n1 1 5\n1 inf 0 1", Format::Pmedcap, "row 3: a coordinate is \"inf\""),
        ("1 1\n5 5\n1 NaN", Format::Uflp, "row 3: a cost is \"NaN\""),
        ("name,waste\nA,1", Format::Uflp, "row 1: the number of sites is \"name,waste\""),
        ("1 2\n5 5\n1 1\n3\0 4", Format::Sscflp, "row 4: the file ends where a cost should be"),
        ("1 1\n1\n1\n1\n1\n1", Format::Diaz, "row 6: there are more numbers than the header announces"),
        ("NAME: t\nEDGE_WEIGHT_TYPE: GEO", Format::Tsplib, "row 2: EDGE_WEIGHT_TYPE must be EUC_2D"),
        ("DIMENSION: 85900", Format::Tsplib, "row 1: DIMENSION must be a whole number from 1 to 10000"),
        ("NODE_COORD_SECTION\n1 0 0", Format::Tsplib, "row 1: no DIMENSION comes before the points"),
        ("DIMENSION: 2\nNODE_COORD_SECTION\n1 0 0\nEOF", Format::Tsplib, "row 4: a point's id is \"EOF\""),
        ("DIMENSION: 1\nNODE_COORD_SECTION\n1 0 0\n2 0 0", Format::Tsplib, "row 4: there are more numbers"),
    ] {
        let refusal = refusal(text, format);
        assert!(refusal.starts_with(wanted) && refusal.contains(&format!("{format} is ")), "{refusal}");
    }
}

#[test]
fn a_header_that_promises_too_much_is_refused_without_allocating_it() {
    for &format in Format::ALL {
        for header in ["999999999 999999999 1 1 1 1", "9000 999999999 9000 1 1 1", "1e300 1e300 1e300 1e300"] {
            assert!(refusal(header, format).starts_with("row 1: "));
        }
    }
}

#[test]
fn a_missing_file_is_named() {
    assert!(read("no-such-instance.txt", Format::Pmed).unwrap_err().to_string().starts_with("no-such-instance.txt: "));
}
