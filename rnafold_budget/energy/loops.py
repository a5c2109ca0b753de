"""Cut the differing pairs of two structures into sections, and tabulate each one's loop energies."""

from array import array
from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import RNA

from ..structure import Pair, Structure
from .turner import TurnerModel

# ViennaRNA's codes. Any other base is 0, and any other pair 7.
_BASE_CODES = bytes(max(0, b"-ACGU".find(byte)) for byte in range(256))
_PAIR_TYPES = {(2, 3): 1, (3, 2): 2, (3, 4): 3, (4, 3): 4, (1, 4): 5, (4, 1): 6}
_NO_BASE = -1


class Region(NamedTuple):
    """Differing pairs whose energy is independent of all others, and the shared pairs around them."""

    pairs: list[Pair]  # by left end, the longer first
    closing: Pair | None  # of the shared loop that holds them; None in the exterior loop
    branches: list[Pair]  # of that loop
    stems_add_up: bool  # the loop is the exterior one, or a multiloop in every state


class LoopTable(NamedTuple):
    """The energy of each loop of a region, by the differing pairs that branch from it.

    With no such branch it is `empty`; with one, `single`; with several, `closing` plus their `stem`s.
    The shared branches are folded into these terms. The last loop is the region's own root.
    """

    pairs: list[Pair]
    exterior: bool
    empty: list[int]
    closing: list[int]
    stem: list[int]
    root_stem: list[int]
    single: bytes  # C ints: for each loop in turn, one for each pair inside it


def pair_order(pair: Pair) -> tuple[int, int]:
    return pair[0], -pair[1]


def find_regions(start: Structure, end: Structure) -> list[Region]:
    """Split the differing pairs into regions whose energies add."""
    shared = start.pairs & end.pairs
    loops: dict[Pair | None, tuple[list[Pair], list[Pair]]] = {None: ([], [])}
    around: list[Pair] = []
    for pair in sorted(start.pairs | end.pairs, key=pair_order):
        while around and around[-1][1] < pair[0]:
            around.pop()
        differing, branches = loops[around[-1] if around else None]
        if pair in shared:
            branches.append(pair)
            around.append(pair)
            loops[pair] = [], []
        else:
            differing.append(pair)
    return [
        region
        for closing, (differing, branches) in loops.items()
        if differing
        for region in _split_loop(differing, closing, branches)
    ]


def _split_loop(differing: list[Pair], closing: Pair | None, branches: list[Pair]) -> list[Region]:
    """Groups with disjoint spans are independent if their loop is a plain sum of stems in every state."""
    groups: list[list[Pair]] = []
    spans: list[list[int]] = []
    for pair in differing:
        if not spans or pair[0] > spans[-1][1]:
            groups.append([])
            spans.append(list(pair))
        groups[-1].append(pair)
        spans[-1][1] = max(spans[-1][1], pair[1])
    covered = [branches[bisect_left(branches, (i,)) : bisect_left(branches, (j,))] for i, j in spans]
    # A span with a shared branch in it always gives the loop at least one branch.
    fewest_branches = len(branches) - sum(len(inside) - 1 for inside in covered if inside)
    if closing is None or fewest_branches >= 2:
        return [Region(group, closing, inside, True) for group, inside in zip(groups, covered, strict=True)]
    return [Region(differing, closing, branches, False)]


