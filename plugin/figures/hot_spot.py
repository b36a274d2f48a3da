"""What lies behind a weld's answer: its stress along the weld, its read-out, its uncertainties."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from weldtoe.figures import BLUE, INK, MUTED, ORANGE, new_figure

_SIZE = (3.6, 2.5)
_TOE_COLOURS = ("#0f2f75", "#5aa7dc", "#e0a000", "#8d96a3")


def draw_stress_along(spots: pd.DataFrame, governing: pd.Series, column: str) -> Figure:
    """`column` at one weld's hot spots, with a line for each toe."""
    figure = new_figure(*_SIZE, layout="constrained")
    axes = figure.subplots()
    sides = spots[spots["kind"] == "side"].sort_values("station_mm")
    thicknesses = sorted(set(sides["thickness_mm"].round().dropna()), reverse=True)
    labelled = set()
    for _, toe in sides.groupby("toe"):
        thickness = toe["thickness_mm"].round().iloc[0]
        number = min(thicknesses.index(thickness), 3) if thickness in thicknesses else 3
        label = f"toes on {thickness:g} mm" if number < 3 else "other toes"
        axes.plot(
            toe["station_mm"],
            toe[column],
            ".-" if len(toe) < 30 else "-",
            color=_TOE_COLOURS[number],
            linewidth=1.1,
            markersize=3.5,
            label=None if label in labelled else label,
        )
        labelled.add(label)
    for kind, marker in (("end", "s"), ("edge", "^")):
        if len(chosen := spots[spots["kind"] == kind]):
            style = {"color": INK, "markersize": 4, "clip_on": False, "label": kind}
            axes.plot(chosen["station_mm"], chosen[column], marker, **style)
    style = {"color": ORANGE, "markersize": 10, "fillstyle": "none", "mew": 1.4, "clip_on": False}
    axes.plot(governing["station_mm"], governing[column], "o", label="governing", **style)
    axes.set(xlabel="Along the weld, mm", ylabel="Stress range, MPa")
    axes.set_ylim(0, 1.1 * np.nanmax(np.append(spots[column], 0)) or 1)
    axes.grid(axis="y", color="0.92")
    figure.legend(loc="outside upper center", ncols=3, handlelength=1.2, columnspacing=1)
    return figure


def draw_readout(spot: pd.Series, points: np.ndarray) -> Figure:
    """A section along the read-out path, to scale. `points` are (k, 3) in mm."""
    figure = new_figure(*_SIZE, layout="constrained")
    axes = figure.subplots()
    position = spot[["x_mm", "y_mm", "z_mm"]].to_numpy(dtype=float)
    distances = np.linalg.norm(points - position, axis=1)
    thickness = float(np.nan_to_num(spot["thickness_mm"], nan=10))
    is_edge, is_solid = spot["kind"] == "edge", spot["joint"] == "solid"
    reach = max(1.3 * distances.max(initial=0), 2 * thickness if not is_edge else 12)
    depth = 0.4 * reach if is_edge else thickness
    plate = Rectangle((-0.15 * reach, -depth), 1.3 * reach, depth, facecolor="#e4e7eb", lw=0)
    axes.add_patch(plate)
    axes.plot([-0.15 * reach, 1.15 * reach], [0, 0], color=INK, linewidth=1.2)
    name = f"{thickness:g} mm plate" + (", seen on its face" if is_edge else "")
    axes.text(1.1 * reach, -0.85 * depth, name, color=MUTED, ha="right", size=8)
    axes.text(
        1.1 * reach, 0.02 * reach, "free edge" if is_edge else "assessed face", size=8, ha="right"
    )
    axes.plot([0, 0], [-depth, 0.3 * reach], color=ORANGE, linestyle="--", linewidth=1.2)
    origin = "weld toe" if is_solid else "intersection line"
    axes.text(0, 0.32 * reach, origin, color=ORANGE, size=8, ha="left")
    for number, distance in enumerate(distances):
        height = (0.21 - 0.06 * number) * reach
        axes.plot([distance, distance], [0, height], color=BLUE, linewidth=0.7)
        axes.plot(distance, 0, "o", color=BLUE)
        share = "" if is_edge else f" = {distance / thickness:.2f} t"
        axes.text(distance + 0.015 * reach, height, f"{distance:.1f} mm{share}", color=BLUE, size=8)
    axes.set(xlim=(-0.15 * reach, 1.15 * reach), ylim=(-depth, 0.38 * reach), aspect="equal")
    axes.set_axis_off()
    return figure


def draw_weights(weights: Mapping[str, float]) -> Figure:
    """Each uncertainty's share of the variance: the square of its direction cosine."""
    figure = new_figure(*_SIZE, layout="constrained")
    axes = figure.subplots()
    names = sorted(weights, key=lambda name: abs(weights[name]))
    bars = axes.barh(names, [100 * weights[name] ** 2 for name in names], 0.6, color=BLUE)
    labels = [f"α = {weights[name] + 0.0:.2f}".replace("-", "−") for name in names]
    axes.bar_label(bars, labels, padding=3, size=8)
    axes.set(xlabel="Share of the variance, %", xlim=(0, 135), xticks=[0, 25, 50, 75, 100])
    axes.set_yticks(range(len(names)), [name.replace(" and ", " and\n") for name in names])
    axes.spines["bottom"].set_bounds(0, 100)
    axes.tick_params(axis="y", length=0, labelcolor=INK)
    return figure
