"""Distances as a file: a matrix with labels along both edges, or rows of from, to and distance.

The reader matches labels with the sites' names and ids. What is settled here is which labels are meant, where an edge
has none, or has the numbers that pandas gives to anything.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ._columns import Columns, header_of
from ._errors import InputError, UsageError
from ._sites import SiteKeys
from ._tables import write_csv
from ._values import is_a, is_counting, is_list, is_sparse, labels_of, text, values_of

# The names of a frame's edges that say which way it runs.
ORIGIN = re.compile(r"(from|origin|source)", re.IGNORECASE)
DESTINATION = re.compile(r"(to$|to[_ ]|dest|target)", re.IGNORECASE)
CURE = "Give a pandas DataFrame with the sites' names or ids along both edges"


@dataclass
class DistanceWriter:
    """Writes one table of distances, or of times."""

    stem: Path
    noun: str
    """The header of its figures."""
    read_sites: Callable[[], SiteKeys]
    site_index: list[Any] | None
    """The labels of the rows of the sites' own frame."""
    warn: Callable[[str], None]

    def write(self, table: Any) -> Path:
        if is_a(table, "pandas", "Series"):
            if table.index.nlevels != 2:
                raise InputError(f"{self.stem.name}: its labels are not pairs of from and to. {CURE}.")
            return self._pandas(table.to_frame())
        if is_a(table, "pandas", "DataFrame"):
            return self._pandas(table)
        if header_of(table) is not None:
            return self._without_index(Columns.of(table, self.stem.name))
        if is_sparse(table):
            return self._array(_stored(table))
        if isinstance(table, Mapping):
            return self._dict(table)
        if not is_list(table):
            raise UsageError(f"{self.stem.name} cannot be this {type(table).__name__}. {CURE}, an array or a path.")
        # A row of NumPy's old matrix is a matrix again.
        rows = list(table.A if is_a(table, "numpy", "matrix") else table)
        if rows and (labels_of(rows[0]) is not None or hasattr(rows[0], "_asdict")):
            return self._without_index(Columns.of(rows, self.stem.name))
        rows = [values_of(row) if is_list(row) else [] for row in rows]
        if rows and all(len(row) == 3 and isinstance(row[0], str) and self._is_site(row[0]) for row in rows):
            return self._csv(self._header, rows)
        return self._array(rows)

    @property
    def _header(self) -> tuple[str, str, str]:
        return ("from", "to", self.noun)

    @cached_property
    def _sites(self) -> SiteKeys:
        return self.read_sites()

    @cached_property
    def _keys(self) -> set[str]:
        return {text(key).casefold() for key in [*self._sites.names, *self._sites.ids.values()]}

    def _is_site(self, label: Any) -> bool:
        return text(label).casefold() in self._keys

    def _table(self, columns: Columns) -> Path:
        """A table as it is, but for the numbers that pandas gives to a table of pairs in place of headers."""
        header = columns.header
        if len(header) == 3 and isinstance(header[2], int) and not self._is_site(header[1]):
            header = [usual if isinstance(it, int) else it for it, usual in zip(header, self._header, strict=True)]
        return self._csv(header, columns.rows())

    def _csv(self, header: Iterable[Any], rows: Iterable[Iterable[Any]]) -> Path:
        return write_csv(self.stem, header, rows, missing="NaN")

    def _matrix(self, index: list[Any], header: list[Any], rows: Iterable[Iterable[Any]]) -> Path:
        return self._csv(["", *header], ([label, *row] for label, row in zip(index, rows, strict=True)))

    def _array(self, rows: list[Any]) -> Path:
        names = list(self._sites.names)
        if len(rows) != len(names) or any(len(row) != len(names) for row in rows):
            cure = f"{CURE}, or one row and one column for each site, in their order"
            raise InputError(f"{self.stem.name}: the array is not {len(names)} by {len(names)}. {cure}.")
        return self._matrix(names, names, rows)

    def _pairs(self, distances: Mapping[Any, Any]) -> Path:
        if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in distances):
            raise InputError(f"{self.stem.name}: its keys are not pairs of from and to. {CURE}.")
        return self._csv(self._header, (values_of((*pair, km)) for pair, km in distances.items()))

    def _dict(self, table: Mapping[Any, Any]) -> Path:
        if not any(is_list(value) for value in table.values()):
            return self._pairs(table)
        if not any(map(self._is_site, table)):
            return self._table(Columns.of(table, self.stem.name))
        distances: dict[tuple[Any, Any], Any] = {}
        for origin, row in table.items():
            ends = labels_of(row)
            if ends is None:
                raise InputError(f"{self.stem.name}: the distances of {origin!r} have no labels. {CURE}.")
            distances.update(((origin, end), km) for end, km in zip(ends, values_of(row), strict=True))
        if any(text(distances.get((end, origin), km)) != text(km) for (origin, end), km in distances.items()):
            cure = 'If it came from DataFrame.to_dict, which nests the other way, give the frame or to_dict("index")'
            self.warn(f"{self.stem.name}: the dict was read as [from][to], and the two ways differ. {cure}.")
        return self._pairs(distances)

    def _pandas(self, frame: Any) -> Path:
        if frame.index.nlevels > 1:
            return self._table(Columns.of(frame.reset_index(), self.stem.name))
        if DESTINATION.match(str(frame.index.name)) and ORIGIN.match(str(frame.columns.name)):
            frame = frame.T
        index = values_of(frame.index)
        columns = Columns.of(frame.reset_index(drop=True), self.stem.name)
        has_numbered_rows = all(isinstance(label, int) for label in index)
        if is_counting(columns.header) and len(columns.header) == 3 and self._holds_names(columns.cells[0]):
            return self._table(columns)
        if has_numbered_rows and all(re.fullmatch(r"[0-9]+", text(title)) for title in columns.header):
            is_default = all(is_a(edge, "pandas", "RangeIndex") for edge in frame.axes)
            return self._numbered(index, columns, is_default)
        if has_numbered_rows and frame.index.name is None:
            has_ids = not is_counting(index) and self._names_sites(index) and self._names_sites(columns.header)
            if not has_ids:
                return self._without_index(columns, is_reordered=index != sorted(index))
        return self._labelled(index, columns)

    def _holds_names(self, cells: list[Any]) -> bool:
        return all(isinstance(cell, str) for cell in cells) and self._names_sites(cells)

    def _names_sites(self, labels: list[Any]) -> bool:
        return 2 * sum(map(self._is_site, labels)) > len(labels)

    def _labelled(self, index: list[Any], columns: Columns) -> Path:
        if is_counting(columns.header) and len(index) == len(columns.header):
            self._warn_of_order("columns", "rows", index)
            return self._matrix(index, index, columns.rows())
        return self._by_site_index(index, columns) or self._matrix(index, columns.header, columns.rows())

    def _without_index(self, columns: Columns, is_reordered: bool = False) -> Path:
        """Pairs, a matrix whose first column names its rows, or one that has only a header."""
        rows = list(columns.rows())
        if columns.header == [f"column_{place}" for place in range(len(columns.header))]:
            return self._array(rows)
        is_square = len(rows) == len(columns.header)
        if is_square and all(map(self._is_site, columns.header)):
            if is_reordered:
                raise InputError(f"{self.stem.name}: its rows have no labels, and have been reordered. {CURE}.")
            self._warn_of_order("rows", "columns", columns.header)
            return self._matrix(columns.header, columns.header, rows)
        return self._table(columns)

    def _warn_of_order(self, bare: str, labelled: str, labels: list[Any]) -> None:
        """An edge without labels has the other's order. That is only in doubt if the sites have another."""
        given, *orders = (
            [text(it).casefold() for it in keys] for keys in (labels, self._sites.names, self._sites.ids.values())
        )
        if given not in orders:
            message = f"its {bare} have no labels, and were taken to be in the order of its {labelled}"
            self.warn(f"{self.stem.name}: {message}, which is not that of the sites. {CURE}.")

    def _numbered(self, index: list[int], columns: Columns, is_default: bool) -> Path:
        """Whole numbers are the sites' ids or names, or else their frame's labels, or else only positions."""
        rows = list(columns.rows())
        labels = set(map(text, [*index, *columns.header]))
        counts = is_counting(index) and list(map(text, columns.header)) == list(map(text, index))
        for keys in (list(self._sites.names), list(map(text, self._sites.ids.values()))):
            if keys and labels >= set(keys):
                if is_default and counts and keys != list(map(text, index)):
                    message = "its labels, which count from 0, were matched with the sites' ids"
                    self.warn(f"{self.stem.name}: {message}. If it is in the order of the sites, give its to_numpy().")
                return self._matrix(index, columns.header, rows)
        if is_default and counts and len(index) == len(self._sites.names):
            if self.site_index is not None and not is_counting(self.site_index) and set(self.site_index) == set(index):
                message = "its labels count from 0, and the sites' frame has the same in another order"
                cure = "Give its to_numpy() if it is in the order of the sites, or else put their names on both edges"
                raise InputError(f"{self.stem.name}: {message}. {cure}.")
            return self._array(rows)
        by_index = self._by_site_index(index, columns)
        return by_index or (self._array(rows) if counts else self._matrix(index, columns.header, rows))

    def _by_site_index(self, index: list[Any], columns: Columns) -> Path | None:
        """Writes a matrix whose labels are those of the rows of the sites' frame, and not their names or ids."""
        wanted = list(map(text, self.site_index or []))
        row_of = {text(label): place for place, label in enumerate(index)}
        column_of = {text(label): place for place, label in enumerate(columns.header)}
        are_distinct = len(set(wanted)) == len(wanted) and (len(row_of), len(column_of)) == (
            len(index),
            len(columns.header),
        )
        if not (wanted and are_distinct and row_of.keys() & column_of.keys() >= set(wanted)):
            return None
        if len(wanted) != len(self._sites.names) or all(map(self._is_site, wanted)):
            return None
        return self._array([[columns.cells[column_of[end]][row_of[origin]] for end in wanted] for origin in wanted])


def _stored(sparse: Any) -> list[list[Any]]:
    """The rows of a sparse matrix. A pair that it leaves out has no road, but a site is 0 km from itself."""
    entries = sparse.tocoo(copy=True)
    entries.sum_duplicates()
    height, width = entries.shape
    rows = [[0 if row == column else None for column in range(width)] for row in range(height)]
    for row, column, km in zip(entries.row.tolist(), entries.col.tolist(), values_of(entries.data), strict=True):
        rows[row][column] = km
    return rows
