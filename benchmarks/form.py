"""FORM on 100,000 welds, beside tuned OpenTURNS: python -m benchmarks.form

Four variables (DNV-1) and two-slope Weibull damage on FAT 90. Both sides call the same vectorised,
logarithmic limit state and take its gradient by finite differences. OpenTURNS gets standard normal
variables, so that it transforms nothing, forward differences, and tolerances as wide as ours.

The damage comes once from a table and once from the incomplete gamma functions. Those take most of
our time and little of the peer's, so the ratio is lower with them. Needs: openturns.
"""

import tracemalloc
from functools import partial
from math import gamma, log, log1p, sqrt
from time import perf_counter

import numpy as np
import openturns as ot
from scipy.interpolate import CubicSpline
from scipy.special import gammainc, gammaincc

from weldtoe.reliability.engine import LogNormal, Normal, form

WELDS, PEER_WELDS, REPEATS = 100_000, 300, 5
TARGET = 100
SHAPE, CYCLES = 1.035, 2.719e7
KNEE = 90 * 0.2 ** (1 / 3)
MINER_VARIANCE = log1p(0.3**2)
VARIABLES = {
    "miner": LogNormal(1, 0.3),
    "global_model": Normal(1, 0.2),
    "local_model": Normal(1, 0.1),
    "scatter": Normal(0.4, 0.2),
}


def closed_form(log_scale):
    """ln D at this logarithm of the Weibull scale."""
    ratio = np.exp(log_scale) / KNEE
    knee, steep, shallow = ratio**-SHAPE, 1 + 3 / SHAPE, 1 + 5 / SHAPE
    above = gamma(steep) * gammaincc(steep, knee)
    below = gamma(shallow) * gammainc(shallow, knee) * ratio * ratio
    return np.log(CYCLES / 1e7 * (above + below)) + 3 * (log_scale - log(KNEE))


def tabulated():
    """The same from a spline, which serves all welds since they differ by their scale alone."""
    log_scales = np.linspace(0, 6, 100)
    return CubicSpline(log_scales, closed_form(log_scales))


def limit_state(log_damage, scale, miner, global_model, local_model, scatter):
    log_scale = np.log(np.abs(scale * global_model * local_model))
    return np.log(miner) + log(10) * scatter - log_damage(log_scale)


def ours(log_damage, scales):
    return form(partial(limit_state, log_damage, scales), VARIABLES).beta


def openturns(solver, log_damage, scales):
    standard = ot.RandomVector(ot.Normal(4))
    current = [0.0]

    def in_standard_space(sample):
        u = np.asarray(sample).T
        miner = np.exp(sqrt(MINER_VARIANCE) * u[0] - MINER_VARIANCE / 2)
        values = miner, 1 + 0.2 * u[1], 1 + 0.1 * u[2], 0.4 + 0.2 * u[3]
        return limit_state(log_damage, current[0], *values)[:, None]

    function = ot.PythonFunction(4, 1, func_sample=in_standard_space)
    step = ot.NonCenteredFiniteDifferenceGradient(1e-6, function.getEvaluation())
    function.setGradient(step)
    event = ot.ThresholdEvent(ot.CompositeRandomVector(function, standard), ot.Less(), 0.0)
    solver.setStartingPoint([0.0] * 4)
    solver.setMaximumAbsoluteError(1e-3)
    solver.setMaximumRelativeError(1e-3)
    solver.setMaximumResidualError(1e-3)
    solver.setMaximumConstraintError(1e-3)
    betas = []
    for current[0] in scales:
        analysis = ot.FORM(solver, event)
        analysis.run()
        betas.append(analysis.getResult().getGeneralisedReliabilityIndex())
    return np.array(betas)


def compare(log_damage, scales):
    runs = {
        "weldtoe": (ours, scales),
        "OpenTURNS, Abdo-Rackwitz": (partial(openturns, ot.AbdoRackwitz()), scales[:PEER_WELDS]),
        "OpenTURNS, SQP": (partial(openturns, ot.SQP()), scales[:PEER_WELDS]),
    }
    best, betas = dict.fromkeys(runs, np.inf), {}
    for _ in range(REPEATS):
        for name, (run, welds) in runs.items():
            start = perf_counter()
            betas[name] = run(log_damage, welds)
            best[name] = min(best[name], (perf_counter() - start) / len(welds))
    own, beta = best.pop("weldtoe"), betas["weldtoe"]
    print(f"  {'weldtoe':26}{own * 1e6:7.1f} µs a weld, {np.isfinite(beta).sum():,} converged")
    for name, seconds in best.items():
        difference = np.abs(betas[name] - beta[:PEER_WELDS]).max()
        print(
            f"  {name:26}{seconds * 1e6:7.1f} µs a weld, {seconds / own:.0f} times as long "
            f"(target {TARGET}), "
            f"beta within {difference:.0e}"
        )
    return beta


def main():
    scales = np.random.default_rng(0).uniform(10, 30, WELDS)
    print("Damage from the incomplete gamma functions at every call")
    exact = compare(closed_form, scales)
    print("Damage from a table")
    interpolated = compare(tabulated(), scales)
    print(f"The table moves beta by at most {np.abs(interpolated - exact).max():.0e}")
    tracemalloc.start()
    ours(closed_form, scales)
    print(f"Peak memory of weldtoe: {tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
