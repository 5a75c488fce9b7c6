//! Holds a page of the docs to the product: its commands run, its quoted output is what they print, and its links lead
//! somewhere. With `WASTELOC_REWRITE_TUTORIAL=1` the quotations are rewritten, so read the prose around them then.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::run::Desk;

pub fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

pub fn read(page: &str) -> String {
    fs::read_to_string(docs().join(page)).unwrap().replace("\r\n", "\n")
}

/// What a command line prints.
fn follow(desk: &Desk, line: &str) -> String {
    let (command, lines) = line.split_once(" | head -").map_or((line, usize::MAX), |(a, b)| (a, b.parse().unwrap()));
    let (command, wanted) = command.split_once(" | grep -E ").unwrap_or((command, ""));
    let (command, range) = command.split_once(" | sed -n ").map_or((command, None), |(a, b)| (a, Some(b)));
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
    let printed = range.map_or(&printed[..], |range| passage(&printed, range));
    without_times(printed).filter(is_wanted).take(lines).map(|line| format!("{}\n", line.trim_end())).collect()
}

/// The lines that sed prints for a `range` such as `'/first/,/last/p'`, which must match once.
fn passage<'a>(text: &'a str, range: &str) -> &'a str {
    let (first, last) = range.trim_start_matches("'/").trim_end_matches("/p'").split_once("/,/").unwrap();
    assert_eq!(text.matches(first).count(), 1, "{range}");
    let line_end = |at: usize| at + text[at..].find('\n').unwrap() + 1;
    let found = text.find(first).unwrap();
    let start = text[..found].rfind('\n').map_or(0, |at| at + 1);
    let second_line = line_end(found);
    &text[start..line_end(second_line + text[second_line..].find(last).expect(range))]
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

/// Runs the `sh` and `console` blocks of a `page` in order, and compares what the latter quote.
pub fn assert_quotes_are_printed(desk: &Desk, page: &str) {
    let written = read(page);
    assert!(written.contains("```console\n$ "), "{page} quotes no command");
    let refresh = |part: &str| {
        if let Some(quoted) = part.strip_prefix("console\n$ ") {
            let command = quoted.lines().next().unwrap();
            return format!("console\n$ {command}\n{}", follow(desk, command));
        }
        for command in part.strip_prefix("sh\n").unwrap_or_default().lines() {
            follow(desk, command);
        }
        part.to_owned()
    };
    let fresh = written.split("```").map(refresh).collect::<Vec<_>>().join("```");
    if env::var_os("WASTELOC_REWRITE_TUTORIAL").is_some() {
        return fs::write(docs().join(page), fresh).unwrap();
    }
    let difference = written.lines().zip(fresh.lines()).find(|(quoted, printed)| quoted != printed);
    assert!(written == fresh, "{difference:#?}\nTo rewrite {page}, run again with WASTELOC_REWRITE_TUTORIAL=1");
}

pub fn assert_links_lead_somewhere(page: &str) {
    let text = read(page);
    let links: Vec<&str> = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).collect();
    assert!(!links.is_empty(), "{page}");
    let path = docs().join(page);
    for link in links.into_iter().filter(|link| !link.starts_with("https://")) {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
        let target = fs::read(target).unwrap_or_else(|error| panic!("{page}: {link}: {error}"));
        let target = String::from_utf8_lossy(&target);
        let is_named = |heading: &str| {
            heading.to_lowercase().replace(['?', '.', ',', ':', '\'', '"'], "").replace(' ', "-") == anchor
        };
        let mut headings = target.lines().filter_map(|line| line.strip_prefix('#')?.split_once(' '));
        assert!(anchor.is_empty() || headings.any(|(_, heading)| is_named(heading)), "{page}: {link}");
    }
}
