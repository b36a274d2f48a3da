"""Paths over the skin, each in the plane of its first direction and normal."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.skin import Skin
from weldtoe.hotspot.vectors import dot, norm, unit

SIDESTEP = 1e-3
"""Paths run this share of an edge to one side, so that rounding never picks their elements."""
_MOST_FACES = 2000


@dataclass(frozen=True, eq=False)
class Paths:
    """n paths, and their m legs: one for each face that a path crosses, in order along it.

    Attributes:
        length: (n,) to the edge that stopped the path; infinite if none did within its reach.
        stop: (n,) that edge as a side of the last face, or `ABSENT`.
        sidestep: (n, 3) from the point that was asked for to the path's start.
        path: (m,) the path of each leg.
        face: (m,) the face that it crosses.
        ends: (m, 2, 3) where it enters and leaves.
        distances: (m, 2) along the path, at those points.
    """

    length: np.ndarray
    stop: np.ndarray
    sidestep: np.ndarray
    path: np.ndarray
    face: np.ndarray
    ends: np.ndarray
    distances: np.ndarray


def trace(
    skin: Skin,
    sides: np.ndarray,
    reach: np.ndarray,
    roughness: np.ndarray,
    limit: np.ndarray | float,
    share: np.ndarray | float = 0.5,
    direction: np.ndarray | None = None,
) -> Paths:
    """Follows the surface from a `share` of each of `sides` into its face.

    A path ends beyond its `reach`, or at the first side whose `roughness` is at least the path's
    `limit`. It starts square to its side unless a `direction` is given.
    """
    count = len(sides)
    asked, square, normal = skin.frame(sides, share)
    point = skin.frame(sides, np.clip(share + SIDESTEP, SIDESTEP, 1 - SIDESTEP))[0]
    across = unit(np.cross(square if direction is None else direction, normal))
    sidestep = across * dot(point - asked, across)[:, None]
    level, point = dot(point, across), asked + sidestep
    limit = np.broadcast_to(limit, count)

    length, stop = np.full(count, np.inf), np.full(count, ABSENT)
    path, distance, legs = np.arange(count), np.zeros(count), []
    for _ in range(_MOST_FACES):
        face = sides // 4
        height = dot(skin.points[face, :4], across[path, None]) - level[path, None]
        # A path enters where the corners go from below its plane to above, and leaves where they
        # go back. A triangle's fourth corner repeats its first.
        falls = (height >= 0) & (np.roll(height, -1, axis=1) < 0)
        exits = 4 * face + falls.argmax(axis=1)
        beyond = _crossing(skin, exits, across[path], level[path])
        further = distance + _arc_length(skin, face, point, beyond)
        legs.append((path, face, np.stack([point, beyond], 1), np.stack([distance, further], 1)))

        is_lost = ~falls.any(axis=1) | (skin.twin[exits] == ABSENT)
        in_reach = further < reach[path]
        stopped = (is_lost | (roughness[exits] >= limit[path])) & in_reach
        length[path[stopped]], stop[path[stopped]] = further[stopped], exits[stopped]
        going = ~stopped & in_reach
        path, sides = path[going], skin.twin[exits[going]]
        point, distance = beyond[going], further[going]
        if not len(path):
            break
    return Paths(length, stop, sidestep, *map(np.concatenate, zip(*legs, strict=True)))


def _crossing(skin: Skin, sides: np.ndarray, across: np.ndarray, level: np.ndarray) -> np.ndarray:
    """(n, 3) where curved `sides` fall through the planes."""
    first, bulge = skin.first_point(sides), 4 * skin.bulge(sides)
    slope = skin.chord(sides) + bulge
    a, b, c = -dot(bulge, across), dot(slope, across), dot(first, across) - level
    root = np.sqrt(np.maximum(b * b - 4 * a * c, 0))
    share = np.clip(2 * c / np.maximum(root - b, 1e-150), 0, 1)[:, None]
    return first + share * slope - share**2 * bulge


def _arc_length(skin: Skin, faces: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """(n,) over the faces, by Huygens' rule where they are curved."""
    length = norm(end - start)
    points = skin.points[faces] - skin.points[faces, :1]
    normal = unit(np.cross(points[:, 2], points[:, 3] - points[:, 1]))
    curved = np.abs(dot(points, normal[:, None])).max(axis=1) > 1e-3 * norm(points[:, 2])
    if curved.any():
        faces, start, end = faces[curved], start[curved], end[curved]
        middle = skin.at(faces, skin.project(faces, (start + end) / 2))[0]
        length[curved] = (4 * (norm(middle - start) + norm(end - middle)) - length[curved]) / 3
    return length
