"""Results. Each shows the JSON, the CSV and the page that its command writes, and works nothing out itself."""

import copy
import html
import json
import os
import warnings
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, TypedDict

from . import _native, _sheets
from ._errors import InputWarning, UsageError
from ._inputs import Request
from ._messages import in_keywords
from ._sites import SiteKeys, SitesAsRead

if TYPE_CHECKING:
    from pandas import DataFrame


class Reply(TypedDict):
    """What the compiled half hands back."""

    text: str
    files: dict[str, str | None]
    inputs: list[Path]
    sites: SitesAsRead
    events: str | None


class Result:
    """What every result has. `print` gives the command's text, and a notebook shows its page."""

    _JSON: ClassVar[str]
    _PAGE: ClassVar[str]

    def __init__(self, reply: Reply, request: Request) -> None:
        self._reply = reply
        self._sites = SiteKeys.of(reply["sites"], request.tables)
        self.warnings = request.warnings
        """What was assumed or left out in reading the input."""

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return dict(json.loads(self._reply["files"][self._JSON] or ""))

    def to_html(self) -> str:
        """The page, which needs no network."""
        return self._reply["files"][self._PAGE] or ""

    def save(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Writes the result's files, all of them or none and never over an input, and gives their paths."""
        names, stale = _native.save(self._reply["files"], self._reply["inputs"], folder)
        if self._is_edited():
            stale.append("the plan was saved as it was solved. To save your edits, use plan.assignments.to_csv.")
        for message in stale:
            warnings.warn(message, InputWarning, stacklevel=2)
        return [Path(folder, name) for name in names]

    def __str__(self) -> str:
        return self._reply["text"]

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and ids from the notebook's, and from those of other results.
        style = "width: 100%; height: 720px; border: 0; background: white"
        page = html.escape(self.to_html())
        return f'<iframe title="wasteloc" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'

    @cached_property
    def _json(self) -> dict[str, Any]:
        return self.to_dict()

    def _is_edited(self) -> bool:
        return False


class Costed(Result):
    """What is said of one plan, as in its JSON. Where there is none, its figures are None and its frames are empty."""

    @property
    def objective(self) -> float | None:
        return _number(self._json["objective"])

    @property
    def cost(self) -> dict[str, float] | None:
        """The parts of the objective, and as `total` the bill."""
        return self._part("cost")

    @property
    def cost_per_tonne(self) -> float | None:
        return _number(self._json["cost_per_tonne"])

    @property
    def cost_per_resident(self) -> float | None:
        """The bill for a year, if every town has a population."""
        return _number(self._json["cost_per_resident"])

    @property
    def defaults(self) -> list[dict[str, Any]]:
        """The settings that were not given though a figure rests on them, each with its `source`."""
        return copy.deepcopy(self._json["defaults"] or [])

    @property
    def present_value(self) -> float | None:
        """The bills of all the years, discounted to the start."""
        return _number(self._json["present_value"])

    @property
    def access(self) -> dict[str, float | None] | None:
        """How far residents live from their recycling centre."""
        return self._part("access")

    @property
    def trucks(self) -> dict[str, Any] | None:
        """The trips, km and hours of the first year, in all and for each truck."""
        return self._part("trucks")

    @property
    def co2(self) -> dict[str, float | None] | None:
        """The tonnes of the first year, by source."""
        return self._part("co2")

    @property
    def baseline(self) -> dict[str, Any] | None:
        """The plan that the keyword `baseline` names, with its own figures."""
        return self._part("baseline")

    @property
    def changes(self) -> dict[str, Any] | None:
        """What opens, what closes, who moves and what is saved, against the baseline."""
        return self._part("changes")

    @property
    def hauls(self) -> "DataFrame":
        """One row for each haul. A split town has one for each share."""
        sites = dict.fromkeys(("from", "to"), SiteKeys)
        figures = dict.fromkeys(("tonnes", "km", "minutes", "cost"), float)
        return self._records("hauls", {**sites, "kind": str, "facility": str, **figures})

    @property
    def closed(self) -> "DataFrame":
        """One row for each existing facility that is not open."""
        return self._records("closed", {"name": SiteKeys, "kind": str, "label": str})

    @property
    def years(self) -> "DataFrame":
        """One row for each year."""
        figures = dict.fromkeys(("tonnes", "waste", "recyclables", "bill", "present_value", "co2"), float)
        return self._records("years", {"year": int, **figures})

    def _part(self, field: str) -> dict[str, Any] | None:
        part: dict[str, Any] | None = copy.deepcopy(self._json[field])
        return part

    def _records(self, field: str, types: Mapping[str, type]) -> "DataFrame":
        return _sheets.records(self._json[field] or [], types, self._sites)


class Plan(Costed):
    """The result of `solve`. Where no plan was found, its figures are None and its frames are empty."""

    _JSON, _PAGE = "plan.json", "report.html"

    @property
    def status(self) -> str:
        """`optimal`, `infeasible`, or the limit that stopped the search."""
        return str(self._json["status"])

    @property
    def bound(self) -> float | None:
        """No plan has a lower objective than this."""
        return _number(self._json["bound"])

    @property
    def gap(self) -> float | None:
        return _number(self._json["gap"])

    @property
    def stats(self) -> dict[str, float]:
        """The nodes, iterations and seconds of the search."""
        return dict(self._json["stats"])

    @cached_property
    def facilities(self) -> "DataFrame":
        """One row for each open facility."""
        return self._frame("facilities.csv")

    @cached_property
    def assignments(self) -> "DataFrame":
        """One row for each site. It holds the whole plan, so it can be edited and given to `check`."""
        return self._frame("assignments.csv")

    @property
    def map(self) -> "Map | None":
        """The map, unless there is no plan or there are no coordinates."""
        svg = self._reply["files"]["map.svg"]
        return None if svg is None else Map(svg)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The plan as GeoJSON, for `GeoDataFrame.from_features(plan, crs=4326)`."""
        return dict(json.loads(self._reply["files"]["plan.geojson"] or '{"type": "FeatureCollection", "features": []}'))

    @cached_property
    def events(self) -> list[dict[str, Any]]:
        """Each step of the search, as `solve --tree FILE.jsonl` writes them."""
        if self._reply["events"] is None:
            raise UsageError("the search was not recorded. Solve with events=True.")
        return [json.loads(line) for line in self._reply["events"].split("\n") if line]

    def _frame(self, name: str) -> "DataFrame":
        return _sheets.sheet(self._reply["files"][name] or ",".join(_native.plan_columns()[name]), self._sites)

    def _is_edited(self) -> bool:
        """Whether `assignments` now says other than the files do. A column that was added is no edit."""
        if "assignments" not in vars(self):
            return False
        solved = self._frame("assignments.csv")
        return not solved.equals(self.assignments.sort_index().reindex(columns=solved.columns))

    def __str__(self) -> str:
        return in_keywords(super().__str__())

    def __repr__(self) -> str:
        return f"<Plan: {self.status}, objective {self.objective}>"

    def _repr_svg_(self) -> str | None:
        return self._reply["files"]["map.svg"]


class Map:
    """A map that a notebook shows as a picture."""

    def __init__(self, svg: str) -> None:
        self.svg = svg

    def _repr_svg_(self) -> str:
        return self.svg


class Solves(Result):
    """The result of many solves."""

    _CSV: ClassVar[str]

    @property
    def status(self) -> str:
        """How the solves ended, taken together."""
        return str(self._json["status"])

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The JSON of each solve."""
        return list(self._json["rows"])

    def to_frame(self) -> "DataFrame":
        """One row for each solve."""
        return self._frame(self._CSV, [row.get("values", {}) for row in self.rows])

    def _frame(self, name: str, values: list[dict[str, Any]]) -> "DataFrame":
        """The frame of a CSV file, whose rows have these `values` of the settings that were varied."""
        varied = {setting: [it[setting] for it in values] for setting in values[0]} if values else {}
        typed = {setting: it for setting, it in varied.items() if not _sheets.SITES.fullmatch(setting)}
        return _sheets.sheet(self._reply["files"][name] or "", self._sites, typed)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}, {len(self.rows)} rows>"


