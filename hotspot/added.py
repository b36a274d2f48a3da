"""The element edges along a weld that the engineer adds."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.hotspot.choices import Addition, nodes_of_set
from weldtoe.hotspot.vectors import norm

_LONGEST_DETOUR = 2.0
_RING = {3: [(0, 1), (1, 2), (2, 0)], 4: [(0, 1), (1, 2), (2, 3), (3, 0)]}


def edge_graph(mesh: Mesh) -> sparse.csr_matrix:
    """(nodes, nodes) the length of each edge between two corners, in the upper triangle."""
    pairs = []
    for cell_type in map(CellType, np.unique(mesh.cell_types)):
        cells = np.flatnonzero(mesh.cell_types == cell_type)
        corners = mesh.connectivity[mesh.slots(cells, cell_type.corners)]
        pairs.append(corners[:, _edges_of(cell_type, mesh.is_shell[cells[0]])].reshape(-1, 2))
    start, end = np.sort(np.vstack(pairs), axis=1).T
    shape = (len(mesh.points),) * 2
    graph = sparse.csr_matrix((np.ones(len(start)), (start, end)), shape).tocoo()
    graph.data = norm(mesh.points[graph.row] - mesh.points[graph.col])
    return graph.tocsr()


def added_edges(mesh: Mesh, graph: sparse.csr_matrix, addition: Addition) -> np.ndarray:
    """(k, 2) nodes. Listed nodes or points are joined by the shortest way along element edges."""
    start, end = graph.nonzero()
    if addition.between:
        place = f"{addition.place}.between"
        is_common = np.logical_and(*(nodes_of_set(name, mesh, place) for name in addition.between))
        return np.column_stack([start, end])[is_common[start] & is_common[end]]
    corners = np.union1d(start, end)
    if addition.points:
        stops = [
            _node_at(mesh, graph, corners, np.array(p), addition.place) for p in addition.points
        ]
    else:
        stops = _nodes_by_id(mesh, corners, addition)
    edges = []
    for first, last in pairwise(stops):
        limit = _LONGEST_DETOUR * norm(mesh.points[first] - mesh.points[last])
        _, previous = dijkstra(graph, False, first, return_predecessors=True, limit=limit)
        node = last
        while node != first:
            if previous[node] < 0:
                cause = f"no line of element edges joins nodes {mesh.node_ids[[first, last]]}"
                raise InputError(cause, None, addition.place, "Give more nodes along the weld")
            edges.append((previous[node], node))
            node = previous[node]
    return np.array(edges, dtype=np.int64).reshape(-1, 2)


def _edges_of(cell_type: CellType, is_shell: bool) -> list[tuple[int, int]]:
    if is_shell:
        return _RING[cell_type.corners]
    if cell_type.corners == 4:
        return [*_RING[3], (0, 3), (1, 3), (2, 3)]
    half = cell_type.corners // 2
    upper = [(a + half, b + half) for a, b in _RING[half]]
    return [*_RING[half], *upper, *((k, k + half) for k in range(half))]


def _node_at(
    mesh: Mesh, graph: sparse.csr_matrix, corners: np.ndarray, point: np.ndarray, place: str
) -> int:
    distance = norm(mesh.points[corners] - point)
    node = corners[distance.argmin()]
    if distance.min() > max(graph[node].max(), graph[:, node].max()):
        cause = f"the node nearest to {point.tolist()} is {distance.min():.0f} mm away"
        raise InputError(cause, None, f"{place}.points", "Give points on the plate, in mm")
    return int(node)


def _nodes_by_id(mesh: Mesh, corners: np.ndarray, addition: Addition) -> list[int]:
    found = np.flatnonzero(np.isin(mesh.node_ids, addition.node_ids))
    by_id = dict(zip(mesh.node_ids[found].tolist(), found.tolist(), strict=True))
    for node_id in addition.node_ids:
        if node_id not in by_id:
            cause, remedy = f"the model has no node {node_id}", "Give the solver's node ids"
            raise InputError(cause, None, f"{addition.place}.nodes", remedy)
    nodes = np.array([by_id[node_id] for node_id in addition.node_ids])
    return nodes[np.isin(nodes, corners)].tolist()  # mid-side nodes lie on the way anyhow
