"""p-median and facility location, on a matrix of costs."""

from __future__ import annotations

import json
import math
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, SupportsFloat

from . import _native, _sheets
from ._costs import Costs, read_costs
from ._errors import InputError
from ._inputs import Request, call
from ._questions import split_rule
from ._types import Amounts, Rule, Sites
from ._values import is_list, listed, plain

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Problem:
    """What the compiled half is given. `allowed` has the sites that are not closed."""

    costs: bytes
    weights: list[float]
    demand: list[float]
    fixed: list[float]
    capacity: list[float]
    count: int | None
    split: bool
    allowed: list[int]
    open: list[int]
    client_names: list[str]
    site_names: list[str]


@dataclass(frozen=True)
class Location:
    """The result of `locate`. Where no plan was found, its parts are None.

    Positions count from 0. Labels are those of the costs, or the positions again if they had none.
    """

    status: str
    objective: float | None
    bound: float | None
    gap: float | None
    open_sites: list[int] | None
    """The positions of the open sites."""
    assignments: list[int] | None = field(repr=False)
    """For each client, the position of the site that serves it, or the most of it."""
    stats: dict[str, float] = field(repr=False)
    open_labels: list[Any] | None = None
    """The labels of the open sites."""
    assigned_labels: list[Any] | None = field(default=None, repr=False)
    """For each client, the label of the site that serves it."""
    client_labels: list[Any] = field(default_factory=list, repr=False)
    reason: str | None = None
    """Why there is no solution, if the status is `infeasible`."""
    warnings: list[str] = field(default_factory=list, repr=False)
    """What was assumed or left out in reading the input."""
    shares: list[tuple[int, int, float]] | None = field(default=None, repr=False)
    """With `split`, the position of each client, that of a site that serves it, and the share that it serves."""

    def to_dict(self) -> dict[str, Any]:
        """The fields, by name."""
        return asdict(self)

    def to_frame(self) -> DataFrame:
        """The label of each `client`, and of the `site` that serves it. With `split`, a row for each `share`."""
        if self.shares is not None:
            label_of = dict(zip(self.open_sites or [], self.open_labels or [], strict=True))
            served = [self.client_labels[client] for client, _, _ in self.shares]
            return _sheets.frame(
                {
                    "client": _sheets.column(served, like=self.client_labels),
                    "site": _sheets.column([label_of[site] for _, site, _ in self.shares]),
                    "share": _sheets.column([share for _, _, share in self.shares], like=[1.0]),
                }
            )
        clients = [] if self.assigned_labels is None else self.client_labels
        sites = _sheets.column(self.assigned_labels or [])
        return _sheets.frame({"client": _sheets.column(clients, like=self.client_labels), "site": sites})


def locate(
    costs: Any,
    count: int | None = None,
    *,
    weights: Amounts | None = None,
    fixed: Amounts = 0.0,
    demand: Amounts | None = None,
    capacity: Amounts | None = None,
    open: Sites | None = None,
    closed: Sites | None = None,
    split: bool = False,
    branching: Rule | str | None = None,
    **keywords: Any,
) -> Location:
    """Opens sites and sends each client to one of them, at least cost.

    `costs[client][site]`, times the client's weight, is the cost of serving all of that client there: inf forbids it.
    Exactly `count` sites open, or else any number, and each adds its `fixed` cost. The `demand` that a site serves is
    at most its `capacity`. A client's demand is by default its weight, and never multiplies its costs.
    One number stands for the same at every client or site, and a Series or a dict is matched by its labels.
    `open` and `closed` are the sites that must be so: their labels, their positions or a mask.
    With `split`, a client may be divided among sites, and each share costs its part of the whole.
    """
    rule, name = split_rule(branching)

    def run(request: Request) -> Location:
        matrix = read_costs(costs, request.warn)
        clients = matrix.clients
        sites = matrix.sites
        whole_count = _count(count, len(sites.labels))
        if demand is not None and capacity is None:
            request.warn("demand has no effect without capacity. To multiply the costs, give weights.")
        if plain(split) not in (True, False):
            raise InputError(f"split cannot be {split!r}. Give True or False.")
        each_weight = clients.amounts("weights", 1.0 if weights is None else weights)
        opened = sites.chosen("open", open)
        shut = set(sites.chosen("closed", closed))
        if both := [sites.labels[site] for site in opened if site in shut]:
            raise InputError(f"open and closed both have {listed(both)}. Take each out of one.")
        problem = Problem(
            costs=matrix.packed,
            weights=each_weight,
            demand=each_weight if demand is None else clients.amounts("demand", demand),
            fixed=sites.amounts("fixed", 0.0 if fixed is None else fixed),
            capacity=sites.amounts("capacity", math.inf if capacity is None else capacity),
            count=whole_count,
            split=bool(split),
            allowed=[site for site in range(len(sites.labels)) if site not in shut],
            open=opened,
            client_names=list(map(repr, clients.labels)),
            site_names=list(map(repr, sites.labels)),
        )
        reply, reason = _native.locate(problem, request, rule)
        return _location(json.loads(reply), reason, matrix, problem.split, request.warnings)

    return call("locate", {"branching": name, **keywords}, run)


def _count(count: Any, sites: int) -> int | None:
    if count is None:
        return None
    if is_list(count):
        raise InputError("count, the second argument, is the number of sites to open. Give weights as weights=.")
    count = plain(count)
    if isinstance(count, bool) or not isinstance(count, SupportsFloat) or float(count) not in range(1, sites + 1):
        raise InputError(f"count cannot be {count!r}. Give a whole number from 1 to {sites}, the number of sites.")
    return int(float(count))


def _location(result: dict[str, Any], reason: str | None, costs: Costs, split: bool, warnings: list[str]) -> Location:
    def positions(key: str) -> list[int] | None:
        # The command counts sites from 1, as the published files do.
        return None if result[key] is None else [site - 1 for site in result[key]]

    def labels(key: str) -> list[Any] | None:
        sites = positions(key)
        return None if sites is None else [costs.sites.labels[site] for site in sites]

    shares = [(client, site, 1.0) for client, site in enumerate(positions("assignments") or [])]
    if result["shares"] is not None:
        shares = [(share["client"] - 1, share["site"] - 1, share["share"]) for share in result["shares"]]
    return Location(
        **{key: result[key] for key in ("status", "objective", "bound", "gap", "stats")},
        open_sites=positions("open_sites"),
        assignments=positions("assignments"),
        open_labels=labels("open_sites"),
        assigned_labels=labels("assignments"),
        client_labels=costs.clients.labels,
        reason=reason,
        warnings=warnings,
        shares=shares if split else None,
    )
