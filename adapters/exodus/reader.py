"""Exodus II result files."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.exodus.mesh import read_mesh
from weldtoe.adapters.exodus.netcdf import Variables, open_variables
from weldtoe.adapters.fields import component_of
from weldtoe.adapters.result_file import Field, ResultFile, Step
from weldtoe.adapters.stress import COMPONENTS, Stress
from weldtoe.adapters.stress_builder import StressBuilder

_COMPONENT = re.compile(r"(.+?)[_ .-]?([xyz]{2})", re.IGNORECASE)
_IN_PLANE = {"xx", "yy", "xy"}
# The usual names of the stress in global axes, the preferred one first.
_STRESS = ("stress", "cauchy_stress", "sig", "sigma", "s")
_FACES = (("stress_top", "stress_bottom"), ("top_stress", "bottom_stress"))


class Source(NamedTuple):
    """A field's variables by their number from 1. None stands for a column of zeros."""

    is_nodal: bool
    numbers: tuple[int | None, ...]


class ExodusFile(ResultFile):
    """Each time is a step. Variables that differ only in xx, xy and so on make one field."""

    def __init__(self, path: Path) -> None:
        self._path = path
        with open_variables(path) as file:
            mesh, self._cells, skipped = read_mesh(path, file)
            self._is_plane = (
                len(file.read("coord")) < 3 if "coord" in file else "coordz" not in file
            )
            self._sources = self._list(file.names("name_nod_var"), is_nodal=True)
            self._sources |= self._list(file.names("name_elem_var"), is_nodal=False)
            times = file.read("time_whole") if "time_whole" in file else np.empty(0)
        super().__init__(path, mesh)
        self.skipped = skipped
        self.fields = list(self._sources)
        self._tensors = {
            name.lower(): name for name, source in self._sources.items() if len(source.numbers) > 1
        }
        if self._tensors:
            self.steps = [Step(f"time {time:g}", float(time)) for time in times]
        else:
            self.notes.append("There are no stresses: no variables stress_xx, stress_xy and so on.")
        if self._is_plane:
            self.notes.append("The model is two-dimensional: its elements are read as membranes.")

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        has_faces = self.mesh.is_shell & (not self._is_plane)
        builder = StressBuilder(self.mesh)
        choices = ((~has_faces, [(name,) for name in _STRESS]), (has_faces, list(_FACES)))
        for cells, candidates in choices:
            found = next((c for c in candidates if self._tensors.keys() >= set(c)), None)
            if found is None or not cells.any():
                continue
            faces = [self.read_field(self._tensors[name], index) for name in found]
            if all(face.node_rows is None for face in faces):
                builder.add(np.flatnonzero(cells), *(face.values[cells, None] for face in faces))
            elif all(face.node_rows is not None for face in faces):
                builder.add_nodal(np.flatnonzero(cells), *(face.values for face in faces))
        if not builder.served.any():
            raise InputError(
                "it has no values named stress (solids), or stress_top and stress_bottom (shells)",
                self.path,
                f"step {index + 1}",
                "Name the fields with the key stress, or top and bottom: "
                + ", ".join(self._tensors.values()),
            )
        return builder.build()

    def read_field(self, name: str, index: int = 0) -> Field:
        if name not in self._sources:
            remedy = suggest(name, self._sources)
            raise InputError(f"there is no field '{name}'", self.path, remedy=remedy)
        is_nodal, numbers = self._sources[name]
        values = np.zeros(
            (len(self.mesh.points) if is_nodal else self.mesh.cell_count, len(numbers))
        )
        with open_variables(self._path) as file:
            for column, number in enumerate(numbers):
                if number is not None:
                    values[:, column] = self._read(file, is_nodal, number, index)
        values[np.isnan(values).any(axis=1)] = np.nan
        return Field(values, self.mesh.connectivity if is_nodal else None)

    def _read(self, file: Variables, is_nodal: bool, number: int, index: int) -> np.ndarray:
        if is_nodal and "vals_nod_var" in file:
            return file.read("vals_nod_var", index, number - 1)
        if is_nodal:
            return file.read(f"vals_nod_var{number}", index)
        values = np.full(self.mesh.cell_count, np.nan)
        for block, cells in self._cells.items():
            if (variable := f"vals_elem_var{number}eb{block}") in file:
                values[cells] = file.read(variable, index)
        return values

    def _list(self, names: list[str], is_nodal: bool) -> dict[str, Source]:
        sources = {name: Source(is_nodal, (number,)) for number, name in enumerate(names, 1)}
        tensors: dict[str, dict[str | None, str]] = defaultdict(dict)
        for name in names:
            if match := _COMPONENT.fullmatch(name):
                tensors[match[1]].setdefault(component_of(match[2]), name)
        for tensor, members in tensors.items():
            if members.keys() >= (_IN_PLANE if self._is_plane else set(COMPONENTS)):
                numbers = {key: sources.pop(name).numbers[0] for key, name in members.items()}
                sources[tensor] = Source(is_nodal, tuple(map(numbers.get, COMPONENTS)))
        return sources


def open_exodus(path: Path) -> ExodusFile:
    return ExodusFile(path)
