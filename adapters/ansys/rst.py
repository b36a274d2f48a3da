"""Ansys result files."""

from pathlib import Path

import numpy as np

from weldtoe.adapters.ansys.elements import read_elements
from weldtoe.adapters.ansys.isolation import read_records
from weldtoe.adapters.ansys.stresses import bending_work, euler_axes, is_top_first, stored_faces
from weldtoe.adapters.assembly import UNKNOWN, positions_of
from weldtoe.adapters.damage import reading
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.result_file import ResultFile, Step
from weldtoe.adapters.stress import Stress
from weldtoe.adapters.stress_builder import StressBuilder

_FORMAT = "Ansys result"
# The labels of /UNITS: SI, BIN, MKS and MPA.
_UNITS = {1: ("m", "Pa"), 4: ("in", "psi"), 5: ("m", "Pa"), 6: ("mm", "MPa")}
_NODE_COUNT, _ANALYSIS, _SECTORS, _GLOBAL_NODE_COUNT = 2, 7, 20, 48
_LOAD_STEP, _SUBSTEP, _IS_IMAGINARY = 4, 5, 18
_STATES = {
    1: "buckling factor {:g}",
    2: "mode shape at {:g} Hz, of arbitrary size",
    3: "{:g} Hz",
    6: "{:g} Hz",
    8: "spectrum result {:g}",
}
_NO_SUCH_FREEDOM = 2.0**100


class RstFile(ResultFile):
    """Each result set is a step, and so is each real set with the imaginary one after it."""

    def __init__(self, path: Path) -> None:
        model = read_records(path)
        header = model["header"]
        if header[_SECTORS] > 1:
            remedy = "Solve the whole structure, or export the expanded stresses as a table"
            raise InputError("cyclic symmetry results are not read", path, remedy=remedy)
        if header[_GLOBAL_NODE_COUNT] > header[_NODE_COUNT]:
            cause = "this is one process's part of a distributed solution"
            raise InputError(cause, path, remedy="Give the combined file (COMBINE,RST)")
        mesh, self._groups, skipped = read_elements(path, model)
        super().__init__(path, mesh)
        self._path = path
        self._node_angles = model["nodes"][:, 3:]
        self.skipped = skipped
        self.length_unit, self.stress_unit = _UNITS.get(int(model["units"]), (None, None))

        sets, times = model["sets"], model["times"]
        self._sets: list[list[int]] = []
        for index, is_imaginary in enumerate(sets[:, _IS_IMAGINARY]):
            if is_imaginary and self._sets and self._sets[-1] == [index - 1]:
                self._sets[-1].append(index)
            elif is_imaginary:
                cause = f"its set {index + 1} is an imaginary part with no real part before it"
                raise InputError(cause, path, remedy="Write both parts of a harmonic solution")
            else:
                self._sets.append([index])
        state = _STATES.get(int(header[_ANALYSIS]), "time {:g}")
        for real, *imaginary in self._sets:
            name = f"load step {sets[real, _LOAD_STEP]}, substep {sets[real, _SUBSTEP]}, {state}"
            self.steps.append(Step(name.format(times[real]), float(times[real]), bool(imaginary)))

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        with reading(self._path, _FORMAT):
            parts, rotations = [], []
            for set_index in self._sets[index]:
                result = read_records(self._path, set_index)
                parts.append([stored_faces(group, result) for group in self._groups])
                rotations.append(self._rotations(result))
            for has_section in (False, True):
                self._put_bottom_first(parts, rotations, has_section)
        builder = StressBuilder(self.mesh)
        for group, real, *imaginary in zip(self._groups, *parts, strict=True):
            faces = real + 1j * imaginary[0] if imaginary else real
            builder.add(group.cells, faces[:, -1], faces[:, 0] if group.is_shell else None)
        if not builder.served.any():
            raise InputError(
                "it holds no stresses, or not the element axes that they are given in",
                self.path,
                f"step {index + 1}",
                "Solve with OUTRES,STRS,ALL and OUTRES,EANGL,ALL, or with OUTRES,ALL,ALL",
            )
        return builder.build()

    def _rotations(self, result: dict[str, np.ndarray]) -> np.ndarray:
        """(nodes, 3) about the global axes; NaN where there are none."""
        rotations = np.full((len(self.mesh.points), 3), np.nan)
        if "rotations" in result:
            nodes = positions_of(result["rotated_ids"], self.mesh.node_ids)
            known = (nodes != UNKNOWN) & (np.abs(result["rotations"]) < _NO_SUCH_FREEDOM).all(
                axis=1
            )
            rotations[nodes[known]] = result["rotations"][known]
        return np.einsum("ni,nij->nj", rotations, euler_axes(self._node_angles))

    def _put_bottom_first(
        self, parts: list[list[np.ndarray]], rotations: list[np.ndarray], has_section: bool
    ) -> None:
        """With KEYOPT(8) = 0, some files store the top first, against the format's description."""
        mesh, work, doubtful = self.mesh, np.zeros(2), []
        for part, turned in zip(parts, rotations, strict=True):
            for group, faces in zip(self._groups, part, strict=True):
                chosen = ~group.stores_layers & (group.has_section == has_section)
                if group.is_shell and chosen.any():
                    nodes = mesh.connectivity[mesh.slots(group.cells[chosen], len(group.corners))]
                    work += bending_work(mesh.points[nodes], turned[nodes], faces[chosen]).sum(0)
                    doubtful.append((faces, chosen))
        if not doubtful:
            return
        top_first = is_top_first(work, [faces[chosen] for faces, chosen in doubtful])
        if top_first is None:
            raise InputError(
                "with KEYOPT(8) = 0 only the nodal rotations tell a shell's top from its bottom, "
                "and here they are missing or do not fit the stresses",
                self.path,
                remedy="Solve with KEYOPT(8) = 2, or with OUTRES,NSOL,ALL",
            )
        if top_first:
            for faces, chosen in doubtful:
                faces[chosen] = faces[chosen, ::-1]


def open_rst(path: Path) -> RstFile:
    with reading(path, _FORMAT):
        return RstFile(path)
