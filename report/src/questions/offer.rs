//! A remedy or a pair of them as a planner takes it up: in words, as flags, and as the whole command to run again.

use serde_json::{Value, json};
use wasteloc_model::{Scenario, shell_word};
use wasteloc_solver::questions::{Change, Diagnosis, Pair, Remedy};

/// One or two changes that give a plan.
pub(crate) struct Offer<'d> {
    pub changes: Vec<(&'static str, &'d Change)>,
    /// The last change, with the scenario and the plan that all of them give.
    pub remedy: &'d Remedy,
}

impl<'d> Offer<'d> {
    pub fn single(remedy: &'d Remedy) -> Self {
        Self { changes: vec![(remedy.setting, &remedy.change)], remedy }
    }

    pub fn pair(Pair { setting, change, then, .. }: &'d Pair) -> Self {
        Self { changes: vec![(setting, change), (then.setting, &then.change)], remedy: then }
    }

    /// All that a diagnosis found, cheapest first.
    pub fn all(diagnosis: &'d Diagnosis) -> Vec<Self> {
        let singles = diagnosis.remedies.iter().map(Self::single);
        let mut offers: Vec<Self> = singles.chain(diagnosis.pairs.iter().map(Self::pair)).collect();
        offers.sort_by(|a, b| a.objective().total_cmp(&b.objective()));
        offers
    }

    pub fn objective(&self) -> f64 {
        self.remedy.best.audit.cost.objective()
    }

    /// The changes in words, with values that can be typed as they stand.
    pub fn words(&self) -> String {
        let mut sentences = self.changes.iter().map(|(setting, change)| advice(setting, change));
        let first = sentences.next().unwrap_or_default();
        sentences.fold(first, |words, next| format!("{words}, and {}{}", next[..1].to_lowercase(), &next[1..]))
    }

    /// The arguments that take the place of any for the same settings.
    pub fn flags(&self) -> Vec<String> {
        self.changes.iter().flat_map(|(setting, change)| flags(setting, change, &self.remedy.scenario)).collect()
    }

    /// Each setting that changes, with all its values.
    pub fn settings(&self) -> Vec<(&'static str, Vec<String>)> {
        self.changes
            .iter()
            .map(|&(setting, change)| (setting, values(setting, change, &self.remedy.scenario)))
            .collect()
    }

    /// The command whose `arguments` were these, with the changes made. There is none for emptying a list that is in
    /// a file, which no flag can do.
    pub fn command(&self, arguments: &[String]) -> Option<String> {
        let mut arguments = arguments.to_vec();
        for (setting, change) in &self.changes {
            let was_given = remove_flag(&mut arguments, setting, !matches!(change, Change::TurnOff | Change::TurnOn));
            let flags = flags(setting, change, &self.remedy.scenario);
            if flags.is_empty() && !was_given {
                return None;
            }
            let end = arguments.iter().position(|argument| argument == "--").unwrap_or(arguments.len());
            arguments.splice(end..end, flags);
        }
        Some(arguments.iter().fold("wasteloc".to_owned(), |line, argument| line + " " + &shell_word(argument)))
    }
}

/// Takes out every use of a flag, and says whether there was one.
fn remove_flag(arguments: &mut Vec<String>, setting: &str, takes_value: bool) -> bool {
    let is_it = |argument: &String| {
        let name = argument.strip_prefix("--").and_then(|flag| flag.split('=').next());
        name.is_some_and(|name| name.replace("center", "centre") == setting)
    };
    let before = arguments.len();
    while let Some(at) = arguments.iter().position(is_it) {
        let length = if takes_value && !arguments[at].contains('=') { 2 } else { 1 };
        arguments.drain(at..(at + length).min(arguments.len()));
    }
    arguments.len() < before
}

/// A flag replaces the whole of a list, so a list is given in full.
fn values(setting: &str, change: &Change, changed: &Scenario) -> Vec<String> {
    match (json!(changed)[setting].take(), change) {
        (Value::Array(list), _) => {
            list.iter().map(|it| it.as_str().map_or_else(|| it.to_string(), String::from)).collect()
        }
        (_, Change::Raise { to, .. }) => vec![round_up(*to).to_string()],
        (_, Change::Shorten { to, .. }) => vec![to.to_string()],
        (_, Change::TurnOn) => vec![true.to_string()],
        (_, Change::TurnOff) => vec![false.to_string()],
        _ => Vec::new(),
    }
}

fn flags(setting: &str, change: &Change, changed: &Scenario) -> Vec<String> {
    let flag = |value: String| match change {
        Change::TurnOn => vec![format!("--{setting}")],
        _ if value.starts_with('-') || matches!(change, Change::TurnOff) => vec![format!("--{setting}={value}")],
        _ => vec![format!("--{setting}"), value],
    };
    values(setting, change, changed).into_iter().flat_map(flag).collect()
}

fn advice(setting: &str, change: &Change) -> String {
    match change {
        Change::Raise { from, to } if setting.ends_with("-size") => {
            format!("Offer a larger {setting}: {} t for the cost of {from} t", round_up(*to))
        }
        Change::Raise { from, to } => {
            let unit = match setting.rsplit('-').next() {
                Some("limit") => " km",
                Some("minutes") => " minutes",
                Some("capacity") => " t",
                Some("budget") => " a year",
                _ => "",
            };
            format!("Raise {setting} from {from} to {}{unit}", round_up(*to))
        }
        Change::Withdraw(name) if setting == "incinerator" => format!("Do not fix the incinerator at {name}"),
        Change::Withdraw(name) => format!("Take {name} out of {setting}"),
        Change::LetClose(facility) => format!("Let existing {facility}s close"),
        Change::Shorten { from, to } => format!("Lower {setting} from {from} to {to}"),
        Change::TurnOn if setting == "split" => "Let towns be split among facilities".to_owned(),
        Change::TurnOn => format!("Turn {setting} on"),
        _ => format!("Turn {setting} off"),
    }
}

/// The least number with two decimals that is not below `value`.
fn round_up(value: f64) -> f64 {
    let hundredths = (100.0 * value).round();
    (if hundredths / 100.0 < value { hundredths + 1.0 } else { hundredths } / 100.0).max(value)
}

#[cfg(test)]
mod tests {
    use super::round_up;

    #[test]
    fn a_remedy_is_never_rounded_down() {
        assert_eq!([30.8, 1.1, 30.801, 9.0, 0.1 + 0.2].map(round_up), [30.8, 1.1, 30.81, 9.0, 0.31]);
    }
}
