//! The arguments that say which region to read and under which settings.

use std::path::PathBuf;

use clap::Args;
use wasteloc_model::InputError;
use wasteloc_model::read::{Loaded, Source};
use wasteloc_report::reading;

use crate::output;

/// A region and its scenario.
#[derive(Args, Clone, Debug, Default)]
pub struct InputArgs {
    /// A region folder, a workbook or a sites file [default: the built-in example]
    #[arg(value_name = "REGION")]
    region: Option<PathBuf>,
    /// Settings to use in place of the region's own scenario.toml
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    scenario: Option<PathBuf>,
    /// Road distances for collection trucks: a matrix, or rows of from, to, distance
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    collection_distances: Option<PathBuf>,
    /// Road distances from stations to incinerators [default: the collection distances]
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    transfer_distances: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    settings: Settings,
    #[arg(skip)]
    numbers: Vec<String>,
}

/// The values that a flag was given, under its name.
type Given = (&'static str, Vec<String>);

fn given<T: ToString>(name: &'static str, values: impl IntoIterator<Item = T>) -> Given {
    (name, values.into_iter().map(|value| value.to_string()).collect())
}

/// One flag for each setting that says how to read the files.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
struct Reading {
    /// The column that holds a field, as in "waste=Residual (kg)"; repeat for more fields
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
    /// Leave out the sites whose waste is empty, or a mark such as n/a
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
    fn given(&self) -> Vec<Given> {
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

/// One flag for each setting of a scenario.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
struct Settings {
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
    fn given(&self) -> Vec<Given> {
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

impl InputArgs {
    /// Whether no region was named, so that a built-in one is used.
    pub fn is_example(&self) -> bool {
        self.region.is_none()
    }

    /// Also reads these columns of the sites, for [`Loaded::numbers`].
    #[allow(dead_code)]
    pub fn with_numbers(self, headers: impl IntoIterator<Item = String>) -> Self {
        Self { numbers: headers.into_iter().collect(), ..self }
    }

    /// Reads the region, or else the built-in example, and applies the flags. Warnings go to standard error.
    pub fn load(&self) -> Result<Loaded, InputError> {
        self.load_or(wasteloc_data::EXAMPLE)
    }

    /// As [`Self::load`], for a command whose result does not say what was read. That goes to standard error too.
    pub fn load_aloud(&self) -> Result<Loaded, InputError> {
        self.load().inspect(|loaded| output::note(reading::summary(loaded)))
    }

    /// As [`Self::load`], with another region to fall back on.
    pub fn load_or(&self, built_in: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
        let loaded = self.read(built_in)?;
        output::warn(&loaded.warnings);
        loaded.ensure_distances()?;
        Ok(loaded)
    }

    /// Reads the region under the flags, whether or not it has all that a solve needs. It prints nothing.
    pub fn read(&self, built_in: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
        let mut source = self.region.as_ref().map_or_else(|| Source::in_memory(built_in), Source::new);
        if let Some(file) = &self.scenario {
            source = source.scenario(file);
        }
        if let Some(file) = &self.collection_distances {
            source = source.collection_distances(file);
        }
        if let Some(file) = &self.transfer_distances {
            source = source.transfer_distances(file);
        }
        for (key, values) in [self.reading.given(), self.settings.given()].concat() {
            source = values.iter().fold(source, |source, value| source.set(key, value));
        }
        let mut loaded = self.numbers.iter().fold(source, |source, header| source.numbers(header)).read()?;
        loaded.warnings.extend(loaded.scenario.idle_settings(&loaded.region));
        Ok(loaded)
    }
}
