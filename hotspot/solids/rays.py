"""Where rays meet the skin."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.solids.boxes import BoxTree
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.skin import Skin
from weldtoe.hotspot.vectors import dot, norm, unit

_OVERLAP = 1e-6
"""Triangles overlap by this share, so that no ray slips between two."""


@dataclass(frozen=True, eq=False)
class Hits:
    """The first face that each of n rays meets.

    Attributes:
        distance: (n,) infinite where there is none.
        face: (n,) `ABSENT` where there is none.
        point: (n, 3) where; the ray's origin if nowhere.
        normal: (n, 3) out of the face; zero where there is none.
    """

    distance: np.ndarray
    face: np.ndarray
    point: np.ndarray
    normal: np.ndarray


class RayCaster:
    """Casts rays at the flat triangles between the corners of a skin's faces."""

    def __init__(self, skin: Skin) -> None:
        self._skin = skin
        corners = np.moveaxis(skin.points[:, :4], 1, 0)
        lower, upper = np.minimum.reduce(corners), np.maximum.reduce(corners)
        margin = _OVERLAP * norm(upper - lower)[:, None]
        self._tree = BoxTree(lower - margin, upper + margin)

    def cast(
        self,
        origins: np.ndarray,
        directions: np.ndarray,
        reach: np.ndarray,
        *,
        leaving: bool = True,
    ) -> Hits:
        """Where rays along unit `directions` first leave the solid, or enter it, within `reach`."""
        reach = np.minimum(reach, self._tree.size)
        count = len(origins)
        hits = Hits(
            np.full(count, np.inf), np.full(count, ABSENT), origins.copy(), np.zeros((count, 3))
        )
        for rays, faces in self._tree.crossed(origins, directions * reach[:, None]):
            is_quad = self._skin.corners[faces] == 4
            second = np.repeat([1, 2], [len(rays), is_quad.sum()])
            rays, faces = np.append(rays, rays[is_quad]), np.append(faces, faces[is_quad])
            apex = self._skin.points[faces, 0]
            one, other = (self._skin.points[faces, at] - apex for at in (second, second + 1))

            # Möller and Trumbore's test, with every term multiplied by the determinant.
            area, offset = np.cross(one, other), apex - origins[rays]
            sign = 1 if leaving else -1
            facing = sign * dot(area, directions[rays])
            moment = sign * np.cross(offset, directions[rays])
            u, v = dot(other, moment), -dot(one, moment)
            inside = np.minimum(np.minimum(u, v), facing - u - v) >= -_OVERLAP * facing
            met = np.flatnonzero(inside & (facing > 1e-6 * norm(area)))
            distance = sign * dot(area[met], offset[met]) / facing[met]
            ahead = (distance > 0) & (distance <= reach[rays[met]])
            met, distance = met[ahead], distance[ahead]

            np.minimum.at(hits.distance, rays[met], distance)
            nearest = met[distance == hits.distance[rays[met]]]
            hits.face[rays[nearest]] = faces[nearest]
            hits.normal[rays[nearest]] = unit(area[nearest])
        met = hits.face != ABSENT
        hits.point[met] += hits.distance[met, None] * directions[met]
        return hits
