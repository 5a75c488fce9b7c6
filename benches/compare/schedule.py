"""Decides what runs, and in what order. wasteloc always has the machine to itself."""

import itertools
import math
import time
from argparse import Namespace
from concurrent.futures import ThreadPoolExecutor, as_completed
from fnmatch import fnmatch

from . import measure, release
from .cases import RELEASE, RL5934_SECONDS, WITH_CASES, Case, Library
from .results import EARLY, EARLY_SECONDS, KNOWN, ONE_THREAD, TWO_THREADS, WASTELOC, Results, Run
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
        self.deadline = time.monotonic() + 60 * args.minutes

    def run(self) -> None:
        """First all of wasteloc's runs, each beside the release's, and then the peers' in the order given."""
        suites = [self.library.suite(suite) for suite in self.args.suites if suite in WITH_CASES]
        for case in itertools.chain(*suites):
            known = Run(case.suite, case.name, KNOWN, "", "", case.objective, case.bound, seconds=case.record_seconds)
            self.results.add(known)
        cases = [case for suite in suites for case in self._sample(suite)]
        for case in cases:
            self._both_builds(case)
        if WASTELOC in self.args.solvers and "threads" in self.args.suites:
            self._threads()
        if WASTELOC in self.args.solvers and "limits" in self.args.suites:
            self._limits()
        self._peers(cases)

    def _both_builds(self, case: Case) -> None:
        longest = RL5934_SECONDS if case.suite == "rl5934" else math.inf
        if WASTELOC in self.args.solvers:
            self._wasteloc(case, min(self._cut_off(WASTELOC), longest))
            usual = self.results.find(case.suite, case.name)
            if case.suite == "planning" and usual and not usual.is_early:
                self._wasteloc(case, EARLY_SECONDS, EARLY)
        if self.args.release and case.suits(RELEASE) and self._wanted(case, RELEASE):
            restated, cut_off = release.readable(case, self.library.scratch), min(self._cut_off(RELEASE), longest)
            self._save(measure.wasteloc(self.args.release, restated, cut_off, solver=RELEASE))

    def _threads(self) -> None:
        cut_off = self._cut_off(WASTELOC)
        suites = [suite for suite in WITH_CASES if self.results.of(suite, WASTELOC)]
        for case in itertools.chain(*map(self.library.suite, suites)):
            usual = self.results.find(case.suite, case.name)
            if usual and usual.proved and THREADS_FROM_SECONDS <= usual.seconds <= cut_off / 2:
                self._wasteloc(case, 2 * cut_off, ONE_THREAD)
                self._wasteloc(case, 2 * cut_off, TWO_THREADS)

    def _limits(self) -> None:
        for case, relaxation, limit in itertools.product(
            self._sample(self.library.of_every_size()), RELAXATIONS, TIME_LIMITS
        ):
            self._wasteloc(case, limit, f"--relaxation {relaxation} --time-limit {limit:g}")

    def _wasteloc(self, case: Case, cut_off: float, variant: str = "") -> None:
        if self._wanted(case, WASTELOC, variant):
            self._save(measure.wasteloc(self.args.binary, case, cut_off, variant))

    def _peers(self, cases: list[Case]) -> None:
        pool = ThreadPoolExecutor(self.args.peer_jobs)
        try:
            pending = [
                pool.submit(self._peer, peer, case)
                for peer, case in itertools.product(self.args.solvers, cases)
                if peer not in (WASTELOC, RELEASE) and case.suits(peer)
            ]
            for future in as_completed(pending):
                if run := future.result():
                    self._save(run)
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _peer(self, peer: str, case: Case) -> Run | None:
        return measure.peer(peer, case, self._cut_off(peer), self.args.peer_jobs) if self._wanted(case, peer) else None

    def _sample(self, cases: list[Case]) -> list[Case]:
        """Every k-th case. A suite with fewer than k cases still gives one."""
        step, start = self.args.every
        return cases[start % len(cases) :: step] if cases else []

    def _wanted(self, case: Case, solver: str, variant: str = "") -> bool:
        earlier = self.results.find(case.suite, case.name, solver, variant)
        done = self.args.resume and earlier and earlier.status != "error"
        is_named = any(fnmatch(case.name, pattern) for pattern in self.args.cases)
        return is_named and not done and time.monotonic() < self.deadline

    def _cut_off(self, solver: str) -> float:
        cut_offs: dict[str, float] = dict(self.args.cut_off)
        return cut_offs.get(solver, cut_offs[""])

    def _save(self, run: Run) -> None:
        self.results.add(run)
        print(
            f"{run.suite:<17}{run.case:<24}{run.solver:<12}{run.status:<12}{duration(run.seconds):>9}  {run.variant}",
            flush=True,
        )
