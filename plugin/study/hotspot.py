"""The [hotspot] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.hotspot.methods import WEB_STIFFENED
from weldtoe.hotspot.misalignment import Misalignment
from weldtoe.hotspot.rules import Rule
from weldtoe.study.section import Fraction, Positive, Section

Factor = Annotated[float, Field(ge=1)]
Length = Annotated[float, Field(ge=0)]
Screened = Literal["tee", "cruciform", "skew", "corner", "butt", "solid", "end", "edge"]


class MisalignmentSection(Section):
    """An SCF at the side hot spots of butts, of joints of four plates, and of solids."""

    offset_mm: Length
    """δm, by how much the plates are out of line."""
    allowance: Annotated[float, Field(ge=0, lt=1)] = 0.0
    """δ0 over the thinner plate's thickness: the part that the S-N curve holds already."""
    flush: bool = True
    """Whether plates of different thickness are flush on one face, which adds half the step to the
    offset. Set it to false where their mid-planes are in line."""
    diameter_mm: Annotated[float, Field(ge=100)] | None = None
    """For a pipe's girth weld, its diameter."""
    weld_width_mm: Length = 0.0
    """For a pipe's girth weld, the length of the weld or of the thickness transition."""

    def misalignment(self) -> Misalignment:
        return Misalignment(
            self.offset_mm, self.allowance, self.flush, self.diameter_mm, self.weld_width_mm
        )


class HotSpotSection(Section):
    """How the hot-spot stress is read out."""

    method: Literal[
        "dnv-b", "dnv-a", "iiw-linear", "iiw-quadratic", "web-stiffened", "linearised"
    ] = "dnv-b"
    """`dnv-b` is 1.12 times the stress at 0.5t. See [Hot spots](hot-spots.md) for the others."""
    alpha: Fraction = 0.9
    """The factor on principal stresses in the effective range: 0.9, 0.8 or 0.72 where the detail
    is of class C2, C1 or C for stress along the weld."""
    bending_factor: Fraction | None = None
    """The share of plate bending that counts. 0.6 is allowed at a localised peak only. By default
    all of it counts, except under `web-stiffened`."""
    plain_joint_factor: Factor | None = None
    """A factor at the side hot spots of T, skew and cruciform joints of shells. The CSR use 1.3."""
    screening: dict[Screened, Factor] = {}
    """Factors for hot spots whose mesh is too coarse: by joint for side hot spots, and for the
    kinds `end` and `edge`. Such a hot spot is flagged `screened`, not `coarse-mesh`."""
    leg_mm: Length = 0.0
    """For `web-stiffened`: x_wt, the extra fillet leg length."""
    shift_thickness_mm: Positive | None = None
    """For `web-stiffened`: t1. By default the thickness of the plate that the toe faces."""
    misalignment: MisalignmentSection | None = None

    @model_validator(mode="after")
    def _has_no_idle_keys(self) -> Self:
        if self.method == WEB_STIFFENED and "leg_mm" not in self.model_fields_set:
            remedy = "Give the extra fillet leg length, or 0 for a full-penetration weld with none"
            raise InputError("web-stiffened needs this key", place="leg_mm", remedy=remedy)
        return self

    def rule(self) -> Rule:
        return Rule(
            method=self.method,
            bending_factor=self.bending_factor,
            plain_joint_factor=self.plain_joint_factor,
            screening=tuple(sorted(self.screening.items())),
            leg=self.leg_mm,
            shift_thickness=self.shift_thickness_mm,
            misalignment=self.misalignment.misalignment() if self.misalignment else None,
        )
