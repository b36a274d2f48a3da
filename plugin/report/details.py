"""The report's pages on single welds."""

import base64
import io
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import pandas as pd
from matplotlib.figure import Figure

from weldtoe.figures import house_style
from weldtoe.figures.growth import plot_growth_pof
from weldtoe.figures.hot_spot import draw_readout, draw_stress_along, draw_weights
from weldtoe.figures.loading import loading_figures
from weldtoe.figures.response_surface import draw_response_surface
from weldtoe.maps.quantities import number_text
from weldtoe.maps.stretches import readout_points
from weldtoe.report.tables import Table
from weldtoe.report.wording import UNCERTAINTIES

if TYPE_CHECKING:
    from weldtoe.results.result import Result

# Beyond this many welds, charts would make the page too large and slow to write.
MOST_WITH_CHARTS = 25
# A Weibull loading has the same shape at every weld.
_WITH_WEIBULL_CHARTS = 1

_FACTS = (
    "stress_range_mpa damage life_years required_fat tailored_fat utilisation pof target_pof "
    "vibration_range_mpa threshold_range_mpa crack_pof crack_target_pof growth_life_years "
    "growth_pof next_inspection_year"
)
_FACTORS = {
    "scf": "SCF",
    "thickness_factor": "thickness factor",
    "mean_stress_factor": "mean-stress factor",
}


@dataclass(frozen=True)
class Chart:
    """A picture as a data URL, and its width in inches."""

    caption: str
    source: str
    width: float


def weld_pages(result: "Result") -> list[dict[str, Any]]:
    """One for each weld that run.json describes."""
    rows = pd.Index(result.welds["weld"]).get_indexer([d["weld"] for d in result.run["details"]])
    return [
        _page(result, detail, int(row), number)
        for number, (detail, row) in enumerate(zip(result.run["details"], rows, strict=True))
    ]


def _page(result: "Result", detail: Mapping[str, Any], row: int, number: int) -> dict[str, Any]:
    spot, fatigue = result.hotspots.iloc[detail["hot_spot"]], detail.get("fatigue", {})
    fatigue = {"scf": spot["scf"]} | fatigue
    factors = [f"{text} {fatigue[key]:.3g}" for key, text in _FACTORS.items() if fatigue.get(key)]
    return {
        "row": row,
        "weld": result.welds.iloc[row],
        "facts": Table.of(result.welds.iloc[[row]], _FACTS.split()),
        "method": spot["method"],
        "factors": ", ".join(factors),
        "cases": detail.get("readout", []),
        "methods": [_method(entry) for entry in detail.get("vibration", {}).get("methods", [])],
        "charts": _charts(result, detail, number) if number < MOST_WITH_CHARTS else [],
    }


def _method(entry: Mapping[str, Any]) -> list[str]:
    pof, lower, upper = (number_text(entry[key], ".3g") for key in ("pof", "lower", "upper"))
    return [entry["method"], pof, "" if entry["upper"] is None else f"{lower} to {upper}"]


@house_style(parse_math=True)
def _charts(result: "Result", detail: Mapping[str, Any], number: int) -> list[Chart]:
    hotspots, row = result.hotspots, detail["hot_spot"]
    spot, spots = hotspots.iloc[row], hotspots[hotspots["weld"] == detail["weld"]]
    figures = {
        caption: draw_stress_along(spots, spot, column)
        for column, caption in (
            ("stress_range_mpa", "Stress range along the weld"),
            ("vibration_range_mpa", "Largest vibration range along the weld"),
        )
        if column in spots and spots[column].notna().any()
    }
    if len(points := readout_points(result.lines, row)):
        figures["Where the stress is read out"] = draw_readout(spot, points)
    if weights := detail.get("fatigue", {}).get("weights"):
        named = {UNCERTAINTIES.get(name, name): weight for name, weight in weights.items()}
        figures["Weights of the uncertainties"] = draw_weights(named)
    if (loading := detail.get("loading")) and (
        number < _WITH_WEIBULL_CHARTS or "conditions" not in loading
    ):
        figures |= loading_figures(loading)
    if vibration := detail.get("vibration"):
        figures["Response surface"] = draw_response_surface(vibration)
    if growth := detail.get("growth"):
        figures["PoF by crack growth"] = plot_growth_pof(growth)
    return [_chart(caption, figure) for caption, figure in figures.items()]


def _chart(caption: str, figure: Figure) -> Chart:
    # As an image, an SVG prints sharply and can neither run scripts nor clash with the page's ids.
    image = io.BytesIO()
    figure.savefig(image, format="svg", metadata={"Date": None, "Creator": None})
    source = "data:image/svg+xml;base64," + base64.b64encode(image.getvalue()).decode()
    return Chart(caption, source, float(figure.get_figwidth()))
