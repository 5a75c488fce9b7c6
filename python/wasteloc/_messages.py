"""The command's messages, with keywords where they have flags: `--where Year=2024` is `where={"Year": "2024"}`."""

import json
import re
import shlex
from typing import Any

from ._keywords import KEYWORDS, Keyword

BY_FLAG = {keyword.name.replace("_", "-"): keyword for keywords in KEYWORDS.values() for keyword in keywords}

# The words that follow a flag in a sentence without being its value.
PROSE = "and|are|as|at|but|does|for|has|if|in|is|names|needs|on|or|says|so|than|that|to|too|was|when|which|with"
SHELL_WORD = r"""(?:'[^']*'|\\')+|"[^"]*"|[\w=:/.!#-]*[\w/]"""
VALUES = {
    "number": r"[0-9][0-9.e]*(?<!\.)|[A-Z]+\b",
    "pair": rf"""(?=["']|\S*=)(?:{SHELL_WORD})""",
    "other": rf"(?!--|(?:{PROSE})\s)(?:{SHELL_WORD})",
}

# Text in quotes is the user's own, and so is a line about a file of settings, whose keys have hyphens.
OWN_TEXT = r'"[^"\n]*"|^[^\n:]*\.toml\b[^\n]*'
NAME = rf"(?<![\w/\\.-])(?P<dashes>--)?(?P<name>{'|'.join(sorted(BY_FLAG, key=len, reverse=True))})(?![\w/\\-]|\.\w)"
TOKEN = re.compile(f"{OWN_TEXT}|{NAME}", re.MULTILINE)


def in_keywords(message: str) -> str:
    """The message, for someone who writes Python."""
    pieces = []
    position = 0
    while token := TOKEN.search(message, position):
        pieces.append(message[position : token.start()])
        position = token.end()
        if token["dashes"]:
            arguments, position = _arguments(message, token)
            pieces.append(arguments)
        else:
            pieces.append(BY_FLAG[token["name"]].name if token["name"] else token[0])
    return "".join([*pieces, message[position:]])


def _arguments(message: str, first: re.Match[str]) -> tuple[str, int]:
    """A run of flags as arguments, and where it ends. The repeats of a flag make one argument."""
    given: dict[str, list[str]] = {}
    token: re.Match[str] | None = first
    while token and token["dashes"]:
        value = _value(BY_FLAG[token["name"]]).match(message, token.end())
        given.setdefault(token["name"], []).extend([_unquoted(value[1])] if value else [])
        end = value.end() if value else token.end()
        token = TOKEN.match(message, end + 1) if message.startswith(" ", end) else None
    return ", ".join(_argument(BY_FLAG[name], values) for name, values in given.items()), end


def _unquoted(word: str) -> str:
    return word[1:-1] if word.startswith('"') else "".join(shlex.split(word))


def _value(keyword: Keyword) -> re.Pattern[str]:
    if keyword.kind == "switch":
        return re.compile("=(true|false)")
    if keyword.placeholder.startswith("["):
        return re.compile(f"[ =]({VALUES['pair']}|{VALUES['other']})")
    kind = "number" if keyword.kind == "count" else keyword.kind
    return re.compile(f"[ =]({VALUES.get(kind, VALUES['other'])})")


def _argument(keyword: Keyword, values: list[str]) -> str:
    if keyword.kind == "switch":
        return f"{keyword.name}={values != ['false']}"
    if not values:
        return f"{keyword.name}="
    if keyword.kind in ("number", "count"):
        return f"{keyword.name}={values[-1]}"
    if keyword.kind == "size":
        return f"{keyword.name}=[{', '.join('(' + value.replace(':', ', ') + ')' for value in values)}]"
    argument: Any = values if len(values) > 1 else values[0]
    if keyword.kind == "pair" and all("=" in it for it in values):
        pairs: dict[str, list[str]] = {}
        for key, _, value in (it.partition("=") for it in values):
            pairs.setdefault(key, []).append(value)
        argument = {key: each if len(each) > 1 else each[0] for key, each in pairs.items()}
    return f"{keyword.name}={json.dumps(argument, ensure_ascii=False)}"
