"""The [crack] table: the flaw that vibration may cause to grow."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Discriminator, Tag, field_validator

from weldtoe.study.section import Positive, Probability, Section
from weldtoe.study.variables import VariableSection

if TYPE_CHECKING:
    from weldtoe.reliability.cracks.threshold import Crack


def _number_or_variable(value: object) -> str:
    return "variable" if isinstance(value, dict | VariableSection) else "number"


_Quantity = Annotated[
    Annotated[Positive, Tag("number")] | Annotated[VariableSection, Tag("variable")],
    Discriminator(_number_or_variable),
]


class CrackSection(Section):
    """A semi-elliptical surface crack at each hot spot.

    Depth, half length, threshold and form factor are each a number or a random variable.
    """

    depth_mm: _Quantity = 0.5
    """The crack's depth a."""
    half_length_mm: _Quantity = 1.0
    """Half the crack's length on the surface, c."""
    threshold_mpa_sqrt_mm: _Quantity = 63.0
    """The stress intensity range below which no crack grows. 63 is BS 7910's value for welds in
    air or under cathodic protection; it equals 2 MPa√m."""
    form_factor: _Quantity | None = None
    """F in ΔK = F Δσ √(π a / Q). By default it follows from Newman and Raju's formulas with the
    toe magnification of BS 7910, for each hot spot's thickness and share of bending."""
    attachment_length_mm: Positive | None = None
    """The length from toe to toe, for the default form factor. By default the attachment is
    long, which is the most severe."""
    free_corrosion: bool | None = None
    """Whether the threshold is zero, so that any vibration grows the crack. By default it is
    so where the zone's S-N curve is one for free corrosion."""
    target_pof: Probability = 0.01
    """The accepted crack PoF."""

    @field_validator("depth_mm", "half_length_mm", "threshold_mpa_sqrt_mm", "form_factor")
    @classmethod
    def _mostly_positive(cls, value: object) -> object:
        if isinstance(value, VariableSection) and value.variable().ppf(0.5) <= 0:
            raise ValueError("The variable's median must be positive")
        return value

    def crack(self, corroding_curve: bool) -> "Crack":
        """The crack, in a zone whose S-N curve is or is not one for free corrosion."""
        # Imported here so that describing a study does not load scipy.
        from weldtoe.reliability.cracks.threshold import Crack
        from weldtoe.reliability.engine.variables import Normal, Variable

        def variable(value: float | VariableSection) -> Variable:
            return value.variable() if isinstance(value, VariableSection) else Normal(value, 0)

        corroding = corroding_curve if self.free_corrosion is None else self.free_corrosion
        return Crack(
            depth=variable(self.depth_mm),
            half_length=variable(self.half_length_mm),
            threshold=variable(0.0 if corroding else self.threshold_mpa_sqrt_mm),
            form_factor=None if self.form_factor is None else variable(self.form_factor),
            attachment_length=self.attachment_length_mm or float("inf"),
        )
