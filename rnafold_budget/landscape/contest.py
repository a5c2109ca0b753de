"""Close the gap between the best path of a union of sections and its bound."""

from threading import Thread

from .._kernel import _native as kernel
from ..limits import Meter
from .lanes import Lane, flooding, guessing, in_turns, proving
from .tasks import SLICE_TICKS, TICKS_A_WORK_UNIT, OutOfBudgetError
from .union import Union

_LONGEST_ROUND = 100 * SLICE_TICKS
_RUNG = 80
_ENDLESS = 1 << 62


class Contest:
    """Two lanes that run rounds of equal work, and share what they found after each."""

    def __init__(self, union: Union, bound: int, memory: int, meter: Meter) -> None:
        self.union, self.path, self.bound = union, union.merged_path(), bound
        self._meter, self._round = meter, SLICE_TICKS
        self._lanes = first, second = [
            Lane(union.span, self.path, bound, seed, kernel.Budget(0, memory // 2, meter.spend))
            for seed in (1, 2)
        ]
        if isinstance(union.span.landscape, kernel.LoopLandscape):
            helices = union.helices()
            self._threaded = meter.limits.jobs > 1
            self._tasks = [
                proving(first, helices, kernel.UNREACHABLE),
                in_turns(second, (guessing(second), 1), (proving(second, helices, _RUNG), 1)),
            ]
        else:
            self._threaded = False  # every energy is a call into Python
            self._tasks = [
                in_turns(lane, (guessing(lane), 1), (flooding(lane, lane is second), 3))
                for lane in self._lanes
            ]
        self._failure: BaseException | None = None

    def run_round(self, ceiling: int) -> None:
        """Look for a path up to `ceiling`, which must never rise, or for a bound above it."""
        share = int(min(self._meter.work_left * TICKS_A_WORK_UNIT / 2, _ENDLESS)) + 1
        before = [lane.budget.spent for lane in self._lanes]
        for lane in self._lanes:
            lane.path, lane.bound, lane.ceiling = self.path, self.bound, ceiling
            lane.budget.limit = lane.budget.spent + share
        if self._threaded:
            beside = Thread(target=self._advance, args=(1,))
            beside.start()
            self._advance(0)
            beside.join()
        else:
            self._advance(0)
            self._advance(1)
        if self._failure:
            raise self._failure
        self.path = min(lane.path for lane in self._lanes)
        self.bound = max(lane.bound for lane in self._lanes)
        self._round = min(self._round + self._round // 4, _LONGEST_ROUND)
        if any(lane.budget.out_of_memory for lane in self._lanes):
            self._meter.stop("max-memory")
        if any(lane.budget.spent >= lane.budget.limit for lane in self._lanes):
            self._meter.stop("effort")
        self._meter.spend((sum(lane.budget.spent for lane in self._lanes) - sum(before)) / TICKS_A_WORK_UNIT)

    def _advance(self, index: int) -> None:
        lane, task = self._lanes[index], self._tasks[index]
        pause = lane.budget.spent + self._round
        try:
            while lane.budget.spent < pause and not lane.settled:
                next(task)
        except OutOfBudgetError:
            pass  # run_round finds out which limit it was
        except BaseException as failure:
            self._failure = failure
