"""What lies behind the surface beside a crease."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.rays import Hits, RayCaster
from weldtoe.hotspot.solids.skin import Skin
from weldtoe.hotspot.vectors import dot, norm, unit

# Slanted rays, as steps (along the path, along the toe) for each step down. They find the back
# of a plate where another member stands right behind the toe.
_SLANTS = ((2.0, 0.7), (2.0, -2.0), (2.0, 2.0), (1.0, 0.0), (4.0, 0.0), (1.0, 5.0), (1.0, -5.0))
_MEMBER_DEPTH = 2.5
"""A ray that runs this many thicknesses has gone down another member."""
_SLICE = 2.02
"""A plate may be cut this many times narrower than it is thick before it is taken for an edge."""
_PARALLEL = 25.0
_ROOT_GAP = 0.25
"""Of the thickness."""


@dataclass(frozen=True, eq=False)
class Soundings:
    """Measures of the solid at n sides, infinite where there is none.

    Attributes:
        depth: straight down to the next surface.
        thickness: of the plate whose surface or edge face the side lies on.
        is_backed: whether the plate's other surface lies straight below.
        is_edge: whether the side lies on a plate's edge face.
        in_gap: whether another surface lies just above, as in an unfused root.
    """

    depth: np.ndarray
    thickness: np.ndarray
    is_backed: np.ndarray
    is_edge: np.ndarray
    in_gap: np.ndarray


def sound(skin: Skin, sides: np.ndarray) -> Soundings:
    """Casts rays from just beside the middle of each of `sides`."""
    caster = RayCaster(skin)
    faces = sides // 4
    toe, direction, normal = skin.frame(sides)
    along = np.cross(direction, normal)
    size = np.minimum(skin.extent(faces, direction), skin.length(sides))
    # The rays meet flat triangles, so they start from the chord.
    start = toe - skin.bulge(sides) + size[:, None] * (0.05 * direction + 0.003 * along)
    start -= 0.002 * size[:, None] * normal
    # A weld's face slopes against the plate's back by the crease's own angle.
    turn = np.abs(skin.turn[sides])
    parallel = np.cos(np.radians(np.clip(0.6 * turn, np.where(turn < 5, _PARALLEL, 0), _PARALLEL)))

    depth, facing = _depth(skin, _first_hits(caster, start, -normal, 8 * size), toe, normal)
    straight = np.where(facing > parallel, depth, np.inf)
    slanted = np.full(len(sides), np.inf)
    for ahead, aside in _SLANTS:
        todo = np.flatnonzero(np.isinf(slanted))
        ray = (ahead * direction + aside * along - normal)[todo]
        hits = caster.cast(start[todo], unit(ray), 1.1 * depth[todo] * norm(ray))
        found, facing = _depth(skin, hits, toe[todo], normal[todo])
        slanted[todo] = np.where(facing > parallel[todo], found, np.inf)
    is_backed = np.isfinite(straight) & (straight <= _MEMBER_DEPTH * slanted)
    thickness = np.where(is_backed, straight, slanted)

    width = _width(caster, start, along, np.minimum(thickness, 50 * skin.length(sides)))
    is_edge = _SLICE * width < thickness
    thickness = np.where(is_edge, width, thickness)
    reach = _ROOT_GAP * np.where(np.isfinite(thickness), thickness, 0)
    above = caster.cast(start, normal, reach, leaving=False)
    in_gap = dot(above.normal, normal) < -np.cos(np.radians(5))
    return Soundings(depth, thickness, is_backed & ~is_edge, is_edge, in_gap)


def _first_hits(
    caster: RayCaster, start: np.ndarray, direction: np.ndarray, likely: np.ndarray
) -> Hits:
    """Rays of any length. Short rays are quicker, so the `likely` reach is tried first."""
    hits = caster.cast(start, direction, likely)
    deep = hits.face == ABSENT
    further = caster.cast(start[deep], direction[deep], np.full(deep.sum(), np.inf))
    hits.face[deep], hits.point[deep] = further.face, further.point
    hits.distance[deep], hits.normal[deep] = further.distance, further.normal
    return hits


def _depth(
    skin: Skin, hits: Hits, toe: np.ndarray, normal: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The depth to the true curved surface that was hit, and the cosine of that surface's slope."""
    met = hits.face != ABSENT
    back, outward = skin.at(hits.face[met], skin.project(hits.face[met], hits.point[met]))
    depth, facing = np.full(len(toe), np.inf), np.zeros(len(toe))
    facing[met] = -dot(outward, normal[met])
    between = unit(outward - normal[met])
    # Across the mean of the two normals, the distance is exact for concentric cylinders too.
    lean = np.maximum(dot(between, outward), 0.1)
    depth[met] = np.abs(dot(back - toe[met], between)) / lean
    return depth, facing


def _width(
    caster: RayCaster, start: np.ndarray, along: np.ndarray, reach: np.ndarray
) -> np.ndarray:
    """The distance between two parallel surfaces on either hand."""
    width = np.full(len(start), np.inf)
    left = caster.cast(start, along, reach)
    met = np.flatnonzero(dot(left.normal, along) > 0.5)
    right = caster.cast(start[met], -along[met], reach[met])
    parallel = dot(left.normal[met], right.normal) < -np.cos(np.radians(_PARALLEL))
    met = met[parallel]
    width[met] = (left.distance[met] + right.distance[parallel]) * dot(left.normal, along)[met]
    return width
