//! `solve --tree`: the events, the graph and the page.

use std::process::Command;

use serde_json::{Value, json};

use crate::browser;
use crate::run::{AWKWARD_NAMES, Desk, Printed, assert_says};
use crate::tutorial::{RESTARTING, desk_with_tables, valleys};

/// A search that is far too long to draw.
const ENDLESS: &str = "valleys.csv --incinerator Plant --close-station Plant --collection-limit 40 --station-cost 100000 \
    --max-stations 8 --no-propagation --relaxation lagrangian --no-column-generation --node-limit 600";

const ONE_EXACT_TREE: &str = "--relaxation column-generation --no-decomposition --currency £";

fn events(desk: &Desk) -> Vec<Value> {
    desk.read("tree.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn of_kind<'a>(events: &'a [Value], kind: &str) -> Vec<&'a Value> {
    events.iter().filter(|event| event["event"] == kind).collect()
}

/// Finds one of the valleys whose search under `flags` has a `wanted` event. Returns its command and its events.
fn search_with(desk: &Desk, flags: &str, wanted: fn(&Value) -> bool) -> (String, Vec<Value>) {
    let search = |case| {
        let command = format!("solve {case} {flags}");
        desk.run(&format!("{command} --tree tree.jsonl"), 0);
        (command, events(desk))
    };
    valleys().map(search).find(|(_, events)| events.iter().any(wanted)).expect(flags)
}

/// Writes a search that restarts to `file`, and returns its events.
fn restart(desk: &Desk, file: &str) -> Vec<Value> {
    for file in [file, "tree.jsonl"] {
        desk.run(&format!("solve {RESTARTING} --tree {file}"), 4);
    }
    events(desk)
}

fn written(desk: &Desk, command: &str, file: &str) -> String {
    desk.run(&format!("{command} --tree {file}"), 0);
    desk.read(file)
}

fn is_district(event: &Value) -> bool {
    event["decision"]["kind"] == "district"
}

fn is_dropped(event: &Value) -> bool {
    event["fate"] == "restarted"
}

#[test]
fn the_events_agree_with_the_result() {
    let desk = Desk::with_region(wasteloc_data::LESSON_8);
    let result = desk.run("solve region --json --tree tree.jsonl", 0).json();
    let events = events(&desk);
    let (start, end) = (&events[0], events.last().unwrap());
    assert_eq!((&start["event"], &start["format_version"]), (&json!("start"), &json!(1)));
    assert_eq!((&end["objective"], &end["cut"]), (&result["objective"], &json!(false)));
    assert_eq!(of_kind(&events, "visited").len(), result["stats"]["nodes"]);
    assert_eq!(of_kind(&events, "created").len(), of_kind(&events, "closed").len());
    let incinerator = of_kind(&events, "incumbent").last().unwrap()["incinerator"].as_u64().unwrap();
    assert_eq!(start["sites"][incinerator as usize], result["incinerator"]);
}

#[test]
fn patterns_cuts_districts_and_parts_are_in_the_log_and_the_graph() {
    let desk = desk_with_tables();
    let (command, events) = search_with(&desk, ONE_EXACT_TREE, is_district);
    assert!(of_kind(&events, "columns_generated")[0]["rounds"].as_u64() > Some(0));
    assert_eq!(of_kind(&events, "incumbent")[0]["incinerators"], json!([0]));
    assert_says(&written(&desk, &command, "tree.dot"), &["patterns generated", "district: ", "bound £"]);

    let (command, _) = search_with(&desk, ONE_EXACT_TREE, |event| event["cuts"].as_u64() > Some(1));
    assert_says(&written(&desk, &command, "tree.dot"), &["cuts added"]);

    let (command, events) = search_with(&desk, "--relaxation column-generation", |event| event["parts"].is_array());
    assert!(of_kind(&events, "decomposed")[0]["parts"].as_array().unwrap().len() > 1);
    assert!(events.last().unwrap()["inner_nodes"].as_u64() > Some(0));
    assert_says(&written(&desk, &command, "tree.dot"), &["parts searched apart"]);
}

#[test]
fn a_restart_has_a_second_root_in_the_log_and_the_graph() {
    let desk = desk_with_tables();
    let events = restart(&desk, "tree.dot");
    assert_eq!(events.iter().filter(|event| event["decision"]["kind"] == "root").count(), 2);
    assert_eq!(of_kind(&events, "created").len(), of_kind(&events, "closed").len());
    assert_says(&desk.read("tree.dot"), &["dropped at a restart", "the waste network, restarted"]);
}

#[test]
fn a_huge_tree_is_cut_and_says_so() {
    let desk = desk_with_tables();
    for file in ["tree.dot", "tree.html"] {
        let printed = desk.run(&format!("solve {ENDLESS} --tree {file}"), 4);
        for text in [printed.stderr, desk.read(file)] {
            assert_says(&text, &["the first 500 nodes of the 600 visited"]);
        }
    }
}

#[test]
fn a_tree_that_cannot_be_written_is_refused_before_the_solve() {
    let desk = Desk::new();
    desk.write("folder.html/file", "");
    assert_says(&desk.run("solve --tree tree.png", 2).stderr, &[".html, .dot or .jsonl"]);
    assert_says(&desk.run("solve --out out --tree out/report.html", 2).stderr, &["another name"]);
    assert_eq!(desk.run("solve --tree folder.html", 1).stdout, "");
    assert_eq!(desk.list(""), ["folder.html"]);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_every_node_and_names_stay_text() {
    let desk = Desk::with_sites("name,waste,lat,lon\n\"a\"\"\\N\",100,40,-8\n&lt;b\\,100,40.3,-8\n");
    desk.run("solve region --no-heuristics --tree tree.jsonl", 0);
    desk.run("solve region --no-heuristics --tree tree.dot", 0);
    let drawn = Printed::of(Command::new("dot").arg("-Tsvg").arg(desk.path("tree.dot")).output().unwrap(), 0).stdout;
    assert_eq!(drawn.matches("class=\"node\"").count(), of_kind(&events(&desk), "created").len());
    assert_says(&drawn, &["incinerator: a&quot;\\N", "incinerator: &amp;lt;b\\"]);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_steps_through_the_search() {
    let desk = Desk::with_region(wasteloc_data::LESSON_8);
    desk.run("solve region --relaxation simplex --tree tree.jsonl", 0);
    desk.run("solve region --relaxation simplex --tree tree.html", 0);
    let events = events(&desk);
    let seen = browser::evaluate(&desk.path("tree.html"), include_str!("tree.js"));
    let [start, second, back, end, clicked] = ["start", "second", "back", "end", "clicked"].map(|at| &seen[at]);
    assert_eq!((&start["nodes"], &start["verdict"]), (&json!(1), &json!(false)));
    assert_says(second["position"].as_str().unwrap(), &["Step 2 of"]);
    assert_eq!(back, start);
    assert_eq!(end["nodes"], of_kind(&events, "created").len());
    assert_eq!(end["pruned"], events.iter().filter(|event| event["fate"] == "pruned").count());
    assert_eq!((&end["bound"], &end["gap"], &end["verdict"]), (&end["incumbent"], &json!("0.00%"), &json!(true)));
    assert_eq!(clicked["partly"], json!(["Birch: 50% open", "Fir: 50% open", "Gorse: 50% open", "Hazel: 50% open"]));
    assert_says(clicked["story"].as_str().unwrap(), &["the incinerator at Damson", "It is fractional"]);
    assert_eq!((&seen["boundFalls"], &seen["playing"]), (&json!(false), &json!("Pause")));
}

#[test]
#[ignore = "needs chromium"]
fn awkward_names_stay_text_on_the_page() {
    let desk = Desk::with_awkward_names();
    desk.run("solve region --tree tree.html", 0);
    let script = "document.getElementById('last').click();
        return [document.getElementById('map').textContent, document.querySelectorAll('img, #story b').length];";
    let seen = browser::evaluate(&desk.path("tree.html"), script);
    assert_says(seen[0].as_str().unwrap(), &AWKWARD_NAMES);
    assert_eq!(seen[1], 0);
}

#[test]
#[ignore = "needs chromium"]
fn the_page_shades_a_district_and_uses_the_currency() {
    let desk = desk_with_tables();
    written(&desk, &search_with(&desk, ONE_EXACT_TREE, is_district).0, "tree.html");
    let script = "document.getElementById('last').click();
        const title = [...document.querySelectorAll('#tree title')].find((it) => it.textContent.includes('district'));
        title.dispatchEvent(new MouseEvent('click', { bubbles: true }));
        const shaded = document.querySelectorAll('#map .group circle').length;
        return [title.textContent.endsWith(` of ${shaded}`), document.getElementById('bound').value[0]];";
    assert_eq!(browser::evaluate(&desk.path("tree.html"), script), json!([true, "£"]));
}

#[test]
#[ignore = "needs chromium"]
fn the_page_tells_a_restart_in_one_step_and_keeps_the_bound() {
    let desk = desk_with_tables();
    let events = restart(&desk, "tree.html");
    let script = "const one = (id) => document.getElementById(id);
        const dropped = () => document.querySelectorAll('#tree .restarted').length;
        const bound = () => Number(one('bound').value.replace(/\\D/g, ''));
        let before;
        for (let step = 0; step < one('step').max && !dropped(); step++) { before = bound(); one('next').click(); }
        return [dropped(), bound() >= before, one('story').textContent];";
    let seen = browser::evaluate(&desk.path("tree.html"), script);
    assert_eq!((&seen[0], &seen[1]), (&json!(events.iter().filter(|it| is_dropped(it)).count()), &json!(true)));
    assert_says(seen[2].as_str().unwrap(), &["The search restarts"]);
}