class Sweep(Solves):
    """The result of `sweep`."""

    _JSON, _PAGE, _CSV = "sweep.json", "sweep.html", "sweep.csv"

    @property
    def openings(self) -> "DataFrame":
        """One row for each facility that exists or that some plan opens, with the `points` whose plans have it."""
        rows = self._json["openings"]
        names = self._sites.names
        likes: dict[str, list[Any]] = {"existing": [True], "points": [0], "share": [0.0]}
        return _sheets.frame(
            {
                "facility": _sheets.column([row["facility"] for row in rows]),
                "name": _sheets.column([names[row["name"]] for row in rows], like=list(names.values())),
                **{key: _sheets.column([row[key] for row in rows], like) for key, like in likes.items()},
            }
        )

    @property
    def regret(self) -> "DataFrame":
        """One row for each distinct `set` of facilities at each point, with its `extra_cost`. Set 1 is the safest."""
        return self._frame("regret.csv", [point["values"] for it in self._regret()["sets"] for point in it["points"]])

    @property
    def safest(self) -> dict[str, Any] | None:
        """The JSON of the set whose worst extra cost is least, unless none serves every point."""
        regret = self._regret()
        return None if regret["safest"] is None else dict(regret["sets"][0])

    def _regret(self) -> dict[str, Any]:
        if "regret" not in self._json:
            raise UsageError("the facilities were not costed at the other points. Sweep with regret=True.")
        return dict(self._json["regret"])


class Ranking(Solves):
    """The result of `rank`."""

    _JSON, _PAGE, _CSV = "rank.json", "rank.html", "rank.csv"


class Check(Costed):
    """The result of `check`."""

    _JSON, _PAGE = "check.json", "check.html"

    @property
    def feasible(self) -> bool:
        return bool(self._json["feasible"])

    @property
    def extra_cost(self) -> float | None:
        """The plan's objective less that of the solver's, if the solver found one."""
        return _number(self._json["extra_cost"])

    @property
    def violations(self) -> list[dict[str, Any]]:
        """The `rule`, `message` and `sites` of each rule that the plan breaks."""
        return list(self._json["violations"])

    def to_frame(self) -> "DataFrame":
        """One row for each violation."""
        columns = {key: _sheets.column([it[key] for it in self.violations]) for key in ("rule", "message")}
        sites = [[self._sites.names[name] for name in it["sites"]] for it in self.violations]
        return _sheets.frame({**columns, "sites": _sheets.column(sites, like=[[]])})

    def __repr__(self) -> str:
        return f"<Check: {len(self.violations)} violations, objective {self.objective}>"


def _number(value: float | None) -> float | None:
    return None if value is None else float(value)
