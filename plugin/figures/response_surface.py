"""A hot spot's response surface, drawn over the runs that it was fitted to."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

_THRESHOLD_COLOUR = "#d62728"
_MOST_CURVES = 7


def draw_response_surface(description: Mapping[str, Any]) -> Figure:
    """Draw one entry of `describe_vibration`: cuts through the surface, and a map of it."""
    has_map = len(description["variables"]) > 1
    figure = Figure(figsize=(10 if has_map else 6, 4), layout="constrained")
    panels = figure.subplots(1, 1 + has_map, squeeze=False)[0]
    _draw_cuts(panels[0], description)
    if has_map:
        _draw_map(panels[1], description)
    title = f"{description['surface'].capitalize()} surface: R² {description['r2']:.3f}"
    title += f", RMSE {description['rmse_mpa']:.2f} MPa"
    if description["left_out_error_mpa"] is not None:
        title += f", left-out error {description['left_out_error_mpa']:.2f} MPa"
    if held := description["grid"]["held"]:
        title += "\nat " + ", ".join(f"{name} = {value:g}" for name, value in held.items())
    figure.suptitle(title, fontsize=10, parse_math=False)
    return figure


def _runs_in_view(description: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    """The points and ranges of the runs that lie in the plane of the grid."""
    points = np.array(description["runs"]["at"])
    shown = (points[:, 2:] == list(description["grid"]["held"].values())).all(axis=1)
    return points[shown], np.array(description["runs"]["range_mpa"])[shown]


def _draw_cuts(panel: Axes, description: Mapping[str, Any]) -> None:
    names, grid = description["variables"], description["grid"]
    points, ranges = _runs_in_view(description)
    panel.axvspan(*description["usual"][0], color="0.93", label="95 % of the time")
    if len(names) == 1:
        panel.plot(grid["axes"][0], grid["range_mpa"][0], label="surface")
        panel.plot(points[:, 0], ranges, "o", color="C0", label="runs")
    else:
        scale, colours = Normalize(grid["axes"][1][0], grid["axes"][1][-1]), colormaps["cividis"]
        levels = np.unique(points[:, 1])
        chosen = np.unique(np.linspace(0, len(levels) - 1, _MOST_CURVES).round().astype(int))
        for level in levels[chosen]:
            cut = [np.interp(level, grid["axes"][1], at) for at in np.transpose(grid["range_mpa"])]
            label = f"{names[1]} = {level:.4g}"
            panel.plot(grid["axes"][0], cut, color=colours(0.9 * scale(level)), label=label)
        panel.scatter(points[:, 0], ranges, 22, colours(0.9 * scale(points[:, 1])), zorder=3)
    threshold = description["threshold_range_mpa"]
    panel.axhline(threshold, color=_THRESHOLD_COLOUR, linestyle="--", label="threshold range")
    panel.set_xlabel(names[0], parse_math=False)
    panel.set_ylabel("Stress range, MPa")
    panel.set_ylim(bottom=0)
    figure = panel.figure
    assert figure is not None
    legend = figure.legend(loc="outside lower center", ncols=7, fontsize=8, frameon=False)
    for text in legend.get_texts():
        text.set_parse_math(False)


def _draw_map(panel: Axes, description: Mapping[str, Any]) -> None:
    names, grid = description["variables"], description["grid"]
    values, threshold = np.array(grid["range_mpa"]), description["threshold_range_mpa"]
    points, ranges = _runs_in_view(description)
    levels = MaxNLocator(12).tick_values(0, max(values.max(), ranges.max(), 0.1))
    filled = panel.contourf(*grid["axes"], values, levels=levels, cmap="Blues")
    if values.min() < threshold < values.max():
        panel.contour(*grid["axes"], values, [threshold], colors=_THRESHOLD_COLOUR, linestyles="--")
    style = {"cmap": filled.cmap, "norm": filled.norm, "edgecolors": "black", "clip_on": False}
    panel.scatter(points[:, 0], points[:, 1], 30, ranges, zorder=3, **style)
    panel.set_xlabel(names[0], parse_math=False)
    panel.set_ylabel(names[1], parse_math=False)
    assert panel.figure is not None
    panel.figure.colorbar(filled, ax=panel, label="Stress range, MPa")
