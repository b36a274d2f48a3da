"""A load case from the named fields of a mesh format."""

import re
from collections.abc import Sequence

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.result_file import Field, ResultFile
from weldtoe.adapters.stress import COMPONENTS, NO_ROW, Stress, StressLayout

FieldName = str | Sequence[str]

_AXIS_PAIR = re.compile(r"([xyz]{2}|[123]{2})$")
_DIGITS_AS_AXES = str.maketrans("123", "xyz")
# ccx2paraview appends von Mises and the three principal stresses to the six components.
_WITH_INVARIANTS = 10

SHARED_ROWS = "weldtoe_shared_rows"
"""A cell field with a label for each element node. Those with one label share one average."""


def component_of(name: str) -> str | None:
    """Which of `COMPONENTS` a name such as ``SZX``, ``S12`` or ``stress_yy`` stands for."""
    match = _AXIS_PAIR.search(name.strip().lower())
    return "".join(sorted(match[1].translate(_DIGITS_AS_AXES))) if match else None


def read_fields(
    file: ResultFile,
    index: int,
    top: FieldName | None,
    bottom: FieldName | None,
    stress: FieldName | None,
    components: Sequence[str] | None,
) -> Stress:
    """Shell faces from `top` and `bottom`, and solids from `stress`, in the file's unit."""
    mesh = file.mesh
    if (top is None) != (bottom is None) or (top is None and mesh.is_shell.all()):
        raise InputError(
            "shells need the stresses of both faces",
            file.path,
            remedy="Name the fields top and bottom; for membrane stress alone, one field twice",
        )
    if stress is None and not mesh.is_shell.any():
        remedy = "Name its field with the key stress, not top and bottom"
        raise InputError("the model has only solids", file.path, remedy=remedy)

    parts = []
    if top is not None and bottom is not None:
        layout, upper = _read(file, index, top, components)
        other, lower = _read(file, index, bottom, components)
        _require_same_place(file, layout, other, top, bottom)
        common = np.result_type(upper, lower)
        faces = upper.astype(common, copy=False), lower.astype(common, copy=False)
        parts.append((mesh.is_shell, _with_shared_rows(file, Stress(layout, *faces))))
    if stress is not None:
        layout, values = _read(file, index, stress, components)
        parts.append((~mesh.is_shell, _with_shared_rows(file, Stress(layout, values, values))))
    return _combined(mesh, parts)


