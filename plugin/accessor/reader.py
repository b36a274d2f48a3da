"""`pv.read` for solvers' formats."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike

import numpy as np
import pyvista as pv

from weldtoe.accessor.steps import STEP_NAMES, THICKNESS, array_name
from weldtoe.accessor.tensors import as_array, shared_rows, von_mises
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.fields import SHARED_ROWS
from weldtoe.adapters.registry import open_result_file
from weldtoe.adapters.result_file import ResultFile
from weldtoe.adapters.stress import COMPONENTS, Stress
from weldtoe.adapters.vtk_grid import to_pyvista

MOST_STRESS_BYTES = 4e9
MOST_SET_BYTES = 5e8


def read(
    path: str | PathLike[str], steps: int | Iterable[int] | None = None
) -> pv.UnstructuredGrid:
    """A solver's shells and solids with their stresses, in the file's units and global axes.

    Step n gives the arrays `top_n` and `bottom_n` for shells and `stress_n` for solids, each with
    a twin `..._imag` if the step is complex. A real step also gives `von_mises_n`.

    Args:
        path: the result file.
        steps: those to read, counted from 1. By default, all.
    """
    file = open_result_file(path)
    mesh, notes = file.mesh, list[str]()
    grid = to_pyvista(mesh).copy()
    grid.cell_data.remove("thickness_mm")
    if np.isfinite(mesh.thickness).any():
        grid.cell_data.set_array(mesh.thickness, THICKNESS)
    chosen = _chosen_steps(file, steps)
    for step in chosen:
        size = _add_step(grid, file, step, notes)
        if step == chosen[0] and size * len(chosen) > MOST_STRESS_BYTES and len(chosen) > 1:
            cause = f"its {len(chosen)} steps would take {size * len(chosen) / 1e9:.0f} GB"
            raise InputError(cause, path, remedy="Choose some, as in pv.read(path, steps=[1, 2])")
    _add_sets(grid, grid.cell_data, mesh.element_sets, grid.n_cells, notes)
    _add_sets(grid, grid.point_data, mesh.node_sets, grid.n_points, notes)
    if file.steps:
        grid.field_data[STEP_NAMES] = [_in_ascii(step.name) for step in file.steps]
    for unit in ("length_unit", "stress_unit"):
        if stated := getattr(file, unit):
            grid.field_data[unit] = [stated]
    if shown := [name for name in grid.cell_data if name.startswith("von_mises_")]:
        grid.set_active_scalars(shown[0], "cell")
    if left_out := ", ".join(f"{count:,} {kind}" for kind, count in file.skipped.items()):
        notes.append(f"These elements are left out: {left_out}.")
    for note in dict.fromkeys(file.notes + notes):
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return grid


def _chosen_steps(file: ResultFile, steps: int | Iterable[int] | None) -> list[int]:
    known = range(1, len(file.steps) + 1)
    chosen = list(known if steps is None else steps if isinstance(steps, Iterable) else [steps])
    for step in chosen:
        if step not in known:
            remedy = f"The file has {len(known)} step(s), counted from 1"
            raise InputError(f"there is no step {step}", file.path, remedy=remedy)
    return chosen


def _add_step(grid: pv.UnstructuredGrid, file: ResultFile, step: int, notes: list[str]) -> int:
    """Returns the bytes that it takes."""
    mesh, size = file.mesh, 0
    stress: Stress = file.read_step(step - 1, mesh.thickness)
    parts = (
        ("top", stress.top, mesh.is_shell),
        ("bottom", stress.bottom, mesh.is_shell),
        ("stress", stress.top, ~mesh.is_shell),
    )
    for part, values, cells in parts:
        if not cells.any():
            continue
        array, on_points = as_array(mesh, stress.layout, values, cells, notes)
        arrays = grid.point_data if on_points else grid.cell_data
        size += array.nbytes
        if array.shape[1] > len(COMPONENTS):
            grid.cell_data.set_array(shared_rows(mesh, stress.layout), SHARED_ROWS)
        for imaginary in (False, True) if np.iscomplexobj(array) else (False,):
            name = array_name(part, step, imaginary)
            arrays.set_array(np.ascontiguousarray(array.imag if imaginary else array.real), name)
            if array.shape[1] == len(COMPONENTS):
                for column, component in enumerate(COMPONENTS):
                    arrays.VTKObject.GetArray(name).SetComponentName(column, component.upper())
    if not np.iscomplexobj(stress.top):
        grid.cell_data.set_array(von_mises(mesh, stress), f"von_mises_{step}")
    return size


def _add_sets(
    grid: pv.UnstructuredGrid,
    arrays: pv.DataSetAttributes,
    sets: Mapping[str, np.ndarray],
    count: int,
    notes: list[str],
) -> None:
    if len(sets) * count > MOST_SET_BYTES:
        notes.append(f"Its {len(sets):,} sets are too many to hold as arrays, and are left out.")
        return
    for name, members in sets.items():
        mask = np.zeros(count, dtype=np.uint8)
        mask[members] = 1
        arrays.set_array(mask, f"set_{name}" if name in grid.array_names else name)


def _in_ascii(text: str) -> str:
    # PyVista refuses other letters in an array of strings.
    return text.encode("ascii", "backslashreplace").decode()
