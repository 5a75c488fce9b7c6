"""A seeded region of any size whose population clusters as a real country's does.

The country is an ellipse of 400 by 600 km. Its cities' sizes follow Zipf's law. Three in five of the other sites
lie around a city, and are larger the nearer they are to it; the rest are villages, spread evenly.
"""

import csv
import math
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HALF_WIDTH_KM, HALF_HEIGHT_KM = 200, 300
LATITUDE = 45
KM_PER_DEGREE = 111.195
LARGEST_CITY = 1_500_000
SITES_PER_CITY = 80
WASTE_PER_HEAD, RECYCLABLES_PER_HEAD = 0.43, 0.067


def write(folder: Path, count: int, seed: int = 1) -> None:
    """Writes a region of `count` sites as `folder/sites.csv`."""
    _save(folder, _rows(count, random.Random(seed)))


def write_with_centres(folder: Path, count: int, centres: int, seed: int = 1) -> float:
    """The same with recyclables alone, and existing centres. Returns what they all cost to run.

    Larger towns are likelier to have one. Each has room for 1.3 to 2.3 times what the towns nearest to it send.
    """
    dice = random.Random(seed)
    rows = [row | {"waste": 0, "can_host_centre": "no"} for row in _rows(count, dice)]
    hosts = sorted(rows, key=lambda row: dice.expovariate(row["population"] + 1))[:centres]
    loads = dict.fromkeys((host["name"] for host in hosts), 0.0)
    for row in rows:
        squash = math.cos(math.radians(row["lat"]))
        nearest = min(hosts, key=lambda host: math.hypot(host["lat"] - row["lat"], squash * (host["lon"] - row["lon"])))
        loads[nearest["name"]] += row["recyclables"]
    for host in hosts:
        capacity = 100 * math.ceil(loads[host["name"]] * dice.uniform(1.3, 2.3) / 100)
        running = round((120_000 + 8 * capacity) * dice.uniform(0.85, 1.15), -3)
        host.update(existing_centre="yes", centre_capacity=capacity, centre_running_cost=running)
    _save(folder, rows)
    return float(sum(host["centre_running_cost"] for host in hosts))


def _rows(count: int, dice: random.Random) -> list[dict[str, Any]]:
    rows = []
    for number, (east, north, people) in enumerate(_sites(count, dice), start=1):
        lat = LATITUDE + north / KM_PER_DEGREE
        lon = east / KM_PER_DEGREE / math.cos(math.radians(lat))
        tonnes = {"waste": round(people * WASTE_PER_HEAD, 1), "recyclables": round(people * RECYCLABLES_PER_HEAD, 1)}
        place = {"population": round(people), "lat": round(lat, 5), "lon": round(lon, 5)}
        rows.append({"name": f"Town {number}", **tonnes, **place})
    return rows


def _save(folder: Path, rows: list[dict[str, Any]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "sites.csv").open("w", newline="") as file:
        table = csv.DictWriter(file, list({column: None for row in rows for column in row}))
        table.writeheader()
        table.writerows(rows)


def _sites(count: int, dice: random.Random) -> Iterator[tuple[float, float, float]]:
    """Each site's km east and north of the middle, and its population."""
    cities = [(*_anywhere(dice), LARGEST_CITY / rank) for rank in range(1, count // SITES_PER_CITY + 2)]
    yield from cities
    pulls = [people**0.7 for _, _, people in cities]
    for _ in range(count - len(cities)):
        (east, north), typical = _anywhere(dice), 900.0
        if dice.random() < 0.6:
            city_east, city_north, people = dice.choices(cities, pulls)[0]
            km, bearing = dice.expovariate(1 / (8 + math.sqrt(people) / 60)), dice.uniform(0, math.tau)
            suburb = city_east + km * math.cos(bearing), city_north + km * math.sin(bearing)
            if _inland(*suburb):
                (east, north), typical = suburb, 1200 + 5000 * math.exp(-km / 15)
        yield east, north, typical * dice.lognormvariate(0, 0.9)


def _anywhere(dice: random.Random) -> tuple[float, float]:
    radius, bearing = math.sqrt(dice.random()), dice.uniform(0, math.tau)
    return HALF_WIDTH_KM * radius * math.cos(bearing), HALF_HEIGHT_KM * radius * math.sin(bearing)


def _inland(east: float, north: float) -> bool:
    return math.hypot(east / HALF_WIDTH_KM, north / HALF_HEIGHT_KM) <= 1
