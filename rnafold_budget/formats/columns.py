"""The rows of a small file of numbers, whatever separates its columns."""

import re
from collections.abc import Iterator

from ..errors import InputError
from .text import FilePath, read_lines, shown

_MOST_LINES = 200_000
_MOST_TITLE_LINES = 50


def numeric_rows(path: FilePath, layout: str) -> Iterator[tuple[str, list[str], list[str]]]:
    """Yield the place, the cells and the lower-case headings of each row, from the first that has a number.

    Cells come with a decimal point, also where the file has decimal commas.
    """
    file, headings, titles, started = shown(path), list[str](), 0, False
    for count, (number, line) in enumerate(read_lines(path)):
        if count == _MOST_LINES or titles > _MOST_TITLE_LINES:
            raise InputError(f"{file}, line {number}: too long for its kind; give rows of {layout}")
        cells = _cells(line[:10_000].partition("#")[0])
        if not any(cells):
            continue
        started = started or (
            is_number(cells[0]) and all(len(cell) < 5 or is_number(cell) for cell in cells[:2])
        )
        if not started:
            headings, titles = [cell.lower() for cell in cells], titles + 1
        elif [cell.lower() for cell in cells] != headings:
            yield f"{file}, line {number}", cells, headings
    if not started:
        raise InputError(f"{file}: found no data; give rows of {layout}")


def is_number(cell: str) -> bool:
    return bool(
        re.fullmatch(r"[-+]?(?:[0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,3})?", cell)
    )


def position(cell: str, place: str, limit: int) -> int:
    """Return the 1-based position in a cell."""
    if not is_number(cell) or not 1 <= float(cell) <= limit or float(cell) % 1:
        raise InputError(f"{place}: {cell[:30]!r} is not a position; use whole numbers from 1 to {limit:,}")
    return int(float(cell))


def _cells(line: str) -> list[str]:
    line = line.strip(" ")
    if "\t" in line or ";" in line:
        cells = re.split("[\t;]", line.lstrip("\t"))
        if is_number(cells[0].partition(" ")[0]) and " " in cells[0].strip():
            cells = line.replace(";", " ").split()
    elif "," in line and not re.match(r"[^\s,]+ +[^\s,]", line):
        import csv

        cells = next(csv.reader([line], skipinitialspace=True))
    else:
        cells = line.split()
    cells = [cell.strip().strip('"').strip().replace(",", ".") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
