"""The record of all runs, kept in a CSV file that grows as they finish, and the check that they agree."""

import csv
import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from typing import Any

WASTELOC = "wasteloc"
# Not a solver: a published optimum, or the best that was known before.
KNOWN = "known"
ONE_THREAD, TWO_THREADS = "--threads 1", "--threads 2"
# How good a plan is after a short wait.
EARLY_SECONDS = 5.0
EARLY = f"--time-limit {EARLY_SECONDS:g}"


@dataclass(frozen=True)
class Run:
    """One solver on one case. `objective` is infinite without a plan, and `bound` is if there can be none."""

    suite: str
    case: str
    solver: str
    # Flags beyond the case's own, in the threads and limits suites, for an early plan, or a switch.
    variant: str = ""
    # The solver's own status; or "killed" if it overran; or "error".
    status: str = ""
    objective: float = math.inf
    bound: float = -math.inf
    nodes: int = 0
    # From data in memory to the answer, as the solver reports it. For a known optimum, the published time or 0.
    seconds: float = 0.0
    process_seconds: float = 0.0
    peak_mb: float = 0.0
    cut_off: float = 0.0
    # How many runs the times are the median of.
    repeats: int = 1
    # How many solver processes ran at once.
    jobs: int = 1
    # A digest of the facilities and assignments.
    plan: str = ""
    finished: str = ""

    @property
    def proved(self) -> bool:
        """Whether it proved the optimum, or infeasibility, within its cut-off."""
        return self.status in ("optimal", "infeasible") and self.seconds <= self.cut_off

    @property
    def counted(self) -> float:
        """The time that counts in a ratio."""
        return self.seconds if self.proved else self.cut_off

    @property
    def is_early(self) -> bool:
        """Whether it ended so soon that its plan is also the early one."""
        return self.counted <= EARLY_SECONDS

    @property
    def is_switched(self) -> bool:
        """Whether its variant is a switch, which may break a tie another way."""
        return self.variant not in ("", ONE_THREAD, TWO_THREADS) and "--time-limit" not in self.variant

    @property
    def gap(self) -> float:
        """The proved gap, as a share of the objective."""
        if math.isinf(self.objective):
            return 0 if self.proved else math.inf
        return max(self.objective - self.bound, 0) / max(abs(self.objective), 1)


class Results:
    """The runs in the file at `path`. Of two runs of the same thing, the later counts."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.runs: dict[tuple[str, str, str, str], Run] = {}
        if path.exists():
            types: dict[str, Any] = {field.name: field.type for field in fields(Run)}
            with path.open(newline="") as file:
                for row in csv.DictReader(file):
                    self._keep(Run(**{name: types[name](cell) for name, cell in row.items()}))

    def add(self, run: Run) -> None:
        """Saves a run at once."""
        if self.find(run.suite, run.case, run.solver, run.variant) == run:
            return
        self._keep(run)
        with self.path.open("a", newline="") as file:
            table = csv.DictWriter(file, [field.name for field in fields(Run)], lineterminator="\n")
            if file.tell() == 0:
                table.writeheader()
            table.writerow(asdict(run))

    def find(self, suite: str, case: str, solver: str = WASTELOC, variant: str = "") -> Run | None:
        """The run of this solver on this case, if there is one."""
        return self.runs.get((suite, case, solver, variant))

    def of(self, suite: str, solver: str) -> list[Run]:
        """The ordinary runs of a solver in a suite."""
        return [run for run in self.runs.values() if (run.suite, run.solver, run.variant) == (suite, solver, "")]

    def against(self, suite: str, peer: str) -> list[tuple[Run, Run]]:
        """Our run and the peer's, for each case of a suite that both have run without an error."""
        pairs = ((self.find(suite, theirs.case), theirs) for theirs in self.of(suite, peer))
        return [(ours, theirs) for ours, theirs in pairs if ours and "error" not in (ours.status, theirs.status)]

    def thread_pairs(self) -> list[tuple[Run, Run]]:
        """The runs on one thread and on two, for each solve that takes one thread over a second."""
        slow = (run for run in self.runs.values() if run.variant == ONE_THREAD and run.counted > 1)
        pairs = ((one, self.find(one.suite, one.case, WASTELOC, TWO_THREADS)) for one in slow)
        return [(one, two) for one, two in pairs if two]

    def switch_pairs(self) -> dict[str, list[tuple[Run, Run]]]:
        """For each switch, the ordinary run and the run with it, on each case that has both without an error."""
        pairs: dict[str, list[tuple[Run, Run]]] = {}
        for switched in self.runs.values():
            usual = self.find(switched.suite, switched.case)
            if switched.is_switched and usual and "error" not in (usual.status, switched.status):
                pairs.setdefault(switched.variant, []).append((usual, switched))
        return pairs

    def limited(self) -> list[Run]:
        """The runs that try a time limit."""
        return [run for run in self.runs.values() if "--time-limit" in run.variant]

    def faults(self) -> Iterator[str]:
        """Failed runs, and contradictions: no plan of a case may lie below any bound on it, whoever found them."""
        by_case: dict[str, list[Run]] = {}
        for run in self.runs.values():
            by_case.setdefault(f"{run.suite}/{run.case}", []).append(run)
            if run.status == "error":
                yield f"{run.suite}/{run.case}: {_who(run)} failed"
        for case, runs in by_case.items():
            plan, proof = min(runs, key=lambda run: run.objective), max(runs, key=lambda run: run.bound)
            if undercuts(plan, proof):
                yield f"{case}: {_who(plan)} has a plan at {plan.objective}, but {_who(proof)} a bound of {proof.bound}"
            finished = (run for run in runs if run.status == "optimal" and run not in self.limited())
            if len({run.plan for run in finished if run.plan and not run.is_switched}) > 1:
                yield f"{case}: wasteloc's optimal plan differs between runs"

    def _keep(self, run: Run) -> None:
        self.runs[run.suite, run.case, run.solver, run.variant] = run


def undercuts(plan: Run, proof: Run) -> bool:
    """Whether the first run's plan lies below the second's bound, by more than 0.01 and one part in 10⁹."""
    return plan.objective + max(0.01, 1e-9 * abs(plan.objective)) < proof.bound


def _who(run: Run) -> str:
    return f"{run.solver} {run.variant}".strip()
