"""The result: a direct path, its barrier and the proven bound."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from .limits import StopReason
from .structure import Pair, Structure

Model = Literal["turner", "stacking", "pairs", "custom"]


class Move(NamedTuple):
    """The removal or addition of the pair (i, j), 1-based."""

    op: Literal["remove", "add"]
    i: int
    j: int


class Step(NamedTuple):
    """One structure of a path, its energy, and the move that led to it (None for the start)."""

    structure: str
    energy: float
    move: Move | None


@dataclass(frozen=True)
class Pathway:
    """A direct path with its barrier, and a proven lower bound for every direct path."""

    model: Model
    sequence: str | None
    start: Structure
    moves: tuple[Move, ...]
    # In hundredths of the unit, so that comparisons are exact. One energy more than moves.
    _energies: tuple[int, ...]
    _lower_bound: int
    # Weights of all pairs in an additive model, in hundredths; empty under `turner`.
    _weights: Mapping[Pair, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    stopped_by: StopReason | None = None

    @property
    def unit(self) -> str:
        return "pairs" if self.model == "pairs" else "kcal/mol"

    @property
    def barrier(self) -> float:
        return (max(self._energies) - self._energies[0]) / 100

    @property
    def reverse_barrier(self) -> float:
        return (max(self._energies) - self._energies[-1]) / 100

    @property
    def lower_bound(self) -> float:
        return self._lower_bound / 100

    @property
    def optimal(self) -> bool:
        return self.lower_bound == self.barrier

    @property
    def energies(self) -> tuple[float, ...]:
        return tuple(energy / 100 for energy in self._energies)

    @property
    def saddle_energy(self) -> float:
        return max(self._energies) / 100

    @property
    def saddle_step(self) -> int:
        """The index in `steps` of the first highest structure."""
        return self._energies.index(max(self._energies))

    @cached_property
    def end(self) -> Structure:
        changed = {(move.i, move.j) for move in self.moves}
        return Structure(self.start.length, self.start.pairs ^ changed, self.start.breaks)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        symbols = bytearray(self.start.dot_bracket(), "ascii")
        steps = [Step(symbols.decode(), self._energies[0] / 100, None)]
        for move, energy in zip(self.moves, self._energies[1:], strict=True):
            left, right = self.start.column(move.i), self.start.column(move.j)
            symbols[left], symbols[right] = b"()" if move.op == "add" else b".."
            steps.append(Step(symbols.decode(), energy / 100, move))
        return tuple(steps)

    def to_dict(self) -> dict[str, Any]:
        """Return the result as the object that `--json` prints."""
        return {
            "format": 1,
            "model": self.model,
            "unit": self.unit,
            "sequence": self.sequence,
            "barrier": self.barrier,
            "lower_bound": self.lower_bound,
            "optimal": self.optimal,
            "saddle_energy": self.saddle_energy,
            "stopped_by": self.stopped_by,
            "steps": [
                {"structure": structure, "energy": energy, "move": move and move._asdict()}
                for structure, energy, move in self.steps
            ],
            "warnings": list(self.warnings),
        }
