//! The flags that are also keys of `scenario.toml`. Each is handed to the reader by its name, which checks it.

use clap::Args;

/// The values that a flag was given, under its name.
pub type Given = (&'static str, Vec<String>);

pub fn given<T: ToString>(name: &'static str, values: impl IntoIterator<Item = T>) -> Given {
    (name, values.into_iter().map(|value| value.to_string()).collect())
}

/// One flag for each setting that says how to read the files.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Reading {
    /// The column that holds a field, as in "waste=Residual (kg)" or "name=#2"; repeat for more fields
    #[arg(long, value_name = "FIELD=HEADER", help_heading = "Reading")]
    column: Vec<String>,
    /// The sheet of a workbook, or the layer of a GeoPackage, that holds the sites
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    sheet: Option<String>,
    /// Keep these rows, or with != leave them out. Repeats of one header are alternatives
    #[arg(long = "where", value_name = "HEADER=VALUE", help_heading = "Reading")]
    conditions: Vec<String>,
    /// Add up the tonnages of a site's rows
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help_heading = "Reading")]
    sum_rows: Option<String>,
    /// Leave out the sites whose waste is empty or a mark such as n/a, or that need a location and have none
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help_heading = "Reading")]
    skip_missing: Option<String>,
    /// t, kg, kt, short-ton or lb, with /day, /week or /month if not a year [default: as the header says]
    #[arg(long, value_name = "UNIT", help_heading = "Reading")]
    waste_unit: Option<String>,
    /// Take further columns, or locations, from a second table or a GIS layer
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    join: Option<String>,
    /// The sheet or layer of that file
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    join_sheet: Option<String>,
    /// The columns to join on, the sites' first; repeat to match on more [default: the id, or else the name]
    #[arg(long, value_name = "HEADER=HEADER", help_heading = "Reading")]
    on: Vec<String>,
    /// The system of projected coordinates, where the file states none
    #[arg(long, value_name = "EPSG:NNNN", help_heading = "Reading")]
    crs: Option<String>,
    /// The unit of the distance files [default: as their headers or names say, or else km]
    #[arg(long, value_name = "km|m|mi", help_heading = "Reading")]
    distance_unit: Option<String>,
    /// The decimal mark, for numbers such as 1,234 that can be read two ways
    #[arg(long, value_name = "point|comma", help_heading = "Reading")]
    decimal_mark: Option<String>,
    /// The code page of any file that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    encoding: Option<String>,
}

impl Reading {
    pub fn given(&self) -> Vec<Given> {
        vec![
            given("where", &self.conditions),
            given("column", &self.column),
            given("sheet", &self.sheet),
            given("sum-rows", &self.sum_rows),
            given("skip-missing", &self.skip_missing),
            given("waste-unit", &self.waste_unit),
            given("join", &self.join),
            given("join-sheet", &self.join_sheet),
            given("on", &self.on),
            given("crs", &self.crs),
            given("distance-unit", &self.distance_unit),
            given("decimal-mark", &self.decimal_mark),
            given("encoding", &self.encoding),
        ]
    }
}

/// One flag for each setting that says how to route on an extract.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Routing {
    /// Which route's km count [default: fastest]
    #[arg(long, value_name = "fastest|shortest", help_heading = "Roads")]
    route: Option<String>,
    /// The gross weight of the truck that collects waste and recyclables [default: 26]
    #[arg(long, value_name = "TONNES", allow_negative_numbers = true, help_heading = "Roads")]
    collection_truck: Option<f64>,
    /// The gross weight of the truck that leaves a station [default: 40]
    #[arg(long, value_name = "TONNES", allow_negative_numbers = true, help_heading = "Roads")]
    transfer_truck: Option<f64>,
    /// The height of both trucks [default: 4]
    #[arg(long, value_name = "METRES", allow_negative_numbers = true, help_heading = "Roads")]
    truck_height: Option<f64>,
    /// A car is for comparing with an ordinary router [default: truck]
    #[arg(long, value_name = "truck|car", help_heading = "Roads")]
    vehicle: Option<String>,
}

