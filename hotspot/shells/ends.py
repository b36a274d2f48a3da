"""Hot spots where a weld ends: on the plate beyond it, and on free edges.

Each face at the weld's last node is swept round that node. A face that reaches the weld's extension
*carries on*; one that comes to a free edge first is an attachment that ends there. Where the model
is merely cut off nothing carries on, and there is no hot spot.
"""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.shells.edges import members
from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.shells.junctions import Junctions
from weldtoe.hotspot.spots import FREE_EDGE, Kind
from weldtoe.hotspot.vectors import angle_between, dot, in_plane, unit

_IN_LINE_DEGREES = 20
# Short of 180°, so that each side of an extension that runs along element edges keeps its cell.
_EXTENSION_DEGREES = 179
_MOST_CELLS_AT_A_NODE = 24


@dataclass(frozen=True, eq=False)
class EndSpots:
    """Hot spots at the tips of welds, with the fields of `HotSpots` that differ from the edge's."""

    tip: np.ndarray
    kind: np.ndarray
    cell: np.ndarray
    direction: np.ndarray
    normal: np.ndarray
    twin_of: np.ndarray


@dataclass(frozen=True, eq=False)
class _Sweep:
    """For each face: the angle swept, the side that stopped it, and its cell at the extension."""

    angle: np.ndarray
    stop: np.ndarray
    cell: np.ndarray
    sense: np.ndarray


def find_end_spots(facets: Facets, junctions: Junctions, tips: np.ndarray) -> EndSpots:
    count = np.bincount(junctions.edge)
    owner, within = members(count[tips >> 1])
    leg, tip = (np.cumsum(count) - count)[tips >> 1][owner] + within, tips[owner]
    leg, tip = leg[junctions.has_toes[leg]], tip[junctions.has_toes[leg]]
    # The two faces of a gap are neighbours in these arrays: `face ^ 1` is the one it looks at.
    gap, tip = np.repeat(junctions.gap[leg], 2), np.repeat(tip, 2)
    leg = np.column_stack([leg, junctions.following[leg]]).ravel()
    facing = np.arange(len(leg)) ^ 1
    tangent, node = junctions.tangent[tip >> 1], junctions.nodes.ravel()[tip]
    normal = np.cross(tangent, junctions.inward[leg]) * np.where(facing & 1, 1, -1)[:, None]
    side = junctions.side[leg]
    sweep = _sweep(facets, junctions, side, np.sign(dot(normal, facets.normal[side >> 2])), node)

    is_free = junctions.neighbour[sweep.stop] == FREE_EDGE
    carries_on = sweep.angle > 180 - _IN_LINE_DEGREES
    ends_here = is_free & ~carries_on
    is_coplanar = np.abs(gap - 180) < _IN_LINE_DEGREES
    along_free_edge = is_free & (sweep.angle < 180 + _IN_LINE_DEGREES)
    beyond = carries_on & ends_here[facing] & ~along_free_edge & ~is_coplanar
    is_notch = np.where(
        is_coplanar,
        is_free[facing] & (sweep.angle + sweep.angle[facing] > 180 + _IN_LINE_DEGREES),
        (carries_on & ends_here[facing]) | (ends_here & carries_on[facing]),
    )

    outward = tangent * np.where(tip & 1, 1, -1)[:, None]
    on_plate = _on_plate(facets, sweep, tip, outward, junctions.inward[leg], np.flatnonzero(beyond))
    on_edge = _on_edge(facets, sweep.stop, tip, node, np.flatnonzero(is_free & is_notch))
    fields = {name: np.concatenate([v, vars(on_edge)[name]]) for name, v in vars(on_plate).items()}
    fields["twin_of"][len(on_plate.tip) :] += len(on_plate.tip)
    return EndSpots(**fields)


