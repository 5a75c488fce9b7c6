"""The questions about a region. `_signatures` gives each the flags of its command as keywords."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

from . import _native
from ._errors import InputWarning, UsageError
from ._inputs import call
from ._results import Check, Plan, Ranking, Sweep
from ._types import Names, Pairs, Rule, Table
from ._values import is_list, plain, text, values_of


def solve(
    region: Table | None = None, *, branching: Rule | str | None = None, events: bool = False, **keywords: Any
) -> Plan:
    """Finds the optimal plan for a region, and proves it.

    `region` is a folder, a workbook, a sites file or a table of sites, and without one it is the built-in example.
    `branching` is a rule's name, or a function that takes a `Node` and returns one of its candidates.
    `events` records the search, for `Plan.events`.
    """
    rule, name = split_rule(branching)
    keywords = {"region": region, "branching": name, **_with_baseline(keywords)}
    return call("solve", keywords, lambda request: Plan(_native.solve(request, rule, bool(events)), request))


def sweep(region: Table | None = None, vary: Pairs = (), **keywords: Any) -> Sweep:
    """Solves once for each value of a setting, as in `vary={"max_stations": range(8, 12)}`. Several make a grid."""
    if isinstance(vary, Mapping):
        vary = [f"{setting}={_axis(setting, values)}" for setting, values in vary.items()]
    axes = values_of(vary) if is_list(vary) else [vary]
    if not axes or not all(isinstance(axis, str) for axis in axes):
        raise UsageError('vary names no setting. Give a dict, as in vary={"max_stations": range(8, 12)}.')
    keywords = {"region": region, "vary": axes, **_with_baseline(keywords)}
    return call("sweep", keywords, lambda request: Sweep(_native.sweep(request), request))


def rank(region: Table | None = None, **keywords: Any) -> Ranking:
    """Finds the best plan for each incinerator site, least objective first. `criterion` names columns to weigh too.

    With `kind`, it finds what it costs to open or to lose each station, or each centre.
    """
    keywords = {"region": region, **_with_baseline(keywords)}
    return call("rank", keywords, lambda request: Ranking(_native.rank(request), request))


def check(region: Table | None, plan: Plan | Check | Table | Names, **keywords: Any) -> Check:
    """Costs a plan, lists each rule that it breaks, and compares it with the optimum.

    `plan` is a `Plan` or its `to_dict()`, a table like its `assignments`, or a file of either. It may also only list
    the open facilities, as in `{"stations": ["Ovar"], "centres": ["Mira"]}`, and then gets its best assignments. Their
    names alone will do where each site can host only one kind.
    It is judged under the region's settings and the keywords, not under those that it was solved with.
    """
    if plan is None:
        raise UsageError("plan cannot be None. Give a Plan, its assignments or a file.")
    keywords = {"region": region, "plan": _as_solved(plan), **_with_baseline(keywords)}
    return call("check", keywords, lambda request: Check(_native.check(request), request))


def split_rule(branching: Rule | str | None) -> tuple[Rule | None, str | None]:
    """A rule of the caller's own, or else the name of a built-in one."""
    if callable(branching):
        return branching, None
    if not isinstance(branching, str | None):
        raise UsageError(f"branching cannot be {branching!r}. Give a function, or the name of a rule.")
    return None, branching


def _as_solved(plan: Any, stacklevel: int = 4) -> Any:
    """A result as its JSON, a list of names as a table, and anything else as it is."""
    if isinstance(plan, list | tuple) and plan and all(isinstance(name, str) for name in plan):
        return {"name": list(plan)}
    if not isinstance(plan, Plan | Check):
        return plan
    if plan._is_edited():
        message = "the plan was checked as it was solved. To check your edits, give plan.assignments."
        warnings.warn(message, InputWarning, stacklevel=stacklevel)
    return plan.to_dict()


def _with_baseline(keywords: Mapping[str, Any]) -> dict[str, Any]:
    if isinstance(baseline := keywords.get("baseline"), bool):
        raise UsageError(f'baseline cannot be {baseline}. Give "today", "none" or a plan.')
    return {**keywords, "baseline": _as_solved(baseline, stacklevel=5)}


def _axis(setting: str, given: Any) -> str:
    """The values of one setting, as `--vary` takes them."""
    if not is_list(given):
        return _point(setting, plain(given))
    values = values_of(given)
    if not values or isinstance(given, Mapping):
        raise UsageError(f"vary[{setting!r}] cannot be {given!r}. Give a list of the values to try.")
    return ",".join(_point(setting, value).replace(",", "\\,") for value in values)


def _point(setting: str, value: Any) -> str:
    if not is_list(value):
        return "none" if value is None else text(value)
    if str(setting).replace("-", "_") == "may_close":
        return "+".join(map(text, values_of(value))) or "none"
    # Elsewhere a colon marks a range, or is part of a name.
    if not str(setting).endswith("size"):
        raise UsageError(f"vary[{setting!r}] holds {value!r}. Give one value for each solve.")
    return ":".join(map(text, values_of(value)))
