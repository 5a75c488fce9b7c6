"""The costs of `locate`, from any kind of matrix."""

import math
import re
import sys
from array import array
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ._axis import Axis
from ._columns import Columns, header_of
from ._errors import InputError
from ._values import is_a, is_counting, is_list, is_missing, is_sparse, labels_of, unwrapped, values_of

REFUSAL = "costs is not a table of numbers. Give one row for each client, and in it a cost for each site."
LABEL_TITLES = ("", "id", "index", "name", "client", "client_id", "unnamed: 0")
NUMBER = re.compile(r"[-+0-9.eE]+|inf")
BOOLEANS = "costs holds True and False, which were read as costs of 1 and 0. To forbid a pair, give inf."


@dataclass(frozen=True)
class Costs:
    """A matrix with its edges."""

    packed: bytes
    """Doubles, one client's row after another."""
    clients: Axis
    sites: Axis


def read_costs(costs: Any, warn: Callable[[str], None]) -> Costs:
    """A pair that a sparse matrix leaves out, or that a mask hides, is forbidden."""
    costs = unwrapped(costs)
    if isinstance(costs, Mapping) and not is_sparse(costs):
        cure = 'If it is costs[client][site], give pandas.DataFrame.from_dict(costs, orient="index")'
        raise InputError(f"costs cannot be a dict, which does not say which keys are the clients. {cure}.")
    try:
        matrix, clients, sites = _labelled(costs, warn)
        packed, height, width = _from_array(matrix, warn) if hasattr(matrix, "__array__") else _from_rows(matrix, warn)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(REFUSAL) from error
    if not packed:
        raise InputError(REFUSAL)
    return Costs(
        packed,
        Axis("client", clients or list(range(height)), clients is not None, warn),
        Axis("site", sites or list(range(width)), sites is not None, warn),
    )


def _labelled(costs: Any, warn: Callable[[str], None]) -> tuple[Any, list[Any] | None, list[Any] | None]:
    """An array or a list of rows, and the labels of its clients and of its sites."""
    if is_a(costs, "pandas", "DataFrame"):
        return _from_pandas(costs, warn)
    if is_sparse(costs):
        return _dense(costs, warn), None, None
    if header_of(costs) is None:
        if hasattr(costs, "__array__"):
            return costs, None, None
        costs = list(costs)
        if not any(labels_of(row) is not None for row in costs):
            return costs, None, None
    table = Columns.of(costs, "costs")
    if table.cells and _labels_clients(table.header[0], table.cells[0]):
        return [row[1:] for row in table.rows()], table.cells[0], table.header[1:]
    return list(table.rows()), None, table.header


def _labels_clients(title: Any, cells: list[Any]) -> bool:
    """Whether the first column of a table with no index holds no costs."""
    is_words = all(isinstance(cell, str) for cell in cells) and not all(map(NUMBER.fullmatch, cells))
    return is_words or str(title).lower() in LABEL_TITLES


def _from_pandas(costs: Any, warn: Callable[[str], None]) -> tuple[Any, list[Any], list[Any]]:
    clients = values_of(costs.index)
    if costs.size and is_counting(clients) and _labels_clients(costs.columns[0], first := values_of(costs.iloc[:, 0])):
        clients = first
        costs = costs.iloc[:, 1:]
    if any(getattr(dtype, "fill_value", None) == 0 for dtype in costs.dtypes):
        warn("costs is sparse, and the pairs that it leaves out cost 0. To forbid them, give its sparse.to_coo().")
    if all(dtype.kind in "iuf" for dtype in costs.dtypes):
        return costs.to_numpy("float64", na_value=math.nan), clients, values_of(costs.columns)
    return list(Columns.of(costs.reset_index(drop=True), "costs").rows()), clients, values_of(costs.columns)


def _dense(sparse: Any, warn: Callable[[str], None]) -> Any:
    entries = sparse.tocoo(copy=True)
    entries.sum_duplicates()
    dense = sys.modules["numpy"].full(entries.shape, math.inf)
    dense[entries.row, entries.col] = entries.data
    if entries.dtype.kind == "b":
        warn(BOOLEANS)
    if left_out := dense.size - entries.nnz:
        cure = "A cost of 0 counts only if it is stored. To say which are which, give an array with 0 and inf"
        warn(f"costs is sparse, and the pairs that it leaves out were forbidden: {left_out} of {dense.size}. {cure}.")
    return dense


def _from_array(costs: Any, warn: Callable[[str], None]) -> tuple[bytes, int, int]:
    table = costs.__array__()
    if table.dtype.kind in "cmM":
        raise TypeError(f"{table.dtype} is no cost")
    if table.dtype.kind == "b":
        warn(BOOLEANS)
    table = table.astype("float64", copy=False)
    if is_a(costs, "numpy.ma", "MaskedArray"):
        table = sys.modules["numpy"].where(costs.mask, math.inf, table)
    height, width = table.shape
    return table.tobytes(), height, width


def _from_rows(costs: list[Any], warn: Callable[[str], None]) -> tuple[bytes, int, int]:
    if not all(is_list(row) and not isinstance(row, set | frozenset) for row in costs):
        raise TypeError("a row is not a list")
    rows = [row if isinstance(row, list | tuple) else _unmasked(row) for row in costs]
    if any(bool in set(map(type, row)) for row in rows):
        warn(BOOLEANS)
    (width,) = {len(row) for row in rows}
    return b"".join(map(_doubles, rows)), len(rows), width


def _unmasked(row: Any) -> list[Any]:
    return values_of(row.astype("float64").filled(math.inf) if is_a(row, "numpy.ma", "MaskedArray") else row)


def _doubles(row: Any) -> "array[float]":
    try:
        return array("d", row)
    except TypeError:
        # The compiled half refuses a NaN with its place.
        return array("d", (math.nan if is_missing(cost) else float(cost) for cost in row))
