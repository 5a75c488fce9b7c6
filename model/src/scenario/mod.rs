//! The settings of a solve: each one's name, type, default and range, on one line.

mod declare;
mod defaults;
mod idle;
mod sense;
mod unlikely;
mod value;
mod warnings;

use self::declare::settings;
use self::defaults::Stated;
use self::value::Field;
pub use self::value::Minimise;
pub(crate) use self::value::{AMOUNT, Range, SIGNED};
use crate::names::nearest;
use crate::{Facility, Notice, Site, Size};

/// A scenario is serialised with its first so many settings, and with those of the rest that differ from their defaults.
const ALWAYS_WRITTEN: usize = 22;

const DETOUR: Range = Range::new(f64::MIN_POSITIVE, 100.0, "Give a factor above 0, such as 1.3");
const PLANTS: Range = Range::new(1.0, f64::INFINITY, "Give 1 or more: the waste must go somewhere");
const PAYLOAD: Range = Range::new(0.01, 5000.0, "Give the tonnes of one trip, from 0.01 to 5000, such as 8");
const SPEED: Range = Range::new(0.1, 300.0, "Give km/h, from 0.1 to 300, such as 40");
const EXHAUST: Range = Range::new(0.0, 500.0, "Give kilograms for a truck's km, from 0 to 500, such as 0.99");
const YEARS: Range = Range::new(1.0, 200.0, "Give the number of years, from 1 to 200, such as 20");
const FACTOR: Range = Range::new(0.001, 1000.0, "Give a factor from 0.001 to 1000, such as 1.1 for a tenth more");
const GROWTH: Range = Range::new(-0.5, 0.5, "Give a fraction within ±0.5, such as 0.02 for 2% a year");
const DISCOUNT: Range = Range::new(0.0, 0.5, "Give a fraction from 0 to 0.5, such as 0.035 for 3.5% a year");

