"""The hot spots of a shell mesh."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.chains import Chains, chain_edges, groups
from weldtoe.hotspot.choices import Choices
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.shells.edges import Edges, edge_keys
from weldtoe.hotspot.shells.ends import find_end_spots
from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.shells.junctions import Junctions, find_junctions
from weldtoe.hotspot.shells.mesh_faults import mesh_faults
from weldtoe.hotspot.spots import Facing, HotSpots, Joint, Kind, Plating, Welds
from weldtoe.hotspot.vectors import dot, norm

_SQUARE_WITHIN_DEGREES = 15


def find_shell_hot_spots(mesh: Mesh, added_edges: np.ndarray, choices: Choices) -> HotSpots:
    """One hot spot in the middle of each element edge of each toe, and those at welds' ends.

    `added_edges` is (k, 2) nodes. The welds have no names yet.
    """
    facets = Facets.of(mesh)
    edges = Edges.of(facets)
    added = edge_keys(added_edges[:, 0], added_edges[:, 1], len(mesh.points))
    with ThreadPoolExecutor(1) as thread:
        faults = thread.submit(mesh_faults, facets, edges)
        junctions = find_junctions(facets, edges, added, choices)
    notes = faults.result()
    if junctions.faceted:
        notes.append(
            f"{junctions.faceted:,} kinked element edges were taken for smoothly curved plating. "
            "If one is a knuckle, add it under [welds]."
        )
    if not len(junctions.nodes):
        return HotSpots.none(notes)

    legs, thickness = np.bincount(junctions.edge), mesh.thickness[junctions.side >> 2]
    toes = 2 * np.bincount(junctions.edge, junctions.has_toes).astype(np.int64)
    signature = np.column_stack([legs, toes, np.bincount(junctions.edge, thickness)])
    chains = chain_edges(mesh.points, junctions.nodes, signature)
    edge_joint = _joints(junctions, legs, choices)
    joint = np.zeros(len(chains.length), dtype=np.int8)
    np.maximum.at(joint, chains.chain, edge_joint)

    gaps = np.flatnonzero(junctions.has_toes)
    leg = np.column_stack([gaps, junctions.following[gaps]]).ravel()
    edge, direction = junctions.edge[leg], junctions.inward[leg]
    turn = np.tile([1, -1], len(gaps))
    normal = np.cross(junctions.tangent[edge], direction) * turn[:, None]
    toe = _toes_along(chains, toes, direction, normal, turn)

    ends = find_end_spots(facets, junctions, chains.open_tips)
    count, end_count = len(leg), len(ends.tip)
    edge = np.concatenate([edge, ends.tip >> 1])
    cell = np.concatenate([junctions.side[leg] >> 2, ends.cell])
    is_unsound = facets.degenerate[cell] | ~(mesh.thickness[cell] > 0)
    at_ends = mesh.points[junctions.nodes.ravel()[ends.tip]]
    return HotSpots(
        welds=Welds(np.full(len(joint), ""), joint, chains.length),
        weld=chains.chain[edge],
        toe=np.concatenate([toe, toe.max() + 1 + ends.twin_of]),
        kind=np.concatenate([np.full(count, Kind.SIDE), ends.kind]).astype(np.int8),
        cell=cell,
        position=np.vstack([junctions.middle[leg], at_ends]),
        direction=np.vstack([direction, ends.direction]),
        normal=np.vstack([normal, ends.normal]),
        thickness=mesh.thickness[cell],
        station=np.concatenate(
            [chains.station[edge[:count]], _tip_stations(mesh, junctions, chains, ends.tip)]
        ),
        edge=junctions.nodes[edge],
        twin_of=np.concatenate([np.arange(count), count + ends.twin_of]),
        flags=np.where(is_unsound, Flag.NO_STRESS, 0).astype(np.uint16),
        notes=tuple(notes),
        facing=_facing(junctions, thickness, edge_joint, leg).padded(count + end_count),
        plating=Plating(
            junctions.neighbour,
            np.column_stack([junctions.side, junctions.side[junctions.following]]),
            junctions.has_toes,
        ),
    )


def _joints(junctions: Junctions, legs: np.ndarray, choices: Choices) -> np.ndarray:
    square = np.bincount(junctions.edge, np.abs(junctions.gap - 90) <= _SQUARE_WITHIN_DEGREES)
    is_kinked = np.bincount(junctions.edge, np.abs(junctions.gap - 180) >= choices.corner_angle) > 0
    kinds = {
        Joint.CORNER: (legs == 2) & is_kinked,
        Joint.BUTT: legs == 2,
        Joint.TEE: (legs == 3) & (square == 2),
        Joint.CRUCIFORM: (legs == 4) & (square == 4),
    }
    return np.select(list(kinds.values()), list(map(int, kinds)), int(Joint.SKEW)).astype(np.int8)


def _toes_along(
    chains: Chains, toes: np.ndarray, direction: np.ndarray, normal: np.ndarray, turn: np.ndarray
) -> np.ndarray:
    """Numbers the toes: each hot spot joins the most like one on the weld's next edge."""
    first, frames = np.cumsum(toes) - toes, np.hstack([direction, normal]).astype(np.float32)
    pairs = [np.empty((0, 2), dtype=np.int64)]
    for count in np.unique(toes[chains.links[:, 0] >> 1]):
        links = chains.links[toes[chains.links[:, 0] >> 1] == count]
        here, there = (first[column >> 1, None] + np.arange(count) for column in links.T)
        likeness = dot(frames[here][:, :, None], frames[there][:, None])
        # Which way a face turns about the weld tells the toes apart round a sharp bend.
        onward = np.where((links[:, 0] ^ links[:, 1]) & 1, 2, -2).astype(np.float32)
        likeness += onward[:, None, None] * np.outer(turn[:count], turn[:count]).astype(np.float32)
        best = np.take_along_axis(there, likeness.argmax(axis=2), axis=1)
        pairs.append(np.column_stack([here.ravel(), best.ravel()]))
    return groups(np.vstack(pairs), len(turn))


def _tip_stations(mesh: Mesh, junctions: Junctions, chains: Chains, tips: np.ndarray) -> np.ndarray:
    edge = tips >> 1
    length = chains.length[chains.chain[edge]]
    here, there = (mesh.points[junctions.nodes.ravel()[t]].round(2) for t in (tips, tips ^ 1))
    is_lower = dot(np.sign(there - here), np.array([4.0, 2, 1])) > 0
    is_lone = length < 1.001 * norm(there - here) + 0.02
    return np.where(np.where(is_lone, is_lower, chains.station[edge] < length / 2), 0, length)


def _facing(
    junctions: Junctions, thickness: np.ndarray, edge_joint: np.ndarray, leg: np.ndarray
) -> Facing:
    faced = leg[np.arange(len(leg)) ^ 1]
    joint = edge_joint[junctions.edge]
    is_butt, is_cross = joint == Joint.BUTT, np.bincount(junctions.edge)[junctions.edge] == 4
    stiffness = thickness ** np.where(is_butt, 1.5, 3)
    share = stiffness / np.bincount(junctions.edge, stiffness)[junctions.edge]
    opposite = np.where(is_butt, junctions.following, junctions.following[junctions.following])
    return Facing(
        angle=np.repeat(junctions.gap[leg[::2]], 2),
        thickness=thickness[faced],
        moment_share=np.where(is_butt | is_cross, share, 0)[leg],
        opposite_thickness=thickness[opposite[leg]],
    )
