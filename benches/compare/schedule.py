"""Decides what runs, and in what order. wasteloc always has the machine to itself."""

import itertools
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor, as_completed
from fnmatch import fnmatch

from . import measure
from .cases import WITH_CASES, Case, Library
from .results import KNOWN, ONE_THREAD, TWO_THREADS, WASTELOC, Results, Run
from .table import duration

TIME_LIMITS = [0.2, 2.0]
RELAXATIONS = ["lagrangian", "simplex"]
# A solve is timed on one thread and on two if, with all threads, it takes between this and half the cut-off.
THREADS_FROM_SECONDS = 0.5


class Schedule:
    """The runs that the command line asks for."""

    def __init__(self, args: Namespace, results: Results) -> None:
        self.args, self.results = args, results
        self.library = Library(args.reference, args.out / "generated")

    def run(self) -> None:
        """First all of wasteloc's runs, then the peers' in the order given."""
        cases = [case for suite in self.args.suites if suite in WITH_CASES for case in self.library.suite(suite)]
        for case in cases:
            self.results.add(Run(case.suite, case.name, KNOWN, objective=case.objective, bound=case.bound))
        if WASTELOC in self.args.solvers:
            for case in cases:
                self._wasteloc(case, self._cut_off(WASTELOC))
            if "threads" in self.args.suites:
                self._threads()
            if "limits" in self.args.suites:
                self._limits()
        self._peers(cases)

    def _threads(self) -> None:
        cut_off = self._cut_off(WASTELOC)
        for case in (case for suite in WITH_CASES for case in self.library.suite(suite)):
            usual = self.results.find(case.suite, case.name)
            if usual and usual.proved and THREADS_FROM_SECONDS <= usual.seconds <= cut_off / 2:
                self._wasteloc(case, 2 * cut_off, ONE_THREAD)
                self._wasteloc(case, 2 * cut_off, TWO_THREADS)

    def _limits(self) -> None:
        for case, relaxation, limit in itertools.product(self.library.of_every_size(), RELAXATIONS, TIME_LIMITS):
            self._wasteloc(case, limit, f"--relaxation {relaxation} --time-limit {limit:g}")

    def _wasteloc(self, case: Case, cut_off: float, variant: str = "") -> None:
        if self._wanted(case, WASTELOC, variant):
            self._save(measure.wasteloc(self.args.binary, case, cut_off, variant))

    def _peers(self, cases: list[Case]) -> None:
        jobs = self.args.peer_jobs
        pool = ThreadPoolExecutor(jobs)
        try:
            pending = [
                pool.submit(measure.peer, peer, case, self._cut_off(peer), jobs)
                for peer, case in itertools.product(self.args.solvers, cases)
                if peer != WASTELOC and case.suits(peer) and self._wanted(case, peer)
            ]
            for future in as_completed(pending):
                self._save(future.result())
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _wanted(self, case: Case, solver: str, variant: str = "") -> bool:
        earlier = self.results.find(case.suite, case.name, solver, variant)
        done = self.args.resume and earlier and earlier.status != "error"
        return not done and any(fnmatch(case.name, pattern) for pattern in self.args.cases)

    def _cut_off(self, solver: str) -> float:
        cut_offs: dict[str, float] = dict(self.args.cut_off)
        return cut_offs.get(solver, cut_offs[""])

    def _save(self, run: Run) -> None:
        self.results.add(run)
        print(f"{run.case:<22}{run.solver:<12}{run.status:<12}{duration(run.seconds):>9}  {run.variant}", flush=True)
