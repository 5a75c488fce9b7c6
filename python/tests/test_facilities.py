"""Tables of facilities and of times, as paths and as frames."""

import geopandas
import numpy as np
import pandas as pd
import pytest

import wasteloc

TOWNS = pd.DataFrame({"name": [7, 8], "waste": [800, 80], "lat": [40, 40.1], "lon": [-8, -8]})
PLANTS = pd.DataFrame(
    {
        "name": ["Near", "Far"],
        "kind": ["landfill", "landfill"],
        "licensed": [False, True],
        "fee": [1.125, 2],
        "lat": [40, 40.1],
        "lon": [-8.01, -8.01],
    }
)
FEES_ALONE = {"max_stations": 0, "collection_cost": 0}

pytestmark = pytest.mark.filterwarnings("ignore:.*these columns were not used")


def test_facilities_are_a_path_a_frame_a_layer_rows_or_several(tmp_path):
    PLANTS.assign(fee=["1.1250", "2"]).to_csv(tmp_path / "plants.csv", index=False)
    points = geopandas.points_from_xy(PLANTS.lon, PLANTS.lat)
    layer = geopandas.GeoDataFrame(PLANTS.drop(columns=["lat", "lon"]), geometry=points, crs=4326).to_crs(32629)
    forms = [
        tmp_path / "plants.csv",
        PLANTS,
        layer,
        PLANTS.to_dict("records"),
        [PLANTS[1:], PLANTS[:1].to_dict("list")],
    ]
    for facilities in forms:
        plan = wasteloc.solve(TOWNS, facilities=facilities, **FEES_ALONE)
        assert plan.objective == 880 * 1.125
        assert list(plan.assignments["name"])[:2] == [7, 8]


def test_rows_of_facilities_are_chosen_by_their_own_values():
    plan = wasteloc.solve(TOWNS, facilities=PLANTS, facilities_where={"licensed": True}, **FEES_ALONE)
    assert plan.objective == 880 * 2


def test_a_hint_for_facilities_is_in_keywords():
    landfills = PLANTS.drop(columns="kind").rename(columns={"name": "Landfill name"})
    with pytest.raises(wasteloc.InputError, match='facilities_kind="landfill"'):
        wasteloc.solve(TOWNS, facilities=landfills)
    assert wasteloc.solve(TOWNS, facilities=landfills, facilities_kind="landfill", **FEES_ALONE).objective == 990


def test_minutes_alone_cost_a_haul_by_the_hour():
    towns = {"name": ["Ash", "Elm"], "waste": [8, 80]}
    minutes = pd.DataFrame(np.array([[0, 20], [30, 0]]), index=towns["name"], columns=towns["name"])
    forms = [(minutes, None), (minutes.to_numpy(), None), (minutes.stack(), None), (60 * minutes, "s")]
    for times, unit in forms:
        plan = wasteloc.solve(
            towns, collection_times=times, time_unit=unit, collection_hour_cost=50, max_stations=0, incinerator="Ash"
        )
        # Ten trips, each of an hour there and back.
        assert plan.objective == pytest.approx(500)


def test_an_array_of_distances_has_the_facilities_after_the_towns():
    km = np.array([[0, 9, 1, 5], [9, 0, 7, 2], [1, 7, 0, 9], [5, 2, 9, 0]])
    plants = PLANTS[["name", "kind"]]
    plan = wasteloc.solve(
        TOWNS[["name", "waste"]], facilities=plants, collection_distances=km, max_stations=0, collection_cost=1
    )
    assert plan.objective == 800 * 1 + 80 * 2