class LoopTerms:
    """ViennaRNA's loop energies for one sequence under dangles 0 or 2."""

    def __init__(self, model: TurnerModel) -> None:
        self.hairpin: Callable[[int, int], int] = model.compound.eval_hp_loop
        self.interior: Callable[[int, int, int, int], int] = model.compound.eval_int_loop
        self._parameters = model.compound.params
        self._unpaired: int = self._parameters.MLbase
        self._closing: int = self._parameters.MLclosing
        self._bases = [_NO_BASE, *model.sequence.encode().translate(_BASE_CODES), _NO_BASE]
        self._dangling = self._bases if model.conditions.dangles else [_NO_BASE] * len(self._bases)

    def exterior_stem(self, i: int, j: int) -> int:
        return self._stem(RNA.E_ExtLoop, i, j)

    def multiloop_stem(self, i: int, j: int) -> int:
        """The term of a branch, less that of the unpaired bases that it takes from the loop."""
        return self._stem(RNA.E_MLstem, i, j) - self._unpaired * (j - i + 1)

    def multiloop_closing(self, i: int, j: int) -> int:
        """The term of a closing pair, as if every base inside were unpaired."""
        return self._closing + self._stem(RNA.E_MLstem, j, i) + self._unpaired * (j - i - 1)

    def _stem(self, term: Callable[..., int], first: int, second: int) -> int:
        kind = _PAIR_TYPES.get((self._bases[first], self._bases[second]), 7)
        return term(kind, self._dangling[first - 1], self._dangling[second + 1], self._parameters)


def tabulate(region: Region, terms: LoopTerms, may_go_on: Callable[[], bool]) -> LoopTable | None:
    """Return the region's table, or None if `may_go_on` says no before it is whole."""
    loops = _Loops(region, terms)
    for index, pair in enumerate(region.pairs):
        if index % 16 == 0 and not may_go_on():
            return None
        loops.add(pair)
    exterior = region.closing is None
    root_stems = loops.exterior_stems if exterior else loops.stems
    if region.closing is None or region.stems_add_up:
        loops.add_sum(root_stems)
    else:
        loops.add(region.closing)
    single = loops.single.tobytes()
    return LoopTable(region.pairs, exterior, loops.empty, loops.closing, loops.stems, root_stems, single)


class _Loops:
    def __init__(self, region: Region, terms: LoopTerms) -> None:
        self.empty: list[int] = []
        self.closing: list[int] = []
        self.single = array("i")
        self._terms, self._pairs, self._branches = terms, region.pairs, region.branches
        self._branch_stems = self._running_sum(terms.multiloop_stem)
        self._covered = [self._branches_within(i, j) for i, j in region.pairs]
        self.stems = self._net_stems(terms.multiloop_stem, self._branch_stems)
        self._children = [
            (k, l, end - first, stem)
            for (k, l), (first, end), stem in zip(region.pairs, self._covered, self.stems, strict=True)
        ]

    @cached_property
    def exterior_stems(self) -> list[int]:
        return self._net_stems(self._terms.exterior_stem, self._running_sum(self._terms.exterior_stem))

    def add_sum(self, stems: list[int]) -> None:
        """Add a loop whose energy is the sum of its branches' terms, however many there are."""
        self.empty.append(0)
        self.closing.append(0)
        self.single.fromlist(stems)

    def add(self, pair: Pair) -> None:
        """Add the loop that `pair` closes."""
        i, j = pair
        interior = self._terms.interior
        first, end = self._branches_within(i, j)
        shared = end - first
        closing = self._terms.multiloop_closing(i, j) + self._branch_stems[end] - self._branch_stems[first]
        if shared == 0:
            empty = self._terms.hairpin(i, j)
        else:
            empty = interior(i, j, *self._branches[first]) if shared == 1 else closing
        children = self._children[bisect_left(self._pairs, (i + 1,)) : bisect_left(self._pairs, (j,))]
        single = [
            interior(i, j, k, l) if covered == shared else closing + stem
            for k, l, covered, stem in children
            if l < j
        ]
        self.empty.append(empty)
        self.closing.append(closing)
        self.single.fromlist(single)

    def _branches_within(self, i: int, j: int) -> tuple[int, int]:
        return bisect_left(self._branches, (i,)), bisect_left(self._branches, (j,))

    def _running_sum(self, stem: Callable[[int, int], int]) -> list[int]:
        return list(accumulate((stem(i, j) for i, j in self._branches), initial=0))

    def _net_stems(self, stem: Callable[[int, int], int], sums: list[int]) -> list[int]:
        """A pair that becomes a branch hides the shared branches inside it."""
        return [
            stem(i, j) - sums[end] + sums[first]
            for (i, j), (first, end) in zip(self._pairs, self._covered, strict=True)
        ]
