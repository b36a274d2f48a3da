"""A map: the welds as coloured lines on pale plating, with a legend and the worst welds."""

from os import PathLike
from pathlib import Path, PurePath
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from weldtoe.adapters.errors import InputError
from weldtoe.figures import INK, MUTED, house_style, new_figure, shortened
from weldtoe.maps import legend
from weldtoe.maps.backdrop import HEIGHT, WIDTH, Backdrop
from weldtoe.maps.callouts import place_callouts
from weldtoe.maps.quantities import Quantity, find_quantity
from weldtoe.maps.scales import Scale, hex_colour, scale_of
from weldtoe.maps.scene import Scene
from weldtoe.results.folder import replacing_file

if TYPE_CHECKING:
    from weldtoe.results.result import Result

LABELLED_WELDS = 5

_FORMATS = (".png", ".pdf", ".svg", ".jpg", ".jpeg")
_RIM = "#4a5260"
_DPI = 200
_PAGE = (2080, 1340)
_POINTS_PER_PIXEL = 72 / _DPI
# The share of the plating that lines may cover, before they are drawn thinner.
_INK_SHARE = 0.22
_EXPLANATIONS = {
    "tailored_fat": "The lowest class of each zone at its target PoF, rounded down",
    "required_fat": "The class at which the damage is exactly 1",
    "utilisation": "Required FAT over tailored FAT; up to 1, a weld meets its target PoF",
    "life_years": "The time until the damage on the design S-N curve is 1",
    "pof": "The probability of fatigue failure within the assessed life",
    "crack_pof": "The probability that vibration exceeds the crack-growth threshold",
}


def plot_map(result: "Result", name: str | None, file: str | PathLike[str] | None) -> Figure:
    """See `Result.plot`."""
    quantity = find_quantity(result.hotspots, name)
    if file is not None and Path(file).suffix.lower() not in _FORMATS:
        raise InputError(
            "a map is not saved in this format", file, remedy="End it in .png, .pdf or .svg"
        )
    figure = draw_map(Backdrop(Scene.of(result)), quantity)
    if file is not None:
        with replacing_file(Path(file)) as draft, house_style():
            figure.savefig(draft)
    return figure


@house_style()
def draw_map(backdrop: Backdrop, quantity: Quantity) -> Figure:
    result = backdrop.scene.result
    scale = scale_of(quantity, result.hotspots, result.zones)
    figure = new_figure(_PAGE[0] / _DPI, _PAGE[1] / _DPI, dpi=_DPI)
    picture = _panel(figure, 30, 70, WIDTH, HEIGHT)
    image = backdrop.image(scale.plating(len(result.zones)))
    picture.imshow(image, origin="lower", extent=(0, WIDTH, 0, HEIGHT), interpolation="none")
    _draw_welds(picture, backdrop, scale)
    worst = _worst_welds(result.hotspots, quantity)
    worst = worst.assign(verdict=worst["weld"].map(result.welds.set_index("weld")["verdict"]))
    _draw_callouts(picture, backdrop, worst)

    column = _panel(figure, WIDTH + 80, 70, legend.WIDTH, HEIGHT)
    column.invert_yaxis()
    below = legend.draw_legend(column, quantity, scale, result.zones)
    legend.draw_worst(column, below + 40, worst, quantity)
    _draw_axes(_panel(figure, 30, 70, 170, 170), backdrop.scene.viewpoint.axes)
    _draw_captions(figure, backdrop, quantity)
    return figure


def _panel(figure: Figure, left: int, bottom: int, width: int, height: int) -> Axes:
    axes = figure.add_axes(tuple(np.array([left, bottom, width, height]) / (_PAGE * 2)))
    axes.set(xlim=(0, width), ylim=(0, height))
    axes.set_axis_off()
    return axes


def _draw_welds(axes: Axes, backdrop: Backdrop, scale: Scale) -> None:
    """Worse lies on top of better, and a weld that fails is never hidden."""
    stretches, pieces, in_sight = backdrop.scene.stretches, backdrop.pieces, backdrop.in_sight
    levels, fails = stretches.levels(scale)[backdrop.stretch], stretches.fails[backdrop.stretch]
    length = np.linalg.norm(pieces[in_sight, 1] - pieces[in_sight, 0], axis=1).sum()
    width = float(np.clip(_INK_SHARE * backdrop.covered.sum() / (length + 1), 1.2, 7))
    if length < WIDTH * 1.5:
        width = 10
    is_sparse = width > 4 and backdrop.scene.viewpoint.cut is None
    order = np.arange(scale.not_assessed + 1)
    for is_failing in (False, True):
        group = fails == is_failing
        bold = max(width * 1.3, 4) if is_failing and fails.mean() < 0.2 else width
        if is_failing or is_sparse:
            thin = max(bold * 0.3, min(bold, 2.5 if is_failing else 0))
            for level in order:
                chosen = group & ~in_sight & (levels == level)
                _stroke(axes, pieces[chosen], hex_colour(scale.colours[level]), thin, 0.6)
        if bold > 3:
            # A dark rim sets the pale colours off from the plating.
            _stroke(axes, pieces[group & in_sight], _RIM, bold + 1.6, 1)
        for level in order:
            chosen = group & in_sight & (levels == level)
            _stroke(axes, pieces[chosen], hex_colour(scale.colours[level]), bold, 1)


