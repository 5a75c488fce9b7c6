"""`locate`, branching rules, events, threads and Ctrl-C."""

import itertools
import json
import math
import os
import signal
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import wasteloc

LESSON = Path(__file__).parents[2] / "data/regions/lesson-24"


def by_brute_force(costs, count, fixed, demand, capacity):
    best = math.inf
    for site_of in itertools.product(range(costs.shape[1]), repeat=len(costs)):
        used = set(site_of)
        if len(used) <= (count or len(used)) and all(np.bincount(site_of, demand, costs.shape[1]) <= capacity):
            idle = sorted(fixed[site] for site in range(len(fixed)) if site not in used)[
                : (count or len(used)) - len(used)
            ]
            best = min(best, costs[range(len(costs)), site_of].sum() + fixed[list(used)].sum() + sum(idle))
    return best


@pytest.mark.parametrize("seed", range(12))
def test_locate_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    costs, weights, fixed = random.uniform(0, 9, (5, 4)), random.uniform(1, 3, 5), random.uniform(0, 9, 4)
    costs[0, seed % 4] = np.inf
    count, capacity = [None, 1, 2, 3][seed % 4], [np.inf, 6, 4][seed % 3]
    expected = by_brute_force(costs * weights[:, None], count, fixed, weights, capacity)
    for table in (costs, np.asfortranarray(costs), pd.DataFrame(costs), costs.tolist()):
        found = wasteloc.locate(table, count, weights=weights, fixed=fixed, capacity=capacity)
        if math.isinf(expected):
            assert (found.status, found.open_sites) == ("infeasible", None)
        else:
            assert (found.status, found.objective) == ("optimal", pytest.approx(expected))
            cost = costs[range(5), found.assignments] @ weights + fixed[found.open_sites].sum()
            assert cost == pytest.approx(expected)


def test_demand_fills_sites_and_multiplies_nothing():
    assert wasteloc.locate([[1, 2], [1, 3]], demand=[5, 5], capacity=5).objective == 3
    with pytest.warns(wasteloc.InputWarning, match="weights"):
        assert wasteloc.locate([[1, 2], [1, 3]], demand=[5, 5]).objective == 2


@pytest.mark.parametrize(
    ("costs", "keywords", "message"),
    [
        ([], {}, "not a table"),
        ([[1, 2], [3]], {}, "not a table"),
        (np.ones(3), {}, "not a table"),
        ([[1, 2], [3, math.nan]], {}, r"costs\[1, 1\]"),
        ([[1, -2]], {}, r"costs\[0, 1\]"),
        ([[1, 2]], {"count": 3}, "from 1 to 2"),
        ([[1, 2]], {"fixed": [1]}, "2 sites"),
        ([[1, 2]], {"weights": [-1]}, r"weights\[0\]"),
    ],
)
def test_locate_refuses(costs, keywords, message):
    with pytest.raises(wasteloc.InputError, match=message):
        wasteloc.locate(costs, **keywords)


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
    assert wasteloc.locate([[1, 2]], 1, time_limit=1.4).status == "optimal"


def test_another_thread_runs_meanwhile_and_its_ctrl_c_is_heeded():
    # Were the GIL held or the signal ignored, this would search for hours.
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        wasteloc.locate(hard_costs(300), 20)
    assert wasteloc.solve(LESSON).status == "optimal"
