"""`locate`: its optimum, the kinds of its arguments, and why it has no solution."""

import itertools
import math

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import wasteloc

COSTS = pd.DataFrame([[0, 5], [7, 0]], index=["a", "b"], columns=["x", "y"])
INF = math.inf

pytestmark = pytest.mark.filterwarnings("error::wasteloc.InputWarning")


def by_brute_force(costs, count, fixed, demand, capacity, opened, closed):
    clients, sites = map(range, costs.shape)
    best = INF
    for size in [count] if count else range(1, len(sites) + 1):
        for chosen in itertools.combinations(set(sites) - set(closed), size):
            for site_of in itertools.product(chosen, repeat=len(clients)) if set(opened) <= set(chosen) else []:
                if all(np.bincount(site_of, demand) <= capacity):
                    best = min(best, costs[clients, site_of].sum() + fixed[list(chosen)].sum())
    return best


@pytest.mark.parametrize("seed", range(60))
def test_locate_agrees_with_brute_force(seed):
    random = np.random.default_rng(seed)
    costs = random.uniform(0, 9, (5, 4))
    costs[0, seed % 4] = INF
    weights = random.uniform(1, 3, 5)
    fixed = random.uniform(0, 9, 4)
    count = [None, 1, 2, 3][seed % 4]
    capacity = [INF, 6, 4][seed % 3]
    choices = random.choice(["free", "open", "closed"], 4, p=[0.6, 0.2, 0.2] if seed % 5 else [1, 0, 0])
    opened, closed = (np.flatnonzero(choices == choice) for choice in ("open", "closed"))
    expected = by_brute_force(costs * weights[:, None], count, fixed, weights, capacity, opened, closed)
    for table in (costs, np.asfortranarray(costs), pd.DataFrame(costs), costs.tolist()):
        found = wasteloc.locate(
            table, count, weights=weights, fixed=fixed, capacity=capacity, open=opened, closed=closed
        )
        if math.isinf(expected):
            assert (found.status, found.open_sites, bool(found.reason)) == ("infeasible", None, True)
        else:
            assert (found.status, found.objective, found.reason) == ("optimal", pytest.approx(expected), None)
            cost = costs[range(5), found.assignments] @ weights + fixed[found.open_sites].sum()
            assert cost == pytest.approx(expected)
            assert set(opened) <= set(found.open_sites) <= {0, 1, 2, 3} - set(closed)


def test_demand_fills_sites_and_multiplies_nothing():
    assert wasteloc.locate([[1, 2], [1, 3]], demand=[5, 5], capacity=5).objective == 3
    with pytest.warns(wasteloc.InputWarning, match="weights"):
        assert wasteloc.locate([[1, 2], [1, 3]], demand=[5, 5]).objective == 2


@pytest.mark.parametrize(
    "costs",
    [
        COSTS,
        COSTS.astype("float32"),
        COSTS.reset_index(),
        pl.DataFrame({"client": ["a", "b"], "x": [0, 7], "y": [5, 0]}),
        COSTS.reset_index().to_dict("records"),
    ],
)
def test_labels_are_matched_and_kept(costs):
    for weights in (pd.Series({"b": 100, "a": 1}), {"b": 100, "a": 1}, [1, 100], pl.Series([1, 100])):
        found = wasteloc.locate(costs, 1, weights=weights, fixed={"y": 1, "x": 2})
        assert (found.objective, found.open_sites, found.open_labels) == (6, [1], ["y"])
    assert found.to_frame().to_dict("list") == {"client": ["a", "b"], "site": ["y", "y"]}


def test_labels_that_are_numbers_are_matched_too():
    assert wasteloc.locate(COSTS.to_numpy(), 1, weights={1: 2, 0: 100}).objective == 14
    assert wasteloc.locate(COSTS.set_axis([1, 0]), 1, weights=pd.Series([2, 100])).objective == 14
    assert wasteloc.locate(COSTS.set_axis(["11", "12"], axis=1), 1, fixed=pd.Series({12: 9, 11: 0})).objective == 7
    # Without labels on the costs, two Series still agree with each other.
    weights = pd.Series({"a": 1, "b": 1})
    found = wasteloc.locate(COSTS.to_numpy(), weights=weights, demand=pd.Series({"b": 1, "a": 9}), capacity=[1, 9])
    assert found.assignments == [1, 0]


def test_a_column_of_ids_is_no_site():
    columns = {"id": [101, 102], "x": [0, 7], "y": [5, 0]}
    for costs in (pd.DataFrame(columns), pl.DataFrame(columns)):
        assert wasteloc.locate(costs).to_frame().to_dict("list") == {"client": [101, 102], "site": ["x", "y"]}


def test_what_could_not_be_matched_is_warned_of():
    for weights, doubt in [(pd.Series([1, 100]), "no labels"), ({"a": 1, "b": 100, "c": 5}, "'c'")]:
        with pytest.warns(wasteloc.InputWarning, match=doubt):
            assert wasteloc.locate(COSTS, 1, weights=weights).objective == 5


@pytest.mark.parametrize(
    "x", ["x", ["x"], {"x"}, 0, [0], [True, False], pd.Series({"y": False, "x": True}), {"x": True}]
)
def test_sites_are_opened_and_closed_by_label_position_or_mask(x):
    assert wasteloc.locate(COSTS, 1, open=x).open_labels == ["x"]
    assert wasteloc.locate(COSTS, closed=x).open_labels == ["y"]


