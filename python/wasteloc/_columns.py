"""Every kind of table in one form."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from ._errors import InputError, UsageError
from ._values import is_a, is_counting, is_list, labels_of, listed, plain, text, values_of

KINDS = "a path, a DataFrame of pandas or Polars, an Arrow table, a dict of columns or a list of dicts"


@dataclass
class Columns:
    """A table of Python's own values."""

    header: list[Any]
    cells: list[list[Any]]
    """One list for each column."""
    index: list[Any] | None = None
    """The rows' labels, unless they are among the columns."""
    shapes: list[Any] | None = None
    """For a layer, each row's geometry, in WGS 84 if its system was known."""

    @classmethod
    def of(cls, table: Any, name: str) -> Self:
        """Reads a table. `name` is what messages call it."""
        if is_a(table, "pandas", "DataFrame"):
            return cls._of_pandas(table)
        if is_a(table, "pandas", "Series"):
            return cls._of_pandas(table.to_frame())
        if (header := header_of(table)) is not None:
            return cls(header, [values_of(table[title]) for title in header])
        if isinstance(table, Mapping):
            if table and all(isinstance(row, Mapping) and "waste" in row for row in table.values()):
                return replace(cls.of(list(table.values()), name), index=labels_of(table))
            return cls._of_dict(table, name)
        rows = [_record(row) for row in table] if is_list(table) else [None]
        records = [row for row in rows if row is not None]
        if len(records) < len(rows):
            raise UsageError(f"{name} cannot be this {type(table).__name__}. Give {KINDS}.")
        header = list(dict.fromkeys(key for record in records for key in record))
        return cls(header, [[plain(record.get(key)) for record in records] for key in header])

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.cells, strict=True)

    def column(self, title: str) -> list[Any] | None:
        """The column that the reader knows by this title."""
        titles = [title_of(it).split() for it in self.header]
        return self.cells[titles.index(title.split())] if title.split() in titles else None

    def with_index_as_names(self) -> Self:
        """Labels that are text are the sites' names, if no column has them."""
        has_names = any(title_of(title).lower() == "name" for title in self.header)
        if has_names or not self.index or not all(isinstance(label, str) for label in self.index):
            return self
        return type(self)(["name", *self.header], [self.index, *self.cells], None, self.shapes)

    @classmethod
    def _of_pandas(cls, frame: Any) -> Self:
        """An index with a name is data."""
        named = [name for name in frame.index.names if name is not None and name not in frame.columns]
        index = None if named else values_of(frame.index)
        header = [*named, *values_of(frame.columns)]
        columns = [frame.index.get_level_values(name) for name in named]
        columns += [frame.iloc[:, place] for place in range(frame.shape[1])]
        shapes = None
        geometries = [place for place, column in enumerate(columns) if column.dtype.name == "geometry"]
        if geometries:
            active = getattr(getattr(frame, "geometry", None), "name", None)
            place = next((place for place in geometries if header[place] == active), geometries[0])
            del header[place]
            geometry = columns.pop(place).array
            shapes = list(geometry if geometry.crs is None else geometry.to_crs(4326))
        return cls(header, [values_of(column) for column in columns], index, shapes)

    @classmethod
    def _of_dict(cls, table: Mapping[Any, Any], name: str) -> Self:
        """Columns that have labels, as dicts and Series do, are matched by them."""
        for title, column in table.items():
            if not is_list(column) or isinstance(column, set | frozenset):
                raise UsageError(f"{name}: {title!r} is not a column. Give a list with a value for every row.")
        cells = {title: values_of(column) for title, column in table.items()}
        labels = {title: found for title, column in table.items() if (found := labels_of(column)) is not None}
        index = _order_of_rows(table, cells, labels, name)
        for title, own in labels.items():
            if index is not None and own != index:
                by_label = dict(zip(map(text, own), cells[title], strict=True))
                if len(by_label) < len(own):
                    raise InputError(f"{name}: {title!r} has a label twice. Give each row a label of its own.")
                cells[title] = [by_label.get(text(label)) for label in index]
        if len({len(column) for column in cells.values()}) > 1:
            raise InputError(f"{name}: the columns differ in length. Give each a value for every row.")
        return cls(list(cells), list(cells.values()), index)


def header_of(table: Any) -> list[Any] | None:
    """The titles of a table that has no labels for its rows: one of Polars or Arrow, or an array of records."""
    if is_a(table, "polars", "DataFrame"):
        return list(table.columns)
    titles = getattr(table, "column_names", None) or getattr(getattr(table, "dtype", None), "names", None)
    return list(titles) if isinstance(titles, list | tuple) else None


def is_several(tables: Any) -> bool:
    """Whether this is a list of tables or paths, and not a list of one table's rows."""

    def is_table(item: Any) -> bool:
        if isinstance(item, Mapping):
            return all(map(is_list, item.values()))
        is_path = isinstance(item, str | bytes | os.PathLike)
        return is_path or is_a(item, "pandas", "DataFrame") or header_of(item) is not None

    return isinstance(tables, list | tuple) and all(map(is_table, tables))


def title_of(label: Any) -> str:
    """A column's label as a header. One of several levels reads as a file's two header rows do."""
    if isinstance(label, tuple):
        return ": ".join(text(level) for level in label if level != "")
    return text(label)


def _record(row: Any) -> Mapping[Any, Any] | None:
    """A row as a dict, if its values have labels."""
    if hasattr(row, "_asdict"):
        return dict(row._asdict())
    labels = labels_of(row)
    return None if labels is None else dict(zip(labels, values_of(row), strict=True))


def _order_of_rows(
    table: Mapping[Any, Any], cells: dict[Any, list[Any]], labels: dict[Any, list[Any]], name: str
) -> list[Any] | None:
    """The rows' labels. A column without labels sets their order if it holds them, and must otherwise share it."""
    if not labels:
        return None
    first, *others = labels.values()
    every = {text(label): label for own in labels.values() for label in own}
    are_alike = all(own == first for own in others)
    unlabelled = [column for title, column in cells.items() if title not in labels]
    if not unlabelled:
        return first if are_alike else list(every.values())
    if are_alike and is_counting(first):
        return first
    for column in unlabelled:
        if set(map(text, column)) >= every.keys():
            return column
    if are_alike and not any(isinstance(column, Mapping) for column in table.values()):
        return first
    raise InputError(
        f"{name}: the labels of {listed(list(labels))} cannot be matched with the other columns. "
        "Give every column the same labels, or none."
    )
