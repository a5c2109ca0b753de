"""Upper bounds: low paths, without a promise."""

from random import Random

from .._kernel import _native as kernel
from .span import Order, Path, Span, bit_set

_SOFTNESS = 80
_FIRST_WIDTH = 8


def beam(span: Span, width: int, backwards: bool, budget: kernel.Budget) -> Order | None:
    way = span.reversed() if backwards else span
    order = kernel.beam(*way, width, budget)
    return order[::-1] if order and backwards else order


def polish(
    span: Span, order: Order, ticks: int, budget: kernel.Budget, softness: int = _SOFTNESS, seed: int = 0
) -> Path:
    return span.path(kernel.polish(span.landscape, span.origin, order, softness, seed, ticks, budget))


def first_guess(span: Span, ticks: int, budget: kernel.Budget) -> Path:
    """Polish a narrow beam from each end, and then the better of the two."""
    orders = [order for backwards in (False, True) if (order := beam(span, _FIRST_WIDTH, backwards, budget))]
    if not orders:
        removals_first = sorted(range(span.distance), key=lambda pair: span.target >> pair & 1)
        return span.path(removals_first)
    best = min(polish(span, order, ticks // 3, budget) for order in orders)
    return polish(span, best.order, ticks - 2 * (ticks // 3), budget, seed=1)


def another_guess(span: Span, best: Path, random: Random, budget: kernel.Budget) -> Path:
    """Guess a stretch around the saddle of `best` afresh, up to the whole of it, and polish the result."""
    order = best.order
    top = span.energies(order).index(best.saddle)
    first = max(0, top - 1 - int(len(order) * random.random()))
    end = top + 1 + int(len(order) * random.random())
    origin = span.origin ^ bit_set(order[:first])
    stretch = Span(span.landscape, origin, origin ^ bit_set(order[first:end]))
    fresh = beam(stretch, 1 << random.randrange(5), random.random() < 0.5, budget) or order[first:end]
    ticks = 300 * stretch.distance**2
    fresh = polish(
        stretch, fresh, ticks, budget, random.choice((100, 200, 400)), random.getrandbits(32)
    ).order
    return polish(span, order[:first] + fresh + order[end:], ticks // 2, budget, 60, random.getrandbits(32))
