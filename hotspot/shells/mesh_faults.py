"""Faults of a shell mesh that hide welds or spoil their stresses."""

import numpy as np
from scipy.spatial import KDTree

from weldtoe.hotspot.shells.edges import Edges
from weldtoe.hotspot.shells.facets import Facets
from weldtoe.hotspot.vectors import dot, norm

_NEAREST_CELLS = 3
_TOUCHING = 0.55  # thicknesses from the mid-plane
_PARALLEL = 0.05


def mesh_faults(facets: Facets, edges: Edges) -> list[str]:
    """Warnings for the user."""
    faults = {
        "have no area; hot spots on them are not assessed": np.flatnonzero(facets.degenerate),
        "lie on another with the same nodes, and are ignored": edges.doubled,
        "touch another plate without sharing its nodes; no weld is found there": _loose(
            facets, edges.sides[edges.first[edges.count == 1]]
        ),
    }
    ids = facets.mesh.element_ids
    return [
        f"{len(cells):,} shell element(s), first element {ids[cells].min()}, {fault}."
        for fault, cells in faults.items()
        if len(cells)
    ]


def _loose(facets: Facets, free: np.ndarray) -> np.ndarray:
    """The cells with a free side that lies on a cell with which it shares no edge."""
    mesh = facets.mesh
    shells = np.flatnonzero(mesh.is_shell & ~facets.degenerate)
    free = free[~facets.degenerate[free >> 2]]
    if not len(free) or len(shells) <= _NEAREST_CELLS:
        return free[:0]
    span = facets.span(free)
    middle = mesh.points[facets.start(free)] + span / 2
    tree = KDTree(facets.centre[shells], 32, compact_nodes=False, balanced_tree=False)
    cell = shells[tree.query(middle, _NEAREST_CELLS)[1]].ravel()
    which = np.repeat(np.arange(len(free)), _NEAREST_CELLS)
    normal = facets.normal[cell]
    is_near = np.abs(dot(middle[which] - facets.centre[cell], normal))
    is_near = (is_near <= _TOUCHING * mesh.thickness[cell]) & (cell != free[which] >> 2)
    is_near &= np.abs(dot(span[which], normal)) <= _PARALLEL * norm(span)[which]
    cell, which = cell[is_near], which[is_near]
    for number in range(4):
        side = 4 * cell + number
        depth = dot(middle[which] - mesh.points[facets.start(side)], facets.inward(side))
        is_inside = depth >= -0.01 * norm(span[which])
        cell, which = cell[is_inside], which[is_inside]
    return np.unique(free[which] >> 2)