impl Routing {
    pub fn given(&self) -> Vec<Given> {
        vec![
            given("route", &self.route),
            given("collection-truck", self.collection_truck),
            given("transfer-truck", self.transfer_truck),
            given("truck-height", self.truck_height),
            given("vehicle", &self.vehicle),
        ]
    }
}

/// One flag for each setting of a scenario.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
pub struct Settings {
    /// The longest haul of uncompacted waste [default: 25]
    #[arg(long, value_name = "KM", allow_negative_numbers = true, help_heading = "Scenario")]
    collection_limit: Option<f64>,
    /// The longest haul from a station to an incinerator [default: 125]
    #[arg(long, value_name = "KM", allow_negative_numbers = true, help_heading = "Scenario")]
    transfer_limit: Option<f64>,
    /// The longest haul of recyclables [default: the collection limit]
    #[arg(long, value_name = "KM", allow_negative_numbers = true, help_heading = "Scenario")]
    recycling_limit: Option<f64>,
    /// The cost per tonne and km of uncompacted waste and of recyclables [default: 0.128571429]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Scenario")]
    collection_cost: Option<f64>,
    /// The cost per tonne and km of compacted waste [default: 0.045]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Scenario")]
    transfer_cost: Option<f64>,
    /// What a station can take in a year [default: 182500]
    #[arg(long, value_name = "TONNES", allow_negative_numbers = true, help_heading = "Scenario")]
    station_capacity: Option<f64>,
    /// What a recycling centre can take in a year [default: 182500]
    #[arg(
        long,
        alias = "center-capacity",
        value_name = "TONNES",
        allow_negative_numbers = true,
        help_heading = "Scenario"
    )]
    centre_capacity: Option<f64>,
    /// The most stations, existing ones included [default: no limit]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Scenario")]
    max_stations: Option<i64>,
    /// The most recycling centres [default: 0, no recycling network]
    #[arg(long, alias = "max-centers", value_name = "N", allow_negative_numbers = true, help_heading = "Scenario")]
    max_centres: Option<i64>,
    /// Added to the objective for each open station [default: 0]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Scenario")]
    station_penalty: Option<f64>,
    /// The yearly cost of each new station [default: 0]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Scenario")]
    station_cost: Option<f64>,
    /// The yearly cost of each recycling centre [default: 0]
    #[arg(long, alias = "center-cost", value_name = "MONEY", allow_negative_numbers = true, help_heading = "Scenario")]
    centre_cost: Option<f64>,
    /// The reward per km between each pair of stations and each pair of centres [default: 0]
    #[arg(long, value_name = "WEIGHT", allow_negative_numbers = true, help_heading = "Scenario")]
    dispersion: Option<f64>,
    /// Road km per great-circle km, used only without a distance file [default: 1.3]
    #[arg(long, value_name = "FACTOR", allow_negative_numbers = true, help_heading = "Scenario")]
    detour: Option<f64>,
    /// Give thinly populated sites up to twice the dispersion reward
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help_heading = "Scenario")]
    population_weighted: Option<String>,
    /// Let a site host at most one of station, centre and incinerator
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    #[arg(help_heading = "Scenario")]
    exclusive: Option<String>,
    /// The symbol shown with amounts of money. Nothing is converted [default: €]
    #[arg(long, value_name = "SYMBOL", help_heading = "Scenario")]
    currency: Option<String>,
    /// Build an incinerator here
    #[arg(long, value_name = "NAME", help_heading = "Scenario")]
    incinerator: Option<String>,
    /// Allow no new incinerator here; repeat for more sites
    #[arg(long, value_name = "NAME", help_heading = "Scenario")]
    close_incinerator: Vec<String>,
    /// Open a station here; repeat for more sites
    #[arg(long, value_name = "NAME", help_heading = "Scenario")]
    open_station: Vec<String>,
    /// Allow no station here; repeat for more sites
    #[arg(long, value_name = "NAME", help_heading = "Scenario")]
    close_station: Vec<String>,
    /// Open a recycling centre here; repeat for more sites
    #[arg(long, alias = "open-center", value_name = "NAME", help_heading = "Scenario")]
    open_centre: Vec<String>,
    /// Allow no recycling centre here; repeat for more sites
    #[arg(long, alias = "close-center", value_name = "NAME", help_heading = "Scenario")]
    close_centre: Vec<String>,
    /// The most incinerators, existing ones included [default: 1, or as many as exist or are forced]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Networks")]
    max_incinerators: Option<i64>,
    /// Open an incinerator here; repeat for more sites
    #[arg(long, value_name = "NAME", help_heading = "Networks")]
    open_incinerator: Vec<String>,
    /// What an incinerator can take in a year [default: no limit]
    #[arg(long, value_name = "TONNES", allow_negative_numbers = true, help_heading = "Networks")]
    incinerator_capacity: Option<f64>,
    /// The yearly cost of each new incinerator [default: 0]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Networks")]
    incinerator_cost: Option<f64>,
    /// The fee for each tonne that a station takes [default: 0]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Networks")]
    station_fee: Option<f64>,
    /// The fee for each tonne that a recycling centre takes [default: 0]
    #[arg(long, alias = "center-fee", value_name = "MONEY", allow_negative_numbers = true, help_heading = "Networks")]
    centre_fee: Option<f64>,
    /// The gate fee for each tonne that an incinerator takes [default: 0]
    #[arg(long, value_name = "MONEY", allow_negative_numbers = true, help_heading = "Networks")]
    incinerator_fee: Option<f64>,
    /// Tonnes a year and yearly cost at which a new station can be built; repeat for more sizes
    #[arg(long, value_name = "CAPACITY:COST", help_heading = "Networks")]
    station_size: Vec<String>,
    /// The same for a recycling centre
    #[arg(long, alias = "center-size", value_name = "CAPACITY:COST", help_heading = "Networks")]
    centre_size: Vec<String>,
    /// The same for an incinerator
    #[arg(long, value_name = "CAPACITY:COST", help_heading = "Networks")]
    incinerator_size: Vec<String>,
    /// Residents this near to a site count as exposed to it [default: 5]
    #[arg(long, value_name = "KM", allow_negative_numbers = true, help_heading = "Networks")]
    exposure_radius: Option<f64>,
    /// Allow no new incinerator where more residents are exposed [default: no limit]
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Networks")]
    max_exposed: Option<f64>,
}

