"""Builds the module, and rewrites `wasteloc/_signatures.py` from the command's flags. Run it when one has changed."""

import inspect
import json
import os
import shutil
import subprocess
import sys
import textwrap
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).parent / "wasteloc"
SIGNATURES = PACKAGE / "_signatures.py"

HEAD = '''\
"""The public functions, with every keyword. Do not edit: run `python3 python/write_signatures.py`."""

# mypy: disable-error-code="empty-body"
# ruff: noqa: E501, F401
# fmt: off

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from . import _locate, _questions
from ._help import implemented_by
from ._locate import Location
from ._results import Check, Plan, Ranking, Sweep
from ._types import Amounts, Distances, FilePath, Name, Names, Pairs, Rule, Sites, Sizes, Table, Texts
'''


def build() -> None:
    """Compiles the module, and puts it in the package."""
    command = "cargo build --package wasteloc-python --features module --message-format json-render-diagnostics"
    environment = {**os.environ, "PYO3_BUILD_EXTENSION_MODULE": "1"}
    printed = subprocess.check_output(command.split(), cwd=PACKAGE, env=environment)
    messages = map(json.loads, printed.splitlines())
    library = next(it["filenames"][0] for it in messages if it.get("target", {}).get("name") == "_native")
    module = PACKAGE / ("_native.pyd" if sys.platform == "win32" else "_native.abi3.so")
    # A process that has the old one loaded must keep it.
    module.unlink(missing_ok=True)
    shutil.copy(library, module)


def source() -> str:
    """What the file should hold, by the module that is in the package."""
    from wasteloc import _locate, _questions

    bodies: list[Callable[..., Any]] = [
        _questions.solve,
        _questions.sweep,
        _questions.rank,
        _questions.check,
        _locate.locate,
    ]
    return "\n\n".join([HEAD, *map(declaration, bodies)])


def declaration(body: Callable[..., Any]) -> str:
    from wasteloc._help import keywords_of

    signature = inspect.signature(body)
    own: dict[object, list[str]] = defaultdict(list)
    for it in signature.parameters.values():
        default = "" if it.default is it.empty else f" = {it.default!r}"
        own[it.kind].append(f"{it.name}: {it.annotation}{default}")
    added = [f"{keyword.name}: {keyword.annotation} | None = None" for keyword in keywords_of(body)]
    parameters = [*own[inspect.Parameter.POSITIONAL_OR_KEYWORD], "*", *own[inspect.Parameter.KEYWORD_ONLY], *added]
    lines = [
        f"@implemented_by({body.__module__.removeprefix('wasteloc.')}.{body.__name__})",
        f"def {body.__name__}(",
        *(f"    {parameter}," for parameter in parameters),
        f") -> {signature.return_annotation}:",
        textwrap.indent(f'"""{inspect.getdoc(body)}\n"""\n', "    "),
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    build()
    SIGNATURES.write_text(source(), encoding="utf-8")
