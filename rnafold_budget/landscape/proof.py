"""Decide exactly whether any path of a span stays under a ceiling."""

from collections import deque
from random import Random

from .._kernel import _native as kernel
from .groups import Group, GroupSearch
from .guess import polish
from .span import Order, Span
from .tasks import SLICE_TICKS, Task, checkpoint, run_for

PATIENCE_TICKS = 512_000
FIRST_TURN_TICKS = 1_000_000
_CLEARLY_BETTER = 30
_POLISH_TICKS_A_MOVE = 3000


class Prover:
    """Cuts a span, sieves the states of the cut, and settles each survivor by its two halves.

    Every path passes through some state of the cut, so there is a path under the ceiling exactly if
    one of those states has one to both ends. Both halves are shorter, so the recursion ends.
    """

    def __init__(self, helices: list[int], random: Random, budget: kernel.Budget) -> None:
        self._helices, self._random, self._budget = helices, random, budget
        # Survivors of one cut mostly fail for one reason, so groups that have worked are tried first.
        self._useful: deque[int] = deque(maxlen=4)

    def groups_for(self, span: Span, guide: Order) -> GroupSearch:
        return GroupSearch(span, guide, self._helices, list(self._useful), self._random, self._budget)

    def decide(self, groups: GroupSearch, ceiling: int) -> Task[Order | None]:
        """Return a path of the span up to `ceiling`, or None if there is none. Its ends must be that low.

        A higher cut has far fewer states, so the search for one and the sieve take equal turns.
        """
        sieved_bound, turn = -kernel.UNREACHABLE, FIRST_TURN_TICKS
        while True:
            pause = self._budget.spent + turn
            while groups.best.bound <= ceiling and self._budget.spent < pause:
                groups.improve()
                yield
            if groups.best.bound > ceiling:
                break
            if groups.best.bound >= sieved_bound + _CLEARLY_BETTER:
                sieved_bound, sieving = groups.best.bound, self._sieve(groups, groups.best, ceiling)
            if done := (yield from run_for(sieving, turn * 1, self._budget)):
                if done.value is not None:
                    return done.value
                break
            turn += turn // 2
        if groups.best.moves not in self._useful:
            self._useful.appendleft(groups.best.moves)
        return None

    def _sieve(self, groups: GroupSearch, group: Group, ceiling: int) -> Task[Order | None]:
        cut = kernel.Cut(groups.grammar)
        cut.fill(group.moves)
        checkpoint(self._budget)
        sieve = kernel.Sieve(cut, group.moves_done, ceiling, PATIENCE_TICKS)
        while not sieve.finished:
            survivor = sieve.advance(SLICE_TICKS)
            checkpoint(self._budget)
            yield
            if survivor is not None and (order := (yield from self._join(survivor, sieve, groups, ceiling))):
                return order
        return None

    def _join(
        self, survivor: int, sieve: kernel.Sieve, groups: GroupSearch, ceiling: int
    ) -> Task[Order | None]:
        """Return a path through `survivor`, if there is one."""
        halves = groups.span._replace(target=survivor), groups.span._replace(origin=survivor)
        way_back = sieve.way_back
        paths = [
            half.path(order)
            if order
            else polish(half, half.project(groups.guide), _POLISH_TICKS_A_MOVE * half.distance, self._budget)
            for half, order in zip(halves, (way_back and way_back[::-1], sieve.way_ahead), strict=True)
        ]
        orders = [path.order for path in paths]
        # The half that looks worse is the likelier to rule the survivor out.
        for side in sorted((0, 1), key=paths.__getitem__, reverse=True):
            if paths[side].saddle > ceiling:
                order = yield from self.decide(self.groups_for(halves[side], orders[side]), ceiling)
                if order is None:
                    sieve.rule_out(bool(side))
                    return None
                orders[side] = order
        return orders[0] + orders[1]
