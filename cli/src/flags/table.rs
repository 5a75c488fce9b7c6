//! The flags that are also keys of `scenario.toml`. An entry here makes a flag, its help, a keyword in Python and a
//! control on the live map.
//!
//! After a change, run `python3 python/write_signatures.py`.

use super::setting::Setting;

/// Each heading of `--help`, with its settings.
pub const GROUPS: [(&str, &[Setting]); 8] = [
    ("Reading", READING),
    ("Facilities", FACILITIES),
    ("Roads", ROADS),
    ("Scenario", SCENARIO),
    ("Networks", NETWORKS),
    ("Today's network", TODAY),
    ("Trucks and carbon", TRUCKS),
    ("Years", YEARS),
];

const MASSES: &str = "t|kg|kt|short-ton|lb|t/day|t/week|t/month|kg/day|short-ton/day";

const READING: &[Setting] = &[
    Setting::pairs(
        "column",
        "FIELD=HEADER",
        "The column that holds a field, as in \"waste=Residual (kg)\" or \"name=#2\"; repeat for more fields",
    )
    .titled("Column"),
    Setting::text(
        "sheet",
        "NAME",
        "The sheet of a workbook, the layer of a GeoPackage or the file in a zip that holds the sites",
    )
    .titled("Sheet or layer"),
    Setting::pairs(
        "where",
        "HEADER=VALUE",
        "Keep these rows, or with != leave them out. Repeats of one header are alternatives",
    )
    .titled("Keep rows"),
    Setting::switch("sum-rows", "Add up the tonnages of a site's rows").titled("Add up rows"),
    Setting::switch(
        "skip-missing",
        "Leave out the sites whose waste is empty or a mark such as n/a, or that need a location and have none",
    )
    .titled("Leave out what is missing"),
    Setting::text(
        "waste-unit",
        "UNIT",
        "t, kg, kt, short-ton or lb, with /day, /week or /month if not a year [default: as the header says]",
    )
    .titled("Unit of waste")
    .suggesting(MASSES),
    Setting::pairs("yes", "HEADER=VALUE", "A value that means yes in a column of yes or no. Its other values mean no")
        .titled("Word for yes"),
    Setting::file("join", "FILE", "Take further columns, or locations, from a second table or a GIS layer")
        .titled("Places to join"),
    Setting::text("join-sheet", "NAME", "The sheet or layer of that file").titled("Sheet or layer"),
    Setting::pairs(
        "on",
        "HEADER=HEADER",
        "The columns to join on, the sites' first; repeat to match on more [default: the id, or else the name]",
    )
    .titled("Match rows on"),
    Setting::text("crs", "EPSG:NNNN", "The system of projected coordinates, where the file states none")
        .titled("Coordinate system"),
    Setting::choice(
        "distance-unit",
        "km|m|mi",
        "The unit of the distance files [default: as their headers or names say, or else km]",
    ),
    Setting::choice(
        "time-unit",
        "min|s|h",
        "The unit of the files of times [default: as their headers or names say, or else minutes]",
    ),
    Setting::choice(
        "decimal-mark",
        "point|comma",
        "The decimal mark, for numbers such as 1,234 that can be read two ways",
    ),
    Setting::text("encoding", "NAME", "The code page of any file that is not Unicode, such as windows-1250"),
];

const FACILITIES: &[Setting] = &[
    Setting::file(
        "facilities",
        "FILE",
        "A table or a GIS layer with a row for each facility or candidate plot; repeat for more files",
    )
    .repeated(),
    Setting::text("facilities-sheet", "NAME", "The sheet or layer of that file").titled("Sheet or layer"),
    Setting::pairs(
        "facilities-column",
        "FIELD=HEADER",
        "The column that holds a field, such as kind, status, capacity, running_cost or fee; repeat for more fields",
    )
    .titled("Column of facilities"),
    Setting::pairs("facilities-where", "HEADER=VALUE", "Keep these of its rows, or with != leave them out")
        .titled("Keep facilities"),
    Setting::pairs(
        "facilities-kind",
        "[VALUE=]KIND",
        "The kind of its rows, such as station, centre or landfill; or what one VALUE of its column of kinds means",
    )
    .titled("Kind of facility")
    .suggesting("landfill|incinerator|station|centre"),
    Setting::pairs(
        "facilities-status",
        "[VALUE=]STATUS",
        "The same for the status: existing, may-close, candidate or closed [default: existing]",
    )
    .titled("Status")
    .suggesting("existing|may-close|candidate|closed"),
    Setting::text(
        "facilities-unit",
        "UNIT",
        "The unit of its capacities, as for waste-unit [default: as the table says]",
    )
    .titled("Unit of capacity")
    .suggesting(MASSES),
];

