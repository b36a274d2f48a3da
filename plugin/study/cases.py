"""The [cases] and [[case_series]] tables."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.study.section import Section, StudyPath

FieldName = str | tuple[str, str]


class CaseSection(Section):
    """One load case. Mesh formats name its fields; solver formats give its step."""

    file: StudyPath | None = None
    """The result file. By default, the model's."""
    step: Annotated[int, Field(ge=1, strict=True)] | None = None
    """Counted from 1, as `weldtoe info` lists them. A real and imaginary pair is one step."""
    top: FieldName | None = None
    """The field of the shell face that the element's normal points to. For a complex case, the
    real and the imaginary field."""
    bottom: FieldName | None = None
    """Likewise for the other shell face."""
    stress: FieldName | None = None
    """Likewise for solids."""
    components: tuple[str, str, str, str, str, str] | None = None
    """The order of a field's six unnamed components, if not xx yy zz xy yz xz."""
    stress_table: StudyPath | None = None
    """A table of stresses by element or node id, in place of a step or fields."""
    at: dict[str, float] = {}
    """The operating point: vibration variables such as `rpm`, or `heading` in degrees and `omega`
    in rad/s."""


class CaseSeriesSection(CaseSection):
    """Many cases at once. The keys of a case, given here, hold for all of them."""

    table: StudyPath | None = None
    """A table with a row for each case. Its columns are `name`, any of `file`, `step`, `top`,
    `bottom`, `stress`, `top_imag`, `bottom_imag`, `stress_imag` and `stress_table`, and numbers
    under any other heading, which go into `at`."""
    pattern: StudyPath | None = None
    """A file name such as `runs/rpm{rpm}_fill{fill}.vtu`. Each file that matches is a case named
    by its stem, and the numbers in braces go into `at`. `*` matches any text."""
    steps_as: str | None = None
    """Makes a case of every step of each file, named `<stem>_<step>`, with the step's time (s) or
    frequency (Hz) in `at` under this name. For `omega` the frequency is converted to rad/s."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.table and self.pattern:
            raise InputError("table and pattern are both given", remedy="Keep one")
        if not (self.table or self.pattern or self.steps_as):
            raise InputError("no cases are given", remedy="Give table, pattern or steps_as")
        if self.steps_as and self.step:
            raise InputError("step and steps_as are both given", remedy="Keep one")
        return self
