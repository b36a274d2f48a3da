"""Crack PoF of 100,000 hot spots with 25 runs, fitting included: python -m benchmarks.crack_pof

Each hot spot responds to two modes whose frequencies fall as the tank fills, so that no surface
is separable, and most of them exceed the threshold somewhere. One core does it all. The peer, on a
few of the hot spots, is scipy's RBFInterpolator with crude Monte Carlo. Both are checked against
the true response on a fine grid. Needs no further packages.
"""

from itertools import product
from time import perf_counter

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.special import ndtri

from weldtoe.hotspot.flags import Flag
from weldtoe.pipeline.block import Block
from weldtoe.pipeline.vibration import assess_vibration
from weldtoe.study.crack import CrackSection
from weldtoe.study.fatigue import FatigueSection
from weldtoe.study.vibration import VibrationSection

HOT_SPOTS, CHECKED, TARGET_SECONDS = 100_000, 200, 60
DAMPING = 0.03
RUNS = np.array(list(product(np.linspace(80, 90, 5), np.linspace(0, 100, 5))))
VARIABLES = {
    "rpm": {"distribution": "normal", "mean": 86.1, "std": 1.1},
    "fill": {"distribution": "uniform", "lower": 0, "upper": 100},
}


def draw_modes(count):
    """For each hot spot and mode: the resonant speed when empty, its fall when full, its share."""
    random = np.random.default_rng(0)
    empty = random.uniform([84, 100], [98, 140], (count, 2))
    modes = np.array(
        [empty, random.uniform(0.03, 0.15, (count, 2)), random.normal(size=(count, 2))]
    )
    modes[2] *= (random.uniform(10, 60, count) / np.abs(amplitude(modes, RUNS)).max(axis=1))[
        :, None
    ]
    return modes


def amplitude(modes, points):
    empty, fall, share = modes[..., None]
    ratio = points[:, 0] / (empty * (1 - fall * points[:, 1] / 100))
    return (share / (1 - ratio**2 + 2j * DAMPING * ratio)).sum(axis=-2)


def ours(amplitudes):
    names = [f"run{number}" for number in range(len(RUNS))]
    places = {
        name: dict(zip(VARIABLES, at, strict=True)) for name, at in zip(names, RUNS, strict=True)
    }
    vibration = VibrationSection(variables=VARIABLES).prepare(places)
    answers = []
    for start in range(0, len(amplitudes), vibration.block_size):
        some = amplitudes[start : start + vibration.block_size]
        surface = {name: np.outer(some[:, run], [1, 0.3, 0]) for run, name in enumerate(names)}
        membrane = {name: 0.2 * stress for name, stress in surface.items()}
        block = Block(surface, membrane, np.full(len(some), 12.0), 0.9, np.ones(len(some)))
        answers.append(assess_vibration(block, vibration, CrackSection(), FatigueSection()))
    columns = {
        name: np.concatenate([a.columns[name] for a in answers]) for name in answers[0].columns
    }
    return columns, np.concatenate([each.flags for each in answers])


def operating_points(unit):
    return np.column_stack([86.1 + 1.1 * ndtri(unit[:, 0]), 100 * unit[:, 1]])


def peer(amplitudes, thresholds):
    samples = operating_points(np.random.default_rng(1).random((100_000, 2)))
    surfaces = RBFInterpolator(RUNS / [10, 100], 2 * np.abs(amplitudes).T)
    return (surfaces(samples / [10, 100]) > thresholds).mean(axis=0)


def exact(modes, thresholds):
    grid = operating_points((np.indices((500, 200)).reshape(2, -1).T + 0.5) / [500, 200])
    ranges = (2 * np.abs(amplitude(modes[:, row], grid)) for row in range(len(thresholds)))
    return np.array([(s > limit).mean() for s, limit in zip(ranges, thresholds, strict=True)])


def main():
    modes = draw_modes(HOT_SPOTS)
    amplitudes = amplitude(modes, RUNS)
    start = perf_counter()
    columns, flags = ours(amplitudes)
    seconds = perf_counter() - start
    pof, thresholds = columns["crack_pof"], columns["threshold_range_mpa"][:CHECKED]
    print(
        f"weldtoe: {seconds:.1f} s, {seconds / TARGET_SECONDS:.2f} of the {TARGET_SECONDS} s target"
    )
    print(f"  {np.mean(pof > 0):.0%} of the hot spots have a PoF above 0")
    for flag in Flag.POOR_FIT, Flag.EXTRAPOLATED, Flag.NOT_CONVERGED:
        print(f"  {np.count_nonzero(flags & int(flag)):,} are flagged {flag.labels[0]}")

    start = perf_counter()
    theirs = peer(amplitudes[:CHECKED], thresholds)
    ratio = (perf_counter() - start) / CHECKED / (seconds / HOT_SPOTS)
    print(f"Interpolation and Monte Carlo take {ratio:.1f} times as long for each hot spot")
    truth = exact(modes, thresholds)
    notable = truth > 0.001
    for name, values in ("weldtoe", pof[:CHECKED]), ("interpolation", theirs):
        median, most = 100 * np.quantile(np.abs(values[notable] / truth[notable] - 1), [0.5, 0.95])
        print(f"Error in the PoF of {name}: median {median:.1f} %, 95th percentile {most:.1f} %")


if __name__ == "__main__":
    main()
