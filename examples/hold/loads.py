"""The wave loads that are exceeded by one wave in a hundred, and the conditions at the cuts."""

from dataclasses import dataclass

import numpy as np

from examples.hold.structure import FRAME_SPACING, HEIGHT, SHELL
from examples.modelling.calculix import YOUNG, card, held, model_cards, static_step
from examples.modelling.mesh import Mesh

NEUTRAL_AXIS = 5500.0
INERTIA = 52e12
"""Of the hull girder, in mm⁴."""
_PRESSURE_DECAY = 2 * np.pi / 150e3
"""The wave number of a wave as long as the ship, in 1/mm."""


@dataclass(frozen=True)
class Wave:
    """The wave's share of the loads: the still-water part does not change a stress range.

    Attributes:
        moment: on the hull girder in N mm, positive in hogging.
        base_pressure: of the sea at the base line, in MPa.
    """

    moment: float
    base_pressure: float

    def pressure(self, z: np.ndarray | float) -> np.ndarray:
        """The sea pressure at height `z`, in MPa."""
        return self.base_pressure * np.exp(_PRESSURE_DECAY * z)

    @property
    def curvature(self) -> float:
        """Of the hull girder, in 1/mm."""
        return self.moment / (YOUNG * INERTIA)


HOG = Wave(moment=146e9, base_pressure=0.009)
SAG = Wave(moment=-159e9, base_pressure=-0.009)


def deck(mesh: Mesh) -> str:
    """Step 1 is hogging, with a crest amidships, and step 2 sagging, with a trough."""
    return model_cards(mesh) + _step(mesh, HOG) + _step(mesh, SAG)


def _step(mesh: Mesh, wave: Wave) -> str:
    # Every cut is a plane of symmetry for the pressure, and follows the bent hull girder.
    x, _, z = mesh.points.T
    ends = np.union1d(mesh.nodes_at(x=-FRAME_SPACING / 2), mesh.nodes_at(x=FRAME_SPACING / 2))
    inboard, top = mesh.nodes_at(y=0), mesh.nodes_at(z=HEIGHT)
    turn = wave.curvature * x
    elements, centres = mesh.centres(*SHELL)
    return static_step(
        held(ends, 1, (turn * (z - NEUTRAL_AXIS))[ends - 1]),
        held(ends, 5, turn[ends - 1]),
        held(ends, 6),
        held(inboard, 2),
        held(inboard, 4),
        held(top, 3, (-turn * x / 2)[top - 1]),
        held(top, 4),
        card("*DLOAD", elements, "P", wave.pressure(centres[:, 2])),
    )
