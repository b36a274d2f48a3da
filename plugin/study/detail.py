"""The file that `weldtoe check` reads."""

from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.units import MPA_PER_UNIT
from weldtoe.reliability.design.check import Detail
from weldtoe.reliability.design.details import named_detail
from weldtoe.study.section import Positive, Section
from weldtoe.study.variables import VariableSection


class DetailVariables(Section):
    """The random variables of the limit state Δ · A / (k · S)^m − N."""

    stress_range: VariableSection
    """S, the equivalent stress range (Σ fᵢ Sᵢ^m)^(1/m), in `stress_unit`."""
    miner: VariableSection
    """Δ, the Miner sum at failure."""
    intercept: VariableSection | None = None
    """A of the S-N curve N = A / S^m, with S in `stress_unit`: A itself, not its logarithm."""
    stress_factor: VariableSection
    """k, the error of the stress analysis, as a factor on S."""

    @field_validator("*")
    @classmethod
    def _is_positive(cls, section: VariableSection | None) -> VariableSection | None:
        if section is not None and not 0 < section.variable().mean < float("inf"):
            raise InputError("the mean must be positive", remedy="Check this variable's numbers")
        return section


class DetailFile(Section):
    """One detail, its load and its target."""

    detail: str | None = None
    """A named detail, such as "BS7608 F" or "Munse 7(P)", in place of `slope` and `intercept`."""
    slope: float | None = Field(default=None, ge=1, le=40)
    """m of the S-N curve N = A / S^m."""
    cycles: Positive
    """N, the number of cycles in the design life."""
    target_beta: float = Field(gt=0, le=10)
    """The reliability index to reach. 2 to 4 is usual for fatigue."""
    stress_unit: Literal["MPa", "Pa", "psi", "ksi"] = "MPa"
    """The unit of the stress range, the intercept and the design stress range."""
    variables: DetailVariables
    """The four random variables."""

    @field_validator("detail")
    @classmethod
    def _is_known(cls, name: str | None) -> str | None:
        return None if name is None else named_detail(name).name

    @model_validator(mode="after")
    def _has_one_curve(self) -> Self:
        for key, value in (
            ("slope", self.slope),
            ("variables.intercept", self.variables.intercept),
        ):
            if self.detail is None and value is None:
                raise InputError(
                    "this key is missing", place=key, remedy="Add it, or name a detail"
                )
            if self.detail is not None and value is not None:
                remedy = "Remove it, or remove detail"
                raise InputError(f"{self.detail} sets this already", place=key, remedy=remedy)
        if not any(variable.std > 0 for variable in self.build().variables.values()):
            raise InputError("nothing is random", place="variables", remedy="Give a cov above 0")
        return self

    def build(self) -> Detail:
        """The detail, with stresses in `stress_unit`."""
        slope = self.slope
        variables = {name: section.variable() for name, section in self.variables if section}
        if self.detail is not None:
            named = named_detail(self.detail, MPA_PER_UNIT[self.stress_unit])
            slope, variables["intercept"] = named.slope, named.intercept
        return Detail(slope, self.cycles, **variables)
