//! The flags as the controls of the live map.

use wasteloc_ui::Control;

use super::{Definition, Kind};

/// A control for each flag of `A`.
pub fn controls<A: clap::Args>() -> Vec<Control> {
    Definition::all::<A>().into_iter().map(control).collect()
}

fn control(flag: Definition) -> Control {
    let setting = super::all().find(|setting| setting.name == flag.name);
    let spelt_out = flag.name[..1].to_uppercase() + &flag.name[1..].replace('-', " ").replace("co2", "CO2");
    let suggestions = setting.into_iter().flat_map(|setting| setting.suggestions.split_terminator('|'));
    let mut control = Control::default();
    control.title = setting.and_then(|setting| setting.title).map_or(spelt_out, String::from);
    control.usual = setting.is_some_and(|setting| setting.is_usual);
    control.choices = if flag.kind == Kind::Choice { flag.choices } else { suggestions.map(String::from).collect() };
    control.kind = format!("{:?}", flag.kind).to_lowercase();
    control.name = flag.name;
    control.group = flag.group.unwrap_or_default();
    control.repeats = flag.repeats;
    control.placeholder = flag.placeholder;
    control.help = flag.help;
    control
}
