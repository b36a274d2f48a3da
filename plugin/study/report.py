"""The [report] table."""

from typing import Annotated

import numpy as np
from pydantic import Field

from weldtoe.adapters.errors import InputError
from weldtoe.hotspot.choices import match_names
from weldtoe.study.section import Section

MOST_DESCRIBED = 100


class ReportSection(Section):
    """The welds that run.json and the report describe in detail."""

    worst: Annotated[int, Field(ge=0, le=MOST_DESCRIBED)] = 8
    """How many of the worst welds."""
    welds: tuple[str, ...] = ()
    """Further welds, by name. `*` matches any text."""

    def described(self, names: np.ndarray) -> np.ndarray:
        """Their positions in `names`, which has the worst weld first."""
        chosen = match_names(self.welds, names, "report.welds")
        if chosen.sum() > MOST_DESCRIBED:
            remedy = f"Name at most {MOST_DESCRIBED}"
            raise InputError(f"this names {chosen.sum():,} welds", None, "report.welds", remedy)
        chosen[: self.worst] = True
        return np.flatnonzero(chosen)
