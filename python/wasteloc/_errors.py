"""What can go wrong. Each message is the one that the command gives."""


class Error(Exception):
    """The base of wasteloc's exceptions. Raised itself, it means that the solver gave no trustworthy answer."""


class InputError(Error, ValueError):
    """A table or a setting cannot be used. The message has a line for each problem, with its place and its cure."""


class UsageError(Error, TypeError, ValueError):
    """A keyword is unknown, or has the wrong kind of value."""


class OutputError(Error, OSError):
    """A result could not be saved."""


class InputWarning(UserWarning):
    """Something was assumed or left out."""
