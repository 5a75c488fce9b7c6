"""A public instance in the textbook strong formulation, with one row x ≤ y for each client and site."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.sparse.csgraph import shortest_path

from .milp import Floats, Model, ones


@dataclass(frozen=True)
class Instance:
    """`costs` is client by site."""

    costs: Floats
    fixed_costs: Floats
    medians: int | None = None
    demands: Floats | None = None
    capacities: Floats | None = None


def _pmed(numbers: Floats) -> Instance:
    nodes = int(numbers[0])
    graph = np.zeros((nodes, nodes))
    for start, end, cost in numbers[3:].reshape(-1, 3).astype(int):
        graph[start - 1, end - 1] = graph[end - 1, start - 1] = cost
    return Instance(shortest_path(graph), np.zeros(nodes), int(numbers[2]))


def _pmedcap(numbers: Floats) -> Instance:
    nodes = int(numbers[2])
    _, x, y, demands = numbers[5 : 5 + 4 * nodes].reshape(nodes, 4).T
    costs = np.floor(np.hypot(x[:, None] - x, y[:, None] - y))
    return Instance(costs, np.zeros(nodes), int(numbers[3]), demands, np.full(nodes, numbers[4]))


def _uflp(numbers: Floats) -> Instance:
    sites, clients = int(numbers[0]), int(numbers[1])
    return Instance(numbers[2 + 2 * sites :].reshape(clients, sites + 1)[:, 1:], numbers[3 : 2 + 2 * sites : 2])


def _sscflp(numbers: Floats) -> Instance:
    sites, clients = int(numbers[0]), int(numbers[1])
    (capacities, fixed_costs), rest = numbers[2 : 2 + 2 * sites].reshape(sites, 2).T, numbers[2 + 2 * sites :]
    costs = rest[clients : clients + sites * clients].reshape(sites, clients).T
    return Instance(costs, fixed_costs, None, rest[:clients], capacities)


def _diaz(numbers: Floats) -> Instance:
    clients, sites = int(numbers[0]), int(numbers[1])
    costs, demands, fixed_costs, capacities = np.split(numbers[2:], np.cumsum([clients * sites, clients, sites]))
    return Instance(costs.reshape(clients, sites), fixed_costs, None, demands, capacities)


FORMATS = {"pmed": _pmed, "pmedcap": _pmedcap, "uflp": _uflp, "sscflp": _sscflp, "diaz": _diaz}


def build(path: Path, layout: str) -> Model:
    """The MILP of the file at `path`. Assignments are integer only where capacities need them to be."""
    words = re.split("[\0\x1a]", path.read_text())[0].replace("capacity", "0").split()
    instance, model = FORMATS[layout](np.array(words, float)), Model()
    opened = [model.var(cost) for cost in instance.fixed_costs]
    assigned = [[model.var(cost, integer=instance.demands is not None) for cost in row] for row in instance.costs]
    for ways in assigned:
        model.row(ones(ways), 1, 1)
        for way, site in zip(ways, opened, strict=True):
            model.row([(way, 1), (site, -1)], up=0)
    if instance.demands is not None and instance.capacities is not None:
        for site, capacity in enumerate(instance.capacities):
            load = [(ways[site], demand) for ways, demand in zip(assigned, instance.demands, strict=True)]
            model.row([*load, (opened[site], -capacity)], up=0)
    if instance.medians:
        model.row(ones(opened), instance.medians, instance.medians)
    return model
