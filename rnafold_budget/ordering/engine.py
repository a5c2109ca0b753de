"""Run one method on numbered vertices, and keep what it knows if it is stopped."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ..limits import Meter
from . import auto
from .bounds import Bounds
from .classes.component import Component, GraphClass, classes_of, components_of
from .network import Instance
from .work import Stopped, Work

Algorithm = Callable[[Bounds, list[Component], Work], None]


class Outcome(NamedTuple):
    """An order of all vertices, purchases numbered first, with its budget and a proven bound."""

    order: list[int]
    budget: int
    lower_bound: int
    classes: tuple[GraphClass, ...]


def run(
    instance: Instance,
    meter: Meter,
    algorithm: Algorithm = auto.solve,
    *,
    question: int | None = None,
    merge_twins: bool = True,
) -> Outcome:
    """Solve an instance. If a limit ends their recognition, only the classes proven so far are listed."""
    weights = [*instance.costs, *instance.gains]
    unit = math.gcd(*weights) or 1
    scaled = Instance(
        [c // unit for c in instance.costs], [g // unit for g in instance.gains], instance.needs
    )
    work = Work(meter)
    # Near-linear preparation is free, so that even the least effort gives a fair order.
    work.charged = False
    bounds = None
    classes: list[GraphClass] = []
    try:
        network = scaled.network(work, merge_twins=merge_twins)
        bounds = Bounds(network, work, None if question is None else question // unit, unit)
        components = components_of(network, weights, work)
        for name in classes_of(components, weights, work):
            classes.append(name)
        algorithm(bounds, components, work)
    except Stopped:
        if bounds is None:
            total = sum(instance.costs)
            return Outcome(list(range(len(weights))), total, max(0, total - sum(instance.gains)), ())
    assert bounds
    return Outcome(
        bounds.network.expand(bounds.order), bounds.upper * unit, bounds.lower * unit, tuple(classes)
    )
