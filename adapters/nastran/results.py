"""From Nastran's tables of element stresses to a load case. HDF5 and OP2 share this."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, positions_of
from weldtoe.adapters.axes import plane_stress_to_global, stress_to_global
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.nastran.bulk import ELEMENT_CARDS, Bulk, Structure
from weldtoe.adapters.nastran.element_axes import shell_axes
from weldtoe.adapters.nastran.systems import BASIC
from weldtoe.adapters.result_file import ResultFile, Step
from weldtoe.adapters.stress import NO_ROW, Stress, StressLayout

_STATIC, _FREQUENCY, _TRANSIENT = 1, 5, 6
_SHAPES = {2: "mode", 8: "buckling mode", 9: "complex mode"}
_FIBRE_TOLERANCE = 1e-3
_SAME_RUN = "Use the deck and the results of the same run"


@dataclass(frozen=True, eq=False)
class StressTable:
    """The stresses of one kind of element in one step. Point 0 is the centre; corners may follow.

    Attributes:
        card: the name of the elements' card.
        element_ids: (n,).
        nodes: (n, points - 1) the node ids of the corners.
        values: for shells (n, points, 2, 3), xx yy xy at two fibres in the element's axes;
            for solids (n, points, 6), xx yy zz xy yz zx.
        fibres: for shells, (n, points, 2) the distance of each fibre along the normal.
        systems: for solids, (n,) the coordinate system of the stresses.
    """

    card: str
    element_ids: np.ndarray
    nodes: np.ndarray
    values: np.ndarray
    fibres: np.ndarray | None = None
    systems: np.ndarray | None = None


def describe_step(title: str, analysis: int, value: float, mode: int, is_complex: bool) -> Step:
    """`analysis` is Nastran's approach code, and `value` its time, frequency or load factor."""
    if analysis == _STATIC:
        return Step(title, None, is_complex)
    if analysis in _SHAPES:
        return Step(f"{title}, {_SHAPES[analysis]} {mode}, of arbitrary size", None, is_complex)
    state = {_FREQUENCY: "{:g} Hz", _TRANSIENT: "time {:g}"}.get(analysis, "load step {:g}")
    return Step(f"{title}, {state.format(value)}", value, is_complex)


