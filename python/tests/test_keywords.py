"""Keywords: that tools see them, how their values are read, and that messages name them."""

import inspect
import pydoc
import re
import runpy
import subprocess
import sys
import typing
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import pytest

import wasteloc
from wasteloc._messages import in_keywords

PYTHON = Path(__file__).parents[1]
TOWNS = pd.DataFrame(
    {
        "name": ["Ash", "Elm", "Oak"],
        "waste": [900, 800, 700],
        "lat": 40,
        "lon": [-8, -7.9, -7.8],
        "coast": [True, False, True],
    }
)
SITES = TOWNS.drop(columns="coast")


def settings(**keywords):
    return wasteloc.solve(SITES, **keywords).to_dict()["settings"]


def test_the_signatures_are_up_to_date():
    script = runpy.run_path(str(PYTHON / "write_signatures.py"))
    assert script["SIGNATURES"].read_text(encoding="utf-8") == script["source"](), (
        "run python3 python/write_signatures.py"
    )


@pytest.mark.parametrize("function", [wasteloc.solve, wasteloc.sweep, wasteloc.rank, wasteloc.check])
def test_every_flag_is_in_the_signature_and_the_help(function, command):
    flags = set(re.findall(r"(?m)^ +--([a-z0-9-]+)", command(function.__name__, "--help").stdout))
    keywords = {flag.replace("-", "_") for flag in flags - {"json", "out", "tree"}}
    parameters = inspect.signature(function).parameters
    assert parameters.keys() - {"region", "events", "plan"} == keywords
    assert parameters["max_stations"].annotation == "int | None"
    assert typing.get_type_hints(function)["max_stations"] == int | None
    assert re.search(r"collection_limit : float \(km\)\s+The longest haul", pydoc.render_doc(function))


def test_mypy_knows_each_keywords_type(tmp_path):
    lines = [
        "import wasteloc",
        'wasteloc.solve("x", max_stations=9, where={"year": 1}, station_size=[(1, 2)], route="fastest").status',
        "wasteloc.locate([[1]], 1, weights={0: 2}, open=[0], time_limit=1.5).open_labels",
        'wasteloc.solve(max_stations="nine")',
        "wasteloc.rank(max_station=9)",
        'wasteloc.sweep(route="prettiest")',
        "wasteloc.locate([[1]], max_stations=9)",
    ]
    (tmp_path / "study.py").write_text("\n".join(lines))
    # Without the site's packages mypy has only the package to read, which is quick.
    mypy = [sys.executable, "-m", "mypy", "--no-site-packages", "--follow-imports=silent", tmp_path / "study.py"]
    ran = subprocess.run([*mypy, "--cache-dir", tmp_path], cwd=PYTHON, capture_output=True, text=True, check=False)
    assert re.findall(r"study.py:(\d+): error", ran.stdout) == ["4", "5", "6", "7"], ran.stdout


def test_values_of_every_library_are_read_as_they_print():
    found = settings(collection_limit=np.float32(25.1), max_stations=np.float64(2), exclusive=np.True_, max_centers=0)
    assert [found[key] for key in ("collection-limit", "max-stations", "exclusive", "max-centres")] == [
        25.1,
        2,
        True,
        0,
    ]
    assert wasteloc.solve(SITES, no_cuts=1, no_fixing=0).status == "optimal"


def test_sites_are_named_by_a_list_a_column_or_a_mask_with_their_names():
    mask = TOWNS.set_index("name")["coast"]
    for given in (["Ash", "Oak"], TOWNS.loc[TOWNS["coast"], "name"], mask, mask.to_dict(), np.array(["Ash", "Oak"])):
        assert settings(close_station=given)["close-station"] == ["Ash", "Oak"]


def test_sizes_and_criteria_take_dicts():
    expected = settings(station_size="5000:10")["station-size"]
    for given in ([(5000, 10)], (5000, 10), {5000: 10}, np.array([[5000.0, 10]])):
        assert settings(station_size=given)["station-size"] == expected
    ranking = wasteloc.rank(SITES, criterion={"waste": "max"})
    assert ranking.to_dict()["criteria"] == [{"name": "waste", "more_is_better": True}]


@pytest.mark.parametrize(
    ("where", "names"),
    [({"coast": True}, ["Ash", "Oak"]), ({"coast!": np.True_}, ["Elm"]), ({"coast": False, "name!": []}, ["Elm"])],
)
def test_where_keeps_rows(where, names):
    assert list(wasteloc.solve(TOWNS, where=where).assignments["name"]) == names


