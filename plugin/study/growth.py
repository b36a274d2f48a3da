"""The [growth] table: a crack at each hot spot, grown by the [loading]."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.study.section import Fraction, Positive, Section
from weldtoe.study.variables import VariableSection

# Imported where they are used, so that describing a study does not load scipy and numba.
if TYPE_CHECKING:
    from weldtoe.reliability.engine.variables import Variable
    from weldtoe.reliability.growth import Detection, Inspection, ParisLaw

_CRITICAL = ("critical_depth_mm", "critical_depth_ratio")
# Laws for steel give about 1e-4 mm a cycle at this ΔK, and 30 times that if A is for m and MPa√m.
_PROBE_MPA_SQRT_MM, _PLAUSIBLE_MM = 500, (1e-6, 8e-4)


class LawSection(Section):
    """The user's own law, da/dN = A ΔK^m in mm a cycle, with ΔK in MPa√mm."""

    SIZES: ClassVar[tuple[float, float]] = (1e-60, 1e15)

    coefficients: Annotated[
        tuple[Annotated[float, Field(ge=1e-60, le=1e-2)], ...], Field(min_length=1, max_length=2)
    ]
    """The median A of one stage, or of two from low ΔK to high."""
    exponents: Annotated[
        tuple[Annotated[float, Field(ge=1, le=20)], ...], Field(min_length=1, max_length=2)
    ]
    """m of each stage."""

    @field_validator("coefficients", "exponents", mode="before")
    @classmethod
    def _one_stage(cls, given: object) -> object:
        return [given] if isinstance(given, int | float) else given


class DetectionSection(Section):
    """The user's own probability of detection, 1 − 1 / (1 + (x / x0)^exponent)."""

    x0_mm: Positive
    """The size that is found half the time."""
    exponent: Annotated[float, Field(gt=0, le=20)]
    """How steeply the probability rises."""
    measure: Literal["depth", "length"] = "depth"
    """Whether x is the crack's depth, or its whole length on the surface."""


Method = (
    Literal["magnetic-good", "magnetic-normal", "magnetic-poor", "visual-moderate"]
    | DetectionSection
)


class InspectionSection(Section):
    """An inspection that found no crack."""

    year: Annotated[float, Field(ge=0, le=1000)]
    """When it took place, in years of service. Not the calendar year."""
    method: Method | None = None
    """How. The default is the `inspection_method`."""


