"""The columns that can be mapped, and how their numbers are written."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.pipeline.meshes import MAPPED


@dataclass(frozen=True)
class Quantity:
    """A column of the hot-spot table.

    Attributes:
        name: the column.
        title: what people call it.
        form: the format of its numbers.
        bounds: between the colours of its map, rising. The tailored FAT has classes instead.
    """

    name: str
    title: str
    form: str
    bounds: tuple[float, ...] = ()

    @property
    def smallest_is_worst(self) -> bool:
        """As for a life."""
        return MAPPED[self.name]

    def badness(self, hotspots: pd.DataFrame) -> np.ndarray:
        """(n,) larger is worse. The tailored FAT is ranked by utilisation."""
        if self.name == "tailored_fat":
            return np.asarray(hotspots["utilisation"])
        return np.asarray(hotspots[self.name]) * (-1 if self.smallest_is_worst else 1)


_DECADES = (1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 1e-1)
_YEARS = (5, 10, 25, 50, 100, 1000)

QUANTITIES = {
    quantity.name: quantity
    for quantity in (
        Quantity("utilisation", "Utilisation", ".3f", (0.5, 0.7, 0.85, 1, 1.1, 1.25)),
        Quantity("tailored_fat", "Tailored FAT", ".1f"),
        Quantity("required_fat", "Required FAT", ".1f", (36, 50, 63, 71, 80, 90, 100)),
        Quantity("life_years", "Life, years", ".3g", _YEARS),
        Quantity("pof", "PoF", ".2g", _DECADES),
        Quantity("damage", "Damage", ".3g", (0.01, 0.03, 0.1, 0.3, 1, 3)),
        Quantity("stress_range_mpa", "Stress range, MPa", ".1f", (10, 20, 40, 60, 100, 200)),
        Quantity("crack_pof", "Crack PoF", ".2g", _DECADES),
        Quantity("vibration_range_mpa", "Vibration range, MPa", ".1f", (2, 5, 10, 20, 40, 80)),
        Quantity("growth_life_years", "Growth life, years", ".3g", _YEARS),
    )
}


def quantities_of(hotspots: pd.DataFrame) -> list[Quantity]:
    """Those that a result has. The first is the one that decides its verdicts."""
    return [quantity for name, quantity in QUANTITIES.items() if name in hotspots]


def find_quantity(hotspots: pd.DataFrame, name: str | None) -> Quantity:
    """The named quantity, or the result's first."""
    known = {quantity.name: quantity for quantity in quantities_of(hotspots)}
    if name is None:
        return next(iter(known.values()))
    if name not in known:
        raise InputError(f"this result has no map of '{name}'", remedy=suggest(name, known))
    return known[name]


def number_text(value: float | None, form: str) -> str:
    """A number for people: a dash where there is none, and no exponent below a million."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞"
    text = format(value, form)
    if "e+" in text and abs(value) < 1e6:
        return f"{float(text):,.0f}"
    return text.replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
