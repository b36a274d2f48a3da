"""PoF and tailored FAT beside OpenTURNS: python -m benchmarks.tailored_fat

DNV-1, FAT 90 and Weibull ranges. OpenTURNS finds the PoF alone, by FORM and then importance
sampling to a CoV of 1 %. The exact values come from a dense rule over both stress factors.
"""

from math import log, log1p, sqrt

import numpy as np
import openturns as ot
from scipy.special import gamma, gammainc, gammaincc, ndtr

from benchmarks.timing import best_of
from weldtoe.reliability.curves import sn_curve
from weldtoe.reliability.fatigue import tailored_fat
from weldtoe.reliability.loads import WeibullRanges

WELDS, PEER_WELDS, SHAPE, CYCLES = 450_000, 20, 1.035, 2.719e7
KNEE, MINER_VARIANCE = 90 * 0.2 ** (1 / 3), log1p(0.3**2)
CAPACITY_MEAN = 0.4 * log(10) - MINER_VARIANCE / 2
CAPACITY_SD = sqrt((0.2 * log(10)) ** 2 + MINER_VARIANCE)


def log_damage(scale):
    ratio = np.maximum(np.abs(scale), 1e-9) / KNEE
    above = ratio**3 * gamma(1 + 3 / SHAPE) * gammaincc(1 + 3 / SHAPE, ratio**-SHAPE)
    below = ratio**5 * gamma(1 + 5 / SHAPE) * gammainc(1 + 5 / SHAPE, ratio**-SHAPE)
    return np.log(CYCLES / 1e7 * (above + below))


def exact(scale):
    u = np.linspace(-9, 9, 361)
    weights = np.exp(-(u**2) / 2) / np.exp(-(u**2) / 2).sum()
    damage = log_damage(scale * np.outer(1 + 0.2 * u, 1 + 0.1 * u))
    return weights @ ndtr((damage - CAPACITY_MEAN) / CAPACITY_SD) @ weights


def ours(scales):
    return tailored_fat(WeibullRanges(scales, SHAPE, CYCLES), sn_curve("FAT90")).pof


def openturns(scale):
    def margin(sample):
        capacity, first, second = np.asarray(sample).T
        stress = scale * (1 + 0.2 * first) * (1 + 0.1 * second)
        return (CAPACITY_MEAN + CAPACITY_SD * capacity - log_damage(stress))[:, None]

    output = ot.CompositeRandomVector(
        ot.PythonFunction(3, 1, func_sample=margin), ot.RandomVector(ot.Normal(3))
    )
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint([0.0] * 3)
    form = ot.FORM(solver, ot.ThresholdEvent(output, ot.Less(), 0.0))
    form.run()
    density = ot.Normal(form.getResult().getStandardSpaceDesignPoint(), [1.0] * 3)
    event = ot.ThresholdEvent(output, ot.Less(), 0.0)
    sampling = ot.ProbabilitySimulationAlgorithm(event, ot.ImportanceSamplingExperiment(density))
    sampling.setBlockSize(2000)
    sampling.setMaximumOuterSampling(1000)
    sampling.setMaximumCoefficientOfVariation(0.01)
    sampling.run()
    return sampling.getResult().getProbabilityEstimate()


def main():
    scales = np.exp(np.random.default_rng(0).uniform(log(4), log(25), WELDS))
    own, pof = best_of(3, ours, scales)
    peer, sampled = best_of(3, lambda: [openturns(scale) for scale in scales[:PEER_WELDS]])
    truth = np.array([exact(scale) for scale in scales[:200]])
    own, peer = own / WELDS, peer / PEER_WELDS
    print(f"weldtoe {1e6 * own:.2f} µs a weld; OpenTURNS {1e3 * peer:.1f} ms")
    print(f"ratio {peer / own:,.0f} (target 1,000)")
    print(f"PoF from {truth.min():.1e} to {truth.max():.1e}")
    for name, values in (("weldtoe", pof[:200]), ("OpenTURNS", sampled)):
        print(f"{name} is within {100 * np.abs(values / truth[: len(values)] - 1).max():.3f} %")


if __name__ == "__main__":
    main()
