"""What wasteloc sets out to do, each beside what was measured."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import geometric_mean

from .results import KNOWN, WASTELOC, Results, Run

# The case that no peer closes. It has targets of its own, and stays out of the towns' mean.
TIGHT = "mainland-300-tight"
# How many of the report's cases the split peer handles.
SPLIT_REPORT_CASES = 6


@dataclass(frozen=True)
class Target:
    """`met` is None until every run that the target needs has been made."""

    work: str
    goal: str
    measured: str = "not run"
    met: bool | None = None

    @property
    def verdict(self) -> str:
        """One word for the table."""
        return {True: "met", False: "MISSED", None: "incomplete"}[self.met]


def speed_up(pairs: list[tuple[Run, Run]]) -> float:
    """The geometric mean of the second run's time over the first's."""
    return geometric_mean(theirs.counted / ours.counted for ours, theirs in pairs)


def all_targets(results: Results) -> Iterator[Target]:
    """Every target, measured or not."""
    yield _least_ratio(results)
    yield _whole_process(results)
    yield _mean_ratio(results, "report", "split", 30)
    yield _proved(results, "towns")
    yield _mean_ratio(results, "towns", "split", 30)
    yield _memory(results, "towns", "mainland-800-full", 200)
    yield _near_known(results)
    yield _gap(results, "towns", TIGHT)
    for suite, times, may_miss in [("pmed", 30, 0), ("uflp", 30, 0), ("sscflp", 10, 0), ("pmedcap", 5, 2)]:
        yield _proved(results, suite, may_miss)
        yield _mean_ratio(results, suite, "highs", times)
    yield _threads(results)
    yield _gap(results, "country", "country-5000")
    yield _memory(results, "country", "country-5000", 2000)
    yield _time_limits(results)


def _size(results: Results, suite: str) -> int:
    return sum(run.case != TIGHT for run in results.of(suite, KNOWN))


def _proved(results: Results, suite: str, may_miss: int = 0) -> Target:
    goal = f"all but {may_miss} proved" if may_miss else "all proved"
    runs, size = [run for run in results.of(suite, WASTELOC) if run.case != TIGHT], _size(results, suite)
    if not runs:
        return Target(suite, goal)
    missed = sum(not run.proved for run in runs)
    return Target(suite, goal, f"{len(runs) - missed} of {size}", missed <= may_miss if len(runs) == size else None)


def _mean_ratio(results: Results, suite: str, peer: str, times: float) -> Target:
    goal = f"{times} times {peer}, geometric mean"
    pairs = [pair for pair in results.against(suite, peer) if pair[0].case != TIGHT]
    if not pairs:
        return Target(suite, goal)
    ratio, size = speed_up(pairs), SPLIT_REPORT_CASES if suite == "report" else _size(results, suite)
    return Target(
        suite, goal, f"{ratio:.1f} times on {len(pairs)} of {size}", ratio >= times if len(pairs) == size else None
    )


def _least_ratio(results: Results) -> Target:
    goal, pairs = "10 times split on each case that it handles", results.against("report", "split")
    if not pairs:
        return Target("report", goal)
    ratio, case = min((speed_up([pair]), pair[0].case) for pair in pairs)
    met = ratio >= 10 if len(pairs) == SPLIT_REPORT_CASES else None
    return Target("report", goal, f"{ratio:.1f} times at the least, on {case}", met)


def _whole_process(results: Results) -> Target:
    case, goal = "extended-30", "the whole process 500 times faster than the solve of highs"
    for ours, theirs in results.against("report", "highs"):
        if ours.case == case:
            ratio = theirs.counted / ours.process_seconds
            return Target(case, goal, f"{ratio:.0f} times", ours.proved and ratio >= 500)
    return Target(case, goal)


def _memory(results: Results, suite: str, case: str, most_mb: int) -> Target:
    goal, run = f"under {most_mb} MB", results.find(suite, case)
    if not run:
        return Target(case, goal)
    return Target(case, goal, f"{run.peak_mb:.0f} MB", run.status != "error" and run.peak_mb < most_mb)


def _gap(results: Results, suite: str, case: str) -> Target:
    goal, run = "a proved gap under 1% at the cut-off", results.find(suite, case)
    return Target(case, goal, f"{run.gap:.3%}", run.gap < 0.01) if run else Target(case, goal)


def _near_known(results: Results) -> Target:
    goal = "a plan within 0.1% of the best known, or better"
    run, known = results.find("towns", TIGHT), results.find("towns", TIGHT, KNOWN)
    if not (run and known):
        return Target(TIGHT, goal)
    excess = run.objective / known.objective - 1
    return Target(TIGHT, goal, f"{excess:+.3%}", excess <= 0.001)


def _threads(results: Results) -> Target:
    work, goal, pairs = "solves over a second", "two threads 1.6 times one, same plan", results.thread_pairs()
    if not pairs:
        return Target(work, goal)
    ratio, same = speed_up([(two, one) for one, two in pairs]), sum(one.plan == two.plan for one, two in pairs)
    measured = f"{ratio:.2f} times, geometric mean; same plan on {same} of {len(pairs)}"
    return Target(work, goal, measured, ratio >= 1.6 and same == len(pairs))


def _time_limits(results: Results) -> Target:
    work, goal, runs = "every size, both relaxations", "--time-limit holds within a second", results.limited()
    if not runs:
        return Target(work, goal)
    overrun, case = max((run.process_seconds - run.cut_off, run.case) for run in runs)
    met = overrun <= 1 and all(run.status != "error" for run in runs)
    return Target(work, goal, f"{overrun:+.2f} s at the worst of {len(runs)} runs, on {case}", met)
