"""Find a direct path under loop energies."""

from typing import Any, NamedTuple

from ..limits import Meter
from ..structure import Pair, Structure


class Outcome(NamedTuple):
    """The differing pairs in the order of their moves, and what the search claims, in 0.01 kcal/mol."""

    order: list[Pair]
    barrier: int
    lower_bound: int


def find_path(start: Structure, end: Structure, model: Any, meter: Meter) -> Outcome:
    """Return the path through the shared structure, bounded by its two ends."""
    order = sorted(start.pairs - end.pairs) + sorted(end.pairs - start.pairs)
    pairs = set(start.pairs)
    energies = [model.evaluate(start.dot_bracket())]
    for pair in order:
        pairs ^= {pair}
        energies.append(model.evaluate(Structure(start.length, frozenset(pairs), start.breaks).dot_bracket()))
    meter.stop("effort")
    return Outcome(order, max(energies) - energies[0], max(0, energies[-1] - energies[0]))
