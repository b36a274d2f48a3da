"""Discrete colour scales, shared by the maps, the meshes, the viewer and the report.

Every ramp changes in lightness, and the break at utilisation 1 goes from blue to orange, so that
they read with any colour vision.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from weldtoe.maps.quantities import Quantity

NOT_ASSESSED = "#858585"
PLATING = "#f7f6f3"

_UTILISATION = ("#9fd0f0", "#52a3dd", "#2470c0", "#0f2f75", "#ffb000", "#e05a00", "#8a0f1e")
_HEAT = ("#f6e58d", "#f8c145", "#f29222", "#dc5c18", "#ad2818", "#6e0e2e", "#240a3c")
_CLASSES = ("#f0cf3c", "#5cc4f0", "#2270d0", "#32176e")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_ZONE_TINT = 0.24


@dataclass(frozen=True, eq=False)
class Scale:
    """Levels from best to worst. One more, numbered `not_assessed`, is for no value.

    Attributes:
        labels: of each level.
        colours: (levels + 1, 3) bytes.
        of_hot_spots: (hot spots,) levels.
        of_zones: (zones,) levels, on a map that colours the zones' plating too.
        first_failing: the best level that fails, where the scale has such a break.
    """

    labels: tuple[str, ...]
    colours: np.ndarray
    of_hot_spots: np.ndarray
    of_zones: np.ndarray | None = None
    first_failing: int | None = None

    @property
    def not_assessed(self) -> int:
        return len(self.labels)

    def plating(self, zone_count: int) -> np.ndarray:
        """(zones + 1, 3) bytes: the plating of each zone, and last that of none."""
        colours = np.tile(rgb(PLATING), (zone_count + 1, 1))
        if self.of_zones is not None:
            known = np.flatnonzero(self.of_zones != self.not_assessed)
            colours[known] = 255 - _ZONE_TINT * (255 - self.colours[self.of_zones[known]])
        return colours


def scale_of(quantity: Quantity, hotspots: pd.DataFrame, zones: pd.DataFrame) -> Scale:
    if not quantity.bounds:
        return _zone_classes(hotspots, zones)
    labels = _labels(quantity.bounds, quantity.smallest_is_worst)
    is_utilisation = quantity.name == "utilisation"
    return Scale(
        labels,
        _ramp(_UTILISATION if is_utilisation else _HEAT, len(labels)),
        levels(quantity, hotspots[quantity.name].to_numpy()),
        first_failing=quantity.bounds.index(1) + 1 if is_utilisation else None,
    )


def levels(quantity: Quantity, values: np.ndarray) -> np.ndarray:
    """A value on a bound takes the better level, so a utilisation of exactly 1 passes."""
    count = len(quantity.bounds)
    if quantity.smallest_is_worst:
        found = count - np.searchsorted(quantity.bounds, values, side="right")
    else:
        found = np.searchsorted(quantity.bounds, values, side="left")
    return np.where(np.isnan(values), count + 1, found).astype(np.int16)


def rgb(colour: str) -> np.ndarray:
    return np.array(list(bytes.fromhex(colour[1:])), dtype=np.uint8)


def hex_colour(colour: np.ndarray) -> str:
    return "#" + bytes(colour.tolist()).hex()


def _zone_classes(hotspots: pd.DataFrame, zones: pd.DataFrame) -> Scale:
    fat = zones["fat_class"].to_numpy()
    falling = np.unique(-fat[~np.isnan(fat)])
    of_zones = np.searchsorted(falling, -fat).astype(np.int16)  # NaN sorts last
    codes, names = hotspots["zone"].factorize()
    of_hot_spots = of_zones[pd.Index(zones["zone"]).get_indexer(names)][codes]
    of_hot_spots[hotspots["tailored_fat"].isna().to_numpy()] = len(falling)
    labels = tuple(f"FAT {-value:g}" for value in falling)
    # A few classes take the ramp's own colours, which differ most.
    few = {1: [2], 2: [0, 2], 3: [0, 1, 3]}.get(len(labels), range(len(_CLASSES)))
    return Scale(
        labels, _ramp(tuple(_CLASSES[i] for i in few), len(labels)), of_hot_spots, of_zones
    )


def _ramp(anchors: tuple[str, ...], count: int) -> np.ndarray:
    known = np.array([rgb(colour) for colour in anchors])
    at = np.linspace(0, len(anchors) - 1, count)
    colours = np.stack([np.interp(at, np.arange(len(known)), part) for part in known.T], axis=1)
    return np.vstack([colours.round(), rgb(NOT_ASSESSED)]).astype(np.uint8)


def _labels(bounds: tuple[float, ...], smallest_is_worst: bool) -> tuple[str, ...]:
    if bounds[0] < 1e-3:
        texts = ["10" + f"{np.log10(bound):.0f}".translate(_SUPERSCRIPTS) for bound in bounds]
    else:
        texts = [f"{bound:g}" for bound in bounds]
    between = [f"{low} – {high}" for low, high in pairwise(texts)]
    if smallest_is_worst:
        return (f"≥ {texts[-1]}", *reversed(between), f"< {texts[0]}")
    return (f"≤ {texts[0]}", *between, f"> {texts[-1]}")
