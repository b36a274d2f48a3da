"""Where in the mesh the rows of a table of stresses belong."""

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, positions_of
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.tables import Table

_ID_WORDS = ("", " id", " label", " no", " number")
_ELEMENT = ("eid", *(name + word for name in ("element", "elem") for word in _ID_WORDS))
_NODE = ("nid", *(name + word for name in ("node", "grid") for word in _ID_WORDS))
_POINT = ("intpt", "int point", "integration point", "gauss point", "ip")
_OTHER_MESH = "Give the table that belongs to this model"


class Places:
    """A place is a node, a cell's centre, or a slot. Slots are counted after the cells.

    Attributes:
        by_node: whether the places are nodes.
        count: the number of places.
        of_rows: (rows,) each row's place; `UNKNOWN` for an element that the mesh leaves out.
        is_shell: (rows,) whether the row belongs to a shell.
        points: (rows,) the number of the row's integration point, or 0.
    """

    def __init__(self, table: Table, mesh: Mesh, skipped_count: int) -> None:
        self.by_node = not table.has(*_ELEMENT)
        self.points = np.zeros(len(table), dtype=np.int64)
        if self.by_node and not table.has(*_NODE):
            remedy = "Name a column element, or node, or have both"
            raise InputError("no column holds the ids", table.path, "header", remedy)
        if self.by_node:
            self.count = len(mesh.points)
            self.of_rows = positions_of(_ids(table, _NODE), mesh.node_ids)
            if (self.of_rows == UNKNOWN).any():
                row = int(np.argmax(self.of_rows == UNKNOWN))
                raise table.error(
                    row, table.position(*_NODE), "is no node of the mesh", _OTHER_MESH
                )
            on_shell = np.zeros(self.count, dtype=bool)
            on_shell[mesh.connectivity[np.repeat(mesh.is_shell, mesh.node_counts)]] = True
            self.is_shell = on_shell[self.of_rows]
            return

        ids = _ids(table, _ELEMENT)
        cells = positions_of(ids, mesh.element_ids)
        is_known = cells != UNKNOWN
        if len(np.unique(ids[~is_known])) > skipped_count or not is_known.any():
            cause = "is no shell or solid of the mesh"
            raise table.error(int(is_known.argmin()), table.position(*_ELEMENT), cause, _OTHER_MESH)
        self.count = mesh.cell_count + len(mesh.connectivity)
        self.is_shell = mesh.is_shell[cells] & is_known
        self.of_rows = cells
        if table.has(*_POINT):
            self.points = _ids(table, _POINT, allow_blanks=True)
        if table.has(*_NODE):
            nodes = _ids(table, _NODE, allow_blanks=True)
            rows = np.flatnonzero(is_known & (nodes != 0))
            slots = _slots(mesh, cells[rows], positions_of(nodes[rows], mesh.node_ids))
            if len(strays := rows[slots == UNKNOWN]):
                cause = f"is no node of element {ids[strays[0]]}"
                raise table.error(strays[0], table.position(*_NODE), cause, _OTHER_MESH)
            self.of_rows[rows] = mesh.cell_count + slots

    def gather(self, table: Table, rows: np.ndarray, values: np.ndarray) -> np.ndarray:
        """(places, 6) from the chosen rows of (rows, 6): integration points are averaged."""
        rows = np.flatnonzero(rows & (self.of_rows != UNKNOWN))
        rows = rows[np.lexsort((self.points[rows], self.of_rows[rows]))]
        places = self.of_rows[rows]
        repeats = np.flatnonzero((np.diff(places) == 0) & (np.diff(self.points[rows]) == 0))
        if len(repeats):
            first, second = table.lines[rows[repeats[0] : repeats[0] + 2]]
            raise InputError(
                f"it gives stresses for the same place as line {first}",
                table.path,
                f"line {second}",
                "Keep one load case to a table. Tell a shell's faces apart in a column named face",
            )
        gathered = np.full((self.count, 6), np.nan, dtype=values.dtype)
        if len(rows):
            starts = np.flatnonzero(np.diff(places, prepend=UNKNOWN))
            counts = np.diff(starts, append=len(rows))[:, None]
            gathered[places[starts]] = np.add.reduceat(values[rows], starts) / counts
        return gathered


def _ids(table: Table, names: tuple[str, ...], allow_blanks: bool = False) -> np.ndarray:
    values = np.nan_to_num(table.numbers(*names, allow_blanks=allow_blanks))
    if (wrong := (values != np.rint(values)) | (np.abs(values) > 2**53)).any():
        raise table.error(wrong.argmax(), table.position(*names), "is no id", "Give a whole number")
    return values.astype(np.int64)


def _slots(mesh: Mesh, cells: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    owners = np.repeat(np.arange(mesh.cell_count), mesh.node_counts)
    width = len(mesh.points) + 1
    return positions_of(cells * width + nodes, owners * width + mesh.connectivity)
