"""What has labels is matched by them, in the sites and in their distances."""

import collections
import io
import warnings

import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import wasteloc

NAMES = ["Ash", "Elm", "Oak"]
TOWNS = {"name": NAMES, "waste": [1, 100, 10], "lat": [40, 40.02, 40], "lon": [-8, -7.98, -7.95]}
KM = np.array([[0, 5, 7], [2, 0, 8], [9, 3, 0]], dtype=float)
ONE_PLANT = {"max_stations": 0, "incinerator": "Ash", "collection_cost": 1}
# Any other order or direction of KM gives another cost.
COST = 100 * 2 + 10 * 9
MATRIX = pd.DataFrame(KM, index=NAMES, columns=NAMES)
PAIRS = MATRIX.stack()

pytestmark = pytest.mark.filterwarnings("error::wasteloc.InputWarning")


def cost(sites, km, **keywords):
    return wasteloc.solve(sites, collection_distances=km, **ONE_PLANT, **keywords).objective


def test_each_kind_of_table_has_the_same_sites():
    frame = pd.DataFrame(TOWNS)
    indexed = frame.set_index("name")
    town = collections.namedtuple("town", TOWNS)
    tables = [
        pl.DataFrame(TOWNS, strict=False),
        pl.DataFrame(TOWNS, strict=False).lazy(),
        frame.to_dict(),
        frame.to_dict("series"),
        frame.to_records(index=False),
        frame.astype({"waste": "float32", "lat": "float32", "lon": "Float32", "name": "category"}),
        indexed.to_dict(),
        indexed.to_dict("index"),
        {"waste": indexed["waste"], "lat": indexed["lat"][::-1], "lon": indexed["lon"].sort_values(ascending=False)},
        {**TOWNS, "waste": {"Oak": 10, "Ash": 1, "Elm": 100}},
        {**TOWNS, "waste": indexed["waste"].sort_values()},
        [town(*row) for row in frame.itertuples(index=False)],
        [row for _, row in frame.iterrows()],
    ]
    expected = wasteloc.solve(TOWNS, **ONE_PLANT)
    for table in tables:
        plan = wasteloc.solve(table, **ONE_PLANT)
        assert (plan.objective, list(plan.assignments["name"])) == (expected.objective, NAMES)


@pytest.mark.parametrize(
    "waste", [{"x": 1, "y": 2, "z": 3}, {2: 10, 0: 1, 1: 100}, {1, 100, 10}, pd.Series([1, 2, 3], index=["Ash"] * 3)]
)
def test_a_column_that_cannot_be_matched_is_refused(waste):
    with pytest.raises(wasteloc.Error, match="waste"):
        wasteloc.solve({**TOWNS, "waste": waste})


def test_booleans_are_yes_and_no_and_never_tonnes():
    for table in (pd.DataFrame, lambda columns: pl.DataFrame(columns, strict=False)):
        plan = wasteloc.solve(table({**TOWNS, "can_host_incinerator": np.array([False, False, True])}))
        assert plan.to_dict()["incinerator"] == "Oak"
        with pytest.raises(wasteloc.InputError, match="not a number"):
            wasteloc.solve(table({**TOWNS, "waste": [True, False, True]}))


def test_a_layer_keeps_its_system_and_takes_any_value():
    points = geopandas.points_from_xy(TOWNS["lon"], TOWNS["lat"], crs=4326).to_crs(3763)
    columns = {"name": NAMES, "waste": TOWNS["waste"], "ratio": [1, np.nan, np.inf], "day": pd.Timestamp(2024, 1, 1)}
    layer = geopandas.GeoDataFrame(columns, geometry=points)
    for table in (layer, layer.rename_geometry("spot"), pd.DataFrame(layer)):
        with pytest.warns(wasteloc.InputWarning, match="ratio"):
            plan = wasteloc.solve(table, **ONE_PLANT)
        assert plan.objective == pytest.approx(wasteloc.solve(TOWNS, **ONE_PLANT).objective)


