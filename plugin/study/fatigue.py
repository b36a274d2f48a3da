"""The [fatigue] table."""

from dataclasses import replace
from math import erfc, sqrt
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PrivateAttr, field_validator, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.risk import CONSEQUENCES, accepted_pof
from weldtoe.reliability.fatigue.uncertainty import Factor, Uncertainty, uncertainty_set
from weldtoe.study.curve_file import CurveSection, read_curve
from weldtoe.study.risk import RiskSection, TargetPof
from weldtoe.study.section import Fraction, Positive, Section, StudyPath, hyphenated

_HIGHEST_TOE_FAT = 100
_TARGETS = ("target_pof", "target_beta", "consequence")


def _name_or_file(curve: Any) -> Any:
    if not isinstance(curve, str):
        return curve
    if curve.lower().endswith(".toml"):
        return Path(curve)
    sn_curve(curve)
    return curve


Curve = Annotated[str | CurveSection | StudyPath, BeforeValidator(_name_or_file)]


class FactorSection(Section):
    """A random factor on stress, with mean 1."""

    distribution: Literal["normal", "lognormal"] = "normal"
    """A negative value of a normal factor counts as its absolute value."""
    cov: float
    """Its coefficient of variation: 0, or from 0.01 to 1."""

    @model_validator(mode="after")
    def _is_a_factor(self) -> Self:
        Factor(self.distribution, self.cov)
        return self


class UncertaintySection(Section):
    """The user's own uncertainties. The S-N scatter belongs to the curve."""

    global_model: FactorSection
    """The factor for the loads and the global FE model, such as `{ cov = 0.2 }`."""
    local_model: FactorSection = FactorSection(cov=0)
    """The factor for the local model and the SCF."""
    miner_cov: Annotated[float, Field(ge=0, le=2)] = 0.3
    """The CoV of the Miner sum at failure, which is log-normal with mean 1."""


class MeanStressSection(Section):
    """A factor on all ranges of a hot spot, from its mean stress and its `stress_range_mpa`."""

    case: str
    """The static case whose stress across the weld is the mean stress."""
    rule: Literal["csr", "dnv-rp-c203"]
    """`csr` is f_mean of the Common Structural Rules for welded joints. `dnv-rp-c203` weights the
    compressive part of the cycle, and is only for welds with low residual stress."""
    yield_mpa: Positive = 315.0
    """For `csr`: the yield stress, at which the mean shakes down. At least 315 is used."""
    compression_weight: Fraction = 0.8
    """For `dnv-rp-c203`: the weight of the compressive part."""


class CorrosionSection(Section):
    """A period without protection at the end of the life."""

    years: Positive
    """Its length. The [loading] must give its own `years`."""
    curve: Curve | None = None
    """The S-N curve during it, such as `"DNV-RP-C203 D free-corrosion"`."""
    damage_factor: Annotated[float, Field(ge=1, le=100)] | None = None
    """Instead of `curve`: how many times faster damage grows during it."""

    @model_validator(mode="after")
    def _has_one_rule(self) -> Self:
        if (self.curve is None) == (self.damage_factor is None):
            raise InputError("it needs one rule", remedy="Give one of curve and damage_factor")
        return self