settings! {
    /// Limits, prices and decisions already taken. The defaults are those of the 2021 report.
    ///
    /// Start from [`Scenario::default`] and set the fields that differ. A few defaults depend on other settings or on the
    /// region: [`Instance::scenario`](crate::Instance::scenario) has them worked out.
    pub struct Scenario;

    /// The longest haul of uncompacted waste, in km. Default 25, or none if `collection_minutes` is set.
    "collection-limit" collection_limit: f64 = 25.0, in AMOUNT;
    /// The longest haul from a station to an incinerator, in km. Default 125, or none if `transfer_minutes` is set.
    "transfer-limit" transfer_limit: f64 = 125.0, in AMOUNT;
    /// The longest haul of recyclables, in km. Default: the collection limit.
    "recycling-limit" recycling_limit: Option<f64> = None, in AMOUNT;
    /// Euros per tonne and km for uncompacted waste and for recyclables. Default 0.128571429.
    "collection-cost" collection_cost: f64 = 0.128_571_429, in AMOUNT;
    /// Euros per tonne and km for compacted waste. Default 0.045.
    "transfer-cost" transfer_cost: f64 = 0.045, in AMOUNT;
    /// Tonnes a year that a station can take. Default 182,500.
    "station-capacity" station_capacity: f64 = 182_500.0, in AMOUNT;
    /// Tonnes a year that a centre can take. Default 182,500.
    "centre-capacity" centre_capacity: f64 = 182_500.0, in AMOUNT;
    /// The most stations, existing ones included. Default: no limit.
    "max-stations" max_stations: Option<usize> = None;
    /// The most recycling centres. Default 0, which means as many as exist, and with none, no recycling network.
    "max-centres" max_centres: usize = 0;
    /// Added to the objective for each open station, existing ones included. Default 0.
    "station-penalty" station_penalty: f64 = 0.0, in AMOUNT;
    /// Euros a year for each new station. Default 0.
    "station-cost" station_cost: f64 = 0.0, in AMOUNT;
    /// Euros a year for each new centre. Default 0.
    "centre-cost" centre_cost: f64 = 0.0, in AMOUNT;
    /// The reward per km between each pair of stations and each pair of centres. Default 0.
    "dispersion" dispersion: f64 = 0.0, in AMOUNT;
    /// Thinly populated sites earn up to twice the dispersion reward.
    "population-weighted" population_weighted: bool = false;
    /// A site hosts at most one of station, centre and incinerator.
    "exclusive" exclusive: bool = false;
    /// A site that must host an incinerator.
    "incinerator" incinerator: Option<String> = None;
    /// Sites that must not host an incinerator. An existing one is closed.
    "close-incinerator" close_incinerator: Vec<String> = vec![];
    /// Sites that must host a station.
    "open-station" open_station: Vec<String> = vec![];
    /// Sites that must not host a station. An existing one is closed.
    "close-station" close_station: Vec<String> = vec![];
    /// Sites that must host a centre.
    "open-centre" open_centre: Vec<String> = vec![];
    /// Sites that must not host a centre. An existing one is closed.
    "close-centre" close_centre: Vec<String> = vec![];
    /// Road km per great-circle km, used only without a table of distances. Default 1.3.
    "detour" detour: f64 = 1.3, in DETOUR;
    /// The symbol shown with amounts of money, in place of €. Nothing is converted.
    "currency" currency: Option<String> = None;

    /// The most incinerators, existing ones included. Default: 1, or as many as exist or are forced.
    "max-incinerators" max_incinerators: Option<usize> = None, in PLANTS;
    /// Sites that must host an incinerator, besides `incinerator`.
    "open-incinerator" open_incinerator: Vec<String> = vec![];
    /// Tonnes a year that an incinerator can take. Default: no limit.
    "incinerator-capacity" incinerator_capacity: Option<f64> = None, in AMOUNT;
    /// Euros a year for each new incinerator. Default 0.
    "incinerator-cost" incinerator_cost: f64 = 0.0, in AMOUNT;
    /// Euros for each tonne that a station takes. Default 0.
    "station-fee" station_fee: f64 = 0.0, in AMOUNT;
    /// Euros for each tonne that a centre takes. Default 0.
    "centre-fee" centre_fee: f64 = 0.0, in AMOUNT;
    /// Euros for each tonne that an incinerator takes. It is negative where a tonne earns more than it costs. Default 0.
    "incinerator-fee" incinerator_fee: f64 = 0.0, in SIGNED;
    /// The sizes at which a new station can be built, in place of `station_capacity`.
    "station-size" station_size: Vec<Size> = vec![];
    /// The sizes at which a new centre can be built, in place of `centre_capacity`.
    "centre-size" centre_size: Vec<Size> = vec![];
    /// The sizes at which a new incinerator can be built, in place of `incinerator_capacity`.
    "incinerator-size" incinerator_size: Vec<Size> = vec![];
    /// Residents within this many km of a site count as exposed to it. Default 5.
    "exposure-radius" exposure_radius: f64 = 5.0, in AMOUNT;
    /// No new incinerator may have more residents exposed. Default: no limit.
    "max-exposed" max_exposed: Option<f64> = None, in AMOUNT;

    /// The kinds whose existing facilities may be closed.
    "may-close" may_close: Vec<Facility> = vec![];
    /// Euros a year for each open station, existing or new. Default 0.
    "station-running-cost" station_running_cost: f64 = 0.0, in AMOUNT;
    /// Euros a year for each open centre, existing or new. Default 0.
    "centre-running-cost" centre_running_cost: f64 = 0.0, in AMOUNT;
    /// Euros a year for each open incinerator, existing or new. Default 0.
    "incinerator-running-cost" incinerator_running_cost: f64 = 0.0, in AMOUNT;
    /// The most a year for the stations' capital and running costs together. Default: no limit.
    "station-budget" station_budget: Option<f64> = None, in AMOUNT;
    /// The most a year for the centres' capital and running costs together. Default: no limit.
    "centre-budget" centre_budget: Option<f64> = None, in AMOUNT;
    /// The most a year for the incinerators' capital and running costs together. Default: no limit.
    "incinerator-budget" incinerator_budget: Option<f64> = None, in AMOUNT;
    /// What the objective counts. Default: every cost.
    "minimise" minimise: Minimise = Minimise::Cost;
    /// A town may divide its waste, and its recyclables, among facilities. A linked town keeps its link.
    "split" split: bool = false;
    /// How many km residents should live, at most, from the centre that they use. Default: no target.
    "access-distance" access_distance: Option<f64> = None, in AMOUNT;
    /// Euros a year for each resident who lives further. Default 0.
    "access-penalty" access_penalty: f64 = 0.0, in AMOUNT;

    /// Tonnes that the collection truck carries on a trip. Default 8.
    "collection-payload" collection_payload: f64 = 8.0, in PAYLOAD;
    /// Tonnes that the transfer truck carries on a trip. Default 22.
    "transfer-payload" transfer_payload: f64 = 22.0, in PAYLOAD;
    /// Euros for each km of the collection truck. It replaces `collection_cost`, which must stay at its default.
    "collection-km-cost" collection_km_cost: Option<f64> = None, in AMOUNT;
    /// Euros for each km of the transfer truck. It replaces `transfer_cost`, which must stay at its default.
    "transfer-km-cost" transfer_km_cost: Option<f64> = None, in AMOUNT;
    /// Euros for each hour of the collection truck. It replaces `collection_cost`, which must stay at its default.
    "collection-hour-cost" collection_hour_cost: Option<f64> = None, in AMOUNT;
    /// Euros for each hour of the transfer truck. It replaces `transfer_cost`, which must stay at its default.
    "transfer-hour-cost" transfer_hour_cost: Option<f64> = None, in AMOUNT;
    /// Minutes of each collection trip for loading, queuing and tipping. Default 0.
    "collection-turnaround" collection_turnaround: f64 = 0.0, in AMOUNT;
    /// Minutes of each transfer trip for loading, queuing and tipping. Default 0.
    "transfer-turnaround" transfer_turnaround: f64 = 0.0, in AMOUNT;
    /// The collection truck's km/h, where the region has no minutes for it. Default 40.
    "collection-speed" collection_speed: f64 = 40.0, in SPEED;
    /// The transfer truck's km/h, where the region has no minutes for it. Default 60.
    "transfer-speed" transfer_speed: f64 = 60.0, in SPEED;
    /// The longest haul of uncompacted waste, in minutes one way. Default: no limit.
    "collection-minutes" collection_minutes: Option<f64> = None, in AMOUNT;
    /// The longest haul from a station, in minutes one way. Default: no limit.
    "transfer-minutes" transfer_minutes: Option<f64> = None, in AMOUNT;
    /// The longest haul of recyclables, in minutes one way. Default: `collection_minutes`.
    "recycling-minutes" recycling_minutes: Option<f64> = None, in AMOUNT;
    /// Kilograms of CO2 for each km of the collection truck. Default 0.99.
    "collection-co2" collection_co2: f64 = 0.99, in EXHAUST;
    /// Kilograms of CO2 for each km of the transfer truck. Default 0.93.
    "transfer-co2" transfer_co2: f64 = 0.93, in EXHAUST;
    /// Kilograms of CO2 for each tonne that a station takes. Default 0.
    "station-co2" station_co2: f64 = 0.0, in AMOUNT;
    /// Kilograms of CO2 for each tonne that a centre takes. Default 0.
    "centre-co2" centre_co2: f64 = 0.0, in AMOUNT;
    /// Kilograms of CO2 for each tonne that an incinerator takes. It may be negative. Default 0.
    "incinerator-co2" incinerator_co2: f64 = 0.0, in SIGNED;
    /// Euros for each tonne of CO2. Default 0.
    "carbon-price" carbon_price: f64 = 0.0, in AMOUNT;

    /// The years that the plan must serve. Facilities are built at the start. Default 1.
    "years" years: usize = 1, in YEARS;
    /// The first year's tonnages, as a multiple of the region's. Default 1.
    "waste-factor" waste_factor: f64 = 1.0, in FACTOR;
    /// How much every tonnage grows each year, as a fraction. Default 0.
    "growth" growth: f64 = 0.0, in GROWTH;
    /// The yearly discount rate, as a fraction. Default 0.
    "discount" discount: f64 = 0.0, in DISCOUNT;
    /// The costs of new facilities and of their sizes are paid once, at the start, and not every year.
    "one-off-capital" one_off_capital: bool = false;
}

