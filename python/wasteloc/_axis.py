"""The clients or the sites of `locate`, and how another argument's values are matched with them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ._columns import header_of
from ._errors import InputError
from ._values import (
    is_a,
    is_counting,
    is_list,
    is_mask,
    is_missing,
    labels_of,
    listed,
    plain,
    text,
    unwrapped,
    values_of,
)


@dataclass
class Axis:
    """One edge of the costs."""

    noun: str
    labels: list[Any]
    """Those of a frame, or else the positions."""
    is_labelled: bool
    warn: Callable[[str], None]
    adopted: list[Any] | None = None
    """Where the costs have no labels, those of the first Series that was taken in their order."""

    def amounts(self, name: str, given: Any) -> list[float]:
        """A number for each, from one number, a list, a Series or a dict."""
        given = unwrapped(given)
        values = self._aligned(name, given) if is_list(given) else [plain(given)] * len(self.labels)
        # As weights, yes and no can only mean the clients that count.
        if any(isinstance(value, bool) for value in values) and not (name == "weights" and is_list(given)):
            cure = ". Give the sites that must be open as open=" if name == "fixed" else ", or one for each"
            raise InputError(f"{name} is an amount, and cannot be True or False. Give a number{cure}.")
        amounts = []
        for label, value in zip(self.labels, values, strict=True):
            try:
                amount = math.nan if is_missing(value) else float(value)
            except (TypeError, ValueError, OverflowError):
                cure = f"Give one number, or one for each {self.noun}"
                raise InputError(f"{name}[{label!r}] is {value!r}, which is not a number. {cure}.") from None
            if not amount >= 0 or (math.isinf(amount) and name != "capacity"):
                raise InputError(f"{name}[{label!r}] is {amount}. Give a number, 0 or more.")
            amounts.append(amount)
        return amounts

    def chosen(self, name: str, given: Any) -> list[int]:
        """The positions of some, in ascending order, from their labels or positions, or from a mask."""
        if given is None:
            return []
        given = unwrapped(given)
        self._refuse_table(name, given)
        is_one = not is_list(given) or (isinstance(given, tuple) and given in self.labels)
        values = [plain(given)] if is_one else values_of(given)
        if is_mask(values) and not is_one:
            if isinstance(given, Mapping):
                return self.chosen(name, [label for label, is_chosen in given.items() if is_chosen])
            if any(map(is_missing, values)):
                raise InputError(f"{name} is a mask with gaps. Give True or False for each {self.noun}.")
            return [place for place, is_chosen in enumerate(self._aligned(name, given)) if is_chosen]
        is_numeric_mask = set(map(_key, labels_of(given) or [])) == self._places.keys() and set(values) <= {0, 1}
        if (isinstance(given, Mapping) and given) or is_numeric_mask:
            cure = f"Give a list of {self.noun}s, or True or False for each"
            raise InputError(f"{name} cannot be this {type(given).__name__}. {cure}.")
        places = [self._place(name, value) for value in values]
        if len(set(places)) < len(places):
            cure = "Give each once. If it is a mask of 0 and 1, give False and True"
            raise InputError(f"{name} has a {self.noun} twice. {cure}.")
        return sorted(places)

    @cached_property
    def _places(self) -> dict[str, list[int]]:
        places: dict[str, list[int]] = {}
        for place, label in enumerate(self.labels):
            places.setdefault(_key(label), []).append(place)
        return places

    @cached_property
    def _has_numbers(self) -> bool:
        return any(key.isdigit() for key in self._places)

    def _place(self, name: str, value: Any) -> int:
        places = self._places.get(_key(value), [])
        if len(places) > 1:
            raise InputError(f"{name} has {value!r}, which labels {len(places)} {self.noun}s. Give each its own label.")
        if places:
            return places[0]
        # A number is only a position where it could not have been meant as a label.
        if type(value) is int and 0 <= value < len(self.labels) and not self._has_numbers:
            return value
        raise InputError(f"{name} has {value!r}, which is no {self.noun}. Those of costs are {listed(self.labels)}.")

    def _refuse_table(self, name: str, given: Any) -> None:
        if is_a(given, "pandas", "DataFrame") or header_of(given) is not None:
            raise InputError(f"{name} cannot be a table. Give one of its columns.")

    def _aligned(self, name: str, given: Any) -> list[Any]:
        """The values in the order of the costs."""
        self._refuse_table(name, given)
        if isinstance(given, set | frozenset):
            raise InputError(f"{name} cannot be a set, which has no order. Give a list, a Series or a dict.")
        # An array of one column is as good as a list.
        is_column = getattr(given, "shape", ())[1:] == (1,) and hasattr(given, "ravel")
        values = values_of(given.ravel() if is_column else given)
        labels = labels_of(given)
        if labels is not None and (isinstance(given, Mapping) or self._goes_by_label(name, labels)):
            return self._by_label(name, labels, values)
        if len(values) != len(self.labels):
            cure = f"Give one number, or one for each {self.noun}"
            raise InputError(f"{name} has {len(values)} values, and costs has {len(self.labels)} {self.noun}s. {cure}.")
        return values

    def _goes_by_label(self, name: str, index: list[Any]) -> bool:
        """Whether a Series is matched by its index, which may be no more than what pandas gave it."""
        is_shuffle = set(map(_key, index)) == self._places.keys()
        if self.is_labelled and (is_shuffle or len(index) != len(self.labels)):
            return True
        if not is_counting(self.labels):
            if not is_counting(index):
                return True
            cure = f"To match them by label, give it the {self.noun}s' labels as its index, or else give its to_numpy()"
            self.warn(f"{name} has no labels, and was taken to be in the order of costs. {cure}.")
            return False
        if self.adopted is not None and set(map(_key, index)) == set(map(_key, self.adopted)):
            return True
        if is_shuffle and not is_counting(index):
            cure = "Give its to_numpy() if it is in the order of costs, or else its sort_index()"
            raise InputError(f"{name} has the {self.noun}s' numbers in another order, and costs has no labels. {cure}.")
        if self.adopted is None and len(index) == len(self.labels):
            self.adopted = index
        return False

    def _by_label(self, name: str, labels: list[Any], values: list[Any]) -> list[Any]:
        wanted = self.labels
        if self.adopted is not None and set(map(_key, labels)) == set(map(_key, self.adopted)):
            wanted = self.adopted
        if labels == wanted:
            return values
        by_label = dict(zip(map(_key, labels), values, strict=True))
        if len(by_label) < len(labels):
            raise InputError(f"{name} has a label twice, so it cannot be matched with costs. Give each once.")
        if lacking := [label for label in wanted if _key(label) not in by_label]:
            cure = "Give it their labels" if self.is_labelled else "Give costs as a frame with the same labels"
            message = f"{name} has no value for the {self.noun}s {listed(lacking)}, and its labels are {listed(labels)}"
            raise InputError(f"{message}. {cure}, or give a list in the order of costs.")
        known = set(map(_key, wanted))
        if strangers := [label for label in labels if _key(label) not in known]:
            self.warn(f"{name} has {listed(strangers)}, which costs has not. They were left out.")
        return [by_label[_key(label)] for label in wanted]


def _key(label: Any) -> str:
    return ",".join(text(plain(level)) for level in label) if isinstance(label, tuple) else text(label)
