"""A region as one MILP, under any settings. It is written from docs/model.md, and not from wasteloc's export."""

import math
from argparse import Namespace
from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from .hauls import Hauls, legs
from .milp import Floats, Model, Term, ones
from .region import Region
from .scenario import CENTRE, INCINERATOR, STATION
from .terms import Terms


class Form(Enum):
    """Ways to write the same model."""

    # As in the report's appendices.
    PLAIN = auto()
    # What an expert would hand a general solver: pairs out of reach are dropped, big-M values are as small as they
    # can be, and RLT rows strengthen dispersion.
    TIGHT = auto()
    # Tight, with a variable for each path from town through station to incinerator. Larger, and with no big M.
    PATHS = auto()


class Hosts:
    """The variables of one kind of facility, and the terms of each site's load."""

    def __init__(self, model: Model, terms: Terms) -> None:
        self.terms = terms
        self.loads: list[list[Term]] = [[] for _ in terms.sizes]
        self.opened: list[int] = []
        # For each site, the variable of each size with its capacity.
        self.room: list[list[Term]] = []
        spent: list[Term] = []
        for site, sizes in enumerate(terms.sizes):
            capital = terms.weight * sizes[0].cost if len(sizes) == 1 else 0
            self.opened.append(opened := model.var(terms.penalty + capital, low=float(site in terms.forced)))
            built = [opened] if len(sizes) == 1 else [model.var(terms.weight * size.cost) for size in sizes]
            if len(sizes) != 1:
                model.row([*ones(built), (opened, -1)], 0, 0)
            self.room.append([(var, size.capacity) for var, size in zip(built, sizes, strict=True)])
            spent += [(var, size.cost) for var, size in zip(built, sizes, strict=True)]
        if math.isfinite(terms.budget):
            model.row(spent, up=terms.budget)


