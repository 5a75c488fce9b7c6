"""Restates a case for the binary of the release, which lacks two formats but solves the same problems in others."""

import re
from dataclasses import replace
from pathlib import Path

from .cases import Case

NO_CAPACITY = "1e15"


def readable(case: Case, scratch: Path) -> Case:
    """The same problem, in a file under `scratch` if the release cannot read its own."""
    words = case.flags.split()
    if "diaz" in words:
        layout, lines = "sscflp", _diaz_as_sscflp(case.path.read_text())
    elif "tsplib" in words:
        layout, lines = "pmedcap", _tsplib_as_pmedcap(case.path.read_text(), words[words.index("--medians") + 1])
    else:
        return case
    scratch.mkdir(parents=True, exist_ok=True)
    path = scratch / f"{case.suite}-{case.name}.txt"
    path.write_text("".join(" ".join(line) + "\n" for line in lines))
    return replace(case, path=path, flags=f"--format {layout}")


def _diaz_as_sscflp(text: str) -> list[list[str]]:
    numbers = re.findall(r"[\d.]+", text)
    clients, sites = int(numbers[0]), int(numbers[1])
    costs, rest = numbers[2 : 2 + clients * sites], numbers[2 + clients * sites :]
    demands, fixed_costs, capacities = rest[:clients], rest[clients : clients + sites], rest[clients + sites :]
    heads = [list(pair) for pair in zip(capacities, fixed_costs, strict=True)]
    return [[str(sites), str(clients)], *heads, demands, *(costs[site::sites] for site in range(sites))]


def _tsplib_as_pmedcap(text: str, medians: str) -> list[list[str]]:
    points = text.partition("NODE_COORD_SECTION")[2].partition("EOF")[0].strip().splitlines()
    return [["1", "0"], [str(len(points)), medians, NO_CAPACITY], *([point, "1"] for point in points)]
