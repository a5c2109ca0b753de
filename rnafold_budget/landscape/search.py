"""Find the lowest direct path under loop energies, and prove it."""

from typing import NamedTuple

from .._kernel import _native as kernel
from ..energy.turner import TurnerModel
from ..limits import Meter
from ..structure import Pair, Structure
from .contest import Contest
from .cores import smallest_core
from .guess import first_guess, polish
from .sections import Section, make_sections, table_bytes
from .stairs import flood_bound
from .tasks import TICKS_A_WORK_UNIT
from .union import Union

QG = 25
QF = 8
QW = 5
_OPENING_TICKS = 300_000_000
_MOST_GUESS_TICKS = 20_000_000


class Outcome(NamedTuple):
    """The differing pairs in the order of their moves, and what the search claims, in 0.01 kcal/mol."""

    order: list[Pair]
    barrier: int
    lower_bound: int


def find_path(start: Structure, end: Structure, model: TurnerModel, meter: Meter) -> Outcome:
    """Return the lowest path that the meter allows to find, and a bound on every direct path."""
    if sections := start.pairs != end.pairs and make_sections(start, end, model, meter):
        return _Search(sections, meter).run()
    order = sorted(start.pairs - end.pairs) + sorted(end.pairs - start.pairs)
    energies = model.evaluate_path(start, order)
    return Outcome(order, max(energies) - energies[0], max(0, energies[-1] - energies[0]))


class _Search:
    def __init__(self, sections: list[Section], meter: Meter) -> None:
        self._sections, self._meter = sections, meter
        self._memory = meter.limits.max_memory - table_bytes([len(section.pairs) for section in sections])
        self._budget = kernel.Budget(_OPENING_TICKS, self._memory, meter.spend)
        self._whole = Union(sections)
        self._start = self._whole.span.energies([])[0]
        self._bound = max(self._start, self._whole.span.reversed().energies([])[0])
        for section in sections:
            section.path = first_guess(section.span, self._ticks(section.span, QG), self._budget)
        self._best = self._whole.merged_path()

    def run(self) -> Outcome:
        self._take_section_paths()
        if self._bound < self._best.saddle:
            self._find_lowest_states()
            self._flood(QF)
        if self._meter.limits.effort != "quick" and self._is_open():
            self._budget.limit = 1 << 62
            self._flood(30)
            self._close_gap()
        order = [self._whole.pairs[index] for index in self._best.order]
        return Outcome(order, self._best.saddle - self._start, self._bound - self._start)

    def _ticks(self, span, factor: int) -> int:
        return min(factor * span.landscape.move_ticks * span.distance**2, _MOST_GUESS_TICKS)

    def _is_open(self) -> bool:
        self._meter.report(self._bound - self._start, self._best.saddle - self._start)
        return self._bound < self._best.saddle and self._meter.spend()

    def _find_lowest_states(self) -> None:
        for section in self._sections if len(self._sections) > 1 else []:
            section.lowest = kernel.Grammar(*section.span, self._budget).lowest()

    def _flood(self, factor: int) -> None:
        paths = [section.path for section in self._sections]
        ticks = [self._ticks(section.span, factor) + 20_000 for section in self._sections]
        self._bound = max(self._bound, flood_bound(self._sections, ticks, self._budget))
        if paths != [section.path for section in self._sections]:
            self._take_section_paths()

    def _take_section_paths(self) -> bool:
        """Merge and polish the sections' paths, and return whether that lowers the best saddle."""
        path = self._whole.merged_path()
        if len(self._sections) > 1 and path.saddle > self._bound:
            path = polish(self._whole.span, path.order, self._ticks(self._whole.span, QW), self._budget)
        if path.saddle >= self._best.saddle:
            return False
        self._best = path
        self._whole.hand_down(path.order)
        return True

    def _close_gap(self) -> None:
        blocks, contest = [[section] for section in self._sections], None
        while self._is_open():
            core = smallest_core(blocks, self._best.saddle, self._meter) if len(blocks) > 1 else blocks
            members = [section for section in self._sections if any(section in block for block in core)]
            blocks = [block for block in blocks if block not in core] + [members]
            parked = sum(section.lowest for section in self._sections if section not in members)
            if not contest or contest.union.sections != members:
                contest = None
                union = Union(members)
                bound = max(union.span.energies([])[0], union.span.reversed().energies([])[0])
                contest = Contest(
                    union,
                    max(bound, members[0].bound) if len(members) == 1 else bound,
                    self._memory,
                    self._meter,
                )
            ceiling = self._best.saddle - 1 - parked
            while contest.path.saddle > ceiling and self._is_open():
                contest.run_round(ceiling)
                self._bound = max(self._bound, contest.bound + parked)
            contest.union.hand_down(contest.path.order)
            spent = self._budget.spent
            if self._take_section_paths():
                blocks = [[section] for section in self._sections]
            self._meter.spend((self._budget.spent - spent) / TICKS_A_WORK_UNIT)
