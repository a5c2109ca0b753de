"""A path as an animated GIF: what stays is drawn once, and each frame stores only what changed."""

from collections.abc import Iterable, Iterator
from io import BytesIO

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from PIL import GifImagePlugin, Image

from .arcs import AXIS_LABEL, Track
from .canvas import Canvas
from .curve import RING, add_curve, curve_keys
from .export import check_pixels
from .options import width_in_points
from .panels import FOOTER, draw_step, panel_keys
from .scene import Scene
from .style import INK, LEADING, MUTED, NORMAL, Palette, paper_style
from .text import text_width

SCREEN_DPI = 120
_HOLD_MS = 1500  # on the start, the saddle and the end
_STATUS = NORMAL * LEADING + 4


def frame_milliseconds(frames: int) -> int:
    """Aim at a quarter of a minute for the whole path, at a pace that the eye can follow."""
    return min(max(round(15_000 // frames, -1), 60), 500)


def animated_gif(scene: Scene, dpi: float | None) -> bytes:
    steps = scene.picked_steps()
    durations = [_HOLD_MS if scene.landmark(step) else frame_milliseconds(len(steps)) for step in steps]
    with paper_style(scene.options.get("font")):
        return _encode(zip(_frames(scene, steps, dpi or SCREEN_DPI), durations, strict=True), scene.palette)


def _frames(scene: Scene, steps: Iterable[int], dpi: float) -> Iterator[Image.Image]:
    canvas = Canvas(width_in_points(scene.options.get("width")))
    canvas.heading(scene.title, scene.facts)
    canvas.legend([*panel_keys(scene), *curve_keys(scene)])
    track = Track(scene, canvas.left, canvas.right - canvas.left)
    rise = track.rise(max(scene.heights))
    status, backbone = canvas.top, canvas.top + 2 * _STATUS + rise
    track.draw_backbone(canvas, backbone)
    track.draw_ruler(canvas, backbone)
    canvas.text(canvas.width / 2, backbone + track.depth + FOOTER / 2, AXIS_LABEL, align="center")
    canvas.top = backbone + track.depth + FOOTER + 4
    chart = add_curve(canvas, scene, 90, {})
    figure = canvas.finish()
    check_pixels(figure, dpi)
    figure.set_dpi(dpi)
    screen = FigureCanvasAgg(figure)
    screen.draw()  # type: ignore[no-untyped-call]
    background, still = screen.copy_from_bbox(figure.bbox), set(canvas.ax.get_children())  # type: ignore[no-untyped-call]
    (marker,) = chart.ax.plot([], [], **{**RING, "mfc": "none", "markersize": 8, "mew": 1.1})

    for step in steps:
        screen.restore_region(background)  # type: ignore[no-untyped-call]
        _draw_status(canvas, scene, status, step)
        draw_step(canvas, track, backbone, step, rise, marked=True)
        for artist in sorted(canvas.ax.get_children(), key=lambda artist: artist.zorder):
            if artist not in still:
                figure.draw_artist(artist)
                artist.remove()
        marker.set_data([step], [scene.energies[step]])
        figure.draw_artist(marker)
        yield Image.fromarray(np.asarray(screen.buffer_rgba())).convert("RGB")  # type: ignore[no-untyped-call]


def _draw_status(canvas: Canvas, scene: Scene, top: float, step: int) -> None:
    counter = f"Step {step} of {scene.distance}"
    canvas.text(canvas.left, top + _STATUS / 2, counter, size=NORMAL, bold=True)
    beside = canvas.left + text_width(counter, NORMAL, bold=True) + 4
    canvas.text(beside, top + _STATUS / 2, scene.landmark(step), size=NORMAL)
    details = f"{scene.energy_text(step)}    {scene.move_text(step)}"
    canvas.text(canvas.left, top + _STATUS * 1.3, details, size=NORMAL, color=MUTED)


def _color_table(palette: Palette) -> Image.Image:
    """Return one table for all frames, so that no colour flickers: tints of our colours, and blends."""
    removed, added, shared, ink = (np.array(to_rgb(color)) for color in (*palette, INK))
    white = np.ones(3)
    ramps = [(white, removed), (white, added), (white, shared), (white, ink), (ink, added), (removed, added)]
    colors = np.concatenate([np.linspace(one, other, 32) for one, other in ramps])
    # Pillow matches colours roughly, and would take a very pale tint for the background.
    colors = np.concatenate([[white], colors[colors.min(axis=1) < 0.96]])
    table = Image.new("P", (1, 1))
    table.putpalette((colors * 255).round().astype(np.uint8).tobytes())
    return table


def _encode(frames: Iterable[tuple[Image.Image, int]], palette: Palette) -> bytes:
    """Write frame by frame: `Image.save` would hold them all, which is gigabytes for a long path."""
    table, file, previous = _color_table(palette), BytesIO(), None
    unchanged = len(table.getpalette() or ()) // 3  # the first index that is no colour
    for frame, duration in frames:
        image = frame.quantize(palette=table, dither=Image.Dither.NONE)
        pixels = np.asarray(image)
        if previous is None:
            file.writelines(GifImagePlugin.getheader(image, info={"loop": 0, "optimize": False})[0])
        else:
            image = Image.frombytes(
                "P", image.size, np.where(pixels == previous, unchanged, pixels).tobytes()
            )
        file.writelines(GifImagePlugin.getdata(image, duration=duration, disposal=1, transparency=unchanged))
        previous = pixels
    return file.getvalue() + b";"
