"""Barriers where an energy is a sum over pairs: the bridge from structures to the ordering engine.

Removing a pair is a purchase at its weight, and adding one is a sale that needs its conflicts gone.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from itertools import accumulate, compress
from operator import xor
from typing import NamedTuple

from .limits import Meter
from .ordering.engine import run, unsolved
from .ordering.network import BYTES_PER_EDGE, Instance, compact_set
from .structure import Pair, Structure

_DIGIT_VALUES = bytes.maketrans(b"01", b"\0\1")


class AdditiveOutcome(NamedTuple):
    """The differing pairs in the order of their moves, and the classes of their conflict graph."""

    order: list[Pair]
    barrier: int
    lower_bound: int
    classes: tuple[str, ...]


def find_path(start: Structure, end: Structure, weights: Mapping[Pair, int], meter: Meter) -> AdditiveOutcome:
    """Return the lowest direct path that the meter allows. Weights and results are in hundredths."""
    removed, added = sorted(start.pairs - end.pairs), sorted(end.pairs - start.pairs)
    costs, gains = [weights[pair] for pair in removed], [weights[pair] for pair in added]
    needs = _needs(removed, added, meter)
    outcome = unsolved(costs, gains) if needs is None else run(Instance(costs, gains, needs, one=100), meter)
    order, barrier, lower_bound, classes = outcome
    pairs = removed + added
    return AdditiveOutcome([pairs[vertex] for vertex in order], barrier, lower_bound, classes)


def _needs(removed: list[Pair], added: list[Pair], meter: Meter) -> list[frozenset[int]] | None:
    """Return the conflicts of each added pair, as indices in `removed`, or None at a limit.

    These are the edges of `conflict_edges`, but pairs with the same conflicts share one set: two long
    helices that cross have millions of edges and only one such set.
    """
    ends = sorted((base, 1 << index) for index, pair in enumerate(removed) for base in pair)
    bases = [base for base, _ in ends]
    # The pairs with exactly one end among the first k bases.
    spanning = [0, *accumulate((bit for _, bit in ends), xor)]
    indices = list(range(len(removed)))
    shared: dict[int, frozenset[int]] = {}
    needs, edges = [], 0
    for i, j in added:
        before_i, after_i = spanning[bisect_left(bases, i)], spanning[bisect_right(bases, i)]
        before_j, after_j = spanning[bisect_left(bases, j)], spanning[bisect_right(bases, j)]
        mask = (after_i ^ before_j) | (before_i ^ after_i) | (before_j ^ after_j)
        if mask not in shared:
            shared[mask] = compact_set(compress(indices, f"{mask:b}".encode().translate(_DIGIT_VALUES)[::-1]))
            edges += len(shared[mask])
            if not meter.spend(0, BYTES_PER_EDGE * edges):
                return None
        needs.append(shared[mask])
    return needs
