"""The stretches of weld. All toes of a stretch lie on one line, which shows the worst of them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyvista as pv

from weldtoe.maps.scales import Scale

UNSELECTED = -1


@dataclass(frozen=True, eq=False)
class Stretches:
    """One for each element edge along a weld.

    Attributes:
        ends: (stretches, 2, 3) in mm.
        of_hot_spots: (hot spots,) the stretch of each.
        hot_spot_fails: (hot spots,) whether its verdict is a fail.
    """

    ends: np.ndarray
    of_hot_spots: np.ndarray
    hot_spot_fails: np.ndarray

    @classmethod
    def of(cls, lines: pv.PolyData, hotspots: pd.DataFrame) -> "Stretches":
        nodes = np.sort(lines.lines.reshape(-1, 3)[:, 1:].astype(np.int64), axis=1)
        stretch, keys = pd.factorize(nodes[:, 0] * lines.n_points + nodes[:, 1])
        ends = np.asarray(lines.points)[np.stack(np.divmod(keys, lines.n_points), axis=1)]
        return cls(ends, stretch, (hotspots["verdict"] == "fail").to_numpy(dtype=bool))

    @property
    def fails(self) -> np.ndarray:
        """(stretches,) whether any hot spot fails."""
        failing = self.of_hot_spots[self.hot_spot_fails]
        return np.bincount(failing, minlength=len(self.ends)) > 0

    def levels(self, scale: Scale, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        """(stretches,) the worst level among the hot spots `rows`; `UNSELECTED` without any."""
        return worst_levels(
            self.of_hot_spots[rows],
            len(self.ends),
            scale.of_hot_spots[rows],
            self.hot_spot_fails[rows],
            scale.not_assessed,
        )


def worst_levels(
    group: np.ndarray, count: int, levels: np.ndarray, fails: np.ndarray, not_assessed: int
) -> np.ndarray:
    """(count,) for each group. A toe with no value makes it grey, unless another toe fails."""
    known = levels != not_assessed
    worst = np.full(count, UNSELECTED, dtype=levels.dtype)
    np.maximum.at(worst, group[known], levels[known])
    failing = np.bincount(group[known & fails], minlength=count) > 0
    unknown = group[~known]
    worst[unknown[~failing[unknown]]] = not_assessed
    return worst


def readout_points(lines: pv.PolyData, row: int) -> np.ndarray:
    """(k, 3) of a hot spot, in mm."""
    names = [name for name in lines.cell_data if name.startswith("readout_point_")]
    points = np.array([lines.cell_data[name][row] for name in names], dtype=float)
    return np.asarray(points[np.isfinite(points).all(axis=1)])
