"""Meshes that meshio reads."""

import io
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import meshio
import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid import Grid
from weldtoe.adapters.grids.grid_file import DAMAGED, GridFile, library_errors
from weldtoe.adapters.registry import READERS

_VTK_CODES = {
    "vertex": 1,
    "line": 3,
    "line3": 21,
    "triangle": 5,
    "triangle6": 22,
    "triangle7": 34,
    "polygon": 7,
    "quad": 9,
    "quad8": 23,
    "quad9": 28,
    "tetra": 10,
    "tetra10": 24,
    "hexahedron": 12,
    "hexahedron20": 25,
    "hexahedron27": 29,
    "wedge": 13,
    "wedge15": 26,
    "wedge18": 32,
    "pyramid": 14,
    "pyramid13": 27,
    "VTK_LAGRANGE_TRIANGLE": 69,
    "VTK_LAGRANGE_QUADRILATERAL": 70,
    "VTK_LAGRANGE_TETRAHEDRON": 71,
    "VTK_LAGRANGE_HEXAHEDRON": 72,
}


def open_with_meshio(path: Path) -> GridFile:
    """Any format that has no reader of its own here."""
    if path.suffix.lower() not in meshio.extension_to_filetypes:
        remedy = f"Use one of {' '.join(READERS)}, or a mesh format that meshio reads"
        raise InputError(f"the suffix '{path.suffix}' is not a known format", path, remedy=remedy)
    # On a bad file meshio prints its reason and exits.
    with library_errors(path), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        try:
            return GridFile(path, grid_from_meshio(meshio.read(path)))
        except SystemExit:
            raise InputError("meshio cannot read it", path, remedy=DAMAGED) from None


def grid_from_meshio(mesh: meshio.Mesh) -> Grid:
    """Joins meshio's blocks, in their order."""
    sizes = [len(block) for block in mesh.cells]
    codes = [_VTK_CODES.get(block.type, 0) for block in mesh.cells]
    nodes = [
        np.asarray(block.data) if code else np.empty((len(block), 0), dtype=np.int64)
        for block, code in zip(mesh.cells, codes, strict=True)
    ]
    counts = np.repeat([block.shape[-1] for block in nodes], sizes).astype(np.int64)
    starts = np.cumsum([0, *sizes])
    return Grid(
        points=np.asarray(mesh.points),
        cell_types=np.repeat(codes, sizes).astype(np.uint8),
        offsets=np.concatenate([[0], np.cumsum(counts)]),
        connectivity=_joined([block.ravel() for block in nodes]),
        cell_arrays={name: _joined_field(parts) for name, parts in mesh.cell_data.items()},
        node_arrays={name: np.asarray(values) for name, values in mesh.point_data.items()},
        cell_sets={
            name: _joined(
                [np.add(p, start) for p, start in zip(parts, starts, strict=False) if p is not None]
            )
            for name, parts in mesh.cell_sets.items()
            if not name.startswith("gmsh:")
        },
        node_sets={name: _joined([members]) for name, members in mesh.point_sets.items()},
    )


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.empty(0, np.int64), *(np.asarray(p, np.int64) for p in parts)])


def _joined_field(parts: list[np.ndarray]) -> np.ndarray:
    """Element-node fields differ in width from block to block; the narrower are padded."""
    flat = [np.reshape(part, (len(part), -1)) for part in parts if len(part)] or [np.empty((0, 1))]
    width = max(part.shape[1] for part in flat)
    return np.concatenate(
        [
            np.hstack([part, np.full((len(part), width - part.shape[1]), np.nan)])
            if part.shape[1] < width
            else part
            for part in flat
        ]
    )
