"""Spectral damage beside FLife: python -m benchmarks.spectral

10,000 hot spots × 12 headings × 200 sea states, from transfer functions at 40 frequencies to the
damage on the two-slope FAT 90. FLife gets a sample of the same stress spectra ready made, and one
slope, since it has no more. Needs `pip install FLife`.
"""

from time import perf_counter

import FLife
import numpy as np

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.fatigue.damage import miner_damage
from weldtoe.reliability.loads.long_term import LongTermRanges, Passage, moment_weights
from weldtoe.reliability.loads.waves import wave_spectrum

HOT_SPOTS, BLOCK, PEER_SPECTRA, REPEATS, TARGET = 10_000, 2000, 1000, 3, 1000
HEADINGS, OMEGA = np.arange(0.0, 360, 30), np.linspace(0.2, 2.15, 40)
HS, TP = (grid.ravel() for grid in np.meshgrid(np.arange(0.5, 10), np.linspace(5, 18, 20)))
SPECTRA = HOT_SPOTS * len(HEADINGS) * len(HS)
PEERS = {
    "narrow-band": FLife.Narrowband,
    "wirsching-light": FLife.WirschingLight,
    "tovo-benasciutti": FLife.TovoBenasciutti,
    "dirlik": FLife.Dirlik,
}


def transfer_functions():
    random, size = np.random.default_rng(0), (len(HEADINGS), HOT_SPOTS, 1)
    ratio = OMEGA / random.uniform(0.4, 1.2, size)
    return random.uniform(1, 10, size) ** 2 / ((1 - ratio**2) ** 2 + (0.4 * ratio) ** 2)


def ours(power, estimator):
    weights = moment_weights([OMEGA] * len(HEADINGS), HEADINGS, 5.0, HS, TP, 1.0, estimator)
    passage = Passage(weights, np.eye(len(HEADINGS)), np.full((len(HEADINGS), len(HS)), 2.8e5))
    for start in range(0, HOT_SPOTS, BLOCK):
        ranges = LongTermRanges([(passage, power[:, start : start + BLOCK])], estimator)
        miner_damage(ranges, sn_curve("FAT90"))


def flife(spectra, estimator):
    for density in spectra:
        data = FLife.SpectralData(input={"PSD": density, "f": OMEGA / (2 * np.pi)})
        PEERS[estimator](data).get_life(C=1.458e12 / 8, k=3)


def timed(function, *arguments):
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start


def main():
    power = transfer_functions()
    seas = np.arange(PEER_SPECTRA)[:, None] % len(HS)
    spectra = 2 * np.pi * power[0, :PEER_SPECTRA] * wave_spectrum(OMEGA, HS[seas], TP[seas])
    for estimator in PEERS:
        times = [
            (timed(ours, power, estimator), timed(flife, spectra, estimator))
            for _ in range(REPEATS)
        ]
        our_time, their_time = np.min(times, axis=0) / (SPECTRA, PEER_SPECTRA)
        print(
            f"{estimator}: weldtoe {1e9 * our_time:.0f} ns, FLife {1e6 * their_time:.0f} µs a "
            f"spectrum; ratio {their_time / our_time:.0f} (target {TARGET})"
        )


if __name__ == "__main__":
    main()
