"""The edges where plates are joined, and the faces there that have a toe.

Round such an edge, each plate and the next enclose a *gap*. Both faces of a gap have a toe, unless
they are one continuous plate: in line or smoothly curved, and equally thick.
"""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.choices import Choices
from weldtoe.hotspot.shells.curvature import SHARPEST_FACET, bend_continues
from weldtoe.hotspot.shells.edges import Edges
from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.spots import FREE_EDGE, WELD_EDGE
from weldtoe.hotspot.vectors import dot, norm, unit

_ROUNDING_DEGREES = 0.01


@dataclass(frozen=True, eq=False)
class Junctions:
    """The welded edges. Each plate at one is a *leg*; legs are in order round their edge.

    Attributes:
        nodes: (edges, 2).
        tangent: (edges, 3) unit vectors from the first node to the second.
        edge: (legs,) rising.
        side: (legs,) the side of the leg's cell.
        middle: (legs, 3) the middle of the edge.
        inward: (legs, 3) unit vectors into the plate.
        following: (legs,) the next leg, turning right-handed about the tangent.
        gap: (legs,) the angle to it, in degrees.
        has_toes: (legs,) whether that gap has toes.
        neighbour: (4 * cells,) as in `Plating`.
        faceted: how many kinks above the corner angle were taken for a curved plate.
    """

    nodes: np.ndarray
    tangent: np.ndarray
    edge: np.ndarray
    side: np.ndarray
    middle: np.ndarray
    inward: np.ndarray
    following: np.ndarray
    gap: np.ndarray
    has_toes: np.ndarray
    neighbour: np.ndarray
    faceted: int


def find_junctions(facets: Facets, edges: Edges, added: np.ndarray, choices: Choices) -> Junctions:
    """`added` holds the keys of the edges that the user declares to be welds."""
    paired = np.flatnonzero(edges.count == 2)
    one, other = edges.sides[edges.first[paired]], edges.sides[edges.first[paired] + 1]
    across = np.full(facets.corners.size, FREE_EDGE, dtype=np.int32)
    across[one], across[other] = other, one
    _lend_normals(facets, across)

    is_added = np.isin(edges.keys, added)
    least_kink = choices.corner_angle - _ROUNDING_DEGREES
    cosine = dot(facets.normal.take(one >> 2, axis=0), facets.normal.take(other >> 2, axis=0))
    is_suspect = is_added | (edges.count > 2)
    is_suspect[paired] |= cosine * facets.relative_sense(one, other) < np.cos(
        np.radians(least_kink)
    )
    is_suspect[paired] |= _steps(facets, one, other, choices)
    suspects = np.flatnonzero(is_suspect & (edges.count > 1))
    suspects = suspects[norm(facets.span(edges.sides[edges.first[suspects]])) > 0]

    nodes = np.column_stack(np.divmod(edges.keys[suspects], len(facets.mesh.points)))
    tangent = unit(facets.mesh.points[nodes[:, 1]] - facets.mesh.points[nodes[:, 0]])
    side, edge = edges.sides_of(suspects)
    middle, inward = facets.middle_frame(side)
    order, following, gap = _round_the_edge(edge, inward, tangent)
    side, middle, inward = side[order], middle[order], inward[order]

    kink, is_pair = np.abs(gap - 180), edges.count[suspects][edge] == 2
    least = np.full(len(suspects), np.inf)
    np.minimum.at(least, edge, kink)
    is_straightest = kink <= least[edge] + _ROUNDING_DEGREES
    here, there = side, side[following]
    across[here[is_straightest]] = there[is_straightest]
    across[there[is_straightest]] = here[is_straightest]
    is_curved = is_straightest & (kink >= least_kink) & (kink <= SHARPEST_FACET)
    one, other = here[is_curved], there[is_curved]
    is_curved[is_curved] = bend_continues(facets, across, one) | bend_continues(
        facets, across, other
    )
    is_smooth = is_curved | (is_straightest & (kink < least_kink))
    is_smooth |= is_pair & (facets.degenerate[here >> 2] | facets.degenerate[there >> 2])
    has_toes = ~is_smooth | _steps(facets, here, there, choices)
    has_toes |= is_pair & is_added[suspects][edge]

    is_weld = np.bincount(edge, has_toes, len(suspects)) > 0
    kept = is_weld[edge]
    across[side[kept]] = WELD_EDGE
    return Junctions(
        nodes=nodes[is_weld],
        tangent=tangent[is_weld],
        edge=(np.cumsum(is_weld) - 1)[edge[kept]],
        side=side[kept],
        middle=middle[kept],
        inward=inward[kept],
        following=(np.cumsum(kept) - 1)[following[kept]],
        gap=gap[kept],
        has_toes=has_toes[kept],
        neighbour=across,
        faceted=len(np.unique(edge[is_curved & ~kept])),
    )


def _steps(facets: Facets, one: np.ndarray, other: np.ndarray, choices: Choices) -> np.ndarray:
    thickness = facets.mesh.thickness
    return np.abs(thickness[one >> 2] - thickness[other >> 2]) > 0.999 * choices.thickness_step


def _round_the_edge(
    edge: np.ndarray, inward: np.ndarray, tangent: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The order of the legs, and in that order the following leg and the gap to it."""
    first = np.flatnonzero(np.diff(edge, prepend=-1))
    start = inward[first]
    sine, cosine = dot(np.cross(tangent, start)[edge], inward), dot(start[edge], inward)
    angle = np.degrees(np.arctan2(sine, cosine))
    order = np.argsort(edge * 400.0 + angle, kind="stable")
    following = np.arange(1, len(edge) + 1)
    following[np.roll(first, -1) - 1] = first
    return order, following, (angle[order][following] - angle[order]) % 360


def _lend_normals(facets: Facets, across: np.ndarray) -> None:
    """A cell with no area takes a neighbour's normal, so that a weld goes on past it."""
    sides = (4 * np.flatnonzero(facets.degenerate)[:, None] + np.arange(4)).ravel()
    sides = sides[across[sides] >= 0]
    sides = sides[~facets.degenerate[across[sides] >> 2]]
    sense = facets.relative_sense(sides, across[sides])
    facets.normal[sides >> 2] = sense[:, None] * facets.normal[across[sides] >> 2]