class GrowthSection(Section):
    """Crack growth under the [loading], and inspections. An empty table switches it on.

    The random factors on stress and the attachment's length are those of [fatigue].
    """

    ALTERNATIVES: ClassVar[tuple[tuple[str, ...], ...]] = (_CRITICAL,)

    law: str | LawSection | None = None
    """`"BS7910 air"`, `"BS7910 free-corrosion"`, `"BS7910 cp-850"`, `"BS7910 cp-1100"`,
    `"BS7910 simple air"`, `"BS7910 simple marine"`, or a table. The default is the first, second
    or third of these, by the environment of the zone's S-N curve."""
    threshold_mpa_sqrt_mm: Annotated[float, Field(ge=0, le=1000)] | None = None
    """A range whose ΔK is at most this grows no crack. The default is the named law's, or 63."""
    growth_log_sd: Annotated[float, Field(ge=0, le=1)] | None = None
    """The standard deviation of log10 A. The default is the named law's, or 0.2."""
    initial_depth_mm: Positive | VariableSection = Field(
        default_factory=lambda: VariableSection(distribution="lognormal", mean=0.15, cov=0.66)
    )
    """The crack's depth at the start of service: a number or a random variable. The default is
    JCSS's: log-normal, with mean 0.15 and CoV 0.66."""
    initial_aspect: Annotated[float, Field(ge=0.01, le=2)] = 0.62
    """Its depth over its half length. The default is JCSS's mean."""
    critical_depth_ratio: Fraction = 0.8
    """The depth at which the weld has failed, over the plate's thickness."""
    critical_depth_mm: Positive | None = None
    """Instead of `critical_depth_ratio`: that depth itself, or the thickness if that is less."""
    toe_magnification: bool = True
    """Whether the weld toe raises ΔK, by the Mk of BS 7910."""
    geometry_factor: Annotated[float, Field(ge=0.1, le=10)] | None = None
    """One constant Y in ΔK = Y Δσ √(π a), in place of Newman-Raju and the toe magnification."""
    service_years: Annotated[float, Field(gt=0, le=1000)] | None = None
    """How far to look ahead from the start of service. The default is the [loading]'s `years`."""
    target_pof: Annotated[float, Field(ge=1e-8, le=0.5)] | None = None
    """The PoF at which an inspection is due. The default is the target of [fatigue]."""
    inspection_method: Method = "magnetic-poor"
    """The detection curve of DNV-RP-C210: `magnetic-good`, `magnetic-normal` or `magnetic-poor`
    for eddy current, magnetic particle and ACFM; `visual-moderate`; or a table."""
    inspections: Annotated[tuple[InspectionSection, ...], Field(max_length=50)] = ()
    """The inspections that have found nothing, such as `[{ year = 5 }, { year = 10 }]`."""

    @field_validator("initial_depth_mm")
    @classmethod
    def _mostly_positive(cls, given: object) -> object:
        if isinstance(given, VariableSection) and given.variable().ppf(0.5) <= 0:
            raise ValueError("The variable's median must be positive")
        return given

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.model_fields_set.issuperset(_CRITICAL):
            raise InputError(f"{_CRITICAL[1]} is given too", place=_CRITICAL[0], remedy="Keep one")
        try:
            self.paris_law("")
        except ValueError as error:
            raise InputError(str(error), place="law") from None
        return self

    def paris_law(self, curve_name: str) -> "ParisLaw":
        """The law, in a zone whose S-N curve has this name."""
        from weldtoe.reliability.growth.laws import ParisLaw, paris_law

        if isinstance(self.law, LawSection):
            law = ParisLaw(self.law.coefficients, self.law.exponents, 63, 0.2)
        else:
            by_environment = {"free-corrosion": "free-corrosion", "cp": "cp-850"}
            environment = by_environment.get(curve_name.rpartition(" ")[2], "air")
            law = paris_law(f"BS7910 {environment}" if self.law is None else self.law)
        if self.threshold_mpa_sqrt_mm is not None:
            law = replace(law, threshold=self.threshold_mpa_sqrt_mm)
        return law if self.growth_log_sd is None else replace(law, log_sd=self.growth_log_sd)

    def initial_depth(self) -> "Variable":
        """The initial depth in mm."""
        from weldtoe.reliability.engine.variables import Normal

        given = self.initial_depth_mm
        return given.variable() if isinstance(given, VariableSection) else Normal(given, 0)

    def detection(self, method: Method | None = None) -> "Detection":
        """The curve of this method, or of the `inspection_method`."""
        from weldtoe.reliability.growth.inspections import DETECTION_CURVES, Detection

        method = method or self.inspection_method
        if isinstance(method, str):
            return DETECTION_CURVES[method]
        return Detection(method.x0_mm, method.exponent, method.measure)

    def past_inspections(self) -> list["Inspection"]:
        """Those that found nothing, the earliest first."""
        from weldtoe.reliability.growth.inspections import Inspection

        in_order = sorted(self.inspections, key=lambda each: each.year)
        return [Inspection(each.year, self.detection(each.method)) for each in in_order]

    def warnings(self) -> list[str]:
        """What the user must be told about these settings."""
        found = []
        if self.critical_depth_ratio > 0.8 and self.geometry_factor is None:
            found.append("Newman and Raju's factors are used beyond 0.8 of the thickness.")
        if isinstance(self.law, LawSection):
            stages = zip(self.law.coefficients, self.law.exponents, strict=True)
            rate = min(a * _PROBE_MPA_SQRT_MM**m for a, m in stages)
            if not _PLAUSIBLE_MM[0] < rate < _PLAUSIBLE_MM[1]:
                found.append(
                    f"The growth law gives {rate:.2g} mm a cycle at ΔK = {_PROBE_MPA_SQRT_MM} "
                    "MPa√mm, far from steel. Is A for mm a cycle and MPa√mm?"
                )
        if 0 < (self.threshold_mpa_sqrt_mm or 0) < 15:
            found.append("The growth threshold is very low. Is it in MPa√mm? 2 MPa√m is 63.")
        return found
