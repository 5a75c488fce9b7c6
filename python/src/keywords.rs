//! Keywords, read by the command's own parser: `max_stations=9` is `--max-stations=9`.

use std::error::Error;
use std::ffi::OsString;

use clap::error::ContextKind;
use clap::{Arg, Args, Command};
use pyo3::PyResult;
use wasteloc_model::printable;

use crate::errors::UsageError;

/// Each keyword with one of its values, as text. A list is the keyword repeated.
pub type Keywords = Vec<(String, OsString)>;

/// Parses `keywords` as the flags of `A`. One that names a positional argument, as `region` does, is that argument.
pub fn parse<A: Args>(keywords: Keywords) -> PyResult<A> {
    let mut command = A::augment_args(Command::new("wasteloc").no_binary_name(true).disable_help_flag(true));
    command.build();
    let mut words = Vec::new();
    let mut positional = vec![OsString::from("--")];
    for (keyword, value) in keywords {
        let mut word = OsString::from(format!("--{}", keyword.replace('_', "-")));
        match command.get_arguments().find(|argument| is_called(argument, &keyword)) {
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

fn is_called(argument: &Arg, keyword: &str) -> bool {
    argument.get_long().unwrap_or(argument.get_id().as_str()) == keyword.replace('_', "-")
}

/// What is wrong, said of the keyword. The Python half has seen to it that each is known, and given once.
fn message(error: &clap::Error) -> String {
    let context = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let flag = context(ContextKind::InvalidArg);
    let keyword = flag.trim_start_matches('-').split([' ', '[', '=']).next().unwrap_or_default().replace('-', "_");
    let why = match (error.source(), context(ContextKind::ValidValue)) {
        (Some(source), _) => source.to_string().replace("..=", " to "),
        (None, choices) if !choices.is_empty() => format!("give one of {choices}"),
        (None, _) => error.kind().to_string(),
    };
    format!(
        "{keyword} cannot be \"{}\": {}.",
        printable(&context(ContextKind::InvalidValue)),
        why.trim_end_matches('.')
    )
}

/// Those of `keywords` that are arguments of `A`.
pub fn known_to<A: Args>(mut keywords: Keywords) -> Keywords {
    let command = A::augment_args(Command::new("wasteloc"));
    keywords.retain(|(keyword, _)| command.get_arguments().any(|argument| is_called(argument, keyword)));
    keywords
}
