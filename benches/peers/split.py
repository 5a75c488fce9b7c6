"""The strongest peer on regions: HiGHS, handed wasteloc's own decomposition.

It solves one warm-started LP for each incinerator site, then a MIP for each site that survives, and recycling apart.
Tangent cuts bound dispersion. That needs distances of negative type, a limit on stations and no fixed costs.
"""

import math
from argparse import Namespace
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from .milp import Answer, Clock, Floats, Model, Term, ones
from .region import Region, recycling_limit

UNTIL_EXACT = 10**6


@dataclass(frozen=True)
class Facilities:
    """What sets the stations' network apart from the centres'."""

    tonnes: Floats
    limit: float
    capacity: float
    most: int | None
    fixed_costs: list[float]
    existing: Collection[int] = ()
    links: Mapping[int, int] = field(default_factory=dict)
    direct_hauls: bool = False


class Network:
    """One facility-location problem, kept in HiGHS between solves. Its first variables say which sites are open."""

    def __init__(self, region: Region, scenario: Namespace, kind: Facilities) -> None:
        self.region, self.scenario, self.rewards = region, scenario, region.pair_rewards(scenario)
        count, model, km = len(region.names), Model(), region.collection
        if scenario.dispersion:
            centring = np.eye(count) - 1 / count
            concave = np.linalg.eigvalsh(centring @ self.rewards @ centring).max() < 1e-6
            if not concave or any(kind.fixed_costs) or kind.most is None:
                raise ValueError("tangent cuts do not bound this dispersion")
        opened = [model.var(cost, low=float(site in kind.existing)) for site, cost in enumerate(kind.fixed_costs)]
        self.reward = model.var(-1, up=self.rewards.sum(), integer=False)
        self.arcs: list[tuple[int, int, int]] = []
        self.direct: list[tuple[int, int]] = []
        loads: list[list[Term]] = [[] for _ in opened]
        binding = bool(((km <= kind.limit).T @ kind.tonnes).max() > kind.capacity)
        for client in np.flatnonzero(kind.tonnes).tolist():
            ways, linked = [], client in kind.links
            for site in [kind.links[client]] if linked else np.flatnonzero(km[client] <= kind.limit).tolist():
                haul = model.var(scenario.collection_cost * km[client, site] * kind.tonnes[client], integer=binding)
                model.row([(haul, 1), (opened[site], -1)], up=0)
                self.arcs.append((haul, client, site))
                loads[site].append((haul, kind.tonnes[client]))
                ways.append(haul)
            if kind.direct_hauls and not linked:
                ways.append(model.var(integer=False))
                self.direct.append((ways[-1], client))
            model.row(ones(ways), 1, 1)
        if binding:
            for site, load in zip(opened, loads, strict=True):
                model.row([*load, (site, -kind.capacity)], up=0)
        if kind.most is not None:
            model.row(ones(opened), kind.most if scenario.dispersion else 0, kind.most)
        self.integer, self.highs = np.array(model.integer, np.uint8), model.highs(relaxed=True)

    def aim(self, incinerator: int) -> None:
        """Prices every haul for an incinerator at this site."""
        region, scenario = self.region, self.scenario
        hauls, clients, stations = np.array(self.arcs).T
        direct_hauls, direct_clients = np.array(self.direct).T
        onward_km, direct_km = region.transfer[stations, incinerator], region.collection[direct_clients, incinerator]
        per_tonne = scenario.collection_cost * region.collection[clients, stations] + scenario.transfer_cost * onward_km
        direct_costs = region.waste[direct_clients] * scenario.collection_cost * direct_km
        costs = np.r_[region.waste[clients] * per_tonne, direct_costs]
        allowed = np.r_[onward_km <= scenario.transfer_limit, direct_km <= scenario.collection_limit]
        variables = np.r_[hauls, direct_hauls].astype(np.int32)
        self.highs.changeColsCost(len(variables), variables, costs)
        self.highs.changeColsBounds(len(variables), variables, np.zeros(len(variables)), allowed.astype(float))

    def solve(self, exact: bool, rounds: int, cutoff: float = math.inf) -> float:
        """A bound from the MIP if `exact`, or else the LP, after at most so many rounds of tangent cuts."""
        highs, count, value = self.highs, len(self.rewards), -math.inf
        highs.changeColsIntegrality(
            len(self.integer), np.arange(len(self.integer), dtype=np.int32), self.integer * exact
        )
        for _ in range(rounds):
            highs.run()
            status = highs.modelStatusToString(highs.getModelStatus())
            if status == "Infeasible":
                return math.inf
            if status != "Optimal":
                raise RuntimeError(f"HiGHS ended with {status}")
            point, value = np.array(highs.getSolution().col_value), highs.getInfo().objective_function_value
            slope = self.rewards @ point[:count]
            earned = slope @ point[:count] / 2
            if point[self.reward] <= earned + 1e-3 or value > cutoff:
                break
            highs.addRow(-math.inf, -earned, count + 1, np.arange(count + 1, dtype=np.int32), np.r_[-slope, 1])
        return value


def solve(region: Region, scenario: Namespace, limit: float) -> Answer:
    """Timed from data in memory to the optimum. It has no plan to give before then."""
    if scenario.exclusive or scenario.incinerator:
        raise ValueError("the decomposition handles neither --exclusive nor --incinerator")
    clock = Clock(limit)
    best = _waste(region, scenario) + (_recycling(region, scenario) if scenario.max_centres else 0)
    return Answer("optimal" if best < math.inf else "infeasible", clock.stop(), best, best)


def _waste(region: Region, scenario: Namespace) -> float:
    stations = Facilities(
        tonnes=region.waste,
        limit=scenario.collection_limit,
        capacity=scenario.station_capacity,
        most=scenario.max_stations,
        fixed_costs=region.station_costs(scenario),
        existing=region.existing,
        links=region.links,
        direct_hauls=True,
    )
    network, best = Network(region, scenario, stations), math.inf
    bounds: list[float] = []
    for site in range(len(region.names)):
        network.aim(site)
        bounds.append(network.solve(exact=False, rounds=3, cutoff=min(bounds, default=math.inf)))
    for site in np.argsort(bounds).tolist():
        if bounds[site] < best:
            network.aim(site)
            if network.solve(exact=False, rounds=20, cutoff=best) < best:
                best = min(best, network.solve(exact=True, rounds=UNTIL_EXACT, cutoff=best))
    return best


def _recycling(region: Region, scenario: Namespace) -> float:
    centres = Facilities(
        tonnes=region.recyclables,
        limit=recycling_limit(scenario),
        capacity=scenario.centre_capacity,
        most=scenario.max_centres,
        fixed_costs=[scenario.centre_cost] * len(region.names),
    )
    network = Network(region, scenario, centres)
    network.solve(exact=False, rounds=20)
    return network.solve(exact=True, rounds=UNTIL_EXACT)
