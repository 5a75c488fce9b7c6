"""The CSV outputs as frames. A column has the same type whatever is in it, and however many rows it has."""

import csv
import io
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _native
from ._sites import SiteKeys

if TYPE_CHECKING:
    from pandas import DataFrame

# Any other column is one of floats, unless it holds text.
TEXT = ("facility", "label", "hosts", "status", "status_without")
SITES = re.compile(r"name|(station|centre|incinerator|transfer_to)(_\d+)?|(open|close)-.*")
YES_OR_NO = ("existing", "idle", "efficient")
COUNTS = ("senders", "stations", "centres", "incinerators", "closed", "set")


def sheet(text: str, sites: SiteKeys, given: Mapping[str, list[Any]] | None = None) -> "DataFrame":
    """The frame of a CSV file. `given` has the values of some columns. Rows that are sites gain their `id`."""
    header, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff"), newline=""))
    columns: dict[str, Any] = {}
    cells_of: dict[str, list[str]] = {}
    for place, title in enumerate(map(_native.unguard, header)):
        cells = [_native.unguard(row[place]) for row in rows]
        if cells_of.get(title) == cells:
            continue
        # A criterion, or a setting that is varied, may be called as another column is.
        title = f"{title}.1" if title in columns else title
        cells_of[title] = cells
        columns[title] = column(given[title]) if given and title in given else _parsed(title, cells, sites)
    if sites.ids and "name" in columns and "id" not in columns:
        columns["id"] = column([sites.ids[name] for name in cells_of["name"]], like=list(sites.ids.values()))
    return frame(columns)


def records(rows: list[dict[str, Any]], types: Mapping[str, type], sites: SiteKeys) -> "DataFrame":
    """The frame of a list in the JSON, with a column for each of `types`. `SiteKeys` is the type of a site's name."""

    def typed(field: str, kind: type) -> Any:
        if kind is SiteKeys:
            return column([sites.names[row[field]] for row in rows], like=list(sites.names.values()))
        return column([row[field] for row in rows], like=[kind()])

    return frame({field: typed(field, kind) for field, kind in types.items()})


def frame(columns: Mapping[str, Any]) -> "DataFrame":
    """A frame of what `column` gave."""
    result: DataFrame = _pandas().DataFrame(columns)
    return result


def column(values: list[Any], like: list[Any] | None = None) -> Any:
    """A Series of the type that pandas gives to `like`, or else to the values. A gap makes no float of an integer."""
    pandas = _pandas()
    dtype = pandas.Series([value for value in like or values if value is not None] or [""]).dtype
    if dtype.kind in "ib" and None in values:
        dtype = "Int64" if dtype.kind == "i" else "boolean"
    return pandas.Series(values, dtype=dtype)


def _parsed(title: str, cells: list[str], sites: SiteKeys) -> Any:
    if SITES.fullmatch(title.removesuffix(".1")):
        names = [sites.names.get(cell, cell) if cell else None for cell in cells]
        return column(names, like=[*sites.names.values(), *names])
    if title in YES_OR_NO and set(cells) <= {"yes", "no"}:
        return column([cell == "yes" for cell in cells], like=[True])
    if title not in TEXT:
        kind = int if title in COUNTS else float
        try:
            return column([kind(cell) if cell else None for cell in cells], like=[kind(0)])
        except ValueError:
            pass
    return column([cell or None for cell in cells])


def _pandas() -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("a frame needs pandas. Install it, or use to_dict().") from error
    return pandas
