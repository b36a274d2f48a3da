"""A hot spot's loading: its exceedance curve, and the seas that do the damage."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from weldtoe.figures import BLUE, ORANGE, new_figure, shortened

_SIZE = (3.6, 2.5)
_PERIODS = {"tz": "Tz", "tp": "Tp", "t01": "T01", "te": "Te"}


def loading_figures(entry: Mapping[str, Any]) -> dict[str, Figure]:
    """By caption, the charts of the topic "loading" of one of a run's details."""
    figures = {"Long-term stress ranges": _exceedance(entry)}
    if "by_heading" in entry:
        figures["Damage by heading"] = _by_heading(entry["by_heading"])
        figures["Damage by sea state"] = _by_sea_state(entry["by_sea_state"])
    return figures


def _exceedance(entry: Mapping[str, Any]) -> Figure:
    figure = new_figure(*_SIZE, layout="constrained")
    axes = figure.subplots()
    for each in entry.get("conditions", ()):
        name = shortened(each["name"], 22).replace("$", r"\$")
        axes.plot(*_weibull(each), label=f" {name}, shape {each['shape']:.2f}")
    if curve := entry.get("exceedance"):
        label = f"extreme {curve['range_mpa'][0]:.0f} MPa"
        axes.plot(curve["cycles"], curve["range_mpa"], color=BLUE, label=label)
        if (fit := entry["weibull"])["shape"]:
            label = f"Weibull {fit['scale_mpa']:.3g} MPa, shape {fit['shape']:.2f}"
            axes.plot(*_weibull(fit), "--", color=ORANGE, linewidth=1, label=label)
    axes.set(xscale="log", xlabel="Cycles that exceed it", ylabel="Stress range, MPa")
    axes.set_ylim(bottom=0)
    axes.grid(color="0.92")
    axes.legend(loc="upper right")
    return figure


def _weibull(entry: Mapping[str, Any]) -> tuple[np.ndarray, np.ndarray]:
    total = max(entry["cycles"], 1)
    cycles = np.geomspace(1, total, 60)
    return cycles, entry["scale_mpa"] * np.abs(np.log(total / cycles)) ** (1 / entry["shape"])


def _by_heading(entry: Mapping[str, Any]) -> Figure:
    figure = new_figure(*_SIZE, layout="constrained")
    axes = figure.subplots()
    width = 0.7 * np.diff(entry["degrees"]).min(initial=30)
    axes.bar(entry["degrees"], 100 * np.array(entry["damage_share"]), width, color=BLUE)
    axes.set(xlabel="Heading, degrees; 180 is head seas", ylabel="Share of the damage, %")
    axes.set(xlim=(-20, 360), xticks=range(0, 361, 90))
    return figure


def _by_sea_state(entry: Mapping[str, Any]) -> Figure:
    figure = new_figure(*_SIZE, layout="constrained")
    axes = figure.subplots()
    shares = 100 * np.array(entry["damage_share"])
    style = {"cmap": "Blues", "vmin": 0, "marker": "s", "edgecolors": "0.8", "linewidths": 0.3}
    marks = axes.scatter(entry["period_s"], entry["hs_m"], 42, shares, **style)
    figure.colorbar(marks, label="Share of the damage, %")
    axes.set(xlabel=f"{_PERIODS[entry['period']]}, s", ylabel="Hs, m")
    return figure
