"""One Weibull-loaded weld with no mesh: its classes by PoF, and its PoF by DFF."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.damage import MinerDamage, miner_damage
from weldtoe.reliability.fatigue.tailored import FatigueResult, tailor
from weldtoe.reliability.fatigue.uncertainty import Uncertainty
from weldtoe.reliability.loads.weibull import WeibullRanges

DEUL_SCALE = 1.5 * 13.7
DEUL_SHIP_LENGTH = 150.0


@dataclass(frozen=True)
class WeibullWeld:
    """A weld on this curve, under ranges of this Weibull scale in MPa and shape."""

    curve: SNCurve
    scale: float
    shape: float

    def damage(self, cycles: float) -> float:
        """The damage on the design curve."""
        return float(miner_damage(self._ranges(cycles), self.curve)[0])

    def assess(self, uncertainty: Uncertainty, cycles: float, pof: float = 0.025) -> FatigueResult:
        """Everything about this weld after so many cycles, for the target `pof`."""
        return tailor(MinerDamage(self._ranges(cycles), self.curve), self.curve, uncertainty, pof)

    def classes(self, uncertainty: Uncertainty, pofs: Sequence[float]) -> list[float]:
        """The tailored FAT class at each PoF. It does not depend on the number of cycles."""
        return [float(self.assess(uncertainty, 1e8, pof).tailored_fat[0]) for pof in pofs]

    def pofs(self, uncertainty: Uncertainty, dffs: Sequence[float]) -> list[float]:
        """The PoF at the deterministic life divided by each DFF."""
        life = 1 / self.damage(1)
        return [float(self.assess(uncertainty, life / dff).pof[0]) for dff in dffs]

    def _ranges(self, cycles: float) -> WeibullRanges:
        return WeibullRanges(np.array([self.scale]), self.shape, cycles)
