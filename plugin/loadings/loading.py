"""What each kind of [loading] provides."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from weldtoe.pipeline.block import Block
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.loads import statistics
from weldtoe.reliability.loads.ranges import StressRanges, count_cycles
from weldtoe.study.section import Section

CasePoints = Mapping[str, Mapping[str, float]]
"""Every case of the study, in its order, with its `at` values."""

Years = Annotated[float, Field(gt=0, le=1000)]

TIME_AT_SEA = 0.85
REFERENCE_EXCEEDANCE = 1e-2
_CURVE_POINTS = 60


@dataclass(frozen=True, eq=False)
class BlockRanges:
    """A loading at the hot spots of a block, before the SCF and the thickness correction.

    Attributes:
        reference: (n,) the column `stress_range_mpa`.
        ranges: all the effective stress ranges of the assessed life.
    """

    reference: np.ndarray
    ranges: StressRanges


class Loading(ABC):
    """A loading with its tables read. It is sent to workers, so it holds no open file.

    Attributes:
        cases: the names of the cases that it uses.
        years: the duration that it covers, where the study gives one.
        block_size: the most hot spots that it takes at a time.
        warnings: what the user must be told about it.
    """

    cases: tuple[str, ...]
    years: float | None
    block_size: int
    warnings: tuple[str, ...]

    @abstractmethod
    def at(self, block: Block, curve: SNCurve) -> BlockRanges:
        """The stress ranges at the block's hot spots. `curve` tells the worst direction."""

    def columns(self, ranges: StressRanges, curve: SNCurve) -> dict[str, np.ndarray]:
        """Columns of hotspots.csv that sum up the ranges."""
        cycles = count_cycles(ranges)
        return {
            "cycles": cycles,
            "equivalent_range_mpa": statistics.equivalent_range(ranges, curve.slopes[0]),
            "extreme_range_mpa": statistics.range_exceeded(ranges, _once(cycles))[:, 0],
        }

    def describe(self, block: Block, curve: SNCurve) -> list[dict[str, Any]]:
        """For each of a few hot spots, plain data for run.json and the report."""
        ranges = self.at(block, curve).ranges
        total = count_cycles(ranges)
        first = _once(total)
        counts = first * (np.maximum(total[:, None], first) / first) ** np.linspace(
            0, 1, _CURVE_POINTS
        )
        exceeded = statistics.range_exceeded(ranges, counts)
        return [
            {
                "exceedance": {"cycles": counts[spot], "range_mpa": exceeded[spot]},
                "weibull": {"scale_mpa": scale, "shape": shape, "cycles": total[spot]},
            }
            for spot, (scale, shape) in enumerate(zip(*statistics.fit_weibull(ranges), strict=True))
        ]


def _once(cycles: np.ndarray) -> np.ndarray:
    """(n, 1) one cycle, or the half cycle that is all that a history has."""
    return np.where(cycles > 0, np.minimum(cycles, 1), 1)[:, None]


def reference_range(ranges: StressRanges) -> np.ndarray:
    """(n,) the range that one cycle in a hundred exceeds."""
    counts = REFERENCE_EXCEEDANCE * count_cycles(ranges)[:, None]
    return np.where(counts > 0, statistics.range_exceeded(ranges, counts), 0.0)[:, 0]


class LoadingSection(Section, ABC):
    """The [loading] table. Each kind is a subclass with its own literal `kind`."""

    @abstractmethod
    def prepare(self, cases: CasePoints) -> Loading:
        """Read the tables and check the names of cases."""
