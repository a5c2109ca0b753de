"""The two lines of attack on a union of sections. Each keeps its own state and may have its own thread."""

from random import Random

from .._kernel import _native as kernel
from .guess import another_guess, polish
from .proof import Prover
from .span import Order, Path, Span
from .tasks import SLICE_TICKS, Task, checkpoint, run_for


class Lane:
    """What one lane knows. Lanes hear of each other only between rounds, through `path` and `bound`."""

    def __init__(self, span: Span, path: Path, bound: int, seed: int, budget: kernel.Budget) -> None:
        self.span, self.path, self.bound, self.budget = span, path, bound, budget
        self.random = Random(seed)
        # The saddle that a path must not exceed to be of use.
        self.ceiling = path.saddle - 1

    @property
    def settled(self) -> bool:
        return self.path.saddle <= self.ceiling or self.bound > self.ceiling

    def offer(self, order: Order) -> None:
        ticks = min(200 * len(order) ** 2, 20 * SLICE_TICKS)
        self.path = min(
            self.path, polish(self.span, order, ticks, self.budget, 60, self.random.getrandbits(32))
        )


def in_turns(lane: Lane, *shares: tuple[Task[None], int]) -> Task[None]:
    """Share the lane's work among endless tasks, in the given proportions."""
    used = [0.0] * len(shares)
    while True:
        turn = used.index(min(used))
        task, share = shares[turn]
        before = lane.budget.spent
        next(task)
        used[turn] += (lane.budget.spent - before + 1) / share
        yield


def guessing(lane: Lane) -> Task[None]:
    """Wander among good paths, for a few tries at a time, then go back to the best."""
    while True:
        current = lane.path
        for _ in range(8):
            guess = another_guess(lane.span, current, lane.random, lane.budget)
            if guess.saddle <= current.saddle + 200:
                current = guess
            lane.path = min(lane.path, guess)
            checkpoint(lane.budget)
            yield


def flooding(lane: Lane, backwards: bool) -> Task[None]:
    flood = kernel.Flood(*(lane.span.reversed() if backwards else lane.span), lane.budget)
    while True:
        flood.advance(lane.ceiling, SLICE_TICKS)
        lane.bound = max(lane.bound, flood.level)
        if order := flood.order:
            lane.path = lane.span.path(order[::-1] if backwards else order)
        checkpoint(lane.budget)
        yield


def proving(lane: Lane, helices: list[int], rung: int) -> Task[None]:
    """Decide ceilings at most `rung` above the bound, so that even an unfinished search has raised it."""
    prover = Prover(helices, lane.random, lane.budget)
    groups = prover.groups_for(lane.span, lane.path.order)
    while True:
        ceiling = min(lane.ceiling, lane.bound + rung)
        groups.guide = lane.path.order
        deciding = prover.decide(groups, ceiling)
        done = None
        while not done and lane.bound <= ceiling <= lane.ceiling:
            done = yield from run_for(deciding, 1, lane.budget)
            lane.bound = max(lane.bound, groups.best.bound)
        if done and done.value:
            lane.offer(done.value)
        elif done:
            lane.bound = max(lane.bound, ceiling + 1)
        yield
