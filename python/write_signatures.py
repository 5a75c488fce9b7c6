"""Builds the module, and rewrites `wasteloc/_signatures.pyi` from the command's flags. Run it when one has changed."""

import inspect
import json
import os
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

PACKAGE = Path(__file__).parent / "wasteloc"
STUB = PACKAGE / "_signatures.pyi"

HEAD = """\
# The functions with every keyword, for type checkers and editors. Do not edit: run python/write_signatures.py.
# fmt: off
# ruff: noqa: E501, F401

from collections.abc import Iterable
from typing import Any, Literal

from ._locate import Location
from ._results import Check, Plan, Ranking, Sweep
from ._types import Amounts, Distances, FilePath, Name, Names, Pairs, Rule, Sites, Sizes, Table, Texts
"""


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


def stub() -> str:
    """What the stub should hold, by the module that is in the package."""
    import wasteloc
    from wasteloc._help import HEADING

    lines = [HEAD]
    for function in (wasteloc.solve, wasteloc.sweep, wasteloc.rank, wasteloc.check, wasteloc.locate):
        signature = inspect.signature(function)
        parameters = []
        for it in signature.parameters.values():
            if it.kind is it.KEYWORD_ONLY and "*" not in parameters:
                parameters.append("*")
            default = "" if it.default is it.empty else f" = {it.default!r}"
            parameters.append(f"{it.name}: {it.annotation}{default}")
        summary = (function.__doc__ or "").partition(HEADING)[0].strip()
        lines.append(f"def {function.__name__}(")
        lines.extend(f"    {parameter}," for parameter in parameters)
        lines.append(f") -> {signature.return_annotation}:")
        lines.append(textwrap.indent(f'"""{summary}\n"""\n', "    "))
    return "\n".join(lines)


if __name__ == "__main__":
    build()
    STUB.write_text(stub(), encoding="utf-8")
