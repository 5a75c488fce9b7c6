"""Where a fresh region's sites lie, and the roads between them."""

import math
from random import Random

Point = tuple[float, float]
Matrix = list[list[float]]

LATITUDE, KM_PER_DEGREE = 45, 111.195
# How researchers and planners write a road that must not be used.
FORBIDDEN_KM = 99_999


def scatter(dice: Random, count: int, width: float) -> list[Point]:
    """Points in km within about `width` of each other: spread evenly, in clusters, or on a grid, which makes ties."""
    shape = dice.choice(["even", "even", "clusters", "clusters", "grid"])
    if shape == "grid":
        side = math.ceil(math.sqrt(count))
        step = round(width / side)
        return [(step * (place % side), step * (place // side)) for place in range(count)]
    points = [(dice.uniform(0, width), dice.uniform(0, width)) for _ in range(count)]
    if shape == "even":
        return points
    hubs = dice.choices(points[: dice.randint(2, 6)], k=count)
    return [(dice.gauss(east, width / 12), dice.gauss(north, width / 12)) for east, north in hubs]


def degrees(point: Point) -> Point:
    """Latitude and longitude."""
    east, north = point
    return round(LATITUDE + north / KM_PER_DEGREE, 5), round(east / KM_PER_DEGREE / math.cos(math.radians(LATITUDE)), 5)


def roads(dice: Random, points: list[Point], complete: bool) -> Matrix:
    """Road km. They may be one-sided, break the triangle inequality, and unless `complete` be missing."""
    noise, digits, symmetric = dice.choice([0, 0.2, 0.7]), dice.choice([0, 1, 2]), dice.random() < 0.5
    missing = 0 if complete else dice.choice([0, 0.05, 0.25])
    absent, within_town = dice.choice([math.inf, math.inf, FORBIDDEN_KM]), dice.choice([0, 0, 0, 3])
    km = [[round(math.dist(a, b) * dice.uniform(1.1, 1.1 + noise), digits) for b in points] for a in points]
    for start, row in enumerate(km):
        for end in range(len(points)):
            if start == end:
                row[end] = round(dice.uniform(0, within_town), digits)
            elif symmetric and end < start:
                row[end] = km[end][start]
            elif dice.random() < missing:
                row[end] = absent
    return km
