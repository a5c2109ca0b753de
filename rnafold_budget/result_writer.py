"""A result as JSON. It holds no timings and no thread count, so one command always gives one text."""

import json
from collections.abc import Iterator
from typing import Any

from .pathway import Pathway, Step

FORMAT = 1


def derived_figures(pathway: Pathway) -> dict[str, Any]:
    """Return the fields that follow from the steps and the bound, which a reader can cross-check."""
    return {
        "unit": pathway.unit,
        "length": pathway.length,
        "distance": pathway.distance,
        "barrier": pathway.barrier,
        "reverse_barrier": pathway.reverse_barrier,
        "lower_bound": pathway.lower_bound,
        "optimal": pathway.optimal,
        "saddle_energy": pathway.saddle_energy,
        "saddle_step": pathway.saddle_step,
    }


def to_dict(pathway: Pathway) -> dict[str, Any]:
    """Return the whole result as JSON values."""
    return all_but_steps(pathway) | {"steps": [_step(step) for step in pathway._walk()]}


def json_lines(pathway: Pathway) -> Iterator[str]:
    """Yield the text of `to_dict`, a field or a step to a line, so that the structures line up."""
    yield "{\n"
    for key, value in all_but_steps(pathway).items():
        yield f'  "{key}": {json.dumps(value)},\n'
    yield '  "steps": [\n'
    for index, step in enumerate(pathway._walk()):
        yield f"    {json.dumps(_step(step))}{',' if index < pathway.distance else ''}\n"
    yield "  ]\n}\n"


def _step(step: Step) -> dict[str, Any]:
    return {"structure": step.structure, "energy": step.energy, "move": step.move and step.move._asdict()}


def all_but_steps(pathway: Pathway) -> dict[str, Any]:
    """Return the fields of `to_dict` that are small however long the path is."""
    limits, sources = pathway._limits, pathway.sources
    has_own_weights = pathway.model in ("stacking", "custom")
    return {
        "format": FORMAT,
        "name": pathway.name,
        "model": pathway.model,
        "sequence": pathway.sequence,
        **derived_figures(pathway),
        "stopped_by": pathway.stopped_by,
        "turner_barrier": pathway.turner_barrier,
        "classes": None if pathway.classes is None else list(pathway.classes),
        "warnings": list(pathway.warnings),
        "sources": sources and {"start": sources[0], "end": sources[1]},
        "limits": limits
        and {"effort": limits.effort, "time_limit": limits.time_limit, "max_memory": limits.max_memory},
        "versions": dict(pathway.versions),
        "conditions": pathway.conditions and pathway.conditions.to_dict(),
        "weights": [[*pair, weight] for pair, weight in sorted(pathway.weights.items())]
        if has_own_weights
        else None,
    }
