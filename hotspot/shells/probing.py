"""From hot spots on shells to their read-out points."""

import numpy as np

from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.shells.paths import Places, walk, walk_free_edge
from weldtoe.hotspot.spots import HotSpots, Kind
from weldtoe.hotspot.vectors import dot, norm, spread

# A path along element edges keeps this share of a cell's width clear of them.
_CLEARANCE = 0.02
_LARGEST_ASPECT = 3.0
# Quadrilaterals' angles lie within 60° to 120°; triangles' within 20° to 160°.
_LARGEST_COSINE = {4: 0.5, 3: np.cos(np.radians(20))}
_ROUNDING = 1.01


def read_out_places(
    facets: Facets, spots: HotSpots, rows: np.ndarray, distance: np.ndarray
) -> tuple[Places, np.ndarray]:
    """The point at `distance` from each of the hot spots `rows`, and its `side` for `Sampler`."""
    cell, kind = spots.cell[rows], spots.kind[rows]
    sense = np.where(dot(spots.normal[rows], facets.normal[cell]) > 0, 1, -1).astype(np.int8)
    start = Places(cell, sense, spots.position[rows], spots.direction[rows])

    ends = np.flatnonzero(kind == Kind.END)
    left = np.cross(spots.normal[rows[ends]], start.direction[ends])
    aside = dot(
        facets.mesh.points[facets.corners[cell[ends]]] - start.point[ends, None], left[:, None]
    )
    low, high = aside.min(axis=1), aside.max(axis=1)
    side, clearance = np.zeros(len(rows), dtype=np.int8), _CLEARANCE * (high - low)
    side[ends] = (low > -clearance).astype(int) - (high < clearance)
    clearance *= side[ends]
    start.point[ends] += clearance[:, None] * left

    neighbour = spots.plating.neighbour
    at = walk(facets, neighbour, start, np.where(kind == Kind.EDGE, 0, distance))
    normal = facets.normal[at.cell[ends]] * at.sense[ends, None]
    at.point[ends] -= clearance[:, None] * np.cross(normal, at.direction[ends])
    if len(edges := np.flatnonzero(kind == Kind.EDGE)):
        at.put(edges, walk_free_edge(facets, neighbour, start.take(edges), distance[edges]))
    return at, side


def first_elements(facets: Facets, spots: HotSpots, rows: np.ndarray) -> tuple[np.ndarray, ...]:
    """The size in mm of the element at each hot spot, and whether it is distorted.

    The size is taken along the path, and at a weld's end across it too.
    """
    cell, direction = spots.cell[rows], spots.direction[rows]
    corners = facets.mesh.points.take(facets.corners[cell], axis=0)
    size = spread(dot(corners, direction[:, None]).T)
    ends = np.flatnonzero(spots.kind[rows] == Kind.END)
    left = np.cross(spots.normal[rows[ends]], direction[ends])
    size[ends] = np.maximum(size[ends], np.ptp(dot(corners[ends], left[:, None]), axis=1))

    spans = np.roll(corners, -1, axis=1) - corners
    lengths = norm(spans)
    is_void = lengths == 0
    # The side after a void one stands in for it, so a triangle's three corners are all seen.
    following = np.roll(spans, -1, axis=1)
    following = np.where(
        np.roll(is_void, -1, axis=1)[..., None], np.roll(spans, -2, axis=1), following
    )
    cosine = np.abs(dot(spans, following)) / np.maximum(lengths * norm(following), 1e-100)
    allowed = np.where(is_void.any(axis=1), _LARGEST_COSINE[3], _LARGEST_COSINE[4] * _ROUNDING)
    shortest = np.where(is_void, np.inf, lengths).min(axis=1)
    is_slender = lengths.max(axis=1) > _LARGEST_ASPECT * _ROUNDING * shortest
    return size, is_slender | (cosine.max(axis=1) > allowed)
