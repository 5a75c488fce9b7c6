"""The problems to be solved, suite by suite, with what is already known of their optima."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

from . import country

ROOT = Path(__file__).resolve().parents[2]
PUBLIC = ["pmed", "uflp", "sscflp", "pmedcap"]
# The suites on which the peers run too.
COMPARED = ["report", "towns", *PUBLIC]
NEED_REFERENCE = ["report", *PUBLIC]
# These hold their own cases. The others, threads and limits, solve some of the same cases again in other ways.
WITH_CASES = [*COMPARED, "country"]
SUITES = [*WITH_CASES, "threads", "limits"]

COUNTRY_FLAGS = "--collection-limit 60 --transfer-limit 1000 --max-stations 100 --station-capacity 1e9"
RECYCLING_FLAGS = "--max-centres 100 --dispersion 1"


@dataclass(frozen=True)
class Case:
    """A problem whose optimum lies between `bound` and `objective`. Both are infinite if it is infeasible."""

    suite: str
    name: str
    path: Path
    flags: str
    objective: float = math.inf
    bound: float = -math.inf

    def suits(self, peer: str) -> bool:
        """Whether this peer is run on this case."""
        if peer == "split":
            return self.suite in ("report", "towns") and "--exclusive" not in self.flags
        return self.suite == "report" if peer == "highs-plain" else self.suite in COMPARED


class Library:
    """Finds the cases: in the project, in the reference folder, or generated under `scratch`."""

    def __init__(self, reference: Path | None, scratch: Path) -> None:
        self.reference, self.scratch = reference, scratch

    def suite(self, name: str) -> list[Case]:
        """The cases of a suite. Empty if it needs the reference folder and there is none."""
        if name == "towns":
            return regions(name, ROOT / "cli/tests/cases/towns.csv")
        if name == "country":
            return [self._country("country-5000", 5000, COUNTRY_FLAGS)]
        if self.reference is None:
            return []
        if name == "report":
            return regions(name, self.reference / "cases/report.csv")
        return _public(name, self.reference / "benchmarks" / name)

    def of_every_size(self) -> list[Case]:
        """The cases on which time limits are tried: each region, each family's largest file, and harder countries."""
        regions = [case for case in self.suite("towns") if not case.name.endswith("-stations")]
        families = filter(None, map(self.suite, PUBLIC))
        largest = [max(cases, key=lambda case: case.path.stat().st_size) for cases in families]
        harder = [
            self._country("country-5000-full", 5000, f"{COUNTRY_FLAGS} {RECYCLING_FLAGS}"),
            self._country("country-10000", 10000, COUNTRY_FLAGS),
        ]
        return [*regions, *largest, *self.suite("country"), *harder]

    def _country(self, name: str, sites: int, flags: str) -> Case:
        folder = self.scratch / f"country-{sites}"
        country.write(folder, sites)
        return Case("country", name, folder, flags)


def _rows(table: Path) -> list[dict[str, str]]:
    with table.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def regions(suite: str, table: Path) -> list[Case]:
    """The cases in a table of regions, flags and answers."""

    def case(row: dict[str, str]) -> Case:
        objective, bound = (float(row[column] or "inf") for column in ("objective", "bound"))
        return Case(suite, row["case"], table.parent / row["region"], row["flags"], objective, bound)

    return [case(row) for row in _rows(table)]


def _public(family: str, folder: Path) -> list[Case]:
    def case(name: str, optimum: float) -> Case:
        path = folder / (name if family == "sscflp" else f"{name}.txt")
        return Case(family, name, path, f"--format {family}", optimum, optimum)

    return [case(row["instance"], float(row["optimum"])) for row in _rows(folder / "optima.csv")]
