//! The settings of a solve, and their defaults.

use serde::{Deserialize, Serialize};

use crate::names::nearest;
use crate::{Notice, Region};

/// Limits, prices and decisions already taken. The defaults are those of the 2021 report.
///
/// Start from [`Scenario::default`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Scenario {
    /// The longest haul of uncompacted waste, in km. Default 25.
    pub collection_limit: f64,
    /// The longest haul from a station to the incinerator, in km. Default 125.
    pub transfer_limit: f64,
    /// The longest haul of recyclables, in km. Default: the collection limit.
    pub recycling_limit: Option<f64>,
    /// Euros per tonne and km for uncompacted waste and for recyclables. Default 0.128571429.
    pub collection_cost: f64,
    /// Euros per tonne and km for compacted waste. Default 0.045.
    pub transfer_cost: f64,
    /// Tonnes a year that a station can take. Default 182,500.
    pub station_capacity: f64,
    /// Tonnes a year that a centre can take. Default 182,500.
    pub centre_capacity: f64,
    /// The most stations, existing ones included. Default: no limit.
    pub max_stations: Option<usize>,
    /// The most recycling centres. Default 0: no recycling network.
    pub max_centres: usize,
    /// Added to the objective for each open station, existing ones included. Default 0.
    pub station_penalty: f64,
    /// Euros a year for each new station. Default 0.
    pub station_cost: f64,
    /// Euros a year for each centre. Default 0.
    pub centre_cost: f64,
    /// The reward per km between each pair of stations and each pair of centres. Default 0.
    pub dispersion: f64,
    /// Thinly populated sites earn up to twice the dispersion reward.
    pub population_weighted: bool,
    /// A site hosts at most one of station, centre and incinerator.
    pub exclusive: bool,
    /// The site that must host the incinerator.
    pub incinerator: Option<String>,
    /// Sites that must not host the incinerator.
    pub close_incinerator: Vec<String>,
    /// Sites that must host a station.
    pub open_station: Vec<String>,
    /// Sites that must not host a station.
    pub close_station: Vec<String>,
    /// Sites that must host a centre.
    pub open_centre: Vec<String>,
    /// Sites that must not host a centre.
    pub close_centre: Vec<String>,
    /// Road km per great-circle km, used only without a table of distances. Default 1.3.
    pub detour: f64,
    /// The symbol shown with amounts of money, in place of €. Nothing is converted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            collection_limit: 25.0,
            transfer_limit: 125.0,
            recycling_limit: None,
            collection_cost: 0.128_571_429,
            transfer_cost: 0.045,
            station_capacity: 182_500.0,
            centre_capacity: 182_500.0,
            max_stations: None,
            max_centres: 0,
            station_penalty: 0.0,
            station_cost: 0.0,
            centre_cost: 0.0,
            dispersion: 0.0,
            population_weighted: false,
            exclusive: false,
            incinerator: None,
            close_incinerator: Vec::new(),
            open_station: Vec::new(),
            close_station: Vec::new(),
            open_centre: Vec::new(),
            close_centre: Vec::new(),
            detour: 1.3,
            currency: None,
        }
    }
}

impl Scenario {
    /// Every name that [`Self::set`] takes.
    #[rustfmt::skip]
    pub(crate) const SETTINGS: [&str; 23] = [
        "collection-limit", "transfer-limit", "recycling-limit", "collection-cost", "transfer-cost",
        "station-capacity", "centre-capacity", "max-stations", "max-centres",
        "station-penalty", "station-cost", "centre-cost", "dispersion", "population-weighted", "exclusive",
        "incinerator", "close-incinerator", "open-station", "close-station", "open-centre", "close-centre", "detour",
        "currency",
    ];

