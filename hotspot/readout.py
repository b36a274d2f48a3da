"""The read-out: geometry is done once, and each load case then costs a few sparse products."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.stress import Stress, StressLayout
from weldtoe.hotspot.flags import EMPTY, Flag
from weldtoe.hotspot.methods import MOST_POINTS
from weldtoe.hotspot.probes import Survey
from weldtoe.hotspot.rules import Rule, recipes_for
from weldtoe.hotspot.shells.operator import shell_operator
from weldtoe.hotspot.spots import HotSpots

Operator = Callable[[Stress], tuple[np.ndarray, np.ndarray]]
"""Gives (n, 3) membrane and bending stress, and zero at the hot spots that are not its own."""

_SIZE_ROUNDING = 1.02


@dataclass(frozen=True, eq=False)
class ReadOut:
    """Takes load cases of one layout to n hot spots.

    Attributes:
        points: (n, 3, 3) the read-out points in mm; NaN where unused.
        factor: (n,) the method's factor, with any for a plain joint or for screening.
        bending: (n,) the factor on the bending part.
        scf: (n,) from misalignment. `apply` leaves it out.
        flags: (n,) `Flag` bits.
        unfactored_joint: (n,) a T or cruciform joint of shells that has no factor of its own.
    """

    operators: Sequence[Operator]
    points: np.ndarray
    factor: np.ndarray
    bending: np.ndarray
    scf: np.ndarray
    flags: np.ndarray
    unfactored_joint: np.ndarray

    def apply(self, stress: Stress) -> tuple[np.ndarray, np.ndarray]:
        """(n, 3) σ⊥, σ∥ and τ∥ in MPa at the surface, and their membrane part. NaN where empty."""
        factor = np.where(self.flags & int(EMPTY), np.nan, self.factor)[:, None]
        with np.errstate(invalid="ignore", over="ignore"):
            parts = [operator(stress) for operator in self.operators]
            nothing = np.zeros((len(factor), 3), dtype=stress.top.dtype)
            membrane, bending = (sum((part[k] for part in parts), nothing) for k in (0, 1))
            return factor * (membrane + self.bending[:, None] * bending), factor * membrane


def build_readout(
    mesh: Mesh, spots: HotSpots, layout: StressLayout, rules: Sequence[Rule], rule_index: np.ndarray
) -> ReadOut:
    """`rule_index` is (n,): which of `rules` holds at each hot spot."""
    recipes, count = recipes_for(spots, rules, rule_index), len(spots)
    survey = Survey(
        points=np.full((count, MOST_POINTS, 3), np.nan),
        size=np.zeros(count),
        distorted=np.zeros(count, dtype=bool),
        flags=spots.flags.astype(np.uint16),
    )
    is_usable, on_shell = survey.flags & int(EMPTY) == 0, mesh.is_shell[spots.cell]
    operators: list[Operator] = []
    if len(rows := np.flatnonzero(is_usable & on_shell)):
        operators.append(shell_operator(mesh, spots, rows, layout, recipes, survey))
    if len(rows := np.flatnonzero(is_usable & ~on_shell)):
        from weldtoe.hotspot.solids.operator import solid_operator

        operators.append(solid_operator(mesh, spots, rows, layout, recipes, survey))

    flags = survey.flags
    is_coarse = (survey.size > _SIZE_ROUNDING * recipes.longest_element) | survey.distorted
    is_coarse |= flags & int(Flag.COARSE_MESH) != 0
    is_screened = is_coarse & np.isfinite(recipes.screening)
    flags[is_coarse] |= int(Flag.COARSE_MESH)
    flags[is_screened] ^= int(Flag.COARSE_MESH | Flag.SCREENED)
    return ReadOut(
        operators=operators,
        points=survey.points,
        factor=recipes.factor * np.where(is_screened, recipes.screening, 1),
        bending=recipes.bending,
        scf=recipes.scf,
        flags=flags,
        unfactored_joint=recipes.unfactored_joint & ~is_screened,
    )
