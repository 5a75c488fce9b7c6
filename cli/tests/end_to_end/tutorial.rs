//! The tutorial's commands run, its quoted output is what they print, and its links lead somewhere.
//!
//! After a change to the solver, rewrite the quotations with
//! `WASTELOC_REWRITE_TUTORIAL=1 cargo test -p wasteloc --test end_to_end tutorial`, and read the prose around them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::run::Desk;

fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

fn tutorial() -> String {
    fs::read_to_string(docs().join("tutorial.md")).unwrap().replace("\r\n", "\n")
}

/// The tutorial's region in which stations fill up, with its settings.
const VALLEYS: &str =
    "valleys.csv --incinerator Plant --close-station Plant --collection-limit 40 --station-cost 20000 --max-stations 8";

/// A search that restarts early, since strong branching spends much work on each node. It stops a little later.
pub const RESTARTING: &str = "valleys.csv --incinerator Plant --close-station Plant --collection-limit 40 \
    --station-cost 60000 --max-stations 8 --no-decomposition --no-cuts --no-propagation --branching strong --node-limit 250";

/// The flags of `VALLEYS` and of its near relations. Which of them takes a certain step is a matter of the solver's tuning.
pub fn valleys() -> impl Iterator<Item = String> {
    let closed =
        ["Lime", "Box", "Pine", "Plum", "Beech", "Thorn"].map(|site| format!("{VALLEYS} --close-station {site}"));
    [VALLEYS.to_owned()].into_iter().chain(closed)
}

/// Each of the tutorial's tables, saved under the last name that the text before it quotes.
pub fn desk_with_tables() -> Desk {
    let desk = Desk::new();
    for pair in tutorial().split("```").collect::<Vec<_>>().windows(2) {
        if let Some(table) = pair[1].strip_prefix("csv\n") {
            desk.write(pair[0].rsplit('`').nth(1).unwrap(), table);
        }
    }
    desk
}

/// What a line of the tutorial prints.
fn follow(desk: &Desk, line: &str) -> String {
    let (command, lines) = line.split_once(" | head -").map_or((line, usize::MAX), |(a, b)| (a, b.parse().unwrap()));
    let (command, wanted) = command.split_once(" | grep -E ").unwrap_or((command, ""));
    let is_wanted = |line: &String| wanted.trim_matches('\'').split('|').any(|word| line.contains(word));
    let is_stopped = command.contains("--node-limit") && !command.contains("--compare");
    let printed = match command.split_once(' ').unwrap() {
        ("wasteloc", words) => desk.run(words, if is_stopped { 4 } else { 0 }).stdout,
        ("cmp", files) => {
            let (one, other) = files.split_once(' ').unwrap();
            assert!(desk.read(one) == desk.read(other), "{line}");
            String::new()
        }
        ("cargo", _) => String::new(),
        _ => panic!("the test cannot follow {line:?}"),
    };
    without_times(&printed).filter(is_wanted).take(lines).map(|line| format!("{}\n", line.trim_end())).collect()
}

/// Drops the last column of a table that opens the text, if that column is `Time`.
fn without_times(text: &str) -> impl Iterator<Item = String> {
    let is_timed = text.lines().next().is_some_and(|header| header.ends_with(" Time"));
    let width = text.lines().nth(1).and_then(|rule| rule.rfind(' ')).unwrap_or(0);
    let rows = if is_timed { text.lines().take_while(|line| !line.is_empty()).count() } else { 0 };
    text.lines()
        .enumerate()
        .map(move |(at, line)| line.chars().take(if at < rows { width } else { line.len() }).collect())
}

#[test]
fn the_commands_print_what_is_quoted() {
    let (desk, written) = (desk_with_tables(), tutorial());
    for region in ["lesson-8", "lesson-24", "network-30"] {
        for name in ["sites.csv", "scenario.toml"] {
            let path = format!("data/regions/{region}/{name}");
            desk.write(&path, fs::read_to_string(docs().join("..").join(&path)).unwrap());
        }
    }
    let refresh = |part: &str| {
        if let Some(quoted) = part.strip_prefix("console\n$ ") {
            let command = quoted.lines().next().unwrap();
            return format!("console\n$ {command}\n{}", follow(&desk, command));
        }
        for command in part.strip_prefix("sh\n").unwrap_or_default().lines() {
            follow(&desk, command);
        }
        part.to_owned()
    };
    let fresh = written.split("```").map(refresh).collect::<Vec<_>>().join("```");
    assert!(fresh.contains("Node 0"), "no command was followed");
    if env::var_os("WASTELOC_REWRITE_TUTORIAL").is_some() {
        return fs::write(docs().join("tutorial.md"), fresh).unwrap();
    }
    let difference = written.lines().zip(fresh.lines()).find(|(quoted, printed)| quoted != printed);
    assert!(written == fresh, "{difference:#?}\nTo rewrite the tutorial, run again with WASTELOC_REWRITE_TUTORIAL=1");
}

#[test]
fn the_links_lead_somewhere() {
    let tutorial = tutorial();
    let links: Vec<&str> = tutorial.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).collect();
    assert!(links.len() > 10);
    for link in links {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = fs::read_to_string(docs().join(file)).expect(link).to_lowercase();
        assert!(anchor.is_empty() || target.contains(&format!("# {}", anchor.replace('-', " "))), "{link}");
    }
}
