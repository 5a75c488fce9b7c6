"""The results as a picture: for each suite, how many cases each solver has proved by a given time."""

import math
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .cases import REFERENCE_PEER, RELEASE, WITH_CASES
from .results import KNOWN, WASTELOC, Results

# Okabe and Ito's colours, each with a line of its own for readers without colour vision.
STYLES = {
    WASTELOC: ("#0072b2", "solid"),
    RELEASE: ("#56b4e9", (0, (3, 1))),
    "network": ("#e69f00", (0, (8, 2))),
    REFERENCE_PEER: ("#999999", (0, (6, 2, 1, 2))),
    "split": ("#009e73", "dashdot"),
    "highs": ("#d55e00", "dashed"),
    "scip": ("#000000", "dotted"),
    "highs-plain": ("#cc79a7", (0, (5, 1, 1, 1, 1, 1))),
}


def draw(results: Results, path: Path) -> None:
    """Writes the picture in the format that the extension of `path` names."""
    suites = [suite for suite in WITH_CASES if any(results.of(suite, solver) for solver in STYLES)]
    columns = min(max(len(suites), 1), 3)
    rows = max(math.ceil(len(suites) / columns), 1)
    figure = Figure(figsize=(4 * columns, 3 * rows + 0.4), layout="constrained")
    for place, suite in enumerate(suites, start=1):
        _panel(figure.add_subplot(rows, columns, place), results, suite)
    lines = {str(line.get_label()): line for axes in figure.axes for line in axes.lines}
    if lines:
        figure.legend(lines.values(), lines.keys(), loc="outside upper center", ncols=len(lines), frameon=False)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path)


def _panel(axes: Axes, results: Results, suite: str) -> None:
    for solver, (colour, dashes) in STYLES.items():
        if runs := results.of(suite, solver):
            times, cut_off = sorted(run.seconds for run in runs if run.proved), max(run.cut_off for run in runs)
            start = times[0] if times else cut_off / 2
            proved = [*range(len(times) + 1), len(times)]
            axes.step([start, *times, cut_off], proved, where="post", label=solver, color=colour, linestyle=dashes)
    size = len(results.of(suite, KNOWN))
    axes.set(title=f"{suite} ({size})", xscale="log", xlabel="seconds", ylabel="proved", ylim=(0, size * 1.05))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()
    axes.grid(color="#e5e5e5")
