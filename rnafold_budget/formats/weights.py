"""The weights of base pairs: rows of i, j, weight."""

from ..errors import InputError
from ..structure import Pair
from .columns import is_number, numeric_rows, position
from .symbols import MAX_LENGTH
from .text import FilePath, quoted

_LAYOUT = "i, j and weight"
_MAX_WEIGHT = 1_000_000


def read_weights(path: FilePath) -> dict[Pair, int]:
    """Return each pair's weight in hundredths. A finer weight is refused, since rounding would change it."""
    from decimal import Decimal

    weights: dict[Pair, int] = {}
    for place, cells, headings in numeric_rows(path, _LAYOUT):
        if {"i", "j", "weight"} <= set(headings) and len(headings) >= len(cells):
            cells += [""] * (len(headings) - len(cells))
            cells = [cells[headings.index(name)] for name in ("i", "j", "weight")]
        if len(cells) != 3:
            raise InputError(f"{place}: the row has {len(cells)} columns; give {_LAYOUT}")
        i, j = sorted(position(cell, place, MAX_LENGTH) for cell in cells[:2])
        if i == j:
            raise InputError(f"{place}: base {i} cannot pair with itself; mend the positions")
        if not is_number(cells[2]) or not 0 <= float(cells[2]) <= _MAX_WEIGHT:
            raise InputError(
                f"{place}: {quoted(cells[2])} is not a weight; "
                f"give the pair's stability as a number from 0 to {_MAX_WEIGHT:,}, not negative"
            )
        hundredths = Decimal(cells[2]) * 100
        weight = round(hundredths)
        if abs(hundredths - weight) > Decimal("1e-6"):  # forgives 0.30000000000000004
            raise InputError(f"{place}: the weight {cells[2]} is finer than 0.01; round or scale the weights")
        if weights.setdefault((i, j), weight) != weight:
            raise InputError(f"{place}: the pair {i}-{j} already has another weight; keep one")
    return weights
