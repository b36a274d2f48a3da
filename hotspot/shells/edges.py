"""Which sides of shells lie on the same edge of the mesh."""

from dataclasses import dataclass

import numpy as np

from weldtoe.hotspot.shells.facets import Facets


@dataclass(frozen=True, eq=False)
class Edges:
    """The sides, grouped by edge.

    Attributes:
        sides: all sides that are not void, edge after edge.
        first: (edges,) where each edge starts in `sides`.
        count: (edges,) how many shells meet there.
        keys: (edges,) rising; see `edge_keys`.
        doubled: the cells that are left out because another has the same corners.
    """

    sides: np.ndarray
    first: np.ndarray
    count: np.ndarray
    keys: np.ndarray
    doubled: np.ndarray

    @classmethod
    def of(cls, facets: Facets) -> "Edges":
        edges = _group(facets, np.empty(0, dtype=np.int64))
        # A doubled element would turn each of its edges into a junction.
        crowded = edges.sides_of(np.flatnonzero(edges.count > 2))[0] >> 2
        suspects = np.flatnonzero(np.bincount(crowded) >= 2)
        distinct = np.sort(facets.corners[suspects], axis=1)
        distinct[:, 1:][np.diff(distinct, axis=1) == 0] = -1
        _, kept = np.unique(np.sort(distinct, axis=1), axis=0, return_index=True)
        return edges if len(kept) == len(suspects) else _group(facets, np.delete(suspects, kept))

    def sides_of(self, edges: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """All sides on `edges`, and for each its position in `edges`."""
        owner, within = members(self.count[edges])
        return self.sides[self.first[edges][owner] + within], owner


def edge_keys(start: np.ndarray, end: np.ndarray, node_count: int) -> np.ndarray:
    """One number for each pair of nodes, whichever comes first."""
    return np.minimum(start, end).astype(np.int64) * node_count + np.maximum(start, end)


def members(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For groups of these sizes, each member's group and its position within it."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def _group(facets: Facets, doubled: np.ndarray) -> Edges:
    start, end = facets.corners, np.roll(facets.corners, -1, axis=1)
    is_real = start != end
    is_real[doubled] = False
    is_real[(start[:, 0] == start[:, 2]) | (start[:, 1] == start[:, 3])] = False
    is_real[np.count_nonzero(is_real, axis=1) < 3] = False
    sides = np.flatnonzero(is_real)
    keys = edge_keys(start, end, len(facets.mesh.points)).ravel()[sides]
    order = np.argsort(keys)
    keys = keys[order]
    first = np.flatnonzero(np.diff(keys, prepend=-1))
    return Edges(sides[order], first, np.diff(first, append=len(keys)), keys[first], doubled)
