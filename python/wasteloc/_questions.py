"""The questions about a region. Every flag of the command of the same name is a keyword."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._errors import UsageError
from ._inputs import call, text
from ._results import Check, Plan, Ranking, Sweep
from ._tables import is_list

if TYPE_CHECKING:
    from pandas import DataFrame

Table: TypeAlias = "str | os.PathLike[str] | DataFrame | Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]]"
Rule: TypeAlias = Callable[[_native.Node], _native.Candidate | int]


def solve(
    region: "Table | None" = None, *, branching: Rule | str | None = None, events: bool = False, **flags: Any
) -> Plan:
    """Finds the optimal plan for a region, and proves it.

    `region` is a folder, a workbook, a sites file or a table of sites, and without one it is the built-in example.
    `branching` is a rule's name, or a function that takes a `Node` and returns one of its candidates.
    `events` records the search, for `Plan.events`.
    """
    rule, name = split_rule(branching)
    keywords = {"region": region, "branching": name, **flags}
    return Plan(*call(lambda request: _native.solve(request, rule, events), keywords))


def sweep(region: "Table | None" = None, vary: Mapping[str, Any] | Iterable[str] = (), **flags: Any) -> Sweep:
    """Solves once for each value of a setting, as in `vary={"max_stations": range(8, 12)}`. Several make a grid."""
    if isinstance(vary, Mapping):
        vary = [f"{setting}={_listed(values)}" for setting, values in vary.items()]
    return Sweep(*call(_native.sweep, {"region": region, "vary": vary, **flags}))


def rank(region: "Table | None" = None, **flags: Any) -> Ranking:
    """Finds the best plan for each incinerator site, least objective first. `criterion` names columns to weigh too."""
    return Ranking(*call(_native.rank, {"region": region, **flags}))


def check(region: "Table | None", plan: "Plan | Table", **flags: Any) -> Check:
    """Costs a plan, lists each rule that it breaks, and compares it with the optimum.

    `plan` is a `Plan` or its `to_dict()`, a table like its `assignments`, or a file of either.
    It is judged under the region's settings and `flags`, not under those that it was solved with.
    """
    given = plan.to_dict() if isinstance(plan, Plan) else plan
    return Check(*call(_native.check, {"region": region, "plan": given, **flags}))


def split_rule(branching: Rule | str | None) -> tuple[Rule | None, str | None]:
    """A rule of the caller's own, or else the name of a built-in one."""
    if callable(branching):
        return branching, None
    if not isinstance(branching, str | None):
        raise UsageError(f"branching cannot be {branching!r}. Give a function, or the name of a rule.")
    return None, branching


def _listed(values: Any) -> str:
    return ",".join(text(value).replace(",", "\\,") for value in values) if is_list(values) else text(values)