def _with_shared_rows(file: ResultFile, stress: Stress) -> Stress:
    """Copies of one nodal average become one row again, so that they are known as averaged."""
    rows, count = stress.layout.rows, file.mesh.cell_count
    if SHARED_ROWS not in file.fields or stress.layout.at_centre.any() or len(stress.top) % count:
        return stress
    labels = file.read_field(SHARED_ROWS).values[:, : len(stress.top) // count].ravel()
    if len(labels) != len(stress.top):
        return stress
    _, first, group = np.unique(labels, return_index=True, return_inverse=True)
    source = first[group]
    is_copy = ((stress.top == stress.top[source]) & (stress.bottom == stress.bottom[source])).all(1)
    joined = np.where((rows != NO_ROW) & is_copy[rows], source[rows], rows)
    return Stress(StressLayout(joined, stress.layout.at_centre), stress.top, stress.bottom)


def _combined(mesh: Mesh, parts: list[tuple[np.ndarray, Stress]]) -> Stress:
    """One stress, in which each part serves the cells of its mask."""
    rows = np.full(len(mesh.connectivity), NO_ROW)
    at_centre = np.zeros(mesh.cell_count, dtype=bool)
    first_row = 0
    for cells, part in parts:
        if cells.all():
            return part
        slots = np.repeat(cells, mesh.node_counts) & (part.layout.rows != NO_ROW)
        rows[slots] = part.layout.rows[slots] + first_row
        at_centre |= cells & part.layout.at_centre
        first_row += len(part.top)
    return Stress(
        StressLayout(rows, at_centre),
        np.concatenate([part.top for _, part in parts]),
        np.concatenate([part.bottom for _, part in parts]),
    )


def _read(
    file: ResultFile, index: int, name: FieldName, components: Sequence[str] | None
) -> tuple[StressLayout, np.ndarray]:
    if isinstance(name, str):
        field = file.read_field(name, index)
        return _layout_and_values(file, name, field, components)
    if len(name) != 2:
        remedy = "Give one name, or two: the real and the imaginary field"
        raise InputError(f"{list(name)} is not a field", file.path, remedy=remedy)
    (layout, real), (other, imaginary) = (_read(file, index, part, components) for part in name)
    _require_same_place(file, layout, other, *name)
    values = real.astype(np.complex128)
    values.imag = imaginary
    return layout, values


def _require_same_place(
    file: ResultFile, one: StressLayout, other: StressLayout, *names: FieldName
) -> None:
    if not (
        np.array_equal(one.rows, other.rows) and np.array_equal(one.at_centre, other.at_centre)
    ):
        raise InputError(
            f"the fields {names[0]!r} and {names[1]!r} lie in different places",
            file.path,
            remedy="Export both at the element centres, the element nodes or the nodes",
        )


def _layout_and_values(
    file: ResultFile, name: str, field: Field, components: Sequence[str] | None
) -> tuple[StressLayout, np.ndarray]:
    mesh, values = file.mesh, field.values
    columns = values.shape[1]
    if values.dtype.kind not in "fciu":
        raise InputError("it holds no numbers", file.path, f"field '{name}'", "Name a stress field")
    if columns in (6, 9, _WITH_INVARIANTS):
        if field.node_rows is None:
            layout = StressLayout.at_centres(mesh)
        else:
            layout = StressLayout(field.node_rows, np.zeros(mesh.cell_count, dtype=bool))
    elif field.node_rows is None and _is_at_element_nodes(mesh, values):
        layout = _element_node_layout(mesh, columns // 6)
        values = values.reshape(-1, 6)
    else:
        raise InputError(
            f"it has {columns} component(s), so it is not a stress tensor",
            file.path,
            f"field '{name}'",
            "Name a field of 6 or 9 components, or a cell field of 6 for each element node",
        )
    order = _column_order(file, values.shape[1], field.component_names, components)
    return layout, values if order == list(range(values.shape[1])) else values[:, order]


def _is_at_element_nodes(mesh: Mesh, values: np.ndarray) -> bool:
    """Values beyond the largest cell's nodes mean another layout, such as a centre first."""
    width, rest = divmod(values.shape[1], 6)
    if rest or width < mesh.corner_counts.min():
        return False
    counts = (mesh.node_counts.max(), mesh.corner_counts.max(), mesh.corner_counts.min())
    needed = next(count for count in counts if count <= width)
    return not np.nan_to_num(values[:, 6 * needed :]).any()


def _element_node_layout(mesh: Mesh, width: int) -> StressLayout:
    """`width` rows to a cell: for all its nodes if they fit, else its corners, then padding."""
    used = np.where(mesh.node_counts <= width, mesh.node_counts, mesh.corner_counts)
    used[used > width] = 0
    cells = np.repeat(np.arange(mesh.cell_count), mesh.node_counts)
    local = np.arange(len(cells)) - mesh.offsets[cells]
    rows = np.where(local < used[cells], cells * width + local, NO_ROW)
    return StressLayout(rows, np.zeros(mesh.cell_count, dtype=bool))


def _column_order(
    file: ResultFile, columns: int, stored: Sequence[str], given: Sequence[str] | None
) -> list[int]:
    """The column of each of `COMPONENTS`. The study's order comes before the file's."""
    if given is not None and sorted(component_of(c) or "" for c in given) != sorted(COMPONENTS):
        remedy = f"List each of {', '.join(COMPONENTS)} once, in the file's order"
        raise InputError(f"{list(given)} is not an order", file.path, "components", remedy)
    names = given if given is not None and columns != 9 else stored[:columns]
    named = [component_of(name) for name in names]
    if set(named) >= set(COMPONENTS):
        return [named.index(component) for component in COMPONENTS]
    return [0, 4, 8, 1, 5, 2] if columns == 9 else list(range(6))
