"""Decides what runs, and in what order. wasteloc never shares the machine with HiGHS or SCIP."""

import itertools
import math
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from fnmatch import fnmatch
from functools import partial

from . import measure
from .cases import LONGEST, REFERENCE_PEER, REFERENCE_SCRIPT, RELEASE, SHORTLISTS, STUDIES, WITH_CASES, Case, Library
from .results import EARLY, EARLY_SECONDS, KNOWN, ONE_THREAD, TWO_THREADS, WASTELOC, Results, Run
from .table import duration

TIME_LIMITS = [0.2, 2.0]
RELAXATIONS = ["lagrangian", "simplex"]
# A solve is timed on one thread and on two if, as first run, it takes between this and half the cut-off.
THREADS_FROM_SECONDS = 0.5

# Work for one process at a time. It gives the runs that it made.
Task = Callable[[], list[Run]]


class Schedule:
    """The runs that the command line asks for."""

    def __init__(self, args: Namespace, results: Results) -> None:
        self.args, self.results = args, results
        self.library = Library(args.reference, args.out / "generated")
        self.deadline = time.monotonic() + 60 * args.minutes

    def run(self) -> None:
        """First all of wasteloc's runs, each beside its switches' and the release's, then the peers' in order."""
        suites = [self.library.suite(suite) for suite in self.args.suites if suite in WITH_CASES]
        for case in itertools.chain(*suites):
            known = Run(case.suite, case.name, KNOWN, "", "", case.objective, case.bound, seconds=case.record_seconds)
            self.results.add(known)
        cases = [case for suite in suites for case in self._sample(suite)]
        self._perform([task for case in cases for task in self._builds(case)], self.args.jobs)
        if WASTELOC in self.args.solvers and "threads" in self.args.suites:
            self._threads()
        if WASTELOC in self.args.solvers and "limits" in self.args.suites:
            self._limits()
        self._peers(cases)

    def _builds(self, case: Case) -> Iterator[Task]:
        """The runs that are compared on a case follow each other, so that they meet the same load on the machine."""
        jobs, cut_off = self.args.jobs, self._cut_off(WASTELOC, case)
        if WASTELOC in self.args.solvers:
            yield partial(self._usual_and_early, case, cut_off)
            for switch in self.args.without:
                yield partial(self._wasteloc, case, cut_off, switch, jobs)
        if self.args.release and case.suits(RELEASE):
            yield partial(self._wasteloc, case, self._cut_off(RELEASE, case), "", jobs, RELEASE)

    def _usual_and_early(self, case: Case, cut_off: float) -> list[Run]:
        runs = self._wasteloc(case, cut_off, "", self.args.jobs)
        usual = runs[0] if runs else self.results.find(case.suite, case.name)
        if case.suite == "planning" and usual and not usual.is_early and usual.status != "interrupted":
            runs += self._wasteloc(case, EARLY_SECONDS, EARLY, self.args.jobs)
        return runs

    def _threads(self) -> None:
        suites = [suite for suite in WITH_CASES if self.results.of(suite, WASTELOC)]
        for case in itertools.chain(*map(self.library.suite, suites)):
            usual = self.results.find(case.suite, case.name)
            cut_off = self._cut_off(WASTELOC, case)
            if usual and usual.proved and THREADS_FROM_SECONDS <= usual.seconds <= cut_off / 2:
                self._save(self._wasteloc(case, 2 * cut_off, ONE_THREAD))
                self._save(self._wasteloc(case, 2 * cut_off, TWO_THREADS))

    def _limits(self) -> None:
        for case, relaxation, limit in itertools.product(
            self._sample(self.library.of_every_size()), RELAXATIONS, TIME_LIMITS
        ):
            self._save(self._wasteloc(case, limit, f"--relaxation {relaxation} --time-limit {limit:g}"))

    def _wasteloc(self, case: Case, cut_off: float, variant: str, jobs: int = 1, solver: str = WASTELOC) -> list[Run]:
        if not self._wanted(case, solver, variant):
            return []
        binary = self.args.release if solver == RELEASE else self.args.binary
        threads = 1 if case.suite in (SHORTLISTS, STUDIES) else self.args.threads
        blank = Run(case.suite, case.name, solver, variant, cut_off=cut_off, jobs=jobs)
        return [measure.wasteloc(binary, case, blank, threads)]

    def _peers(self, cases: list[Case]) -> None:
        peers = [peer for peer in self.args.solvers if peer not in (WASTELOC, RELEASE)]
        tasks: list[Task] = [partial(self._peer, peer, case) for peer in peers for case in cases if case.suits(peer)]
        self._perform(tasks, self.args.peer_jobs)

    def _peer(self, peer: str, case: Case) -> list[Run]:
        if not self._wanted(case, peer):
            return []
        cut_off, jobs = self._cut_off(peer, case), self.args.peer_jobs
        if peer == REFERENCE_PEER:
            return [measure.reference_peer(self.args.reference / REFERENCE_SCRIPT, case, cut_off, jobs)]
        return [measure.peer(peer, case, cut_off, jobs)]

    def _perform(self, tasks: list[Task], jobs: int) -> None:
        """Starts the tasks in order, `jobs` at a time. Only this thread saves, so a run that Ctrl-C cuts is dropped."""
        pool = ThreadPoolExecutor(jobs)
        try:
            for future in as_completed([pool.submit(task) for task in tasks]):
                self._save(future.result())
        finally:
            pool.shutdown(wait=False, cancel_futures=True)

    def _sample(self, cases: list[Case]) -> list[Case]:
        """Every k-th case. A suite with fewer than k cases still gives one."""
        step, start = self.args.every
        return cases[start % len(cases) :: step] if cases else []

    def _wanted(self, case: Case, solver: str, variant: str = "") -> bool:
        earlier = self.results.find(case.suite, case.name, solver, variant)
        done = self.args.resume and earlier and earlier.status != "error"
        is_named = any(fnmatch(case.name, pattern) for pattern in self.args.cases)
        return is_named and not done and time.monotonic() < self.deadline

    def _cut_off(self, solver: str, case: Case) -> float:
        cut_offs: dict[str, float] = dict(self.args.cut_off)
        return min(cut_offs.get(solver, cut_offs[""]), LONGEST.get(case.suite, math.inf))

    def _save(self, runs: list[Run]) -> None:
        for run in runs:
            self.results.add(run)
            columns = f"{run.suite:<17}{run.case:<26}{run.solver:<12}{run.status:<12}{duration(run.seconds):>9}"
            print(f"{columns}  {run.variant}", flush=True)
