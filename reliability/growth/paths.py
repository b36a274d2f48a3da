"""The compiled loops: a crack's path in depth and length, and sums over many paths.

Time is counted in passes through the ranges. A path advances in s = ln a + ln c, which is well
behaved even where only one of the two points of the crack front is above the threshold.
"""

from math import erfc, exp, inf, log, pi, sqrt

import numpy as np
from numba import njit

from weldtoe.reliability.growth.tables import ASPECTS, PLATE_DEPTHS, TOE_DEPTHS, Geometry, Rates

_compiled = njit(cache=True, nogil=True, error_model="numpy")
_inlined = njit(cache=True, inline="always", error_model="numpy")

_PLATE_START, _PLATE_DENSITY = PLATE_DEPTHS[0], 1 / (PLATE_DEPTHS[1] - PLATE_DEPTHS[0])
_TOE_START, _TOE_DENSITY = TOE_DEPTHS[0], 1 / (TOE_DEPTHS[1] - TOE_DEPTHS[0])
_FLATTEST, _ASPECT_DENSITY = ASPECTS[0], 1 / (ASPECTS[1] - ASPECTS[0])
_LOG_ROOT_PI = log(pi) / 2
_LONGEST_PATH = 50.0
_FINE_STEP, _COARSE_STEP = 0.05, 0.35
_FARTHEST_DEVIATE = 7.5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@_inlined
def _locate(position: float, count: int) -> tuple[int, float]:
    position = min(max(position, 0.0), count - 1.000001)
    return int(position), position - int(position)


@_inlined
def _relative_rate(rates: Rates, crack: int, factor: float, shift: float, log_size: float) -> float:
    if factor <= 0:
        return 0.0
    x = log(factor) + shift
    if x < rates.onset[crack]:
        return 0.0
    position = (x - rates.start[crack]) * rates.per_step[crack]
    node, _ = _locate(position, rates.values.shape[1])
    low, high = rates.values[rates.row[crack], node], rates.values[rates.row[crack], node + 1]
    return exp(low + (position - node) * (high - low) - log_size)


@_inlined
def _direction(
    geometry: Geometry, rates: Rates, crack: int, log_stress: float, x: float, y: float
) -> tuple[float, float]:
    """d ln a / ds and ds / dt at x = ln a and y = ln c."""
    plate, toe, joint = geometry.plate, geometry.toe, geometry.joint[crack]
    depth = x - geometry.log_thickness[crack]
    i, p = _locate((depth - _PLATE_START) * _PLATE_DENSITY, plate.shape[0])
    j, q = _locate((x - y - _FLATTEST) * _ASPECT_DENSITY, plate.shape[1])
    k, r = _locate((depth - _TOE_START) * _TOE_DENSITY, toe.shape[1])
    deep = surface = 0.0
    for part in range(4):
        near = plate[i, j, part] + q * (plate[i, j + 1, part] - plate[i, j, part])
        far = plate[i + 1, j, part] + q * (plate[i + 1, j + 1, part] - plate[i + 1, j, part])
        factor = geometry.weights[crack, part] * (near + p * (far - near))
        if part < 2:
            deep += factor * ((1 - r) * toe[joint, k, part] + r * toe[joint, k + 1, part])
        else:
            surface += factor
    shift = log_stress + _LOG_ROOT_PI + x / 2
    inwards = _relative_rate(rates, crack, deep, shift, x)
    along = _relative_rate(rates, crack, surface, shift, y)
    if x - y <= _FLATTEST:
        along = min(along, inwards)
    speed = inwards + along
    return (inwards / speed if speed > 0 else 0.0), speed


@_compiled
def _trace(
    geometry: Geometry,
    rates: Rates,
    crack: int,
    log_stress: float,
    x: float,
    y: float,
    step: float,
    latest: float,
    path: np.ndarray,
) -> tuple[int, float]:
    """Fill `path` with rows of time, ln a and ln c, by the midpoint rule.

    Returns their number, and the life: infinite if the crack stops or is still whole at `latest`.
    """
    critical, time = geometry.log_critical[crack], 0.0
    for count in range(1, len(path) + 1):
        path[count - 1, 0], path[count - 1, 1], path[count - 1, 2] = time, x, y
        if x >= critical - 1e-9:
            return count, time
        share, speed = _direction(geometry, rates, crack, log_stress, x, y)
        if speed == 0 or time > latest:
            return count, inf
        half = min(step, (critical - x) / share) / 2
        share, speed = _direction(
            geometry, rates, crack, log_stress, x + half * share, y + half * (1 - share)
        )
        if speed == 0:
            return count, inf
        length = min(step, (critical - x) / share)
        time, x, y = time + length / speed, x + length * share, y + length * (1 - share)
    return len(path), inf


