"""The [vibration] table: harmonic runs over operating variables."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from weldtoe.adapters.errors import suggest
from weldtoe.study.section import Positive, Section, StudyPath
from weldtoe.study.variables import VariableSection

if TYPE_CHECKING:
    from weldtoe.loadings.loading import CasePoints
    from weldtoe.pipeline.vibration_runs import Vibration

_MOST_VARIABLES = 10
_HIGHEST_PHASED_ORDER = 50
_NonNegative = Annotated[float, Field(ge=0)]


class OrderSection(Section):
    """An engine order. It excites at rpm × order / 60 Hz."""

    order: Positive
    """Cycles per revolution."""
    rpm: tuple[Positive, ...] = ()
    """The speeds of the maker's table, rising. Leave it out if the load is the same at all."""
    moments: tuple[_NonNegative, ...] = Field(default=(1.0,), min_length=1)
    """The load's amplitude at each speed, as a multiple of the load applied in the runs."""
    phases_deg: tuple[float, ...] = ()
    """φ in cos(order × crank angle + φ): one for all speeds, or one for each. Orders without
    it are added as if their peaks coincided."""

    @model_validator(mode="after")
    def _one_for_each_speed(self) -> Self:
        count = max(len(self.rpm), 1)
        if len(self.moments) != count:
            raise ValueError("Give one of `moments` for each of `rpm`, or one alone and no `rpm`")
        if len(self.phases_deg) not in (0, 1, count):
            raise ValueError("Give one of `phases_deg`, or one for each of `rpm`")
        if sorted(set(self.rpm)) != list(self.rpm):
            raise ValueError("The speeds in `rpm` must rise")
        if self.phases_deg and (self.order % 0.5 or self.order > _HIGHEST_PHASED_ORDER):
            raise ValueError(
                f"Only whole and half orders up to {_HIGHEST_PHASED_ORDER} can have a phase"
            )
        return self


class CorrelationSection(Section):
    """The correlation of two operating variables."""

    between: tuple[str, str]
    """Their names."""
    coefficient: float = Field(gt=-1, lt=1)
    """Pearson's coefficient of the variables themselves."""


class VibrationSection(Section):
    """Harmonic runs, and how the ship's operation moves between them.

    The runs are the cases whose `at` gives the variables. Their stresses are amplitudes, even
    where they are real. A case may give `frequency` in Hz in place of `rpm`.
    """

    variables: dict[str, VariableSection] = Field(min_length=1, max_length=_MOST_VARIABLES)
    """The operating variables by name. Call the engine's speed `rpm`."""
    correlations: tuple[CorrelationSection, ...] = ()
    """Correlated pairs of variables. The others are independent."""
    surface: Literal["auto", "product", "polynomial", "resonance", "interpolation"] = "auto"
    """The response surface. `auto` chooses for each hot spot, by leaving out levels."""
    orders: tuple[OrderSection, ...] = ()
    """The engine orders and their loads. By default they are those that the cases' `at` names
    as `order`, each with the load applied in its runs."""
    orders_file: StudyPath | None = None
    """The maker's table instead of `orders`: columns `order`, `rpm`, `moment` and, where it is
    known, `phase` in degrees."""
    scale: Positive = 1.0
    """A factor on all vibration stresses."""
    damping_ratio: float | None = Field(default=None, gt=0, lt=1)
    """The runs' damping as a fraction of critical. It changes no stress: it tells whether a
    resonance could hide between the speeds."""
    running_hours: Positive | None = None
    """The engine's hours in the assessed life. With them the S-N damage is given too."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.orders and self.orders_file:
            raise ValueError("Give `orders` or `orders_file`, not both")
        if len({entry.order for entry in self.orders}) < len(self.orders):
            raise ValueError("An order is listed twice in `orders`")
        if "order" in self.variables:
            raise ValueError("`order` is no operating variable: all orders act at once")
        pairs = [frozenset(entry.between) for entry in self.correlations]
        if any(len(pair) < 2 for pair in pairs) or len(set(pairs)) < len(pairs):
            raise ValueError("Each of `correlations` must name its own pair of two variables")
        for name in (name for entry in self.correlations for name in entry.between):
            if name not in self.variables:
                raise ValueError(
                    f"`correlations` names '{name}', which is no variable. "
                    + suggest(name, self.variables)
                )
        return self

    def prepare(self, cases: "CasePoints") -> "Vibration":
        """Find the runs among the cases, and check that they can carry a response surface."""
        # Imported here so that describing a study does not load scipy.
        from weldtoe.pipeline.vibration_runs import prepare_vibration

        return prepare_vibration(self, cases)
