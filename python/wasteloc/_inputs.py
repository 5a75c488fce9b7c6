"""One call of the compiled half: its keywords as text, its tables as files, its warnings and its Ctrl-C."""

import os
import tempfile
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from . import _native
from ._columns import Columns, is_several
from ._distances import DistanceWriter
from ._errors import Error, InputWarning, Interrupted, UsageError
from ._keywords import DISTANCES, TABLES, find
from ._messages import in_keywords
from ._sites import SiteKeys
from ._tables import as_written, write_plan, write_table
from ._values import unwrapped

T = TypeVar("T")


@dataclass
class Request:
    """What the compiled half is given."""

    scratch: str
    keywords: list[tuple[str, str]] = field(default_factory=list)
    tables: dict[str, Columns] = field(default_factory=dict)
    """The sites, the joined table and the facilities, where they did not come as files."""
    warnings: list[str] = field(default_factory=list)
    is_interrupted: bool = False

    def warn(self, message: str) -> None:
        self.warnings.append(self.reworded(message))

    def note_interrupt(self) -> None:
        self.is_interrupted = True

    def reworded(self, message: str) -> str:
        """A message without what the caller never wrote: the temporary folder, and flags."""
        return in_keywords(message.replace(self.scratch, ""))

    def fill(self, function: str, given: Mapping[str, Any]) -> None:
        # Tables come first, for `where` to look in. Distances come last, since an array takes its names from the sites
        # as the other keywords select them.
        for name, value in sorted(given.items(), key=lambda item: (item[0] in DISTANCES, item[0] not in TABLES)):
            keyword = find(function, name)
            texts = keyword.texts(self._prepared(keyword.name, unwrapped(value)))
            if texts and not keyword.repeats and keyword.name in dict(self.keywords):
                raise UsageError(f"{keyword.name} is given under two spellings. Keep one.")
            self.keywords.extend((keyword.name, it) for it in texts)

    def _prepared(self, keyword: str, value: Any) -> Any:
        """A temporary file in place of a table, and conditions in the words of that file."""
        if value is None or isinstance(value, str | bytes | os.PathLike):
            return value
        if keyword == "facilities" and is_several(value):
            return [self._file(table, f"facilities_{place}") for place, table in enumerate(value, 1)]
        if keyword in TABLES:
            return self._file(value, TABLES[keyword])
        if keyword in ("where", "facilities_where") and isinstance(value, Mapping):
            for table in (it for role, it in self.tables.items() if ("facilities" in role) == (keyword != "where")):
                value = {title: as_written(it, table, str(title).removesuffix("!")) for title, it in value.items()}
        if keyword in ("plan", "baseline"):
            return write_plan(value, Path(self.scratch, keyword))
        if keyword in DISTANCES:
            index = self.tables["sites"].index if "sites" in self.tables else None
            stem = Path(self.scratch, keyword)
            return DistanceWriter(stem, DISTANCES[keyword], self._read_sites, index, self.warn).write(value)
        return value

    def _file(self, table: Any, role: str) -> Any:
        if isinstance(table, str | bytes | os.PathLike):
            return table
        self.tables[role] = Columns.of(table, role)
        return write_table(self.tables[role], Path(self.scratch, role))

    def _read_sites(self) -> SiteKeys:
        return SiteKeys.of(_native.sites(self.keywords), self.tables)


def call(function: str, keywords: Mapping[str, Any], run: Callable[[Request], T]) -> T:
    """Gives `run` the request that `keywords` make for `function`, and issues its warnings."""
    with tempfile.TemporaryDirectory(prefix="wasteloc-") as folder:
        request = Request(folder + os.sep)
        try:
            request.fill(function, keywords)
            result = run(request)
        except Error as error:
            error.args = tuple(request.reworded(it) if isinstance(it, str) else it for it in error.args)
            raise
        finally:
            for message in request.warnings:
                warnings.warn(message, InputWarning, stacklevel=4)
    if request.is_interrupted:
        raise Interrupted(result)
    return result
