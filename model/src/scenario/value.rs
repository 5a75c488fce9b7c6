//! What a setting can hold: how it is read from text, and which numbers make sense for it.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Facility, Region, Size};

/// The numbers that a setting takes, and what to say of any other.
pub(crate) struct Range {
    pub numbers: RangeInclusive<f64>,
    pub cure: &'static str,
}

impl Range {
    pub const fn new(least: f64, most: f64, cure: &'static str) -> Self {
        Self { numbers: least..=most, cure }
    }
}

pub(crate) const AMOUNT: Range = Range::new(0.0, Region::MAX_AMOUNT, "Give a number from 0 to 1e15");
pub(crate) const SIGNED: Range = Range::new(-Region::MAX_AMOUNT, Region::MAX_AMOUNT, "Give a number within ±1e15");

/// What the objective counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Minimise {
    /// Every cost.
    #[default]
    Cost,
    /// Hauls, penalties and dispersion. Fees, capital, running costs and carbon are only reported.
    Transport,
}

impl fmt::Display for Minimise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Cost { "cost" } else { "transport" })
    }
}

/// One value of a setting.
pub(super) trait Value: Sized {
    /// The value that `text` stands for, or else the cure.
    fn parse(text: &str) -> Result<Self, String>;

    fn number(&self) -> Option<f64> {
        None
    }
}

impl Value for f64 {
    fn parse(text: &str) -> Result<Self, String> {
        text.trim().parse().map_err(|_| "Give a number, such as 12.5".into())
    }

    fn number(&self) -> Option<f64> {
        Some(*self)
    }
}

impl Value for usize {
    fn parse(text: &str) -> Result<Self, String> {
        text.trim().parse().map_err(|_| "Give a whole number, 0 or more".into())
    }

    fn number(&self) -> Option<f64> {
        Some(*self as f64)
    }
}

impl Value for bool {
    fn parse(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Ok(true),
            "false" | "no" | "off" | "0" => Ok(false),
            _ => Err("Give true or false".into()),
        }
    }
}

impl Value for String {
    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.to_owned())
    }
}

impl Value for Size {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse::<Self>().map_err(|notice| notice.cure)
    }
}

impl Value for Facility {
    fn parse(text: &str) -> Result<Self, String> {
        text.parse::<Self>().map_err(|notice| notice.cure)
    }
}

impl Value for Minimise {
    fn parse(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "cost" => Ok(Self::Cost),
            "transport" => Ok(Self::Transport),
            _ => Err("Give cost or transport".into()),
        }
    }
}

/// A field of the scenario: one value, an optional one or a list.
pub(super) trait Field {
    const IS_LIST: bool = false;

    /// Takes the value that `text` stands for. A list gains it.
    fn give(&mut self, text: &str) -> Result<(), String>;

    fn as_number(&self) -> Option<f64> {
        None
    }
}

impl<T: Value> Field for T {
    fn give(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| *self = value)
    }

    fn as_number(&self) -> Option<f64> {
        self.number()
    }
}

impl<T: Value> Field for Option<T> {
    fn give(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| *self = Some(value))
    }

    fn as_number(&self) -> Option<f64> {
        self.as_ref()?.number()
    }
}

impl<T: Value> Field for Vec<T> {
    const IS_LIST: bool = true;

    fn give(&mut self, text: &str) -> Result<(), String> {
        T::parse(text).map(|value| self.push(value))
    }
}
