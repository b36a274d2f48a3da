"""A random variable as a study gives it."""

from math import inf
from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from weldtoe.study.section import Positive, Section

if TYPE_CHECKING:
    from weldtoe.reliability.engine.variables import Variable

_MOMENTS = [("mean", "std"), ("mean", "cov")]
_KEY_SETS: dict[str, list[tuple[str, ...]]] = {
    "normal": [*_MOMENTS],
    "lognormal": [*_MOMENTS],
    "uniform": [("lower", "upper")],
    "weibull": [*_MOMENTS, ("shape", "scale")],
    "gumbel": [*_MOMENTS],
    "exponential": [("mean",)],
}


class VariableSection(Section):
    """A random variable, such as `{ distribution = "lognormal", mean = 1.0, cov = 0.48 }`."""

    # An S-N intercept in Pa is this large.
    SIZES: ClassVar[tuple[float, float]] = (1e-30, 1e150)

    distribution: Literal["normal", "lognormal", "uniform", "weibull", "gumbel", "exponential"]
    """`uniform` takes `lower` and `upper`, and `exponential` takes `mean`. The others take `mean`
    with `std` or `cov`; `weibull` may take `shape` and `scale` instead. `gumbel` is the
    distribution of largest values."""
    mean: float | None = None
    """The mean of the variable itself (not of its logarithm), before any truncation."""
    std: float | None = Field(default=None, ge=0)
    """Its standard deviation. 0 makes a normal or log-normal variable a constant."""
    cov: float | None = Field(default=None, ge=0)
    """Its coefficient of variation, std / mean, as a fraction: 0.1 is 10 %."""
    shape: Positive | None = None
    """The shape of a Weibull distribution."""
    scale: Positive | None = None
    """The scale of a Weibull distribution."""
    lower: float | None = None
    """The smallest value. It truncates any distribution but the uniform one."""
    upper: float | None = None
    """The largest value. It truncates any distribution but the uniform one."""

    @field_validator("distribution", mode="before")
    @classmethod
    def _any_spelling(cls, name: object) -> object:
        return name.strip().casefold().replace("-", "") if isinstance(name, str) else name

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        keys = ["mean", "std", "cov", "shape", "scale"]
        keys += ["lower", "upper"] if self.distribution == "uniform" else []
        given = tuple(key for key in keys if getattr(self, key) is not None)
        allowed = _KEY_SETS[self.distribution]
        if given not in allowed:
            raise ValueError(
                f"The {self.distribution} distribution takes "
                + ", or ".join(" and ".join(key_set) for key_set in allowed)
                + f"; found {', '.join(given) or 'none of them'}"
            )
        if self.cov is not None and self.mean == 0:
            raise ValueError("A cov says nothing where the mean is 0: give std")
        self.variable()
        return self

    def variable(self) -> "Variable":
        """The variable that this table describes."""
        # Imported here so that describing a study does not load scipy.
        from weldtoe.reliability.engine import variables

        if self.distribution == "uniform":
            return variables.Uniform(self.lower, self.upper)
        std = self.std if self.cov is None or self.mean is None else self.cov * abs(self.mean)
        whole: Variable
        match self.distribution:
            case "normal":
                whole = variables.Normal(self.mean, std)
            case "lognormal":
                whole = variables.LogNormal(self.mean, std)
            case "gumbel":
                whole = variables.Gumbel(self.mean, std)
            case "exponential":
                whole = variables.Exponential(self.mean)
            case "weibull" if self.shape is None:
                whole = variables.Weibull.from_moments(self.mean, std)
            case "weibull":
                whole = variables.Weibull(self.shape, self.scale)
        if self.lower is None and self.upper is None:
            return whole
        return variables.Truncated(
            whole,
            -inf if self.lower is None else self.lower,
            inf if self.upper is None else self.upper,
        )
