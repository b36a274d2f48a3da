"""What the reader of a format provides."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import Stress


@dataclass(frozen=True)
class Step:
    """One result state of a solver's file. A real and imaginary pair is one step.

    Attributes:
        name: the solver's own label for it.
        value: its time in s or frequency in Hz, where it has one.
        is_complex: whether it is a harmonic amplitude.
    """

    name: str
    value: float | None = None
    is_complex: bool = False


@dataclass(frozen=True, eq=False)
class Field:
    """A named array of a mesh format.

    Attributes:
        values: (rows, columns), with a row for each cell unless `node_rows` is given.
        node_rows: (slots,) for an array on the nodes, the row at each slot of the mesh.
        component_names: the names that the file gives to the columns, if any.
    """

    values: np.ndarray
    node_rows: np.ndarray | None = None
    component_names: tuple[str, ...] = ()


class ResultFile:
    """An open result file, in the file's own units. Opening it reads no stresses.

    Attributes:
        path: the file, or None for a mesh in memory.
        mesh: its shells and solids.
        steps: its result states, for a solver's format.
        fields: the names of its arrays.
        length_unit: the unit that the file states, if it does.
        stress_unit: likewise.
        skipped: how many elements of which kind are left out, such as ``{"beam": 12}``.
        notes: anything else that the user must know about this file.
        companions: other files that were read with it.
    """

    def __init__(self, path: Path | None, mesh: Mesh) -> None:
        self.path = path
        self.mesh = mesh
        self.steps: list[Step] = []
        self.fields: list[str] = []
        self.length_unit: str | None = None
        self.stress_unit: str | None = None
        self.skipped: dict[str, int] = {}
        self.notes: list[str] = []
        self.companions: list[Path] = []

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        """The stresses of ``steps[index]``.

        `thickness` is (cells,) in the file's length unit, completed from the study. It serves
        formats that store shell forces and moments.
        """
        raise InputError("this format has no steps", self.path, remedy="Name the fields instead")

    def read_field(self, name: str, index: int = 0) -> Field:
        """The array `name`, at ``steps[index]`` where the file has steps."""
        raise InputError(
            f"'{name}' cannot be read by name from this format",
            self.path,
            remedy="Choose stresses by step, and give a thickness as a number or by set",
        )
