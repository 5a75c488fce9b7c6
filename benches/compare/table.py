"""The results as Markdown."""

import math
from collections.abc import Iterable, Iterator

from .cases import REFERENCE_PEER, RELEASE, WITH_CASES
from .results import KNOWN, WASTELOC, Results, Run
from .targets import TIGHT, all_targets, speed_up, with_a_proof

PEERS = {
    RELEASE: "The released build of wasteloc, run beside this one on each case",
    "split": "HiGHS, handed wasteloc's decomposition, tangent cuts and districts",
    "highs": "HiGHS on one MILP: the tight formulation of a region, the strong one of a public instance",
    "scip": "SCIP on the same MILP",
    "network": "HiGHS on one MILP, with a variable for each path from town through station to incinerator",
    REFERENCE_PEER: "HiGHS on such an MILP, as the reference folder's own peers/network.py builds it",
    "highs-plain": "HiGHS on the formulation as the report prints it",
}


def targets(results: Results) -> str:
    """The table of targets alone."""
    rows = ([target.work, target.goal, target.measured, target.verdict] for target in all_targets(results))
    return _table(["Work", "Target", "Measured", "Verdict"], rows)


def switches(results: Results) -> str:
    """What each switch does to the time and the proofs, suite by suite and over all."""
    rows = []
    for switch, pairs in results.switch_pairs().items():
        groups = {suite: [pair for pair in pairs if pair[0].suite == suite] for suite in WITH_CASES} | {"all": pairs}
        rows += [[f"`{switch}`", suite, *_effect(group)] for suite, group in groups.items() if group]
    return _table(["Switch", "Suite", "Cases", "Time with it / without", "Change in proved", "Most slowed"], rows)


def _effect(pairs: list[tuple[Run, Run]]) -> list[str]:
    change = f"{sum(switched.proved - usual.proved for usual, switched in pairs):+}"
    if not (timed := with_a_proof(pairs)):
        return [str(len(pairs)), "none proved", change, ""]
    ratio, case = max((speed_up([pair]), pair[0].case) for pair in timed)
    return [str(len(pairs)), f"{speed_up(timed):.2f}", change, f"{case}: {ratio:.2f}"]


def page(results: Results, machine: str) -> str:
    """Everything."""
    faults = [f"- {fault}" for fault in results.faults()]
    parts = [
        "# wasteloc and its peers",
        machine,
        "\n".join(["**The answers disagree.**", "", *faults]) if faults else "All objectives and bounds agree.",
        _table(["Solver", "What it is", "Cut-off", "Processes at once", "Measured, UTC"], _solvers(results)),
        "Times run from data in memory to the answer. A solver that is cut off counts as its cut-off, so a ratio "
        f"to it is a lower bound. Means are geometric, and leave out {TIGHT}.",
        "## Targets",
        targets(results),
        "## Summary",
        _table(
            ["Suite", "Peer", "Cases", "wasteloc proved", "Peer proved", "Mean speed-up", "Losses"], _means(results)
        ),
        "![Cases proved against time](times.svg)",
    ]
    for suite in WITH_CASES:
        if results.of(suite, KNOWN):
            parts += [f"## {suite}", _suite(results, suite)]
    if results.switch_pairs():
        parts += ["## Switches", switches(results)]
    if pairs := results.thread_pairs():
        rows = (
            [one.case, _time(one), _time(two), f"{speed_up([(two, one)]):.2f}", "yes" if one.plan == two.plan else "NO"]
            for one, two in pairs
        )
        parts += ["## Threads", _table(["Case", "One thread", "Two threads", "Speed-up", "Same plan"], rows)]
    if runs := results.limited():
        rows = ([run.case, f"`{run.variant}`", run.status, duration(run.process_seconds)] for run in runs)
        parts += ["## Time limits", _table(["Case", "Flags", "Status", "Whole process"], rows)]
    return "\n\n".join(parts) + "\n"


def duration(seconds: float) -> str:
    """Three significant figures, in ms or s."""
    if seconds >= 999.5:
        return f"{seconds:,.0f} s"
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def _solvers(results: Results) -> Iterator[list[str]]:
    for solver, meaning in {WASTELOC: "This project; short times are medians of repeated runs", **PEERS}.items():
        if runs := [run for suite in WITH_CASES for run in results.of(suite, solver)]:
            cut_offs = ", ".join(f"{seconds:g} s" for seconds in sorted({run.cut_off for run in runs}))
            times = [run.finished[:16].replace("T", " ") for run in runs]
            yield [solver, meaning, cut_offs, str(max(run.jobs for run in runs)), f"{min(times)} to {max(times)}"]


def _means(results: Results) -> Iterator[list[str]]:
    for suite in WITH_CASES:
        for peer in PEERS:
            if pairs := [pair for pair in results.against(suite, peer) if pair[0].case != TIGHT]:
                proved = [str(sum(pair[side].proved for pair in pairs)) for side in (0, 1)]
                losses = [ours.case for ours, theirs in pairs if theirs.proved and theirs.counted < ours.counted]
                yield [suite, peer, str(len(pairs)), *proved, f"{speed_up(pairs):.1f}", ", ".join(losses) or "none"]


def _suite(results: Results, suite: str) -> str:
    peers = [peer for peer in PEERS if results.of(suite, peer)]
    rows = []
    # Published times come from other machines, so they stand beside ours and enter no ratio.
    record = ["Published, elsewhere"] if any(known.seconds for known in results.of(suite, KNOWN)) else []
    for known in results.of(suite, KNOWN):
        case, published = known.case, [duration(known.seconds) for _ in record]
        ours, theirs = results.find(suite, case), [results.find(suite, case, peer) for peer in peers]
        if ours:
            costs = [duration(ours.process_seconds), f"{ours.peak_mb:.0f}", str(ours.nodes)]
            rows.append([case, _objective(ours), *map(_time, [ours, *theirs]), *published, *costs])
        elif any(theirs):
            rows.append([case, "", "", *map(_time, theirs), *published, "", "", ""])
    return _table(
        ["Case", "Objective", WASTELOC, *peers, *record, "wasteloc's whole process", "Peak MB", "Nodes"], rows
    )


def _objective(run: Run) -> str:
    if math.isfinite(run.objective):
        return f"{run.objective:,.2f}"
    return "infeasible" if run.status == "infeasible" else "no plan"


def _time(run: Run | None) -> str:
    if run is None:
        return ""
    if run.proved:
        return duration(run.seconds)
    if run.status == "error":
        return "FAILED"
    return f"> {run.cut_off:g} s" + (f" (gap {run.gap:.2%})" if run.gap < 10 else "")


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])
