"""Results keep their ids, types and columns, and travel between processes."""

import math
import multiprocessing
import pickle

import pandas as pd
import pytest

import wasteloc

TOWNS = pd.DataFrame({"name": ["Ash", "Elm", "Oak"], "waste": [900, 800, 700], "lat": 40, "lon": [-8, -7.9, -7.8]})
NO_PLAN = {"max_stations": 0, "collection_limit": 1}


def every_result():
    plan = wasteloc.solve(TOWNS, events=True, alternatives=2)
    sweep = wasteloc.sweep(TOWNS, {"max_stations": [0, 1]})
    return [plan, wasteloc.solve(TOWNS, **NO_PLAN), sweep, wasteloc.rank(TOWNS), wasteloc.check(TOWNS, plan)]


def test_results_pickle(tmp_path):
    for result in every_result():
        copy = pickle.loads(pickle.dumps(result))
        assert (copy.to_dict(), str(copy), copy.to_html()) == (result.to_dict(), str(result), result.to_html())
        assert copy.save(tmp_path / str(id(result)))[0].read_text(encoding="utf-8").startswith("{")
    location = wasteloc.locate([[1, 2]])
    assert pickle.loads(pickle.dumps(wasteloc.Interrupted(location))).result == location


def test_a_copy_in_another_directory_still_spares_its_input(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TOWNS.to_csv("facilities.csv", index=False)
    pickled = pickle.dumps(wasteloc.solve("facilities.csv"))
    monkeypatch.chdir(tmp_path.parent)
    with pytest.raises(wasteloc.OutputError):
        pickle.loads(pickled).save(tmp_path)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_child_solves_after_its_parent_has():
    expected = list(map(repr, every_result()))
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert list(map(repr, pool.apply_async(every_result).get(timeout=60))) == expected


@pytest.mark.parametrize("ids", [[13, 11, 12], ["013", "011", "012"], ["13", "11", "12"]])
def test_ids_come_back_as_they_were_given(ids):
    towns = TOWNS.assign(code=ids)
    id_of = dict(zip(towns["name"], ids, strict=True))
    for table in (towns, towns.set_index("code")):
        plan = wasteloc.solve(table)
        assert len(towns.merge(plan.assignments, left_on=["code", "name"], right_on=["id", "name"])) == 3
        for frame in (plan.facilities, wasteloc.rank(table).to_frame()):
            assert list(frame["id"]) == [id_of[name] for name in frame["name"]]
        assert wasteloc.check(table, plan.assignments).feasible


def test_a_files_ids_are_numbers_unless_that_loses_something(tmp_path):
    for ids in ([13, 11, 12], ["013", "011", "012"]):
        TOWNS.assign(id=ids).to_csv(tmp_path / "towns.csv", index=False)
        assert list(wasteloc.solve(tmp_path / "towns.csv").assignments["id"]) == ids


@pytest.mark.parametrize("header", ["name", "id"])
def test_sites_that_are_called_by_numbers_stay_so(header):
    towns = TOWNS.drop(columns="name").assign(**{header: [30, 10, 20]})
    plan = wasteloc.solve(towns, incinerator=30, open_station=20, max_stations=1)
    assert list(plan.assignments[header]) == list(plan.assignments["name"]) == [30, 10, 20]
    assert list(plan.assignments["station"].dropna()) == [20]
    assert wasteloc.check(towns, plan.assignments).feasible


def test_frames_have_the_same_columns_and_types_with_a_plan_or_without():
    towns = TOWNS.assign(id=[1, 2, 3])
    plan = wasteloc.solve(towns)
    none = wasteloc.solve(towns, **NO_PLAN)
    broken = wasteloc.check(towns, plan.assignments, **NO_PLAN)
    pairs = [(plan.facilities, none.facilities), (plan.assignments, none.assignments)]
    for full, empty in [*pairs, (broken.to_frame(), wasteloc.check(towns, plan).to_frame())]:
        assert (full.empty, empty.empty) == (False, True)
        assert list(empty.dtypes.items()) == list(full.dtypes.items())
    assert plan.assignments["waste"].dtype == float


def test_a_sweeps_frame_keeps_the_types_of_its_settings():
    vary = {"max_stations": [0, None], "exclusive": [True, False]}
    frame = wasteloc.sweep(TOWNS, vary, collection_limit=1).to_frame()
    assert [str(frame[title].dtype) for title in ("max-stations", "exclusive", "stations")] == [
        "Int64",
        "bool",
        "Int64",
    ]
    assert list(frame["exclusive"]) == [True, False, True, False]


def test_a_criterion_does_not_displace_a_column_of_its_name():
    frame = wasteloc.rank(TOWNS.assign(transport=5), criterion="transport").to_frame()
    assert (list(frame["transport"]), list(frame["transport.1"])) == (list(frame["objective"]), [5, 5, 5])


def test_an_edit_lasts_and_is_never_passed_over_in_silence(tmp_path):
    plan = wasteloc.solve(TOWNS, max_stations=0)
    plan.assignments["remark"] = "seen"
    assert wasteloc.check(TOWNS, plan, max_stations=0).warnings == []
    plan.assignments.loc[0, "station"] = "Oak"
    plan.assignments.loc[2, "hosts"] = "station"
    assert not wasteloc.check(TOWNS, plan.assignments, max_stations=0).feasible
    with pytest.warns(wasteloc.InputWarning, match="as it was solved"):
        assert wasteloc.check(TOWNS, plan, max_stations=0).feasible
    with pytest.warns(wasteloc.InputWarning, match="as it was solved"):
        plan.save(tmp_path)


def test_a_sweep_counts_openings_and_names_the_safest_facilities():
    towns = TOWNS.assign(existing_station=[True, False, False])
    vary = {"station_running_cost": [0, 1e6], "may_close": [None, ["station", "centre"]]}
    sweep = wasteloc.sweep(towns, vary, regret=True, collection_limit=500)
    frame = sweep.to_frame()
    assert list(frame["may-close"].fillna("")) == ["", "station+centre"] * 2
    assert frame["closed"].iloc[3] == 1
    assert sweep.openings.query("facility == 'station'")["points"].sum() == frame["stations"].sum()
    worst = sweep.regret.query("set == 1")["extra_cost"].max()
    assert sweep.safest["worst_extra_cost"] == pytest.approx(worst, abs=0.01)
    with pytest.raises(wasteloc.UsageError, match="regret=True"):
        _ = wasteloc.sweep(TOWNS, {"split": [False]}).safest


def test_stations_are_ranked_by_their_cost_to_lose_or_to_open():
    frame = wasteloc.rank(TOWNS, kind="station", station_cost=100).to_frame()
    best = wasteloc.solve(TOWNS, station_cost=100).objective
    for name, to_open, to_lose in frame[["name", "extra_cost", "cost_to_lose"]].itertuples(index=False):
        assert wasteloc.solve(TOWNS, station_cost=100, open_station=name).objective == pytest.approx(
            best + to_open, abs=0.01
        )
        if not math.isnan(to_lose):
            without = wasteloc.solve(TOWNS, station_cost=100, close_station=name).objective
            assert without == pytest.approx(best + to_lose, abs=0.01)
    assert frame["cost_to_lose"].notna().any()
