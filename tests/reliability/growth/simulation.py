"""Crack growth the slow way: small steps in depth, the formulas themselves, range by range."""

import numpy as np

from weldtoe.reliability.cracks.geometry import toe_crack_factors


def march(law, ranges, cycles, thickness, share, depth, aspect, stress=1.0, pace=1.0, steps=400):
    """(steps + 1, samples) time in passes, depth and half length, by Heun's rule in ln a."""

    def rate(intensity):
        delta_k = np.multiply.outer(stress * intensity, ranges)
        stages = [a * delta_k**m for a, m in zip(law.coefficients, law.exponents, strict=True)]
        return pace * ((np.min(stages, axis=0) * (delta_k > law.threshold)) @ cycles)

    def slopes(a, c):
        y = toe_crack_factors(a, c, thickness)
        root = np.sqrt(np.pi * a)
        inwards = rate((share * y.deep_membrane + (1 - share) * y.deep_bending) * root)
        along = rate((share * y.surface_membrane + (1 - share) * y.surface_bending) * root)
        stopped = inwards == 0
        inwards = np.where(stopped, 1, inwards)
        return np.where(stopped, 1e30, a / inwards), np.where(stopped, 0, a * along / inwards)

    a = np.atleast_1d(depth)
    time, c = np.zeros(a.shape), a / aspect
    step = np.log(0.8 * thickness / a) / steps
    rows = [(time, a, c)]
    for _ in range(steps):
        first = slopes(a, c)
        a = a * np.exp(step)
        second = slopes(a, c + step * first[1])
        time, c = time + step * (first[0] + second[0]) / 2, c + step * (first[1] + second[1]) / 2
        rows.append((time, a, c))
    return np.moveaxis(np.array(rows), 1, 0)
