"""What the maps, the viewer and the report draw."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from weldtoe.maps.plating import Plating
from weldtoe.maps.stretches import Stretches
from weldtoe.maps.viewpoint import Viewpoint, choose_viewpoint

if TYPE_CHECKING:
    from weldtoe.results.result import Result


@dataclass(frozen=True, eq=False)
class Scene:
    """A result with its plating, its weld lines and the view that shows them."""

    result: "Result"
    plating: Plating
    stretches: Stretches
    viewpoint: Viewpoint

    @classmethod
    def of(cls, result: "Result") -> "Scene":
        plating = Plating.of(result.mesh)
        stretches = Stretches.of(result.lines, result.hotspots)
        has_shells = bool(np.isfinite(result.mesh.cell_data["thickness_mm"]).mean() > 0.5)
        columns = [form.format(axis) for form in ("{}_mm", "normal_{}") for axis in "xyz"]
        worst = np.nan_to_num(result.welds.loc[0, columns].to_numpy(float)).reshape(2, 3)
        viewpoint = choose_viewpoint(plating, stretches.ends, worst, has_shells)
        return cls(result, plating, stretches, viewpoint)
