"""Blocks of quadratic elements, joined where their nodes coincide."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

_QUAD_EDGES = [(0, 1), (1, 2), (2, 3), (3, 0)]
_TRIANGLE_EDGES = [(0, 1), (1, 2), (2, 0)]
# The corners between which each mid-side node lies, in CalculiX's order.
_EDGES = {
    "S6": _TRIANGLE_EDGES,
    "S8R": _QUAD_EDGES,
    "C3D10": [*_TRIANGLE_EDGES, (0, 3), (1, 3), (2, 3)],
    "C3D20R": [
        *_QUAD_EDGES,
        *[(a + 4, b + 4) for a, b in _QUAD_EDGES],
        *[(a, a + 4) for a in range(4)],
    ],
}


@dataclass(frozen=True, eq=False)
class Block:
    """Elements of one type and thickness. Blocks with the same name make one element set.

    Attributes:
        name: the element set.
        element: CalculiX's element type.
        nodes: (elements, nodes of each, 3) coordinates.
        thickness: of a shell; None for solids.
    """

    name: str
    element: str
    nodes: np.ndarray
    thickness: float | None = None

    def mapped(self, to_space: Callable[[np.ndarray], np.ndarray]) -> "Block":
        """The block with every node moved, so that mid-side nodes follow a curve too."""
        return replace(self, nodes=to_space(self.nodes))


def quadratic(
    name: str, element: str, corners: np.ndarray, thickness: float | None = None
) -> Block:
    """A block of straight-sided elements from their `corners` (elements, corners of each, 3)."""
    middles = corners[:, _EDGES[element]].mean(axis=2)
    return Block(name, element, np.concatenate([corners, middles], axis=1), thickness)


class Mesh:
    """Blocks joined into one mesh. Nodes and elements are numbered from 1.

    Attributes:
        blocks: as given.
        points: (nodes, 3) coordinates; node n is row n - 1.
        connectivity: for each block, (elements, nodes of each) node numbers.
        element_ids: for each block, (elements,) element numbers.
    """

    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        nodes = np.concatenate([block.nodes.reshape(-1, 3) for block in blocks])
        # The odd offset keeps round coordinates away from the borders between bins.
        bins = np.floor(nodes * 1e3 + 0.3183).astype(np.int64)
        _, first, numbers = np.unique(bins, axis=0, return_index=True, return_inverse=True)
        self.points = nodes[first]
        shapes = np.array([block.nodes.shape[:2] for block in blocks])
        parts = np.split(numbers.ravel() + 1, np.cumsum(shapes.prod(axis=1))[:-1])
        self.connectivity = [part.reshape(shape) for part, shape in zip(parts, shapes, strict=True)]
        counts = np.cumsum(shapes[:, 0])
        self.element_ids = np.split(np.arange(1, counts[-1] + 1), counts[:-1])

    def nodes_at(
        self, x: float | None = None, y: float | None = None, z: float | None = None
    ) -> np.ndarray:
        """The numbers of the nodes that have all the given coordinates."""
        matches = [
            np.abs(self.points[:, axis] - value) < 1e-3
            for axis, value in enumerate((x, y, z))
            if value is not None
        ]
        return np.flatnonzero(np.all(matches, axis=0)) + 1

    def centres(self, *names: str) -> tuple[np.ndarray, np.ndarray]:
        """The numbers (n,) and the centres (n, 3) of the elements in the named sets."""
        chosen = [index for index, block in enumerate(self.blocks) if block.name in names]
        return (
            np.concatenate([self.element_ids[index] for index in chosen]),
            np.concatenate([self.blocks[index].nodes.mean(axis=1) for index in chosen]),
        )
