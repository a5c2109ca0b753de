"""The default method."""

from typing import NamedTuple

from ..limits import Meter
from .network import Instance
from .terrain import State, Terrain
from .work import Stopped, Work


class Outcome(NamedTuple):
    order: list[int]
    budget: int
    lower_bound: int
    classes: tuple[str, ...]


def _descend(terrain: Terrain, state: State, cap: int, failed: set[int]) -> list[int] | None:
    stack: list[tuple[State, list[int]]] = [(state, [])]
    while stack:
        state, path = stack.pop()
        if not state[3]:
            return path
        moves = terrain.moves(state, cap)
        for move in reversed(moves[:1] if moves and moves[0][0] <= 0 else moves):
            child = terrain.after(state, move)
            if child[0] not in failed:
                failed.add(child[0])
                stack.append((child, [*path, move[2]]))
    return None


def solve(instance: Instance, meter: Meter) -> Outcome:
    network = instance.network(Work(Meter(type(meter.limits)("exhaustive"))))
    work = Work(meter)
    buy, sell = network.sides(network.vertices)
    order = network.sell_early(buy)
    free = [v for v in buy if not network.weights[v]]
    paid = [v for v in buy if network.weights[v]]
    early = [s for s in sell if network.neighbours[s] <= set(free)]
    base = -sum(network.weights[s] for s in early)
    low = max(0, sum(map(network.change, network.vertices)))
    try:
        terrain = Terrain(network, paid, [s for s in sell if s not in early], work)
        while low < network.peak(order):
            cap = (low + network.peak(order) - 1) // 2
            path = _descend(terrain, terrain.start, cap - base, set())
            if path is None:
                low = cap + 1
            else:
                done = free + terrain.purchases(path)
                order = network.sell_early(done + sorted(set(buy) - set(done)))
    except Stopped:
        pass
    return Outcome(network.expand(order), network.peak(order), low, ())
