"""Why a hot spot's result is missing, or needs care."""

from enum import IntFlag


class Flag(IntFlag):
    """The bits of a hot spot's flags. Arrays of flags are uint16."""

    NO_STRESS = 1
    OFF_PLATE = 2
    NOT_CONVERGED = 4
    COARSE_MESH = 8
    POOR_FIT = 16
    AVERAGED = 32
    EXTRAPOLATED = 64
    PLAIN_JOINT = 128
    NO_MATCH = 256
    SCREENED = 512

    @property
    def labels(self) -> list[str]:
        """The names that users see, such as ``no-stress``."""
        return [str(flag.name).lower().replace("_", "-") for flag in Flag if flag & self]


EMPTY = Flag.NO_STRESS | Flag.OFF_PLATE | Flag.NOT_CONVERGED | Flag.NO_MATCH
"""There is no result."""

DOUBTFUL = Flag.COARSE_MESH | Flag.POOR_FIT
"""There is a result, but a check fails unless the study accepts the flag."""
