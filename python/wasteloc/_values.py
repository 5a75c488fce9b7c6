"""The values and columns of NumPy, pandas, Polars and Arrow, as Python's own.

None of those is imported here or elsewhere to read an argument: whoever holds a frame has imported its library.
"""

import math
import struct
import sys
from collections.abc import Iterable, Mapping
from typing import Any

# The format in `struct` of each library's floats of less than double precision.
NARROW_FLOATS = {"float32": "f", "float": "f", "float16": "e", "halffloat": "e"}


def is_a(value: object, library: str, name: str) -> bool:
    """Whether it is an instance of a library's class."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def is_list(value: object) -> bool:
    """Whether it holds several values. Text is one value, and so is an array of no dimensions."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def is_sparse(value: object) -> bool:
    """Whether it is one of SciPy's sparse matrices."""
    return hasattr(value, "tocoo")


def is_missing(value: object) -> bool:
    """Whether it is one of the libraries' marks for no value."""
    if isinstance(value, float):
        return math.isnan(value)
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def plain(value: Any) -> Any:
    """Python's own number, text or bool for one of NumPy's."""
    if getattr(value, "ndim", None) != 0:
        return value
    return None if is_missing(value) else _widened([value.item()], value)[0]


def values_of(column: Any) -> list[Any]:
    """The values of a list, an array, a Series or a dict, in their order."""
    if isinstance(column, Mapping):
        column = column.values()
    if is_a(column, "numpy", "ndarray") and column.dtype.kind in "mM":
        # As Python's own values, the finest times would be bare numbers.
        column = column.astype(str)
    if getattr(column, "ndim", 1) == 1:
        for method in ("to_pylist", "to_list", "tolist"):
            if hasattr(column, method):
                return _widened([plain(value) for value in getattr(column, method)()], column)
    return [plain(value) for value in column]


def labels_of(column: Any) -> list[Any] | None:
    """The keys of a dict, or the index of a Series."""
    if isinstance(column, Mapping):
        return [plain(key) for key in column]
    return values_of(column.index) if is_a(column, "pandas", "Series") else None


def unwrapped(value: Any) -> Any:
    """A lazy frame as a frame, and a labelled array as a frame or a Series, so that its labels are seen."""
    if is_a(value, "polars", "LazyFrame"):
        return value.collect()
    if is_a(value, "xarray", "DataArray") and value.ndim in (1, 2):
        return value.to_pandas()
    if is_a(value, "dask.dataframe", "DataFrame") or is_a(value, "dask.dataframe", "Series"):
        return value.compute()
    return value


def is_mask(values: list[Any]) -> bool:
    """Whether they say yes or no."""
    return any(isinstance(value, bool) for value in values) and all(
        isinstance(value, bool) or is_missing(value) for value in values
    )


def is_counting(labels: list[Any]) -> bool:
    """Whether the labels only count from 0, as pandas makes them when it is given none."""
    return labels == list(range(len(labels)))


def text(value: Any) -> str:
    """One value, as it would be typed. Two labels with the same text are the same, as 11 and "11" are."""
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def listed(labels: list[Any]) -> str:
    """The first few, for a message."""
    shown = ", ".join(map(repr, labels[:5]))
    return shown if len(labels) <= 5 else f"{shown} and {len(labels) - 5} more"


def _widened(values: list[Any], source: Any) -> list[Any]:
    """Narrow floats as the decimals that they print as. Taken exactly, ten float32 tenths are more than 1."""
    dtype = getattr(source, "dtype", None)
    if dtype is None:
        dtype = getattr(source, "type", None)
    layout = NARROW_FLOATS.get(str(dtype).lower().removesuffix("[pyarrow]"))
    if layout is None:
        return values
    return [_shortest(value, layout) if isinstance(value, float) else value for value in values]


def _shortest(number: float, layout: str) -> float:
    if not math.isfinite(number) or number.is_integer():
        return number
    for digits in range(6 if layout == "f" else 3, 10):
        decimal = float(f"{number:.{digits}g}")
        if struct.pack(layout, decimal) == struct.pack(layout, number):
            return decimal
    return number
