"""A bracket on a plate in tension. x runs along the plate from the heel, z up from its middle.

The heel is a plane of symmetry. Nothing else restrains the plate, so the nominal stress at the
toe is exactly the applied one, with no bending.
"""

from collections.abc import Callable

import numpy as np

from examples.modelling.calculix import held, model_cards, static_step, tension
from examples.modelling.grid import between, points
from examples.modelling.mesh import Block, Mesh
from examples.modelling.plates import rectangle
from examples.modelling.solids import hexahedra, tetrahedra

NOMINAL_STRESS = 100.0
THICKNESS, HALF_WIDTH, LENGTH = 16.0, 80.0, 448.0
BRACKET_THICKNESS, BRACKET_LENGTH = 12.0, 192.0
TOE_HEIGHT, HEEL_HEIGHT = 24.0, 152.0
"""Of the bracket, above the plate's surface."""
LEG = 8.0
"""Of the fillet, which runs all round the bracket and is fully fused."""

_SURFACE = THICKNESS / 2
_SOLIDS = {"hexahedra": hexahedra, "tetrahedra": tetrahedra}
ELEMENTS = ("shells", *_SOLIDS)


def build(elements: str, size: float) -> Mesh:
    """The mesh of one of `ELEMENTS`, with elements about `size` long and wide on the plate."""
    return Mesh(_shells(size) if elements == "shells" else _solids(_SOLIDS[elements], size))


def toe(elements: str) -> np.ndarray:
    """The point where the bracket's toe is assessed. Shells have no fillet."""
    if elements == "shells":
        return np.array([BRACKET_LENGTH, 0, 0])
    return np.array([BRACKET_LENGTH + LEG, 0, _SURFACE])


def deck(mesh: Mesh) -> str:
    """One static step, with the nominal stress on the far end of the plate."""
    heel = mesh.nodes_at(x=0)
    corners = np.concatenate([mesh.nodes_at(0, y, 0) for y in (-HALF_WIDTH, HALF_WIDTH)])
    cards = [held(heel, 1), held(corners[:1], 2), held(corners, 3)]
    if mesh.blocks[0].thickness is not None:
        cards += [held(heel, 5), held(heel, 6)]
    pull = tension(mesh, mesh.nodes_at(x=LENGTH), NOMINAL_STRESS)
    return model_cards(mesh) + static_step(*cards, pull)


def _shells(size: float) -> list[Block]:
    x = _lines([0, BRACKET_LENGTH, LENGTH], size)
    y = _lines([-HALF_WIDTH, 0, HALF_WIDTH], size)
    web = rectangle("BRACKET", BRACKET_THICKNESS, between(x, 0, BRACKET_LENGTH), 0, _rows(size))
    return [rectangle("PLATE", THICKNESS, x, y, 0), web.mapped(lambda unit: _raised(unit, 0))]


def _solids(fill: Callable[[str, np.ndarray], Block], size: float) -> list[Block]:
    end, side = BRACKET_LENGTH + LEG, BRACKET_THICKNESS / 2 + LEG
    x = _lines([0, end, LENGTH], size)
    y = _lines([-HALF_WIDTH, -side, side, HALF_WIDTH], size)
    # The fillet is one layer of cells that narrows from the toes to the bracket's own section.
    foot = points(between(x, 0, end), between(y, -side, side), _SURFACE)
    neck = foot * [BRACKET_LENGTH / end, BRACKET_THICKNESS / 2 / side, 1] + [0, 0, LEG]
    web = _raised(points(neck[:, 0, 0, 0], neck[0, :, 0, 1], _rows(size)), _SURFACE + LEG)
    return [
        fill("PLATE", points(x, y, _lines([-_SURFACE, _SURFACE], size))),
        fill("FILLET", np.concatenate([foot, neck], axis=2)),
        fill("BRACKET", web),
    ]


def _lines(marks: list[float], size: float) -> np.ndarray:
    counts = np.maximum(np.round(np.diff(marks) / size), 1)
    at_marks = np.append(0, np.cumsum(counts))
    return np.interp(np.arange(at_marks[-1] + 1), at_marks, marks)


def _rows(size: float) -> np.ndarray:
    """The bracket's rows, as shares of its height."""
    return np.linspace(0, 1, int(np.ceil(TOE_HEIGHT / size)) + 2)


def _raised(unit: np.ndarray, base: float) -> np.ndarray:
    """Turns z from a share of the height into a height between `base` and the free edge."""
    x, y, share = np.moveaxis(unit, -1, 0)
    edge = _SURFACE + np.interp(x, [0, BRACKET_LENGTH], [HEEL_HEIGHT, TOE_HEIGHT])
    return np.stack([x, y, base + share * (edge - base)], axis=-1)
