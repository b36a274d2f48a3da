"""What the viewer shows, apart from how it is drawn."""

from dataclasses import dataclass

import numpy as np

from weldtoe.maps.quantities import Quantity, number_text
from weldtoe.maps.scales import Scale
from weldtoe.maps.scene import Scene
from weldtoe.maps.stretches import readout_points


@dataclass
class Selection:
    """The user's choices.

    Attributes:
        scene: what there is to choose from.
        quantity: what the colours show.
        scale: its colours.
        zone: the row of the only zone that is shown, or None for all.
        threshold: the best level of `scale` that is shown.
        cut_axis: the global axis across which the model is cut, or None.
        cut_share: where the cut lies, from 0 to 1 along that axis.
        cut_keeps_lower: whether the part at lower coordinates stays.
        picked: a row of the hot-spot table, or None.
    """

    scene: Scene
    quantity: Quantity
    scale: Scale
    zone: int | None = None
    threshold: int = 0
    cut_axis: int | None = None
    cut_share: float = 0.5
    cut_keeps_lower: bool = True
    picked: int | None = None

    def rows(self) -> np.ndarray:
        """The hot spots that pass the filters. Those not assessed pass any threshold."""
        shown = self.scale.of_hot_spots >= self.threshold
        if self.zone is not None:
            shown &= np.asarray(self.scene.result.lines.cell_data["zone"]) == self.zone
        return np.flatnonzero(shown)

    def cut_position(self) -> float:
        """In mm."""
        assert self.cut_axis is not None
        low, high = np.reshape(self.scene.result.mesh.bounds, (3, 2))[self.cut_axis]
        # A plate that lies in the cut would flicker.
        aside = (high - low) * (-1e-4 if self.cut_keeps_lower else 1e-4)
        return float(low + self.cut_share * (high - low) + aside)

    def keeps(self, points: np.ndarray) -> np.ndarray:
        """(...,) whether each of (..., 3) points is on the side of the cut that stays."""
        if self.cut_axis is None:
            return np.ones(points.shape[:-1], dtype=bool)
        return (points[..., self.cut_axis] <= self.cut_position()) == self.cut_keeps_lower

    def worst_of(self, rows: np.ndarray) -> int:
        """The worst of some hot spots, by the quantity that is shown."""
        badness = self.quantity.badness(self.scene.result.hotspots)[rows]
        return int(rows[np.argmax(np.nan_to_num(badness, nan=-np.inf))])

    def readout_points(self) -> np.ndarray:
        """(k, 3) of the picked hot spot, in mm."""
        assert self.picked is not None
        return readout_points(self.scene.result.lines, self.picked)


def point_text(point: np.ndarray) -> str:
    return ", ".join(number_text(round(value, 1) + 0.0, ".1f") for value in point.tolist())
