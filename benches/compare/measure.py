"""Runs one solver process on one case, and measures its time and memory."""

import hashlib
import json
import math
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .cases import REFERENCE_PEER, ROOT, Case
from .results import WASTELOC, Run

# Short solves are repeated until they have taken this long in all, or this many times.
REPEAT_SECONDS, MOST_REPEATS = 1.0, 9
# Seconds past the cut-off at which a process is killed. A peer needs some to build its model, which is not timed.
WASTELOC_PATIENCE, PEER_PATIENCE = 10, 60
PLAN_FIELDS = ["incinerator", "stations", "centres", "incinerators", "transfers", "open_sites", "assignments"]
# The reference peer rounds its time to a millisecond, and a ratio cannot do with 0.
LEAST_REFERENCE_SECONDS = 0.0005
MAXRSS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


def wasteloc(binary: Path, case: Case, blank: Run, threads: int | None) -> Run:
    """Fills in `blank` from a build of wasteloc, run several times if it is quick and has no limit of its own."""
    variant, cut_off = blank.variant, blank.cut_off
    limited = "--time-limit" in variant
    command = [str(binary), "benchmark" if "--format" in case.flags else "solve", str(case.path), "--json"]
    command += f"{case.flags} {variant}".split() + ([] if limited else ["--time-limit", str(cut_off)])
    if threads and "--threads" not in variant:
        command += ["--threads", str(threads)]
    runs: list[Run] = []
    while len(runs) < MOST_REPEATS and sum(run.process_seconds for run in runs) < REPEAT_SECONDS:
        run = _run(command, blank, WASTELOC_PATIENCE)
        if limited or not run.proved:
            return run
        if runs and run.plan != runs[0].plan:
            print(f"{case.name}: two runs gave different plans", file=sys.stderr)
            return replace(run, status="error")
        runs.append(run)
    return replace(
        runs[-1],
        seconds=statistics.median(run.seconds for run in runs),
        process_seconds=statistics.median(run.process_seconds for run in runs),
        peak_mb=max(run.peak_mb for run in runs),
        repeats=len(runs),
    )


def peer(name: str, case: Case, cut_off: float, jobs: int) -> Run:
    """Runs a peer once."""
    command = [sys.executable, "-m", "benches.peers", name, str(case.path), "--time-limit", str(cut_off)]
    return _run(
        command + case.flags.split(), Run(case.suite, case.name, name, cut_off=cut_off, jobs=jobs), PEER_PATIENCE
    )


def reference_peer(script: Path, case: Case, cut_off: float, jobs: int) -> Run:
    """Runs the reference folder's own peer once, and leaves no bytecode there."""
    command = [sys.executable, "-B", str(script), str(case.path), "--limit", str(cut_off), *case.flags.split()]
    blank = Run(case.suite, case.name, REFERENCE_PEER, cut_off=cut_off, jobs=jobs)
    return _run(command, blank, PEER_PATIENCE, _from_reference_peer)


def _from_reference_peer(printed: bytes) -> dict[str, Any]:
    """Its answer in the shape of wasteloc's."""
    answer = json.loads(printed)
    stats = {"nodes": 0, "seconds": max(answer["seconds"], LEAST_REFERENCE_SECONDS)}
    return {"objective": None, "bound": None, **answer, "stats": stats}


def _run(command: list[str], blank: Run, patience: float, read: Callable[[bytes], dict[str, Any]] = json.loads) -> Run:
    """Fills in `blank` from one process."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors, cwd=ROOT)
        watchdog = threading.Timer(blank.cut_off + patience, os.kill, [process.pid, signal.SIGALRM])
        watchdog.daemon = True
        watchdog.start()
        _, ending, usage = os.wait4(process.pid, 0)
        elapsed = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(ending)
        watchdog.cancel()
        output.seek(0)
        errors.seek(0)
        printed, complaint = output.read(), errors.read().decode(errors="replace")
    run = replace(
        blank,
        process_seconds=elapsed,
        peak_mb=round(usage.ru_maxrss / MAXRSS_PER_MB, 1),
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
    )
    if process.returncode == -signal.SIGALRM:
        return replace(run, status="killed", seconds=run.cut_off)
    # wasteloc exits with 3 if there is no plan, and with 4 at a limit.
    if process.returncode not in (0, 3, 4):
        print(f"{' '.join(command)} exited with {process.returncode}\n{complaint}", file=sys.stderr)
        return replace(run, status="error")
    return _with_answer(run, read(printed))


def _with_answer(run: Run, answer: dict[str, Any]) -> Run:
    objective = math.inf if answer["objective"] is None else answer["objective"]
    bound = -math.inf if answer["bound"] is None else answer["bound"]
    plan = json.dumps([answer.get(field) for field in PLAN_FIELDS])
    return replace(
        run,
        status=answer["status"],
        objective=objective,
        # To say "optimal" or "infeasible" is to claim the objective itself as a bound.
        bound=objective if answer["status"] in ("optimal", "infeasible") else bound,
        nodes=answer["stats"]["nodes"] or 0,
        seconds=answer["stats"]["seconds"],
        plan=hashlib.sha256(plan.encode()).hexdigest()[:12] if run.solver == WASTELOC else "",
    )
