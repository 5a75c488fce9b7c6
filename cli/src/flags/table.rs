//! The flags that are also keys of `scenario.toml`. An entry here makes a flag, its help and a keyword in Python.
//!
//! After a change, run `python3 python/write_signatures.py`.

use super::setting::Setting;

/// Each heading of `--help`, with its settings.
pub const GROUPS: [(&str, &[Setting]); 4] =
    [("Reading", READING), ("Roads", ROADS), ("Scenario", SCENARIO), ("Networks", NETWORKS)];

const READING: &[Setting] = &[
    Setting::pairs(
        "column",
        "FIELD=HEADER",
        "The column that holds a field, as in \"waste=Residual (kg)\" or \"name=#2\"; repeat for more fields",
    ),
    Setting::text(
        "sheet",
        "NAME",
        "The sheet of a workbook, the layer of a GeoPackage or the file in a zip that holds the sites",
    ),
    Setting::pairs(
        "where",
        "HEADER=VALUE",
        "Keep these rows, or with != leave them out. Repeats of one header are alternatives",
    ),
    Setting::switch("sum-rows", "Add up the tonnages of a site's rows"),
    Setting::switch(
        "skip-missing",
        "Leave out the sites whose waste is empty or a mark such as n/a, or that need a location and have none",
    ),
    Setting::text(
        "waste-unit",
        "UNIT",
        "t, kg, kt, short-ton or lb, with /day, /week or /month if not a year [default: as the header says]",
    ),
    Setting::file("join", "FILE", "Take further columns, or locations, from a second table or a GIS layer"),
    Setting::text("join-sheet", "NAME", "The sheet or layer of that file"),
    Setting::pairs(
        "on",
        "HEADER=HEADER",
        "The columns to join on, the sites' first; repeat to match on more [default: the id, or else the name]",
    ),
    Setting::text("crs", "EPSG:NNNN", "The system of projected coordinates, where the file states none"),
    Setting::choice(
        "distance-unit",
        "km|m|mi",
        "The unit of the distance files [default: as their headers or names say, or else km]",
    ),
    Setting::choice(
        "decimal-mark",
        "point|comma",
        "The decimal mark, for numbers such as 1,234 that can be read two ways",
    ),
    Setting::text("encoding", "NAME", "The code page of any file that is not Unicode, such as windows-1250"),
];

const ROADS: &[Setting] = &[
    Setting::file(
        "roads",
        "FILE.osm.pbf",
        "Take the distances from this OpenStreetMap extract [default: the .osm.pbf file in the region's folder]",
    ),
    Setting::choice("route", "fastest|shortest", "Which route's km count [default: fastest]"),
    Setting::number(
        "collection-truck",
        "TONNES",
        "The gross weight of the truck that collects waste and recyclables [default: 26]",
    ),
    Setting::number("transfer-truck", "TONNES", "The gross weight of the truck that leaves a station [default: 40]"),
    Setting::number("truck-height", "METRES", "The height of both trucks [default: 4]"),
    Setting::choice("vehicle", "truck|car", "A car is for comparing with an ordinary router [default: truck]"),
];

const SCENARIO: &[Setting] = &[
    Setting::number("collection-limit", "KM", "The longest haul of uncompacted waste [default: 25]"),
    Setting::number("transfer-limit", "KM", "The longest haul from a station to an incinerator [default: 125]"),
    Setting::number("recycling-limit", "KM", "The longest haul of recyclables [default: the collection limit]"),
    Setting::number(
        "collection-cost",
        "MONEY",
        "The cost per tonne and km of uncompacted waste and of recyclables [default: 0.128571429]",
    ),
    Setting::number("transfer-cost", "MONEY", "The cost per tonne and km of compacted waste [default: 0.045]"),
    Setting::number("station-capacity", "TONNES", "What a station can take in a year [default: 182500]"),
    Setting::number("centre-capacity", "TONNES", "What a recycling centre can take in a year [default: 182500]"),
    Setting::count("max-stations", "The most stations, existing ones included [default: no limit]"),
    Setting::count("max-centres", "The most recycling centres [default: 0, no recycling network]"),
    Setting::number("station-penalty", "MONEY", "Added to the objective for each open station [default: 0]"),
    Setting::number("station-cost", "MONEY", "The yearly cost of each new station [default: 0]"),
    Setting::number("centre-cost", "MONEY", "The yearly cost of each recycling centre [default: 0]"),
    Setting::number(
        "dispersion",
        "WEIGHT",
        "The reward per km between each pair of stations and each pair of centres [default: 0]",
    ),
    Setting::number(
        "detour",
        "FACTOR",
        "Road km per great-circle km, used only without a distance file [default: 1.3]",
    ),
    Setting::switch("population-weighted", "Give thinly populated sites up to twice the dispersion reward"),
    Setting::switch("exclusive", "Let a site host at most one of station, centre and incinerator"),
    Setting::text("currency", "SYMBOL", "The symbol shown with amounts of money. Nothing is converted [default: €]"),
    Setting::site("incinerator", "Build an incinerator here"),
    Setting::sites("close-incinerator", "Allow no new incinerator here; repeat for more sites"),
    Setting::sites("open-station", "Open a station here; repeat for more sites"),
    Setting::sites("close-station", "Allow no station here; repeat for more sites"),
    Setting::sites("open-centre", "Open a recycling centre here; repeat for more sites"),
    Setting::sites("close-centre", "Allow no recycling centre here; repeat for more sites"),
];

const NETWORKS: &[Setting] = &[
    Setting::count(
        "max-incinerators",
        "The most incinerators, existing ones included [default: 1, or as many as exist or are forced]",
    ),
    Setting::sites("open-incinerator", "Open an incinerator here; repeat for more sites"),
    Setting::number("incinerator-capacity", "TONNES", "What an incinerator can take in a year [default: no limit]"),
    Setting::number("incinerator-cost", "MONEY", "The yearly cost of each new incinerator [default: 0]"),
    Setting::number("station-fee", "MONEY", "The fee for each tonne that a station takes [default: 0]"),
    Setting::number("centre-fee", "MONEY", "The fee for each tonne that a recycling centre takes [default: 0]"),
    Setting::number("incinerator-fee", "MONEY", "The gate fee for each tonne that an incinerator takes [default: 0]"),
    Setting::sizes(
        "station-size",
        "Tonnes a year and yearly cost at which a new station can be built; repeat for more sizes",
    ),
    Setting::sizes("centre-size", "The same for a recycling centre"),
    Setting::sizes("incinerator-size", "The same for an incinerator"),
    Setting::number("exposure-radius", "KM", "Residents this near to a site count as exposed to it [default: 5]"),
    Setting::number(
        "max-exposed",
        "N",
        "Allow no new incinerator where more residents are exposed [default: no limit]",
    ),
];
