"""The strongest peer on regions: HiGHS, handed wasteloc's own decomposition.

It solves one warm-started LP for each incinerator site, then a MIP for each site that survives, and recycling apart.
Tangent cuts bound dispersion. That needs distances of negative type, a limit on stations and no fixed costs.
Where facilities cost money or fill up, the MIP has an integer variable for the count in each district.
"""

import math
from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from .districts import districts
from .milp import Answer, Clock, Floats, Model, Term, ones
from .region import Region
from .scenario import KINDS, recycling_limit
from .terms import Terms

UNTIL_EXACT = 10**6
# HiGHS's presolve would substitute the districts' counts away, and never branch on them. These bits turn off its
# rules for free columns and doubleton equations, and its aggregator.
SUBSTITUTING_RULES = 1 << 8 | 1 << 9 | 1 << 12


@dataclass(frozen=True)
class Facilities:
    """What sets the stations' network apart from the centres'."""

    tonnes: Floats
    limit: float
    terms: Terms
    links: Mapping[int, int] = field(default_factory=dict)
    direct_hauls: bool = False


class Network:
    """One facility-location problem, kept in HiGHS between solves. Its first variables say which sites are open."""

    def __init__(self, region: Region, scenario: Namespace, kind: Facilities) -> None:
        self.region, self.scenario, self.rewards = region, scenario, region.pair_rewards(scenario)
        count, model, km = len(region.names), Model(), region.collection
        terms, most = kind.terms, kind.terms.most
        fixed_costs = [terms.penalty + sizes[0].cost if sizes else 0 for sizes in terms.sizes]
        if scenario.dispersion:
            centring = np.eye(count) - 1 / count
            concave = np.linalg.eigvalsh(centring @ self.rewards @ centring).max() < 1e-6
            if not concave or any(fixed_costs) or most is None or most > len(terms.hosts):
                raise ValueError("tangent cuts do not bound this dispersion")
        opened = [
            model.var(cost, low=float(site in terms.forced), up=float(bool(terms.sizes[site])))
            for site, cost in enumerate(fixed_costs)
        ]
        self.reward = model.var(-1, up=self.rewards.sum(), integer=False)
        self.arcs: list[tuple[int, int, int]] = []
        self.direct: list[tuple[int, int]] = []
        loads: list[list[Term]] = [[] for _ in opened]
        in_reach = (km <= kind.limit).T @ kind.tonnes
        for client, site in kind.links.items():
            in_reach[site] += kind.tonnes[client] * (km[client, site] > kind.limit)
        binding = any(in_reach[site] > terms.largest(site) for site in terms.hosts)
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
            for site in terms.hosts:
                model.row([*loads[site], (opened[site], -terms.largest(site))], up=0)
        if most is not None:
            model.row(ones(opened), most if scenario.dispersion else 0, most)
        counted = districts(km, terms.hosts) if binding or any(fixed_costs) else []
        for district in counted:
            model.row([*ones(opened[site] for site in district), (model.var(up=len(district)), -1)], 0, 0)
        self.integer, self.highs = np.array(model.integer, np.uint8), model.highs(relaxed=True)
        if counted:
            self.highs.setOptionValue("presolve_rule_off", SUBSTITUTING_RULES)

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
        # A MIP may stop as soon as it cannot beat the best plan so far.
        highs.setOptionValue("objective_bound", cutoff if exact else math.inf)
        for _ in range(rounds):
            highs.run()
            status = highs.modelStatusToString(highs.getModelStatus())
            if status in ("Infeasible", "Bound on objective reached"):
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
    stations, centres, incinerators = every = [Terms(region, scenario, kind) for kind in KINDS]
    if scenario.exclusive or incinerators.most != 1 or len(incinerators.forced) > 1:
        raise ValueError("the decomposition handles neither --exclusive nor several incinerators")
    is_capped = any(math.isfinite(incinerators.largest(site)) for site in incinerators.hosts)
    if is_capped or any(any(terms.fees) or max(map(len, terms.sizes)) > 1 for terms in every):
        raise ValueError("the decomposition handles no sizes, fees or capacity of the incinerator")
    clock = Clock(limit)
    best = _waste(region, scenario, stations, incinerators) + (
        _recycling(region, scenario, centres) if scenario.max_centres else 0
    )
    return Answer("optimal" if best < math.inf else "infeasible", clock.stop(), best, best)


def _waste(region: Region, scenario: Namespace, stations: Terms, incinerators: Terms) -> float:
    kind = Facilities(region.waste, scenario.collection_limit, stations, region.links, direct_hauls=True)
    network, best = Network(region, scenario, kind), math.inf
    capital = {site: incinerators.sizes[site][0].cost for site in incinerators.forced or incinerators.hosts}

    def bound(site: int, exact: bool, rounds: int, cutoff: float) -> float:
        return capital[site] + network.solve(exact, rounds, cutoff - capital[site])

    bounds: dict[int, float] = {}
    for site in capital:
        network.aim(site)
        bounds[site] = bound(site, exact=False, rounds=3, cutoff=min(bounds.values(), default=math.inf))
    for site in sorted(bounds, key=bounds.__getitem__):
        if bounds[site] < best:
            network.aim(site)
            if bound(site, exact=False, rounds=20, cutoff=best) < best:
                best = min(best, bound(site, exact=True, rounds=UNTIL_EXACT, cutoff=best))
    return best


def _recycling(region: Region, scenario: Namespace, centres: Terms) -> float:
    network = Network(region, scenario, Facilities(region.recyclables, recycling_limit(scenario), centres))
    network.solve(exact=False, rounds=20)
    return network.solve(exact=True, rounds=UNTIL_EXACT)