impl Scenario {
    /// Where the defaults of `collection_co2` and `transfer_co2` come from, as words that may follow "from".
    ///
    /// They are rounded from two rows of that edition's flat file, under "Freighting goods" and "HGV (all diesel)", in kg
    /// of CO2e a km: 0.99156 in row `27_304_3120_4_1`, and 0.93421 in row `27_304_3132_4_1`.
    pub const TRUCK_CO2_SOURCE: &str = "the UK government's (DESNZ) greenhouse gas conversion factors for 2025 (diesel \
        trucks, average laden: rigid over 17 t for collection, and articulated over 33 t for transfer)";

    /// Whether a setting's values are names of sites, by the name of its flag.
    pub fn names_sites(setting: &str) -> bool {
        setting == "incinerator" || setting.starts_with("open-") || setting.starts_with("close-")
    }

    /// Whether a `facility` stands at `site` and may be closed, by the site's own word or else by `may_close`.
    pub fn lets_close(&self, site: &Site, facility: Facility) -> bool {
        site.has(facility) && site.may_close.unwrap_or(self.may_close.contains(&facility))
    }

    /// Sets a setting from text, by the name of its flag: `set("max-stations", "9")`.
    /// A setting that lists sites, kinds or sizes gains one more.
    pub fn set(&mut self, setting: &str, value: &str) -> Result<(), Notice> {
        let name = setting.replace('_', "-");
        let Some(given) = self.give(&name, if name == "currency" { value.trim() } else { value }) else {
            let nearest = nearest(setting, Self::SETTINGS.iter().copied()).map_or("", |(nearest, _)| nearest);
            let cure = format!("Check its spelling: the nearest is {nearest}");
            return Err(Notice::new(format!("there is no setting \"{setting}\""), cure));
        };
        given.map_err(|cure| Notice::new(format!("{setting} cannot be \"{value}\""), cure))?;
        self.stated.note(&name, true);
        Ok(())
    }
}