const ROADS: &[Setting] = &[
    Setting::file(
        "roads",
        "FILE.osm.pbf",
        "Take the distances from this OpenStreetMap extract [default: the .osm.pbf file in the region's folder]",
    )
    .titled("Road extract"),
    Setting::choice("route", "fastest|shortest", "Which route's km count [default: fastest]"),
    Setting::number(
        "collection-truck",
        "TONNES",
        "The gross weight of the truck that collects waste and recyclables [default: 26]",
    )
    .titled("Collection truck's weight"),
    Setting::number("transfer-truck", "TONNES", "The gross weight of the truck that leaves a station [default: 40]")
        .titled("Transfer truck's weight"),
    Setting::number("truck-height", "METRES", "The height of both trucks [default: 4]"),
    Setting::choice("vehicle", "truck|car", "A car is for comparing with an ordinary router [default: truck]"),
];

const SCENARIO: &[Setting] = &[
    Setting::number("collection-limit", "KM", "The longest haul of uncompacted waste [default: 25]")
        .titled("Longest collection haul")
        .usual(),
    Setting::number("transfer-limit", "KM", "The longest haul from a station to an incinerator [default: 125]")
        .titled("Longest transfer haul")
        .usual(),
    Setting::number("recycling-limit", "KM", "The longest haul of recyclables [default: the collection limit]")
        .titled("Longest haul of recyclables"),
    Setting::number(
        "collection-cost",
        "MONEY",
        "The cost per tonne and km of uncompacted waste and of recyclables [default: 0.128571429]",
    ),
    Setting::number("transfer-cost", "MONEY", "The cost per tonne and km of compacted waste [default: 0.045]"),
    Setting::number("station-capacity", "TONNES", "What a station can take in a year [default: 182500]").usual(),
    Setting::number("centre-capacity", "TONNES", "What a recycling centre can take in a year [default: 182500]"),
    Setting::count("max-stations", "The most stations, existing ones included [default: no limit]")
        .titled("Most transfer stations")
        .usual(),
    Setting::count(
        "max-centres",
        "The most recycling centres [default: as many as exist; with none, no recycling network]",
    )
    .titled("Most recycling centres")
    .usual(),
    Setting::number("station-penalty", "MONEY", "Added to the objective for each open station [default: 0]"),
    Setting::number("station-cost", "MONEY", "The yearly cost of each new station [default: 0]")
        .titled("Cost of a new station")
        .usual(),
    Setting::number("centre-cost", "MONEY", "The yearly cost of each new recycling centre [default: 0]")
        .titled("Cost of a new centre"),
    Setting::number(
        "dispersion",
        "WEIGHT",
        "The reward per km between each pair of stations and each pair of centres [default: 0]",
    )
    .titled("Reward for spreading out"),
    Setting::number(
        "detour",
        "FACTOR",
        "Road km per great-circle km, used only without a distance file [default: 1.3]",
    ),
    Setting::switch("population-weighted", "Give thinly populated sites up to twice the dispersion reward"),
    Setting::switch("exclusive", "Let a site host at most one of station, centre and incinerator")
        .titled("One facility to a site"),
    Setting::text("currency", "SYMBOL", "The symbol shown with amounts of money. Nothing is converted [default: €]"),
    Setting::site("incinerator", "Build an incinerator here").titled("The incinerator's site"),
    Setting::sites(
        "close-incinerator",
        "Allow no incinerator here, or close the one that exists; repeat for more sites",
    ),
    Setting::sites("open-station", "Open a station here; repeat for more sites"),
    Setting::sites("close-station", "Allow no station here, or close the one that exists; repeat for more sites"),
    Setting::sites("open-centre", "Open a recycling centre here; repeat for more sites"),
    Setting::sites(
        "close-centre",
        "Allow no recycling centre here, or close the one that exists; repeat for more sites",
    ),
];

const NETWORKS: &[Setting] = &[
    Setting::count(
        "max-incinerators",
        "The most incinerators, existing ones included [default: 1, or as many as exist or are forced]",
    )
    .titled("Most incinerators")
    .usual(),
    Setting::sites("open-incinerator", "Open an incinerator here; repeat for more sites"),
    Setting::number("incinerator-capacity", "TONNES", "What an incinerator can take in a year [default: no limit]"),
    Setting::number("incinerator-cost", "MONEY", "The yearly cost of each new incinerator [default: 0]")
        .titled("Cost of a new incinerator")
        .usual(),
    Setting::number("station-fee", "MONEY", "The fee for each tonne that a station takes [default: 0]"),
    Setting::number("centre-fee", "MONEY", "The fee for each tonne that a recycling centre takes [default: 0]"),
    Setting::number(
        "incinerator-fee",
        "MONEY",
        "The gate fee for each tonne that an incinerator takes; negative if it earns [default: 0]",
    ),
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
    )
    .titled("Most residents exposed"),
];

