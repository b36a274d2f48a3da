"""The hold's plates. x points forward from the web frame, y to the side and z up from the base.

The plates are laid out flat, by x, girth along the shell and depth inwards from it, and then
wrapped round the bilge.
"""

import numpy as np

from examples.modelling.grid import between, graded
from examples.modelling.mesh import Block, Mesh
from examples.modelling.plates import bracket, rectangle

FRAME_SPACING = 2400.0
SPACING = 700.0
"""Of the longitudinals."""
FLAT_BOTTOM = 1900.0
BILGE_RADIUS = 1200.0
FLAT_SIDE = 1250.0
HEIGHT = BILGE_RADIUS + FLAT_SIDE

WEB_HEIGHT, FLANGE_WIDTH = 260.0, 80.0
FRAME_DEPTH, FACE_WIDTH = 720.0, 240.0
FLAT_BAR_WIDTH = 120.0
BRACKET_ARM = 300.0

THICKNESS = {
    "BOTTOM_SHELL": 16.0,
    "BILGE": 16.0,
    "SIDE_SHELL": 14.0,
    "LONGITUDINAL_WEBS": 11.0,
    "LONGITUDINAL_FLANGES": 18.0,
    "FRAME_WEB": 12.0,
    "FRAME_FACE": 20.0,
    "FLAT_BARS": 12.0,
    "BRACKETS": 12.0,
}
SHELL = ("BOTTOM_SHELL", "BILGE", "SIDE_SHELL")

# At a weld an element is at most two thicknesses wide, and three times as long as it is wide.
_FINE, _COARSE = 20.0, 60.0
_BILGE_END = FLAT_BOTTOM + np.pi / 2 * BILGE_RADIUS
_GIRTH = _BILGE_END + FLAT_SIDE
# Both cuts lie midway between two longitudinals.
_LONGITUDINALS = np.concatenate(
    [(np.arange(3) + 0.5) * SPACING, _GIRTH - (np.arange(2) + 0.5) * SPACING]
)


def build() -> Mesh:
    """One frame spacing of bottom, bilge and side, with the web frame in the middle."""
    end, face = FRAME_SPACING / 2, FACE_WIDTH / 2
    arm = np.append(0, graded([_FINE, BRACKET_ARM], _FINE, _COARSE))
    x = np.unique(
        np.concatenate(
            [
                graded([-FLAT_BAR_WIDTH, 0], _FINE, _COARSE, through=[-end]),
                arm,
                graded([BRACKET_ARM], _FINE, _COARSE, through=[end]),
            ]
        )
    )
    flange_edges = np.add.outer(_LONGITUDINALS, [-FLANGE_WIDTH / 2, FLANGE_WIDTH / 2]).ravel()
    girth = _girth_lines(flange_edges)
    depth = np.unique(
        np.concatenate(
            [
                graded([0, WEB_HEIGHT], _FINE, _COARSE),
                WEB_HEIGHT + arm,
                graded([WEB_HEIGHT + BRACKET_ARM, FRAME_DEPTH], _FINE, _COARSE),
            ]
        )
    )
    web, above = between(depth, 0, WEB_HEIGHT), between(depth, WEB_HEIGHT, FRAME_DEPTH)
    bar = between(x, -FLAT_BAR_WIDTH, 0)
    blocks = [
        _plate("BOTTOM_SHELL", x, between(girth, 0, FLAT_BOTTOM), 0),
        _plate("BILGE", x, between(girth, FLAT_BOTTOM, _BILGE_END), 0),
        _plate("SIDE_SHELL", x, between(girth, _BILGE_END, _GIRTH), 0),
        _plate("FRAME_WEB", 0, girth, depth),
        _plate("FRAME_FACE", np.union1d(between(x, -face, 0), -bar), girth, FRAME_DEPTH),
    ]
    for at in _LONGITUDINALS:
        flange = between(girth, at - FLANGE_WIDTH / 2, at + FLANGE_WIDTH / 2)
        blocks += [
            _plate("LONGITUDINAL_WEBS", x, at, web),
            _plate("LONGITUDINAL_FLANGES", x, flange, WEB_HEIGHT),
            _plate("FLAT_BARS", bar, at, above),
            *bracket("BRACKETS", THICKNESS["BRACKETS"], arm, at, WEB_HEIGHT + arm),
        ]
    return Mesh([block.mapped(_wrap) for block in blocks])


def _girth_lines(flange_edges: np.ndarray) -> np.ndarray:
    welds = [*_LONGITUDINALS, *flange_edges, _BILGE_END]
    return graded(welds, _FINE, _COARSE, through=[0, FLAT_BOTTOM, _GIRTH])


def _plate(name: str, *lines: np.ndarray | float) -> Block:
    return rectangle(name, THICKNESS[name], *lines)


def _wrap(flat: np.ndarray) -> np.ndarray:
    """(x, girth, depth) to (x, y, z)."""
    x, girth, depth = np.moveaxis(flat, -1, 0)
    angle = np.clip((girth - FLAT_BOTTOM) / BILGE_RADIUS, 0, np.pi / 2)
    radius = BILGE_RADIUS - depth
    y = np.minimum(girth, FLAT_BOTTOM) + radius * np.sin(angle)
    z = BILGE_RADIUS - radius * np.cos(angle) + np.maximum(girth - _BILGE_END, 0)
    return np.stack([x, y, z], axis=-1)
