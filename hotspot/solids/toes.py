"""Finds the weld toes of a solid model, and puts hot spots on them."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.solids.chains import distance_along, least_in_group, linked, position_in
from weldtoe.hotspot.solids.creases import find_creases
from weldtoe.hotspot.solids.ends import find_ends
from weldtoe.hotspot.solids.faces import ABSENT
from weldtoe.hotspot.solids.plates import Creases, classify
from weldtoe.hotspot.solids.skin import SHARP, Skin, skin_of
from weldtoe.hotspot.spots import HotSpots, Joint, Kind, Welds
from weldtoe.hotspot.vectors import dot, in_plane, norm, unit

_TOE_CORNER = 60.0
_ALIGNED = 0.9
_NEAREST_BEHIND = 4


def find_solid_hot_spots(mesh: Mesh, added_edges: np.ndarray | None = None) -> HotSpots:
    """A hot spot at the middle of each element edge of each toe, and of each attachment's end.

    Args:
        mesh: its shells are passed over.
        added_edges: (k, 2) corner nodes of edges of the skin that are toes, whatever their angle.

    Returns:
        Hot spots whose welds have empty names. Each `edge` runs with the plate on its left.
    """
    if mesh.is_shell.all():
        return HotSpots.none()
    skin, notes = skin_of(mesh), _junction_notes(mesh)
    if not len(skin.cell):
        return HotSpots.none()
    notes += _mismatch_notes(mesh, skin)
    added = skin.side_between(np.reshape([] if added_edges is None else added_edges, (-1, 2)))
    is_usable = (added != ABSENT) & (skin.twin[added] != ABSENT)
    if not is_usable.all():
        notes.append(
            f"{(~is_usable).sum():,} edge(s) of added welds do not lie on the surface of the "
            "solids and are not assessed."
        )
    added = np.append(added[is_usable], skin.twin[added[is_usable]])
    sides = np.union1d(find_creases(skin), added)
    spots = HotSpots.none()
    if len(sides):
        creases = classify(skin, sides, np.isin(sides, added))
        notes += _unexplained_notes(mesh, skin, sides[creases.is_unexplained])
        if creases.is_toe.any():
            spots = _hot_spots(skin, creases)
    return replace(spots, notes=tuple(notes))


def _hot_spots(skin: Skin, creases: Creases) -> HotSpots:
    toes = np.flatnonzero(creases.is_toe)
    sides, thickness, bend = creases.sides[toes], creases.thickness[toes], creases.bend[toes]
    length = skin.length(sides)
    # In an inside corner the toe passes on to another member, and so to another weld.
    following = np.where(bend > -SHARP, position_in(toes, creases.following[toes]), ABSENT)
    ends = find_ends(following, bend, length, thickness)
    kind = np.where(creases.is_edge[toes], Kind.EDGE, np.where(ends.is_end, Kind.END, Kind.SIDE))
    toe = linked(np.where((kind == kind[following]) & (bend < _TOE_CORNER), following, ABSENT))
    opposite = position_in(toes, creases.opposite[toes])
    weld = linked(following, opposite, _behind(skin, sides, thickness))

    is_new = np.abs(ends.share - 0.5) > 1e-3
    edge = np.append(np.arange(len(sides)), ends.middle[is_new])
    share = np.append(np.full(len(sides), 0.5), ends.share[is_new])
    position, direction, normal = skin.frame(sides[edge], share)
    on_node = np.flatnonzero(share < 1e-3)
    before = np.zeros(len(sides), dtype=int)
    before[following[following != ABSENT]] = np.flatnonzero(following != ABSENT)
    mean = direction[on_node] + skin.frame(sides[before[edge[on_node]]], 1.0)[1]
    direction[on_node] = in_plane(mean, normal[on_node])

    weld_length, station = _stations(skin, sides, following, bend, weld, position, weld[edge])
    order = np.lexsort((station, toe[edge], weld[edge]))
    edge = edge[order]
    count = len(weld_length)
    return HotSpots(
        welds=Welds(np.full(count, "", dtype=object), np.full(count, Joint.SOLID), weld_length),
        weld=weld[edge],
        toe=toe[edge],
        kind=kind[edge],
        cell=skin.cell[sides[edge] // 4],
        position=position[order],
        direction=direction[order],
        normal=normal[order],
        thickness=thickness[edge],
        station=station[order],
        edge=skin.nodes_of(sides[edge]),
        twin_of=np.arange(len(edge)),
        flags=np.zeros(len(edge), dtype=np.uint16),
    )


def _behind(skin: Skin, sides: np.ndarray, thickness: np.ndarray) -> np.ndarray:
    """(n,) the toe edge on the plate's other surface, which joins the two fillets of a T."""
    position, direction, normal = skin.frame(sides)
    back = position - thickness[:, None] * normal
    near = KDTree(position).query(back, range(1, min(_NEAREST_BEHIND, len(sides)) + 1))[1]
    gap = position[near] - back[:, None]
    matches = (
        (dot(normal[near], normal[:, None]) < -_ALIGNED)
        & (dot(direction[near], direction[:, None]) > _ALIGNED)
        & (np.abs(dot(gap, normal[:, None])) < thickness[:, None] / 2)
        & (np.abs(dot(gap, direction[:, None])) < thickness[:, None])
        & (norm(gap) < thickness[:, None] + skin.length(sides)[near] / 2)
    )
    return np.where(matches.any(axis=1), near[np.arange(len(near)), matches.argmax(axis=1)], ABSENT)


