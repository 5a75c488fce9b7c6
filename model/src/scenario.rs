//! The settings of a solve, and their defaults.

use serde::{Deserialize, Serialize};

use crate::names::nearest;
use crate::{Notice, Size};

/// Limits, prices and decisions already taken. The defaults are those of the 2021 report.
///
/// Start from [`Scenario::default`] and set the fields that differ.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Scenario {
    /// The longest haul of uncompacted waste, in km. Default 25.
    pub collection_limit: f64,
    /// The longest haul from a station to an incinerator, in km. Default 125.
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
    /// A site that must host an incinerator.
    pub incinerator: Option<String>,
    /// Sites that must not host an incinerator.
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
    /// The most incinerators, existing ones included. Default: 1, or as many as exist or are forced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_incinerators: Option<usize>,
    /// Sites that must host an incinerator, besides `incinerator`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub open_incinerator: Vec<String>,
    /// Tonnes a year that an incinerator can take. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub incinerator_capacity: Option<f64>,
    /// Euros a year for each new incinerator. Default 0.
    #[serde(skip_serializing_if = "is_zero")]
    pub incinerator_cost: f64,
    /// Euros for each tonne that a station takes. Default 0.
    #[serde(skip_serializing_if = "is_zero")]
    pub station_fee: f64,
    /// Euros for each tonne that a centre takes. Default 0.
    #[serde(skip_serializing_if = "is_zero")]
    pub centre_fee: f64,
    /// Euros for each tonne that an incinerator takes. Default 0.
    #[serde(skip_serializing_if = "is_zero")]
    pub incinerator_fee: f64,
    /// The sizes at which a new station can be built, in place of `station_capacity`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub station_size: Vec<Size>,
    /// The sizes at which a new centre can be built, in place of `centre_capacity`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub centre_size: Vec<Size>,
    /// The sizes at which a new incinerator can be built, in place of `incinerator_capacity`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub incinerator_size: Vec<Size>,
    /// Residents within this many km of a site count as exposed to it. Default 5.
    #[serde(skip_serializing_if = "is_usual_radius")]
    pub exposure_radius: f64,
    /// No new incinerator may have more residents exposed. Default: no limit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_exposed: Option<f64>,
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
            max_incinerators: None,
            open_incinerator: Vec::new(),
            incinerator_capacity: None,
            incinerator_cost: 0.0,
            station_fee: 0.0,
            centre_fee: 0.0,
            incinerator_fee: 0.0,
            station_size: Vec::new(),
            centre_size: Vec::new(),
            incinerator_size: Vec::new(),
            exposure_radius: 5.0,
            max_exposed: None,
        }
    }
}

impl Scenario {
    /// Every name that [`Self::set`] takes.
    #[rustfmt::skip]
    pub(crate) const SETTINGS: [&str; 35] = [
        "collection-limit", "transfer-limit", "recycling-limit", "collection-cost", "transfer-cost",
        "station-capacity", "centre-capacity", "max-stations", "max-centres",
        "station-penalty", "station-cost", "centre-cost", "dispersion", "population-weighted", "exclusive",
        "incinerator", "close-incinerator", "open-station", "close-station", "open-centre", "close-centre", "detour",
        "currency", "max-incinerators", "open-incinerator", "incinerator-capacity", "incinerator-cost",
        "station-fee", "centre-fee", "incinerator-fee", "station-size", "centre-size", "incinerator-size",
        "exposure-radius", "max-exposed",
    ];

    /// Sets a setting from text, by the name of its flag: `set("max-stations", "9")`.
    /// A setting that lists sites or sizes gains one more.
    pub fn set(&mut self, setting: &str, value: &str) -> Result<(), Notice> {
        let refuse = |cure: &str| Notice::new(format!("{setting} cannot be \"{value}\""), cure);
        let number = || value.trim().parse::<f64>().map_err(|_| refuse("Give a number, such as 12.5"));
        let count = || value.trim().parse::<usize>().map_err(|_| refuse("Give a whole number, 0 or more"));
        let size = || value.parse::<Size>().map_err(|notice| refuse(&notice.cure));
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
            "max-incinerators" => self.max_incinerators = Some(count()?),
            "open-incinerator" => self.open_incinerator.push(value.to_owned()),
            "incinerator-capacity" => self.incinerator_capacity = Some(number()?),
            "incinerator-cost" => self.incinerator_cost = number()?,
            "station-fee" => self.station_fee = number()?,
            "centre-fee" => self.centre_fee = number()?,
            "incinerator-fee" => self.incinerator_fee = number()?,
            "station-size" => self.station_size.push(size()?),
            "centre-size" => self.centre_size.push(size()?),
            "incinerator-size" => self.incinerator_size.push(size()?),
            "exposure-radius" => self.exposure_radius = number()?,
            "max-exposed" => self.max_exposed = Some(number()?),
            _ => {
                let nearest = nearest(setting, Self::SETTINGS).map_or("", |(nearest, _)| nearest);
                let cure = format!("Check its spelling: the nearest is {nearest}");
                return Err(Notice::new(format!("there is no setting \"{setting}\""), cure));
            }
        }
        Ok(())
    }
}

fn is_zero(amount: &f64) -> bool {
    *amount == 0.0
}

fn is_usual_radius(km: &f64) -> bool {
    *km == Scenario::default().exposure_radius
}
