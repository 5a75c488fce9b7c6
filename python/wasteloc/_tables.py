"""Frames, arrays and plain lists as the files that the command reads, so that both are read by the same rules.

pandas is never imported here: whoever holds a frame has imported it already.
"""

import csv
import json
import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ._errors import InputError, UsageError


def is_frame(value: object) -> bool:
    """Whether it is a DataFrame or a GeoDataFrame."""
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def write_table(table: Any, stem: Path) -> Path:
    """Writes a frame, a dict of columns or a list of dicts, and gives the file."""
    if is_frame(table):
        table = _with_index_as_columns(table)
        if getattr(table, "active_geometry_name", None) is not None:
            return _write_layer(table, stem)
        return _write_csv(stem, table.columns, table.itertuples(index=False, name=None))
    if isinstance(table, Mapping) and all(is_list(column) for column in table.values()):
        columns = [list(column) for column in table.values()]
        if len({len(column) for column in columns}) > 1:
            raise InputError(f"{stem.name}: the columns differ in length. Give each a value for every row.")
        return _write_csv(stem, table, zip(*columns, strict=True))
    rows = list(table) if is_list(table) else [table]
    if not all(isinstance(row, Mapping) for row in rows):
        kinds = "a path, a DataFrame, a dict of columns or a list of dicts"
        raise UsageError(f"{stem.name} cannot be this {type(table).__name__}. Give {kinds}.")
    header = list(dict.fromkeys(key for row in rows for key in row))
    return _write_csv(stem, header, ([row.get(key) for key in header] for row in rows))


def write_plan(plan: Any, stem: Path) -> Path:
    """Writes a plan's JSON, or a table of its assignments."""
    if isinstance(plan, Mapping) and "assignments" in plan:
        path = stem.with_suffix(".json")
        path.write_text(json.dumps(plan), encoding="utf-8")
        return path
    return write_table(plan, stem)


def write_distances(table: Any, stem: Path, site_names: Callable[[], Sequence[str]]) -> Path:
    """Writes a labelled matrix, a table of pairs, or a square array in the order of the sites."""
    if is_frame(table):
        if _is_numbered(table.index) and _is_numbered(table.columns):
            return write_distances(table.to_numpy(), stem, site_names)
        is_matrix = not _is_numbered(table.index) and (
            table.index.dtype.kind not in "iu" or table.index.name is not None or table.columns.dtype.kind in "iu"
        )
        if not is_matrix or table.index.nlevels > 1:
            return write_table(table, stem)
        return _write_csv(stem, ["", *table.columns], table.itertuples(name=None), missing="NaN")
    if isinstance(table, Mapping) or not is_list(table):
        return write_table(table, stem)
    rows = table.tolist() if hasattr(table, "tolist") else list(table)
    if rows and isinstance(rows[0], Mapping):
        return write_table(rows, stem)
    names = site_names()
    if len(rows) != len(names) or not all(is_list(row) and len(row) == len(names) for row in rows):
        cure = "Give one row and one column for each site, in their order, or a DataFrame with names along both edges"
        raise InputError(f"{stem.name}: the array is not {len(names)} by {len(names)}. {cure}.")
    return _write_csv(stem, ["", *names], ([name, *row] for name, row in zip(names, rows, strict=True)), missing="NaN")


def is_list(value: object) -> bool:
    """Whether it holds several values. Text is one value, and so is an array of no dimensions."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def plain(value: Any) -> Any:
    """Python's own number or bool for one of NumPy's."""
    return value.item() if getattr(value, "ndim", None) == 0 else value


def _is_numbered(index: Any) -> bool:
    """Whether the labels only count from 0, as pandas makes them when it is given none."""
    return index.name is None and list(index) == list(range(len(index)))


def _with_index_as_columns(frame: Any) -> Any:
    """An index with a name is data. One without is the sites' names if it is text and no column has them."""
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    if named:
        return frame.reset_index(named)
    has_names = any(str(header).lower() == "name" for header in frame.columns)
    if frame.index.names == [None] and frame.index.inferred_type == "string" and not has_names:
        return frame.reset_index(names="name")
    return frame


def _write_layer(layer: Any, stem: Path) -> Path:
    path = stem.with_suffix(".geojson")
    path.write_text(layer.to_json(drop_id=True, to_wgs84=layer.crs is not None, default=str), encoding="utf-8")
    return path


def _write_csv(stem: Path, header: Iterable[Any], rows: Iterable[Iterable[Any]], missing: str = "") -> Path:
    path = stem.with_suffix(".csv")
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow(_cell(title, "") for title in header)
        writer.writerows([_cell(value, missing) for value in row] for row in rows)
    return path


def _cell(value: Any, missing: str) -> str:
    value = plain(value)
    if isinstance(value, float):
        if math.isnan(value):
            return missing
        text = repr(value).removesuffix(".0")
        # In a file 1.234 might mean a thousand and more, but 1.2340 cannot.
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, bool):
        return "yes" if value else "no"
    return missing if value is None or type(value).__name__ in ("NAType", "NaTType") else str(value)
