"""The neutral model: any result file, in mm and MPa."""

from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.fields import FieldName, read_fields
from weldtoe.adapters.registry import open_result_file
from weldtoe.adapters.result_file import ResultFile
from weldtoe.adapters.stress import Stress
from weldtoe.adapters.thickness import Thickness, complete_thickness
from weldtoe.adapters.units import MM_PER_UNIT, MPA_PER_UNIT, choose_unit, implausible_sizes

_MOST_STEPS_LISTED = 20


class Model:
    """A mesh in mm, with load cases that are read when asked for. See `open_model`.

    Attributes:
        path: the file, or None for a mesh in memory.
        mesh: its shells and solids, in mm.
        steps: the result states of a solver's format.
        fields: the names of the file's arrays.
        skipped: how many elements of which kind are left out.
        notes: warnings for the user.
        files: the file and those that were read with it.
        length_unit: the file's unit of length.
        stress_unit: the file's unit of stress.
    """

    def __init__(
        self,
        file: ResultFile,
        length_unit: str | None,
        stress_unit: str | None,
        thickness: Thickness | None,
    ) -> None:
        self._file = file
        self.path = path = file.path
        self.steps = file.steps
        self.fields = file.fields
        self.skipped = file.skipped
        self.files = ([path] if path else []) + file.companions
        self.length_unit = choose_unit(
            "length_unit", length_unit, file.length_unit, MM_PER_UNIT, path
        )
        self.stress_unit = choose_unit(
            "stress_unit", stress_unit, file.stress_unit, MPA_PER_UNIT, path
        )
        _refuse_undefined_points(file)

        self._file_thickness, thickness_notes = complete_thickness(file, thickness)
        to_mm = MM_PER_UNIT[self.length_unit]
        points = file.mesh.points if to_mm == 1 else file.mesh.points * to_mm
        self.mesh = replace(file.mesh, points=points, thickness=self._file_thickness * to_mm)

        self._notes = thickness_notes + implausible_sizes(self.mesh, self.length_unit)
        units = ((file.length_unit, self.length_unit), (file.stress_unit, self.stress_unit))
        self._notes += [
            f"The file states the unit {stated}, but the study's {used} is used."
            for stated, used in units
            if stated not in (None, used)
        ]

    @property
    def notes(self) -> list[str]:
        """Reading a load case may add to them."""
        return list(dict.fromkeys(self._file.notes + self._notes))

    def read(
        self,
        *,
        step: int | None = None,
        top: FieldName | None = None,
        bottom: FieldName | None = None,
        stress: FieldName | None = None,
        components: Sequence[str] | None = None,
        table: str | PathLike[str] | None = None,
    ) -> Stress:
        """One load case, in MPa and global axes.

        Args:
            step: counted from 1. It may be left out where the file has just one.
            top: the field of the shell face that the normal points to, or the real and the
                imaginary field.
            bottom: likewise, the other face.
            stress: likewise, for solids.
            components: the order of a field's six columns, if not xx yy zz xy yz xz.
            table: a table of stresses to read instead, in the file's unit of stress.
        """
        names_fields = any(name is not None for name in (top, bottom, stress))
        if table is not None:
            if names_fields or step is not None:
                remedy = "Give either the table, or a step or fields"
                raise InputError("a case has two sources of stress", table, remedy=remedy)
            from weldtoe.adapters.stress_table import read_stress_table

            raw = read_stress_table(
                Path(table), self.mesh, self.stress_unit, sum(self.skipped.values())
            )
        elif names_fields:
            raw = read_fields(self._file, self._index(step), top, bottom, stress, components)
        elif self.steps:
            raw = self._file.read_step(self._index(step), self._file_thickness)
        else:
            remedy = "Give the stresses as a table, or use a file with results"
            if self.fields:
                remedy = (
                    f"Name top and bottom (shells) or stress (solids): {', '.join(self.fields)}"
                )
            raise InputError("the file has no steps with stresses", self.path, remedy=remedy)

        upper = self._in_mpa(raw.top)
        return Stress(
            raw.layout, upper, upper if raw.bottom is raw.top else self._in_mpa(raw.bottom)
        )

    def _in_mpa(self, values: np.ndarray) -> np.ndarray:
        values = values.astype(np.result_type(values, np.float64), copy=False)
        to_mpa = MPA_PER_UNIT[self.stress_unit]
        return values if to_mpa == 1 else values * to_mpa

    def _index(self, step: int | None) -> int:
        count = len(self.steps)
        if step is None and count <= 1:
            return 0
        if step is not None and 1 <= step <= max(count, 1):
            return step - 1
        listed = [f"{n} ({s.name})" for n, s in enumerate(self.steps[:_MOST_STEPS_LISTED], 1)]
        more = f" and so on to {count}" if count > _MOST_STEPS_LISTED else ""
        raise InputError(
            f"the file has {count} steps" if step is None else f"there is no step {step}",
            self.path,
            "step",
            f"Choose from: {', '.join(listed)}{more}" if count else "Leave the step out",
        )


def open_model(
    source: Any,
    *,
    length_unit: str | None = None,
    stress_unit: str | None = None,
    thickness: Thickness | None = None,
) -> Model:
    """Opens a result file, or a PyVista or meshio mesh in memory.

    Args:
        source: the path or the mesh.
        length_unit: mm, cm, m, in or ft. Required unless the file states it.
        stress_unit: MPa, Pa, kPa, GPa, psi or ksi. Likewise.
        thickness: for shells that have none in the file, in its unit of length: the name of a
            cell field, a number, or a number by set name, where the last match wins.
    """
    return Model(open_result_file(source), length_unit, stress_unit, thickness)


def _refuse_undefined_points(file: ResultFile) -> None:
    mesh = file.mesh
    if np.isfinite(mesh.points).all():
        return
    undefined = ~np.isfinite(mesh.points).all(axis=1)
    if len(used := mesh.connectivity[undefined[mesh.connectivity]]):
        place = f"node {mesh.node_ids[used[0]]}"
        raise InputError("its coordinates are not numbers", file.path, place, "Export it again")
