"""Exact rainflow counting beside pyLife: python -m benchmarks.rainflow_counting

Needs `pip install pylife`. Both sides count 1e7 samples by the four-point rule, and give each
cycle's range and the samples at which it turns.
"""

from time import perf_counter

import numpy as np
from pylife.stress.rainflow import FourPointDetector, FullRecorder
from scipy.signal import butter, sosfilt

from weldtoe.reliability.loads.rainflow import count_rainflow

SAMPLES, REPEATS, TARGET = 10_000_000, 7, 2


def ours(series):
    cycles = count_rainflow(series)
    return cycles.ranges[: np.searchsorted(-cycles.counts, np.float32(-0.5))]


def pylife(series):
    recorder = FourPointDetector(recorder=FullRecorder()).process(series).recorder
    return np.abs(recorder.values_to - recorder.values_from)


def timed(count, series):
    start = perf_counter()
    count(series)
    return perf_counter() - start


def main():
    noise = np.random.default_rng(0).normal(size=SAMPLES)
    waves = sosfilt(butter(4, (0.03, 0.2), "bandpass", output="sos"), noise)
    for name, series in (("broad-band waves", waves), ("white noise", noise)):
        np.testing.assert_array_equal(np.sort(ours(series)), np.sort(pylife(series)))
        times = [(timed(count_rainflow, series), timed(pylife, series)) for _ in range(REPEATS)]
        our_rate, their_rate = SAMPLES / np.min(times, axis=0) / 1e6
        print(
            f"{name}: weldtoe {our_rate:.0f}, pyLife {their_rate:.0f} million samples/s; "
            f"ratio {our_rate / their_rate:.1f} (target {TARGET})"
        )


if __name__ == "__main__":
    main()
