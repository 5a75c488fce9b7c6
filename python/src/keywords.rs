//! Keywords, read by the command's own parser: `max_stations=9` is `--max-stations=9`.

use std::ffi::OsString;

use clap::{Args, Command};
use pyo3::PyResult;

use crate::errors::UsageError;

/// Each keyword with one of its values, as text. A list is the keyword repeated.
pub type Keywords = Vec<(String, OsString)>;

/// Parses `keywords` as the flags of `A`. One that names a positional argument, as `region` does, is that argument.
pub fn parse<A: Args>(keywords: Keywords) -> PyResult<A> {
    let mut command = A::augment_args(Command::new("wasteloc").no_binary_name(true).disable_help_flag(true));
    command.build();
    let (mut words, mut positional) = (Vec::new(), vec![OsString::from("--")]);
    for (keyword, value) in keywords {
        let mut word = OsString::from(format!("--{}", keyword.replace('_', "-")));
        match command.get_arguments().find(|argument| argument.get_id() == keyword.as_str()) {
            Some(argument) if argument.is_positional() => positional.push(value),
            Some(argument) if !argument.get_action().takes_values() && (value == "true" || value == "false") => {
                words.extend((value == "true").then_some(word));
            }
            _ => {
                word.extend(["=".into(), value]);
                words.push(word);
            }
        }
    }
    let matches = command.try_get_matches_from(words.into_iter().chain(positional));
    matches.and_then(|matches| A::from_arg_matches(&matches)).map_err(|error| UsageError::new_err(message(&error)))
}

/// What is wrong and any near miss, without the advice that only a shell could use.
fn message(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text.lines().map(str::trim).take_while(|line| !line.starts_with("Usage:"));
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty() && !line.starts_with("tip: to pass")).collect();
    lines.join("\n").trim_start_matches("error: ").to_owned()
}

/// Those of `keywords` that are arguments of `A`.
pub fn known_to<A: Args>(mut keywords: Keywords) -> Keywords {
    let command = A::augment_args(Command::new("wasteloc"));
    keywords.retain(|(keyword, _)| {
        command.get_arguments().any(|it| it.get_id() == keyword.as_str() || it.get_long() == Some(keyword.as_str()))
    });
    keywords
}
