"""p-median and facility location, on an array of costs."""

import json
import math
import warnings
from array import array
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import Any, SupportsFloat, TypeAlias

from . import _native
from ._errors import InputError, InputWarning
from ._inputs import call
from ._questions import Rule, split_rule
from ._tables import is_list

Amounts: TypeAlias = SupportsFloat | Iterable[SupportsFloat]


@dataclass(frozen=True)
class Problem:
    """What the compiled half is given. `costs` holds doubles, one client's row after another."""

    costs: bytes
    weights: list[float]
    demand: list[float]
    fixed: list[float]
    capacity: list[float]
    count: int | None


@dataclass(frozen=True)
class Location:
    """The result of `locate`. Sites count from 0. Where no plan was found, its parts are None."""

    status: str
    objective: float | None
    bound: float | None
    gap: float | None
    open_sites: list[int] | None
    assignments: list[int] | None = field(repr=False)
    """For each client, the site that serves it."""
    stats: dict[str, float] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The fields, by name."""
        return asdict(self)


def locate(
    costs: Any,
    count: int | None = None,
    *,
    weights: Amounts | None = None,
    fixed: Amounts = 0.0,
    demand: Amounts | None = None,
    capacity: Amounts | None = None,
    branching: Rule | str | None = None,
    **flags: Any,
) -> Location:
    """Opens sites and sends each client to one of them, at least cost.

    `costs[client][site]`, times the client's weight, is the cost of serving all of that client there: inf forbids it.
    Exactly `count` sites open, or else any number, and each adds its `fixed` cost. The `demand` that a site serves is
    at most its `capacity`. A client's demand is by default its weight, and never multiplies its costs.
    One number stands for the same at every client or site. `flags` are those of the search, such as `time_limit`.
    """
    packed, clients, sites = _packed(costs)
    if count is not None and not (isinstance(count, SupportsFloat) and 1 <= count <= sites and count % 1 == 0):
        raise InputError(f"count cannot be {count!r}. Give a whole number from 1 to {sites}, the number of sites.")
    if demand is not None and capacity is None:
        warnings.warn("demand has no effect without capacity. To multiply the costs, give weights.", InputWarning, 2)
    each_weight = _amounts("weights", 1.0 if weights is None else weights, clients, "client")
    problem = Problem(
        costs=packed,
        weights=each_weight,
        demand=each_weight if demand is None else _amounts("demand", demand, clients, "client"),
        fixed=_amounts("fixed", fixed, sites, "site"),
        capacity=_amounts("capacity", math.inf if capacity is None else capacity, sites, "site"),
        count=None if count is None else int(count),
    )
    rule, name = split_rule(branching)
    reply, _ = call(lambda request: _native.locate(problem, request, rule), {"branching": name, **flags})
    result = json.loads(reply)
    # The command counts sites from 1, as the published files do.
    sites_of: dict[str, Any] = {
        key: result[key] and [site - 1 for site in result[key]] for key in ("open_sites", "assignments")
    }
    return Location(**{key: result[key] for key in ("status", "objective", "bound", "gap", "stats")}, **sites_of)


def _packed(costs: Any) -> tuple[bytes, int, int]:
    """The costs as doubles, with the number of clients and of sites."""
    refusal = "costs is not a table of numbers. Give one row for each client, and in it a cost for each site."
    try:
        if hasattr(costs, "__array__"):
            table = costs.__array__().astype("float64", copy=False)
            packed, (clients, sites) = table.tobytes(), table.shape
        else:
            rows = [array("d", row) for row in costs]
            packed, clients, (sites,) = b"".join(rows), len(rows), {len(row) for row in rows}
    except (TypeError, ValueError) as error:
        raise InputError(refusal) from error
    if not packed:
        raise InputError(refusal)
    return packed, clients, sites


def _amounts(name: str, given: Any, length: int, owner: str) -> list[float]:
    cure = f"Give one number, or one for each {owner}"
    try:
        amounts = [float(amount) for amount in given] if is_list(given) else [float(given)] * length
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} holds something that is not a number. {cure}.") from error
    if len(amounts) != length:
        raise InputError(f"{name} has {len(amounts)} values, and costs has {length} {owner}s. {cure}.")
    for place, amount in enumerate(amounts):
        if not amount >= 0 or (math.isinf(amount) and name != "capacity"):
            raise InputError(f"{name}[{place}] is {amount}. Give a number, 0 or more.")
    return amounts
