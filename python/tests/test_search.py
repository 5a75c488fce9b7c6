"""Branching rules, events, threads and Ctrl-C."""

import json
import os
import signal
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import wasteloc

LESSON = Path(__file__).parents[2] / "data/regions/lesson-24"


def hard_costs(size):
    """Costs with no geometry, whose bounds are weak."""
    return np.random.default_rng(0).uniform(1000, 2000, (size, size))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_rule_in_python_grows_the_tree_of_the_same_rule_in_rust(threads):
    nodes = []

    def strong(node):
        nodes.append(node)
        return max(node.candidates[:10], key=lambda candidate: node.probe(candidate).score)

    ours, built_in = (wasteloc.locate(hard_costs(30), 5, branching=it, threads=threads) for it in (strong, "strong"))
    assert (ours.objective, ours.stats["nodes"]) == (built_in.objective, built_in.stats["nodes"])
    with pytest.raises(RuntimeError, match="already split"):
        nodes[0].probe(0)


def test_a_rules_exception_comes_back_as_itself():
    mine = KeyError("mine")

    def broken(node):
        raise mine

    with pytest.raises(KeyError) as caught:
        wasteloc.solve(LESSON, branching=broken)
    assert caught.value is mine
    assert caught.traceback[-1].name == "broken"
    for choice, kind in [(None, TypeError), (-1, IndexError), (10**6, IndexError)]:
        with pytest.raises(kind, match="candidate"):
            wasteloc.solve(LESSON, branching=lambda node, choice=choice: choice)


def test_events_are_the_commands(command, tmp_path):
    command("solve", LESSON, "--tree", tmp_path / "tree.jsonl")
    written = [json.loads(line) for line in (tmp_path / "tree.jsonl").read_text(encoding="utf-8").splitlines()]
    assert wasteloc.solve(LESSON, events=True).events == written
    assert {"visited", "incumbent", "closed"} <= {event["event"] for event in written}


def test_each_call_has_its_own_clock():
    assert wasteloc.locate(hard_costs(300), 20, time_limit=1.5).status == "time_limit"
    started = time.monotonic()
    status = wasteloc.locate([[1, 2]], 1, time_limit=1.4).status
    assert status == "optimal" or time.monotonic() - started >= 1.4


def test_another_thread_runs_meanwhile_and_its_ctrl_c_is_heeded():
    # Were the GIL held or the signal ignored, this would search for hours.
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
        wasteloc.locate(hard_costs(300), 20)
    assert wasteloc.solve(LESSON).status == "optimal"


@pytest.mark.parametrize("search", [partial(wasteloc.solve, LESSON), partial(wasteloc.locate, hard_costs(30), 5)])
def test_ctrl_c_keeps_the_best_plan_so_far(search):
    seen = threading.Event()

    def on_ctrl_c(number, frame):
        seen.set()
        raise KeyboardInterrupt

    def press_ctrl_c(node):
        if not seen.is_set():
            os.kill(os.getpid(), signal.SIGINT)
            seen.wait()
        return 0

    usual = signal.signal(signal.SIGINT, on_ctrl_c)
    try:
        with pytest.raises(wasteloc.Interrupted, match="last_value.result") as caught:
            search(branching=press_ctrl_c, threads=1)
    finally:
        signal.signal(signal.SIGINT, usual)
    so_far = caught.value.result
    assert so_far.status == "interrupted"
    assert so_far.bound <= search().objective <= so_far.objective


def test_a_rule_knows_sites_by_their_places_among_all():
    seen = set()

    def first(node):
        seen.update(candidate.site for candidate in node.candidates)
        return 0

    wasteloc.locate(hard_costs(40), 5, closed=range(10), branching=first)
    assert set() < seen - {None} <= set(range(10, 40))
