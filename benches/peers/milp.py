"""A MILP held as plain lists, and HiGHS or SCIP run on it against the clock."""

import math
import signal
import tempfile
import time
from collections.abc import Iterable
from dataclasses import dataclass

import highspy
import numpy as np
import pyscipopt
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Term = tuple[int, float]

# Seconds past its limit that a solver has to stop by itself and give its best plan.
GRACE = 2.0


@dataclass(frozen=True)
class Answer:
    """What a peer found. The status is optimal, infeasible or time_limit."""

    status: str
    seconds: float
    objective: float = math.inf
    bound: float = math.inf
    nodes: int | None = None


class Clock:
    """Times a solve, and ends the whole process with SIGALRM if it overruns, even inside native code."""

    def __init__(self, limit: float) -> None:
        signal.setitimer(signal.ITIMER_REAL, limit)
        self.start = time.perf_counter()

    def stop(self) -> float:
        """The seconds since the start."""
        signal.setitimer(signal.ITIMER_REAL, 0)
        return time.perf_counter() - self.start


class Model:
    """A minimisation problem. Variables are known by their index, and are binary unless said otherwise."""

    def __init__(self) -> None:
        self.cost: list[float] = []
        self.low: list[float] = []
        self.up: list[float] = []
        self.integer: list[bool] = []
        self.rows: list[tuple[list[Term], float, float]] = []

    def var(self, cost: float = 0.0, low: float = 0.0, up: float = 1.0, integer: bool = True) -> int:
        """Adds a variable."""
        self.cost.append(float(cost))
        self.low.append(low)
        self.up.append(up)
        self.integer.append(integer)
        return len(self.cost) - 1

    def row(self, terms: Iterable[Term], low: float = -math.inf, up: float = math.inf) -> None:
        """Adds a constraint."""
        self.rows.append(([(var, float(factor)) for var, factor in terms if factor], low, up))

    def highs(self, relaxed: bool = False) -> highspy.Highs:
        """The model in HiGHS, set to prove optimality."""
        highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 1e-4)
        count = len(self.cost)
        every = np.arange(count, dtype=np.int32)
        highs.addVars(count, np.array(self.low, float), np.array(self.up, float))
        highs.changeColsCost(count, every, np.array(self.cost))
        if not relaxed:
            highs.changeColsIntegrality(count, every, np.array(self.integer, np.uint8))
        for terms, low, up in self.rows:
            variables = np.array([var for var, _ in terms], np.int32)
            highs.addRow(low, up, len(terms), variables, np.array([factor for _, factor in terms]))
        return highs


def ones(variables: Iterable[int]) -> list[Term]:
    """The sum of these variables."""
    return [(var, 1) for var in variables]


def solve_with_highs(model: Model, limit: float, **options: float) -> Answer:
    """Loading the model is not timed. `options` are HiGHS's own."""
    highs = model.highs()
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.setOptionValue("time_limit", limit)
    clock = Clock(limit + GRACE)
    highs.run()
    seconds, info = clock.stop(), highs.getInfo()
    statuses = {"Optimal": "optimal", "Infeasible": "infeasible", "Time limit reached": "time_limit"}
    status = statuses[highs.modelStatusToString(highs.getModelStatus())]
    if status == "infeasible":
        return Answer(status, seconds)
    return Answer(status, seconds, info.objective_function_value, info.mip_dual_bound, info.mip_node_count)


def solve_with_scip(model: Model, limit: float, **numerics: float) -> Answer:
    """Loading the model is not timed. `numerics` are SCIP's own settings of that group."""
    scip = pyscipopt.Model()
    scip.hideOutput()
    for name, value in numerics.items():
        scip.setParam(f"numerics/{name}", value)
    with tempfile.TemporaryDirectory() as folder:
        model.highs().writeModel(f"{folder}/model.mps")
        scip.readProblem(f"{folder}/model.mps")
    scip.setParam("limits/time", limit)
    clock = Clock(limit + GRACE)
    scip.optimize()
    seconds = clock.stop()
    status = {"optimal": "optimal", "infeasible": "infeasible", "timelimit": "time_limit"}[scip.getStatus()]
    if status == "infeasible":
        return Answer(status, seconds)
    objective = scip.getPrimalbound() if scip.getNSols() else math.inf
    return Answer(status, seconds, objective, scip.getDualbound(), scip.getNNodes())
