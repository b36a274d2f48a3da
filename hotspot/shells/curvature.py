"""Tells a knuckle from the facets of a curved plate: on a curve, the next edge bends too."""

import numpy as np

from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.vectors import angle_between, dot, unit

SHARPEST_FACET = 50.0
"""In degrees. A sharper kink is always a joint."""

# Where an arc leaves a flat plate it bends half as much as further on.
_SIMILAR = 0.3
_OFF_THE_LINE = 0.2


def bend_continues(facets: Facets, across: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Whether the plate behind each side goes on bending the way that it bends at that side.

    `across` is (4 * cells,): the side that continues each side's plate, or a negative number.
    """
    own = (sides & ~3)[:, None] + np.arange(4)
    beyond = np.where(own == sides[:, None], -1, across[own])
    # Between triangles, the next bend lies one cell further.
    is_triangle = facets.corners[sides >> 2, 0] == facets.corners[sides >> 2, 3]
    beyond[~is_triangle] = -1
    ring = np.where(beyond[..., None] < 0, own[..., None], (beyond & ~3)[..., None] + np.arange(4))
    nearby = np.hstack([own, ring.reshape(len(sides), 16)])

    origin = facets.mesh.points[facets.start(sides)]
    inward, normal = facets.inward(sides), facets.normal[sides >> 2]
    span = facets.span(nearby)
    middles = facets.mesh.points[facets.start(nearby)] + span / 2
    depth = dot(middles - origin[:, None], inward[:, None])
    is_further = depth > _OFF_THE_LINE * dot(facets.centre[sides >> 2] - origin, inward)[:, None]
    alignment = dot(unit(span), unit(facets.span(sides))[:, None]) ** 2

    here = _bend(facets, across, sides, normal)
    there = _bend(facets, across, nearby, normal[:, None]) * np.sign(here)[:, None]
    there = np.where(is_further & (there <= SHARPEST_FACET), there * alignment, 0)
    return there.max(axis=1) >= _SIMILAR * np.abs(here)


def _bend(facets: Facets, across: np.ndarray, sides: np.ndarray, up: np.ndarray) -> np.ndarray:
    """The kink in degrees, positive where the plate is hollow as seen from `up`."""
    others = across[sides]
    near, far = facets.inward(sides), facets.inward(np.maximum(others, 0))
    return np.where(others < 0, 0, angle_between(-near, far) * np.sign(dot(near + far, up)))
