"""The [risk] table."""

from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field, field_validator

from weldtoe.reliability.fatigue.uncertainty import TARGET_LIMITS
from weldtoe.study.section import Section

TargetPof = Annotated[float, Field(ge=TARGET_LIMITS[0], le=TARGET_LIMITS[1])]


class RiskSection(Section):
    """The 5 × 5 risk matrix that turns a zone's `consequence` into its target PoF."""

    accepted: Literal["minor", "moderate", "major", "severe"] = "moderate"
    """The ship's accepted risk. Likelihood × consequence, each from 1 to 5, may reach 3 for
    `minor`, 9 for `moderate`, 16 for `major` and 25 for `severe`."""
    likelihood_pof: Annotated[tuple[TargetPof, ...], Field(min_length=5, max_length=5)] = (
        0.001,
        0.01,
        0.025,
        0.05,
        0.1,
    )
    """The PoF over the assessed life of the five likelihood classes, from rare to highly probable.
    No standard gives these; the defaults are weldtoe's own."""

    @field_validator("likelihood_pof")
    @classmethod
    def _rises(cls, pofs: tuple[float, ...]) -> tuple[float, ...]:
        if any(a > b for a, b in pairwise(pofs)):
            raise ValueError("the PoFs must rise from rare to highly probable")
        return pofs
