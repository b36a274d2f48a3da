"""The read-out of all hot spots on solids."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import Stress, StressLayout
from weldtoe.hotspot.flags import EMPTY
from weldtoe.hotspot.methods import METHODS
from weldtoe.hotspot.probes import Probes, Survey
from weldtoe.hotspot.projection import Projection, combination, weld_axes
from weldtoe.hotspot.rules import Recipes
from weldtoe.hotspot.solids.linearise import linearise
from weldtoe.hotspot.solids.surface import probe_surface
from weldtoe.hotspot.spots import HotSpots, Kind

_EDGE_POINTS = METHODS["iiw-linear"].edge
_Part = tuple[np.ndarray, Probes, np.ndarray]
"""Hot spots, their probes, and the (n, k) weights on those."""


@dataclass(frozen=True, eq=False)
class SolidOperator:
    """Membrane stress from the section at the toe; bending is the rest of the surface stress."""

    surface: Projection
    membrane: Projection

    def __call__(self, stress: Stress) -> tuple[np.ndarray, np.ndarray]:
        values = stress.top[: self.surface.gather.shape[1]]
        membrane = self.membrane(values)
        return membrane, self.surface(values) - membrane


def solid_operator(
    mesh: Mesh,
    spots: HotSpots,
    rows: np.ndarray,
    layout: StressLayout,
    recipes: Recipes,
    survey: Survey,
) -> SolidOperator:
    """The operator for the hot spots `rows`, whose entries in `survey` it fills."""
    on_edge = spots.kind[rows] == Kind.EDGE
    # No section runs through the thickness under an edge face, so it is read on the surface.
    is_linearised = recipes.linearised[rows] & ~on_edge
    distances, weights = recipes.distances[rows], recipes.weights[rows]
    edge_rule = recipes.linearised[rows] & on_edge
    used = len(_EDGE_POINTS.distances)
    distances[edge_rule, :used], weights[edge_rule, :used] = (
        _EDGE_POINTS.distances,
        _EDGE_POINTS.weights,
    )

    surface: list[_Part] = []
    membrane: list[_Part] = []
    has_section = ~on_edge
    if has_section.any():
        plates, chosen = rows[~on_edge], is_linearised[~on_edge]
        through, mean = linearise(mesh, spots, plates, layout)
        has_section[~on_edge] = mean.flags & int(EMPTY) == 0
        surface.append((plates, through, 1.0 * chosen[:, None]))
        membrane.append((plates, mean, np.ones((len(plates), 1))))
        _note(survey, plates, through, chosen)
    if (probed := ~is_linearised).any():
        used = np.isfinite(distances[probed]).any(axis=0).sum()
        probes = probe_surface(mesh, spots, rows[probed], distances[probed, :used], layout)
        surface.append((rows[probed], probes, weights[probed, :used]))
        # Without a section all the stress counts as membrane, which nothing reduces.
        membrane.append((rows[probed], probes, (weights * ~has_section[:, None])[probed, :used]))
        _note(survey, rows[probed], probes, np.ones(probed.sum(), dtype=bool))
    return SolidOperator(_projection(surface, len(spots)), _projection(membrane, len(spots)))


def _note(survey: Survey, rows: np.ndarray, probes: Probes, chosen: np.ndarray) -> None:
    rows = rows[chosen]
    survey.points[rows, : probes.points.shape[1]] = probes.points[chosen]
    survey.size[rows], survey.distorted[rows] = probes.length[chosen], probes.distorted[chosen]
    survey.flags[rows] |= probes.flags[chosen]


def _projection(parts: list[_Part], count: int) -> Projection:
    gather = sparse.csr_array(sparse.vstack([probes.weights for _, probes, _ in parts]))
    axes = [weld_axes(p.direction.reshape(-1, 3), p.normal.reshape(-1, 3)) for _, p, _ in parts]
    spot = np.concatenate([np.repeat(rows, weights.shape[1]) for rows, _, weights in parts])
    weight = np.concatenate([weights.ravel() for _, _, weights in parts])
    used = np.flatnonzero(weight)
    combine = combination(spot[used], weight[used], count)
    return Projection(gather[used], np.nan_to_num(np.concatenate(axes)[used]), combine)
