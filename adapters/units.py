"""Units of length and stress, and whether a model's sizes make sense in them."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.mesh import Mesh

_PSI = 0.45359237 * 9.80665 / 25.4**2
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
MPA_PER_UNIT = {"MPa": 1.0, "Pa": 1e-6, "kPa": 1e-3, "GPa": 1e3, "psi": _PSI, "ksi": 1e3 * _PSI}

_PLAUSIBLE_THICKNESS_MM = (0.5, 300.0)
_PLAUSIBLE_SIZE_MM = (10.0, 1e6)


def choose_unit(
    key: str, given: str | None, stated: str | None, known: Mapping[str, float], path: Path | None
) -> str:
    """The unit that the study gives under `key`, or else the one that the file states."""
    unit = given or stated
    if unit is None:
        remedy = f"Set {key} to one of: {', '.join(known)}"
        raise InputError("the file does not state this unit", path, key, remedy)
    if unit not in known:
        raise InputError(f"unknown unit '{unit}'", path, key, suggest(unit, known))
    return unit


def implausible_sizes(mesh: Mesh, length_unit: str) -> list[str]:
    """Warnings on a mesh in mm whose plates or extent suggest a wrong length unit."""
    question = f"Is length_unit = '{length_unit}' right, and is the thickness in that unit?"
    thinnest, thickest = np.fmin.reduce(mesh.thickness), np.fmax.reduce(mesh.thickness)
    size = max(np.fmax.reduce(axis) - np.fmin.reduce(axis) for axis in mesh.points.T)
    notes = []
    if thinnest < _PLAUSIBLE_THICKNESS_MM[0]:
        notes.append(f"The thinnest plate is {thinnest:.4g} mm thick. {question}")
    if thickest > _PLAUSIBLE_THICKNESS_MM[1]:
        notes.append(f"The thickest plate is {thickest:.6g} mm thick. {question}")
    if not _PLAUSIBLE_SIZE_MM[0] <= size <= _PLAUSIBLE_SIZE_MM[1]:
        notes.append(f"The model is {size / 1000:.4g} m long. {question}")
    return notes
