"""Geometry factors of a semi-elliptical surface crack at a weld toe.

Lengths are in mm, and all arguments broadcast. With Y a factor from this module, the stress
intensity is K = Y σ √(π a), at the surface point too.
"""

from typing import Any, NamedTuple

import numpy as np

Values = Any
"""A number or an array."""

DEEPEST_VALID = 0.8
"""The largest depth over thickness for which Newman and Raju's formulas hold."""

SURFACE_POINT_DEPTH = 0.15
"""The depth in mm at which the toe magnification is taken for the surface point (JCSS)."""


class CrackFactors(NamedTuple):
    """K / (σ √(π a)) at two points of the crack front, for membrane and for bending stress."""

    deep_membrane: np.ndarray
    deep_bending: np.ndarray
    surface_membrane: np.ndarray
    surface_bending: np.ndarray


def ellipse_shape(depth: Values, half_length: Values) -> np.ndarray:
    """Q = 1 + 1.464 r^1.65, where r is the ellipse's shorter axis over its longer."""
    return 1 + 1.464 * (np.minimum(depth, half_length) / np.maximum(depth, half_length)) ** 1.65


def newman_raju(
    depth: Values, half_length: Values, thickness: Values, half_width: Values = np.inf
) -> CrackFactors:
    """The factors in a plain plate, by Newman and Raju (1981; 1984 for a > c).

    They hold for a/t ≤ 0.8, a/c ≤ 2 and c/b < 0.5, where b is half the plate's width.
    """
    u = np.divide(depth, thickness)
    wide = np.less_equal(depth, half_length)
    r = np.minimum(depth, half_length) / np.maximum(depth, half_length)
    root = np.sqrt(r)
    power = r**0.75

    m1 = np.where(wide, 1.13 - 0.09 * r, root * (1 + 0.04 * r))
    m2 = np.where(wide, -0.54 + 0.89 / (0.2 + r), 0.2 * r**4)
    m3 = np.where(wide, 0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24, -0.11 * r**4)
    width = 1 / np.cos(np.pi / 2 * np.divide(half_length, half_width) * np.sqrt(u))
    common = (m1 + m2 * u**2 + m3 * u**4) * np.sqrt(width / ellipse_shape(depth, half_length))
    deep = common * np.where(wide, 1, root)
    surface = common * np.where(wide, (1.1 + 0.35 * u**2) * root, 1.1 + 0.35 * r * u**2)

    h1 = np.where(
        wide,
        1 - (0.34 + 0.11 * r) * u,
        1 - (0.04 + 0.41 * r) * u + (0.55 - 1.93 * power + 1.38 * power**2) * u**2,
    )
    g1 = np.where(wide, -1.22 - 0.12 * r, -2.11 + 0.77 * r)
    g2 = 0.55 + np.where(wide, -1.05 * power + 0.47 * power**2, -0.72 * power + 0.14 * power**2)
    return CrackFactors(deep, deep * (1 + g1 * u + g2 * u**2), surface, surface * h1)


def toe_magnification(
    depth: Values, thickness: Values, attachment_length: Values = np.inf
) -> tuple[np.ndarray, np.ndarray]:
    """Mk for membrane and for bending stress, by the two-dimensional solution of BS 7910.

    `attachment_length` runs from toe to toe. The default, a long attachment, is the most severe.
    """
    z = np.divide(depth, thickness)
    length = np.divide(attachment_length, thickness)
    near = z**-0.31

    short = np.minimum(length, 2)
    membrane = np.where(
        length > 2,
        np.where(z <= 0.073, 0.615 * near, 0.83 * z**-0.2),
        np.where(
            z <= 0.05 * short**0.55, 0.51 * short**0.27 * near, 0.83 * z ** (-0.15 * short**0.46)
        ),
    )
    short = np.minimum(length, 1)
    bending = np.where(
        z <= 0.03 * short**0.55, 0.45 * short**0.21 * near, 0.68 * z ** (-0.19 * short**0.21)
    )
    return np.maximum(membrane, 1), np.maximum(bending, 1)


def toe_crack_factors(
    depth: Values, half_length: Values, thickness: Values, attachment_length: Values = np.inf
) -> CrackFactors:
    """The factors of a crack at a weld toe in a wide plate: Newman-Raju times Mk."""
    plain = newman_raju(depth, half_length, thickness)
    deep = toe_magnification(depth, thickness, attachment_length)
    surface = toe_magnification(SURFACE_POINT_DEPTH, thickness, attachment_length)
    return CrackFactors(*(y * mk for y, mk in zip(plain, (*deep, *surface), strict=True)))
