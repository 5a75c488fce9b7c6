"""Shows a function's keywords to `help()` and `inspect`. Type checkers read the same from `_signatures.pyi`."""

import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from ._keywords import KEYWORDS, Keyword
from ._messages import in_keywords

Function = TypeVar("Function", bound=Callable[..., Any])

HEADING = "Keywords\n--------"


def with_keywords(function: Function) -> Function:
    """Puts the flags of the command of the same name in place of `**keywords`, in the signature and the docstring."""
    signature = inspect.signature(function)
    own = [it for it in signature.parameters.values() if it.kind is not it.VAR_KEYWORD]
    keywords = [keyword for keyword in KEYWORDS[function.__name__] if keyword.name not in signature.parameters]
    added = [
        inspect.Parameter(it.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=f"{it.annotation} | None")
        for it in keywords
    ]
    vars(function)["__signature__"] = signature.replace(parameters=own + added)
    function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", HEADING, *map(_entry, keywords)])
    return function


def _entry(keyword: Keyword) -> str:
    has_unit = keyword.kind == "number" and keyword.placeholder != "N"
    unit = f" ({keyword.placeholder.lower()})" if has_unit else ""
    meaning = re.sub(r"[;.] [Rr]epeat (for|to) [^[]*?(?= \[|$)", "", in_keywords(keyword.help))
    return f"{keyword.name} : {keyword.annotation}{unit}\n{textwrap.indent(textwrap.fill(meaning, 110), '    ')}"
