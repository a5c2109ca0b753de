"""The search of `auto`: from both ends down to the lowest level, one positive set at a time.

Some optimal order passes through a set of purchases with the lowest level, since cutting every state
before it down to that set, and widening every later one to it, raises no level. The half after it is
solved backwards, so both halves descend. Each connected part of a half has a positive set, and can
only rise before it reaches one. So the least hill of any part is a lower bound, and a positive set
within the bound can be committed.
"""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import count

from .beam import find_exit
from .bounds import Bounds
from .cut import lowest_set
from .network import Network
from .profile import Profile, order_of
from .terrain import Exit, State, Terrain
from .valleys import Valleys
from .work import Work

_WORK_IN_A_TURN = 3_000
_FIRST_BEAM_AFTER = 8_000


class _Part:
    """A connected part of a half, or without `terrain` one segment of a profile that is known."""

    def __init__(self, terrain: Terrain | None, root: State, known: Exit | None = None) -> None:
        self.terrain, self.root, self.exit = terrain, root, known
        self.bound = known.hill if known else 0
        self._search: Valleys | None = None
        self._spent, self._next_beam = 0, _WORK_IN_A_TURN

    def advance(self, slack: int, useful: int) -> None:
        """Search for a turn, or until a hill within `slack` is found or ruled out."""
        terrain = self.terrain
        assert terrain
        began = terrain.work.done
        if not self.bound:
            self._take_paying_primes(terrain, slack)
        elif self._spent >= self._next_beam:
            # The lowest hill can be far harder to find than one within the slack.
            self._next_beam = 4 * self._spent
            self._note(find_exit(terrain, self.root, slack, 1 + self._spent // (300 * len(terrain.costs))))
        while self.bound <= slack and not self.fits(slack) and terrain.work.done < began + _WORK_IN_A_TURN:
            if not self._search:
                # A higher cap makes each step dearer, and each new cap starts again.
                cap = min(self.bound * 4 // 3, useful, self.exit.hill - 1 if self.exit else useful)
                self._search = Valleys(terrain, self.root, cap)
            elif self._search.bound <= self._search.cap:
                self._search.step()
            self._note(self._search.best)
            self.bound = max(self.bound, self._search.bound)
            if self.bound > self._search.cap:
                self.close()
        self._spent += terrain.work.done - began

    def fits(self, slack: int) -> bool:
        return self.exit is not None and self.exit.hill <= slack

    def close(self) -> None:
        if self._search:
            self._search.close()
            self._search = None

    def rest(self, end: State) -> list["_Part"]:
        """Return the parts that remain after an exit."""
        return [_Part(self.terrain, root) for root in self.terrain.split(end)] if self.terrain else []

    def _note(self, found: Exit | None) -> None:
        if found and not self.fits(found.hill):
            self.exit = found

    def _take_paying_primes(self, terrain: Terrain, slack: int) -> None:
        """Deal with the common case, in which single moves lead down, without splitting after each."""
        self.exit = terrain.paying_primes(self.root, slack)
        if not self.exit:
            self.bound = min(terrain.lacks(self.root, sale) for sale in terrain.sales(self.root[3]))


class _Half:
    """The parts still to do on one side of the lowest level, by their lower bounds."""

    def __init__(self, level: int) -> None:
        self.level = self.peak = level
        self.done: list[int] = []
        self.spent = 0
        self.parts: list[tuple[int, int, _Part]] = []
        self._tickets = count()

    def push(self, parts: Iterable[_Part]) -> None:
        for part in parts:
            heappush(self.parts, (part.bound, next(self._tickets), part))

    def commit(self, part: _Part, found: Exit) -> None:
        self.peak = max(self.peak, self.level + found.hill)
        self.level += found.end[1]
        self.done += found.purchases
        self.push(part.rest(found.end))

    def add_graph(self, network: Network, buy: Sequence[int], sell: Sequence[int], work: Work) -> None:
        """Add a graph that ends at its lowest level. What is free is done at once."""
        weights = network.weights
        self.done += [vertex for vertex in buy if not weights[vertex]]
        paid = frozenset(vertex for vertex in buy if weights[vertex])
        waiting = []
        for sale in sell:
            if paid.isdisjoint(network.neighbours[sale]):
                self.level -= weights[sale]
            elif weights[sale]:
                waiting.append(sale)
        if waiting:
            terrain = Terrain(network, sorted(paid), waiting, work)
            self.push(_Part(terrain, root) for root in terrain.split(terrain.start))

    def add_segment(self, hill: int, net: int, vertices: list[int]) -> None:
        self.push([_Part(None, (0, 0, 0, 0), Exit(hill, vertices, (0, net, 0, 0)))])

    def advance(self, bounds: Bounds) -> None:
        """Commit or search the part with the lowest bound."""
        part = self.parts[0][2]
        # What is committed keeps within `good_enough`, so only a hill above that proves anything.
        if self.level + part.bound > bounds.good_enough:
            bounds.prove(self.level + part.bound)
            if bounds.settled:
                return
        slack = bounds.good_enough - self.level
        if not part.fits(slack):
            part.advance(slack, bounds.upper - 1 - self.level)
        heappop(self.parts)
        if part.exit and part.fits(slack):
            part.close()
            self.commit(part, part.exit)
        else:
            self.push([part])

    def finished_by_beam(self, cap: int, width: int, work: Work) -> "_Half | None":
        """Return a copy that a beam has led to the end within `cap`, if it can."""
        trial = _Half(self.level)
        trial.peak, trial.done = self.peak, self.done.copy()
        trial.push(part for _, _, part in self.parts)
        work.spend(len(self.parts))
        failed: list[_Part] = []
        failed_at = trial.level
        while trial.parts:
            part, slack = heappop(trial.parts)[2], cap - trial.level
            found = part.exit if part.fits(slack) else None
            work.spend(2)
            if not found and part.terrain and part.bound <= slack:
                found = part.terrain.paying_primes(part.root, slack)
                found = found or find_exit(part.terrain, part.root, slack, width)
            if found:
                trial.commit(part, found)
            else:
                failed.append(part)
            if not trial.parts and trial.level < failed_at:
                trial.push(failed)
                failed, failed_at = [], trial.level
        return None if failed else trial


class Descent:
    """The search over whole components, beside others whose dominant profile is `known`."""

    def __init__(self, bounds: Bounds, components: Iterable[list[int]], known: Profile, work: Work) -> None:
        self._bounds, self._work = bounds, work
        network = bounds.network
        forward, backward = self._halves = _Half(0), _Half(sum(map(network.change, network.vertices)))
        for segment in known:
            hill, net, _ = segment
            buy, sell = network.sides(order_of([segment]))
            work.spend(5 + (len(buy) + len(sell)) // 4)
            if net <= 0:
                forward.add_segment(hill, net, buy)
            else:
                backward.add_segment(hill - net, -net, sell[::-1])
        for component in components:
            buy, sell = network.sides(component)
            needs = {sale: network.neighbours[sale] for sale in sell}
            low = lowest_set(needs, network.weights, network.weights, work)
            early = {sale for sale in sell if needs[sale] <= low}
            forward.add_graph(network, sorted(low), sorted(early), work)
            late = [sale for sale in sell if sale not in early]
            backward.add_graph(network, late, [vertex for vertex in buy if vertex not in low], work)
        self._finished: list[_Half | None] = [None, None]

    def run(self, most_work: float) -> None:
        """Search until the bounds are settled, or `most_work` has been done in all."""
        bounds, work = self._bounds, self._work
        began = work.done
        next_beam = _FIRST_BEAM_AFTER
        while not bounds.settled and work.done < most_work:
            unfinished = [half for half in self._halves if half.parts and not self._beam_will_do(half)]
            if not unfinished:
                self._offer()
                return
            half = min(unfinished, key=lambda half: half.spent)
            before = work.done
            work.spend(4)
            half.advance(bounds)
            half.spent += work.done - before
            if work.done - began > next_beam:
                self._try_beams(1 + next_beam // (600 * len(bounds.order)))
                next_beam = 3 * (work.done - began)

    def _beam_will_do(self, half: _Half) -> bool:
        finished = self._finished[self._halves.index(half)]
        return finished is not None and finished.peak <= self._bounds.good_enough

    def _try_beams(self, width: int) -> None:
        """Look for a better order by bisecting the cap a few times."""
        low = self._bounds.good_enough
        for _ in range(4):
            if self._bounds.settled or low >= self._bounds.upper:
                return
            cap = (low + 2 * (self._bounds.upper - 1)) // 3
            if all(self._finish(side, cap, width) for side in (0, 1)):
                self._offer()
            else:
                low = cap + 1

    def _finish(self, side: int, cap: int, width: int) -> bool:
        finished = self._finished[side]
        if finished is None or finished.peak > cap:
            finished = self._halves[side].finished_by_beam(cap, width, self._work)
            self._finished[side] = finished or self._finished[side]
        return finished is not None

    def _offer(self) -> None:
        forward, backward = (
            finished if half.parts and finished else half
            for half, finished in zip(self._halves, self._finished, strict=True)
        )
        network = self._bounds.network
        self._bounds.offer(forward.done + network.serve(reversed(backward.done)))
        self._work.spend(2 * len(network.weights))
