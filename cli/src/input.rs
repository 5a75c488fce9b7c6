//! The arguments that say which region to read and under which settings.

use std::path::PathBuf;

use clap::Args;
use wasteloc_model::read::{Loaded, Source};
use wasteloc_model::{InputError, Scenario};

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
    /// Road distances from stations to the incinerator [default: the collection distances]
    #[arg(long, value_name = "FILE", help_heading = "Files")]
    transfer_distances: Option<PathBuf>,
    /// The unit of the distance files [default: as their headers or names say, or else km]
    #[arg(long, value_name = "km|m|mi", help_heading = "Files")]
    distance_unit: Option<String>,
    /// The decimal mark, for numbers such as 1,234 that can be read two ways
    #[arg(long, value_name = "point|comma", help_heading = "Files")]
    decimal_mark: Option<String>,
    /// The code page of any file that is not Unicode, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = "Files")]
    encoding: Option<String>,
    #[command(flatten)]
    settings: Settings,
}

/// One flag for each setting of a scenario.
#[derive(Args, Clone, Debug, Default)]
#[command(about = None, long_about = None)]
struct Settings {
    /// The longest haul of uncompacted waste [default: 25]
    #[arg(long, value_name = "KM", allow_negative_numbers = true, help_heading = "Scenario")]
    collection_limit: Option<f64>,
    /// The longest haul from a station to the incinerator [default: 125]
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
    /// Build the incinerator here
    #[arg(long, value_name = "NAME", help_heading = "Scenario")]
    incinerator: Option<String>,
    /// Keep the incinerator away from here; repeat for more sites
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
}

impl Settings {
    /// Overrides `scenario`. A list given by flags replaces the file's list.
    fn apply(&self, scenario: &mut Scenario) -> Result<(), InputError> {
        let number = |flag: Option<f64>| flag.map(|value| value.to_string());
        let count = |flag: Option<i64>| flag.map(|value| value.to_string());
        let values = [
            ("collection-limit", number(self.collection_limit)),
            ("transfer-limit", number(self.transfer_limit)),
            ("recycling-limit", number(self.recycling_limit)),
            ("collection-cost", number(self.collection_cost)),
            ("transfer-cost", number(self.transfer_cost)),
            ("station-capacity", number(self.station_capacity)),
            ("centre-capacity", number(self.centre_capacity)),
            ("max-stations", count(self.max_stations)),
            ("max-centres", count(self.max_centres)),
            ("station-penalty", number(self.station_penalty)),
            ("station-cost", number(self.station_cost)),
            ("centre-cost", number(self.centre_cost)),
            ("dispersion", number(self.dispersion)),
            ("detour", number(self.detour)),
            ("population-weighted", self.population_weighted.clone()),
            ("exclusive", self.exclusive.clone()),
            ("currency", self.currency.clone()),
            ("incinerator", self.incinerator.clone()),
        ];
        let lists = [
            (&self.close_incinerator, &mut scenario.close_incinerator),
            (&self.open_station, &mut scenario.open_station),
            (&self.close_station, &mut scenario.close_station),
            (&self.open_centre, &mut scenario.open_centre),
            (&self.close_centre, &mut scenario.close_centre),
        ];
        for (flags, list) in lists.into_iter().filter(|(flags, _)| !flags.is_empty()) {
            list.clone_from(flags);
        }
        let refusals = values.into_iter().filter_map(|(setting, value)| scenario.set(setting, &value?).err());
        InputError::unless_empty(refusals.collect())
    }
}

impl InputArgs {
    /// Whether no region was named, so that a built-in one is used.
    pub fn is_example(&self) -> bool {
        self.region.is_none()
    }

    /// Reads the region, or else the built-in example, and applies the flags. Warnings go to standard error.
    pub fn load(&self) -> Result<Loaded, InputError> {
        self.load_or(wasteloc_data::EXAMPLE)
    }

    /// As [`Self::load`], with another region to fall back on.
    pub fn load_or(&self, built_in: &[(&str, &[u8])]) -> Result<Loaded, InputError> {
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
        let format = [
            ("distance-unit", &self.distance_unit),
            ("decimal-mark", &self.decimal_mark),
            ("encoding", &self.encoding),
        ];
        for (key, value) in format {
            if let Some(value) = value {
                source = source.set(key, value);
            }
        }
        let mut loaded = source.read()?;
        self.settings.apply(&mut loaded.scenario)?;
        loaded.warnings.extend(loaded.scenario.idle_settings(&loaded.region));
        output::warn(&loaded.warnings);
        Ok(loaded)
    }
}
