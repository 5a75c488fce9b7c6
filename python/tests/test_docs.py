"""The notebook and the manual's examples run."""

import contextlib
import doctest
import re
import shutil
from itertools import combinations
from pathlib import Path

import dask
import nbclient
import nbformat
import numpy as np
import pytest

import wasteloc

ROOT = Path(__file__).parents[2]


def test_the_notebook_goes_from_a_table_to_a_map(tmp_path):
    shutil.copytree(ROOT / "data/regions", tmp_path / "data/regions")
    folder = tmp_path / "notebooks"
    folder.mkdir()
    notebook = nbformat.read(ROOT / "notebooks/table-to-map.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(folder), timeout=300)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("Abraveses" in output.get("data", {}).get("image/svg+xml", "") for output in outputs)
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    assert (folder / "plan/map.svg").exists()


@pytest.fixture(scope="module")
def manual(tmp_path_factory):
    """The names that the manual's examples leave behind."""
    folder = tmp_path_factory.mktemp("manual")
    shutil.copy(ROOT / "data/regions/lesson-24/sites.csv", folder / "towns.csv")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    with contextlib.chdir(folder), dask.config.set(scheduler="processes", num_workers=1):
        exec("\n".join(examples), names)
    return names


def test_the_manuals_rule_reaches_the_optimum(manual):
    assert manual["mine"].objective == manual["plan"].objective


def test_the_manuals_sweeps_in_other_processes_are_the_built_in_one(manual):
    expected = [row["objective"] for row in wasteloc.sweep(manual["towns"], {"max_stations": range(8, 12)}).rows]
    for plans in (manual["by_joblib"], manual["by_dask"]):
        assert [plan.objective for plan in plans] == expected


@pytest.mark.parametrize("seed", range(10))
def test_the_manuals_recipes_agree_with_brute_force(manual, seed):
    random = np.random.default_rng(seed)
    km = random.uniform(0, 30, (12, 6))
    people = random.integers(1, 99, 12)
    radius = km.min(axis=1).max() if seed % 2 else 8
    nearest = {sites: km[:, sites].min(axis=1) for size in range(1, 7) for sites in combinations(range(6), size)}
    pairs = list(combinations(range(6), 2))

    sites = tuple(manual["maximal_covering"](km, people, radius, 2).open_sites)
    assert people @ (nearest[sites] <= radius) == max(people @ (nearest[pair] <= radius) for pair in pairs)
    fewest = min((len(sites) for sites in nearest if nearest[sites].max() <= radius), default=None)
    assert manual["set_covering"](km, radius).objective == fewest
    sites = tuple(manual["p_centre"](km, 2).open_sites)
    assert (len(sites), nearest[sites].max()) == (2, min(nearest[pair].max() for pair in pairs))


def test_the_docstring():
    assert doctest.testmod(wasteloc) == (0, 3)
