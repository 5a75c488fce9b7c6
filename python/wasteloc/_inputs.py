"""The arguments of a call, as the text that the command's own parser reads."""

import os
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from . import _native
from ._errors import Error, InputWarning
from ._tables import is_list, plain, write_distances, write_plan, write_table

T = TypeVar("T")

# The keywords that take a table as well as a path, and what messages call that table.
TABLES = {"region": "sites", "join": "join"}
DISTANCES = ("collection_distances", "transfer_distances")


@dataclass
class Request:
    """What the compiled half is given."""

    scratch: str
    keywords: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def warn(self, message: str) -> None:
        self.warnings.append(message.replace(self.scratch, ""))


def call(function: Callable[[Request], T], keywords: Mapping[str, Any]) -> tuple[T, list[str]]:
    """Calls `function` with the tables among `keywords` in temporary files. Its warnings are issued and returned."""
    with tempfile.TemporaryDirectory(prefix="wasteloc-") as folder:
        request = Request(folder + os.sep)
        try:
            _fill(request, keywords)
            return function(request), request.warnings
        except Error as error:
            error.args = tuple(it.replace(request.scratch, "") if isinstance(it, str) else it for it in error.args)
            raise
        finally:
            for message in request.warnings:
                warnings.warn(message, InputWarning, stacklevel=3)


def _fill(request: Request, keywords: Mapping[str, Any]) -> None:
    # Distances come last, since an array takes its names from the sites as the other keywords select them.
    for keyword, value in sorted(keywords.items(), key=lambda item: item[0] in DISTANCES):
        if value is not None and not isinstance(value, str | os.PathLike):
            if keyword in TABLES:
                value = write_table(value, Path(request.scratch, TABLES[keyword]))
            elif keyword == "plan":
                value = write_plan(value, Path(request.scratch, keyword))
            elif keyword in DISTANCES:
                value = write_distances(
                    value, Path(request.scratch, keyword), lambda: _native.site_names(request.keywords)
                )
        request.keywords.extend((keyword, it) for it in _values(value))


def _values(value: Any) -> Iterator[str]:
    """What a flag is given, once for each repeat. A dict gives KEY=VALUE, and a pair within a list gives A:B."""
    if isinstance(value, Mapping):
        yield from (f"{key}={it}" for key, values in value.items() for it in _values(values))
    elif is_list(value):
        yield from map(text, value)
    elif value is not None:
        yield text(value)


def text(value: Any) -> str:
    """One value, as it would be typed."""
    value = plain(value)
    if isinstance(value, tuple | list):
        return ":".join(map(text, value))
    if isinstance(value, bool) or value is None:
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)