    /// Sets a setting from text, by the name of its flag: `set("max-stations", "9")`.
    /// A setting that lists sites gains one more.
    pub fn set(&mut self, setting: &str, value: &str) -> Result<(), Notice> {
        let refuse = |cure: &str| Notice::new(format!("{setting} cannot be \"{value}\""), cure);
        let number = || value.trim().parse::<f64>().map_err(|_| refuse("Give a number, such as 12.5"));
        let count = || value.trim().parse::<usize>().map_err(|_| refuse("Give a whole number, 0 or more"));
        let switch = || match value.trim().to_lowercase().as_str() {
            "true" | "yes" | "on" | "1" => Ok(true),
            "false" | "no" | "off" | "0" => Ok(false),
            _ => Err(refuse("Give true or false")),
        };
        match setting.replace('_', "-").as_str() {
            "collection-limit" => self.collection_limit = number()?,
            "transfer-limit" => self.transfer_limit = number()?,
            "recycling-limit" => self.recycling_limit = Some(number()?),
            "collection-cost" => self.collection_cost = number()?,
            "transfer-cost" => self.transfer_cost = number()?,
            "station-capacity" => self.station_capacity = number()?,
            "centre-capacity" => self.centre_capacity = number()?,
            "max-stations" => self.max_stations = Some(count()?),
            "max-centres" => self.max_centres = count()?,
            "station-penalty" => self.station_penalty = number()?,
            "station-cost" => self.station_cost = number()?,
            "centre-cost" => self.centre_cost = number()?,
            "dispersion" => self.dispersion = number()?,
            "population-weighted" => self.population_weighted = switch()?,
            "exclusive" => self.exclusive = switch()?,
            "incinerator" => self.incinerator = Some(value.to_owned()),
            "close-incinerator" => self.close_incinerator.push(value.to_owned()),
            "open-station" => self.open_station.push(value.to_owned()),
            "close-station" => self.close_station.push(value.to_owned()),
            "open-centre" => self.open_centre.push(value.to_owned()),
            "close-centre" => self.close_centre.push(value.to_owned()),
            "detour" => self.detour = number()?,
            "currency" => self.currency = Some(value.trim().to_owned()),
            _ => {
                let nearest = nearest(setting, Self::SETTINGS).map_or("", |(nearest, _)| nearest);
                let cure = format!("Check its spelling: the nearest is {nearest}");
                return Err(Notice::new(format!("there is no setting \"{setting}\""), cure));
            }
        }
        Ok(())
    }

    /// Warnings for the settings that can have no effect on `region`, because of another setting or of its data.
    pub fn idle_settings(&self, region: &Region) -> Vec<Notice> {
        let usual = Self::default();
        let has_recyclables = region.sites().iter().any(|site| site.recyclables > 0.0);
        let sets_centres = self.recycling_limit.is_some()
            || (self.centre_capacity, self.centre_cost) != (usual.centre_capacity, usual.centre_cost);
        let cases = [
            (
                self.population_weighted && self.dispersion == 0.0,
                "population-weighted has no effect while dispersion is 0",
                "Set dispersion, or turn it off",
            ),
            (
                sets_centres && self.max_centres == 0,
                "the settings for recycling centres have no effect while max-centres is 0",
                "Set max-centres to plan a recycling network",
            ),
            (
                self.max_centres > 0 && !has_recyclables,
                "max-centres is set, but no site has recyclables",
                "Fill in the recyclables column",
            ),
            (
                self.detour != usual.detour && region.collection().is_some(),
                "detour has no effect, because the region has road distances",
                "Remove it",
            ),
        ];
        cases.into_iter().filter(|case| case.0).map(|(_, message, cure)| Notice::new(message, cure)).collect()
    }

    /// The numbers that are out of range.
    pub(crate) fn faults(&self) -> Vec<Notice> {
        let amounts = [
            ("collection-limit", self.collection_limit),
            ("transfer-limit", self.transfer_limit),
            ("recycling-limit", self.recycling_limit.unwrap_or(0.0)),
            ("collection-cost", self.collection_cost),
            ("transfer-cost", self.transfer_cost),
            ("station-capacity", self.station_capacity),
            ("centre-capacity", self.centre_capacity),
            ("station-penalty", self.station_penalty),
            ("station-cost", self.station_cost),
            ("centre-cost", self.centre_cost),
            ("dispersion", self.dispersion),
        ];
        let mut notices: Vec<Notice> = amounts
            .into_iter()
            .filter(|(_, amount)| !(0.0..=Region::MAX_AMOUNT).contains(amount))
            .map(|(setting, amount)| Notice::new(format!("{setting} is {amount}"), "Give a number from 0 to 1e15"))
            .collect();
        if !(self.detour > 0.0 && self.detour <= 100.0) {
            notices.push(Notice::new(format!("detour is {}", self.detour), "Give a factor above 0, such as 1.3"));
        }
        notices
    }
}