class Whole:
    """Builds `model`."""

    def __init__(self, region: Region, scenario: Namespace, form: Form) -> None:
        self.region, self.scenario, self.form = region, scenario, form
        self.sites = range(len(region.names))
        self.model = model = Model()
        self.collection, self.transfer, self.recycling = legs(region, scenario)
        self.stations = Hosts(model, Terms(region, scenario, STATION))
        self.incinerators = Hosts(model, Terms(region, scenario, INCINERATOR))
        most = self.incinerators.terms.most
        model.row(ones(self.incinerators.opened), 1, math.inf if most is None else most)
        for town in np.flatnonzero(region.waste).tolist():
            self._collect(town)
        if form != Form.PATHS:
            self._transfer()
        self._limit_loads(self.stations, region.waste)
        self._limit_loads(self.incinerators, region.waste)
        centres = Terms(region, scenario, CENTRE)
        dispersed = [self.stations, *([self._recycling(centres)] if centres.most else [])]
        for hosts in dispersed:
            self._count_and_disperse(hosts)
        if scenario.exclusive:
            for site in self.sites:
                model.row(ones(hosts.opened[site] for hosts in (self.incinerators, *dispersed)), up=1)

    def _reach(self, hauls: Hauls, origin: int, hosts: Hosts) -> Iterator[tuple[int, bool]]:
        """The sites that get a variable, and whether each may be used."""
        for site in self.sites:
            allowed = bool(hauls.allowed[origin, site] and hosts.terms.sizes[site])
            if math.isfinite(hauls.cost[origin, site]) and (allowed or self.form == Form.PLAIN):
                yield site, allowed

    def _haul(self, town: int, tonnes: float, hosts: Hosts, site: int, allowed: bool) -> int:
        """The variable that sends a town's tonnes to a site, if it is open."""
        per_tonne = self.collection.cost[town, site] + hosts.terms.fees[site]
        haul = self.model.var(tonnes * per_tonne, integer=not self.scenario.split)
        self.model.row([(haul, 1), (hosts.opened[site], -int(allowed))], up=0)
        hosts.loads[site].append((haul, tonnes))
        return haul

    def _collect(self, town: int) -> None:
        """Sends a town's waste one way."""
        tonnes, link = self.region.waste[town], self.region.links.get(town)
        if link is None:
            stations, plants = ([*self._reach(self.collection, town, to)] for to in (self.stations, self.incinerators))
        else:
            stations, plants = [(link, True)] * math.isfinite(self.collection.cost[town, link]), []
        through = {site: self._haul(town, tonnes, self.stations, site, allowed) for site, allowed in stations}
        direct = {site: self._haul(town, tonnes, self.incinerators, site, allowed) for site, allowed in plants}
        self.model.row(ones([*through.values(), *direct.values()]), 1, 1)
        if self.form == Form.PATHS:
            self._paths(tonnes, through, direct)

    def _onward(self, station: int) -> Iterator[tuple[int, bool, float]]:
        """The incinerator sites that a station has a variable for, with whether it is allowed and the cost a tonne."""
        for site, allowed in self._reach(self.transfer, station, self.incinerators):
            yield site, allowed, self.transfer.cost[station, site] + self.incinerators.terms.fees[site]

    def _paths(self, tonnes: float, through: dict[int, int], direct: dict[int, int]) -> None:
        """Follows one town's waste from each station to the incinerators, in shares."""
        arrivals = {site: [haul] for site, haul in direct.items()}
        for station, haul in through.items():
            shares = {site: self.model.var(tonnes * cost, integer=False) for site, _, cost in self._onward(station)}
            self.model.row([*ones(shares.values()), (haul, -1)], 0, 0)
            for site, share in shares.items():
                arrivals.setdefault(site, []).append(share)
                self.incinerators.loads[site].append((share, tonnes))
        for site, shares_there in arrivals.items():
            self.model.row([*ones(shares_there), (self.incinerators.opened[site], -1)], up=0)

    def _transfer(self) -> None:
        """Sends each station's load on, in tonnes."""
        for station, load in enumerate(self.stations.loads):
            most = min(self.stations.terms.largest(station), sum(tonnes for _, tonnes in load))
            big_m = self.region.waste.sum() if self.form == Form.PLAIN else most
            outflow: list[Term] = []
            for site, allowed, cost in self._onward(station) if load else ():
                flow = self.model.var(cost, up=math.inf, integer=False)
                self.model.row([(flow, 1), (self.incinerators.opened[site], -big_m * allowed)], up=0)
                self.incinerators.loads[site].append((flow, 1))
                outflow.append((flow, -1))
            self.model.row(load + outflow, 0, 0)

    def _recycling(self, terms: Terms) -> Hosts:
        """Sends each town's recyclables to one centre, and returns the centres."""
        region, centres = self.region, Hosts(self.model, terms)
        for town in np.flatnonzero(region.recyclables).tolist():
            hauls = []
            for site, allowed in self._reach(self.recycling, town, centres):
                hauls.append(haul := self._haul(town, region.recyclables[town], centres, site, allowed))
                if region.collection[town, site] > self.scenario.access_distance:
                    self.model.cost[haul] += self.scenario.access_penalty * region.population[town]
            self.model.row(ones(hauls), 1, 1)
        self._limit_loads(centres, region.recyclables)
        return centres

    def _limit_loads(self, hosts: Hosts, tonnes: Floats) -> None:
        total = tonnes.sum()
        for load, room in zip(hosts.loads, hosts.room, strict=True):
            if load and any(math.isfinite(capacity) for _, capacity in room):
                limits = [(var, -min(capacity, total)) for var, capacity in room]
                self.model.row([*load, *limits], up=0)

    def _count_and_disperse(self, hosts: Hosts) -> None:
        opened, most, sites = hosts.opened, hosts.terms.most, hosts.terms.hosts
        if most is not None:
            self.model.row(ones(opened), up=most)
        if not self.scenario.dispersion:
            return
        rewards = self.region.pair_rewards(self.scenario)
        pairs: dict[int, list[int]] = {site: [] for site in sites}
        for place, first in enumerate(sites):
            for second in sites[:place]:
                both = self.model.var(-rewards[first, second], integer=False)
                for site in (first, second):
                    self.model.row([(both, 1), (opened[site], -1)], up=0)
                    pairs[site].append(both)
        if self.form != Form.PLAIN and most is not None:
            for site in sites:
                self.model.row([*ones(pairs[site]), (opened[site], 1 - most)], up=0)