class NastranFile(ResultFile):
    """Each subcase, frequency, time or mode with stresses of shells or solids is a step."""

    def __init__(self, path: Path, bulk: Bulk) -> None:
        self._structure = structure = Structure(bulk.files[0] if bulk.files else path, bulk)
        super().__init__(path, structure.mesh)
        self.skipped, self.notes, self.companions = structure.skipped, structure.notes, bulk.files

    def _tables(self, index: int) -> Iterable[StressTable]:
        raise NotImplementedError

    def _set_steps(self, steps: list[Step]) -> None:
        self.steps = steps
        if not steps:
            self.notes.append("There are no stresses of shells or solids. Ask for STRESS(CORNER).")

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        mesh, first_row = self.mesh, 0
        rows, at_centre = np.full(len(mesh.connectivity), NO_ROW), np.zeros(mesh.cell_count, bool)
        tops, bottoms = [np.empty((0, 6))], [np.empty((0, 6))]
        for whole in self._tables(index):
            table, cells = self._on_mesh(whole)
            if not len(cells):
                continue
            has_corners = self._has_corners(table, cells)
            points = slice(1, None) if has_corners else slice(1)
            with np.errstate(all="ignore"):
                if table.fibres is None:
                    top = bottom = self._of_solids(table, points)
                else:
                    top, bottom = self._of_shells(table, table.fibres, cells, points, thickness)
            numbers = first_row + np.arange(top.size // 6).reshape(top.shape[:2])
            numbers[~np.isfinite(top).all(axis=2) | ~np.isfinite(bottom).all(axis=2)] = NO_ROW
            if has_corners:
                rows[mesh.slots(cells, top.shape[1])] = numbers
            for count in np.unique(mesh.node_counts[cells]) if not has_corners else ():
                chosen = mesh.node_counts[cells] == count
                rows[mesh.slots(cells[chosen], count)] = numbers[chosen]
            at_centre[cells] = not has_corners
            tops.append(top.reshape(-1, 6))
            bottoms.append(bottom.reshape(-1, 6))
            first_row += numbers.size
        top = np.concatenate(tops)
        bottom = np.concatenate(bottoms) if mesh.is_shell.any() else top
        return Stress(StressLayout(rows, at_centre), top, bottom)

    def _on_mesh(self, table: StressTable) -> tuple[StressTable, np.ndarray]:
        """The table without its layered elements, and the cell of each of the others."""
        kept = ~np.isin(table.element_ids, self._structure.layered_ids)
        if not kept.all():
            arrays = {k: v[kept] for k, v in vars(table).items() if isinstance(v, np.ndarray)}
            table = StressTable(table.card, **arrays)
        mesh, shape = self.mesh, ELEMENT_CARDS[table.card]
        cells = positions_of(table.element_ids, mesh.element_ids)
        types = [t for other in ELEMENT_CARDS.values() if other[0] == shape[0] for t in other]
        is_stray = (cells == UNKNOWN) | ~np.isin(np.append(mesh.cell_types, 0)[cells], types)
        if is_stray.any():
            cause = f"it has stresses as a {table.card}, but the mesh has no such element"
            raise InputError(
                cause, self.path, f"element {table.element_ids[is_stray][0]}", _SAME_RUN
            )
        return table, cells

    def _has_corners(self, table: StressTable, cells: np.ndarray) -> bool:
        mesh, count = self.mesh, ELEMENT_CARDS[table.card][0].corners
        if table.nodes.shape[1] != count:
            return False
        differs = (table.nodes != mesh.node_ids[mesh.connectivity[mesh.slots(cells, count)]]).any(1)
        if not differs.any():
            return True
        place, first = f"element {table.element_ids[differs][0]}", table.nodes[differs][0]
        if table.fibres is None and first.max() <= count:
            cause = "stresses at the Gauss points of solids are not read"
            raise InputError(cause, self.path, place, "Leave STRESS blank on the PSOLID card")
        raise InputError(
            "its stresses are at other nodes than its own", self.path, place, _SAME_RUN
        )

    def _of_shells(
        self,
        table: StressTable,
        fibres: np.ndarray,
        cells: np.ndarray,
        points: slice,
        thickness: np.ndarray,
    ) -> tuple[np.ndarray, np.ndarray]:
        values, fibres = table.values[:, points], fibres[:, points].astype(float)
        outer = np.abs(fibres).max(axis=2)
        half = np.broadcast_to(thickness[cells, None] / 2, outer.shape)
        half = np.where(self._structure.is_tapered[cells, None] | np.isnan(half), outer, half)
        x, y = shell_axes(self.mesh, cells, table.card in ("CTRIA6", "CQUAD8"))
        if x.shape[1] > values.shape[1]:
            cause = f"centre stresses of a {table.card} without those at its corners are not read"
            raise InputError(cause, self.path, remedy="Ask for STRESS(CORNER)")

        faces, is_moved = [], np.zeros(len(cells), dtype=bool)
        for face in (half, -half):
            share = (face - fibres[..., 0]) / (fibres[..., 1] - fibres[..., 0])
            is_at_fibre = np.abs(np.abs(share - 0.5) - 0.5) < _FIBRE_TOLERANCE
            share = np.where(is_at_fibre, np.rint(share), share)[..., None]
            share[~np.isfinite(share)] = np.nan
            is_moved |= ~is_at_fibre.all(axis=1)
            local = (1 - share) * values[:, :, 0] + share * values[:, :, 1]
            faces.append(plane_stress_to_global(local, x, y))
        if is_moved.any():
            self._note(
                f"The stresses of {is_moved.sum()} {table.card} elements, first "
                f"{table.element_ids[is_moved][0]}, are given at other fibres than ±t/2. They are "
                "carried linearly to the faces. Check Z1, Z2 and that t is the one that was solved."
            )
        return faces[0], faces[1]

    def _of_solids(self, table: StressTable, points: slice) -> np.ndarray:
        values = table.values[:, points].astype(np.result_type(table.values, float))
        systems = np.zeros(len(values), dtype=int) if table.systems is None else table.systems
        for number in np.unique(systems[systems != BASIC]).tolist():
            chosen = systems == number
            try:
                if number < 0:
                    raise ValueError("stresses of solids in element axes are not read")
                if (system := self._structure.systems.get(number)).kind != "R":
                    raise ValueError("stresses in cylindrical or spherical axes are not read")
            except ValueError as error:
                place, remedy = (
                    f"element {table.element_ids[chosen][0]}",
                    "Set CORDM on PSOLID to 0",
                )
                raise InputError(str(error), self.path, place, remedy) from error
            values[chosen] = stress_to_global(values[chosen], system.axes)
        return values

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)