class FatigueSection(Section):
    """The S-N curve, the uncertainties and the target."""

    ALTERNATIVES: ClassVar[tuple[tuple[str, ...], ...]] = (_TARGETS,)

    curve: Curve = "FAT90"
    """A name such as `"FAT90"` or `"DNV-RP-C203:2016 D cp"`, a table of constants, or a curve file
    that ends in `.toml`."""
    uncertainty: str | UncertaintySection = "DNV-1"
    """`DNV-1`, `DNV-2`, `DNV-3`, `JCSS`, `Reference` (the S-N scatter alone), or a table."""
    target_pof: TargetPof | None = 0.025
    """The accepted probability of failure within the assessed life."""
    target_beta: Annotated[float, Field(ge=0, le=7)] | None = None
    """Instead of `target_pof`: the target reliability index. It adds the columns `beta` and
    `allowable_range_mpa`."""
    consequence: Literal["very-low", "low", "medium", "high", "very-high"] | None = None
    """Instead of `target_pof`: the consequence class, by name or as 1 to 5, for the [risk]
    matrix."""
    scf: Annotated[float, Field(gt=0, le=100)] = 1.0
    """An extra stress concentration factor, for what the FE model lacks."""
    dff: Annotated[float, Field(ge=1, le=1000)] = 1.0
    """The design fatigue factor. It enters `damage_dff` alone, not the PoF or the utilisation."""
    thickness_correction: bool = True
    """Whether ranges in thick plates are raised by the curve's thickness rule."""
    thickness_exponent: Annotated[float, Field(ge=0, le=1)] | None = None
    """Replaces the curve's thickness exponent."""
    attachment_length_mm: Positive | None = None
    """The distance L from toe to toe across the joint. With it, the thickness in the correction is
    at most 14 + 0.66 L, as in DNV-RP-C203."""
    mean_stress: MeanStressSection | None = None
    """The mean-stress correction. By default there is none, as for as-welded joints."""
    corrosion: CorrosionSection | None = None
    """The corrosion period. By default there is none."""

    # Kept so that a worker needs no access to the files.
    _files: dict[Path, SNCurve] = PrivateAttr(default_factory=dict)

    @model_validator(mode="before")
    @classmethod
    def _has_one_target(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        given = [key for key in _TARGETS if table.get(key) is not None]
        if len(given) > 1:
            raise InputError(f"{given[0]} is given too", place=given[1], remedy="Keep one")
        rest = {key: value for key, value in table.items() if key != "target_pof"}
        return {"target_pof": None} | table if given else rest

    @field_validator("consequence", mode="before")
    @classmethod
    def _any_spelling(cls, given: Any) -> Any:
        if type(given) is int and 1 <= given <= len(CONSEQUENCES):
            return CONSEQUENCES[given - 1]
        return hyphenated(given)

    @field_validator("uncertainty")
    @classmethod
    def _is_known(cls, given: str | UncertaintySection) -> str | UncertaintySection:
        if isinstance(given, str):
            uncertainty_set(given)
        return given

    @model_validator(mode="after")
    def _can_be_assessed(self) -> Self:
        self.corrosion_curve()
        model = self.model_uncertainty()
        if not (self.sn_curve().log_sd or model.miner_cov or model.stress_cov):
            raise InputError("nothing scatters, so there is no PoF", remedy="Give the curve log_sd")
        return self

    def target(self, risk: RiskSection) -> float:
        """The target PoF, however it was given."""
        if self.target_beta is not None:
            return erfc(self.target_beta / sqrt(2)) / 2
        if self.consequence is None:
            assert self.target_pof
            return self.target_pof
        try:
            consequence = CONSEQUENCES.index(self.consequence) + 1
            return accepted_pof(consequence, risk.accepted, risk.likelihood_pof)
        except ValueError as error:
            remedy = "Raise `accepted` in [risk], or give target_pof"
            raise InputError(str(error), place="consequence", remedy=remedy) from None

    def sn_curve(self) -> SNCurve:
        """The curve, with the thickness rule that this table asks for."""
        return self._resolve(self.curve)

    def corrosion_curve(self) -> SNCurve | None:
        """The curve of the corrosion period, where it has its own."""
        curve = self.corrosion.curve if self.corrosion else None
        return None if curve is None else self._resolve(curve)

    def model_uncertainty(self) -> Uncertainty:
        """The named set, or the user's own."""
        if isinstance(own := self.uncertainty, str):
            return uncertainty_set(own)
        first, second = (Factor(f.distribution, f.cov) for f in (own.global_model, own.local_model))
        return Uncertainty(first, second, own.miner_cov)

    def warnings(self) -> list[str]:
        """What the user must be told about these settings."""
        curve = self.sn_curve()
        curves = filter(None, (curve, self.corrosion_curve()))
        found = [f"Curve {each.name}: {note}." for each in curves for note in each.unconfirmed]
        if round(curve.fat) > _HIGHEST_TOE_FAT:
            found.append(
                f"Curve {curve.name} is FAT {curve.fat:.0f}. "
                "Hot-spot stress at an as-welded toe goes with FAT 100 at most."
            )
        if self.scf < 1:
            found.append(f"An scf of {self.scf:g} lowers every stress range.")
        if self.mean_stress:
            found.append(
                "The mean-stress factor is taken at stress_range_mpa, from the mean stress across "
                "the weld, and applied to all ranges."
            )
        return found

    def _resolve(self, given: str | CurveSection | Path) -> SNCurve:
        if isinstance(given, Path):
            if given not in self._files:
                self._files[given] = read_curve(given)
            curve = self._files[given]
        else:
            curve = sn_curve(given) if isinstance(given, str) else given.sn_curve()
        exponent = self.thickness_exponent if self.thickness_correction else 0.0
        return curve if exponent is None else replace(curve, thickness_exponent=exponent)
