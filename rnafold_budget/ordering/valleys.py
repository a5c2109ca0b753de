"""The exact search for the positive set with the lowest hill.

A search over states spends nearly all its time on combinations of unrelated progress in far corners
of the graph. This one stores only connected sets of purchases, called valleys, each with its profile,
and combines valleys only where they meet:

grow    buy a prime set for a sale that the valley has helped
bridge  the same, for a sale that several disjoint valleys have helped
unite   join two valleys that overlap, or that complete a sale together
settle  after each of these, take every prime set that costs no more than the last drop and pays back

Why nothing is missed. Call a state winning if it can reach a positive set within the cap. Suppose
that a winning state is a union of stored valleys, apart from each other, whose merged profile is
within the cap; the empty state is. Its next prime set serves a sale, and growing or bridging the
valleys that helped that sale makes this move. Merging is the best interleaving, so the new family is
within the cap too. Settling leaves no profile worse, and by submodularity a winning state stays
winning. A stored profile that dominates serves as well as a new one. Where the new valley meets
others, uniting them restores the supposition for a larger state. So some valley becomes positive.

The merged profile of overlapping valleys counts the overlap twice. By submodularity that overstates
each level, unless the overlap is below level 0. In that case a positive set lies in what was bought
before the cap is passed, and `Terrain.exit` finds it there.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from .network import bits
from .profile import Profile, merge, order_of, series
from .terrain import Exit, State, Terrain

# The top of each segment of a rising profile, and the level that the segment starts from.
Stairs: TypeAlias = list[tuple[int, int]]


class _Valley(NamedTuple):
    state: State
    profile: Profile
    stairs: Stairs


class Valleys:
    """One search from `root`, by rising peak up to `cap`. Sets of valleys are bit sets of their numbers."""

    def __init__(self, terrain: Terrain, root: State, cap: int) -> None:
        self.cap = cap
        self._terrain, self._root, self._work = terrain, root, terrain.work
        self._queue: list[tuple[int, int, int, _Valley]] = []
        self._seen: dict[int, list[Stairs]] = {}
        self._valleys: list[_Valley] = []
        self._owning: dict[int, int] = {}
        self._helping: dict[int, int] = {}
        # Valleys that have taken more off the cost of a sale than they add to the level.
        self._saving: dict[int, int] = {}
        self._at_level: dict[int, int] = {}
        self._overlaps: list[int] = []
        self._offers = 0
        self._memory = 0
        self.best: Exit | None = None
        self._grow(root, [])

    @property
    def bound(self) -> int:
        """No positive set has a lower hill."""
        return min(self._queue[0][0], self.cap + 1) if self._queue else self.cap + 1

    def step(self) -> None:
        """Combine the next valley with all earlier ones. Only call this while `bound <= cap`."""
        valley = heappop(self._queue)[3]
        state, profile, stairs = valley
        if any(other is not stairs and _dominates(other, stairs) for other in self._seen[state[0]]):
            return
        front = self._terrain.front(self._root, state)
        self._grow(state, profile)
        number = len(self._valleys)
        own = 1 << number
        overlap = self._register_purchases(state, number)
        partners = self._below(self.cap - state[1])
        near = overlap
        for sale in self._terrain.sales(front[3]):
            helping = self._helping.get(sale, 0)
            near |= helping
            if helping & partners & ~overlap:
                self._bridge(sale, valley, helping & partners & ~overlap)
            self._helping[sale] = helping | own
            if self._terrain.lacks(self._root, sale) - self._terrain.lacks(state, sale) > state[1]:
                self._saving[sale] = self._saving.get(sale, 0) | own
        self._work.spend(10 + front[3].bit_count() * (20 + 2 * self._terrain.toll + number // 500) // 16)
        for other in bits(near & partners):
            self._unite(valley, self._valleys[other])
        self._valleys.append(valley)
        self._overlaps.append(overlap | own)
        self._at_level[state[1]] = self._at_level.get(state[1], 0) | own
        self._hold(number // 7 + len(self._terrain.costs) // 2)

    def close(self) -> None:
        """Give back the memory."""
        self._hold(-self._memory)

    def _hold(self, size: int) -> None:
        self._memory += size
        self._work.hold(size)

    def _register_purchases(self, state: State, number: int) -> int:
        """Index a valley by its purchases, and return the earlier valleys that share one."""
        overlap, own = 0, 1 << number
        purchases = state[0] ^ self._root[0]
        for purchase in bits(purchases):
            owning = self._owning.get(purchase, 0)
            overlap |= owning
            self._owning[purchase] = owning | own
        self._work.spend(purchases.bit_count() * (6 + number // 1000) // 16)
        return overlap

    def _below(self, level: int) -> int:
        found = 0
        for other, valleys in self._at_level.items():
            if other < level:
                found |= valleys
        self._work.spend(1 + len(self._at_level) * (1 + len(self._valleys) // 2000) // 16)
        return found

    def _grow(self, state: State, profile: Profile) -> None:
        front = self._terrain.front(self._root, state) if profile else state
        for move in self._terrain.moves(front, self.cap):
            if end := self._terrain.after(state, move):
                self._offer(end, series(profile, [(move[1], move[0], move[2])]))

    def _bridge(self, sale: int, valley: _Valley, partners: int) -> None:
        """Serve `sale` from `valley` and each set of disjoint `partners` that can be held with it."""
        saving = self._saving.get(sale, 0)
        stack = [self._adding_one(sale, valley.state, valley.profile, partners, saving)]
        while stack:
            found = next(stack[-1], None)
            if found is None:
                stack.pop()
            else:
                state, profile, partners = found
                self._serve(sale, state, profile)
                if partners:
                    stack.append(self._adding_one(sale, state, profile, partners, saving))

    def _adding_one(
        self, sale: int, state: State, profile: Profile, partners: int, saving: int
    ) -> Iterator[tuple[State, Profile, int]]:
        """Yield the state with each partner added, its profile, and the partners that may follow.

        Partners that save come first, and each set is met once. The others only raise the peak of
        the sale, so they are added only while it is affordable.
        """
        terrain, root = self._terrain, self._root
        affordable = state[1] + terrain.lacks(state, sale) <= self.cap
        for group in partners & saving, partners & ~saving if affordable else 0:
            for number in bits(group):
                self._work.spend(2 + terrain.toll // 4)
                partners ^= 1 << number
                other, other_profile, _ = self._valleys[number]
                both = (
                    state[0] | other[0],
                    state[1] + other[1],
                    state[2] + other[2] - root[2],
                    state[3] & other[3],
                )
                if both[1] >= self.cap or terrain.completed(both[2], both[3]):
                    continue
                rest = partners & ~self._overlaps[number]
                if not rest & saving and both[1] + terrain.lacks(both, sale) > self.cap:
                    continue
                self._work.spend(3)
                merged = merge(profile, other_profile)
                if merged[0][0] <= self.cap:
                    yield both, merged, rest

    def _serve(self, sale: int, state: State, profile: Profile) -> None:
        """Offer the valley that buys what `sale` lacks, if that is an affordable prime set."""
        terrain = self._terrain
        cost = terrain.lacks(state, sale)
        if state[1] + cost <= self.cap:
            missing = terrain.needs[sale] & ~state[0]
            end = terrain.buying(state, missing)
            if all(terrain.needs[sold] & missing == missing for sold in terrain.sales(state[3] ^ end[3])):
                self._offer(end, series(profile, [(cost, end[1] - state[1], missing)]))

    def _unite(self, valley: _Valley, other: _Valley) -> None:
        first, second = valley.state, other.state
        self._work.spend(1 + self._terrain.toll // 4)
        shared = first[0] & second[0]
        if shared in (first[0], second[0]):
            return
        if shared == self._root[0] and not self._terrain.completed(
            first[2] + second[2] - self._root[2], first[3] & second[3]
        ):
            return
        self._work.spend(3)
        merged = merge(valley.profile, other.profile)
        if merged[0][0] <= self.cap:
            end = self._terrain.buying(first, second[0])
            self._offer(end, series(merged, [(0, end[1] - first[1] - second[1], 0)]))

    def _offer(self, state: State, profile: Profile) -> None:
        """Settle a new valley and queue it, unless a profile as good is known for the same purchases."""
        terrain = self._terrain
        while state[1] > 0:
            self._work.spend(5)
            stairs = _stairs(profile)
            known = self._seen.setdefault(state[0], [])
            if stairs[0][0] > self.cap or any(_dominates(other, stairs) for other in known):
                return
            known.append(stairs)
            self._hold(500 + 100 * len(stairs) + len(terrain.costs) // 7)
            moves = terrain.moves(terrain.front(self._root, state), stairs[-1][0])
            settled = terrain.after(state, moves[0]) if moves and moves[0][0] <= 0 else None
            if not settled:
                self._offers += 1
                self._hold(300 + 100 * len(stairs) + terrain.state_size)
                entry = stairs[0][0], state[0].bit_count(), self._offers, _Valley(state, profile, stairs)
                heappush(self._queue, entry)
                return
            net, cost, purchases, _ = moves[0]
            state, profile = settled, series(profile, [(cost, net, purchases)])
        peak = max(top for top, _ in _stairs(profile))
        if peak <= self.cap:
            self.best = terrain.exit(self._root, order_of(profile), peak)
            self.cap = self.best.hill - 1


def _stairs(profile: Profile) -> Stairs:
    stairs, level = [], 0
    for hill, net, _ in profile:
        stairs.append((level + hill, level))
        level += net
    return stairs


def _dominates(stairs: Stairs, other: Stairs) -> bool:
    """Tell whether `stairs` can wait as low as `other` for each hill that is still to come."""
    return all(any(top <= t and base <= b for top, base in stairs) for t, b in other)
