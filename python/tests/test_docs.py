"""The notebook and the manual's examples run."""

import doctest
import re
import shutil
from pathlib import Path

import nbclient
import nbformat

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


def test_the_manual(tmp_path, monkeypatch):
    shutil.copy(ROOT / "data/regions/lesson-24/sites.csv", tmp_path / "towns.csv")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec("\n".join(examples), names)
    assert names["mine"].objective == names["plan"].objective


def test_the_docstring():
    assert doctest.testmod(wasteloc) == (0, 3)
