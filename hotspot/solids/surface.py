"""Stresses on a solid's surface, at distances from the toe."""

import numpy as np
from scipy import sparse

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import StressLayout
from weldtoe.hotspot.flags import EMPTY, Flag
from weldtoe.hotspot.probes import Probes
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.interpolation import from_centres, from_nodes, has_centre_value, merged
from weldtoe.hotspot.solids.paths import Paths, trace
from weldtoe.hotspot.solids.quality import first_elements
from weldtoe.hotspot.solids.skin import SHARP, Skin, skin_of
from weldtoe.hotspot.spots import HotSpots, Kind
from weldtoe.hotspot.vectors import dot, unit

_ON_BORDER = 0.995
"""A point on the border between two faces is read in the one nearer the toe."""


def probe_surface(
    mesh: Mesh, spots: HotSpots, rows: np.ndarray, distances: np.ndarray, layout: StressLayout
) -> Probes:
    """Probes for the hot spots `rows`, at (len(rows), k) `distances` in mm along the surface.

    A distance of NaN is unused. A path ends at a sharp edge and at any toe of `spots`.
    """
    skin, (count, width) = skin_of(mesh), distances.shape
    paths = _paths(mesh, skin, spots, rows, np.nan_to_num(distances).max(axis=1, initial=0))
    leg = _legs(paths, distances)
    is_off = (np.isfinite(distances) & (leg == ABSENT)).any(axis=1)
    found = np.flatnonzero(leg != ABSENT)
    spot, leg = found // width, leg.ravel()[found]
    faces = paths.face[leg]
    natural = _on_leg(skin, paths, leg, distances.ravel()[found])
    point, normal = skin.at(faces, natural)

    is_central = has_centre_value(mesh, layout, skin.cell[faces])
    nodal = ~is_central
    corner = np.arange(4) % skin.corners[faces[nodal], None]
    ends = np.stack([corner, (corner + 1) % skin.corners[faces[nodal], None]], axis=2)
    values = skin.weights(faces[nodal], natural[nodal])
    parts = [(found[nodal], from_nodes(layout, skin.slots[faces[nodal]], ends, values))]
    if is_central.any():
        depth = np.where(spots.kind == Kind.EDGE, np.inf, spots.thickness)[rows[spot[is_central]]]
        places = skin.cell[faces[is_central]], point[is_central], normal[is_central]
        slab = np.column_stack([-depth, np.zeros(len(depth))])
        parts.append((found[is_central], from_centres(mesh, layout, *places, slab)))
    samples = merged(layout, count * width, parts)

    flags = np.bitwise_or.reduce(samples.flags.reshape(count, width), axis=1)
    flags[is_off] |= int(Flag.OFF_PLATE)
    is_kept = np.repeat(flags & int(EMPTY) == 0, width)
    weights = sparse.csr_array(sparse.diags_array(is_kept.astype(float)) @ samples.weights)
    weights.eliminate_zeros()

    along = np.cross(spots.normal[rows[spot]], spots.direction[rows[spot]])
    frames = np.full((3, count * width, 3), np.nan)
    frames[:, found] = point, unit(np.cross(along, normal)), normal
    points, direction, normal = frames.reshape(3, count, width, 3)
    length, is_quadratic, distorted = first_elements(mesh, skin, spots, rows)
    return Probes(weights, points, direction, normal, length, is_quadratic, distorted, flags)


def _paths(mesh: Mesh, skin: Skin, spots: HotSpots, rows: np.ndarray, reach: np.ndarray) -> Paths:
    is_border = np.abs(skin.turn) >= SHARP
    toes = skin.side_between(spots.edge[~mesh.is_shell[spots.cell]])
    is_border[toes] = is_border[skin.twin[toes]] = True
    sides = skin.side_between(spots.edge[rows])
    chord, bulge = skin.chord(sides), 4 * dot(skin.bulge(sides), skin.chord(sides))
    # The hot spot's share of its curved edge, from its distance along the chord.
    along, slope = dot(spots.position[rows] - skin.first_point(sides), chord), dot(chord, chord)
    slope += bulge
    share = 2 * along / (slope + np.sqrt(np.maximum(slope**2 - 4 * bulge * along, 0)))
    return trace(skin, sides, reach, is_border, 1, share, spots.direction[rows])


def _legs(paths: Paths, distances: np.ndarray) -> np.ndarray:
    """(n, k) the first leg that gets as far as each distance, or `ABSENT`."""
    reaches = paths.distances[:, 1:] >= _ON_BORDER * distances[paths.path]
    leg, column = np.nonzero(reaches)
    first = np.full(distances.shape, len(paths.path))
    np.minimum.at(first, (paths.path[leg], column), leg)
    return np.where(first < len(paths.path), first, ABSENT)


def _on_leg(skin: Skin, paths: Paths, leg: np.ndarray, distance: np.ndarray) -> np.ndarray:
    """(m, 2) natural coordinates at a `distance` along the path."""
    faces, (entered, left) = paths.face[leg], paths.distances[leg].T
    start, end = np.moveaxis(paths.ends[leg] - paths.sidestep[paths.path[leg], None], 1, 0)
    share = (distance - entered) / np.maximum(left - entered, 1e-100)
    middle = skin.at(faces, skin.project(faces, (start + end) / 2))[0]
    bulge = 4 * (middle - (start + end) / 2) * (share * (1 - share))[:, None]
    return skin.project(faces, start + share[:, None] * (end - start) + bulge)
