"""A stiffened tank wall in the plane x = 0, with z up. The tank and the stiffeners are at x < 0."""

from typing import NamedTuple

import numpy as np

from examples.modelling.calculix import STEEL_DENSITY, STRESS_OUTPUT, card, held, model_cards
from examples.modelling.grid import between, graded
from examples.modelling.mesh import Mesh
from examples.modelling.plates import rectangle

WIDTH, HEIGHT, THICKNESS = 3000.0, 3200.0, 10.0
STIFFENERS = (-900.0, -300.0, 300.0, 900.0)
STIFFENER_DEPTH, STIFFENER_THICKNESS = 150.0, 12.0
SUPPORT_FOOT, SUPPORT_TOP, SUPPORT_LENGTH, SUPPORT_THICKNESS = 1680.0, 1840.0, 200.0, 12.0
SADDLE_WIDTH = 120.0
PIPE_MASS = 0.15
"""In tonnes: the length of full pipe that one support carries."""

SLOWEST, FASTEST, SPEEDS = 80.0, 90.0, 5
ORDER = 6
"""The engine order that shakes the wall."""
DAMPING = 0.03
"""As a share of critical damping."""

_UNIT_ACCELERATION = 1000.0
_WATER_DENSITY = 1.025e-9
ADDED_MASS = _WATER_DENSITY / (np.pi * np.hypot(1 / WIDTH, 1 / HEIGHT))
"""In t/mm² of wetted wall: density over the wave number of the wall's first mode."""


class Resolution(NamedTuple):
    """The element size beside a weld and the largest one, in mm, and how many modes are summed."""

    fine: float
    coarse: float
    modes: int


FULL = Resolution(fine=16.0, coarse=80.0, modes=20)


def build(fill: float, resolution: Resolution) -> Mesh:
    """The mesh for a tank that is `fill` per cent full. A grid line follows the water's surface."""
    fine, coarse, _ = resolution
    level = HEIGHT * fill / 100
    y = graded([0, *STIFFENERS], fine, coarse, through=[-WIDTH / 2, WIDTH / 2])
    z = graded([SUPPORT_FOOT, SUPPORT_TOP], fine, coarse, through=[0, level, HEIGHT])
    foot = between(z, SUPPORT_FOOT, SUPPORT_TOP)
    web = graded([0], fine, coarse, through=[-STIFFENER_DEPTH])
    arm = graded([0, SUPPORT_LENGTH], fine, coarse)
    saddle = graded([0], fine, coarse, through=[-SADDLE_WIDTH / 2, SADDLE_WIDTH / 2])
    wall = {"WET_WALL": between(z, 0, level), "DRY_WALL": between(z, level, HEIGHT)}
    return Mesh(
        [
            *(
                rectangle(name, THICKNESS, 0, y, part)
                for name, part in wall.items()
                if len(part) > 1
            ),
            *(rectangle("STIFFENERS", STIFFENER_THICKNESS, web, at, z) for at in STIFFENERS),
            rectangle("SUPPORT", SUPPORT_THICKNESS, arm, 0, foot),
            rectangle("SADDLE", SUPPORT_THICKNESS, SUPPORT_LENGTH, saddle, foot),
        ]
    )


def deck(mesh: Mesh, modes: int) -> str:
    """The natural modes, then the response at each speed to 1 m/s² normal to the wall."""
    saddle_volume = SADDLE_WIDTH * (SUPPORT_TOP - SUPPORT_FOOT) * SUPPORT_THICKNESS
    densities = {
        "WET_WALL": STEEL_DENSITY + ADDED_MASS / THICKNESS,
        "SADDLE": STEEL_DENSITY + PIPE_MASS / saddle_volume,
    }
    sides = [mesh.nodes_at(x=0, y=y) for y in (-WIDTH / 2, WIDTH / 2)]
    decks = [mesh.nodes_at(z=z) for z in (0, HEIGHT)]
    edges = np.unique(np.concatenate(sides + decks))
    return "".join(
        [
            model_cards(mesh, densities),
            # Hinged all round, and standing on its lower edge.
            held(edges, 1),
            held(np.concatenate(decks), 2),
            held(mesh.nodes_at(x=0, z=0), 3),
            "*STEP\n",
            card("*FREQUENCY, STORAGE=YES", modes),
            "*END STEP\n",
            _harmonic_step(mesh, modes),
        ]
    )


def _harmonic_step(mesh: Mesh, modes: int) -> str:
    """No natural frequency lies within the sweep. CalculiX would add points round one."""
    lowest, highest = (rpm * ORDER / 60 for rpm in (SLOWEST, FASTEST))
    names = sorted({block.name for block in mesh.blocks})
    return "".join(
        [
            "*STEP\n",
            card("*STEADY STATE DYNAMICS", lowest, highest, SPEEDS, 1),
            card("*MODAL DAMPING", 1, modes, DAMPING),
            # Seen from the moving hull, its acceleration is a body force.
            card("*DLOAD", names, "GRAV", _UNIT_ACCELERATION, 1, 0, 0),
            STRESS_OUTPUT,
            "*END STEP\n",
        ]
    )
