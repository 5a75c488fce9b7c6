"""Every way of giving a region has the answer that the command gives for its files."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest

import wasteloc
from wasteloc._messages import in_keywords

REGIONS = Path(__file__).parents[2] / "data/regions"
TOWNS = REGIONS / "lesson-24/sites.csv"
LINE = {"name": ["Ash", "Elm", "Oak"], "waste": [100, 10, 1]}
# One way differs from the other, so that a transposed table has another optimum.
KM = [[0, 5.125, 9], [1.234, 0, 4], [2.5, 4, 0]]
ONE_SITE = {"max_stations": 0, "incinerator": "Ash", "collection_cost": 1}

pytestmark = pytest.mark.filterwarnings("ignore:.*scenario.toml.*not read")


@pytest.fixture
def towns():
    return pd.read_csv(TOWNS)


def untimed(result):
    return {key: value for key, value in result.items() if key != "stats"}


def test_the_dict_and_the_files_are_the_commands(command, tmp_path):
    flags = ["--max-stations=12", "--open-station=Abraveses", "--exclusive=false", "--no-fixing", "--alternatives=2"]
    printed = command("solve", TOWNS, "--json", "--out", tmp_path / "command", *flags)
    plan = wasteloc.solve(
        TOWNS, max_stations=12, open_station=["Abraveses"], exclusive=False, no_fixing=True, alternatives=2
    )
    assert plan.status == "optimal"
    assert untimed(plan.to_dict()) == untimed(json.loads(printed.stdout))
    saved = plan.save(tmp_path / "module")
    assert sorted(path.name for path in saved) == sorted(path.name for path in (tmp_path / "command").iterdir())
    assert plan.map.svg == (tmp_path / "command/map.svg").read_text(encoding="utf-8")


def test_each_kind_of_table_is_the_same_region(towns):
    expected = wasteloc.solve(TOWNS, max_stations=9).objective
    points = geopandas.points_from_xy(towns.lon, towns.lat)
    layer = geopandas.GeoDataFrame(towns.drop(columns=["lat", "lon"]), geometry=points, crs=4326)
    indexed = towns.set_index("name")
    kinds = [towns, indexed, indexed.rename_axis(None), towns.convert_dtypes(), layer, layer.to_crs(3763)]
    for table in [*kinds, towns.to_dict("list"), towns.to_dict("records")]:
        plan = wasteloc.solve(table, max_stations=np.int64(9))
        assert plan.objective == pytest.approx(expected, rel=1e-7)
        assert plan.warnings == []
        assert "wasteloc-" not in plan.to_dict()["read"]
    joined = wasteloc.solve(towns[["name", "waste"]], join=layer[["name", "geometry"]], max_stations=9)
    assert joined.objective == pytest.approx(expected)


def test_reading_flags_take_dicts(towns):
    years = pd.concat([towns.assign(year=2023, waste=1.0), towns.assign(year=2024)]).rename(columns={"waste": "Lixo"})
    plan = wasteloc.solve(years, where={"year": 2024}, column={"waste": "Lixo"}, max_stations=9)
    assert plan.objective == wasteloc.solve(towns, max_stations=9).objective


def test_distances_run_from_row_to_column():
    matrix = pd.DataFrame(KM, index=LINE["name"], columns=LINE["name"])
    pairs = matrix.rename_axis(index="from", columns="to").stack().rename("km")
    for table in [KM, np.array(KM), pd.DataFrame(KM), matrix, matrix.iloc[::-1], pairs.to_frame(), pairs.reset_index()]:
        plan = wasteloc.solve(LINE, collection_distances=table, **ONE_SITE)
        assert plan.objective == pytest.approx(10 * 1.234 + 2.5)
        assert plan.warnings == []
    assert plan.map is None


@pytest.mark.parametrize("no_road", [np.nan, np.inf])
def test_a_missing_distance_is_no_road(no_road):
    km = np.array(KM)
    km[2, 0] = no_road
    with pytest.warns(wasteloc.InputWarning, match="no road"):
        plan = wasteloc.solve(LINE, collection_distances=km, **ONE_SITE)
    assert (plan.status, plan.objective, plan.facilities.empty) == ("infeasible", None, True)
    assert "Oak" in str(plan)


def test_roads():
    if "WASTELOC_REFERENCE" not in os.environ:
        pytest.skip("needs WASTELOC_REFERENCE")
    roads = Path(os.environ["WASTELOC_REFERENCE"], "roads")
    places = pd.read_csv(roads / "andorra/places.csv")[["name", "lat", "lon"]].head(6).assign(waste=1000)
    routed = wasteloc.solve(places, roads=roads / "andorra.osm.pbf", max_stations=2)
    assert (routed.status, routed.to_dict()["distances_estimated"]) == ("optimal", False)
    assert routed.objective != wasteloc.solve(places, max_stations=2).objective


def test_names_stay_text():
    for names in (["007", "1", "2.50"], ["=1+1", "<script>alert(1)</script>", 'Á, "b"']):
        sites = {"name": names, "waste": [3, 2, 1], "lat": [40, 40.01, 40.02], "lon": [-8, -8, -8]}
        plan = wasteloc.solve(sites)
        assert list(plan.assignments["name"]) == names
        assert wasteloc.check(sites, plan.assignments).extra_cost == pytest.approx(0)
        assert "<script>alert" not in plan.to_html() + plan._repr_svg_()
        assert plan._repr_html_().count("<") == 2


def test_frames_agree_with_the_json(towns):
    plan = wasteloc.solve(towns, max_stations=9)
    stations = plan.facilities.query("facility == 'station' and not existing")
    assert list(stations["name"]) == [station["name"] for station in plan.to_dict()["stations"]]
    assert plan.assignments["waste"].sum() == pytest.approx(towns["waste"].sum())
    assert set(geopandas.GeoDataFrame.from_features(plan, crs=4326).geom_type) >= {"Point", "LineString"}


def test_sweep_rank_and_check(command, towns):
    sweep = wasteloc.sweep(towns, {"max_stations": [8, 9, None]})
    assert list(sweep.to_frame()["objective"]) == pytest.approx(
        [wasteloc.solve(towns, max_stations=most).objective for most in (8, 9, None)], abs=0.01
    )
    ranking = wasteloc.rank(towns, max_stations=9, criterion="population:max")
    printed = json.loads(command("rank", TOWNS, "--max-stations=9", "--criterion=population:max", "--json").stdout)
    assert list(map(untimed, ranking.rows)) == list(map(untimed, printed["rows"]))
    assert list(ranking.to_frame()["efficient"]) == [row["efficient"] for row in printed["rows"]]

    plan = wasteloc.solve(towns, max_stations=9)
    for given in (plan, plan.to_dict(), plan.assignments):
        checked = wasteloc.check(towns, given, max_stations=9)
        assert (checked.feasible, checked.extra_cost) == (True, pytest.approx(0, abs=1e-6))
    with pytest.warns(wasteloc.InputWarning, match="other settings"):
        too_many = wasteloc.check(towns, plan, max_stations=8)
    assert (too_many.feasible, len(too_many.to_frame())) == (False, 1)


def test_errors_are_the_commands(command, tmp_path):
    text = "name,waste,lat,lon\nAsh,-5,40,-8\nElm,much,40.1,-8\n"
    (tmp_path / "sites.csv").write_text(text)
    printed = command("solve", tmp_path / "sites.csv")
    assert printed.returncode == 1
    with pytest.raises(wasteloc.InputError) as from_file:
        wasteloc.solve(tmp_path / "sites.csv")
    assert [f"error: {line}" for line in str(from_file.value).splitlines()] == in_keywords(printed.stderr).splitlines()
    with pytest.raises(ValueError, match=r'(?m)^sites.csv, row 2, column "waste"'):
        wasteloc.solve(pd.read_csv(io.StringIO(text)))


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"max_stations": 2.5}, wasteloc.UsageError, "2.5"),
        ({"threads": 0}, wasteloc.UsageError, "threads"),
        ({"branching": "best"}, wasteloc.UsageError, "pseudocost"),
        ({"region": 7}, wasteloc.UsageError, "DataFrame"),
        ({"region": "--nowhere"}, wasteloc.InputError, "no such file"),
        ({"region": LINE, "collection_distances": np.ones((2, 3))}, wasteloc.InputError, "3 by 3"),
        ({"region": {"name": ["Ash"], "waste": [1, 2]}}, wasteloc.InputError, "length"),
    ],
)
def test_bad_arguments(keywords, kind, message):
    with pytest.raises(kind, match=message):
        wasteloc.solve(**keywords)


def test_warnings_point_at_the_caller(towns):
    with pytest.warns(wasteloc.InputWarning, match=r"^sites.csv.*mayor") as caught:
        plan = wasteloc.solve(towns.assign(mayor="x"), max_stations=9)
    assert [(str(it.message), it.filename) for it in caught] == [(plan.warnings[0], __file__)]


def test_an_input_is_never_overwritten(towns, tmp_path):
    towns.to_csv(tmp_path / "facilities.csv", index=False)
    with pytest.raises(wasteloc.OutputError):
        wasteloc.solve(tmp_path / "facilities.csv", max_stations=9).save(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["facilities.csv"]


def test_pandas_and_numpy_are_optional():
    program = f"""
import sys
sys.modules["pandas"] = sys.modules["numpy"] = None
import wasteloc
plan = wasteloc.solve({LINE}, collection_distances={KM}, **{ONE_SITE})
print(plan.status, wasteloc.locate({KM}, count=1).status)
plan.facilities
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert ran.stdout == "optimal optimal\n"
    assert "a frame needs pandas" in ran.stderr
