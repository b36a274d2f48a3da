"""The model that every format must carry unchanged, and what a test writer provides."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from weldtoe.adapters import CellType, Mesh

LINEAR_SHELLS = (CellType.TRI3, CellType.QUAD4)
SHELLS = (*LINEAR_SHELLS, CellType.TRI6, CellType.QUAD8)
SOLIDS = tuple(cell_type for cell_type in CellType if cell_type not in SHELLS)

_TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
_SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
# The corners, and the two corners beside each mid-side node, as VTK numbers them.
_SHAPES = {
    "TRI": (_TRIANGLE, "01 12 20"),
    "QUAD": (_SQUARE, "01 12 23 30"),
    "TET": ([*_TRIANGLE, (0, 0, 1)], "01 12 20 03 13 23"),
    "WEDGE": (_TRIANGLE + [(x, y, 1) for x, y, _ in _TRIANGLE], "01 12 20 34 45 53 03 14 25"),
    "HEX": (_SQUARE + [(x, y, 1) for x, y, _ in _SQUARE], "01 12 23 30 45 56 67 74 04 15 26 37"),
}
_ROW, _COLUMN = [0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]


@dataclass(frozen=True)
class Element:
    """One element in mm and MPa. It shares no node with another.

    Attributes:
        node_ids: (nodes,) in VTK's order.
        points: (nodes, 3).
        thickness: NaN for a solid.
        axes: (3, 3) the rows of a frame along no edge. A shell's third is its normal.
        top: (cases, nodes, 6) global xx yy zz xy yz xz. Mid-side values are their corners' mean,
            and the value at the centre is the mean of all corners. A shell's are plane stress.
        bottom: likewise; for a solid, equal to `top`.
    """

    id: int
    cell_type: CellType
    node_ids: np.ndarray
    points: np.ndarray
    thickness: float
    axes: np.ndarray
    top: np.ndarray
    bottom: np.ndarray

    @property
    def is_shell(self):
        return self.cell_type in SHELLS


@dataclass(frozen=True)
class Sample:
    """Three elements of each type, with two load cases. `sets` holds element ids by name."""

    elements: list[Element]
    sets: dict[str, list[int]]
    is_complex: bool
    case_count: int = 2

    @property
    def mesh(self):
        def joined(name):
            return np.concatenate([np.atleast_1d(getattr(e, name)) for e in self.elements])

        types, points = joined("cell_type").astype(np.uint8), joined("points")
        slots = np.arange(len(points))
        return Mesh(points, types, slots, joined("node_ids"), joined("id"), joined("thickness"))

    def faces(self, case):
        """(slots, 6) top and bottom of a case, counted from 0, in the order of `mesh`."""
        top = np.concatenate([element.top[case] for element in self.elements])
        return top, np.concatenate([element.bottom[case] for element in self.elements])


@dataclass(frozen=True)
class Written:
    """What to open, the keywords of `Model.read` for each case, and more for `open_model`."""

    source: object
    cases: list[dict] = field(default_factory=lambda: [{"step": 1}, {"step": 2}])
    options: dict = field(default_factory=dict)


@dataclass(frozen=True)
class Writer:
    """One variant of a format. Each module under writers/ lists its own in `WRITERS`.

    Attributes:
        write: writes a sample into a folder.
        cell_types: those that the sample is to hold.
        is_complex: whether its stresses are to be complex.
        keeps: which of "node_ids", "element_ids", "sets" and "thickness" come back.
        tolerance: of coordinates and stresses, relative to the largest.
    """

    name: str
    write: Callable[[Path, Sample], Written]
    cell_types: tuple[CellType, ...] = tuple(CellType)
    is_complex: bool = False
    keeps: tuple[str, ...] = ("node_ids", "element_ids", "sets", "thickness")
    tolerance: float = 1e-6


def in_axes(stress, axes):
    """(..., 6) global stresses in the frame whose rows are `axes`; both xx yy zz xy yz xz."""
    tensor = np.zeros((*stress.shape[:-1], 3, 3), dtype=stress.dtype)
    tensor[..., _ROW, _COLUMN] = tensor[..., _COLUMN, _ROW] = stress
    return np.einsum("ai,...ij,bj->...ab", axes, tensor, axes)[..., _ROW, _COLUMN]


def make_sample(cell_types=tuple(CellType), is_complex=False, seed=0):
    """Distorted elements, each turned its own way, with ids in no order."""
    rng = np.random.default_rng(seed)
    types = [cell_type for cell_type in cell_types for _ in range(3)]
    element_ids = rng.choice(np.arange(100, 9000), len(types), replace=False).tolist()
    free_ids = iter(rng.choice(np.arange(100, 90000), 20 * len(types), replace=False))
    elements = []
    for number, cell_type in enumerate(types):
        corners, edges = _SHAPES[cell_type.name.rstrip("0123456789")]
        count, is_shell = len(corners), cell_type in SHELLS
        between = [np.eye(count)[[int(a), int(b)]].mean(axis=0) for a, b in edges.split()]
        weights = np.vstack([np.eye(count), *between])[: cell_type.nodes]
        local = 100 * (corners + rng.uniform(-0.15, 0.15, (count, 3)) * [1, 1, not is_shell])
        turn = Rotation.from_rotvec(rng.normal(size=3)).as_matrix()
        values = rng.uniform(-100, 100, (2, 2, count, 6))
        if is_complex:
            values = values + 1j * rng.uniform(-100, 100, values.shape)
        if is_shell:
            values = values * [1, 1, 0, 1, 0, 0]
        top, bottom = in_axes(weights @ values, turn.T)
        elements.append(
            Element(
                id=element_ids[number],
                cell_type=cell_type,
                node_ids=np.array([next(free_ids) for _ in weights]),
                points=weights @ local @ turn + 300 * np.array([number % 6, number // 6, 1]),
                thickness=8.0 + 2 * (number % 3) if is_shell else np.nan,
                axes=Rotation.from_rotvec([0, 0, 0.7]).as_matrix() @ turn,
                top=top,
                bottom=bottom if is_shell else top,
            )
        )
    return Sample(elements, {"DECK": element_ids[::2], "SIDE": element_ids[1:3]}, is_complex)
