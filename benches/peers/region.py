"""A region folder in its cleanest form, and the scenario flags that the peers understand."""

import csv
from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from .milp import Floats

DETOUR = 1.3
EARTH_RADIUS_KM = 6371.0088
DEFAULTS = {
    "collection-limit": 25,
    "transfer-limit": 125,
    "recycling-limit": None,
    "collection-cost": 0.128571429,
    "transfer-cost": 0.045,
    "station-capacity": 182500,
    "centre-capacity": 182500,
    "station-penalty": 0,
    "station-cost": 0,
    "centre-cost": 0,
    "dispersion": 0,
}
COLUMNS = {"name", "waste", "recyclables", "population", "lat", "lon", "existing_station", "linked_to"}


def add_scenario_flags(parser: ArgumentParser) -> None:
    """The flags have the names and defaults of `wasteloc solve`."""
    for name, default in DEFAULTS.items():
        parser.add_argument(f"--{name}", type=float, default=default)
    parser.add_argument("--max-stations", type=int)
    parser.add_argument("--max-centres", type=int, default=0)
    parser.add_argument("--exclusive", action="store_true")
    parser.add_argument("--population-weighted", action="store_true")
    parser.add_argument("--incinerator")


def recycling_limit(scenario: Namespace) -> float:
    """The longest haul of recyclables."""
    return float(scenario.collection_limit if scenario.recycling_limit is None else scenario.recycling_limit)


class Region:
    """Sites are known by their index. scenario.toml is not read."""

    def __init__(self, folder: Path) -> None:
        with (folder / "sites.csv").open(encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        if unknown := rows[0].keys() - COLUMNS:
            raise ValueError(f"the peers do not model the columns {sorted(unknown)}")

        def column(header: str) -> Floats:
            return np.array([float(row.get(header) or 0) for row in rows])

        self.names = [row["name"] for row in rows]
        self.waste, self.recyclables, self.population = map(column, ("waste", "recyclables", "population"))
        self.existing = {site for site, row in enumerate(rows) if row.get("existing_station") == "yes"}
        self.links = {site: self.names.index(row["linked_to"]) for site, row in enumerate(rows) if row.get("linked_to")}
        collection, transfer = folder / "collection_km.csv", folder / "transfer_km.csv"
        self.collection = self._matrix(collection) if collection.exists() else _estimates(column("lat"), column("lon"))
        self.transfer = self._matrix(transfer) if transfer.exists() else self.collection

    def pair_rewards(self, scenario: Namespace) -> Floats:
        """The dispersion reward of each pair of sites."""
        rewards: Floats = scenario.dispersion * (self.collection + self.collection.T) / 2
        if scenario.population_weighted:
            sparseness = 2 * self.population.mean() / (self.population.mean() + self.population)
            rewards *= (sparseness[:, None] + sparseness) / 2
        return rewards

    def station_costs(self, scenario: Namespace) -> list[float]:
        """What opening a station costs at each site."""
        sites = range(len(self.names))
        return [scenario.station_penalty + scenario.station_cost * (site not in self.existing) for site in sites]

    def _matrix(self, path: Path) -> Floats:
        with path.open(encoding="utf-8") as file:
            header, *rows = csv.reader(file)
        if not header[1:] == self.names == [row[0] for row in rows]:
            raise ValueError(f"{path} must list the sites in the order of sites.csv")
        return np.array([[float(km) for km in row[1:]] for row in rows])


def _estimates(latitudes: Floats, longitudes: Floats) -> Floats:
    lat, lon = np.radians(latitudes), np.radians(longitudes)
    across = np.cos(lat[:, None]) * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    haversine = np.sin((lat[:, None] - lat) / 2) ** 2 + across
    return np.asarray(DETOUR * (2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))))
