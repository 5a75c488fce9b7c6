"""The sites that the reader found, with their names and ids as the caller gave them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self, TypedDict

from ._columns import Columns
from ._values import is_missing, text


class SitesAsRead(TypedDict):
    """What the compiled half says of the sites. A column is the role of its table, and its header."""

    names: list[str]
    ids: list[str]
    towns: int
    """How many come before those from tables of facilities."""
    name_column: tuple[str, str] | None
    id_column: tuple[str, str] | None


@dataclass(frozen=True)
class SiteKeys:
    """Each dict goes from a site's name in the outputs, in the order of the sites."""

    names: dict[str, Any]
    ids: dict[str, Any]
    """Empty if the sites have none."""

    @classmethod
    def of(cls, sites: SitesAsRead, tables: Mapping[str, Columns]) -> Self:
        """`tables` holds, by its role, each table that did not come as a file."""
        towns = sites["towns"]
        names = _as_given(sites["names"][:towns], sites["name_column"], tables) + sites["names"][towns:]
        ids = []
        if sites["id_column"] is not None:
            is_file = sites["id_column"][0] not in tables
            for cells in (sites["ids"][:towns], sites["ids"][towns:]):
                ids += _as_numbers(cells) if is_file else _as_given(cells, sites["id_column"], tables)
        return cls(dict(zip(sites["names"], names, strict=True)), dict(zip(sites["names"], ids, strict=False)))


def _as_given(cells: list[str], column: tuple[str, str] | None, tables: Mapping[str, Columns]) -> list[Any]:
    """The values that were written as these cells, or the cells if any cannot be traced."""
    given = tables[column[0]].column(column[1]) if column is not None and column[0] in tables else None
    values = {text(value).strip(): value for value in given or [] if not is_missing(value)}
    if all(cell in values for cell in cells if cell):
        return [values.get(cell) for cell in cells]
    return [cell or None for cell in cells]


def _as_numbers(cells: list[str]) -> list[Any]:
    """A file's ids are numbers if nothing is lost by it, as a leading zero would be."""
    kind = int if all(re.fullmatch(r"0|[1-9][0-9]{0,17}", cell) for cell in cells if cell) else str
    return [kind(cell) if cell else None for cell in cells]
