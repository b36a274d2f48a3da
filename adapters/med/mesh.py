"""The mesh and the groups of a MED file."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np

from weldtoe.adapters.assembly import Block, assemble_mesh
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.med.datasets import read_array, split_names
from weldtoe.adapters.mesh import SHELL_TYPES, CellType, Mesh

_HEX20 = [0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17]
_WEDGE15 = [0, 2, 1, 3, 5, 4, 8, 7, 6, 11, 10, 9, 12, 14, 13]
_TET10 = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]
# Our type, MED's number of nodes, and the order of the nodes in a solid's mirror image.
_TYPES = {
    "TE4": (CellType.TET4, 4, _TET10[:4]),
    "T10": (CellType.TET10, 10, _TET10),
    "PE6": (CellType.WEDGE6, 6, _WEDGE15[:6]),
    "P15": (CellType.WEDGE15, 15, _WEDGE15),
    "P18": (CellType.WEDGE15, 18, _WEDGE15),
    "HE8": (CellType.HEX8, 8, _HEX20[:8]),
    "H20": (CellType.HEX20, 20, _HEX20),
    "H27": (CellType.HEX20, 27, _HEX20),
    "TR3": (CellType.TRI3, 3, [*range(3)]),
    "TR6": (CellType.TRI6, 6, [*range(6)]),
    "QU4": (CellType.QUAD4, 4, [*range(4)]),
    "QU8": (CellType.QUAD8, 8, [*range(8)]),
}
_SKIPPED = {
    "point": ("PO1",),
    "beam or edge": ("SE2", "SE3", "SE4"),
    "pyramid": ("PY5", "P13"),
    "COQUE_3D shell or face (TR7, QU9)": ("TR7", "QU9"),
}
# By the number of corners, the three that share an edge with the first.
_FIRST_EDGES = {4: [1, 2, 3], 6: [1, 2, 3], 8: [1, 3, 4]}
_GROUP_NAME_LENGTH = 80
NOT_READ = -1


@dataclass(frozen=True, eq=False)
class Geometry:
    """The elements of one of MED's types.

    Attributes:
        cell_type: ours.
        node_count: MED's number of nodes.
        mirror: the order of the nodes in the mirror image.
        is_mirrored: (elements in the file,) MED numbers solids as our mirror image, but not every
            program that writes it does.
        cells: (elements in the file,) the position of each in the mesh, or `NOT_READ`.
    """

    cell_type: CellType
    node_count: int
    mirror: list[int]
    is_mirrored: np.ndarray
    cells: np.ndarray


def read_mesh(
    path: Path, file: h5py.File, name: str, stressed: dict[str, np.ndarray | None]
) -> tuple[Mesh, dict[str, Geometry], dict[str, int]]:
    """The mesh, its geometries by MED's type, and the count of what is left out.

    `stressed` lists, by type, the elements that some field gives stresses for; None means all.
    """
    described = file["ENS_MAA"][name]
    if described.attrs.get("TYP", 0) != 0 or len(described) != 1:
        cause = "structured meshes and meshes that change in time are not read"
        raise InputError(cause, path, f"mesh {name}", "Write one unstructured mesh")
    (state,) = described.values()
    given = read_array(state["NOE/COO"]).reshape(described.attrs["ESP"], -1).T
    points = np.pad(given, ((0, 0), (0, 3 - given.shape[1])))
    node_ids = _ids(state["NOE"], len(points), 0)

    parts = dict(state.get("MAI", {}))
    counts = {kind: int(part["NOD"].attrs["NBR"]) for kind, part in parts.items() if "NOD" in part}
    # Unnumbered elements are counted through the file, in MED's order of types.
    ordered = sorted(counts, key=lambda kind: parts[kind].attrs.get("GEO", 0))
    before = dict(zip(ordered, np.cumsum([0, *map(counts.get, ordered)]), strict=False))
    skipped: dict[str, int] = defaultdict(int)
    for kind in counts.keys() - _TYPES.keys():
        skipped[next((k for k, kinds in _SKIPPED.items() if kind in kinds), kind)] += counts[kind]

    blocks: list[Block] = []
    families, geometries = [np.empty(0, int)], {}
    on_solid = np.zeros(len(points), dtype=bool)
    for kind in (kind for kind in _TYPES if kind in counts):
        cell_type, node_count, mirror = _TYPES[kind]
        nodes = read_array(parts[kind]["NOD"]).reshape(node_count, -1).T[:, : cell_type.nodes] - 1
        if nodes.min(initial=0) < 0:
            raise ValueError(f"a {kind} has no valid node")
        kept, is_mirrored = np.ones(len(nodes), dtype=bool), np.zeros(len(nodes), dtype=bool)
        if cell_type in SHELL_TYPES:
            # Faces that only carry loads are meshed like shells.
            kept = ~on_solid[nodes].all(axis=1)
            if kind in stressed:
                kept[slice(None) if stressed[kind] is None else stressed[kind]] = True
            skipped["face of a solid"] += int((~kept).sum())
        else:
            on_solid[nodes] = True
            edges = points[nodes[:, _FIRST_EDGES[cell_type.corners]]] - points[nodes[:, :1]]
            is_mirrored = np.linalg.det(edges) < 0
            nodes[is_mirrored] = nodes[is_mirrored][:, mirror]
        first = sum(len(block.element_ids) for block in blocks)
        cells = np.where(kept, first + np.cumsum(kept) - 1, NOT_READ)
        geometries[kind] = Geometry(cell_type, node_count, mirror, is_mirrored, cells)
        ids = _ids(parts[kind], len(nodes), before[kind])
        blocks.append(Block(cell_type, ids[kept], node_ids[nodes[kept]]))
        families.append(_families(parts[kind], len(nodes))[kept])

    element_ids = np.concatenate([np.empty(0, int), *(block.element_ids for block in blocks)])
    element_sets = _groups(file.get(f"FAS/{name}/ELEME"), np.concatenate(families), element_ids)
    node_families = _families(state["NOE"], len(points))
    node_sets = _groups(file.get(f"FAS/{name}/NOEUD"), node_families, node_ids)
    mesh = assemble_mesh(path, node_ids, points, blocks, element_sets, node_sets)
    return mesh, geometries, {kind: count for kind, count in sorted(skipped.items()) if count}


def _ids(part: h5py.Group, count: int, before: int) -> np.ndarray:
    return (
        read_array(part["NUM"]).reshape(count) if "NUM" in part else before + 1 + np.arange(count)
    )


def _families(part: h5py.Group, count: int) -> np.ndarray:
    return read_array(part["FAM"]).reshape(count) if "FAM" in part else np.zeros(count, dtype=int)


def _groups(
    described: h5py.Group | None, families: np.ndarray, ids: np.ndarray
) -> dict[str, np.ndarray]:
    """A group is the union of the families that name it."""
    numbers = defaultdict(list)
    for family in (described or {}).values():
        if "GRO/NOM" in family:
            for name in split_names(read_array(family["GRO/NOM"]).tobytes(), _GROUP_NAME_LENGTH):
                numbers[name].append(family.attrs["NUM"])
    return {name: ids[np.isin(families, listed)] for name, listed in numbers.items() if name}
