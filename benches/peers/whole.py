"""A region as one MILP.

The plain form is the one in the report's appendices. The tight form is what an expert would hand a general solver:
pairs out of reach are dropped, big-M values are as small as they can be, and RLT rows strengthen dispersion.
"""

import math
from argparse import Namespace

import numpy as np

from .milp import Model, Term, ones
from .region import Region, recycling_limit


class Whole:
    """Builds `model`."""

    def __init__(self, region: Region, scenario: Namespace, tight: bool) -> None:
        self.region, self.scenario, self.tight = region, scenario, tight
        self.sites = range(len(region.names))
        self.model = model = Model()
        costs = region.station_costs(scenario)
        stations = [model.var(costs[site], low=float(site in region.existing)) for site in self.sites]
        incinerators = [model.var(low=float(name == scenario.incinerator)) for name in region.names]
        model.row(ones(incinerators), 1, 1)
        self._transfer(stations, incinerators, self._collection(stations, incinerators))
        centres = self._recycling() if scenario.max_centres else []
        self._count_and_disperse(stations, scenario.max_stations)
        if centres:
            self._count_and_disperse(centres, scenario.max_centres)
        if scenario.exclusive:
            for site in self.sites:
                model.row(ones(hosts[site] for hosts in (stations, incinerators, centres) if hosts), up=1)

    def _collection(self, stations: list[int], incinerators: list[int]) -> list[list[Term]]:
        """Sends each site's waste one way, and returns the load of each station."""
        model, region, scenario = self.model, self.region, self.scenario
        loads: list[list[Term]] = [[] for _ in self.sites]
        for client in np.flatnonzero(region.waste).tolist():
            ways = []
            for site in self.sites:
                linked = region.links.get(client) == site
                near = region.collection[client, site] <= scenario.collection_limit or linked
                if near or not self.tight:
                    cost = scenario.collection_cost * region.collection[client, site] * region.waste[client]
                    through, direct = model.var(cost, low=float(linked)), model.var(cost)
                    model.row([(through, 1), (stations[site], -int(near))], up=0)
                    model.row([(direct, 1), (incinerators[site], -int(near))], up=0)
                    loads[site].append((through, region.waste[client]))
                    ways += [through, direct]
            model.row(ones(ways), 1, 1)
        return loads

    def _transfer(self, stations: list[int], incinerators: list[int], loads: list[list[Term]]) -> None:
        model, region, scenario = self.model, self.region, self.scenario
        for station, load in enumerate(loads):
            reachable = sum(tonnes for _, tonnes in load)
            big_m = min(scenario.station_capacity, reachable) if self.tight else region.waste.sum()
            outflow: list[Term] = []
            for site in self.sites:
                near = region.transfer[station, site] <= scenario.transfer_limit
                if near or not self.tight:
                    flow = model.var(
                        scenario.transfer_cost * region.transfer[station, site], up=math.inf, integer=False
                    )
                    model.row([(flow, 1), (incinerators[site], -big_m * near)], up=0)
                    outflow.append((flow, -1))
            model.row(load + outflow, 0, 0)
            model.row([*load, (stations[station], -scenario.station_capacity)], up=0)

    def _recycling(self) -> list[int]:
        """Sends each site's recyclables to one centre, and returns the centres."""
        model, region, scenario = self.model, self.region, self.scenario
        centres = [model.var(scenario.centre_cost) for _ in self.sites]
        loads: list[list[Term]] = [[] for _ in self.sites]
        limit = recycling_limit(scenario)
        for client in np.flatnonzero(region.recyclables):
            ways = []
            for site in self.sites:
                km, tonnes = region.collection[client, site], region.recyclables[client]
                if km <= limit or not self.tight:
                    haul = model.var(scenario.collection_cost * km * tonnes)
                    model.row([(haul, 1), (centres[site], -int(km <= limit))], up=0)
                    loads[site].append((haul, tonnes))
                    ways.append(haul)
            model.row(ones(ways), 1, 1)
        for centre, load in zip(centres, loads, strict=True):
            model.row([*load, (centre, -scenario.centre_capacity)], up=0)
        return centres

    def _count_and_disperse(self, opened: list[int], most: int | None) -> None:
        if most is not None:
            self.model.row(ones(opened), up=most)
        if not self.scenario.dispersion:
            return
        rewards = self.region.pair_rewards(self.scenario)
        pairs: list[list[int]] = [[] for _ in self.sites]
        for first in self.sites:
            for second in range(first):
                both = self.model.var(-rewards[first, second], integer=False)
                for site in (first, second):
                    self.model.row([(both, 1), (opened[site], -1)], up=0)
                    pairs[site].append(both)
        if self.tight and most is not None:
            for site in self.sites:
                self.model.row([*ones(pairs[site]), (opened[site], 1 - most)], up=0)
