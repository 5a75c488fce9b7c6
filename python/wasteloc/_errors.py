"""What can go wrong. Each message is the one that the command gives, with keywords for its flags."""

from typing import Any


class Error(Exception):
    """The base of wasteloc's exceptions. Raised itself, it means that the solver gave no trustworthy answer."""


class InputError(Error, ValueError):
    """A table or a setting cannot be used. The message has a line for each problem, with its place and its cure."""


class UsageError(Error, TypeError, ValueError):
    """A keyword is unknown, or has the wrong kind of value."""


class OutputError(Error, OSError):
    """A result could not be saved."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the search. `result` is what the call would have returned, with the best plan so far."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return f"the result so far is {self.result!r}. In a notebook or a console it is now sys.last_value.result"


class InputWarning(UserWarning):
    """Something was assumed or left out."""
