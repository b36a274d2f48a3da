"""The unit of work after the read-out: some hot spots of one zone, and the answers for them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Block:
    """n hot spots of one zone. Every stress in it is finite.

    Attributes:
        surface: by case name, (n, 3) hot-spot σ⊥, σ∥ and τ∥ in MPa, with the method's factors.
            Complex for a harmonic case. A case is loaded each time it is looked up.
        membrane: likewise at the plate's mid-plane. Bending is surface less membrane.
        thickness: (n,) of the assessed plate, in mm.
        alpha: the zone's factor on principal stresses.
        scf: (n,) the concentration that the FE model lacks: misalignment and the extra SCF.
    """

    surface: Mapping[str, np.ndarray]
    membrane: Mapping[str, np.ndarray]
    thickness: np.ndarray
    alpha: float
    scf: np.ndarray

    def __len__(self) -> int:
        return len(self.thickness)


@dataclass(frozen=True, eq=False)
class Answers:
    """Columns of hotspots.csv for one block.

    Attributes:
        columns: (n,) arrays by name. Numbers are NaN where there is no answer.
        flags: (n,) `Flag` bits to add.
    """

    columns: dict[str, np.ndarray]
    flags: np.ndarray