def _sweep(
    facets: Facets, junctions: Junctions, side: np.ndarray, sense: np.ndarray, node: np.ndarray
) -> _Sweep:
    back, back_sense = _backs(facets, junctions)
    points = facets.mesh.points
    angle, side = np.zeros(len(side)), side.copy()
    sweep = _Sweep(angle, side.copy(), side >> 2, sense.copy())
    live = np.arange(len(side))
    for _ in range(_MOST_CELLS_AT_A_NODE):
        entry, pivot = side[live], node[live]
        short = live[angle[live] < _EXTENSION_DEGREES]
        sweep.cell[short], sweep.sense[short] = side[short] >> 2, sense[short]
        sweep.stop[live] = leaving = facets.other_side_at(entry, pivot)
        arms = (points[facets.far_end(s, pivot)] - points[pivot] for s in (entry, leaving))
        angle[live] += angle_between(*arms)
        # A member under the plate does not interrupt its other face.
        onward = np.where(
            back_sense[leaving] == sense[live], back[leaving], junctions.neighbour[leaving]
        )
        goes_on = (onward >= 0) & (angle[live] < 360)
        live, leaving, onward = live[goes_on], leaving[goes_on], onward[goes_on]
        side[live] = onward
        sense[live] *= facets.relative_sense(leaving, onward)
    return sweep


def _backs(facets: Facets, junctions: Junctions) -> tuple[np.ndarray, np.ndarray]:
    """By side: where a face with no toe goes on past a weld, and which face that is (else 0)."""
    back = np.zeros(len(junctions.neighbour), dtype=np.int32)
    back_sense = np.zeros(len(back), dtype=np.int8)
    one = np.flatnonzero(~junctions.has_toes)
    other = junctions.following[one]
    for legs, partners, turn in ((one, other, 1), (other, one, -1)):
        sides = junctions.side[legs]
        normal = turn * np.cross(junctions.tangent[junctions.edge[legs]], junctions.inward[legs])
        back[sides] = junctions.side[partners]
        back_sense[sides] = np.sign(dot(normal, facets.normal[sides >> 2]))
    return back, back_sense


def _on_plate(
    facets: Facets,
    sweep: _Sweep,
    tip: np.ndarray,
    outward: np.ndarray,
    inward: np.ndarray,
    faces: np.ndarray,
) -> EndSpots:
    normal = facets.normal[sweep.cell[faces]] * sweep.sense[faces, None]
    direction, tip = in_plane(outward[faces], normal), tip[faces]
    is_left = dot(np.cross(normal, direction), inward[faces]) > 0
    twin_of = np.arange(len(faces))
    for shift in range(1, np.bincount(tip, minlength=1).max()):
        one = np.arange(len(faces) - shift)
        other = one + shift
        is_pair = (tip[one] == tip[other]) & (is_left[one] != is_left[other])
        is_pair &= dot(normal[one], normal[other]) > 0.5
        is_pair &= (twin_of[one] == one) & (twin_of[other] == other)
        one, other = one[is_pair], other[is_pair]
        twin_of[one] = twin_of[other] = np.where(is_left[one], one, other)
    kind = np.full(len(faces), Kind.END)
    return EndSpots(tip, kind, sweep.cell[faces], direction, normal, twin_of)


def _on_edge(
    facets: Facets, stop: np.ndarray, tip: np.ndarray, node: np.ndarray, faces: np.ndarray
) -> EndSpots:
    """A free edge is read on both faces of its plate."""
    _, once = np.unique(2 * stop[faces] + (facets.start(stop[faces]) == node[faces]), True)
    faces = np.repeat(faces[once], 2)
    side, number, points = stop[faces], np.arange(len(faces)), facets.mesh.points
    direction = unit(points[facets.far_end(side, node[faces])] - points[node[faces]])
    normal = unit(np.cross(direction, facets.inward(side))) * np.where(number & 1, -1, 1)[:, None]
    kind = np.full(len(faces), Kind.EDGE)
    return EndSpots(tip[faces], kind, side >> 2, direction, normal, number & ~1)
