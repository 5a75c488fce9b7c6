"""`wasteloc.locate` against spopt's p-median, whole call against whole call: from arrays in memory to a proven plan.

    pip install -r benches/requirements.txt spopt .
    python3 -m benches.against_spopt --reference DIR

Each tool runs alone in a process of its own, on one thread, and its imports are not timed. A call is repeated while
that is cheap, and the median counts. spopt is run with both CBC and HiGHS, and the faster is the one to beat.
The exit status is 1 if a run fails or two optima differ. A missed target is only reported.
"""

import argparse
import csv
import math
import multiprocessing
import os
import signal
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from multiprocessing.connection import Connection
from pathlib import Path

import numpy as np

from .peers.milp import Floats
from .peers.public import FORMATS

TARGET_RATIO = 30
MOST_CALLS, REPEAT_SECONDS = 9, 3.0
IMPORT_SECONDS = 60.0
PEERS = ("spopt, CBC", "spopt, HiGHS")


@dataclass(frozen=True)
class Case:
    name: str
    costs: Floats
    weights: Floats
    count: int


@dataclass(frozen=True)
class Run:
    """Without an objective, the call was cut off after `seconds`."""

    seconds: float
    objective: float | None


def san_francisco(folder: Path) -> Case:
    with (folder / "SF_network_distance_candidateStore_16_censusTract_205_new.csv").open() as file:
        metres = {(row["DestinationName"], row["name"]): float(row["distance"]) for row in csv.DictReader(file)}
    with (folder / "SF_demand_205_centroid_uniform_weight.csv").open() as file:
        people = {row["NAME"]: float(row["POP2000"]) for row in csv.DictReader(file)}
    sites = sorted({site for _, site in metres})
    costs = np.array([[metres[tract, site] for site in sites] for tract in people])
    return Case("San Francisco", costs, np.array(list(people.values())), 4)


def pmed(path: Path) -> Case:
    instance = FORMATS["pmed"](np.array(path.read_text().split(), float))
    return Case(path.stem, instance.costs, np.ones(len(instance.costs)), instance.medians or 0)


def caller(tool: str, case: Case) -> Callable[[], float]:
    """Imports the tool, and gives the call that is timed."""
    if tool == "wasteloc":
        import wasteloc

        def locate() -> float:
            found = wasteloc.locate(case.costs, case.count, weights=case.weights, threads=1)
            if found.status != "optimal" or found.objective is None:
                raise RuntimeError(f"wasteloc ended {found.status}")
            return found.objective

        return locate

    import pulp
    from spopt.locate import PMedian

    def solve() -> float:
        solver = (pulp.HiGHS if tool.endswith("HiGHS") else pulp.PULP_CBC_CMD)(msg=False, threads=1, gapRel=0)
        model = PMedian.from_cost_matrix(case.costs, case.weights, p_facilities=case.count).solve(solver)
        return float(model.problem.objective.value())

    return solve


def work(tool: str, case: Case, pipe: Connection) -> None:
    # In a group of its own, so that a cut-off also ends CBC.
    os.setpgrp()
    call = caller(tool, case)
    pipe.send(None)
    while True:
        start = time.perf_counter()
        objective = call()
        pipe.send(Run(time.perf_counter() - start, objective))


def measure(tool: str, case: Case, cut_off: float) -> Run:
    context = multiprocessing.get_context("spawn")
    results, pipe = context.Pipe(duplex=False)
    process = context.Process(target=work, args=(tool, case, pipe))
    process.start()
    pipe.close()
    runs: list[Run] = []
    try:
        if not results.poll(IMPORT_SECONDS):
            sys.exit(f"{tool} did not start")
        results.recv()
        while len(runs) < MOST_CALLS and sum(run.seconds for run in runs) < REPEAT_SECONDS and results.poll(cut_off):
            runs.append(results.recv())
    except EOFError:
        sys.exit(f"{tool} failed on {case.name}")
    finally:
        if process.pid is not None and process.is_alive():
            is_leader = os.getpgid(process.pid) == process.pid
            (os.killpg if is_leader else os.kill)(process.pid, signal.SIGKILL)
        process.join()
    return Run(statistics.median(run.seconds for run in runs), runs[0].objective) if runs else Run(cut_off, None)


def compare(case: Case, cut_off: float) -> bool:
    """Prints the case's row, and says whether the optima that were reached agree."""
    ours, *peers = runs = [measure(tool, case, cut_off) for tool in ("wasteloc", *PEERS)]
    best = min(peers, key=lambda run: run.seconds)
    optima = [run.objective for run in runs if run.objective is not None]
    agree = all(math.isclose(optimum, optima[0], rel_tol=1e-9) for optimum in optima)
    ratio = best.seconds / ours.seconds
    if not agree:
        verdict = f"the optima differ: {optima}"
    elif ours.objective is None or best.objective is None:
        verdict = "incomplete: raise --cut-off"
    else:
        verdict = "met" if ratio >= TARGET_RATIO else "missed"
    cells = [
        f"{case.name}, {len(case.costs)} × {case.costs.shape[1]}, p = {case.count}",
        f"{optima[0]:.2f}" if optima else "",
        *(f"{'over ' * (run.objective is None)}{run.seconds:.4g} s" for run in runs),
        "" if ours.objective is None else f"{'over ' * (best.objective is None)}{ratio:.0f}",
        verdict,
    ]
    print(f"| {' | '.join(cells)} |", flush=True)
    return agree


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--reference", type=Path, default=os.environ.get("WASTELOC_REFERENCE", "../shared"))
    parser.add_argument("--pmed", type=int, nargs="*", default=[7], help="OR-Library p-median instances (default: 7)")
    parser.add_argument("--cut-off", type=float, default=30, help="seconds for one call (default: 30)")
    arguments = parser.parse_args()
    folder = arguments.reference / "benchmarks"
    try:
        cases = [
            san_francisco(folder / "san-francisco"),
            *(pmed(folder / f"pmed/pmed{n}.txt") for n in arguments.pmed),
        ]
    except OSError as error:
        parser.error(f"{error}. Give the reference folder with --reference")
    print(", ".join(f"{name} {version(name)}" for name in ("spopt", "pulp", "highspy")), end="\n\n")
    print(f"| Case | Optimum | wasteloc | {' | '.join(PEERS)} | Times sooner | Target of {TARGET_RATIO} |")
    print("|---" * 7 + "|", flush=True)
    agreements = [compare(case, arguments.cut_off) for case in cases]
    sys.exit(0 if all(agreements) else 1)


if __name__ == "__main__":
    main()
