"""The problems to be solved, suite by suite, with what is already known of their optima."""

import csv
import math
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

from . import country

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "release"
# The peer that the reference folder brings with it.
REFERENCE_PEER, REFERENCE_SCRIPT = "reference", "peers/network.py"
SHORTLISTS, STUDIES = "shortlists", "large-studies"
PUBLIC = ["pmed", "uflp", "sscflp", "pmedcap", "diaz", "yang"]
# For each suite that holds cases of its own, the other solvers that run on them.
PEERS_OF = {
    "report": ["split", "highs", "scip", "highs-plain", RELEASE],
    **{suite: ["split", "highs", "scip", RELEASE] for suite in ["towns", "planning", "faults"]},
    **{suite: ["highs", "scip", RELEASE] for suite in PUBLIC},
    **{suite: [RELEASE] for suite in ["tsplib", "rl5934", "country", "dispersion"]},
    "networks": ["network", RELEASE],
    SHORTLISTS: [REFERENCE_PEER, RELEASE],
    STUDIES: [REFERENCE_PEER],
    "mainland-network": [RELEASE],
    "closures": [],
}
WITH_CASES = list(PEERS_OF)
# The last two solve some of the same cases again in other ways.
SUITES = [*WITH_CASES, "threads", "limits"]
NEED_REFERENCE = ["report", "planning", "faults", *PUBLIC, "tsplib", "rl5934", "networks", SHORTLISTS, STUDIES]

COUNTRY_FLAGS = "--collection-limit 60 --transfer-limit 1000 --max-stations 100 --station-capacity 1e9"
RECYCLING_FLAGS = "--max-centres 100 --dispersion 1"
DISPERSION_SITES, DISPERSION_FLAGS = 3000, f"{COUNTRY_FLAGS} --dispersion 1"
NETWORK_FLAGS = (
    "--collection-limit 60 --transfer-limit 300 --max-incinerators 5 --incinerator-capacity 1200000 "
    "--incinerator-cost 2000000 --station-size 30000:150000 --station-size 90000:300000 --station-size 300000:600000"
)
CLOSURE_TOWNS, CLOSURE_CENTRES = 10_000, 300
# The budget pays for this share of the centres' running costs.
CLOSURE_BUDGET = 0.8
FAULTS = ["islands", "two-to-a-station"]
# The tsplib suite has the instances up to this size that the record proves within these seconds.
TSPLIB_POINTS, TSPLIB_SECONDS = 1748, 60
RL5934_MEDIANS, RL5934_SECONDS = ["20", "600", "1200"], 10.0
SHORTLIST_SECONDS = 20.0
# Suites on which no solver gets longer than this, whatever the cut-off.
LONGEST = {"rl5934": RL5934_SECONDS, SHORTLISTS: SHORTLIST_SECONDS}


@dataclass(frozen=True)
class Case:
    """A problem whose optimum lies between `bound` and `objective`. Both are infinite if it is infeasible."""

    suite: str
    name: str
    path: Path
    flags: str
    objective: float = math.inf
    bound: float = -math.inf
    # The best published time, from another machine. 0 if there is none.
    record_seconds: float = 0.0

    def suits(self, peer: str) -> bool:
        """Whether this peer is run on this case."""
        return peer in PEERS_OF[self.suite] and not (peer == "split" and "--exclusive" in self.flags)


