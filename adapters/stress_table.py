"""A load case from a table of stresses by element id, node id, or both."""

from pathlib import Path

import numpy as np

from weldtoe.adapters.axes import as_tensor, plane_stress_to_global
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import CellType, Mesh
from weldtoe.adapters.shell_geometry import shell_normals, unit
from weldtoe.adapters.stress import COMPONENTS, Stress
from weldtoe.adapters.stress_builder import StressBuilder
from weldtoe.adapters.stress_headings import (
    BOTTOM,
    NO_FACE,
    TOP,
    StressColumn,
    face_of,
    stress_columns,
)
from weldtoe.adapters.stress_rows import Places
from weldtoe.adapters.tables import Table, read_table
from weldtoe.adapters.units import MPA_PER_UNIT

_FACE = ("face", "surface", "section point", "side", "fibre", "fiber")
_IN_PLANE, _OUT_OF_PLANE = [0, 1, 3], [2, 4, 5]
_ABAQUS_SWITCH = np.cos(np.radians(0.1))
_NOTABLE_NORMAL_STRESS = 0.05
_AXES = (
    "Give all six components in global axes, or Abaqus's S11, S22 and S12 by element, which are "
    "in its default shell axes"
)


def read_stress_table(path: Path, mesh: Mesh, stress_unit: str, skipped_count: int) -> Stress:
    """The stresses in global axes and in `stress_unit`, which a heading without a unit is in.

    Up to `skipped_count` of the table's elements may be missing from the mesh: beams, say.
    """
    table = read_table(path)
    places = Places(table, mesh, skipped_count)
    columns = stress_columns(table)
    if not columns:
        remedy = "Name them sxx, syy, szz, sxy, syz and sxz, or S11 to S23"
        raise InputError("no column holds a stress component", path, "header", remedy)
    by_face = {
        face: _values(table, [column for column in columns if column.face == face], stress_unit)
        for face in (TOP, BOTTOM, NO_FACE)
        if any(column.face == face for column in columns)
    }
    top, bottom, solid = _faces(table, places, by_face)

    named = {column.component for column in columns}
    is_numbered = all(column.is_numbered for column in columns)
    is_flat = not np.nan_to_num([top[:, _OUT_OF_PLANE], bottom[:, _OUT_OF_PLANE]]).any()
    in_shell_axes = is_numbered and is_flat and places.is_shell.any()
    needed = ("xx", "yy", "xy") if in_shell_axes and np.isnan(solid).all() else COMPONENTS
    if missing := [component for component in needed if component not in named]:
        raise InputError(f"there is no column for {', '.join(missing)}", path, "header", _AXES)
    if in_shell_axes and places.by_node:
        cause = "S11, S22 and S12 of shells are in each element's own axes, but there is no element"
        remedy = "Export at the position Element Nodal or Centroid, or give global components"
        raise InputError(cause, path, "header", remedy)

    builder = StressBuilder(mesh)
    for cell_type in map(CellType, np.unique(mesh.cell_types)):
        cells = np.flatnonzero(mesh.cell_types == cell_type)
        slots = mesh.slots(cells, cell_type.nodes)
        if not mesh.is_shell[cells[0]]:
            if not places.by_node:
                _add(builder, cells, mesh.cell_count + slots, solid[None])
            continue
        normals = shell_normals(mesh.points[mesh.connectivity[slots[:, : cell_type.corners]]])
        where = mesh.connectivity[slots] if places.by_node else mesh.cell_count + slots
        if is_flat and not in_shell_axes:
            at = where if places.by_node else np.column_stack([cells, where])
            _refuse_element_axes(table, mesh.element_ids[cells], normals, top[at])
        if not places.by_node:
            axes = _abaqus_axes(normals) if in_shell_axes else None
            _add(builder, cells, where, np.array([top, bottom]), axes)
    if places.by_node:
        builder.add_nodal(np.flatnonzero(mesh.is_shell), top, bottom)
        builder.add_nodal(np.flatnonzero(~mesh.is_shell), solid)
    if not builder.served.any():
        raise InputError("no element has all its stresses", path, remedy="Fill in the blank cells")
    return builder.build()


