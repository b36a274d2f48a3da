"""What lies behind the surface beside a crease."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.rays import RayCaster
from weldtoe.hotspot.solids.skin import Skin
from weldtoe.hotspot.vectors import dot, norm, unit

# Slanted rays, as steps (along the path, along the toe) for each step down. They find the back
# of a plate where another member stands right behind the toe.
_SLANTS = ((2.0, 2.0), (2.0, -2.0), (1.0, 0.0), (4.0, 0.0), (1.0, 5.0), (1.0, -5.0))
_MEMBER_DEPTH = 2.5
"""A ray that runs this many thicknesses has gone down another member."""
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

    depth, facing = _straight_down(skin, caster, start, toe, normal, size)
    straight = np.where(facing > parallel, depth, np.inf)
    slanted = np.full(len(sides), np.inf)
    todo = np.arange(len(sides))
    for ahead, aside in _SLANTS:
        ray = (ahead * direction + aside * along - normal)[todo]
        hits = caster.cast(start[todo], unit(ray), 1.1 * depth[todo] * norm(ray))
        met = -dot(hits.normal, normal[todo]) > parallel[todo]
        found = todo[met]
        back = start[found] + hits.distance[met, None] * unit(ray[met])
        slanted[found] = np.minimum(slanted[found], dot(back - toe[found], hits.normal[met]))
        slanted[slanted <= 0] = np.inf
        todo = todo[np.isinf(slanted[todo])]
    is_backed = np.isfinite(straight) & (straight <= _MEMBER_DEPTH * slanted)
    thickness = np.where(is_backed, straight, slanted)

    width = _width(caster, start, along, np.minimum(thickness, 50 * skin.length(sides)))
    is_edge = width < 0.99 * thickness
    thickness = np.where(is_edge, width, thickness)
    reach = _ROOT_GAP * np.where(np.isfinite(thickness), thickness, 0)
    above = caster.cast(start, normal, reach, leaving=False)
    in_gap = dot(above.normal, normal) < -np.cos(np.radians(5))
    return Soundings(depth, thickness, is_backed & ~is_edge, is_edge, in_gap)


def _straight_down(
    skin: Skin,
    caster: RayCaster,
    start: np.ndarray,
    toe: np.ndarray,
    normal: np.ndarray,
    size: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The depth to the true curved surface below, and the cosine of that surface's slope."""
    hits = caster.cast(start, -normal, 8 * size)
    deep = hits.face == ABSENT
    further = caster.cast(start[deep], -normal[deep], np.full(deep.sum(), np.inf))
    hits.distance[deep], hits.face[deep] = further.distance, further.face

    met = hits.face != ABSENT
    faces, below = hits.face[met], start[met] - hits.distance[met, None] * normal[met]
    back, outward = skin.at(faces, skin.project(faces, below))
    depth, facing = np.full(len(start), np.inf), np.zeros(len(start))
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
