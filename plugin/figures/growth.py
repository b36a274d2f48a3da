"""A crack's PoF against time, with and without inspections."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from weldtoe.figures import BLUE, INK, MUTED, ORANGE, house_style, new_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_growth_pof(entry: Mapping[str, Any]) -> "Figure":
    """Draw the topic "growth" of one of a run's details."""
    from matplotlib.ticker import FuncFormatter, NullFormatter

    target = entry["target_pof"]
    floor = target / 1000
    with house_style():
        figure = new_figure(5.6, 3.4, layout="constrained")
        axes = figure.subplots()
        axes.set(yscale="log", ylim=(floor, 1))
        inspected = entry["inspections"] or entry["planned"]
        colour = MUTED if inspected else BLUE
        axes.plot(entry["years"], entry["pof"], color=colour, label="No inspection")
        if inspected:
            updated = np.maximum(entry["updated_pof"], floor / 10)
            axes.plot(entry["updated_years"], updated, color=BLUE, label="Nothing found")
        axes.axhline(
            target, color=ORANGE, linestyle="--", linewidth=1, label=f"Target {target:.2g}"
        )
        for key, label, face in (("inspections", "Inspected", INK), ("planned", "Due", "white")):
            if years := entry[key]:
                marks = {"color": INK, "markerfacecolor": face, "clip_on": False, "zorder": 3}
                axes.plot(years, [floor] * len(years), "^", label=label, **marks)
        if max(entry["pof"]) < floor:
            note = f"The PoF stays below {floor:.2g}"
            axes.text(0.5, 0.3, note, ha="center", color=MUTED, transform=axes.transAxes)
        axes.set_xlim(0, entry["years"][-1])
        axes.set(xlabel="Years of service", ylabel="PoF by crack growth")
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.grid(alpha=0.25)
        figure.legend(loc="outside upper center", ncols=5, columnspacing=1, handlelength=1.5)
    return figure
