"""Chains edges into welds, and measures along them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra

from weldtoe.hotspot.vectors import norm


@dataclass(frozen=True, eq=False)
class Chains:
    """Unbranched lines of edges.

    Attributes:
        chain: (edges,) the line of each edge.
        length: (chains,).
        station: (edges,) the distance from the line's start to the edge's middle.
        links: (links, 2) pairs of *tips* that join; tip ``2 * edge + k`` is the edge's node k.
        open_tips: the tips at which lines end.
    """

    chain: np.ndarray
    length: np.ndarray
    station: np.ndarray
    links: np.ndarray
    open_tips: np.ndarray


def chain_edges(points: np.ndarray, nodes: np.ndarray, signature: np.ndarray) -> Chains:
    """Join (edges, 2) `nodes` where just two meet whose (edges, k) `signature` is the same."""
    order = np.argsort(nodes.ravel(), kind="stable")
    links = order[np.bincount(nodes.ravel())[nodes.ravel()[order]] == 2].reshape(-1, 2)
    first, second = (signature[column >> 1] for column in links.T)
    links = links[np.isclose(first, second, rtol=2e-3, equal_nan=True).all(axis=1)]
    open_tips = np.setdiff1d(np.arange(nodes.size), links, assume_unique=True)
    chain = groups(links >> 1, len(nodes))

    ends = points[nodes]
    size = norm(ends[:, 1] - ends[:, 0])
    # A line starts at its end with the lowest coordinates, whatever the numbering.
    is_open = np.isin(np.arange(nodes.size), open_tips)
    x, y, z = ends.reshape(-1, 3).round(2).T
    towards = ends[:, ::-1].reshape(-1, 3).round(2).T
    ranked = np.lexsort((*towards[::-1], z, y, x, ~is_open, np.repeat(chain, 2)))
    starts = ranked[np.flatnonzero(np.diff(chain[ranked >> 1], prepend=-1))]
    one, other = (links[~np.isin(links, starts).any(axis=1)] >> 1).T
    steps = sparse.csr_matrix(((size[one] + size[other]) / 2, (one, other)), (len(size),) * 2)
    station = dijkstra(steps, directed=False, indices=starts >> 1, min_only=True)
    station += size[starts >> 1][chain] / 2
    return Chains(chain, np.bincount(chain, size), station, links, open_tips)


def groups(pairs: np.ndarray, count: int) -> np.ndarray:
    """(count,) numbers that are equal for items joined through (k, 2) `pairs`."""
    graph = sparse.csr_matrix((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), (count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)
