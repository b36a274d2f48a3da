"""How CalculiX expands shells and beams into solids, and how to tell them from real ones.

At each node of a shell it makes three new nodes with consecutive ids: on the bottom face, in the
middle and on the top face. At each node of a beam it makes eight. All are numbered after the
deck's own nodes. The bottom and top node of one expansion are called a *pair* here.
"""

from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.mesh import CellType, Mesh

# For each solid: the shell that it may stand for, and the solid's nodes on that shell's faces.
SHELL_OF = {
    CellType.HEX8: (CellType.QUAD4, [0, 1, 2, 3], [4, 5, 6, 7]),
    CellType.WEDGE6: (CellType.TRI3, [0, 1, 2], [3, 4, 5]),
    CellType.HEX20: (CellType.QUAD8, [0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]),
    CellType.WEDGE15: (CellType.TRI6, [0, 1, 2, 6, 7, 8], [3, 4, 5, 9, 10, 11]),
}
_BEAM_ENDS = np.array([[0, 3, 7, 4], [1, 2, 6, 5]])


@dataclass(frozen=True, eq=False)
class Collapsed:
    """Cells of an expanded mesh, with its shells as shells again.

    Attributes:
        cells: (cells,) their positions in the expanded mesh.
        cell_types: (cells,) their types.
        counts: (cells,) the number of their slots.
        is_expanded: (cells,) true for shells that were solids in the file.
        rows: (slots,) the pair at each slot. A solid's node is a pair with itself.
        bottom: (pairs,) the bottom node, as a position in the expanded mesh; ascending by id.
        top: (pairs,) likewise the top node.
    """

    cells: np.ndarray
    cell_types: np.ndarray
    counts: np.ndarray
    is_expanded: np.ndarray
    rows: np.ndarray
    bottom: np.ndarray
    top: np.ndarray


def collapse(expanded: Mesh, cells: np.ndarray, is_expanded: np.ndarray) -> Collapsed:
    """`cells` of the expanded mesh, of which those marked in `is_expanded` become shells."""
    types = expanded.cell_types[cells]
    counts = expanded.node_counts[cells]
    groups = {solid: np.flatnonzero(is_expanded & (types == solid)) for solid in SHELL_OF}
    for solid, members in groups.items():
        types[members] = SHELL_OF[solid][0]
        counts[members] = SHELL_OF[solid][0].nodes
    starts = np.cumsum(counts) - counts
    bottom = np.arange(counts.sum()) + np.repeat(expanded.offsets[cells] - starts, counts)
    top = bottom.copy()
    for solid, members in groups.items():
        shell, lower, upper = SHELL_OF[solid]
        slots = starts[members, None] + np.arange(shell.nodes)
        bottom[slots] = expanded.offsets[cells[members], None] + lower
        top[slots] = expanded.offsets[cells[members], None] + upper
    bottom, top = expanded.connectivity[bottom], expanded.connectivity[top]

    partner = np.full(len(expanded.points), -1)
    partner[bottom] = top
    used = np.flatnonzero(partner >= 0)
    used = used[np.argsort(expanded.node_ids[used], kind="stable")]
    row_of_node = np.empty_like(partner)
    row_of_node[used] = np.arange(len(used))
    return Collapsed(cells, types, counts, is_expanded, row_of_node[bottom], used, partner[used])


def find_expanded(mesh: Mesh) -> tuple[np.ndarray, np.ndarray]:
    """(cells,) which solids are shells, and which are beams, going by their node ids alone."""
    is_shell, is_beam = np.zeros((2, mesh.cell_count), dtype=bool)
    for solid, (shell, lower, upper) in SHELL_OF.items():
        cells = np.flatnonzero(mesh.cell_types == solid)
        ids = mesh.node_ids[mesh.connectivity[mesh.slots(cells, solid.nodes)]]
        matches = (ids[:, upper] == ids[:, lower] + 2).all(axis=1)
        # The middle node is written only where it lies on an edge of a quadratic solid.
        if is_linear := solid.nodes == solid.corners:
            matches &= ~np.isin(ids[:, 0] + 1, mesh.node_ids)
        else:
            matches &= (ids[:, 2 * shell.nodes :] == ids[:, : shell.corners] + 1).all(axis=1)
        is_shell[cells] = matches
        if solid.corners == 8:
            ends = ids[:, _BEAM_ENDS]
            matches = (ends == ends[:, :, :1] + np.arange(4)).all(axis=(1, 2))
            is_written = np.isin(ends[:, :, 0] + 4, mesh.node_ids).any(axis=1)
            is_beam[cells] = matches & (is_written != is_linear)

    candidates = _apart_from_solids(mesh, is_shell | is_beam)
    first_nodes = mesh.connectivity[mesh.offsets[:-1][candidates]]
    if len(first_nodes):
        # The deck's own nodes come before them all: at least one to a cell, and three in all.
        lowest = mesh.node_ids[mesh.connectivity[np.repeat(candidates, mesh.node_counts)]].min()
        candidates &= lowest > max(2, len(np.unique(first_nodes)) // 4)
    return is_shell & candidates, is_beam & candidates


def sharing_groups(nodes: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """(cells,) equal labels for cells that are linked through shared `nodes`, `counts` to each."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    first = nodes[np.cumsum(counts) - counts]
    size = nodes.max() + 1
    links = coo_array((np.ones(len(nodes), bool), (np.repeat(first, counts), nodes)), (size, size))
    return np.unique(connected_components(links, directed=False)[1][first], return_inverse=True)[1]


def _apart_from_solids(mesh: Mesh, candidates: np.ndarray) -> np.ndarray:
    """An expanded element shares no node with a real solid, not even through others."""
    if candidates.all() or not candidates.any():
        return candidates
    groups = sharing_groups(mesh.connectivity, mesh.node_counts)
    return ~np.isin(groups, groups[~candidates])
