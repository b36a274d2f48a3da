"""10,000 cracks through 1e7 cycles, beside py-fatigue: python -m benchmarks.crack_growth

Needs `pip install py-fatigue`. Its fastest route is its compiled kernel, fed blocks of cycles. It
gets the fewest of those that bring its crack's growth within 1 % of the closed form.
"""

from contextlib import redirect_stdout
from math import pi

import numpy as np
from py_fatigue.damage.crack_growth import CalcCrackGrowth
from py_fatigue.geometry import InfiniteSurface
from py_fatigue.utils import to_numba_dict

from benchmarks.timing import best_of
from weldtoe.reliability.growth import ParisLaw, SurfaceCracks, grow
from weldtoe.reliability.loads import WeibullRanges

CRACKS, PEER_CRACKS, CYCLES, COEFFICIENT, DEPTH = 10_000, 30, 1e7, 5.21e-13, 0.5
LEVELS = 100
SCALES = np.random.default_rng(0).uniform(14, 21, CRACKS)


def closed_form(scales):
    return (DEPTH**-0.5 - COEFFICIENT * pi**1.5 * 6 * scales**3 * CYCLES / 2) ** -2


def ours(horizon, geometry):
    ranges = WeibullRanges(SCALES, 1.0, CYCLES)
    cracks = SurfaceCracks(ranges, ParisLaw((COEFFICIENT,), (3,)), 40, **geometry)
    return grow(cracks, DEPTH, horizon=horizon).depth


def py_fatigue(passes):
    """The exponential distribution as a histogram, gone through so many times."""
    edges = np.linspace(0, 20, LEVELS + 1)
    levels = np.tile((edges[1:] + edges[:-1]) / 2, passes)
    counts = np.tile(-np.diff(np.exp(-edges)) * CYCLES / passes, passes)
    crack = InfiniteSurface(initial_depth=DEPTH)
    law = np.array([3.0]), np.array([COEFFICIENT]), 0.0, np.inf
    geometry = str(crack._id), to_numba_dict(crack.__dict__)
    grown = (CalcCrackGrowth(s * levels, counts, *law, *geometry) for s in SCALES[:PEER_CRACKS])
    with redirect_stdout(None):
        return np.array([each.crack_depth[-1] for each in grown])


def error(depths):
    return np.abs((depths - DEPTH) / (closed_form(SCALES[: len(depths)]) - DEPTH) - 1).max()


def main():
    passes = next(n for n in (1, 2, 5, 10, 20, 50, 100, 200) if error(py_fatigue(n)) < 0.01)
    peer = best_of(5, py_fatigue, passes)[0] / PEER_CRACKS
    print(f"py-fatigue, {passes * LEVELS} blocks: {1e6 * peer:.0f} µs a crack")
    for name, horizon, geometry in (
        ("the peer's job", 1, {"geometry_factor": 1}),
        ("with Newman-Raju", 1, {}),
        ("with Newman-Raju, on to failure", np.inf, {}),
    ):
        seconds, depths = best_of(5, ours, horizon, geometry)
        own = seconds / CRACKS
        accuracy = f"; growth within {100 * error(depths):.2f} %" if geometry else ""
        print(f"weldtoe, {name}: {1e6 * own:.1f} µs; ratio {peer / own:.0f} (target 100){accuracy}")


if __name__ == "__main__":
    main()
