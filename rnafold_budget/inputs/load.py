"""START and END as users give them: files, strings, structures, `mfe` or `open`."""

import os
from collections.abc import Callable

from ..errors import InputError
from ..formats.line_kinds import looks_like_structure
from ..formats.reader import scan_records
from ..formats.record import Record, located, record_from_brackets, record_from_pairs
from ..formats.symbols import GAPS, without
from ..formats.text import FilePath, quoted, shown
from ..structure import Structure
from .pick import Pick, describe, pick_records
from .problem import Problem, problem_from_records
from .sequence import checked_sequence, is_file, resolve_sequence

Source = FilePath | Structure
Fold = Callable[[str], str]

MAX_FOLD_LENGTH = 5_000  # folding takes cubic time and cannot be interrupted

_ROLES = ("start", "end")
_KEYWORDS = ("mfe", "open")


def load_problem(
    start: Source,
    end: Source | None = None,
    *,
    sequence: FilePath | None = None,
    start_pick: Pick | None = None,
    end_pick: Pick | None = None,
    strict: bool = False,
    fold: Fold | None = None,
) -> Problem:
    """Return the checked problem. Without `end`, both structures come from the file `start`.

    A pick is a structure's number, from 1, or its name. `fold` turns a sequence into its MFE structure.
    """
    if end is None and not _is_path(start):
        raise InputError("only one structure was given; give START and END, or one file that holds both")
    given = [start, start if end is None else end]
    picks = [start_pick, end_pick]
    typed = sequence is not None and not (isinstance(sequence, os.PathLike) or is_file(str(sequence)))
    bases = resolve_sequence(sequence) if sequence is not None and typed else None

    sides: list[Record | str] = []
    sources = []
    # A pipe can be read only once, so one file named twice is read once too.
    if _is_path(start) and (end is None or (start == end and (start == "-" or None not in picks))):
        assert not isinstance(start, Structure)
        records = pick_records(scan_records(start), picks, shown(start), bases)
        sides, sources = list(records), [describe(record, shown(start)) for record in records]
    else:
        for source, pick, role in zip(given, picks, _ROLES, strict=True):
            known = bases or next((side.sequence for side in sides if isinstance(side, Record)), None)
            side, description = _side(source, pick, role, known)
            sides.append(side)
            sources.append(description)

    names = [side.name for side in sides if isinstance(side, Record) and side.name]
    if sequence is not None and not typed:
        bases = resolve_sequence(sequence, names=names)
    first, second = _with_keywords(sides, bases, fold, "")
    return problem_from_records(
        first,
        second,
        sequence=bases,
        strict=strict,
        name=names[0] if names else "",
        sources=tuple(text or "given directly" for text in sources) if any(sources) else (),
    )


def problem_from_strings(
    start: str,
    end: str,
    sequence: str | None = None,
    *,
    strict: bool = False,
    name: str = "",
    place: str = "",
    fold: Fold | None = None,
) -> Problem:
    """Return the checked problem of two bracket strings, `mfe` or `open`. No file is ever opened."""
    bases = None if sequence is None else checked_sequence(sequence, place)
    sides = [
        _keyword(text) or _literal(text, f"{place}, {role}" if place else f"the {role}")
        for text, role in zip((start, end), _ROLES, strict=True)
    ]
    first, second = _with_keywords(sides, bases, fold, place)
    return problem_from_records(first, second, sequence=bases, strict=strict, name=name)


def _keyword(text: str) -> str | None:
    return text.lower() if len(text) < 5 and text.lower() in _KEYWORDS else None


def _is_path(source: Source) -> bool:
    if isinstance(source, Structure):
        return False
    if isinstance(source, os.PathLike):
        return True
    if not isinstance(source, str):
        raise InputError(f"a structure is of type {type(source).__name__}; give a string or a path")
    if _keyword(source) or not source.strip():
        return False
    word = source.split()[0]
    return is_file(source) or "/" in word or not looks_like_structure(word)


def _side(source: Source, pick: Pick | None, role: str, sequence: str | None) -> tuple[Record | str, str]:
    """Return a record or a keyword, and where it came from."""
    if not isinstance(source, Structure) and _is_path(source):
        (record,) = pick_records(scan_records(source), [pick], shown(source), sequence)
        return record, describe(record, shown(source))
    if pick is not None:
        raise InputError(f"the {role} is not a file, so there is nothing to pick from; leave out the pick")
    if isinstance(source, Structure):
        return _from_structure(source, f"the {role}"), ""
    if keyword := _keyword(str(source)):
        return keyword, "the minimum free energy structure" if keyword == "mfe" else "the open chain"
    return _literal(str(source), f"the {role}"), ""


def _literal(text: str, place: str) -> Record:
    structure, *rest = text.split(None, 1) or [""]
    try:
        # Only an energy may follow, as in a line copied from RNAfold.
        if rest and (
            without(rest[0], "0123456789.,+-()[]{}=dMEA \t\r\n") or not without(rest[0], ".()[]{} ")
        ):
            raise InputError(f"{quoted(rest[0])} follows a space; remove it, or write '&' between strands")
        return record_from_brackets(structure)._replace(place=place)
    except InputError as fault:
        raise InputError(located(place, fault)) from None


def _from_structure(structure: Structure, place: str) -> Record:
    """Check a structure that a caller built, since its constructor does not."""
    length, breaks = structure.length, structure.breaks
    ends = [position for pair in structure.pairs for position in pair]
    try:
        if len(set(ends)) < len(ends) or not all(1 <= i < j <= length for i, j in structure.pairs):
            raise InputError(f"each pair must be (i, j) with 1 <= i < j <= {length}, and share no base")
        if length < 0 or list(breaks) != sorted({at for at in breaks if 0 < at < length}):
            raise InputError(f"the strand breaks must rise, from 1 to {length - 1}")
        return record_from_pairs(length, structure.pairs, tuple(breaks), None)._replace(place=place)
    except InputError as fault:
        raise InputError(located(place, fault)) from None


def _with_keywords(
    sides: list[Record | str], sequence: str | None, fold: Fold | None, place: str
) -> list[Record]:
    """Return the two records, with `mfe` and `open` made from whatever sequence is known."""
    records = [side for side in sides if isinstance(side, Record)]
    if len(records) == len(sides):
        return records
    other = records[0] if records else None
    sequence = without(sequence, GAPS) if sequence else (other.sequence if other else None)
    if other and other.breaks and sequence and "&" not in sequence and len(sequence) == other.length:
        sequence = record_from_pairs(other.length, (), other.breaks, sequence).sequence
    try:
        return [side if isinstance(side, Record) else _made(side, sequence, other, fold) for side in sides]
    except InputError as fault:
        raise InputError(located(place, fault)) from None


def _made(keyword: str, sequence: str | None, other: Record | None, fold: Fold | None) -> Record:
    if keyword == "open" and sequence is None and other:
        return Record("", None, other.length, frozenset(), other.breaks)
    if sequence is None:
        raise InputError(f"'{keyword}' needs a sequence; give one with --sequence")
    length = len(sequence) - sequence.count("&")
    if keyword == "open":
        return record_from_pairs(length, (), (), sequence)
    if fold is None:
        raise InputError("'mfe' cannot be used here; give the structure itself")
    if length > MAX_FOLD_LENGTH:
        raise InputError(
            f"'mfe' folds up to {MAX_FOLD_LENGTH:,} nt, and this has {length:,}; give RNAfold's output"
        )
    return record_from_brackets(fold(sequence), sequence)