@_inlined
def _log_size(path: np.ndarray, count: int, time: float, column: int) -> float:
    low, high = 0, count - 1
    if time >= path[high, 0]:
        return path[high, column]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if path[middle, 0] <= time else (low, middle)
    share = (time - path[low, 0]) / (path[high, 0] - path[low, 0])
    return path[low, column] + share * (path[high, column] - path[low, column])


@_compiled
def trace_cracks(
    geometry: Geometry, rates: Rates, log_depth: np.ndarray, log_aspect: np.ndarray, horizon: float
) -> np.ndarray:
    """(3, n) the life, and the depth and half length after one pass."""
    result = np.empty((3, len(log_depth)))
    path = np.empty((int(_LONGEST_PATH / _FINE_STEP), 3))
    for crack, x in enumerate(log_depth):
        y = x - log_aspect[crack]
        count, result[0, crack] = _trace(
            geometry, rates, crack, 0.0, x, y, _FINE_STEP, horizon, path
        )
        result[1, crack] = exp(_log_size(path, count, 1.0, 1))
        result[2, crack] = exp(_log_size(path, count, 1.0, 2))
    return result


@_inlined
def _missed(path: np.ndarray, count: int, pace: float, inspections: np.ndarray) -> float:
    """The chance that no inspection finds a crack that runs along the path at this pace."""
    odds = 1.0
    for row in range(len(inspections)):
        size = _log_size(path, count, pace * inspections[row, 0], int(inspections[row, 1]))
        odds *= 1 + exp(inspections[row, 3] * (size - inspections[row, 2]))
    return 1 / odds


@_inlined
def _above(deviate: float) -> float:
    return 0.0 if deviate > _FARTHEST_DEVIATE else erfc(deviate / sqrt(2)) / 2


@_compiled
def _missed_below(
    path: np.ndarray, count: int, sigma: float, deviate: float, inspections: np.ndarray
) -> float:
    """The mean of `_missed` over the growth constants below this deviate."""
    upper = min(deviate, 4.5)
    half = (upper - min(-4.5, upper - 2)) / 2
    total = weights = 0.0
    for node in range(len(_NODES)):
        u = upper - half + half * _NODES[node]
        weight = _WEIGHTS[node] * exp(-u * u / 2)
        total += weight * _missed(path, count, exp(sigma * u), inspections)
        weights += weight
    return total / weights


@_compiled
def sum_failures(
    geometry: Geometry,
    rates: Rates,
    cracks: np.ndarray,
    log_aspect: float,
    depths: np.ndarray,
    stresses: np.ndarray,
    sigma: float,
    times: np.ndarray,
    inspections: np.ndarray,
) -> np.ndarray:
    """The probability of passing all inspections and then failing in each interval of `times`.

    The growth constant only sets the pace along a path, so it needs no paths of its own.

    Args:
        depths, stresses: (nodes, 2) the rising logarithm of the variable, and the node's weight.
        sigma: the standard deviation of ln A; positive.
        times: rising, from the last inspection or from 0.
        inspections: rows of time, the path's column that is measured, ln x0, and the exponent.

    Returns:
        (cracks, 2, 2, times), summed apart over the even and odd nodes of either variable. The
        last entry is for the cracks that outlast `times`.
    """
    sums = np.zeros((len(cracks), 2, 2, len(times)))
    path = np.empty((int(_LONGEST_PATH / _COARSE_STEP), 3))
    log_times, latest = np.log(times), times[-1] * exp(_FARTHEST_DEVIATE * sigma)
    inspected = len(inspections) > 0
    for row, crack in enumerate(cracks):
        for i in range(len(depths)):
            x, y = depths[i, 0], depths[i, 0] - log_aspect
            # Once a stress leaves the crack harmless and as it was, so do all lower ones.
            settled, whole = False, 1.0
            for j in range(len(stresses) - 1, -1, -1):
                weight = depths[i, 1] * stresses[j, 1]
                if settled or weight < 1e-14:
                    sums[row, i % 2, j % 2, -1] += weight * whole
                    continue
                count, life = _trace(
                    geometry, rates, crack, stresses[j, 0], x, y, _COARSE_STEP, latest, path
                )
                log_life = log(max(life, 1e-300))
                deviate = (log_life - log_times[0]) / sigma if inspected else inf
                failed = _above(deviate)
                for k in range(1, len(times) if life < latest else 0):
                    before, deviate = deviate, (log_life - log_times[k]) / sigma
                    share = _above(deviate) - failed
                    failed += share
                    if inspected and share > 0:
                        u = (min(before, 9.0) + max(deviate, -9.0)) / 2
                        share *= _missed(path, count, exp(sigma * u), inspections)
                    sums[row, i % 2, j % 2, k - 1] += weight * share
                whole = 1 - failed
                if inspected and whole > 0:
                    whole *= _missed_below(path, count, sigma, deviate, inspections)
                sums[row, i % 2, j % 2, -1] += weight * whole
                grown = _log_size(path, count, times[0] * exp(2 * sigma), 2) - y
                settled = life > latest and (grown < 1e-3 or not inspected)
    return sums
