"""A region and its flags, as they are drawn: one of any kind, or a study."""

import csv
import math
from collections.abc import Callable
from pathlib import Path
from random import Random

from ..peers.region import Region
from ..peers.scenario import CENTRE, INCINERATOR, KINDS, STATION, parse
from ..peers.terms import Terms
from . import geography

READING = 'decimal-mark = "point"\ndistance-unit = "km"\n'


class Draft:
    """A region and its flags, as they are drawn."""

    def __init__(self, dice: Random, fewest: int, most: int) -> None:
        self.dice, self.flags = dice, list[str]()
        self.count = round(dice.triangular(fewest, most, fewest))
        self.width = dice.uniform(40, 130)
        self.points = geography.scatter(dice, self.count, self.width)
        self.rows: list[dict[str, object]] = [{"name": f"S{site:02}"} for site in range(self.count)]
        self.matrices: dict[str, geography.Matrix] = {}
        self.mixed, self.dispersed = self.chance(0.2), self.chance(0.3)
        self.kinds = [STATION, INCINERATOR, *[CENTRE] * self.chance(0.35)]
        waste = self._tonnes()
        recyclables = [round(tonnes * dice.uniform(0.1, 0.3), 1) if self.chance(0.9) else 0 for tonnes in waste]
        self.tonnes = {STATION: waste, INCINERATOR: waste, CENTRE: recyclables}
        # About how many of each kind a plan will want. Capacities, prices and limits on counts are set from it.
        self.wanted = {kind: dice.randint(3, self.count // 3) for kind in KINDS} | {INCINERATOR: 1}

    def chance(self, odds: float) -> bool:
        """True with these odds."""
        return self.dice.random() < odds

    def flag(self, name: str, value: object = None, odds: float = 1) -> None:
        """Adds a flag, with these odds."""
        if self.chance(odds):
            self.flags += [f"--{name}"] if value is None else [f"--{name}", str(value)]

    def some(self, odds: float, share: float) -> list[dict[str, object]]:
        """With these odds about this share of the sites, and otherwise none."""
        return [row for row in self.rows if self.chance(share)] if self.chance(odds) else []

    def draw(self, networks: bool) -> None:
        """Draws everything but the flags that name sites."""
        self._facts()
        self._hauls()
        self._objective()
        if networks and self.chance(0.6):
            self._network()
        for kind in self.kinds:
            self._facilities(kind)
        self._existing_stations()

    def write(self, folder: Path) -> None:
        """Writes the region's files."""
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "scenario.toml").write_text(READING)
        columns = list({column: None for row in self.rows for column in row})
        tables: dict[str, list[list[object]]] = {
            "sites": [[*columns], *([row.get(column, "") for column in columns] for row in self.rows)]
        }
        names = [row["name"] for row in self.rows]
        for stem, km in self.matrices.items():
            tables[stem] = [["name", *names], *([name, *row] for name, row in zip(names, km, strict=True))]
        for stem, table in tables.items():
            with (folder / f"{stem}.csv").open("w", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(table)

    def name_sites(self, region: Region, networks: bool) -> None:
        """Forces and forbids sites, among those that the columns and the other flags leave free."""
        if networks and self.chance(0.15):
            radius = self.dice.choice([5, 12, 20])
            self.flag("exposure-radius", radius, odds=radius != 5)
            self.flag("max-exposed", int(self.dice.choice(sorted(region.exposed(radius))[self.count // 3 :])))
        for kind in self.kinds:
            terms = Terms(region, parse(self.flags), kind)
            free = [region.names[site] for site in terms.hosts if site not in terms.forced]
            self.dice.shuffle(free)
            if kind == INCINERATOR and free and self.chance(0.2):
                self.flag("incinerator", free.pop())
            for verb in ["close", "open"] if networks or kind != INCINERATOR else ["close"]:
                for _ in range(min(self.dice.choice([0, 0, 0, 0, 0, 0, 1, 2]), len(free) - 1)):
                    self.flag(f"{verb}-{kind}", free.pop())

    def _tonnes(self) -> list[float]:
        dice, shape = self.dice, self.dice.choice(["skewed", "skewed", "alike", "round"])
        draws: dict[str, Callable[[], float]] = {
            "skewed": lambda: round(dice.lognormvariate(8.3, 0.8), 1),
            "alike": lambda: round(dice.uniform(3500, 4900), 1),
            "round": lambda: 1000.0 * dice.randint(1, 8),
        }
        scales = [0.001, 0.01, 1, 1, 1, 1, 30] if self.mixed else [1]
        return [
            round(draws[shape]() * dice.choice(scales), 4) if site < 5 or self.chance(0.93) else 0
            for site in range(self.count)
        ]

    def _facts(self) -> None:
        dice, has_roads = self.dice, self.chance(0.65)
        located = not has_roads or self.chance(0.3)
        for row, point, waste, recyclables in zip(
            self.rows, self.points, self.tonnes[STATION], self.tonnes[CENTRE], strict=True
        ):
            row.update(waste=waste, recyclables=recyclables, population=round(waste * dice.uniform(1.8, 2.8)))
            if located:
                row["lat"], row["lon"] = geography.degrees(point)
        if has_roads:
            self.matrices["collection_km"] = geography.roads(dice, self.points, complete=self.dispersed)
        else:
            self.flag("detour", dice.choice([1, 1.15, 1.5]), odds=0.3)
        if self.chance(0.35):
            self.matrices["transfer_km"] = geography.roads(dice, self.points, complete=False)

    def _hauls(self) -> None:
        dice = self.dice
        self.flag("collection-limit", round(self.width * dice.uniform(0.3, 0.7)))
        self.flag("transfer-limit", round(self.width * dice.uniform(0.7, 2)), odds=0.8)
        self.flag("collection-cost", dice.choice([0.1, 0.173532, 1]), odds=0.3)
        self.flag("transfer-cost", dice.choice([0, 0.01, 0.060736, 0.15]), odds=0.3)
        if CENTRE in self.kinds:
            self.flag("recycling-limit", round(self.width * dice.uniform(0.4, 1)), odds=0.5)

    def _objective(self) -> None:
        self.flag("station-penalty", self.dice.choice([1e6, 1e8] if self.mixed else [1000, 1e6]), odds=0.15)
        self.flag("exclusive", odds=0.25)
        if self.dispersed:
            self.flag("dispersion", self.dice.choice([1, 10, 100, 1000]))
            self.flag("population-weighted", odds=0.4)

    def capacity(self, kind: str) -> int:
        """A capacity that the wanted number of facilities would nearly fill, and that most towns fit."""
        tonnes = self.tonnes[kind]
        return math.ceil(max(sum(tonnes) / self.wanted[kind], max(tonnes)) * self.dice.uniform(1, 1.5))

    def price(self, kind: str) -> int:
        """A price about as large as the hauling that one facility saves; in a mixed region, now and then far off."""
        saving = sum(self.tonnes[kind]) / self.wanted[kind] * self.width / 50
        scale = self.dice.choice([1e-4, 1, 1, 1e3]) if self.mixed else 1
        return round(saving * self.dice.choice([0.2, 1, 3]) * self.dice.uniform(0.7, 1.3) * scale)

    def _facilities(self, kind: str) -> None:
        # With fewer candidates for the incinerator, HiGHS closes far more cases.
        barred = self.some(0.75, 0.8) if kind == INCINERATOR else self.some(0.3, 0.25)
        for row in barred[: self.count - 4]:
            row[f"can_host_{kind}"] = "no"
        for row in self.some(0.25, 0.4):
            row[f"{kind}_cost"] = self.price(kind) if self.chance(0.8) else 0
        if kind == INCINERATOR:
            return
        for row in self.some(0.25, 0.4):
            row[f"{kind}_capacity"] = round(self.capacity(kind) * self.dice.uniform(0.4, 1.6))
        self.flag(f"{kind}-capacity", self.capacity(kind) if self.chance(0.7) else 1e9, odds=0.9)
        self.flag(f"{kind}-cost", self.price(kind), odds=0.6)
        most = self.wanted[kind] + self.dice.choice([0, 1, 1, 3])
        self.flag(f"max-{kind}s", most, odds=1 if kind == CENTRE else 0.85 if self.dispersed else 0.5)

    def _existing_stations(self) -> None:
        for site in self.dice.sample(range(self.count), self.dice.choice([0, 0, 0, 1, 2])):
            self.rows[site]["existing_station"] = "yes"
            nearest = sorted(range(self.count), key=lambda town: math.dist(self.points[town], self.points[site]))
            for town in self.dice.sample(nearest[: self.count // 2], self.dice.randint(0, 2)):
                self.rows[town]["linked_to"] = self.rows[site]["name"]

    def _network(self) -> None:
        dice = self.dice
        self.wanted[INCINERATOR] = wanted = dice.choice([1, 2, 2, 3, 4])
        if wanted > 1 or self.chance(0.3):
            self.flag("max-incinerators", wanted + dice.choice([0, 0, 1]))
        self.flag("incinerator-capacity", self.capacity(INCINERATOR), odds=0.55)
        self.flag("incinerator-cost", self.price(INCINERATOR), odds=0.6)
        for row in dice.sample(self.rows, dice.choice([0, 0, 1, min(wanted, 2)])):
            row.update(existing_incinerator="yes", incinerator_label=dice.choice(["", "landfill"]))
        for row in self.some(0.35, 0.5):
            row["incinerator_capacity"] = round(self.capacity(INCINERATOR) * dice.uniform(0.6, 1.6))
        for kind in self.kinds:
            self.flag(f"{kind}-fee", dice.choice([0.7, 2, 50]), odds=0.35)
            for row in self.some(0.35, 0.5):
                row[f"{kind}_fee"] = round(dice.uniform(0, 3), 2) if self.chance(0.85) else 0
            if self.chance(0.4):
                capacity, price = self.capacity(kind), self.price(kind)
                for scale in [*dice.sample([0.25, 0.5, 2], dice.randint(0, 2)), 1]:
                    self.flag(f"{kind}-size", f"{math.ceil(capacity * scale)}:{round(price * scale**0.7)}")


class Study(Draft):
    """A region as planners bring it: many towns, short lists of candidate sites, and plants that fill up."""

    def draw(self, networks: bool) -> None:
        """Draws the region and all its flags. It is always a network, and has no centres."""
        self.kinds = [STATION, INCINERATOR]
        dice, waste = self.dice, self.tonnes[STATION]
        self.wanted.update({INCINERATOR: dice.randint(2, 6), STATION: dice.randint(2, 8)})
        if self.chance(0.35):
            # A city among villages.
            waste[0] = round(sum(waste) * dice.uniform(0.2, 1.5), 1)
        self._facts()
        self._plants()
        if self.chance(0.35):
            self.flag("max-stations", 0)
            self.flag("collection-limit", round(self.width * dice.uniform(0.9, 2.5)))
        else:
            self._stations()
            self.flag("collection-limit", round(self.width * dice.uniform(0.6, 1.2)))
            self.flag("transfer-limit", 500)

    def _shortlist(self, kind: str) -> list[dict[str, object]]:
        """Bars all but a few sites from hosting this kind, and gives those few."""
        listed = self.dice.sample(self.rows, self.wanted[kind] + self.dice.randint(2, 12))
        for row in self.rows:
            row[f"can_host_{kind}"] = "yes" if row in listed else "no"
        return listed

    def _build(self, kind: str) -> None:
        """New facilities have one capacity and price, or a choice of sizes."""
        capacity, price = self.capacity(kind), self.price(kind)
        if self.chance(0.5):
            self.flag(f"{kind}-capacity", capacity)
            self.flag(f"{kind}-cost", price)
        else:
            for scale in [*self.dice.sample([0.15, 0.5, 2], self.dice.randint(1, 2)), 1]:
                self.flag(f"{kind}-size", f"{math.ceil(capacity * scale)}:{round(price * scale**0.7)}")

    def _plants(self) -> None:
        dice, listed = self.dice, self._shortlist(INCINERATOR)
        existing = listed[: dice.choice([0, 0, 1, 2, 3])]
        for row in existing:
            # Tiny and huge capacities stand together, and a low fee makes a plant fill up.
            scale = dice.choice([1e-4, 0.01, 0.3, 0.6, 1, 1, 1e4])
            capacity = math.ceil(self.capacity(INCINERATOR) * scale)
            row.update(existing_incinerator="yes", incinerator_capacity=capacity)
            row["incinerator_fee"] = dice.randint(60, 90) if scale > 1 else dice.randint(20, 60)
        self.flag("incinerator-fee", 40, odds=1 if existing else 0.3)
        self.flag("max-incinerators", len(existing) + self.wanted[INCINERATOR] + dice.choice([0, 1, 4]))
        self._build(INCINERATOR)

    def _stations(self) -> None:
        self._shortlist(STATION)
        self._build(STATION)
        self.flag("max-stations", self.wanted[STATION], odds=0.25)
