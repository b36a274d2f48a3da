"""The hot-spot SCF at the bracket's toe, for each kind of element and each size."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

import weldtoe
from examples.bracket.structure import ELEMENTS, NOMINAL_STRESS, THICKNESS, build, deck, toe
from examples.modelling.calculix import solve

SIZES = (2 * THICKNESS, THICKNESS, THICKNESS / 2)
METHODS = ("dnv-a", "dnv-b")


def compare(folder: Path, sizes: Sequence[float] = SIZES) -> pd.DataFrame:
    """Solve every model in `folder`. Returns a row for each model and method."""
    rows = []
    for elements in ELEMENTS:
        for size in sizes:
            results = solve(deck(build(elements, size)), folder / f"{elements}_{size:g}mm")
            for method in METHODS:
                spot = _at_toe(weldtoe.assess(_study(results, method)).hotspots, toe(elements))
                scf = spot["stress_range_mpa"] / NOMINAL_STRESS
                rows.append((elements, size, method, scf, spot["flags"]))
    return pd.DataFrame(rows, columns=["elements", "size_mm", "method", "scf", "flags"])


def _study(results: Path, method: str) -> dict:
    return {
        "model": {"file": results, "length_unit": "mm", "stress_unit": "MPa"},
        "cases": {"tension": {"step": 1}},
        "hotspot": {"method": method},
        # Only the stress range is used, and it does not depend on the other three.
        "loading": {
            "kind": "weibull",
            "range": ["tension"],
            "exceedance": 1e-8,
            "shape": 1.0,
            "cycles": 1e8,
        },
    }


def _at_toe(hotspots: pd.DataFrame, point: np.ndarray) -> pd.Series:
    """The hot spot nearest `point`, of those on the plate that look away from the bracket."""
    ahead = hotspots[(hotspots["dir_x"] > 0.9) & (hotspots["normal_z"] > 0.9)]
    distance = np.linalg.norm(ahead[["x_mm", "y_mm", "z_mm"]] - point, axis=1)
    return ahead.iloc[distance.argmin()]
