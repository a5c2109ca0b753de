"""From a file, a folder or Python's own objects to the tasks of a batch."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..formats import group_entries, open_dataset
from ..inputs import resolve_sequence
from ..structure import Structure
from .folders import folder_files
from .structures import AllPairs, against_tasks, read_structures
from .work import Task

Source = str | os.PathLike[str] | Iterable[Any]

_OWN_KEYS = ("name", "sequence", "start", "end")


def open_source(
    source: Source,
    all_pairs: bool,
    against: str | int | None,
    sequence: str | None,
    skip: Collection[Path] = (),
) -> Iterable[Task]:
    """Return the tasks, numbered from 0. Files in `skip` are not read as part of a folder."""
    if all_pairs and against is not None:
        raise InputError("--all-pairs already holds every pair of --against; choose one")
    bases = None if sequence is None else resolve_sequence(sequence)
    if all_pairs:
        return AllPairs(read_structures(source, skip), bases)
    if against is not None:
        tasks = against_tasks(read_structures(source, skip), against)
    elif not isinstance(source, str | os.PathLike):
        tasks = (_given_task(item, rank) for rank, item in enumerate(source, 1))
    elif source != "-" and Path(source).is_dir():
        tasks = _folder_tasks(Path(source), folder_files(Path(source), skip))
    else:
        tasks = _file_tasks(source, "")
    if bases:
        tasks = (task if _has_sequence(task) else task._replace(sequence=bases) for task in tasks)
    return (Task(number, *task[1:]) for number, task in enumerate(tasks))


def _has_sequence(task: Task) -> bool:
    return any(getattr(holder, "sequence", None) for holder in (task, task.start, task.end))


def _file_tasks(path: str | os.PathLike[str], untitled: str) -> Iterator[Task]:
    rows, scanned = open_dataset(path)
    for row in rows or ():
        yield Task(
            0, row.name, row.place, row.start, row.end, row.sequence, row.extra, row.error, row.warnings
        )
    if scanned is None:
        return
    head = list(islice(scanned, 3))
    if len(head) == 2:  # a start and an end, as for a single run, even if each has a title of its own
        head = [record._replace(entry=1, name=record.name or untitled) for record in head]
    for entry in group_entries(chain(head, scanned)):
        start, end = entry.records or (None, None)
        yield Task(0, entry.name, entry.place, start, end, error=entry.error)


def _folder_tasks(folder: Path, names: list[str]) -> Iterator[Task]:
    for name in names:
        try:
            for task in _file_tasks(folder / name, name):
                own = {"input_file" if key == "file" else key: text for key, text in task.columns.items()}
                yield task._replace(columns={"file": name} | own)
        except InputError as error:
            yield Task(0, name, str(folder / name), columns={"file": name}, error=str(error))


def _given_task(item: object, rank: int) -> Task:
    if hasattr(item, "_asdict") and {"start", "end"} <= item._asdict().keys():
        item = item._asdict()
    elif isinstance(item, Sequence) and not isinstance(item, str) and len(item) in (2, 3):
        item = dict(zip(("start", "end", "sequence"), item, strict=False))
    place = f"row {rank}"
    if not isinstance(item, Mapping):
        return Task(0, place, place, error="give (start, end), (start, end, sequence) or a mapping of those")
    name, sequence, start, end = (_text(item.get(key)) for key in _OWN_KEYS)
    columns = {str(key): _text(value) for key, value in item.items() if key not in _OWN_KEYS}
    error = None if start and end else "the row needs a 'start' and an 'end'"
    return Task(0, name or place, place, start, end, sequence or None, columns, error)


def _text(value: object) -> str:
    if isinstance(value, Structure):
        return value.dot_bracket()
    is_missing = value is None or (isinstance(value, float) and value != value)  # NaN in a data frame
    return "" if is_missing else str(value)
