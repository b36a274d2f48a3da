"""The series of FAT classes."""

import numpy as np
from numpy.typing import ArrayLike

FAT_SERIES = (36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160)


def standard_class_below(fat: ArrayLike) -> np.ndarray:
    """Round classes down to the series 36, 40, 45 ... 160; below 36, to whole MPa. NaN stays."""
    values = np.asarray(fat, dtype=float)
    series = np.array(FAT_SERIES, dtype=float)
    below = series[np.searchsorted(series, values, side="right") - 1]
    return np.where(values >= series[0], below, np.floor(values))
