"""The scenario flags of `wasteloc solve`, with the same names and defaults."""

import math
from argparse import ArgumentParser, Namespace
from typing import NamedTuple

import numpy as np

STATION, CENTRE, INCINERATOR = KINDS = "station", "centre", "incinerator"
COLLECTION, TRANSFER = TRUCKS = "collection", "transfer"
NUMBERS = {
    "collection-limit": 25,
    "transfer-limit": 125,
    "recycling-limit": None,
    "collection-cost": 0.128571429,
    "transfer-cost": 0.045,
    "station-capacity": 182500,
    "centre-capacity": 182500,
    "incinerator-capacity": math.inf,
    "station-penalty": 0,
    "dispersion": 0,
    "detour": 1.3,
    "exposure-radius": 5,
    "max-exposed": math.inf,
    "access-distance": math.inf,
    "access-penalty": 0,
    "collection-payload": 8,
    "transfer-payload": 22,
    "collection-speed": 40,
    "transfer-speed": 60,
    "recycling-minutes": None,
    "carbon-price": 0,
    "waste-factor": 1,
    "growth": 0,
    "discount": 0,
    # The peers' trucks emit nothing unless they are told to.
    **{f"{truck}-{name}": 0 for truck in TRUCKS for name in ("turnaround", "co2")},
    **{f"{truck}-{name}": None for truck in TRUCKS for name in ("km-cost", "hour-cost")},
    **{f"{truck}-minutes": math.inf for truck in TRUCKS},
    **{f"{kind}-{name}": 0 for kind in KINDS for name in ("cost", "fee", "running-cost", "co2")},
    **{f"{kind}-budget": math.inf for kind in KINDS},
}


class Size(NamedTuple):
    """One way to build a facility."""

    capacity: float
    cost: float


class Years:
    """What a tonne of the sites file comes to: as a level yearly amount, in the fullest year, and in all."""

    def __init__(self, scenario: Namespace) -> None:
        years = np.arange(scenario.years, dtype=float)
        tonnes = scenario.waste_factor * (1 + scenario.growth) ** years
        weights = (1 + scenario.discount) ** -years
        self.mean = float(tonnes @ weights / weights.sum())
        self.peak, self.total = float(tonnes.max()), float(tonnes.sum())
        # The level yearly amount of a facility's stated cost.
        self.capital = float(1 / weights.sum()) if scenario.one_off_capital else 1.0


def add_scenario_flags(parser: ArgumentParser) -> None:
    """Adds a flag for every setting that bears on the answer."""
    for name, default in NUMBERS.items():
        parser.add_argument(f"--{name}", type=float, default=default)
    for kind in KINDS:
        parser.add_argument(f"--max-{kind}s", type=int, default=0 if kind == CENTRE else None)
        parser.add_argument(f"--{kind}-size", type=_size, action="append", default=[])
        parser.add_argument(f"--open-{kind}", action="append", default=[])
        parser.add_argument(f"--close-{kind}", action="append", default=[])
    for name in ("exclusive", "population-weighted", "split", "one-off-capital"):
        parser.add_argument(f"--{name}", action="store_true")
    parser.add_argument("--may-close", choices=KINDS, action="append", default=[])
    parser.add_argument("--minimise", choices=["cost", "transport"], default="cost")
    parser.add_argument("--years", type=int, default=1)
    parser.add_argument("--incinerator")


def parse(flags: list[str]) -> Namespace:
    """The scenario that these flags describe."""
    parser = ArgumentParser()
    add_scenario_flags(parser)
    return parser.parse_args(flags)


def recycling_limit(scenario: Namespace) -> float:
    """The longest haul of recyclables."""
    return float(scenario.collection_limit if scenario.recycling_limit is None else scenario.recycling_limit)


def _size(text: str) -> Size:
    capacity, cost = text.split(":")
    return Size(float(capacity), float(cost))
