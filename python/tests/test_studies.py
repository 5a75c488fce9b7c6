"""A plan against a baseline, with its hauls, its closures and its years."""

import pandas as pd
import pytest

import wasteloc

TOWNS = pd.DataFrame(
    {
        "name": ["Ash", "Elm", "Oak"],
        "waste": 800,
        "recyclables": 80,
        "population": [6000, 3000, 1000],
        "existing_centre": True,
        "existing_incinerator": [True, False, False],
    }
)
STUDY = {
    "collection_distances": [[0, 15, 40], [10, 0, 30], [40, 30, 0]],
    "collection_cost": 1,
    "transfer_cost": 0.5,
    "recycling_limit": 30,
    "may_close": "centre",
    "centre_running_cost": 1000,
    "station_cost": 9000,
}


def test_a_plan_has_its_saving_its_closures_its_hauls_and_its_years():
    plan = wasteloc.solve(TOWNS, baseline="today", years=2, transfer_co2=0.9, **STUDY)
    assert (plan.cost["total"], plan.baseline["cost"]["total"], plan.present_value) == (35_800, 43_000, 71_600)
    assert plan.changes["saving"]["total"] == 7200
    assert (plan.cost_per_tonne, plan.cost_per_resident) == pytest.approx((35_800 / 2640, 3.58))
    assert {it["setting"] for it in plan.defaults if "co2" in it["setting"]} == {"collection-co2"}
    assert plan.closed[["name", "kind"]].to_numpy().tolist() == [["Elm", "centre"]]
    assert plan.hauls["cost"].sum() == plan.cost["transport"]
    assert (list(plan.years["year"]), list(plan.years["bill"])) == ([1, 2], [35_800] * 2)
    assert (plan.access["longest_km"], plan.trucks["collection"]["trips"]) == (10, 330)
    assert plan.co2["transfer"] == pytest.approx(800 / 22 * 80 * 0.9 / 1000)


def test_frames_keep_their_columns_and_types_without_a_plan():
    plan = wasteloc.solve(TOWNS, **STUDY)
    none = wasteloc.solve(TOWNS, max_stations=0, **STUDY)
    assert (none.baseline, none.changes, none.present_value, none.access) == (None,) * 4
    for name in ("hauls", "closed", "years"):
        assert getattr(none, name).empty
        assert list(getattr(none, name).dtypes.items()) == list(getattr(plan, name).dtypes.items())


def test_a_list_of_facilities_is_a_plan_to_check_and_a_baseline():
    for listed in ({"stations": ["Oak"], "centres": ["Elm"]}, {"name": ["Oak", "Elm"], "kind": ["station", "centre"]}):
        checked = wasteloc.check(TOWNS, listed, **STUDY)
        assert (checked.cost["total"], checked.extra_cost) == (37_600, 1800)
        assert list(checked.hauls.query("kind == 'recycling'")["to"]) == ["Elm"] * 3
        assert wasteloc.solve(TOWNS, baseline=listed, **STUDY).changes["saving"]["total"] == 1800
    plan = wasteloc.solve(TOWNS, **STUDY)
    assert wasteloc.solve(TOWNS, baseline=plan, **STUDY).changes["moved"] == []


def test_names_alone_do_where_each_site_hosts_one_kind():
    towns = TOWNS.assign(existing_centre=False, can_host_station=[False, False, True], can_host_centre=False)
    study = {key: STUDY[key] for key in ("collection_distances", "collection_cost", "transfer_cost", "station_cost")}
    checked = wasteloc.check(towns, ["Oak"], **study)
    assert (checked.cost["total"], checked.extra_cost) == (33_000, 0)
    assert wasteloc.solve(towns, baseline=checked, **study).changes["opened"] == []
    with pytest.raises(wasteloc.UsageError, match='Give "today"'):
        wasteloc.solve(towns, baseline=True, **study)


def test_a_sweep_has_each_points_saving():
    sweep = wasteloc.sweep(TOWNS, {"waste_factor": [1, 1.2]}, baseline="today", **STUDY)
    assert list(sweep.to_frame()["saving"]) == [7200, 10_240]
    plan = wasteloc.solve(TOWNS, **STUDY)
    assert wasteloc.rank(TOWNS, kind="centre", baseline=plan, **STUDY).to_dict()["changes"]["saving"]["total"] == 0


def test_a_split_plan_comes_back_from_its_frame():
    study = {**STUDY, "split": True, "close_centre": "Elm", "centre_capacity": 130}
    plan = wasteloc.solve(TOWNS, **study)
    assert list(plan.assignments["centre_2"].dropna()) == ["Oak"]
    assert wasteloc.check(TOWNS, plan.assignments, **study).cost == pytest.approx(plan.cost)
