"""The shells, thickness and sets of a SIF file."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, Block, assemble_mesh, positions_of, sets_by_position
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.adapters.sesam.records import SifIndex, as_integers

# By Sesam's type number, with the position of each of VTK's nodes.
_SHELLS = {
    24: (CellType.QUAD4, [0, 1, 2, 3]),
    25: (CellType.TRI3, [0, 1, 2]),
    26: (CellType.TRI6, [0, 1, 2, 3, 4, 5]),
    28: (CellType.QUAD8, [0, 2, 4, 6, 1, 3, 5, 7]),
}
_SKIPPED_KINDS = {
    "beam": (2, 10, 15, 22, 23),
    "solid": (20, 21, 30, 31, 32, 33),
    "mass": (11,),
    "spring": (16, 18, 40),
}
_GEOMETRY_NUMBER, _BY_NODE, _NUMBERS_BY_NODE = 8, -1, 12
_NODE_SET, _ELEMENT_SET, _FIRST_MEMBER = 1, 2, 5


def read_mesh(index: SifIndex) -> tuple[Mesh, np.ndarray, dict[str, int]]:
    """The mesh with the user's ids, (cells,) Sesam's internal ones, and what was skipped."""
    with index.faults("IDENT"):
        if len(index.records("IDENT")) > 1:
            cause = "a file of several superelements is not read"
            raise InputError(cause, index.path, remedy="Export one first-level superelement")
    with index.faults("GCOORD"):
        coordinates = index.records("GCOORD")
        node_numbers, points = coordinates.integers(0), coordinates.columns(1, 3)
    with index.faults("GNODE"):
        nodes = index.records("GNODE")
        node_ids = nodes.integers(0)[_find(node_numbers, nodes.integers(1), "node")]
    with index.faults("GELMNT1"):
        elements = index.records("GELMNT1")
        types = elements.integers(2)
        blocks, numbers = [], []
        for code, (cell_type, order) in _SHELLS.items():
            chosen = elements[types == code]
            listed = as_integers(chosen.columns(4, cell_type.nodes))[:, order]
            ids = node_ids[_find(listed, node_numbers, "node")]
            blocks.append(Block(cell_type, chosen.integers(0), ids))
            numbers.append(chosen.integers(1))
    element_numbers = np.concatenate(numbers)
    with index.faults("GSETMEMB"):
        element_sets, node_sets = _sets(index)
    mesh = assemble_mesh(index.path, node_ids, points, blocks)
    with index.faults("GELREF1 and GELTH"):
        thickness = _thickness(index, element_numbers, mesh.corner_counts)

    skipped: Counter[str] = Counter()
    others = types[~np.isin(types, list(_SHELLS))]
    for code, count in zip(*np.unique(others, return_counts=True), strict=True):
        kinds = (kind for kind, codes in _SKIPPED_KINDS.items() if code in codes)
        skipped[next(kinds, f"type {code}")] += int(count)
    mesh = replace(
        mesh,
        thickness=thickness,
        element_sets=sets_by_position(element_sets, element_numbers),
        node_sets=sets_by_position(node_sets, node_numbers),
    )
    return mesh, element_numbers, dict(skipped)


def _find(wanted: np.ndarray, numbers: np.ndarray, kind: str) -> np.ndarray:
    found = positions_of(wanted, numbers)
    if (found == UNKNOWN).any():
        raise ValueError(
            f"the {kind} with internal number {wanted[found == UNKNOWN][0]} is missing"
        )
    return found


def _thickness(index: SifIndex, element_numbers: np.ndarray, corners: np.ndarray) -> np.ndarray:
    references, sections = index.records("GELREF1"), index.records("GELTH")
    references = references[_find(element_numbers, references.integers(0), "element")]
    # Sesam stores single precision: its 1.35000004E-02 is the 0.0135 that was typed.
    with np.errstate(over="ignore"):
        values = sections.columns(1, 1)[:, 0].astype(np.float32).astype(str).astype(float)

    def of(numbers: np.ndarray) -> np.ndarray:
        return np.append(values, np.nan)[positions_of(numbers, sections.integers(0))]

    numbers = references.integers(_GEOMETRY_NUMBER)
    thickness = of(numbers)
    for count in (3, 4):
        varies = (numbers == _BY_NODE) & (corners == count)
        by_node = references[varies].columns(_NUMBERS_BY_NODE, count)
        thickness[varies] = of(as_integers(by_node)).mean(axis=1)
    return thickness


def _sets(index: SifIndex) -> tuple[dict[str, np.ndarray], dict[str, np.ndarray]]:
    """Internal element numbers and node numbers by name. A long set takes several records."""
    names = index.names("TDSETNAM")
    records = index.records("GSETMEMB").without_headers()
    parts: dict[int, dict[str, list[np.ndarray]]] = defaultdict(lambda: defaultdict(list))
    ends = records.starts + np.minimum(records.integers(0), records.counts)
    for number, kind, start, end in zip(
        records.integers(1), records.integers(3), records.starts, ends, strict=True
    ):
        members = as_integers(records.values[start + _FIRST_MEMBER : end])
        parts[kind][names.get(number, f"set {number}")].append(members)
    element_sets, node_sets = (
        {name: np.concatenate(members) for name, members in parts[kind].items()}
        for kind in (_ELEMENT_SET, _NODE_SET)
    )
    return element_sets, node_sets
