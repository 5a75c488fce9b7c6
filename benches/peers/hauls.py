"""What a tonne costs on each haul, and whether the haul is allowed."""

from argparse import Namespace

import numpy as np

from .region import Region
from .scenario import COLLECTION, TRANSFER, Years, recycling_limit


class Hauls:
    """One leg, for every pair of sites. A cost is infinite where there is no road."""

    def __init__(self, region: Region, scenario: Namespace, truck: str, limits: tuple[float, float]) -> None:
        def setting(name: str) -> float:
            return float(getattr(scenario, f"{truck}_{name}") or 0)

        km = region.collection if truck == COLLECTION else region.transfer
        minutes = region.minutes.get(truck, 60 * km / setting("speed"))
        has_road = np.isfinite(km + minutes)
        self.allowed = has_road & (km <= limits[0]) & (minutes <= limits[1])
        km, minutes = np.where(has_road, km, 0), np.where(has_road, minutes, 0)
        money = setting("cost") * km
        if any(getattr(scenario, f"{truck}_{name}") is not None for name in ("km_cost", "hour_cost")):
            hours = (2 * minutes + setting("turnaround")) / 60
            money = (2 * km * setting("km_cost") + hours * setting("hour_cost")) / setting("payload")
        if scenario.minimise == "cost":
            money = money + 2 * km * setting("co2") / setting("payload") / 1000 * scenario.carbon_price
        self.cost = np.where(has_road, Years(scenario).mean * money, np.inf)


def legs(region: Region, scenario: Namespace) -> tuple[Hauls, Hauls, Hauls]:
    """Collection, transfer and recycling. A limit in minutes does not lift the default in km here: state both."""
    recycling_minutes = scenario.recycling_minutes
    if recycling_minutes is None:
        recycling_minutes = scenario.collection_minutes
    return (
        Hauls(region, scenario, COLLECTION, (scenario.collection_limit, scenario.collection_minutes)),
        Hauls(region, scenario, TRANSFER, (scenario.transfer_limit, scenario.transfer_minutes)),
        Hauls(region, scenario, COLLECTION, (recycling_limit(scenario), recycling_minutes)),
    )
