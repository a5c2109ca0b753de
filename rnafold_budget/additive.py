"""Barriers where an energy is a sum over pairs: the bridge from structures to the ordering engine.

Removing a pair is a purchase at its weight, and adding one is a sale that needs its conflicts gone.
"""

from collections.abc import Mapping
from typing import NamedTuple

from .limits import Meter
from .ordering import auto
from .ordering.network import Instance
from .structure import Pair, Structure


class AdditiveOutcome(NamedTuple):
    """The differing pairs in the order of their moves, and the classes of their conflict graph."""

    order: list[Pair]
    barrier: int
    lower_bound: int
    classes: tuple[str, ...]


def find_path(start: Structure, end: Structure, weights: Mapping[Pair, int], meter: Meter) -> AdditiveOutcome:
    """Return the lowest direct path that the meter allows. Weights and results are in hundredths."""
    from .conflict import conflict_edges

    removed, added = sorted(start.pairs - end.pairs), sorted(end.pairs - start.pairs)
    index = {pair: number for number, pair in enumerate(removed)}
    edges = conflict_edges(start, end)
    needs = [frozenset(map(index.__getitem__, edges[pair])) for pair in added]
    instance = Instance([weights[pair] for pair in removed], [weights[pair] for pair in added], needs)
    order, barrier, lower_bound, classes = auto.solve(instance, meter)
    pairs = removed + added
    meter.report(lower_bound, barrier)
    return AdditiveOutcome([pairs[vertex] for vertex in order], barrier, lower_bound, classes)