def test_where_finds_a_value_however_it_was_written():
    days = pd.to_datetime(["2024-01-01", "2024-01-02", "2024-01-02"])
    for values, wanted in [
        (days, "2024-01-01"),
        (days, days[0]),
        ([1.234, 2, 2], 1.234),
        ([True, False, False], "yes"),
    ]:
        table = SITES.assign(mark=values)
        points = geopandas.points_from_xy(table["lon"], table["lat"])
        layer = geopandas.GeoDataFrame(table.drop(columns=["lat", "lon"]), geometry=points)
        for sites in (table, layer):
            assert list(wasteloc.solve(sites, where={"mark": wanted}).assignments["name"]) == ["Ash"]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_station": 3}, "no keyword 'max_station'. The nearest is max_stations"),
        ({"criterion": "x"}, "one of rank"),
        ({"max_stations": [8, 9]}, "max_stations cannot be a list.*sweep"),
        ({"max_stations": True}, "max_stations cannot be True. Give a whole number"),
        ({"max_stations": "nine"}, 'max_stations cannot be "nine"'),
        ({"time_limit": -1}, 'time_limit cannot be "-1"'),
        ({"node_order": "best"}, "node_order cannot.*depth-first"),
        ({"no_cuts": "perhaps"}, "no_cuts cannot"),
        ({"collection_limit": np.nan}, "collection_limit cannot be nan"),
        ({"collection_limit": {"Ash": 5}}, "collection_limit cannot be this dict"),
        ({"close_station": TOWNS["coast"]}, "close_station cannot be this mask"),
        ({"close_station": TOWNS}, "close_station cannot be a table"),
        ({"close_station": {"Ash": 0}}, "close_station cannot be this dict"),
        ({"where": {"name": []}}, r"where\['name'\] cannot be \[\]"),
        ({"where": {"name": None}}, r"where\['name'\] cannot be None"),
        ({"where": TOWNS["coast"]}, "filter the table"),
        ({"where": TOWNS.set_index("name")["coast"]}, "filter the table"),
        ({"max_centres": 1, "max_centers": 2}, "two spellings"),
    ],
)
def test_a_refusal_names_the_keyword(keywords, message):
    with pytest.raises(wasteloc.UsageError, match=message) as caught:
        wasteloc.solve(SITES, **keywords)
    assert "--" not in str(caught.value)


@pytest.mark.parametrize("vary", [(), {}, {"max_stations": []}, {"max_stations": [(1, 2)]}, {"max_stations": {1: 2}}])
def test_a_sweep_refuses(vary):
    with pytest.raises(wasteloc.UsageError, match="vary"):
        wasteloc.sweep(SITES, vary)


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("add them up with --sum-rows; if not", "add them up with sum_rows=True; if not"),
        ("Give --decimal-mark point for 1.2.", 'Give decimal_mark="point" for 1.2.'),
        ("as in --waste-unit kg/day: t, kg", 'as in waste_unit="kg/day": t, kg'),
        ("--column lat=A --column lon=B, or", 'column={"lat": "A", "lon": "B"}, or'),
        ('as in --where "name!=Max max-stations".', 'as in where={"name!": "Max max-stations"}.'),
        (r"--where 'a=l'\''$' --where a=2", """where={"a": ["l'$", "2"]}"""),
        ("--max-stations 9 --station-size 10:2.5.", "max_stations=9, station_size=[(10, 2.5)]."),
        ('--where or --on names "--crs"', 'where= or on= names "--crs"'),
        ("Raise max-stations. See a/max-stations.csv", "Raise max_stations. See a/max-stations.csv"),
        ("scenario.toml, row 2: max-stations cannot be", "scenario.toml, row 2: max-stations cannot be"),
    ],
)
def test_flags_become_keywords(message, expected):
    assert in_keywords(message) == expected


def test_a_hint_can_be_pasted():
    with pytest.raises(wasteloc.InputError, match="The nearest is where=") as caught:
        wasteloc.solve(SITES.assign(part=["Côte d'Or", "b", "b"]), where={"part": "Côte d'Orr"})
    hint = re.search(r"where=\{.*?\}", str(caught.value))[0]
    plan = wasteloc.solve(SITES.assign(part=["Côte d'Or", "b", "b"]), **eval(f"dict({hint})"))
    assert list(plan.assignments["name"]) == ["Ash"]


def test_a_remedy_names_keywords():
    printed = str(wasteloc.solve(SITES, max_stations=0, collection_limit=1))
    assert "collection_limit" in printed
    assert "collection-limit" not in printed
