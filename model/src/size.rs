//! The sizes at which a facility can be built.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::{Notice, Region, fits};

const CURE: &str =
    "Give CAPACITY:COST, with tonnes a year above 0 and a yearly cost of 0 or more, such as 45000:180000";

/// One way to build a facility. As text it is `CAPACITY:COST`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
#[non_exhaustive]
pub struct Size {
    /// Tonnes a year that it can take. Infinite where there is no limit.
    pub capacity: f64,
    /// Its capital, in euros a year.
    pub cost: f64,
}

impl Size {
    /// A size that takes `capacity` tonnes a year, for `cost` a year.
    pub fn new(capacity: f64, cost: f64) -> Self {
        Self { capacity, cost }
    }

    /// The cheapest of `sizes` that holds `load`, or else the largest. Of equally cheap ones the first is taken.
    pub fn cheapest_for(load: f64, sizes: &[Self]) -> Option<Self> {
        let holding = sizes.iter().filter(|size| fits(load, size.capacity));
        let largest = || sizes.iter().max_by(|a, b| a.capacity.total_cmp(&b.capacity));
        holding.min_by(|a, b| a.cost.total_cmp(&b.cost)).or_else(largest).copied()
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.capacity, self.cost)
    }
}

impl FromStr for Size {
    type Err = Notice;

    fn from_str(text: &str) -> Result<Self, Notice> {
        let number = |text: &str| text.trim().parse().ok();
        let size = text.split_once(':').and_then(|(capacity, cost)| Some(Self::new(number(capacity)?, number(cost)?)));
        size.ok_or_else(|| Notice::new(format!("\"{text}\" is not a size"), CURE))
    }
}

impl From<Size> for String {
    fn from(size: Size) -> Self {
        size.to_string()
    }
}

impl TryFrom<String> for Size {
    type Error = Notice;

    fn try_from(text: String) -> Result<Self, Notice> {
        text.parse()
    }
}

/// What makes no sense among the `sizes` that `setting` lists.
pub(crate) fn faults(setting: &str, sizes: &[Size]) -> Vec<Notice> {
    let is_amount = |amount: f64| (0.0..=Region::MAX_AMOUNT).contains(&amount);
    let fault = |(place, size): (usize, &Size)| {
        if !(size.capacity > 0.0 && is_amount(size.capacity) && is_amount(size.cost)) {
            return Some(Notice::new(format!("{setting} is {size}"), format!("{CURE}, and neither above 1e15")));
        }
        let twin = sizes[..place].iter().find(|other| other.capacity == size.capacity && other.cost != size.cost)?;
        Some(Notice::new(format!("{setting} gives one capacity two costs: {twin} and {size}"), "Remove one of them"))
    };
    sizes.iter().enumerate().filter_map(fault).collect()
}

/// A warning if one of the `sizes` that `setting` lists costs more than a larger one.
pub(crate) fn dominated(setting: &str, sizes: &[Size]) -> Option<Notice> {
    sizes.iter().find_map(|size| {
        let larger = sizes.iter().find(|other| other.capacity > size.capacity && other.cost < size.cost)?;
        let message = format!("{setting} {size} costs more than the larger {larger}");
        Some(Notice::new(message, "Check both: it is built only where a site's own capacity rules out the larger"))
    })
}