def _stroke(axes: Axes, pieces: np.ndarray, colour: str, width: float, opacity: float) -> None:
    """One path, broken between the pieces, is far quicker than a collection of lines."""
    if not len(pieces):
        return
    # Of the pieces on the same pixels, one is enough.
    keys = (pieces.reshape(-1, 4) * 2).astype(np.int64) @ (1 << np.array([0, 13, 26, 39]))
    pieces = pieces[~pd.Index(keys).duplicated()]
    path = np.full((len(pieces), 3, 2), np.nan)
    path[:, :2] = pieces
    path[:, 1, 0] += 0.05  # a line of no length would not be drawn
    axes.plot(
        *path.reshape(-1, 2).T,
        color=colour,
        linewidth=width * _POINTS_PER_PIXEL,
        alpha=opacity,
        solid_capstyle="round",
        snap=False,
    )


def _worst_welds(hotspots: pd.DataFrame, quantity: Quantity) -> pd.DataFrame:
    """The worst hot spot of each of the worst welds."""
    badness = quantity.badness(hotspots)
    # Among equals, such as PoFs of 0 or 1, the larger stress is the worse.
    is_vibration = quantity.name.startswith(("crack", "vibration"))
    stress = hotspots["vibration_range_mpa" if is_vibration else "stress_range_mpa"]
    known = np.flatnonzero(~np.isnan(badness))
    order = known[np.lexsort((-stress.to_numpy()[known], -badness[known]))]
    welds = hotspots["weld"].factorize()[0]
    return hotspots.iloc[order[~pd.Index(welds[order]).duplicated()][:LABELLED_WELDS]]


def _draw_callouts(axes: Axes, backdrop: Backdrop, worst: pd.DataFrame) -> None:
    points = worst[["x_mm", "y_mm", "z_mm"]].to_numpy()
    anchors = backdrop.project(points)[:, :2]
    places = place_callouts(anchors, backdrop.covered)
    rows = zip(anchors, places, backdrop.sees(points), strict=True)
    for number, (anchor, place, in_sight) in enumerate(rows, 1):
        # The ring leaves the weld's own colour in sight.
        start = anchor + (place - anchor) * 14 / max(np.linalg.norm(place - anchor), 14)
        dashes = "-" if in_sight else (0, (3, 2))
        axes.plot(*np.c_[start, place], color="white", linewidth=1.8, alpha=0.7, zorder=40)
        axes.plot(*np.c_[start, place], color=INK, linewidth=0.7, linestyle=dashes, zorder=41)
        axes.plot(*anchor, "o", markersize=10, fillstyle="none", color=INK, mew=0.7, zorder=41)
        legend.draw_badge(axes, place, number)


def _draw_axes(axes: Axes, view: np.ndarray) -> None:
    for name, direction in zip("xyz", view[:2].T, strict=True):
        axes.plot(*np.c_[(85, 70), (85, 70) + 50 * direction], color=MUTED, linewidth=0.8)
        at = (85, 70) + 50 * direction + 17 * direction / max(np.linalg.norm(direction), 0.1)
        axes.text(*at, name, size=8, color=MUTED, ha="center", va="center")


def _draw_captions(figure: Figure, backdrop: Backdrop, quantity: Quantity) -> None:
    run = backdrop.scene.result.run
    title = "Tailored FAT by zone" if quantity.name == "tailored_fat" else quantity.title
    figure.text(0.025, 0.945, title, size=16, weight="bold", color=INK)
    figure.text(0.025, 0.912, _EXPLANATIONS.get(quantity.name, ""), size=9.5, color=MUTED)
    if backdrop.scene.viewpoint.cut is None:
        hidden = "Thin lines lie behind plating."
    else:
        hidden = "Cut open. Hidden welds are drawn only where they fail."
    notes = f"Each line shows its worst toe. {hidden} Weld roots are not assessed."
    figure.text(0.025, 0.025, notes, size=7.5, color=MUTED)
    file = run["study"]["model"]["file"]
    source = [shortened(PurePath(file).name, 24)] if file else []
    stamp = "  ·  ".join([*source, f"weldtoe {run['version']}"])
    figure.text(0.972, 0.025, stamp, size=7.5, color=MUTED, ha="right")
