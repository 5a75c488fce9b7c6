"""Tables as the files that the command reads, so that both are read by the same rules."""

import csv
import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ._columns import Columns, title_of
from ._errors import InputError
from ._values import is_list, is_missing, plain, text, values_of


def write_table(table: Columns, stem: Path) -> Path:
    """Writes a table or a layer, and gives the file."""
    table = table.with_index_as_names()
    if table.shapes is None:
        return write_csv(stem, table.header, table.rows())
    return _write_layer(table, table.shapes, stem)


def write_plan(plan: Any, stem: Path) -> Path:
    """Writes a plan's JSON, or a table of its assignments or of its open facilities."""
    fields = ("assignments", "incinerator", "incinerators", "stations", "centres")
    if isinstance(plan, Mapping) and "name" not in plan and any(field in plan for field in fields):
        path = stem.with_suffix(".json")
        path.write_text(json.dumps(plan, default=_json_value), encoding="utf-8")
        return path
    table = Columns.of(plan, stem.name).with_index_as_names()
    return write_csv(stem, table.header, table.rows())


def write_csv(stem: Path, header: Iterable[Any], rows: Iterable[Iterable[Any]], missing: str = "") -> Path:
    """Writes rows, with `missing` where there is no value."""
    path = stem.with_suffix(".csv")
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerow("" if is_missing(title) else title_of(title) for title in header)
        writer.writerows([missing if is_missing(value) else _cell(value) for value in row] for row in rows)
    return path


def as_written(wanted: Any, table: Columns, title: str) -> Any:
    """A value of a column as the table's file has it, so that `where` finds True, a day or 1.234 there."""
    if is_list(wanted):
        return wanted if isinstance(wanted, Mapping) else [as_written(it, table, title) for it in values_of(wanted)]
    wanted = plain(wanted)
    for value in table.column(title) or []:
        spellings = [text(value), text(value).removesuffix(" 00:00:00")]
        if isinstance(value, bool):
            spellings += ["yes", "1"] if value else ["no", "0"]
        if not is_missing(value) and text(wanted) in spellings:
            return _cell(value) if table.shapes is None else str(_json_value(value))
    return wanted


def _cell(value: Any) -> str:
    cell = text(value)
    # In a file 1.234 might mean a thousand and more, but 1.2340 cannot.
    return f"{cell}0" if not isinstance(value, str) and cell[-4:-3] == "." and "e" not in cell else cell


def _write_layer(table: Columns, shapes: list[Any], stem: Path) -> Path:
    header = [title_of(title) for title in table.header]
    for title in header:
        if header.count(title) > 1:
            raise InputError(f"{stem.name}: two columns are called {title!r}. Rename or drop one.")
    features = []
    for row, shape in enumerate(shapes):
        properties = {title: _json_value(column[row]) for title, column in zip(header, table.cells, strict=True)}
        has_place = shape is not None and all(map(math.isfinite, shape.bounds))
        geometry = shape.__geo_interface__ if has_place else None
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    path = stem.with_suffix(".geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return path


def _json_value(value: Any) -> Any:
    """The value if JSON has its like, and otherwise its text."""
    value = plain(value)
    if is_missing(value):
        return None
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return value if isinstance(value, str) else _cell(value)
