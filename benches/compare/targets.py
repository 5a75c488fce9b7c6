"""What wasteloc sets out to do, each beside what was measured."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import geometric_mean

from .cases import PEERS_OF, REFERENCE_PEER, RELEASE, RL5934_SECONDS, SHORTLIST_SECONDS, SHORTLISTS, STUDIES
from .results import EARLY, EARLY_SECONDS, KNOWN, WASTELOC, Results, Run, undercuts

# The case that no peer closes. It has targets of its own, and stays out of the towns' mean.
TIGHT = "mainland-300-tight"
# How many of the report's cases the split peer handles.
SPLIT_REPORT_CASES = 6
# "Proved" means within this time, unless a target names another.
SECONDS = 60.0
# The most that a suite may take of the release's time, and of its memory.
BESIDE_RELEASE = 1.2
TWO_THREADS_GAIN = 1.7


@dataclass(frozen=True)
class Target:
    """`met` is None until every run that the target needs has been made, with all the time that it allows."""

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


def with_a_proof(pairs: list[tuple[Run, Run]]) -> list[tuple[Run, Run]]:
    """The pairs whose times say something. Two runs that are both cut off would only pull a mean towards 1."""
    return [pair for pair in pairs if pair[0].proved or pair[1].proved]


def all_targets(results: Results) -> Iterator[Target]:
    """Every target, measured or not."""
    yield _least_ratio(results)
    yield _whole_process(results)
    yield _mean_ratio(results, "report", "split", 30)
    yield _proved(results, "towns")
    yield _mean_ratio(results, "towns", "split", 30)
    yield _memory(results, "towns", "mainland-800-full", 200)
    yield _tight(results)
    yield _memory(results, "towns", TIGHT, 300)
    yield _proved(results, "planning", may_miss=3)
    yield _gaps(results, "planning", 0.005)
    yield _early_plans(results)
    yield _proved(results, "faults", seconds=1)
    for suite, times, may_miss in [
        ("pmed", 30, 0),
        ("uflp", 30, 0),
        ("sscflp", 10, 0),
        ("pmedcap", 5, 2),
        ("diaz", 30, 2),
    ]:
        yield _proved(results, suite, may_miss)
        yield _mean_ratio(results, suite, "highs", times)
    yield _proved(results, "yang", may_miss=5)
    yield _proved(results, "tsplib")
    yield _gaps(results, "rl5934", 0.005, RL5934_SECONDS)
    yield _gaps(results, "country", 0.01)
    yield _memory(results, "country", "country-5000", 2000)
    yield _gaps(results, "dispersion", 0.01)
    yield _gaps(results, "networks", 0.001)
    yield _mean_ratio(results, "networks", "network", 30, where_proved=True)
    yield _shortlists(results)
    yield _mean_ratio(results, SHORTLISTS, REFERENCE_PEER, 30, where_proved=True)
    yield _never_slower(results, SHORTLISTS, REFERENCE_PEER)
    yield _proved(results, STUDIES)
    yield _mean_ratio(results, STUDIES, REFERENCE_PEER, 30)
    yield _never_slower(results, STUDIES, REFERENCE_PEER)
    yield _gaps(results, "closures", 0.001)
    yield _memory(results, "closures", "closures-transport", 1000)
    yield _gaps(results, "mainland-network", 0.01)
    yield _memory(results, "mainland-network", "mainland-800-network", 1000)
    yield _none_lost(results)
    for suite in (suite for suite in PEERS_OF if results.of(suite, RELEASE)):
        yield from _beside_release(results, suite)
    yield _threads(results)
    yield _time_limits(results)


def _size(results: Results, suite: str) -> int:
    return len(results.of(suite, KNOWN))


def _enough(runs: list[Run], size: int, passes: Callable[[Run], bool], may_miss: int, seconds: float) -> bool | None:
    """Whether all but `may_miss` of `size` cases pass. One that was not run, or was given too little time, may yet."""
    if sum(map(passes, runs)) >= size - may_miss:
        return True
    return False if sum(not passes(run) and run.cut_off >= seconds for run in runs) > may_miss else None


def _proved(results: Results, suite: str, may_miss: int = 0, seconds: float = SECONDS) -> Target:
    goal = (f"all but {may_miss}" if may_miss else "all") + f" proved in {seconds:g} s"
    runs, size = results.of(suite, WASTELOC), _size(results, suite)
    if not runs:
        return Target(suite, goal)

    def passes(run: Run) -> bool:
        return run.proved and run.seconds <= seconds

    measured = f"{sum(map(passes, runs))} of {size}" + (f"; {len(runs)} run" if len(runs) < size else "")
    return Target(suite, goal, measured, _enough(runs, size, passes, may_miss, seconds))


def _tight(results: Results) -> Target:
    goal, run = f"proved in {SECONDS:g} s", results.find("towns", TIGHT)
    if not run:
        return Target(TIGHT, goal)
    met = _enough([run], 1, lambda run: run.proved and run.seconds <= SECONDS, 0, SECONDS)
    return Target(TIGHT, goal, f"{run.seconds:.1f} s" if run.proved else f"gap {run.gap:.3%}", met)


def _shortlists(results: Results) -> Target:
    goal = f"each agrees, and is proved in {SHORTLIST_SECONDS:g} s, or within 0.01% where no optimum is known"
    runs, references = results.of(SHORTLISTS, WASTELOC), {run.case: run for run in results.of(SHORTLISTS, KNOWN)}
    if not runs:
        return Target(SHORTLISTS, goal)

    def passes(run: Run) -> bool:
        known = references[run.case]
        agrees = not undercuts(run, known) and not undercuts(known, run)
        return agrees and (run.proved or (known.bound < known.objective and run.gap <= 1e-4))

    missed = [run.case for run in runs if not passes(run)]
    measured = f"{len(runs) - len(missed)} of {len(references)}" + (f"; not {', '.join(missed)}" if missed else "")
    return Target(SHORTLISTS, goal, measured, _enough(runs, len(references), passes, 0, SHORTLIST_SECONDS))


def _never_slower(results: Results, suite: str, peer: str) -> Target:
    goal, run = f"slower than {peer} on none that it proves", results.against(suite, peer)
    if not (pairs := [(ours, theirs) for ours, theirs in run if theirs.proved]):
        return Target(suite, goal)
    ratio, case = min((speed_up([pair]), pair[0].case) for pair in pairs)
    met = False if ratio < 1 else True if len(run) == _size(results, suite) else None
    return Target(suite, goal, f"{ratio:.2f} times as fast at the least, on {case}", met)


def _gaps(results: Results, suite: str, most: float, seconds: float = SECONDS) -> Target:
    goal, runs = f"each proved gap under {100 * most:g}% in {seconds:g} s", results.of(suite, WASTELOC)
    if not runs:
        return Target(suite, goal)
    worst, size = max(runs, key=lambda run: run.gap), _size(results, suite)
    met = _enough(runs, size, lambda run: run.gap < most, 0, seconds)
    # A gap that was reached with more time says nothing of the target.
    if met and any(run.counted > seconds for run in runs):
        met = None
    return Target(suite, goal, f"{worst.gap:.3%} at the worst of {len(runs)} of {size}, on {worst.case}", met)


def _early_plans(results: Results) -> Target:
    suite, goal = "planning", f"after {EARLY_SECONDS:g} s, each plan within 0.2% of the best known"
    excesses = {}
    for known in results.of(suite, KNOWN):
        usual = results.find(suite, known.case)
        if early := usual if usual and usual.is_early else results.find(suite, known.case, WASTELOC, EARLY):
            best = min(run.objective for run in results.runs.values() if (run.suite, run.case) == (suite, known.case))
            excesses[early] = early.objective / best - 1
    if not excesses:
        return Target(suite, goal)
    worst, size = max(excesses, key=excesses.__getitem__), _size(results, suite)
    met = _enough(list(excesses), size, lambda run: excesses[run] <= 0.002, 0, EARLY_SECONDS)
    return Target(
        suite, goal, f"{excesses[worst]:+.3%} at the worst of {len(excesses)} of {size}, on {worst.case}", met
    )


def _mean_ratio(results: Results, suite: str, peer: str, times: float, where_proved: bool = False) -> Target:
    goal = f"{times} times {peer}{' where it has a proof' if where_proved else ''}, geometric mean"
    run = results.against(suite, peer)
    pairs = [(ours, theirs) for ours, theirs in run if ours.case != TIGHT and (theirs.proved or not where_proved)]
    if not pairs:
        return Target(suite, goal)
    ratio, size = speed_up(pairs), SPLIT_REPORT_CASES if suite == "report" else _size(results, suite)
    met = ratio >= times if len(run) == size else None
    return Target(suite, goal, f"{ratio:.1f} times on {len(pairs)} of {size}", met)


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
    met = _enough([run], 1, lambda run: run.status != "error" and run.peak_mb < most_mb, 0, 0)
    # A search that was stopped early may have had more to grow.
    return Target(
        case, goal, f"{run.peak_mb:.0f} MB", None if met and not run.proved and run.cut_off < SECONDS else met
    )


def _none_lost(results: Results) -> Target:
    work, goal = "the cases run with a peer", "none that the peer proves is left open"
    pairs = [pair for suite, peers in PEERS_OF.items() for peer in peers for pair in results.against(suite, peer)]
    if not pairs:
        return Target(work, goal)
    lost = sorted({f"{ours.suite}/{ours.case}" for ours, theirs in pairs if theirs.proved and not ours.proved})
    return Target(work, goal, ", ".join(lost) or f"none in {len(pairs)} pairs of runs", not lost)


def _beside_release(results: Results, suite: str) -> Iterator[Target]:
    pairs, size = results.against(suite, RELEASE), _size(results, suite)
    if not pairs:
        return

    def target(goal: str, measured: str, met: bool) -> Target:
        return Target(suite, goal, measured, met if len(pairs) == size else None)

    if timed := with_a_proof(pairs):
        share = 1 / speed_up(timed)
        measured = f"{share:.2f} of its time on {len(timed)} of {size}, geometric mean"
        yield target(f"at most {BESIDE_RELEASE - 1:.0%} slower than the release", measured, share <= BESIDE_RELEASE)
    ours, theirs = (sum(pair[side].proved for pair in pairs) for side in (0, 1))
    yield target("proves no fewer than the release", f"{ours} against {theirs}, of {len(pairs)}", ours >= theirs)
    ratios = [new.peak_mb / old.peak_mb for new, old in pairs]
    mean = geometric_mean(ratios)
    measured = f"{mean:.2f} times, geometric mean; {max(ratios):.2f} at the worst"
    yield target(f"at most {BESIDE_RELEASE:g} times the release's peak memory", measured, mean <= BESIDE_RELEASE)


def _threads(results: Results) -> Target:
    work, goal = "solves over a second", f"two threads {TWO_THREADS_GAIN} times one, same plan"
    pairs = results.thread_pairs()
    if not pairs:
        return Target(work, goal)
    ratio, same = speed_up([(two, one) for one, two in pairs]), sum(one.plan == two.plan for one, two in pairs)
    measured = f"{ratio:.2f} times, geometric mean; same plan on {same} of {len(pairs)}"
    return Target(work, goal, measured, ratio >= TWO_THREADS_GAIN and same == len(pairs))


def _time_limits(results: Results) -> Target:
    work, goal, runs = "every size, both relaxations", "--time-limit holds within a second", results.limited()
    if not runs:
        return Target(work, goal)
    overrun, case = max((run.process_seconds - run.cut_off, run.case) for run in runs)
    met = overrun <= 1 and all(run.status != "error" for run in runs)
    return Target(work, goal, f"{overrun:+.2f} s at the worst of {len(runs)} runs, on {case}", met)
