"""The arrays in which `pv.read` leaves a solver's steps, and studies that name those steps."""

from typing import TYPE_CHECKING, Any

import pyvista as pv

if TYPE_CHECKING:
    from weldtoe.study.cases import CaseSection
    from weldtoe.study.study import Study

STEP_NAMES = "weldtoe_steps"
"""The field data that lists all steps of the file."""
THICKNESS = "thickness"


def array_name(part: str, step: int, imaginary: bool = False) -> str:
    """`part` is top, bottom or stress, and `step` counts from 1."""
    return f"{part}_{step}" + ("_imag" if imaginary else "")


def with_fields_for_steps(study: "Study", mesh: pv.DataSet | pv.MultiBlock) -> "Study":
    """Lets the study of a solver's file serve for the mesh that `pv.read` made of that file."""
    if not isinstance(mesh, pv.DataSet) or STEP_NAMES not in mesh.field_data:
        return study
    known = {
        unit: str(mesh.field_data[unit][0])
        for unit in ("length_unit", "stress_unit")
        if unit in mesh.field_data
    }
    if THICKNESS in mesh.cell_data:
        known["thickness"] = THICKNESS
    unset = {key: value for key, value in known.items() if getattr(study.model, key) is None}
    cases = {name: _with_fields(name, case, mesh) for name, case in study.cases.items()}
    return study.model_copy(update={"model": study.model.model_copy(update=unset), "cases": cases})


def _with_fields(name: str, case: "CaseSection", mesh: pv.DataSet) -> "CaseSection":
    from weldtoe.adapters.errors import InputError

    if case.file or case.top or case.bottom or case.stress or case.stress_table:
        return case
    count = len(mesh.field_data[STEP_NAMES])
    step = case.step or (1 if count == 1 else 0)
    fields: dict[str, Any] = {}
    for part in ("top", "bottom", "stress"):
        real, imaginary = array_name(part, step), array_name(part, step, imaginary=True)
        if real in mesh.array_names:
            fields[part] = (real, imaginary) if imaginary in mesh.array_names else real
    if not fields:
        cause = f"the mesh holds no stresses of step {step}" if step else "this key is missing"
        remedy = f"Its file has {count} step(s); name one that was read"
        raise InputError(cause, None, f"cases.{name}.step", remedy)
    return case.model_copy(update={"step": None, **fields})
