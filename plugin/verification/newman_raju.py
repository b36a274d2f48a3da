"""A surface crack's geometry factors, and Paris' law in closed form."""

from math import pi, sqrt

import numpy as np

from weldtoe.reliability.cracks.geometry import newman_raju
from weldtoe.reliability.growth import ParisLaw, SurfaceCracks, grow
from weldtoe.reliability.loads.blocks import RangeBlocks
from weldtoe.verification.comparison import Comparison, PublishedTable

_POINTS = ("deepest, tension", "deepest, bending", "surface, tension", "surface, bending")
_FACTORS = {
    (1, 0.2, 0): (0.6676, 0.4879, 0.7437, 0.6767),
    (0.5, 0.2, 0): (0.9196, 0.6876, 0.7244, 0.6672),
    (0.2, 0.2, 0): (1.1221, 0.8554, 0.5590, 0.5186),
    (0.2, 0.6, 0): (1.5612, 0.5522, 0.8560, 0.6700),
    (0.5, 0.5, 0.4): (1.0817, 0.4143, 0.9083, 0.7289),
    (2, 0.4, 0): (0.4222, 0.1425, 0.6735, 0.5957),
}


def tables() -> list[PublishedTable]:
    """The factors at six cracks, and one life."""
    rows = []
    for (aspect, depth, width), listed in _FACTORS.items():
        length = depth / aspect
        ours = newman_raju(depth, length, 1, length / width if width else np.inf)
        crack = f"a/c {aspect}, a/t {depth}, c/b {width}"
        rows += [
            Comparison(f"{crack}, {point}", expected, float(value), 1e-4)
            for point, expected, value in zip(_POINTS, listed, ours, strict=True)
        ]
    one_cycle = RangeBlocks(np.array([[100.0]]), np.ones(1))
    cracks = SurfaceCracks(
        one_cycle, ParisLaw((5.21e-13,), (3,)), 20, critical_depth=10, geometry_factor=1.12
    )
    exact = 2 * (0.5**-0.5 - 10**-0.5) / (5.21e-13 * (112 * sqrt(pi)) ** 3)
    return [
        PublishedTable(
            "Newman and Raju (1981, 1984): K / (σ √(π a))",
            "The listed values are their equations, evaluated independently. They are not printed.",
            rows,
        ),
        PublishedTable(
            "Paris' law: cycles from 0.5 to 10 mm",
            "Y = 1.12, a range of 100 MPa, A = 5.21e-13 and m = 3, against the closed form.",
            [Comparison("life", exact, float(grow(cracks, 0.5).life[0]), 1e-4 * exact)],
        ),
    ]
