"""Command lines that the main job would misread, since it takes any first word for a file."""

import re
from collections.abc import Sequence
from pathlib import Path

_DASHED_STRUCTURE = re.compile(r"-[-.,:_~&()\[\]{}<>]{2,}")


def with_dotted_structures(arguments: Sequence[str]) -> list[str]:
    """Write '.' for a structure's leading '-', which means the same and does not look like a flag."""
    return [
        f".{word[1:]}" if before != "--title" and _DASHED_STRUCTURE.fullmatch(word) else word
        for before, word in zip(("", *arguments), arguments, strict=False)
    ]


def likely_slip(arguments: Sequence[str], commands: Sequence[str]) -> str | None:
    """Return what the user probably meant by a main job that was refused, if the words show it."""
    from difflib import get_close_matches

    first = arguments[0] if arguments else ""
    if first.startswith("-") and first != "-":
        late = [word for word in arguments if word in commands and not Path(word).exists()]
        return f"flags follow the command; begin with `rnabudget {late[0]}`" if late else None
    if not re.fullmatch("[A-Za-z&]+", first) or first.lower() in ("mfe", "open"):
        return None
    if len(first) < 256 and Path(first).exists():
        return None
    if re.fullmatch("(?i)[ACGUTN&]{5,}", first):
        return "START is a sequence, not a structure; give the two structures, and the bases after --sequence"
    if first in ("solve", "run", "help"):
        return f"there is no command {first!r}; run `rnabudget START END`, or see `rnabudget --help`"
    if close := get_close_matches(first.lower(), commands, 1, 0.7):
        return f"{first}: no such file or command; did you mean `rnabudget {close[0]}`?"
    return None
