"""A graph as bit sets, with the two things that a search does: list the moves and make one."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from .cut import lowest_set
from .network import Network, bits
from .work import Work

# The purchases made, the level, what each sale still lacks, and the sales still open.
State: TypeAlias = tuple[int, int, int, int]
# A prime set: what it adds to the level, its cost, its purchases and the sales that it completes.
Move: TypeAlias = tuple[int, int, int, int]


class Terrain:
    """The subgraph on `buy` and `sell`, whose weights are all positive. Swap them to go backwards.

    One integer holds, in a field for each sale, the cost of what it lacks. The top bit of the field
    is the sale's flag, so one subtraction finds every sale that is affordable.
    """

    def __init__(self, network: Network, buy: Sequence[int], sell: Sequence[int], work: Work) -> None:
        self.buy, self.sell, self.work = buy, sell, work
        self.costs = [network.weights[vertex] for vertex in buy]
        self.gains = [network.weights[vertex] for vertex in sell]
        self.total_cost = sum(self.costs)
        self.width = width = self.total_cost.bit_length() + 1
        # The work of one operation on the wide integers, in 1/16 units.
        self.toll = 1 + len(sell) * width // 1500
        self.size = len(sell) * (len(buy) * (width + 1) + len(sell) * width // 2) // 7
        work.hold(self.size)
        place = {vertex: index for index, vertex in enumerate(buy)}
        inside = frozenset(buy)
        self.need_lists: list[list[int]] = []
        self.needs: list[int] = []
        users = [bytearray(len(sell) * width // 8 + 1) for _ in buy]
        for sale, vertex in enumerate(sell):
            row = sorted(map(place.__getitem__, network.neighbours[vertex] & inside))
            byte, bit = divmod(sale * width, 8)
            for purchase in row:
                users[purchase][byte] |= 1 << bit
            self.need_lists.append(row)
            self.needs.append(sum(1 << purchase for purchase in row))
            work.spend(2 + len(row) // 3)
        self.columns: list[int] = []
        lacking = 0
        for cost in reversed(self.costs):
            self.columns.append(cost * int.from_bytes(users.pop(), "little"))
            lacking += self.columns[-1]
            work.spend(1 + self.toll // 2)
        self.columns.reverse()
        self.flags = [1 << (sale + 1) * width - 1 for sale in range(len(sell))]
        self._ones = ((1 << len(sell) * width) - 1) // ((1 << width) - 1)
        self.start: State = (0, 0, lacking, self._ones << width - 1)

    def moves(self, state: State, cap: int) -> list[Move]:
        """Return the prime sets that can be bought without passing `cap`, the most gainful first."""
        owned, level, lacking, unsold = state
        if cap <= level:
            return []
        width, needs, flags, gains = self.width, self.needs, self.flags, self.gains
        affordable = ((min(cap - level, self.total_cost) + (1 << width - 1)) * self._ones - lacking) & unsold
        found: dict[int, list[int]] = {}
        field, free = (1 << width) - 1, ~owned
        while affordable:
            sale = affordable.bit_length() // width - 1
            affordable ^= flags[sale]
            missing = needs[sale] & free
            if missing in found:
                entry = found[missing]
                entry[2] += gains[sale]
                entry[3] |= flags[sale]
            else:
                found[missing] = [lacking >> sale * width & field, missing, gains[sale], flags[sale]]
        primes: list[int] = []
        moves = []
        covered = 0
        for cost, missing, gain, sold in sorted(found.values()):
            if missing & covered and any(prime & missing == prime for prime in primes):
                continue
            primes.append(missing)
            covered |= missing
            moves.append((cost - gain, cost, missing, sold))
        moves.sort()
        self.work.spend(3 + len(found) * (20 + len(primes) // 2 + 3 * self.toll) // 16)
        return moves

    def after(self, state: State, move: Move) -> State:
        """Return the state that a move leads to."""
        owned, level, lacking, unsold = state
        net, _, purchases, sold = move
        owned |= purchases
        while purchases:
            purchase = purchases.bit_length() - 1
            purchases ^= 1 << purchase
            lacking -= self.columns[purchase]
        return owned, level + net, lacking, unsold ^ sold

    def sales(self, flags: int) -> list[int]:
        """Return the sales that have their flag in `flags`."""
        return [position // self.width for position in bits(flags)]

    def shrink(self, state: State, end: State) -> State:
        """Return the lowest state between two, given that `end` is no higher than `state`."""
        owned, level, lacking, unsold = state
        sales = self.sales(unsold ^ end[3])
        needs = {sale: list(bits(self.needs[sale] & ~owned)) for sale in sales}
        self.work.spend(8 + sum(map(len, needs.values())) // 3 + len(sales) * self.toll // 4)
        lowest = lowest_set(needs, self.costs, self.gains, self.work)
        sales = [sale for sale in sales if lowest.issuperset(needs[sale])]
        net = sum(self.costs[purchase] for purchase in lowest) - sum(self.gains[sale] for sale in sales)
        if level + net == end[1]:
            return end
        purchases = sum(1 << purchase for purchase in lowest)
        return self.after(state, (net, 0, purchases, sum(self.flags[sale] for sale in sales)))

    def split(self, state: State) -> list[State]:
        """Return a copy of `state` for each connected part of the rest, with only its sales open."""
        owned, level, lacking, unsold = state
        parts = []
        while unsold:
            part, reached = 0, owned
            frontier = 1 << unsold.bit_length() - 1
            while frontier:
                part |= frontier
                purchases = touched = 0
                for sale in self.sales(frontier):
                    purchases |= self.needs[sale]
                    self.work.spend(1 + self.toll // 8)
                for purchase in bits(purchases & ~reached):
                    touched |= self.columns[purchase]
                reached |= purchases
                frontier = (touched + self.start[3] - self._ones) & unsold & ~part
            unsold ^= part
            parts.append((owned, level, lacking, part))
        return parts

    def purchases(self, moves: Iterable[int]) -> list[int]:
        """Return the vertices of the network that a run of purchase sets buys."""
        return [self.buy[purchase] for purchases in moves for purchase in bits(purchases)]
