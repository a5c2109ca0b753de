"""Find a group of moves whose counting cut lies high.

A direct path does the moves of any group one by one, so it meets every count of them. The lowest
energy at any one count is therefore a lower bound on its saddle.
"""

from collections.abc import Generator, Iterator
from random import Random
from typing import NamedTuple

from .._kernel import _native as kernel
from .span import Order, Span, bit_set
from .tasks import checkpoint

_CALL_TICKS = 8_000
_WINDOWS = 6


class Group(NamedTuple):
    """No state with `count` of the `moves` done lies below `bound`. Compares by promise."""

    bound: int
    shoulders: int  # the lowest energies at the counts on both sides, summed
    moves_done: int
    moves: int


class GroupSearch:
    """The endless search for the best group of a span of two moves or more."""

    def __init__(
        self,
        span: Span,
        guide: Order,
        helices: list[int],
        hints: list[int],
        random: Random,
        budget: kernel.Budget,
    ) -> None:
        assert isinstance(span.landscape, kernel.LoopLandscape)
        self.span = span
        self.grammar = kernel.Grammar(span.landscape, span.origin, span.target, budget)
        # The climber must not refer back to this object: memory is accounted for as it is freed.
        self._climber = _Climber(span, guide, kernel.Cut(self.grammar), random, budget)
        self._trials = self._climber.trials(helices, hints)
        self.best = next(self._trials)

    @property
    def guide(self) -> Order:
        """A low path of the span. Its saddle shows where to cut."""
        return self._climber.guide

    @guide.setter
    def guide(self, order: Order) -> None:
        self._climber.guide = order

    def improve(self) -> None:
        """Try one more group."""
        self.best = max(self.best, next(self._trials))


class _Climber:
    """Starts from windows of the guide, and takes helices and then single pairs in and out."""

    def __init__(
        self, span: Span, guide: Order, cut: kernel.Cut, random: Random, budget: kernel.Budget
    ) -> None:
        self.guide = guide
        self._span, self._cut, self._random, self._budget = span, cut, random, budget

    def trials(self, helices: list[int], hints: list[int]) -> Iterator[Group]:
        own = self._span.moves
        helices = [helix & own for helix in helices if helix & own]
        starts = [hint & own for hint in hints if (hint & own).bit_count() > 1]
        record, noise = -kernel.UNREACHABLE, 0
        while True:
            rated = []
            for moves in starts + self._windows(noise):
                rated.append(self._rate(moves))
                yield rated[-1]
            group = yield from self._climb(max(rated), helices)
            if group.bound >= record:
                record = group.bound
                yield from self._climb(group, helices + [1 << pair for pair in self.guide])
            starts, noise = [], 200

    def _windows(self, noise: int) -> list[int]:
        random = self._random.random
        heights = [energy + noise * random() for energy in self._span.energies(self.guide)]
        top = heights.index(max(heights))
        reaches = [int(2 + len(self.guide) * random() ** 2) for _ in range(2 * _WINDOWS)]
        return [
            bit_set(self.guide[max(0, top - before) : top + after])
            for before, after in zip(reaches[::2], reaches[1::2], strict=True)
        ]

    def _climb(self, group: Group, parts: list[int]) -> Generator[Group, None, Group]:
        parts = sorted(parts, key=lambda _: self._random.random())
        self._rate(group.moves)
        failures = turn = 0
        while failures < len(parts):
            part = parts[turn % len(parts)]
            failures, turn = failures + 1, turn + 1
            for moves in (group.moves | part, group.moves & ~part):
                if moves == group.moves or moves.bit_count() < 2:
                    continue
                trial = self._rate(moves, keep=False)
                yield trial
                if trial[:2] > group[:2]:
                    group, failures = self._rate(moves), 0
                    break
        return group

    def _rate(self, moves: int, *, keep: bool = True) -> Group:
        lowest = self._cut.fill(moves) if keep else self._cut.preview(moves)
        self._budget.spend(_CALL_TICKS)
        checkpoint(self._budget)
        # The first and last counts hold the span's own ends, and a cut there would divide nothing.
        bound = max(lowest[1:-1])
        count = lowest.index(bound, 1)
        return Group(bound, lowest[count - 1] + lowest[count + 1], count, moves)
