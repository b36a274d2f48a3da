"""Charts, drawn with matplotlib on figures that need no display."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__: list[str] = []

INK = "#1c2430"
MUTED = "#5d6775"
BLUE = "#2470c0"
ORANGE = "#e05a00"

_STYLE = {
    "font.size": 9,
    "text.color": INK,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "agg.path.chunksize": 20_000,
    "svg.hashsalt": "weldtoe",
}


@contextmanager
def house_style(parse_math: bool = False) -> Iterator[None]:
    """The same look whatever the user's matplotlib settings.

    Without `parse_math`, dollar signs in names stay text. Logarithmic axes need it.
    """
    from matplotlib import style

    settings = _STYLE | {"text.parse_math": parse_math}
    with style.context(["default", settings]), warnings.catch_warnings():
        # A letter that the font lacks is drawn as a box; the tables have the name in full.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def new_figure(width: float, height: float, **options: Any) -> "Figure":
    """A figure, sized in inches, that pyplot does not keep."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    figure = Figure((width, height), **options)
    FigureCanvasAgg(figure)
    return figure


def shortened(name: str, most: int) -> str:
    """A user's name on one line of at most `most` letters. Its end often tells it from others."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    return name if len(name) <= most else f"{name[: most // 2]}…{name[-((most - 1) // 2) :]}"
