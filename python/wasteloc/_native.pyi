from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Final, Literal, final

from ._inputs import Request
from ._locate import Problem
from ._results import Reply
from ._sites import SitesAsRead

__all__ = [
    "VERSION",
    "Candidate",
    "Gains",
    "Node",
    "check",
    "command",
    "definitions",
    "locate",
    "plan_columns",
    "rank",
    "save",
    "sites",
    "solve",
    "sweep",
    "unguard",
]

VERSION: Final[str]

@final
class Gains:
    """How much the bound rises in each child of a node."""

    @property
    def no(self) -> float: ...
    @property
    def yes(self) -> float: ...
    @property
    def score(self) -> float:
        """The product of the two, with a floor so that a zero does not hide the other."""

@final
class Candidate:
    """A yes-or-no question that would split a node, and what is known about it."""

    @property
    def index(self) -> int:
        """Its place among the node's candidates."""
    @property
    def kind(self) -> Literal["site", "count", "district", "assignment", "other"]:
        """Is `site` open? Are more than `count` open, in all or in a district? Does `site` serve `client`?"""
    @property
    def site(self) -> int | None: ...
    @property
    def client(self) -> int | None: ...
    @property
    def count(self) -> int | None: ...
    @property
    def value(self) -> float:
        """The relaxation's answer, between 0 for no and 1 for yes."""
    @property
    def fractionality(self) -> float:
        """The distance from `value` to the nearer of 0 and 1."""
    @property
    def tonnes(self) -> float:
        """The tonnes within a site's reach, or a client's own."""
    @property
    def expected(self) -> Gains:
        """What earlier branchings on it predict."""
    @property
    def observations(self) -> int:
        """How often it has been tried both ways."""

@final
class Node:
    """A node about to be split."""

    @property
    def candidates(self) -> list[Candidate]:
        """The open questions, the most fractional first. There is always one."""
    @property
    def is_exact(self) -> bool:
        """Whether the node was bounded by column generation, under which a probe is cheap."""
    def probe(self, candidate: Candidate | int) -> Gains:
        """Tries a candidate by bounding both of its children."""

def solve(request: Request, rule: Callable[[Node], Candidate | int] | None, events: bool) -> Reply: ...
def sweep(request: Request) -> Reply: ...
def rank(request: Request) -> Reply: ...
def check(request: Request) -> Reply: ...
def locate(
    problem: Problem, request: Request, rule: Callable[[Node], Candidate | int] | None
) -> tuple[str, str | None]: ...
def sites(keywords: list[tuple[str, str]]) -> SitesAsRead: ...
def save(
    files: dict[str, str | None], inputs: list[Path], folder: str | PathLike[str]
) -> tuple[list[str], list[str]]: ...
def definitions() -> str: ...
def plan_columns() -> dict[str, list[str]]: ...
def command(words: list[str]) -> int: ...
def unguard(cell: str) -> str: ...
