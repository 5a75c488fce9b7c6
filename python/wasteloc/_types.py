"""The types of the arguments."""

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol, SupportsFloat, TypeAlias

from ._native import Candidate, Node


class Frame(Protocol):
    """A table of pandas, geopandas, Polars or Arrow."""

    @property
    def columns(self) -> Any: ...


FilePath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = FilePath | Frame | Mapping[str, Any] | Iterable[Mapping[str, Any]]
Distances: TypeAlias = FilePath | Frame | Mapping[Any, Any] | Iterable[Any]
Texts: TypeAlias = str | Iterable[str]
Pairs: TypeAlias = Mapping[str, Any] | Texts
Name: TypeAlias = str | int
Names: TypeAlias = Name | Iterable[Name] | Mapping[str, bool]
Sizes: TypeAlias = Iterable[tuple[float, float]] | tuple[float, float] | Mapping[Any, float] | Texts
Amounts: TypeAlias = SupportsFloat | Iterable[SupportsFloat] | Mapping[Any, SupportsFloat]
Sites: TypeAlias = Name | Iterable[Any]
Rule: TypeAlias = Callable[[Node], Candidate | int]
