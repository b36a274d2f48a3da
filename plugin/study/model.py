"""The [model] table."""

from typing import Literal

from weldtoe.study.section import Positive, Section, StudyPath


class ModelSection(Section):
    """The mesh, and the units of all result files."""

    file: StudyPath | None = None
    """The result file that holds the mesh. Left out only for a mesh in memory."""
    length_unit: Literal["mm", "cm", "m", "in", "ft"] | None = None
    """Required unless the file states it."""
    stress_unit: Literal["MPa", "Pa", "kPa", "GPa", "psi", "ksi"] | None = None
    """Required unless the file states it."""
    thickness: str | Positive | dict[str, Positive] | None = None
    """Shell thickness in `length_unit`, only where the file has none: the name of a cell field, a
    number, or a table of set name to number."""
