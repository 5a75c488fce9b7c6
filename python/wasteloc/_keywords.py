"""The command's flags as keywords: their types, and their values as the text that the command's own parser reads."""

import difflib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._columns import header_of
from ._errors import UsageError
from ._values import is_a, is_list, is_mask, is_missing, labels_of, plain, text, values_of

# The keywords that take a table as well as a path, and what messages call that table.
TABLES = {"region": "sites", "join": "join", "facilities": "facilities"}
# The keywords that take a figure for each pair of sites, and what one such figure is.
DISTANCES = {
    "collection_distances": "distance",
    "transfer_distances": "distance",
    "collection_times": "time",
    "transfer_times": "time",
}

# For each kind of flag: what to give, its type, and its type if the flag can be repeated.
KINDS = {
    "number": ("a number", "float", "float | Iterable[float]"),
    "count": ("a whole number", "int", "int | Iterable[int]"),
    "switch": ("True or False", "bool", "bool"),
    "text": ("text", "str", "Texts"),
    "choice": ("text", "str", "Texts"),
    "file": ("a path", "FilePath", "FilePath | Iterable[FilePath]"),
    "site": ("a site's name", "Name", "Names"),
    "size": ("a pair of capacity and cost", "tuple[float, float] | str", "Sizes"),
    "pair": ("a dict", "Pairs", "Pairs"),
}


@dataclass(frozen=True)
class Keyword:
    """The `Definition` of a flag."""

    name: str
    aliases: list[str]
    kind: str
    repeats: bool
    placeholder: str
    choices: list[str]
    help: str

    @property
    def annotation(self) -> str:
        if self.name in TABLES:
            return "Table | Iterable[Table]" if self.repeats else "Table"
        if self.name == "baseline":
            return "Plan | Check | Table | Names"
        if self.name in DISTANCES:
            return "Distances"
        if self.kind == "text" and self.repeats and ":" in self.placeholder:
            return "Pairs"
        if self.choices:
            choice = f"Literal[{', '.join(map(json.dumps, self.choices))}]"
            return f"{choice} | Iterable[{choice}]" if self.repeats else choice
        _, one, several = KINDS[self.kind]
        return several if self.repeats else one

    def texts(self, value: Any) -> list[str]:
        """What the flag is given, once for each repeat."""
        if value is None:
            return []
        if not is_list(value):
            return [self._text(value)]
        if is_a(value, "pandas", "DataFrame") or header_of(value) is not None:
            raise self._refusal("a table", "Give one of its columns" if self.repeats else None)
        values, labels = values_of(value), labels_of(value)
        if is_mask(values) and self.kind == "site":
            return self._chosen(labels, values)
        if labels is not None and isinstance(value, Mapping):
            if self.kind == "pair":
                return [pair for key, it in zip(labels, values, strict=True) for pair in self._pairs(text(key), it)]
            return self._joined(labels, values)
        if self.kind == "size" and isinstance(value, tuple) and all(isinstance(it, int | float) for it in values):
            values = [value]
        if len(values) > 1 and not self.repeats:
            raise self._refusal("a list", "Give one value. To try several, use sweep")
        return [self._text(it) for it in values]

    def _text(self, value: Any) -> str:
        value = plain(value)
        if is_list(value) and self.kind in ("size", "pair"):
            return (":" if self.kind == "size" else "=").join(map(text, values_of(value)))
        if self.kind == "switch" and isinstance(value, int | float) and value in (0, 1):
            return text(bool(value))
        if isinstance(value, bool) or is_missing(value) or is_list(value):
            is_mask_for_rows = isinstance(value, bool) and self.name == "where"
            raise self._refusal(repr(value), "Give a dict, or filter the table itself" if is_mask_for_rows else None)
        if self.kind == "count" and isinstance(value, float) and not value.is_integer():
            raise self._refusal(repr(value))
        return os.fsdecode(value) if isinstance(value, os.PathLike | bytes) else text(value)

    def _chosen(self, labels: list[Any] | None, mask: list[Any]) -> list[str]:
        """The sites that a mask says yes to."""
        if labels is None or not all(isinstance(label, str) for label in labels) or any(map(is_missing, mask)):
            cure = 'Give the names, as in towns.loc[mask, "name"], or True or False under each name'
            raise self._refusal("this mask", cure)
        return self.texts([label for label, is_chosen in zip(labels, mask, strict=True) if is_chosen])

    def _pairs(self, key: str, given: Any) -> list[str]:
        values = values_of(given) if is_list(given) else [given]
        if not values and key.endswith("!"):
            return []
        if not values or isinstance(given, Mapping) or any(is_missing(value) or is_list(value) for value in values):
            raise UsageError(
                f"{self.name}[{key!r}] cannot be {given!r}. Give it a value or a list of them, or leave it out."
            )
        return [f"{key}={text(value)}" for value in values]

    def _joined(self, labels: list[Any], values: list[Any]) -> list[str]:
        """A dict for a flag such as CAPACITY:COST or COLUMN[:max]."""
        if values and not (self.repeats and ":" in self.placeholder):
            raise self._refusal("this dict")
        return [f"{text(label)}:{text(value)}" for label, value in zip(labels, values, strict=True)]

    def _refusal(self, given: str, cure: str | None = None) -> UsageError:
        one = f"one of {', '.join(self.choices)}" if self.choices else KINDS[self.kind][0]
        usual = f"Give {one}, or a list of them" if self.repeats and self.kind != "pair" else f"Give {one}"
        return UsageError(f"{self.name} cannot be {given}. {cure or usual}.")


def _keyword(flag: dict[str, Any]) -> Keyword:
    return Keyword(
        name=flag["name"].replace("-", "_"),
        aliases=[alias.replace("-", "_") for alias in flag["aliases"]],
        **{key: flag[key] for key in ("kind", "repeats", "placeholder", "choices", "help")},
    )


KEYWORDS: dict[str, list[Keyword]] = {
    function: list(map(_keyword, flags)) for function, flags in json.loads(_native.definitions()).items()
}
"""The keywords of each function, in the order of the command's help."""

REGION = Keyword("region", aliases=[], kind="file", repeats=False, placeholder="REGION", choices=[], help="")


def find(function: str, name: str) -> Keyword:
    """The keyword of `function` that has this name."""
    for keyword in KEYWORDS[function] if function == "locate" else [REGION, *KEYWORDS[function]]:
        if name.replace("-", "_") in (keyword.name, *keyword.aliases):
            return keyword
    owners = [other for other, keywords in KEYWORDS.items() if any(it.name == name for it in keywords)]
    near = difflib.get_close_matches(name, [keyword.name for keyword in KEYWORDS[function]], n=1, cutoff=0.8)
    if owners:
        cure = f"It is one of {owners[0]}()"
    elif near:
        cure = f"The nearest is {near[0]}"
    else:
        cure = f"help(wasteloc.{function}) lists them"
    raise UsageError(f"{function}() has no keyword {name!r}. {cure}.")
