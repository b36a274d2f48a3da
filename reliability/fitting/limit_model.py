"""The random fatigue limit model of Pascual and Meeker (1999): its likelihood and quantiles."""

from dataclasses import dataclass
from math import log
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from weldtoe.reliability.fitting.families import FAMILIES

Form = Literal["normal", "sev"]

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
_NODES, _WEIGHTS = (_NODES + 1) / 2, _WEIGHTS / 2
_FARTHEST = 200.0
_BISECTIONS = 44
_LOG_STRESSES, _LOG_LIVES = (log(1e-4), log(1e8)), (log(1e-6), log(1e30))


@dataclass(frozen=True)
class RandomLimitModel:
    """ln N = beta0 − beta1 ln(S − γ) + sigma ε, where ln γ = mu_limit + sigma_limit η.

    S and the fatigue limit γ are ranges in MPa, and N is in cycles. A specimen with γ ≥ S never
    fails. ε and η are both standard normal, or both of the smallest extreme value (`sev`).
    """

    beta0: float
    beta1: float
    sigma: float
    mu_limit: float
    sigma_limit: float
    form: Form = "normal"

    def __post_init__(self) -> None:
        if self.form not in FAMILIES:
            raise ValueError(f"the form is one of: {', '.join(FAMILIES)}")
        if not (self.beta1 > 0 and self.sigma > 0 and self.sigma_limit > 0):
            raise ValueError("beta1, sigma and sigma_limit must be positive")

    def pof(self, stress_range: ArrayLike, cycles: ArrayLike) -> np.ndarray:
        """The probability of failure within these cycles, to about 1e-6. Arguments broadcast."""
        stress, life = np.broadcast_arrays(np.log(stress_range), np.log(cycles))
        survival, _ = self.log_terms(stress.ravel(), life.ravel(), np.ones(life.size, dtype=bool))
        return np.maximum(-np.expm1(survival), 0).reshape(life.shape)

    def strength(self, cycles: ArrayLike, pof: float) -> np.ndarray:
        """The stress range at which this share of the specimens fails within the cycles."""
        low, high = (np.full(np.shape(cycles), end) for end in _LOG_STRESSES)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            fails = self.pof(np.exp(middle), cycles) > pof
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        return np.exp(low)

    def life(self, stress_range: ArrayLike, pof: float) -> np.ndarray:
        """The cycles within which this share fails; infinite where so many never do."""
        low, high = (np.full(np.shape(stress_range), end) for end in _LOG_LIVES)
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            fails = self.pof(stress_range, np.exp(middle)) > pof
            low, high = np.where(fails, low, middle), np.where(fails, middle, high)
        return np.where(high == _LOG_LIVES[1], np.inf, np.exp(low))

    # Internal.
    def log_terms(
        self, log_stress: np.ndarray, log_life: np.ndarray, runout: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """(n,) ln of the density of ln N, or of survival for a run-out; and its (n, 5) gradient.

        The gradient is by beta0, beta1, ln sigma, mu_limit and ln sigma_limit. The integral over
        the limit runs in t = ln(γ / (S − γ)), in which neither end is singular.
        """
        family, x = FAMILIES[self.form], log_stress[:, None]
        edges = self._panels(x, log_life[:, None])
        widths = np.diff(edges)[..., None]
        t = (edges[:, :-1, None] + widths * _NODES).reshape(len(x), -1)
        weights = (widths * _WEIGHTS).reshape(t.shape)
        log_rest = -np.log1p(np.exp(t))
        excess = x + log_rest
        eta = (excess + t - self.mu_limit) / self.sigma_limit
        epsilon = (log_life[:, None] - self.beta0 + self.beta1 * excess) / self.sigma
        of_life, life_score = family.log_term(epsilon, runout)
        logs = of_life + family.log_pdf(eta) + log_rest - log(self.sigma_limit)

        # A run-out is certain where the limit lies beyond the last panel.
        last = (log_stress - np.log1p(np.exp(-edges[:, -1])) - self.mu_limit) / self.sigma_limit
        log_beyond, beyond_score = family.log_term(last, np.ones(len(x), dtype=bool))
        log_beyond[~runout] = -np.inf
        peak = np.maximum(logs.max(axis=1), log_beyond)
        shares, beyond = np.exp(logs - peak[:, None]) * weights, np.exp(log_beyond - peak)
        inside = shares.sum(axis=1)
        total = np.maximum(inside + beyond, 1e-300)

        life_score *= shares
        limit_score, beyond_score = shares * family.score(eta), beyond * beyond_score
        gradient = np.column_stack(
            [
                -life_score.sum(axis=1) / self.sigma,
                np.einsum("ij,ij->i", life_score, excess) / self.sigma,
                -np.einsum("ij,ij->i", life_score, epsilon) - inside * ~runout,
                -(limit_score.sum(axis=1) + beyond_score) / self.sigma_limit,
                -np.einsum("ij,ij->i", limit_score, eta) - inside - beyond_score * last,
            ]
        )
        return peak + np.log(total) - log(self.sigma) * ~runout, gradient / total[:, None]

    def _panels(self, log_stress: np.ndarray, log_life: np.ndarray) -> np.ndarray:
        """(n, edges) in t. Either variable may be much the narrower, so both place their own."""
        marks = FAMILIES[self.form].marks
        limit = self.mu_limit + self.sigma_limit * marks - log_stress
        excess = (self.beta0 + self.sigma * marks - log_life) / self.beta1 - log_stress
        shares = np.hstack([limit, excess])
        possible = shares < 0
        shares = np.where(possible, shares, -1)
        logits = (shares - np.log(-np.expm1(shares))) * np.repeat([1, -1], len(marks))
        # A mark beyond γ = S or γ = 0 is put to use in the middle instead.
        spare = np.linspace(-6, 6, len(marks))
        edges = np.where(possible, logits, np.append(spare + 0.7, -spare - 0.3))
        return np.sort(np.clip(edges, -_FARTHEST, _FARTHEST))
