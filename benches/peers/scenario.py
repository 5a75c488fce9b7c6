"""The scenario flags of `wasteloc solve`, with the same names and defaults."""

import math
from argparse import ArgumentParser, Namespace
from typing import NamedTuple

STATION, CENTRE, INCINERATOR = KINDS = "station", "centre", "incinerator"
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
}


class Size(NamedTuple):
    """One way to build a facility."""

    capacity: float
    cost: float


def add_scenario_flags(parser: ArgumentParser) -> None:
    """Adds a flag for every setting that bears on the answer."""
    for name, default in NUMBERS.items():
        parser.add_argument(f"--{name}", type=float, default=default)
    for kind in KINDS:
        parser.add_argument(f"--max-{kind}s", type=int, default=0 if kind == CENTRE else None)
        parser.add_argument(f"--{kind}-cost", type=float, default=0)
        parser.add_argument(f"--{kind}-fee", type=float, default=0)
        parser.add_argument(f"--{kind}-size", type=_size, action="append", default=[])
        parser.add_argument(f"--open-{kind}", action="append", default=[])
        parser.add_argument(f"--close-{kind}", action="append", default=[])
    parser.add_argument("--exclusive", action="store_true")
    parser.add_argument("--population-weighted", action="store_true")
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
