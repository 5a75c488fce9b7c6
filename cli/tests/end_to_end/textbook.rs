//! `textbook`.

use crate::run::{Desk, assert_says};

#[test]
fn it_shows_each_node_and_reaches_the_optimum_of_solve() {
    let desk = Desk::with_region(wasteloc_data::LESSON_8);
    let plain = desk.run("textbook --json", 0).json();
    let real = desk.run("solve region --json", 0).json();
    assert!((plain["objective"].as_f64().unwrap() - real["objective"].as_f64().unwrap()).abs() < 0.01);

    let text = desk.run("textbook region", 0).stdout;
    assert_eq!(plain["stats"]["nodes"], text.lines().filter(|line| line.starts_with("node ")).count());
    assert_says(&text, &["node 1 depth 0 root", "branch on", "new incumbent", "trusts floating point"]);
    assert!(!desk.run("textbook --quiet", 0).stdout.contains("depth 0"));
    assert_eq!(desk.run("textbook --node-limit 1 --json", 4).json()["status"], "node_limit");
    assert_says(&desk.run("textbook --max-incinerators 2", 1).stderr, &["max-incinerators", "Use wasteloc solve"]);
}