def _stations(
    skin: Skin,
    sides: np.ndarray,
    following: np.ndarray,
    bend: np.ndarray,
    weld: np.ndarray,
    points: np.ndarray,
    weld_of_point: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Each weld's length and each point's station, both along the weld's longest line of toes."""
    length, line = skin.length(sides), linked(following)
    total = np.bincount(line, length)[line]
    longest = least_in_group(weld, -total)
    spine = np.flatnonzero(line == line[longest][weld])
    middle = skin.frame(sides[spine])[0]
    # A fourth coordinate keeps the search within each weld.
    apart = 2 * np.ptp(points, axis=0).sum() + 1
    tree = KDTree(np.column_stack([middle, apart * weld[spine]]))
    near = tree.query(np.column_stack([points, apart * weld_of_point]))[1]
    edge = spine[near]
    beyond = dot(points - middle[near], unit(skin.chord(sides[edge])))
    station = distance_along(following, length, -bend)[edge] + length[edge] / 2 + beyond
    return total[longest], np.clip(station, 0, total[edge])


def _junction_notes(mesh: Mesh) -> list[str]:
    if not mesh.is_shell.any():
        return []
    of_shell = np.repeat(mesh.is_shell, mesh.node_counts)
    is_used = np.zeros((2, len(mesh.points)), dtype=bool)
    is_used[of_shell.astype(int), mesh.connectivity] = True
    shared = np.flatnonzero(is_used.all(axis=0))
    if not len(shared):
        return ["Shells and solids share no nodes. Where they are coupled, no weld is assessed."]
    return [
        f"Shells join solids at {len(shared):,} node(s), such as node "
        f"{mesh.node_ids[shared].min()}. These junctions are not assessed."
    ]


def _mismatch_notes(mesh: Mesh, skin: Skin) -> list[str]:
    nodes = skin.start[(skin.start != ABSENT) & (skin.twin == ABSENT)]
    if not len(nodes):
        return []
    return [
        f"The faces of solids do not match at {len(np.unique(nodes)):,} node(s), such as node "
        f"{mesh.node_ids[nodes].min()}. Toes there may be missed or misplaced: check the mesh."
    ]


def _unexplained_notes(mesh: Mesh, skin: Skin, sides: np.ndarray) -> list[str]:
    if not len(sides):
        return []
    return [
        f"{skin.length(sides).sum() / 2:,.0f} mm of re-entrant corners in the solids, such as at "
        f"node {mesh.node_ids[skin.start[sides]].min()}, have no plate on either side and are not "
        "assessed. Add them under [welds] if they are toes."
    ]
