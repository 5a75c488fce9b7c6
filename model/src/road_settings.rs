//! What the user may choose when distances come from a road map: the vehicles, and which route counts.

use std::fmt;

use crate::{InputError, Notice};

/// Which route's kilometres count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// The one that takes least time.
    #[default]
    Fastest,
    /// The one of fewest kilometres.
    Shortest,
}

/// What is driven.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vehicle {
    /// The collection truck and the transfer truck.
    #[default]
    Truck,
    /// A car in place of both, for comparing with an ordinary router.
    Car,
}

/// The two legs of the waste's journey, each with its own truck.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Truck {
    /// From a town, with waste or recyclables.
    Collection,
    /// From a transfer station.
    Transfer,
}

impl Truck {
    /// Both trucks.
    pub const ALL: [Self; 2] = [Self::Collection, Self::Transfer];
}

impl fmt::Display for Truck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Collection { "collection" } else { "transfer" })
    }
}

/// The vehicles, and how they choose their routes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RoadSettings {
    /// Which route's kilometres count.
    pub route: Route,
    /// Gross tonnes of the collection truck: 26, a three-axle refuse truck.
    pub collection_truck: f64,
    /// Gross tonnes of the transfer truck: 40, an articulated lorry.
    pub transfer_truck: f64,
    /// Metres, for both trucks: 4.
    pub truck_height: f64,
    /// Trucks, or a car.
    pub vehicle: Vehicle,
}

impl Default for RoadSettings {
    fn default() -> Self {
        let (route, vehicle) = Default::default();
        Self { route, collection_truck: 26.0, transfer_truck: 40.0, truck_height: 4.0, vehicle }
    }
}

impl RoadSettings {
    /// The names that [`set`](Self::set) knows.
    pub const SETTINGS: [&str; 5] = ["route", "collection-truck", "transfer-truck", "truck-height", "vehicle"];

    /// Sets a setting from text, by the name of its flag: `set("transfer-truck", "44")`. A refusal changes nothing.
    pub fn set(&mut self, setting: &str, value: &str) -> Result<(), Notice> {
        let refusal = |cure: &str| Notice::new(format!("{setting} cannot be \"{value}\""), cure);
        let word = value.trim().to_lowercase();
        let within = |(most, cure): Range| word.parse().ok().filter(|&n| fits(n, most)).ok_or_else(|| refusal(cure));
        match (setting.replace('_', "-").as_str(), word.as_str()) {
            ("route", "fastest") => self.route = Route::Fastest,
            ("route", "shortest") => self.route = Route::Shortest,
            ("route", _) => return Err(refusal("Give fastest or shortest")),
            ("vehicle", "truck") => self.vehicle = Vehicle::Truck,
            ("vehicle", "car") => self.vehicle = Vehicle::Car,
            ("vehicle", _) => return Err(refusal("Give truck or car")),
            ("collection-truck", _) => self.collection_truck = within(TONNES)?,
            ("transfer-truck", _) => self.transfer_truck = within(TONNES)?,
            ("truck-height", _) => self.truck_height = within(METRES)?,
            _ => {
                let cure = format!("Give one of {}", Self::SETTINGS.join(", "));
                return Err(Notice::new(format!("there is no road setting \"{setting}\""), cure));
            }
        }
        Ok(())
    }

    /// Warnings for the settings that were changed but can have no effect.
    pub fn idle_settings(&self) -> Vec<Notice> {
        let changed = self.sizes().into_iter().zip(Self::default().sizes()).filter(|(ours, usual)| ours.1 != usual.1);
        let idle = changed.filter(|_| self.vehicle == Vehicle::Car);
        idle.map(|((name, ..), _)| Notice::new(format!("{name} has no effect on a car"), "Remove it")).collect()
    }

    /// A notice for each truck that `scenario` loads with more than it weighs in all, with the name of that weight.
    #[cfg(feature = "read")]
    pub(crate) fn overloads(&self, scenario: &crate::Scenario) -> Vec<(String, Notice)> {
        let overload = |(truck, gross): (Truck, f64)| {
            let payload = scenario.truck(truck).payload;
            let weight = format!("{truck}-truck");
            let message =
                format!("{truck}-payload is {payload} t, but {weight} is {gross} t, which is the truck with its load");
            let notice = Notice::new(message, format!("Give its gross tonnes as {weight}, or lower the payload"));
            let is_stated = self.vehicle == Vehicle::Truck && scenario.states(&format!("{truck}-payload"));
            (is_stated && payload >= gross).then_some((weight, notice))
        };
        let weights = [(Truck::Collection, self.collection_truck), (Truck::Transfer, self.transfer_truck)];
        weights.into_iter().filter_map(overload).collect()
    }

    /// Lists the weights and heights that cannot be believed.
    pub fn check(&self) -> Result<(), InputError> {
        let faults = self.sizes().into_iter().filter(|&(_, size, (most, _))| !fits(size, most));
        InputError::unless_empty(
            faults.map(|(name, size, (_, cure))| Notice::new(format!("{name} is {size}"), cure)).collect(),
        )
    }

    fn sizes(&self) -> [(&'static str, f64, Range); 3] {
        [
            ("collection-truck", self.collection_truck, TONNES),
            ("transfer-truck", self.transfer_truck, TONNES),
            ("truck-height", self.truck_height, METRES),
        ]
    }
}

/// The most that is believed, and the cure. More is a slip of the unit: kilograms, centimetres or feet.
type Range = (f64, &'static str);
const TONNES: Range = (200.0, "Give gross tonnes, above 0 and at most 200, such as 26");
const METRES: Range = (7.0, "Give metres, above 0 and at most 7, such as 3.8");

fn fits(size: f64, most: f64) -> bool {
    size > 0.0 && size <= most
}
