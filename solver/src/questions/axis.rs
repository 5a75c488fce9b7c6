//! One setting of a sweep and the values that it takes, read from text such as `max-stations=6:12:2`.

use std::str::FromStr;

use wasteloc_model::{InputError, Notice, Region, Scenario};

/// The most points in a sweep.
pub(super) const MAX_POINTS: usize = 10_000;

/// The value that stands for doing without.
const NONE: &str = "none";

/// A setting, and the values to try for it.
///
/// ```
/// use wasteloc_solver::questions::Axis;
///
/// let axis: Axis = "collection-limit=25:35:5,50".parse()?;
/// assert_eq!(axis.values(), ["25", "30", "35", "50"]);
/// # Ok::<(), wasteloc_model::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    setting: String,
    values: Vec<String>,
}

impl Axis {
    /// The setting, by the name of its flag.
    pub fn setting(&self) -> &str {
        &self.setting
    }

    /// The values, with ranges spelt out.
    pub fn values(&self) -> &[String] {
        &self.values
    }

    /// Whether the values are names of sites, whatever they look like.
    pub fn names_sites(&self) -> bool {
        Scenario::names_sites(&self.setting)
    }

    /// Resets the settings that one of its values would contradict.
    pub(super) fn make_way(&self, value: &str, scenario: &mut Scenario) {
        if value != NONE {
            scenario.make_way_for(&self.setting);
        }
    }

    /// Gives the setting one of its values. A list of sites or sizes gains it, and `may-close` becomes the kinds that it joins
    /// with `+`. `none` leaves unset what need not be set, and adds nothing to a list.
    pub(super) fn apply(&self, value: &str, scenario: &mut Scenario) -> Result<(), Notice> {
        let setting = self.setting.as_str();
        match value {
            NONE if self.is_optional() => scenario.reset(setting),
            NONE if Scenario::is_list(setting) => {}
            _ if setting == "may-close" => {
                scenario.reset(setting);
                value.split('+').try_for_each(|kind| scenario.set(setting, kind))?;
            }
            _ => scenario.set(setting, value)?,
        }
        Ok(())
    }

    /// As [`Self::apply`], but in a `region` that has a site called None, that is what the word means.
    pub(super) fn apply_in(&self, region: &Region, value: &str, scenario: &mut Scenario) -> Result<(), Notice> {
        if self.names_sites() && region.find(value).is_ok() {
            return scenario.set(&self.setting, value);
        }
        self.apply(value, scenario)
    }

    /// Whether the setting's default is to have none.
    fn is_optional(&self) -> bool {
        let names =
            ["max-stations", "incinerator", "incinerator-capacity", "max-exposed", "may-close", "access-distance"];
        let endings = ["-budget", "-minutes", "-km-cost", "-hour-cost"];
        let is_known = Scenario::default().set(&self.setting, "1").is_ok();
        names.contains(&self.setting.as_str())
            || is_known && endings.iter().any(|ending| self.setting.ends_with(ending))
    }

    /// Whether a colon marks a range. In a name or a size it does not.
    fn takes_ranges(&self) -> bool {
        !self.names_sites() && !self.setting.ends_with("-size")
    }
}

impl FromStr for Axis {
    type Err = InputError;

    /// Reads `SETTING=a,b,c`, where a number may be a range `from:to:step` and a name may hold a comma as `\,`.
    fn from_str(text: &str) -> Result<Self, InputError> {
        let cure = "Write SETTING=a,b,c or SETTING=from:to:step, such as max-stations=6:12:2";
        let (setting, list) =
            text.split_once('=').ok_or_else(|| Notice::new(format!("\"{text}\" gives no values"), cure))?;
        let mut axis = Self { setting: setting.trim().trim_start_matches("--").replace('_', "-"), values: Vec::new() };
        for item in items(list) {
            match item.trim() {
                "" => return Err(Notice::new(format!("\"{text}\" has an empty value"), cure).into()),
                item if item.contains(':') && axis.takes_ranges() => axis.values.extend(range(item)?),
                item => axis.values.push(item.to_owned()),
            }
        }
        axis.values.iter().try_for_each(|value| axis.apply(value, &mut Scenario::default()))?;
        Ok(axis)
    }
}

/// Splits `list` at each comma that has no backslash before it.
fn items(list: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for piece in list.split(',') {
        match items.last_mut().filter(|item| item.ends_with('\\')) {
            Some(item) => item.replace_range(item.len() - 1.., &format!(",{piece}")),
            None => items.push(piece.to_owned()),
        }
    }
    items
}

/// The values of `from:to:step`, ends included, upwards or downwards. The step is 1 unless given.
fn range(text: &str) -> Result<Vec<String>, Notice> {
    let number = |part: &str| part.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    let (from, to, step) = match text.split(':').map(number).collect::<Vec<_>>()[..] {
        [Some(from), Some(to)] => (from, to, 1.0),
        [Some(from), Some(to), Some(step)] if step > 0.0 || (step < 0.0 && to <= from) => (from, to, step.abs()),
        _ => return Err(Notice::new(format!("\"{text}\" is not a range"), "Write from:to:step, with a step above 0")),
    };
    // The margin lets 0.1:0.3:0.1 reach 0.3, though in binary two steps overshoot it.
    let steps = ((to - from).abs() / step + 1e-9).floor();
    if steps >= MAX_POINTS as f64 {
        return Err(Notice::new(format!("\"{text}\" has more than {MAX_POINTS} values"), "Take a larger step"));
    }
    let decimals = |number: f64| number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let places = decimals(from).max(decimals(step));
    let value = |steps: usize| {
        let rounded = format!("{:.places$}", from + steps as f64 * step.copysign(to - from));
        // Adding zero turns -0 into 0.
        rounded.parse::<f64>().map_or(rounded, |value| (value + 0.0).to_string())
    };
    Ok((0..=steps as usize).map(value).collect())
}