impl Settings {
    pub fn given(&self) -> Vec<Given> {
        vec![
            given("collection-limit", self.collection_limit),
            given("transfer-limit", self.transfer_limit),
            given("recycling-limit", self.recycling_limit),
            given("collection-cost", self.collection_cost),
            given("transfer-cost", self.transfer_cost),
            given("station-capacity", self.station_capacity),
            given("centre-capacity", self.centre_capacity),
            given("max-stations", self.max_stations),
            given("max-centres", self.max_centres),
            given("station-penalty", self.station_penalty),
            given("station-cost", self.station_cost),
            given("centre-cost", self.centre_cost),
            given("dispersion", self.dispersion),
            given("detour", self.detour),
            given("population-weighted", &self.population_weighted),
            given("exclusive", &self.exclusive),
            given("currency", &self.currency),
            given("incinerator", &self.incinerator),
            given("close-incinerator", &self.close_incinerator),
            given("open-station", &self.open_station),
            given("close-station", &self.close_station),
            given("open-centre", &self.open_centre),
            given("close-centre", &self.close_centre),
            given("max-incinerators", self.max_incinerators),
            given("open-incinerator", &self.open_incinerator),
            given("incinerator-capacity", self.incinerator_capacity),
            given("incinerator-cost", self.incinerator_cost),
            given("station-fee", self.station_fee),
            given("centre-fee", self.centre_fee),
            given("incinerator-fee", self.incinerator_fee),
            given("station-size", &self.station_size),
            given("centre-size", &self.centre_size),
            given("incinerator-size", &self.incinerator_size),
            given("exposure-radius", self.exposure_radius),
            given("max-exposed", self.max_exposed),
        ]
    }
}