def test_what_is_masked_or_not_stored_is_forbidden():
    masked = np.ma.masked_equal([[3, 0], [4, 1]], 0)
    assert [wasteloc.locate(costs, 1).objective for costs in (masked, list(masked))] == [7, 7]
    for layout in (sparse.csr_array, sparse.dok_array, sparse.lil_matrix):
        with pytest.warns(wasteloc.InputWarning, match="1 of 4"):
            assert wasteloc.locate(layout(masked.data), 1).objective == 7
    with pytest.warns(wasteloc.InputWarning, match="leaves out cost 0"):
        assert wasteloc.locate(COSTS.astype(pd.SparseDtype(int, 0)), 1).objective == 5
    with_stored_zero = sparse.coo_array(([3, 0, 4, 1], ([0, 0, 1, 1], [0, 1, 0, 1])))
    assert wasteloc.locate(with_stored_zero, 1).objective == 1


def test_booleans_as_costs_are_warned_of():
    for costs in (COSTS > 1, COSTS.to_numpy() > 1, [[False, True], [True, False]]):
        with pytest.warns(wasteloc.InputWarning, match="True and False"):
            assert wasteloc.locate(costs, 1).objective == 1


def test_narrow_floats_fit_as_their_decimals_do():
    tenths = np.full(10, 0.1, "float32")
    for demand in (tenths, list(tenths), tenths[0], pd.Series(tenths), pl.Series(tenths), tenths.astype("float16")):
        assert wasteloc.locate(np.ones((10, 1)), demand=demand, capacity=1).status == "optimal"
    assert wasteloc.locate([[1]], demand=0.7, capacity=np.float32(0.7)).status == "optimal"


def test_a_client_of_no_weight_goes_to_the_nearest_site_with_room():
    costs = [[0, 9], [9, 0], [8, 1], [1, 8]]
    assert wasteloc.locate(costs, 2, weights=[1, 1, 0, 0]).assignments == [0, 1, 1, 0]
    assert wasteloc.locate(costs, 2, weights=[1, 1, 0, 0], demand=1, capacity=[3, 1]).assignments == [0, 1, 0, 0]


@pytest.mark.parametrize(
    ("costs", "keywords", "reason"),
    [
        (COSTS, {"count": 1, "open": ["x", "y"]}, "count is 1, and open has 2 sites"),
        (COSTS, {"count": 2, "closed": "x"}, "closed leaves 1 site"),
        (COSTS, {"closed": ["x", "y"]}, "Only closed sites can serve clients 'a', 'b'"),
        ([[1, 2], [INF, INF]], {}, "No site can serve client 1"),
        (COSTS, {"demand": [1, 9], "capacity": 5}, "all the demand of client 'b'"),
        (COSTS, {"count": 1, "capacity": 1.5}, "demand is 2 in all, and 1 site can hold at most 1.5"),
        (np.where(np.eye(3), 1, INF), {"count": 1}, "least that will do is count=3"),
        (np.ones((3, 2)), {"count": 2, "demand": 2, "capacity": 3}, "none is split"),
    ],
)
def test_it_says_why_there_is_no_solution(costs, keywords, reason):
    found = wasteloc.locate(costs, **keywords)
    assert (found.status, list(found.to_frame()), len(found.to_frame())) == ("infeasible", ["client", "site"], 0)
    assert reason in found.reason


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
        ({"a": {"x": 1}}, {}, "from_dict"),
        (np.ones((2, 2), "timedelta64[s]"), {}, "not a table"),
        (COSTS.astype("Float64").mask(COSTS == 7), {}, r"costs\['b', 'x'\] is NaN"),
        ([[1e300]], {"weights": 1e300}, "too large"),
        (COSTS, {"count": np.array([5, 6])}, "weights="),
        (COSTS, {"count": True}, "count cannot be True"),
        (COSTS, {"fixed": [False, True]}, "open="),
        (COSTS, {"capacity": np.array([True, False])}, "True or False"),
        (COSTS, {"weights": {"a": 1}}, "no value for the clients 'b'"),
        (COSTS, {"weights": pd.Series({"x": 1, "y": 2})}, "no value for the clients"),
        (COSTS, {"weights": {1, 2}}, "no order"),
        (COSTS, {"weights": COSTS}, "one of its columns"),
        (COSTS.to_numpy(), {"weights": {"a": 1, "b": 2}}, "frame with the same labels"),
        (COSTS.to_numpy(), {"weights": pd.Series({1: 100, 0: 1})}, "another order"),
        (COSTS, {"open": ["z"]}, "'z', which is no site"),
        (COSTS, {"open": pd.Series({"x": 0, "y": 1})}, "True or False"),
        (COSTS, {"open": [-1]}, "no site"),
        (COSTS.set_axis([1, 2], axis=1), {"open": [0]}, "no site"),
        ([[1, 2, 3]], {"open": [0, 1, 0]}, "mask of 0 and 1"),
        (COSTS, {"open": "x", "closed": [True, False]}, "both have 'x'"),
    ],
)
def test_locate_refuses(costs, keywords, message):
    with pytest.raises(wasteloc.InputError, match=message):
        wasteloc.locate(costs, **keywords)


def test_a_split_client_fills_its_nearest_site_and_goes_on_to_the_next():
    costs = pd.DataFrame({"far": [30, 8], "shut": [0, 0], "near": [10, 6]}, index=["city", "village"])
    keywords = {"demand": [10, 2], "capacity": 8, "closed": ["shut"], "open": ["far"]}
    assert "split=True" in wasteloc.locate(costs, **keywords).reason
    found = wasteloc.locate(costs, split=True, **keywords)
    assert (found.status, found.assigned_labels) == ("optimal", ["near", "far"])
    assert found.objective == pytest.approx(0.8 * 10 + 0.2 * 30 + 8)
    assert sorted(found.to_frame().round(9).to_numpy().tolist()) == [
        ["city", "far", 0.2],
        ["city", "near", 0.8],
        ["village", "far", 1.0],
    ]
    with pytest.raises(wasteloc.InputError, match="True or False"):
        wasteloc.locate(costs, split="yes")
