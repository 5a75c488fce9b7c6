"""A region folder in its cleanest form: plain headers, plain numbers, and distances as matrices in km or minutes."""

import csv
from argparse import Namespace
from pathlib import Path

import numpy as np

from .milp import Floats
from .scenario import KINDS, TRUCKS

EARTH_RADIUS_KM = 6371.0088
COLUMNS = {
    *("name", "waste", "recyclables", "population", "lat", "lon"),
    *("linked_to", "may_close", "incinerator_label", "incinerator_room"),
    *(f"{fact}_{kind}" for kind in KINDS for fact in ("can_host", "existing")),
    *(f"{kind}_{figure}" for kind in KINDS for figure in ("capacity", "cost", "fee", "running_cost", "co2")),
}


class Region:
    """Sites are known by their index. A missing road is `inf`. scenario.toml is not read."""

    def __init__(self, folder: Path, detour: float) -> None:
        with (folder / "sites.csv").open(encoding="utf-8") as file:
            self.rows = rows = list(csv.DictReader(file))
        if unknown := rows[0].keys() - COLUMNS:
            raise ValueError(f"the peers do not model the columns {sorted(unknown)}")

        def column(header: str) -> Floats:
            return np.array([float(row.get(header) or 0) for row in rows])

        self.names = [row["name"] for row in rows]
        self.waste, self.recyclables, self.population = map(column, ("waste", "recyclables", "population"))
        self.links = {site: self.names.index(row["linked_to"]) for site, row in enumerate(rows) if row.get("linked_to")}
        straight = _great_circles(column("lat"), column("lon"))
        collection, transfer = folder / "collection_km.csv", folder / "transfer_km.csv"
        self.collection = self._matrix(collection) if collection.exists() else detour * straight
        self.transfer = self._matrix(transfer) if transfer.exists() else self.collection
        timed = {truck: folder / f"{truck}_minutes.csv" for truck in TRUCKS}
        self.minutes = {truck: self._matrix(path) for truck, path in timed.items() if path.exists()}
        self._apart = straight if all(row.get("lat") for row in rows) else self.collection

    def pair_rewards(self, scenario: Namespace) -> Floats:
        """The dispersion reward of each pair of sites. It is 0 where a road is missing."""
        rewards: Floats = scenario.dispersion * np.nan_to_num(self.collection + self.collection.T, posinf=0) / 2
        if scenario.population_weighted:
            sparseness = 2 * self.population.mean() / (self.population.mean() + self.population)
            rewards *= (sparseness[:, None] + sparseness) / 2
        return rewards

    def exposed(self, radius: float) -> Floats:
        """The residents within `radius` km of each site, its own included."""
        return np.asarray(((self._apart <= radius) | np.eye(len(self.names), dtype=bool)) @ self.population)

    def _matrix(self, path: Path) -> Floats:
        with path.open(encoding="utf-8") as file:
            header, *rows = csv.reader(file)
        if not header[1:] == self.names == [row[0] for row in rows]:
            raise ValueError(f"{path} must list the sites in the order of sites.csv")
        return np.array([[float(km) for km in row[1:]] for row in rows])


def _great_circles(latitudes: Floats, longitudes: Floats) -> Floats:
    lat, lon = np.radians(latitudes), np.radians(longitudes)
    across = np.cos(lat[:, None]) * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    haversine = np.sin((lat[:, None] - lat) / 2) ** 2 + across
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine)))
