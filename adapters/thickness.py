"""Completes a file's shell thickness from the study."""

from collections.abc import Mapping

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.result_file import ResultFile

_LIMITS = (1e-9, 1e9)

Thickness = str | float | Mapping[str, float]


def complete_thickness(file: ResultFile, given: Thickness | None) -> tuple[np.ndarray, list[str]]:
    """(cells,) thickness in the file's unit, NaN for solids and where it is unknown; and notes."""
    mesh, notes = file.mesh, []
    shells = mesh.is_shell
    thickness = np.where(shells & _usable(mesh.thickness), mesh.thickness, np.nan)
    missing = shells & np.isnan(thickness)
    if given is not None and missing.any():
        values = _from_study(file, given)
        thickness = np.where(missing & _usable(values), values, thickness)
        missing = shells & np.isnan(thickness)
    elif given is not None and shells.any():
        notes.append("The file gives every shell's thickness, so the study's is not used.")

    if missing.any() and missing.sum() == shells.sum():
        fields = f". The fields are: {', '.join(file.fields)}" if file.fields else ""
        remedy = (
            f"Set thickness to a cell field, a number, or a table of set name to number{fields}"
        )
        raise InputError("no shell has a thickness", file.path, "thickness", remedy)
    if missing.any():
        notes.append(
            f"{missing.sum()} shells have no thickness and cannot be assessed; "
            f"the first is element {mesh.element_ids[missing][0]}."
        )
    return thickness, notes


def _usable(thickness: np.ndarray) -> np.ndarray:
    return (thickness > _LIMITS[0]) & (thickness < _LIMITS[1])


def _from_study(file: ResultFile, given: Thickness) -> np.ndarray:
    mesh = file.mesh
    if isinstance(given, str):
        field = file.read_field(given)
        values = field.values
        if field.node_rows is not None or values.shape[1] != 1 or values.dtype.kind not in "fiu":
            cause = f"the field '{given}' does not hold one number for each cell"
            raise InputError(cause, file.path, "thickness", "Name a scalar cell field")
        return values[:, 0].astype(float)
    if not isinstance(given, Mapping):
        return np.full(mesh.cell_count, float(given))
    thickness = np.full(mesh.cell_count, np.nan)
    for name, value in given.items():
        if name not in mesh.element_sets:
            remedy = suggest(name, mesh.element_sets)
            raise InputError(f"there is no set '{name}'", file.path, "thickness", remedy)
        thickness[mesh.element_sets[name]] = value
    return thickness
