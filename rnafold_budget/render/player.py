"""A path as one HTML page that needs nothing else."""

import html
import json
from importlib.resources import files
from string import Template

from .animation import frame_milliseconds
from .curve import energy_label
from .scene import Scene, amount
from .text import printable


def player_page(scene: Scene) -> str:
    pathway, steps = scene.pathway, scene.picked_steps()
    data = {
        "length": scene.length,
        "first": scene.first,
        "last": scene.last,
        "breaks": pathway.start.breaks,
        "sequence": pathway.sequence,
        "start": pathway.start.dot_bracket(),
        "shared": scene.pairs["shared"],
        "moves": pathway.moves,
        "energies": scene.energies,
        "energyLabel": energy_label(pathway),
        "barrier": amount(pathway, pathway.barrier),
        "saddle": scene.saddle,
        "bound": None if pathway.optimal else scene.energies[0] + pathway.lower_bound,
        "pause": frame_milliseconds(len(steps)),
        "frames": [
            {
                "step": step,
                "landmark": scene.landmark(step),
                "energy": scene.energy_text(step),
                "move": scene.move_text(step),
            }
            for step in steps
        ],
    }
    title, font = printable(scene.title or ""), scene.options.get("font")
    assets = files(__package__)
    return Template((assets / "player.html").read_text("utf-8")).substitute(
        scene.palette._asdict(),
        tab=html.escape(title or "RNA refolding path"),
        title=html.escape(title),
        facts=html.escape(scene.facts * (scene.title != "")),
        font=f"{_for_script(font)}, " if font else "",
        data=_for_script(data),
        script=(assets / "player.js").read_text("utf-8"),
    )


def _for_script(value: object) -> str:
    """Return JSON in which nothing can end the element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