class Library:
    """Finds the cases: in the project, in the reference folder, or generated under `scratch`."""

    def __init__(self, reference: Path | None, scratch: Path) -> None:
        self.reference, self.scratch = reference, scratch

    def suite(self, name: str) -> list[Case]:
        """The cases of a suite. Empty if it needs the reference folder and there is none."""
        if name in NEED_REFERENCE:
            return _from_reference(name, self.reference) if self.reference else []
        if name == "towns":
            return regions(name, ROOT / "cli/tests/cases/towns.csv")
        if name == "country":
            return [self._country("country-5000", 5000, COUNTRY_FLAGS)]
        if name == "closures":
            return self._closures()
        if name == "dispersion":
            return [Case(name, f"roads-{DISPERSION_SITES}", self._with_roads(DISPERSION_SITES), DISPERSION_FLAGS)]
        return [Case(name, "mainland-800-network", ROOT / "data/regions/mainland-800", NETWORK_FLAGS)]

    def of_every_size(self) -> list[Case]:
        """The cases on which time limits are tried: each region, each family's largest file, and harder countries."""
        regions = [case for case in self.suite("towns") if not case.name.endswith("-stations")]
        families = filter(None, map(self.suite, [*PUBLIC, "rl5934"]))
        largest = [max(cases, key=lambda case: case.path.stat().st_size) for cases in families]
        harder = [
            self._country("country-5000-full", 5000, f"{COUNTRY_FLAGS} {RECYCLING_FLAGS}"),
            self._country("country-10000", 10000, COUNTRY_FLAGS),
        ]
        return [*regions, *largest, *self.suite("country"), *self.suite("mainland-network"), *harder]

    def _country(self, name: str, sites: int, flags: str) -> Case:
        folder = self.scratch / f"country-{sites}"
        country.write(folder, sites)
        return Case("country", name, folder, flags)

    def _closures(self) -> list[Case]:
        folder = self.scratch / "closures"
        budget = CLOSURE_BUDGET * country.write_with_centres(folder, CLOSURE_TOWNS, CLOSURE_CENTRES)
        flags = f"--may-close centre --recycling-limit 120 --centre-budget {budget:.0f}"
        goals = {"transport": "--minimise transport", "access": "--access-distance 12 --access-penalty 3"}
        return [Case("closures", f"closures-{name}", folder, f"{flags} {goal}") for name, goal in goals.items()]

    def _with_roads(self, sites: int) -> Path:
        folder = self.scratch / f"roads-{sites}"
        if not (folder / "collection_km.csv").exists():
            subprocess.run(
                [sys.executable, "-m", "benches.compare.road_matrix", folder, str(sites)], cwd=ROOT, check=True
            )
        return folder


def regions(suite: str, table: Path) -> list[Case]:
    """The cases in a table of regions, flags and answers."""

    def case(row: dict[str, str]) -> Case:
        objective = float(row["objective"] or "inf")
        # An empty bound says nothing, unless the row says that there is no plan.
        bound = math.inf if row["status"] == "infeasible" else float(row["bound"] or "-inf")
        return Case(suite, row["case"], table.parent / row["region"], row["flags"], objective, bound)

    return [case(row) for row in _rows(table)]


def _from_reference(suite: str, reference: Path) -> list[Case]:
    if suite in PUBLIC:
        return _public(suite, reference / "benchmarks" / suite)
    if suite in ("tsplib", "rl5934"):
        return _tsplib(suite, reference / "benchmarks/tsplib")
    if suite in (SHORTLISTS, STUDIES):
        return regions(suite, reference / f"cases/{suite}/cases.csv")
    if suite == "faults":
        return [_fault(reference / "cases/faults" / name) for name in FAULTS]
    return regions(suite, reference / f"cases/{suite}.csv")


def _rows(table: Path) -> list[dict[str, str]]:
    with table.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _public(family: str, folder: Path) -> list[Case]:
    def case(name: str, optimum: float) -> Case:
        path = folder / (name if family in ("sscflp", "diaz", "yang") else f"{name}.txt")
        return Case(family, name, path, f"--format {'sscflp' if family == 'yang' else family}", optimum, optimum)

    return [case(row["instance"], float(row["optimum"])) for row in _rows(folder / "optima.csv")]


def _tsplib(suite: str, folder: Path) -> list[Case]:
    def is_wanted(row: dict[str, str]) -> bool:
        if suite == "rl5934":
            return row["instance"] == suite and row["medians"] in RL5934_MEDIANS
        points = int("".join(filter(str.isdigit, row["instance"])))
        return points <= TSPLIB_POINTS and float(row["record_seconds"] or "inf") < TSPLIB_SECONDS

    def case(row: dict[str, str]) -> Case:
        name, medians, optimum = row["instance"], row["medians"], float(row["optimum"])
        path, flags = folder / f"{name}.tsp", f"--format tsplib --medians {medians}"
        return Case(suite, f"{name}-{medians}", path, flags, optimum, optimum, float(row["record_seconds"]))

    return [case(row) for row in _rows(folder / "optima.csv") if is_wanted(row)]


def _fault(folder: Path) -> Case:
    """The peers read no scenario.toml, so its numbers are given as flags."""
    settings = tomllib.loads((folder / "scenario.toml").read_text())
    flags = [f"--{key} {value}" for key, value in settings.items() if isinstance(value, float)]
    return Case("faults", folder.name, folder, " ".join(flags))
