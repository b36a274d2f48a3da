"""The reliability of a detail on a one-slope S-N curve, and its design to a target.

The limit state is that of Ayyub, Assakkaf, Kihl and Sieve (2002), eq. 21:

    g = Δ · A / (k · S)^m − N
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from weldtoe.reliability.engine.first_order import form
from weldtoe.reliability.engine.variables import Values, Variable

_BISECTIONS = 30
_WIDEST_LOG_MARGIN = 40.0
_BETA_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Detail:
    """A detail and its load. Numbers and parameters may be arrays over the welds.

    Attributes:
        slope: m of the S-N curve N = A / S^m.
        cycles: N, the number of cycles in the design life.
        stress_range: S, the equivalent stress range (Σ fᵢ Sᵢ^m)^(1/m), in any unit.
        miner: Δ, the Miner sum at failure.
        intercept: A, in that unit to the power m.
        stress_factor: k, the error of the stress analysis.
    """

    slope: Values
    cycles: Values
    stress_range: Variable
    miner: Variable
    intercept: Variable
    stress_factor: Variable

    def __post_init__(self) -> None:
        means = {f"the mean of {name}": each.mean for name, each in self.variables.items()}
        for name, value in {"slope": self.slope, "cycles": self.cycles, **means}.items():
            if np.any(np.less_equal(value, 0)):
                raise ValueError(f"{name} must be positive")

    @property
    def variables(self) -> dict[str, Variable]:
        names = ("stress_range", "miner", "intercept", "stress_factor")
        return {name: getattr(self, name) for name in names}

    @property
    def life_cov(self) -> Values:
        """The total CoV of life, sqrt(δ_Δ² + δ_A² + m² (δ_k² + δ_S²)): the paper's eq. 34."""
        stress, miner, intercept, factor = (v.std / v.mean for v in self.variables.values())
        return np.sqrt(miner**2 + intercept**2 + self.slope**2 * (stress**2 + factor**2))


@dataclass(frozen=True)
class DesignCheck:
    """Numbers, or arrays over the welds. NaN where FORM finds no design point.

    Attributes:
        beta: the reliability index, by FORM.
        pof: Φ(−beta).
        design_stress_range: the mean stress range at which beta equals the target.
        partial_factors: by variable name, the design point at the target over the mean.
        allowable_cycles: φ_Δ Δ · φ_A A / (γ_k k · γ_S S)^m, with the means.
        passed: the LRFD check, cycles ≤ allowable_cycles. False where that is NaN.
    """

    beta: np.ndarray
    pof: np.ndarray
    design_stress_range: np.ndarray
    partial_factors: dict[str, np.ndarray]
    allowable_cycles: np.ndarray
    passed: np.ndarray


@np.errstate(all="ignore")
def check_detail(detail: Detail, target_beta: Values) -> DesignCheck:
    """Check a detail against a target, and find the stress and partial factors that meet it.

    The stress range is scaled as a whole, so it keeps its kind of distribution and its CoV.
    """
    if np.any(np.less_equal(target_beta, 0)):
        raise ValueError("target_beta must be positive")
    means = {name: variable.mean for name, variable in detail.variables.items()}
    log_cycles = np.log(detail.cycles)
    beta, _ = _reliability(detail, log_cycles)

    # Scaling the stress by s is scaling the cycles by s^m, so one search gives both.
    log_allowable, point = _at_target(detail, target_beta)
    scale = np.exp((log_allowable - log_cycles) / detail.slope)
    return DesignCheck(
        beta=beta,
        pof=ndtr(-beta),
        design_stress_range=scale * means["stress_range"],
        partial_factors={name: point[name] / mean for name, mean in means.items()},
        allowable_cycles=np.exp(log_allowable),
        passed=log_cycles <= log_allowable,
    )


def _log_life(slope: Values, **values: np.ndarray) -> np.ndarray:
    strength = np.log(values["miner"]) + np.log(values["intercept"])
    return strength - slope * (np.log(values["stress_factor"]) + np.log(values["stress_range"]))


def _reliability(detail: Detail, log_cycles: Values) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """Beta and the design point.

    The search starts from two forms of the limit state, and the nearer point counts. The
    logarithmic one is almost linear, but cannot follow a normal Δ or A down to zero.
    """

    def in_logarithms(**values: np.ndarray) -> np.ndarray:
        return _log_life(detail.slope, **values) - log_cycles

    def in_damage(
        miner: np.ndarray,
        intercept: np.ndarray,
        stress_factor: np.ndarray,
        stress_range: np.ndarray,
    ) -> np.ndarray:
        load = log_cycles + detail.slope * (np.log(stress_factor) + np.log(stress_range))
        typical = detail.intercept.mean
        return miner * (intercept / typical) - np.exp(load - np.log(typical))

    first, second = (form(g, detail.variables) for g in (in_logarithms, in_damage))
    nearer = ~first.converged | (abs(second.beta) < abs(first.beta) - _BETA_TOLERANCE / 2)
    point = {
        name: np.where(nearer, second.design_point[name], value)
        for name, value in first.design_point.items()
    }
    return np.where(nearer, second.beta, first.beta)[()], point


def _at_target(detail: Detail, target: Values) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """ln N at which beta equals the target, and the design point there."""

    def log_life_at(u: Values) -> np.ndarray:
        values = {
            name: variable.from_standard(u if name.startswith("stress") else -u)
            for name, variable in detail.variables.items()
        }
        return _log_life(detail.slope, **values)

    # Beta is 0 at the median life, and at least the target with every variable that far out.
    unsafe = log_life_at(0.0)
    safe = np.fmax(log_life_at(np.asarray(target)) - 0.01, unsafe - _WIDEST_LOG_MARGIN)
    for _ in range(_BISECTIONS):
        middle = (safe + unsafe) / 2
        beta, point = _reliability(detail, middle)
        # No design point counts as safe: bounded variables cannot fail at all below some load.
        short = beta < target
        safe, unsafe = np.where(short, safe, middle), np.where(short, middle, unsafe)
    met = np.where(abs(beta - target) < _BETA_TOLERANCE, 1.0, np.nan)
    return met * middle, {name: met * value for name, value in point.items()}
