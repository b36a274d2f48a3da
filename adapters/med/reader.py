"""MED files, versions 3 and 4."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np

from weldtoe.adapters.damage import reading
from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.med.fields import (
    DISPLACEMENTS,
    PLANE_STRESSES,
    MedField,
    Piece,
    StateKey,
    list_fields,
    pieces_of,
)
from weldtoe.adapters.med.mesh import NOT_READ, read_mesh
from weldtoe.adapters.med.stresses import CaseReader, nodal_values
from weldtoe.adapters.result_file import Field, ResultFile, Step
from weldtoe.adapters.stress import COMPONENTS, Stress

_VERSIONS = (3, 4)
_THICKNESS = ("EP",)
_SHELL_OUTPUT = "For shells, write EFGE_ELNO or SIEF_ELGA, with DEPL"


class MedFile(ResultFile):
    """Each instant of each result that has stresses, or shell forces and moments, is a step."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with self._opened() as file:
            if (version := file["INFOS_GENERALES"].attrs["MAJ"]) not in _VERSIONS:
                remedy = "Write it with VERSION_MED = '3.3.1' or '4.1.0'"
                raise InputError(f"MED version {version} is not read", path, remedy=remedy)
            fields = list_fields(file)
            name = self._mesh_name(file, fields)
            self._fields = {field.name: field for field in fields if field.mesh == name}
            stresses = [field for field in self._fields.values() if field.gives_stress]
            mesh, self._geometries, skipped = read_mesh(path, file, name, _covered(file, stresses))
            super().__init__(path, mesh)
            self._is_plane = file["ENS_MAA"][name].attrs["ESP"] < 3
            for field in self._fields.values():
                if field.has(_THICKNESS) and field.states:
                    values = self._on_cells(file, field, min(field.states), _THICKNESS)[:, 0]
                    self.mesh = replace(mesh, thickness=np.where(mesh.is_shell, values, np.nan))
        self.skipped = skipped
        self.fields = list(self._fields)
        times = {(f.result, key): time for f in stresses for key, (_, time) in f.states.items()}
        self._states = sorted(times)
        self.steps = [
            Step(f"{result}, number {key[0]}, at {times[result, key]:g}", times[result, key])
            for result, key in self._states
        ]
        if self._is_plane:
            self.notes.append("The model is two-dimensional: its elements are read as membranes.")
        if not self.steps:
            self.notes.append(f"There are no stresses. Write SIGM_ELNO. {_SHELL_OUTPUT}.")

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        result, key = self._states[index]
        fields = [f for f in self._fields.values() if f.result == result and key in f.states]
        reader = CaseReader(self.mesh, self._geometries, self._is_plane, thickness)
        with self._opened() as file:
            pieces: list[Piece] = []
            # Of two fields in the same place, SIGM comes before SIEF, and both before EFGE.
            for field in sorted(fields, key=lambda field: field.name, reverse=True):
                if field.gives_stress:
                    pieces += pieces_of(file, field, key)
                elif field.name.endswith("DEPL") and field.has(DISPLACEMENTS):
                    for piece in pieces_of(file, field, key):
                        reader.displacements = nodal_values(piece, DISPLACEMENTS, self.mesh)
            builder = reader.read(pieces)
        self._note(reader.notes)
        if not builder.served.any():
            raise InputError(
                "no field gives the stresses of solids, or of both shell faces in known axes",
                self.path,
                f"step {index + 1}",
                f"{_SHELL_OUTPUT}, or name a field for each face with the keys top and bottom",
            )
        return builder.build()

    def read_field(self, name: str, index: int = 0) -> Field:
        if name not in self._fields:
            remedy = suggest(name, self._fields)
            raise InputError(f"there is no field '{name}'", self.path, remedy=remedy)
        field, place = self._fields[name], f"field '{name}'"
        key = self._states[index][1] if self._states else None
        if key not in field.states:
            if len(field.states) != 1 or field.gives_stress:
                remedy = "Choose another step"
                raise InputError(f"it has no values at step {index + 1}", self.path, place, remedy)
            (key,) = field.states
        with self._opened() as file:
            if not field.has(PLANE_STRESSES):
                if len(field.components) > 1:
                    remedy = "Name a field with SIXX to SIYZ, or give the step and no fields"
                    raise InputError("it holds no stresses", self.path, place, remedy)
                return Field(self._on_cells(file, field, key, field.components))
            reader = CaseReader(self.mesh, self._geometries, self._is_plane, thickness=None)
            builder = reader.read(list(pieces_of(file, field, key)))
        self._note(reader.notes)
        if not builder.served.any():
            raise InputError(
                "it is not the stress of one shell face: it holds several, or is truncated",
                self.path,
                place,
                "Give the step and no fields, or extract each face with POST_CHAMP",
            )
        stress = builder.build()
        rows = stress.layout.rows
        if stress.layout.at_centre[builder.served].all():
            values = stress.top[rows[self.mesh.offsets[:-1]]]
            return Field(np.where(builder.served[:, None], values, np.nan), None, COMPONENTS)
        return Field(stress.top, rows, COMPONENTS)

    @contextmanager
    def _opened(self) -> Iterator[h5py.File]:
        with reading(self._path, "MED"), h5py.File(self._path, "r") as file:
            yield file

    def _note(self, notes: list[str]) -> None:
        self.notes += [note for note in dict.fromkeys(notes) if note not in self.notes]

    def _mesh_name(self, file: h5py.File, fields: list[MedField]) -> str:
        names = sorted({field.mesh for field in fields if field.gives_stress} or file["ENS_MAA"])
        if len(names) != 1:
            cause = f"it holds {len(names)} meshes: {', '.join(names)}"
            raise InputError(cause, self._path, remedy="Write each to a file of its own")
        return names[0]

    def _on_cells(
        self, file: h5py.File, field: MedField, key: StateKey, components: tuple[str, ...]
    ) -> np.ndarray:
        """(cells, components) the mean over each element; NaN where there is none."""
        values = np.full((self.mesh.cell_count, len(components)), np.nan)
        for piece in pieces_of(file, field, key):
            if piece.geometry in self._geometries:
                cells = self._geometries[piece.geometry].cells[piece.covers]
                values[cells[cells != NOT_READ]] = piece.values(components)[cells != NOT_READ].mean(
                    1
                )
        return values


def open_med(path: Path) -> MedFile:
    return MedFile(path)


def _covered(file: h5py.File, fields: list[MedField]) -> dict[str, np.ndarray | None]:
    """By type, the elements that the fields cover at their first instant; None means all."""
    covered: dict[str, np.ndarray | None] = {}
    for field in fields:
        for piece in pieces_of(file, field, min(field.states)) if field.states else ():
            earlier = covered.get(piece.geometry, np.empty(0, dtype=int))
            if earlier is None or piece.entities is None:
                covered[piece.geometry] = None
            else:
                covered[piece.geometry] = np.union1d(earlier, piece.entities)
    return covered
