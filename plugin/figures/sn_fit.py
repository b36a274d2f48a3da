"""Fatigue tests, the curves fitted to them, and a code curve to compare."""

from typing import TYPE_CHECKING

import numpy as np

from weldtoe.figures import BLUE, INK, MUTED, ORANGE, house_style, new_figure, shortened
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fitting.life import LifeFit, failed_share
from weldtoe.reliability.fitting.linear import LinearFit
from weldtoe.reliability.fitting.rflm import RflmFit
from weldtoe.reliability.fitting.specimens import FatigueTests

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_GREEN = "#1b8a5a"
_DISTRIBUTIONS = {
    "lognormal": ("Log-normal", BLUE, "-"),
    "weibull2": ("Weibull, 2 parameters", ORANGE, "--"),
    "weibull3": ("Weibull, 3 parameters", _GREEN, "-."),
}


def plot_fit(fit: LinearFit | LifeFit | RflmFit, design: SNCurve, code: SNCurve) -> "Figure":
    """The S-N diagram. A fit of life also shows its distributions and their failure rates."""
    with house_style():
        is_life = isinstance(fit, LifeFit)
        figure = new_figure(*((12, 4.4) if is_life else (7.5, 5.4)), layout="constrained")
        axes, *others = figure.subplots(1, 3 if is_life else 1, squeeze=False)[0]
        tests = fit.tests
        longest = max(3 * tests.cycles.max(), 1e9 if isinstance(fit, RflmFit) else 1e8)
        lives = np.geomspace(min(tests.cycles.min() / 3, 1e5), longest, 120)
        _draw_tests(axes, tests)
        if isinstance(fit, LinearFit):
            _draw_line(axes, fit)
        elif isinstance(fit, RflmFit):
            _draw_quantiles(axes, fit, lives)
        else:
            _draw_distributions(others[0], others[1], fit)
        label = f"Design curve for a study, FAT {design.fat:.0f}"
        axes.plot(lives, design.range_at(lives), color=ORANGE, label=label, zorder=1.9, linewidth=2)
        compared = np.maximum(code.range_at(lives), code.cutoff)
        axes.plot(lives, compared, color=MUTED, linestyle="-.", label=shortened(code.name, 40))
        lowest = min(tests.stress_range.min(), design.fat, code.fat) / 2.2
        axes.set(xlim=lives[[0, -1]], ylim=(lowest, 1.6 * tests.stress_range.max()))
        axes.set(xlabel="Cycles", ylabel="Stress range, MPa")
        _logarithmic(axes, "x", (1,))
        _logarithmic(axes, "y", (1, 2, 3, 5))
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2 if is_life else 3)
    return figure


def _logarithmic(axes: "Axes", name: str, digits: tuple[int, ...]) -> None:
    """Plain labels, since the house style reads no formulas."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    def label(value: float, _: object) -> str:
        return f"{value:g}" if value < 1e4 else f"{value:.0e}".replace("e+0", "e").replace("+", "")

    axes.set(**{f"{name}scale": "log"})
    axis = axes.xaxis if name == "x" else axes.yaxis
    axis.set_major_locator(LogLocator(subs=digits))
    axis.set_major_formatter(FuncFormatter(label))
    axis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.25)


def _draw_tests(axes: "Axes", tests: FatigueTests) -> None:
    kinds = ((~tests.runout, "Failures", "o", INK), (tests.runout, "Run-outs", ">", "white"))
    for chosen, name, marker, face in kinds:
        if chosen.any():
            points = (tests.cycles[chosen], tests.stress_range[chosen])
            look = {"color": INK, "markerfacecolor": face, "markersize": 4 if face == INK else 6}
            axes.plot(*points, marker, label=f"{name} ({chosen.sum()})", zorder=3, **look)


def _draw_line(axes: "Axes", fit: LinearFit) -> None:
    tested = fit.tests.stress_range
    ranges = np.geomspace(min(tested.min(), fit.fat()) / 1.5, 1.6 * tested.max(), 60)
    axes.plot(fit.median_life(ranges), ranges, color=BLUE, label=f"Mean, m = {fit.slope:.3g}")
    axes.plot(fit.prediction_bound(ranges), ranges, "--", color=BLUE, label="95 % prediction bound")


def _draw_quantiles(axes: "Axes", fit: RflmFit, lives: np.ndarray) -> None:
    low, median, high = (fit.model.strength(lives, pof) for pof in (0.025, 0.5, 0.975))
    axes.plot(lives, median, color=BLUE, label="Median")
    axes.fill_between(lives, low, high, color=BLUE, alpha=0.12, label="2.5 to 97.5 % failed")
    design = fit.design
    ranges = design.strength(lives)
    axes.plot(lives, ranges, "--", color=BLUE, label="Design, constant amplitude")
    growth = design.growth_life(ranges)
    straight = design.strength(lives[0]) * (lives[0] / lives) ** (1 / 3)
    axes.plot(lives, straight, ":", color=INK, linewidth=1, label="Its crack growth, m = 3")
    begun = lives > 1.05 * growth
    axes.plot((lives - growth)[begun], ranges[begun], ":", color=_GREEN, label="Its initiation")


def _draw_distributions(shares: "Axes", rates: "Axes", fit: LifeFit) -> None:
    lives, failed = failed_share(fit.tests)
    cycles = np.geomspace(lives[0] / 1.5, 1.2 * fit.tests.cycles.max(), 200)
    shares.step([lives[0], *lives], [0, *failed], where="post", color=INK, label="Tests")
    for name, each in fit.distributions.items():
        label, colour, line = _DISTRIBUTIONS[name]
        shares.plot(cycles, each.distribution.cdf(cycles), line, color=colour, label=label)
        shown = cycles[each.distribution.sf(cycles) > 1e-3]
        rates.plot(shown, 1e6 * each.failure_rate(shown), line, color=colour)
    shares.set(xlabel="Cycles", ylabel="Share failed", ylim=(0, 1.02))
    rates.set(xlabel="Cycles", ylabel="Failure rate per million cycles", ylim=(0, None))
    for axes in (shares, rates):
        _logarithmic(axes, "x", (1, 2, 5) if cycles[-1] < 100 * cycles[0] else (1,))
    shares.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=2)