def _values(table: Table, columns: list[StressColumn], stress_unit: str) -> np.ndarray:
    """(rows, 6); NaN for what is blank or absent."""
    parts = np.full((2, len(table), 6), np.nan)
    for column in columns:
        factor = column.mpa_per_unit / MPA_PER_UNIT[stress_unit] if column.mpa_per_unit else 1
        numbers = table.numbers(column.position, allow_blanks=True)
        with np.errstate(over="ignore"):
            parts[int(column.is_imaginary), :, COMPONENTS.index(column.component)] = (
                factor * numbers
            )
    parts[np.isinf(parts)] = np.nan
    real, imaginary = ({c.component for c in columns if c.is_imaginary == i} for i in (False, True))
    if imaginary and real != imaginary:
        cause = f"{', '.join(sorted(real ^ imaginary))} lacks its real or its imaginary part"
        raise InputError(cause, table.path, "header", "Add the missing columns")
    return parts[0] + 1j * parts[1] if imaginary else parts[0]


def _faces(
    table: Table, places: Places, by_face: dict[str, np.ndarray]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(places, 6) for the top and the bottom of shells, and for solids."""
    if len({values.dtype for values in by_face.values()}) > 1:
        cause = "only some faces have an imaginary part"
        raise InputError(cause, table.path, "header", "Add the missing columns")
    faces = np.full(len(table), NO_FACE, dtype=object)
    if NO_FACE in by_face and TOP not in by_face and places.is_shell.any() and table.has(*_FACE):
        texts, codes = np.unique(table.text(*_FACE, allow_blanks=True), return_inverse=True)
        faces = np.array([face_of(text) for text in texts], dtype=object)[codes]
        if (unclear := np.equal(faces, np.array(None)) & places.is_shell).any():
            remedy = "Write top and bottom, or SPOS and SNEG"
            raise table.error(unclear.argmax(), table.position(*_FACE), "is no face", remedy)
        rows = {face: places.is_shell & (faces == face) for face in (TOP, BOTTOM)}
        by_face = dict.fromkeys((TOP, BOTTOM, NO_FACE), by_face[NO_FACE])
    else:
        rows = {face: places.is_shell & (face in by_face) for face in (TOP, BOTTOM)}
    if not by_face or (places.is_shell.any() and not (rows[TOP].any() and rows[BOTTOM].any())):
        raise InputError(
            "shells need the stresses of both faces",
            table.path,
            "header",
            "Add top and bottom (or SPOS and SNEG) to the headings, or give them in a column "
            "named face",
        )
    for_solids = by_face.get(NO_FACE, next(iter(by_face.values())))
    # A node that a shell shares with a solid serves the solid too, unless its row names a face.
    is_solid = ~places.is_shell
    if places.by_node and NO_FACE in by_face:
        is_solid |= faces == NO_FACE
    top, bottom = (places.gather(table, rows[f], by_face.get(f, for_solids)) for f in (TOP, BOTTOM))
    return top, bottom, places.gather(table, is_solid, for_solids)


def _add(
    builder: StressBuilder,
    cells: np.ndarray,
    at_nodes: np.ndarray,
    faces: np.ndarray,
    axes: tuple[np.ndarray, np.ndarray] | None = None,
) -> None:
    """Values at an element's nodes where there are any, else that at its centre."""
    has_nodes = ~np.isnan(faces[0][at_nodes, 0]).all(axis=1)
    for chosen, places in ((has_nodes, at_nodes), (~has_nodes, cells[:, None])):
        values = faces[:, places[chosen]]
        if axes is not None:
            x_axis, y_axis = (axis[chosen, None] for axis in axes)
            values = plane_stress_to_global(values[..., _IN_PLANE], x_axis, y_axis)
        builder.add(cells[chosen], *values)


def _abaqus_axes(normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Direction 1 is global X projected on the shell, or Z where X is within 0.1° of the normal."""
    reference = np.eye(3)[np.where(np.abs(normals[:, 0]) > _ABAQUS_SWITCH, 2, 0)]
    first = unit(reference - (reference * normals).sum(axis=1, keepdims=True) * normals)
    return first, np.cross(normals, first)


def _refuse_element_axes(
    table: Table, element_ids: np.ndarray, normals: np.ndarray, stresses: np.ndarray
) -> None:
    """With zz, yz and xz all zero, stress normal to a plate shows that the axes are not global."""
    stresses = np.nan_to_num(stresses)
    normal = np.abs(np.einsum("ni,nkij,nj->nk", normals, as_tensor(stresses), normals)).max(axis=1)
    if (wrong := normal > _NOTABLE_NORMAL_STRESS * np.abs(stresses).max()).any():
        cause = "its stress acts normal to the plate, so the table is in element axes"
        raise InputError(cause, table.path, f"element {element_ids[wrong][0]}", _AXES)