@pytest.mark.parametrize(
    "km",
    [
        MATRIX.iloc[::-1, [1, 2, 0]],
        MATRIX.reset_index(names="from"),
        pd.DataFrame(KM, columns=NAMES),
        pd.DataFrame(KM, index=NAMES),
        MATRIX.T.rename_axis(index="to", columns="from"),
        PAIRS,
        PAIRS.reset_index(),
        PAIRS.rename_axis(["from", "to"]).swaplevel(),
        pd.DataFrame(PAIRS.reset_index().to_numpy()),
        PAIRS.to_dict(),
        [(*pair, km) for pair, km in PAIRS.items()],
        pl.DataFrame(KM, schema=NAMES, orient="row"),
        pl.DataFrame(KM, orient="row"),
        pl.DataFrame({"name": NAMES[::-1], **MATRIX[::-1].to_dict("list")}),
        pl.DataFrame([(*pair, km) for pair, km in PAIRS.items()], schema=["from", "to", "km"], orient="row"),
        sparse.csr_array(KM),
        sparse.dok_array(KM),
        sparse.csr_matrix(KM).todense(),
    ],
    ids=lambda km: type(km).__name__,
)
def test_each_kind_of_distances_runs_from_row_to_column(km):
    assert cost(TOWNS, km) == COST


def test_a_guess_at_an_order_is_warned_of():
    backwards = MATRIX.iloc[::-1, ::-1]
    for km, doubt in [(MATRIX.to_dict("index"), r"\[from\]\[to\]"), (pl.DataFrame(backwards.to_dict("list")), "order")]:
        with pytest.warns(wasteloc.InputWarning, match=doubt):
            assert cost(TOWNS, km) == COST


def test_what_is_masked_or_not_stored_is_no_road():
    for km in (np.ma.masked_equal(KM, 9), sparse.coo_array(np.where(KM == 9, 0, KM))):
        with pytest.warns(wasteloc.InputWarning, match="no road"):
            assert cost(TOWNS, km) is None


def test_a_float32_distance_at_the_limit_is_within_it():
    km = np.where(KM == 9, 9.1, KM).astype("float32")
    for table in (km, pd.DataFrame(km, index=NAMES, columns=NAMES), pl.DataFrame(km, schema=NAMES, orient="row")):
        assert cost(TOWNS, table, collection_limit=9.1) == pytest.approx(COST + 1, rel=1e-12)


@pytest.mark.parametrize("ids", [[0, 1, 2], [1, 2, 3], [11, 12, 13]])
def test_numbers_along_the_edges_are_ids(ids):
    sites = pd.DataFrame({**TOWNS, "id": ids}).drop(columns=["lat", "lon"]).sort_values("waste")
    km = pd.DataFrame(KM, index=ids, columns=ids)
    assert cost(sites, km) == COST
    assert cost(sites, pd.read_csv(io.StringIO(km.to_csv()), index_col=0)) == COST


def test_the_numbers_that_pandas_gives_are_never_matched_in_silence():
    sites = pd.DataFrame(TOWNS).drop(columns=["lat", "lon"])
    with pytest.warns(wasteloc.InputWarning, match="matched with the sites' ids"):
        assert cost(sites.assign(id=[0, 1, 2]).sort_values("waste"), pd.DataFrame(KM)) == COST
    with pytest.raises(wasteloc.InputError, match="to_numpy"):
        cost(sites.sort_values("waste"), pd.DataFrame(KM))


def test_a_matrix_may_share_the_index_of_the_sites():
    for index in ([7, 5, 6], ["x", "y", "z"]):
        sites = pd.DataFrame(TOWNS, index=index)
        assert cost(sites.sort_values("waste"), pd.DataFrame(KM, index=index, columns=index)) == COST
    assert cost(pd.DataFrame(TOWNS).loc[[2, 0]], pd.DataFrame(KM), collection_limit=99) == 10 * 9


@pytest.mark.parametrize(
    "km", [MATRIX.to_dict("list"), KM > 3, pd.Series([1, 2, 3]), 5, KM[0], pd.DataFrame(KM, columns=NAMES)[::-1]]
)
def test_distances_that_say_too_little_are_refused(km):
    with warnings.catch_warnings(action="ignore"), pytest.raises(wasteloc.Error, match="collection_distances"):
        cost(TOWNS, km)
