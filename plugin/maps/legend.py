"""The column beside a map: its legend and its worst welds."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from weldtoe.figures import INK, MUTED, shortened
from weldtoe.maps.quantities import Quantity, number_text
from weldtoe.maps.scales import Scale, hex_colour

WIDTH = 500
"""In pixels, which are also the units of the axes. y runs downwards."""

_ROW = 42
_MOST_ZONE_LINES = 10
_MOST_CLASS_ROWS = 9


def draw_legend(axes: Axes, quantity: Quantity, scale: Scale, zones: pd.DataFrame) -> float:
    """Returns the y below it."""
    _text(axes, 0, 20, quantity.title, 11, weight="bold")
    y, colours = 70.0, [hex_colour(colour) for colour in scale.colours]
    row = _ROW * min(1, _MOST_CLASS_ROWS / max(len(scale.labels), 1))
    zone_lines = _MOST_ZONE_LINES // max(len(scale.labels), 1)
    for level in reversed(range(len(scale.labels))):
        _swatch(axes, y, colours[level], scale.labels[level])
        if scale.of_zones is not None and zone_lines:
            for line in _zone_lines(zones[scale.of_zones == level], zone_lines):
                y += 31
                _text(axes, 76, y, line, 8, color=MUTED)
            y += 8
        y += row
        if level == scale.first_failing:
            axes.plot([0, WIDTH], [y - 10, y - 10], color=INK, linewidth=0.9)
            _text(axes, WIDTH, y - 30, "fails", 8.5, color=MUTED, ha="right")
            _text(axes, WIDTH, y + 12, "meets its target", 8.5, color=MUTED, ha="right")
            y += 22
    _swatch(axes, y + 10, colours[-1], "Not assessed")
    return y + 10 + _ROW


def draw_worst(axes: Axes, y: float, worst: pd.DataFrame, quantity: Quantity) -> None:
    """`worst` are the hot spots that the map labels."""
    if worst.empty:
        return
    _text(axes, 0, y, "Worst welds", 11, weight="bold")
    by_zone = quantity.name == "tailored_fat"
    if by_zone:
        _text(axes, WIDTH, y + 2, "required FAT", 8, color=MUTED, ha="right")
    for number, spot in enumerate(worst.to_dict("records"), 1):
        y += 64 if number > 1 else 52
        draw_badge(axes, np.array([20, y + 10]), number)
        value = number_text(spot["required_fat" if by_zone else quantity.name], quantity.form)
        _text(axes, 56, y, shortened(spot["weld"], 22), 9)
        _text(axes, WIDTH, y, value, 9, weight="bold", ha="right")
        _text(axes, 56, y + 26, shortened(spot["zone"], 24), 7.5, color=MUTED)
        _text(axes, WIDTH, y + 26, spot["verdict"], 7.5, color=MUTED, ha="right")


def draw_badge(axes: Axes, at: np.ndarray, number: int) -> None:
    style = {"markerfacecolor": "white", "markeredgecolor": INK, "markeredgewidth": 0.9}
    axes.plot(*at, "o", markersize=13, zorder=50, clip_on=False, **style)
    axes.text(*at, str(number), size=8, weight="bold", ha="center", va="center_baseline", zorder=51)


def _zone_lines(zones: pd.DataFrame, most: int) -> list[str]:
    lines = [
        f"{shortened(name, 22)}, PoF {number_text(target, '.2g')}"
        for name, target in zip(zones["zone"], zones["target_pof"], strict=True)
    ]
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], f"{'and ' if most > 1 else ''}{len(lines) - most + 1} zones"]


def _swatch(axes: Axes, y: float, colour: str, label: str) -> None:
    axes.add_patch(Rectangle((0, y - 13), 58, 26, facecolor=colour, linewidth=0))
    _text(axes, 76, y, label, 9.5)


def _text(axes: Axes, x: float, y: float, text: str, size: float, **style: str) -> None:
    axes.text(x, y, text, size=size, va="center_baseline", **({"color": INK} | style))
