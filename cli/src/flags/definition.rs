//! What a front end needs to offer a flag in its own way, as a keyword or a field of a form.

use std::any::TypeId;
use std::path::PathBuf;

use clap::{Arg, ArgAction, Args, Command};
use serde::Serialize;

/// What one value of a flag is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// Any number.
    Number,
    /// A whole number.
    Count,
    /// On or off.
    Switch,
    /// Any text.
    Text,
    /// One of a few words.
    Choice,
    /// A path.
    File,
    /// The name of a site.
    Site,
    /// `CAPACITY:COST`.
    Size,
    /// `KEY=VALUE`.
    Pair,
}

impl Kind {
    /// What the table of settings says, or for any other flag what its parser gives.
    fn of(flag: &Arg) -> Self {
        if let Some(setting) = super::all().find(|setting| flag.get_id() == setting.name) {
            return setting.kind;
        }
        let parsed = flag.get_value_parser().type_id();
        let whole_numbers = [TypeId::of::<u16>(), TypeId::of::<u32>(), TypeId::of::<u64>(), TypeId::of::<usize>()];
        if parsed == TypeId::of::<bool>() {
            Self::Switch
        } else if parsed == TypeId::of::<f64>() {
            Self::Number
        } else if whole_numbers.into_iter().any(|whole| parsed == whole) {
            Self::Count
        } else if parsed == TypeId::of::<PathBuf>() {
            Self::File
        } else if flag.get_possible_values().is_empty() {
            Self::Text
        } else {
            Self::Choice
        }
    }
}

/// A flag, as the command's own parser has it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Definition {
    /// Without the dashes before it, as in `max-stations`.
    pub name: String,
    /// Its other spellings.
    pub aliases: Vec<String>,
    /// The heading that `--help` lists it under.
    pub group: Option<String>,
    /// What one value is.
    pub kind: Kind,
    /// Whether it takes a list of values.
    pub repeats: bool,
    /// What `--help` shows in place of the value. For a number, that is its unit.
    pub placeholder: String,
    /// The words that a [`Kind::Choice`] offers.
    pub choices: Vec<String>,
    /// What it means, with its default.
    pub help: String,
}

impl Definition {
    /// The flags of `A`, in the order of `--help`.
    pub fn all<A: Args>() -> Vec<Self> {
        let mut command = A::augment_args(Command::new("wasteloc").disable_help_flag(true));
        command.build();
        command.get_arguments().filter_map(Self::new).collect()
    }

    fn new(flag: &Arg) -> Option<Self> {
        let kind = Kind::of(flag);
        let placeholder = flag.get_value_names().and_then(<[_]>::first).map(ToString::to_string).unwrap_or_default();
        let choices = match (kind, &flag.get_possible_values()[..]) {
            (Kind::Choice, []) => placeholder.split('|').map(String::from).collect(),
            (Kind::Choice, values) => values.iter().map(|value| value.get_name().to_owned()).collect(),
            _ => Vec::new(),
        };
        Some(Self {
            name: flag.get_long()?.to_owned(),
            aliases: flag.get_all_aliases().into_iter().flatten().map(String::from).collect(),
            group: flag.get_help_heading().map(String::from),
            kind,
            repeats: matches!(flag.get_action(), ArgAction::Append),
            placeholder,
            choices,
            help: flag.get_help().map(ToString::to_string).unwrap_or_default(),
        })
    }
}
