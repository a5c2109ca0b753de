"""What each line of a dot-bracket file is: a title, a sequence, a structure, or a program's remark.

A damaged sequence or structure still counts as one, so that it is refused and never skipped.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from .symbols import BASES, GAPS, UNPAIRED, upper_rna, without
from .text import Line

_STRUCTURE_SYMBOLS = UNPAIRED + "()[]{}<>&+|"
_NUMBER = re.compile(r"[-+(\[{]?\d*[.,]?\d+(?:[eE][-+]?\d+)?[)\]},.:]?")
_ATTACHED_ENERGY = re.compile(r"[(\[{](?:[-+]?\d+[.,]\d+[)\]}]?)$")
_MOST_COLUMNS = 16


class Piece(NamedTuple):
    """A line's content, with what stood `before` and `after` it."""

    kind: Literal["title", "sequence", "structure", "end"]
    line: int
    text: str = ""
    before: str = ""
    after: str = ""


def looks_like_structure(word: str) -> bool:
    """Return whether a word is meant as a structure, whether or not it is a valid one."""
    others = without(word, _STRUCTURE_SYMBOLS)
    if not others:
        return bool(word)
    if len(word) < 30 and _NUMBER.fullmatch(word):
        return False
    if others.isalpha() and others.isascii():
        # Letters are either bases among gaps or pseudoknot levels, which come as Aa.
        upper = without(others, "abcdefghijklmnopqrstuvwxyz")
        if len(others) < len(word) and sorted(upper * 2) == sorted(others.upper()) and others[0].isupper():
            return True
        if not without(upper_rna(word), BASES + GAPS + "&+"):
            return False
    return 2 * len(others) <= len(word) or word.startswith(("((", "..", ".(", "(."))


def looks_like_sequence(word: str) -> bool:
    """Return whether a word is meant as a sequence, whether or not it is a valid one."""
    bases = without(upper_rna(word), GAPS + "&")
    if not bases or word.endswith(":") or "=" in word:
        return False
    if not without(bases, BASES):
        return len(bases) > 12 or 2 * len(without(bases, "ACGUN")) <= len(bases)
    return 3 * len(without(bases, "ACGUN")) <= len(bases)


def pieces(lines: Iterable[Line]) -> Iterator[Piece]:
    """Yield the titles, sequences and structures of the lines, in order."""
    for number, line in lines:
        text = line.strip()
        if text[0] == '"':  # a spreadsheet's quotes
            text = text.replace('"', " ").strip() or "#"
        if text[0] == ">" and not _is_wrapped_brackets(text):
            yield Piece("title", number, text[1:].strip())
        elif text[:6].lower() == "#name:":
            yield Piece("title", number, text[6:].strip(), before="#Name")
        elif text.startswith("# File "):
            yield Piece("title", number, text[7:].strip(), before="# File")
        elif text[0] not in "#;%@/":
            yield from _data(number, text)


def _is_wrapped_brackets(text: str) -> bool:
    word = text.split(None, 1)[0]
    return len(word) > 1 and 4 * len(without(word, _STRUCTURE_SYMBOLS)) <= len(word)


def _data(number: int, text: str, before: str = "") -> Iterator[Piece]:
    words = text.split(None, _MOST_COLUMNS)
    first, after = words[0], text[len(words[0]) :].strip()
    if not after and (energy := _ATTACHED_ENERGY.search(first, max(1, len(first) - 12))):
        first, after = first[: energy.start()], energy[0]
    if looks_like_structure(first):
        if len(first) > 3 or not after or not without(first, ".()"):  # else a bullet or an arrow in prose
            yield Piece("structure", number, first, before, after)
    elif not after:
        if looks_like_sequence(first):
            yield Piece("sequence", number, first)
    elif blocks := _sequence_in_blocks(text):
        yield Piece("sequence", number, blocks)
    else:
        yield from _columns(number, words)


def _sequence_in_blocks(text: str) -> str:
    """Return the bases of a line such as `GGGAAACCCA GGGAA`, or "" for another line."""
    if without(text, "ACGUTNacgutn& \t"):
        return ""
    return "".join(text.split())


def _columns(number: int, words: list[str]) -> Iterator[Piece]:
    """Yield the data of a line that starts with a rank, a name, numbers or the sequence."""
    for at, word in enumerate(words[1:_MOST_COLUMNS], 1):
        previous = words[at - 1]
        numbered = bool(_NUMBER.fullmatch(previous[:40]))
        if len(word) < 3 or not looks_like_structure(word):
            continue
        if len(previous) == len(word) and not numbered and _is_plain_sequence(previous):
            if at > 1:
                yield Piece("title", number, " ".join(words[: at - 1]))
            yield Piece("sequence", number, previous)
            yield Piece("structure", number, word, "", " ".join(words[at + 1 :]))
            return
        if word.count(".") + word.count("(") + word.count(")") > (3 if numbered or at <= 2 else 7):
            yield Piece("structure", number, word, " ".join(words[:at]), " ".join(words[at + 1 :]))
            return
    if looks_like_sequence(words[0]) and _is_remark(words[0], words[1]):
        yield Piece("sequence", number, words[0], after=words[1])
    elif len(words) == 2 and not words[0].isdigit() and _is_plain_sequence(words[1]) and len(words[1]) > 7:
        yield Piece("sequence", number, words[1], before=words[0])


def _is_plain_sequence(word: str) -> bool:
    return not without(word, "ACGUTNacgutn&-")


def _is_remark(sequence: str, following: str) -> bool:
    """Return whether `following` is RNAsubopt's energy or a comment, rather than more of a sentence."""
    return len(sequence) > 15 or (_is_plain_sequence(sequence) and following[0] in "-0123456789#(")
