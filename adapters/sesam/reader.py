"""Shell stresses from a Sesam SIF file."""

from functools import cached_property
from math import isclose
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, positions_of
from weldtoe.adapters.axes import plane_stress_to_global
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.result_file import ResultFile, Step
from weldtoe.adapters.sesam.geometry import read_mesh
from weldtoe.adapters.sesam.records import Records, SifIndex
from weldtoe.adapters.sesam.result_points import ResultPoints
from weldtoe.adapters.stress import NO_ROW, Stress, StressLayout
from weldtoe.adapters.units import MM_PER_UNIT, MPA_PER_UNIT

_XX_YY_XY = (1, 2, 4)
_FIRST_VALUE = 5
_EIGENVALUE_ANALYSIS = 1
_USE_A_TABLE = "Keep this file as the model, and export the stresses as a table"


class SifFile(ResultFile):
    """Each result case with stresses is a step."""

    def __init__(self, path: Path) -> None:
        self._index = index = SifIndex(path)
        mesh, self._element_numbers, skipped = read_mesh(index)
        super().__init__(path, mesh)
        self.skipped = skipped
        self.fields = [name for name in index.spans if name.startswith("RV")]
        self._cases = sorted(index.stress_spans)
        with index.faults("RDRESREF"):
            self.steps = _steps(index, self._cases)
        with index.faults("UNITS"):
            self.length_unit, self.stress_unit = _units(index)
        if not self.steps:
            self.notes.append("There are no stresses. Have Sestra store element results.")
        if "RDRESCMB" in index.spans:
            self.notes.append("Result combinations are listed only if their stresses are stored.")

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        mesh, step = self.mesh, self.steps[index]
        if step.is_complex:
            cause = "complex result cases of Sesam are not read, for want of a sample to check"
            raise InputError(cause, self.path, step.name, _USE_A_TABLE)
        if (mesh.node_counts > mesh.corner_counts).any():
            cause = "the stresses of Sesam's six- and eight-node shells (types 26, 28) are not read"
            raise InputError(cause, self.path, step.name, _USE_A_TABLE)

        case, points = self._cases[index], self._points
        faces = np.full((2, len(mesh.connectivity), 6), np.nan)
        with self._index.faults(f"RVSTRESS of {step.name}"):
            for piece in self._index.pieces("RVSTRESS", self._index.stress_spans[case]):
                records = piece.without_headers()
                cells = positions_of(records.integers(2), self._element_numbers)
                kept = (records.integers(1) == case) & (cells != UNKNOWN)
                kept &= records.integers(3) == points.variant[cells]
                kinds = records.integers(4)
                for kind in np.unique(kinds[kept]):
                    for corners in (3, 4):
                        chosen = kept & (kinds == kind) & (mesh.corner_counts[cells] == corners)
                        self._fill(faces, records[chosen], cells[chosen], corners, int(kind))
        rows = np.where(np.isnan(faces[0, :, 0]), NO_ROW, np.arange(len(mesh.connectivity)))
        return Stress(StressLayout(rows, np.zeros(mesh.cell_count, dtype=bool)), *faces)

    def _fill(
        self, faces: np.ndarray, records: Records, cells: np.ndarray, corners: int, kind: int
    ) -> None:
        components = self._components.get(kind, [])
        if not set(_XX_YY_XY) <= set(components):
            raise ValueError(f"RDSTRESS {kind} does not list the stresses xx, yy and xy")
        shape = (len(cells), 2 * (corners + 1), len(components))
        if (records.integers(0) != _FIRST_VALUE + shape[1] * shape[2]).any():
            raise ValueError("a record does not have a value for each point and component")
        values = records.columns(_FIRST_VALUE, shape[1] * shape[2]).reshape(shape)
        values = values[:, :, [components.index(code) for code in _XX_YY_XY]]
        values[~(np.abs(values) < np.finfo(np.float32).max)] = np.nan
        points, slots = self._points, self.mesh.slots(cells, corners)
        x_axis, y_axis = points.axes[cells, None, 0], points.axes[cells, None, 1]
        for face, at in zip(faces, (points.top, points.bottom), strict=True):
            local = values[np.arange(len(cells))[:, None], at[cells, :corners]]
            face[slots] = plane_stress_to_global(local, x_axis, y_axis)

    @cached_property
    def _points(self) -> ResultPoints:
        with self._index.faults("RDPOINTS"):
            points = ResultPoints(self._index, self.mesh, self._element_numbers)
        if (points.variant == UNKNOWN).all():
            cause = "no shell has result points at the corners of both its faces"
            raise InputError(cause, self.path, "RDPOINTS", _USE_A_TABLE)
        if points.misfits.any():
            self.notes.append(
                f"The result points of {points.misfits.sum()} shells, first element "
                f"{self.mesh.element_ids[points.misfits][0]}, do not lie at the corners of their "
                "faces. Their stresses are not read."
            )
        return points

    @cached_property
    def _components(self) -> dict[int, list[float]]:
        records = self._index.records("RDSTRESS").without_headers()
        return {
            int(kind): records.values[start + 3 : start + min(3 + count, length)].tolist()
            for kind, count, start, length in zip(
                records.integers(1),
                records.integers(2),
                records.starts,
                records.counts,
                strict=True,
            )
        }


def open_sif(path: Path) -> SifFile:
    """A formatted Sesam result file."""
    return SifFile(path)


def _steps(index: SifIndex, cases: list[int]) -> list[Step]:
    names, records = index.names("TDRESREF"), index.records("RDRESREF").without_headers()
    rows = positions_of(np.array(cases), records.integers(1))
    if (rows == UNKNOWN).any():
        raise ValueError(f"the result case {cases[rows.argmin()]} is not described")
    steps = []
    for case, analysis, is_complex in zip(
        cases, records.integers(4)[rows], records.integers(5)[rows], strict=True
    ):
        name = names.get(case, f"result case {case}")
        if analysis == _EIGENVALUE_ANALYSIS:
            name += ", mode shape of arbitrary size"
        steps.append(Step(name, is_complex=bool(is_complex)))
    return steps


def _units(index: SifIndex) -> tuple[str | None, str | None]:
    """The record gives the unit of length in metres and that of force in newtons."""
    factors = index.records("UNITS").without_headers().columns(2, 2)
    if not len(factors) or not 1e-9 < factors[0, 0] < 1e9:
        return None, None
    mm, newtons = 1000 * float(factors[0, 0]), float(factors[0, 1])
    length, stress = (
        next((unit for unit, known in table.items() if isclose(size, known, rel_tol=1e-5)), None)
        for size, table in ((mm, MM_PER_UNIT), (newtons / mm**2, MPA_PER_UNIT))
    )
    return length, stress
