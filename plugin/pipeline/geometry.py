"""The model's mesh and hot spots, found once and kept in the cache."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.adapters import Model, open_model
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import Mesh
from weldtoe.hotspot.finder import find_hot_spots
from weldtoe.hotspot.spots import HotSpots
from weldtoe.pipeline.checksums import Checksums
from weldtoe.study.model import ModelSection
from weldtoe.study.welds import WeldsSection

# Two exports of one mesh may differ by the rounding of six printed digits.
_SAME_COORDINATE = 2e-5
_SAME_THICKNESS = 1e-3


@dataclass(frozen=True, eq=False)
class Geometry:
    """A mesh with its hot spots.

    Attributes:
        skipped: how many elements of which kind are not assessed.
        notes: warnings for the user.
        companions: the checksums of the files read with the model's.
    """

    mesh: Mesh
    spots: HotSpots
    skipped: dict[str, int]
    notes: list[str]
    companions: dict[str, str]


def open_with_units(source: Any, section: ModelSection) -> Model:
    """A result file, or a mesh in memory, as the study's [model] describes it."""
    return open_model(
        source,
        length_unit=section.length_unit,
        stress_unit=section.stress_unit,
        thickness=section.thickness,
    )


def find_geometry(model: Model, welds: WeldsSection, checksums: Checksums) -> Geometry:
    spots = find_hot_spots(model.mesh, welds.choices())
    if not len(spots):
        raise InputError(
            " ".join(["the model has no welds.", *spots.notes]),
            model.path,
            remedy="Plates must share nodes along a joint. Add a butt between equal plates under "
            "[welds]",
        )
    notes = [*model.notes, *spots.notes]
    return Geometry(model.mesh, spots, model.skipped, notes, companions_of(model, checksums))


def companions_of(model: Model, checksums: Checksums) -> dict[str, str]:
    return {str(path.absolute()): checksums.of(path.absolute()) for path in model.files[1:]}


def are_unchanged(companions: dict[str, str], checksums: Checksums) -> bool:
    return all(
        Path(path).is_file() and checksums.of(Path(path)) == checksum
        for path, checksum in companions.items()
    )


def mesh_difference(mesh: Mesh, reference: Mesh) -> str | None:
    """How `mesh` differs from `reference`, in words, or None where they are the same."""
    if (len(mesh.points), mesh.cell_count) != (len(reference.points), reference.cell_count):
        return (
            f"{len(mesh.points):,} nodes and {mesh.cell_count:,} elements, where the model has "
            f"{len(reference.points):,} and {reference.cell_count:,}"
        )
    if not np.array_equal(mesh.connectivity, reference.connectivity):
        return "elements that join other nodes than the model's"
    if not np.array_equal(mesh.points, reference.points, equal_nan=True):
        moved = np.nanmax(np.abs(mesh.points - reference.points))
        if moved > _SAME_COORDINATE * np.nanmax(np.abs(reference.points)):
            return f"nodes up to {moved:.3g} mm from the model's"
    if (np.abs(mesh.thickness / reference.thickness - 1) > _SAME_THICKNESS).any():
        return "other plate thicknesses than the model"
    return None
