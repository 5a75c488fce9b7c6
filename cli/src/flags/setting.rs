//! One entry of the table of settings, and the flag that it makes.

use clap::{Arg, ArgAction, value_parser};

use super::definition::Kind;

/// A key of `scenario.toml`.
pub struct Setting {
    pub name: &'static str,
    pub kind: Kind,
    /// What `--help` shows in place of the value.
    placeholder: &'static str,
    help: &'static str,
    repeats: bool,
    /// What a form calls it, where its name would not tell a planner.
    pub title: Option<&'static str>,
    /// Whether most studies set it.
    pub is_usual: bool,
    /// Some values to offer, parted by `|`, though it takes others too.
    pub suggestions: &'static str,
}

impl Setting {
    const fn new(name: &'static str, kind: Kind, placeholder: &'static str, help: &'static str) -> Self {
        Self { name, kind, placeholder, help, repeats: false, title: None, is_usual: false, suggestions: "" }
    }

    /// Lets the flag be given more than once, which makes the setting a list.
    pub const fn repeated(self) -> Self {
        Self { repeats: true, ..self }
    }

    pub const fn titled(self, title: &'static str) -> Self {
        Self { title: Some(title), ..self }
    }

    /// Puts it first in a form.
    pub const fn usual(self) -> Self {
        Self { is_usual: true, ..self }
    }

    pub const fn suggesting(self, suggestions: &'static str) -> Self {
        Self { suggestions, ..self }
    }

    pub const fn number(name: &'static str, unit: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Number, unit, help)
    }

    pub const fn count(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Count, "N", help)
    }

    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Switch, "BOOL", help)
    }

    pub const fn text(name: &'static str, placeholder: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Text, placeholder, help)
    }

    /// `choices` are parted by `|`.
    pub const fn choice(name: &'static str, choices: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Choice, choices, help)
    }

    pub const fn file(name: &'static str, placeholder: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::File, placeholder, help)
    }

    pub const fn site(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Site, "NAME", help)
    }

    pub const fn sites(name: &'static str, help: &'static str) -> Self {
        Self::site(name, help).repeated()
    }

    pub const fn sizes(name: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Size, "CAPACITY:COST", help).repeated()
    }

    pub const fn pairs(name: &'static str, placeholder: &'static str, help: &'static str) -> Self {
        Self::new(name, Kind::Pair, placeholder, help).repeated()
    }

    /// The flag. A name with "centre" in it may also be spelt with "center".
    pub fn argument(&self) -> Arg {
        let action = if self.repeats { ArgAction::Append } else { ArgAction::Set };
        let mut flag = Arg::new(self.name).long(self.name).value_name(self.placeholder).help(self.help).action(action);
        if self.name.contains("centre") {
            flag = flag.alias(self.name.replace("centre", "center"));
        }
        match self.kind {
            Kind::Number => flag.value_parser(value_parser!(f64)).allow_negative_numbers(true),
            Kind::Count => flag.value_parser(value_parser!(i64)).allow_negative_numbers(true),
            Kind::Switch => flag.num_args(0..=1).require_equals(true).default_missing_value("true"),
            _ => flag,
        }
    }
}
