"""Choosing structures of a file by number or name."""

from collections.abc import Iterable, Sequence

from ..errors import InputError
from ..formats.record import BadRecord, Record, Scanned
from ..formats.symbols import GAPS, counted, without
from ..formats.text import quoted

Pick = int | str

_NAMES_SHOWN = 8
_FURTHEST_SEARCH = 20_000


def pick_record(records: Iterable[Scanned], pick: Pick, where: str) -> Record:
    """Return the structure with this number, from 1, or this name. `where` names the file."""
    return pick_records(records, [pick], where)[0]


def pick_records(
    scanned: Iterable[Scanned], picks: Sequence[Pick | None], where: str, sequence: str | None = None
) -> list[Record]:
    """Return a structure for each pick, reading no further than needed.

    None takes the first that no other pick took, preferring those of `sequence`.
    """
    wanted = [_normal(pick, where) for pick in picks]
    matches: dict[Pick, list[tuple[int, Scanned]]] = {pick: [] for pick in wanted if pick is not None}
    spare: list[Scanned] = []
    fitting: list[Scanned] = []
    names: dict[str, None] = {}
    bases = sequence and without(sequence, GAPS + "&")
    count = matched_at = 0
    for count, record in enumerate(scanned, 1):
        _offer(record, count, matches)
        if len(names) <= _NAMES_SHOWN:
            names.update(dict.fromkeys(filter(None, (record.name, record.label))))
        if len(spare) < len(picks):
            spare.append(record)
        if len(fitting) < len(picks) and _may_be_of(record, bases):
            fitting.append(record)
        if all(matches.values()):
            matched_at = matched_at or count
            # Further on, a name could prove ambiguous, or a structure of the right sequence turn up.
            by_name = any(isinstance(pick, str) for pick in matches)
            unsure = by_name or (None in wanted and len(fitting) < len(picks))
            if not unsure or count > matched_at + _FURTHEST_SEARCH:
                break

    chosen = {pick: _best(pick, found, where, count, list(names)) for pick, found in matches.items()}
    spare = fitting if len(fitting) == len(picks) else spare
    free = [record for record in spare if not any(record is taken for taken in chosen.values())]
    if len(free) < wanted.count(None):
        _usable(spare[0])
        raise InputError(f"{where}: holds only one structure; add the end to it, or give END as well")
    return [_usable(free.pop(0) if pick is None else chosen[pick]) for pick in wanted]


def describe(record: Record, file: str) -> str:
    """Return which structure of a file this is, for the output."""
    names = ", ".join(filter(None, (record.name[:100], record.label)))
    names = names if names.isprintable() else repr(names)
    return f"{file}, structure {record.number}" + (f" ({names})" if names else "")


def _normal(pick: Pick | None, where: str) -> Pick | None:
    if isinstance(pick, str):
        pick = pick.strip()
        pick = int(pick) if pick.isascii() and pick.removeprefix("-").isdigit() and len(pick) < 18 else pick
    if pick == "" or (isinstance(pick, int) and pick < 1):
        raise InputError(f"{where}: cannot pick {pick!r}; give a name, or a number from 1")
    return pick


def _may_be_of(record: Scanned, bases: str | None) -> bool:
    if not bases or isinstance(record, BadRecord) or not (record.sequence or "").strip("N&"):
        return True
    return (record.sequence or "").replace("&", "") == bases


def _offer(record: Scanned, count: int, matches: dict[Pick, list[tuple[int, Scanned]]]) -> None:
    """Note the record under each pick that it answers to, keeping only the closest few."""
    for pick, found in matches.items():
        closeness = int(pick == count) if isinstance(pick, int) else _closeness(record, pick)
        if found and closeness > found[0][0]:
            found.clear()
        if not closeness or len(found) == _NAMES_SHOWN or (found and closeness < found[0][0]):
            continue
        # A title stands for the first structure under it.
        if not found or found[-1][1].entry != record.entry:
            found.append((closeness, record))


def _closeness(record: Scanned, pick: str) -> int:
    word = record.name.partition(" ")[0]
    exact = (record.name, record.label, f"{record.name}:{record.label}")
    loose = (*exact, word, f"{word}:{record.label}", word.partition("/")[0])
    if pick in exact:
        return 3
    return 2 if pick in loose else int(pick.lower() in [name.lower() for name in loose])


def _best(pick: Pick, found: list[tuple[int, Scanned]], where: str, count: int, names: list[str]) -> Scanned:
    if len(found) == 1:
        return found[0][1]
    if isinstance(pick, int):
        raise InputError(f"{where}: holds {counted(count, 'structure')}, so there is no number {pick}")
    if found:
        numbers = ", ".join(str(record.number) for _, record in found)
        raise InputError(f"{where}: {quoted(pick)} names several structures ({numbers}); pick one by number")
    known = ", ".join(map(quoted, names[:_NAMES_SHOWN])) + (", ..." if len(names) > _NAMES_SHOWN else "")
    raise InputError(
        f"{where}: no structure is named {quoted(pick)}; pick a number from 1 to {count}"
        + (f", or one of {known}" if names else "")
    )


def _usable(record: Scanned) -> Record:
    if isinstance(record, BadRecord):
        raise InputError(record.error)
    return record
