"""A seeded region of any size whose population clusters as a real country's does.

The country is an ellipse of 400 by 600 km. Its cities' sizes follow Zipf's law. Three in five of the other sites
lie around a city, and are larger the nearer they are to it; the rest are villages, spread evenly.
"""

import csv
import math
import random
from collections.abc import Iterator
from pathlib import Path

HALF_WIDTH_KM, HALF_HEIGHT_KM = 200, 300
LATITUDE = 45
KM_PER_DEGREE = 111.195
LARGEST_CITY = 1_500_000
SITES_PER_CITY = 80
WASTE_PER_HEAD, RECYCLABLES_PER_HEAD = 0.43, 0.067


def write(folder: Path, count: int, seed: int = 1) -> None:
    """Writes a region of `count` sites as `folder/sites.csv`."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "sites.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["name", "waste", "recyclables", "population", "lat", "lon"])
        for number, (east, north, people) in enumerate(_sites(count, random.Random(seed)), start=1):
            lat = LATITUDE + north / KM_PER_DEGREE
            lon = east / KM_PER_DEGREE / math.cos(math.radians(lat))
            tonnes = [round(people * rate, 1) for rate in (WASTE_PER_HEAD, RECYCLABLES_PER_HEAD)]
            table.writerow([f"Town {number}", *tonnes, round(people), round(lat, 5), round(lon, 5)])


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