const TODAY: &[Setting] = &[
    Setting::choice(
        "may-close",
        "station|centre|incinerator",
        "Existing facilities of this kind may be closed; repeat for more kinds",
    )
    .titled("Existing facilities that may close")
    .repeated(),
    Setting::number(
        "station-running-cost",
        "MONEY",
        "The yearly cost of running each open station, existing or new [default: 0]",
    ),
    Setting::number(
        "centre-running-cost",
        "MONEY",
        "The yearly cost of running each open recycling centre, existing or new [default: 0]",
    ),
    Setting::number(
        "incinerator-running-cost",
        "MONEY",
        "The yearly cost of running each open incinerator, existing or new [default: 0]",
    ),
    Setting::number(
        "station-budget",
        "MONEY",
        "The most a year for the stations' capital and running costs [default: no limit]",
    ),
    Setting::number(
        "centre-budget",
        "MONEY",
        "The most a year for the recycling centres' capital and running costs [default: no limit]",
    ),
    Setting::number(
        "incinerator-budget",
        "MONEY",
        "The most a year for the incinerators' capital and running costs [default: no limit]",
    ),
    Setting::choice(
        "minimise",
        "cost|transport",
        "With transport, fees, capital, running costs and carbon are only reported [default: cost]",
    ),
    Setting::switch("split", "Let a town divide its waste, and its recyclables, among facilities")
        .titled("Split towns"),
    Setting::number(
        "access-distance",
        "KM",
        "How near residents should live to the recycling centre that they use [default: no target]",
    ),
    Setting::number(
        "access-penalty",
        "MONEY",
        "Added to the objective for each resident who lives further [default: 0]",
    ),
    Setting::file(
        "baseline",
        "today|PLAN",
        "Also cost today's network, or the plan in a file, and show what changes [default: none]",
    )
    .titled("Compare with")
    .suggesting("today"),
];

const TRUCKS: &[Setting] = &[
    Setting::file(
        "collection-times",
        "FILE",
        "The collection truck's minutes one way, laid out as distances are [default: collection_minutes.csv, or the routes']",
    ),
    Setting::file(
        "transfer-times",
        "FILE",
        "The same for the transfer truck [default: transfer_minutes.csv, or the routes']",
    ),
    Setting::number("collection-payload", "TONNES", "What the collection truck carries on a trip [default: 8]"),
    Setting::number(
        "collection-km-cost",
        "MONEY",
        "The cost of each km that the collection truck drives, in place of collection-cost",
    ),
    Setting::number(
        "collection-hour-cost",
        "MONEY",
        "The cost of each hour of the collection truck and its crew, in place of collection-cost",
    ),
    Setting::number(
        "collection-turnaround",
        "MINUTES",
        "The time on each collection trip for loading, queuing and tipping [default: 0]",
    ),
    Setting::number(
        "collection-speed",
        "KM/H",
        "The collection truck's speed, where nothing gives its minutes [default: 40]",
    ),
    Setting::number("collection-co2", "KG", "The CO2 of each km that the collection truck drives [default: 0.99]"),
    Setting::number("transfer-payload", "TONNES", "What the transfer truck carries on a trip [default: 22]"),
    Setting::number(
        "transfer-km-cost",
        "MONEY",
        "The cost of each km that the transfer truck drives, in place of transfer-cost",
    ),
    Setting::number(
        "transfer-hour-cost",
        "MONEY",
        "The cost of each hour of the transfer truck and its crew, in place of transfer-cost",
    ),
    Setting::number(
        "transfer-turnaround",
        "MINUTES",
        "The time on each transfer trip for loading, queuing and tipping [default: 0]",
    ),
    Setting::number(
        "transfer-speed",
        "KM/H",
        "The transfer truck's speed, where nothing gives its minutes [default: 60]",
    ),
    Setting::number("transfer-co2", "KG", "The CO2 of each km that the transfer truck drives [default: 0.93]"),
    Setting::number(
        "collection-minutes",
        "MINUTES",
        "The longest haul of uncompacted waste, one way. It lifts the default limit in km",
    )
    .titled("Longest collection, in time"),
    Setting::number(
        "transfer-minutes",
        "MINUTES",
        "The longest haul from a station, one way. It lifts the default limit in km",
    )
    .titled("Longest transfer, in time"),
    Setting::number(
        "recycling-minutes",
        "MINUTES",
        "The longest haul of recyclables, one way [default: the collection's]",
    )
    .titled("Longest haul of recyclables, in time"),
    Setting::number("station-co2", "KG", "The CO2 of each tonne that a station takes [default: 0]"),
    Setting::number("centre-co2", "KG", "The CO2 of each tonne that a recycling centre takes [default: 0]"),
    Setting::number(
        "incinerator-co2",
        "KG",
        "The CO2 of each tonne that an incinerator takes; negative if it saves more [default: 0]",
    ),
    Setting::number("carbon-price", "MONEY", "The price of a tonne of CO2 [default: 0]"),
];

const YEARS: &[Setting] = &[
    Setting::count("years", "The years that the plan must serve. Facilities are built at the start [default: 1]"),
    Setting::number("waste-factor", "FACTOR", "The first year's tonnages, as a multiple of the file's [default: 1]"),
    Setting::number("growth", "FRACTION", "How much every tonnage grows each year, such as 0.02 [default: 0]"),
    Setting::number("discount", "FRACTION", "The yearly discount rate, such as 0.035 [default: 0]")
        .titled("Discount rate"),
    Setting::switch("one-off-capital", "The costs of new facilities and of their sizes are paid once, at the start"),
];
