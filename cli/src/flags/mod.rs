//! The settings as flags, and any command's flags as [`Definition`]s for the other front ends.

mod control;
mod definition;
mod setting;
mod table;

use clap::{ArgMatches, Args, Command, FromArgMatches};
pub use control::controls;
pub use definition::{Definition, Kind};

use self::setting::Setting;
use self::table::GROUPS;

/// The values given for the settings of [`table`]. Each is handed to the reader by its name, which checks it.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    given: Vec<(&'static str, String)>,
}

impl Settings {
    /// Each value, under the name of its setting.
    pub fn given(&self) -> &[(&'static str, String)] {
        &self.given
    }
}

fn all() -> impl Iterator<Item = &'static Setting> {
    GROUPS.into_iter().flat_map(|(_, settings)| settings)
}

impl Args for Settings {
    fn augment_args(mut command: Command) -> Command {
        for (heading, settings) in GROUPS {
            command = command.args(settings.iter().map(|setting| setting.argument().help_heading(heading)));
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Settings {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for setting in all() {
            let values = matches.get_raw(setting.name).into_iter().flatten();
            given.extend(values.map(|value| (setting.name, value.to_string_lossy().into_owned())));
        }
        Ok(Self { given })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.given.retain(|(name, _)| !matches.contains_id(name));
        self.given.extend(Self::from_arg_matches(matches)?.given);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use wasteloc_model::read::Source;

    use super::*;

    #[test]
    fn the_reader_knows_every_setting() {
        let refusal = |name| {
            let read = Source::in_memory(&[("sites.csv", b"name,waste\nAsh,1\n")]).set(name, "1").read();
            read.err().map(|error| error.to_string()).unwrap_or_default()
        };
        assert!(refusal("max-statoins").contains("there is no setting"));
        for setting in all() {
            assert!(!refusal(setting.name).contains("there is no setting"), "{}", setting.name);
        }
    }
}
