"""What each kind of [loading] provides."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from weldtoe.pipeline.block import Block
from weldtoe.reliability.loads.ranges import StressRanges
from weldtoe.study.section import Section

CasePoints = Mapping[str, Mapping[str, float]]
"""Every case of the study, in its order, with its `at` values."""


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
    years: float | None = None
    block_size: int = 100_000
    warnings: tuple[str, ...] = ()

    @abstractmethod
    def at(self, block: Block) -> BlockRanges:
        """The stress ranges at the block's hot spots."""

    def describe(self, block: Block) -> list[dict[str, Any]]:
        """For each of a few hot spots, plain data for run.json and the report."""
        return [{} for _ in range(len(block))]


class LoadingSection(Section, ABC):
    """The [loading] table. Each kind is a subclass with its own literal `kind`."""

    @abstractmethod
    def prepare(self, cases: CasePoints) -> Loading:
        """Read the tables and check the names of cases."""
