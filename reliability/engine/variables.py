"""Random variables whose parameters are numbers, or arrays over the welds.

They rest on scipy.special, since scipy.stats is slow to import and to call. Arguments broadcast
against the parameters, with the welds on the last axis. A NaN parameter gives NaN for that weld.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gamma, gammaln, ndtr, ndtri

Values = Any
"""A number, or an array over the welds."""

_BISECTIONS = 60
_MOMENT_NODES = np.linspace(-10.0, 10.0, 161)


class Variable(ABC):
    """A random variable. Every one has a `mean` and a standard deviation `std`."""

    mean: Values
    std: Values

    def __post_init__(self) -> None:
        for name, value in dict(vars(self)).items():
            if not isinstance(value, Variable):
                array = np.array(value, dtype=float)
                object.__setattr__(self, name, array if array.ndim else float(array))
        self._check()

    @abstractmethod
    def cdf(self, x: ArrayLike) -> np.ndarray:
        """P(X ≤ x)."""

    @abstractmethod
    def sf(self, x: ArrayLike) -> np.ndarray:
        """P(X > x), accurate where 1 − cdf(x) would round to zero."""

    def ppf(self, p: ArrayLike) -> np.ndarray:
        """The value below which the probability is p."""
        below = np.asarray(p, dtype=float)
        below = np.where((below < 0) | (below > 1), np.nan, below)
        return self._quantile(below, 1 - below)

    def from_standard(self, u: ArrayLike) -> np.ndarray:
        """The value with the same cdf as u has in the standard normal distribution."""
        return self._quantile(ndtr(u), ndtr(np.negative(u)))

    @abstractmethod
    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        """The value that splits the probability so. The smaller share carries the digits."""

    @abstractmethod
    def _check(self) -> None:
        """Refuse parameters that no such variable has."""

    def _refuse(self, wrong: Values, rule: str) -> None:
        if np.any(wrong):
            raise ValueError(f"{type(self).__name__} variable: {rule}")


@dataclass(frozen=True)
class _Gaussian(Variable):
    """A variable that is a simple function of a standard normal one."""

    mean: Values
    std: Values

    @abstractmethod
    def _to_standard(self, x: ArrayLike) -> np.ndarray: ...

    def cdf(self, x: ArrayLike) -> np.ndarray:
        return ndtr(self._to_standard(x))

    def sf(self, x: ArrayLike) -> np.ndarray:
        return ndtr(-self._to_standard(x))

    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        return self.from_standard(np.where(below < above, ndtri(below), -ndtri(above)))

    def _check(self) -> None:
        self._refuse(self.std < 0, "std must not be negative")


@dataclass(frozen=True)
class Normal(_Gaussian):
    """The normal distribution. With `std` 0 it is a constant."""

    def from_standard(self, u: ArrayLike) -> np.ndarray:
        return self.mean + self.std * np.asarray(u)

    def _to_standard(self, x: ArrayLike) -> np.ndarray:
        return _in_deviations(np.subtract(x, self.mean), self.std)


@dataclass(frozen=True)
class LogNormal(_Gaussian):
    """ln X is normal. `mean` and `std` are those of X itself, not of its logarithm."""

    @cached_property
    def log_std(self) -> Values:
        """The standard deviation of ln X."""
        return np.sqrt(np.log1p((self.std / self.mean) ** 2))

    @cached_property
    def median(self) -> Values:
        return self.mean * np.exp(-(self.log_std**2) / 2)

    def from_standard(self, u: ArrayLike) -> np.ndarray:
        return self.median * np.exp(self.log_std * np.asarray(u))

    def _to_standard(self, x: ArrayLike) -> np.ndarray:
        return _in_deviations(_log(np.maximum(x, 0) / self.median), self.log_std)

    def _check(self) -> None:
        super()._check()
        self._refuse(self.mean <= 0, "the mean must be positive")


@dataclass(frozen=True)
class Uniform(Variable):
    """Equally likely anywhere from `lower` to `upper`."""

    lower: Values
    upper: Values

    @cached_property
    def mean(self) -> Values:
        return (self.lower + self.upper) / 2

    @cached_property
    def std(self) -> Values:
        return (self.upper - self.lower) / np.sqrt(12)

    def cdf(self, x: ArrayLike) -> np.ndarray:
        return np.clip(np.subtract(x, self.lower) / (self.upper - self.lower), 0, 1)

    def sf(self, x: ArrayLike) -> np.ndarray:
        return np.clip(np.subtract(self.upper, x) / (self.upper - self.lower), 0, 1)

    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        width = self.upper - self.lower
        return np.where(below < above, self.lower + width * below, self.upper - width * above)

    def _check(self) -> None:
        self._refuse(np.isinf(self.lower) | np.isinf(self.upper), "both bounds must be finite")
        self._refuse(self.lower >= self.upper, "lower must be less than upper")


@dataclass(frozen=True)
class Weibull(Variable):
    """P(X > x) = exp(−(x / scale)^shape)."""

    shape: Values
    scale: Values

    @classmethod
    def from_moments(cls, mean: Values, std: Values) -> Self:
        """The Weibull variable with this mean and standard deviation."""
        if np.any(np.less_equal(mean, 0) | np.less_equal(std, 0)):
            raise ValueError("Weibull variable: the mean and std must be positive")
        spread = np.log1p(np.divide(std, mean) ** 2)
        low, high = -20.0 + 0 * spread, 8.0 + 0 * spread  # brackets ln(1 / shape)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            inverse = np.exp(middle)
            wider = gammaln(1 + 2 * inverse) - 2 * gammaln(1 + inverse) > spread
            low, high = np.where(wider, low, middle), np.where(wider, middle, high)
        return cls(1 / inverse, mean / gamma(1 + inverse))

    @cached_property
    def mean(self) -> Values:
        return self.scale * gamma(1 + 1 / self.shape)

    @cached_property
    def std(self) -> Values:
        spread = gammaln(1 + 2 / self.shape) - 2 * gammaln(1 + 1 / self.shape)
        return self.mean * np.sqrt(np.expm1(spread))

    def cdf(self, x: ArrayLike) -> np.ndarray:
        return -np.expm1(-self._hazard(x))

    def sf(self, x: ArrayLike) -> np.ndarray:
        return np.exp(-self._hazard(x))

    def _hazard(self, x: ArrayLike) -> np.ndarray:
        with np.errstate(over="ignore"):
            return (np.maximum(x, 0) / self.scale) ** self.shape

    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        return self.scale * _minus_log(above, below) ** (1 / self.shape)

    def _check(self) -> None:
        self._refuse((self.shape <= 0) | (self.scale <= 0), "shape and scale must be positive")


@dataclass(frozen=True)
class Exponential(Variable):
    """P(X > x) = exp(−x / mean)."""

    mean: Values

    @cached_property
    def std(self) -> Values:
        return self.mean

    def cdf(self, x: ArrayLike) -> np.ndarray:
        return -np.expm1(-np.maximum(x, 0) / self.mean)

    def sf(self, x: ArrayLike) -> np.ndarray:
        return np.exp(-np.maximum(x, 0) / self.mean)

    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        return self.mean * _minus_log(above, below)

    def _check(self) -> None:
        self._refuse(self.mean <= 0, "the mean must be positive")


@dataclass(frozen=True)
class Gumbel(Variable):
    """The distribution of largest values: P(X ≤ x) = exp(−exp(−(x − mode) / scale))."""

    mean: Values
    std: Values

    @cached_property
    def scale(self) -> Values:
        return self.std * np.sqrt(6) / np.pi

    @cached_property
    def mode(self) -> Values:
        return self.mean - np.euler_gamma * self.scale

    def cdf(self, x: ArrayLike) -> np.ndarray:
        return np.exp(-self._exceedances(x))

    def sf(self, x: ArrayLike) -> np.ndarray:
        return -np.expm1(-self._exceedances(x))

    def _exceedances(self, x: ArrayLike) -> np.ndarray:
        with np.errstate(over="ignore"):
            return np.exp(np.subtract(self.mode, x) / self.scale)

    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        return self.mode - self.scale * _log(_minus_log(below, above))

    def _check(self) -> None:
        self._refuse(self.std <= 0, "std must be positive")


@dataclass(frozen=True)
class Truncated(Variable):
    """`variable`, given that it lies from `lower` to `upper`.

    `mean` and `std` are those after truncation.
    """

    variable: Variable
    lower: Values = -np.inf
    upper: Values = np.inf

    @cached_property
    def mean(self) -> Values:
        weights, values = self._quadrature()
        return np.tensordot(weights, values, 1)[()]

    @cached_property
    def std(self) -> Values:
        weights, values = self._quadrature()
        return np.sqrt(np.tensordot(weights, (values - self.mean) ** 2, 1))

    def cdf(self, x: ArrayLike) -> np.ndarray:
        return self._between(self.lower, np.clip(x, self.lower, self.upper)) / self._kept

    def sf(self, x: ArrayLike) -> np.ndarray:
        return self._between(np.clip(x, self.lower, self.upper), self.upper) / self._kept

    @cached_property
    def _kept(self) -> np.ndarray:
        return self._between(self.lower, self.upper)

    def _between(self, start: Values, end: Values) -> np.ndarray:
        whole = self.variable
        below = whole.cdf(start)
        return np.where(below < 0.5, whole.cdf(end) - below, whole.sf(start) - whole.sf(end))

    def _quantile(self, below: np.ndarray, above: np.ndarray) -> np.ndarray:
        whole = self.variable
        values = whole._quantile(
            whole.cdf(self.lower) + self._kept * below, whole.sf(self.upper) + self._kept * above
        )
        return np.clip(values, self.lower, self.upper)

    def _quadrature(self) -> tuple[np.ndarray, np.ndarray]:
        weights = np.exp(-(_MOMENT_NODES**2) / 2)
        nodes = _MOMENT_NODES.reshape(-1, *[1] * np.ndim(self._kept))
        return weights / weights.sum(), self.from_standard(nodes)

    def _check(self) -> None:
        self._refuse(self.lower >= self.upper, "lower must be less than upper")
        self._refuse(self._kept <= 0, "no probability lies between lower and upper")


def _log(x: np.ndarray) -> np.ndarray:
    with np.errstate(divide="ignore"):
        return np.log(x)


def _minus_log(p: np.ndarray, complement: np.ndarray) -> np.ndarray:
    """−ln p, which keeps its digits where p is close to 1."""
    return np.where(p < 0.5, -_log(p), -np.log1p(-np.minimum(complement, 0.5)))


def _in_deviations(distance: np.ndarray, std: Values) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where((std == 0) & (distance == 0), np.inf, distance / std)
