"""The mesh, blocks and sets of an Exodus II file."""

from collections import Counter
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import Block, assemble_mesh
from weldtoe.adapters.exodus.netcdf import Variables
from weldtoe.adapters.mesh import SHELL_TYPES, CellType, Mesh

# By the first three letters of the type and the number of nodes. Nodes on faces are dropped.
_TYPES = {
    (name, count): cell_type
    for names, counts, cell_type in (
        ("TRI SHE", (3,), CellType.TRI3),
        ("TRI", (4,), CellType.TRI3),
        ("TRI SHE", (6, 7), CellType.TRI6),
        ("QUA SHE", (4, 5), CellType.QUAD4),
        ("QUA SHE", (8, 9), CellType.QUAD8),
        ("TET", (4, 5, 8), CellType.TET4),
        ("TET", (10, 11, 14, 15), CellType.TET10),
        ("WED", (6,), CellType.WEDGE6),
        ("WED", (15, 16, 18, 20, 21), CellType.WEDGE15),
        ("HEX", (8, 9), CellType.HEX8),
        ("HEX", (20, 27), CellType.HEX20),
    )
    for name in names.split()
    for count in counts
}
# Exodus lists the nodes of the upright edges before those of the top.
_ORDERS = {
    CellType.HEX20: [*range(12), *range(16, 20), *range(12, 16)],
    CellType.WEDGE15: [*range(9), *range(12, 15), *range(9, 12)],
}
_BEAMS = ("BEA", "BAR", "TRU", "EDG", "ROD")


def read_mesh(path: Path, file: Variables) -> tuple[Mesh, dict[int, np.ndarray], dict[str, int]]:
    """The mesh, the cells of each block by its number from 1, and the count of what is left out."""
    if "coord" in file:
        given = file.read("coord").T
    else:
        given = np.column_stack([file.read(f"coord{a}") for a in "xyz" if f"coord{a}" in file])
    points = np.pad(given, ((0, 0), (0, 3 - given.shape[1])))
    node_ids = file.read("node_num_map") if "node_num_map" in file else 1 + np.arange(len(points))
    listed = {
        number: (name, file.read(f"connect{number}"))
        for number, name in _named(file, "eb", "block").items()
        if f"connect{number}" in file
    }
    total = sum(len(nodes) for _, nodes in listed.values())
    all_ids = file.read("elem_num_map") if "elem_num_map" in file else 1 + np.arange(total)

    blocks: list[Block] = []
    element_sets: dict[str, np.ndarray] = {}
    cells, skipped, first = {}, Counter[str](), 0
    for number, (name, nodes) in listed.items():
        ids, first = all_ids[first : first + len(nodes)], first + len(nodes)
        kind = file.attribute(f"connect{number}", "elem_type").upper()
        if nodes.ndim != 2 or (cell_type := _TYPES.get((kind[:3], nodes.shape[1]))) is None:
            skipped["beam" if kind[:3] in _BEAMS else kind] += len(nodes)
            continue
        if nodes.min(initial=1) < 1 or len(ids) != len(nodes):
            raise ValueError(f"the elements of {name} are not valid")
        nodes = nodes[:, _ORDERS.get(cell_type, slice(cell_type.nodes))]
        cells[number] = sum(len(block.element_ids) for block in blocks) + np.arange(len(ids))
        # An unnamed attribute is not trusted: meshers fill it with 1.
        attributes = [name.lower() for name in file.names(f"attrib_name{number}")]
        thickness: np.ndarray | float = np.nan
        if "thickness" in attributes and cell_type in SHELL_TYPES:
            thickness = file.read(f"attrib{number}")[:, attributes.index("thickness")]
        blocks.append(Block(cell_type, ids, node_ids[nodes - 1], thickness))
        element_sets[name] = np.concatenate([element_sets.get(name, ids[:0]), ids])
    element_sets |= _sets(file, "els", "elem", "element_set", all_ids)
    node_sets = _sets(file, "ns", "node", "node_set", node_ids)
    mesh = assemble_mesh(path, node_ids, points, blocks, element_sets, node_sets)
    return mesh, cells, dict(skipped)


def _named(file: Variables, prefix: str, kind: str) -> dict[int, str]:
    """The names of the blocks or sets by their number from 1; their id where they have none."""
    ids = file.read(f"{prefix}_prop1") if f"{prefix}_prop1" in file else np.empty(0)
    names = file.names(f"{prefix}_names") or [""] * len(ids)
    return {n: name or f"{kind}_{i}" for n, (i, name) in enumerate(zip(ids, names, strict=True), 1)}


def _sets(
    file: Variables, prefix: str, entity: str, kind: str, ids: np.ndarray
) -> dict[str, np.ndarray]:
    return {
        name: ids[file.read(f"{entity}_{prefix}{number}") - 1]
        for number, name in _named(file, prefix, kind).items()
        if f"{entity}_{prefix}{number}" in file
    }
