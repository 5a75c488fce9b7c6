"""Joins a function of `_signatures` with its body, and gives its docstring the help of each keyword."""

import functools
import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ._keywords import KEYWORDS, Keyword
from ._messages import in_keywords

Function = TypeVar("Function", bound=Callable[..., Any])

# What the names in `_types` stand for.
LEGEND = {
    "Table": "a path, a DataFrame, a dict of columns or a list of dicts",
    "Distances": "a path, a DataFrame with the sites along both edges, a table of pairs, or a square array",
    "Pairs": 'a dict, as in {"year": 2024}',
    "Names": "a site's name, a list of names, or a mask whose labels are names",
    "Sizes": "a list of (capacity, cost)",
}


def implemented_by(body: Callable[..., Any]) -> Callable[[Function], Function]:
    """Calls go straight to `body`, which takes `**keywords` and so can refuse an unknown one in its own words."""

    def decorate(declared: Function) -> Function:
        @functools.wraps(declared)
        def function(*arguments: Any, **keywords: Any) -> Any:
            return body(*arguments, **keywords)

        function.__doc__ = _help(body)
        return cast(Function, function)

    return decorate


def keywords_of(body: Callable[..., Any]) -> list[Keyword]:
    """The flags of the command of the same name, but for those that `body` takes in its own way."""
    own = inspect.signature(body).parameters
    return [keyword for keyword in KEYWORDS[body.__name__] if keyword.name not in own]


def _help(body: Callable[..., Any]) -> str:
    keywords = keywords_of(body)
    annotations = {keyword.annotation for keyword in keywords}
    legend = [f"{name} is {meaning}." for name, meaning in LEGEND.items() if name in annotations]
    lines = [inspect.getdoc(body) or "", "", "Keywords", "--------", *map(_entry, keywords), "", *legend]
    return "\n".join(lines).rstrip()


def _entry(keyword: Keyword) -> str:
    has_unit = keyword.kind == "number" and keyword.placeholder != "N"
    unit = f" ({keyword.placeholder.lower()})" if has_unit else ""
    meaning = re.sub(r"[;.] [Rr]epeat (for|to) [^[]*?(?= \[|$)", "", in_keywords(keyword.help))
    return f"{keyword.name} : {keyword.annotation}{unit}\n{textwrap.indent(textwrap.fill(meaning, 110), '    ')}"
