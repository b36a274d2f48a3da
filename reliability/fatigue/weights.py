"""Which uncertainty matters most: the direction cosines at the design point."""

from math import log, log1p, sqrt

import numpy as np

from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.engine.first_order import form
from weldtoe.reliability.engine.variables import Normal
from weldtoe.reliability.fatigue.damage import DamageFunction
from weldtoe.reliability.fatigue.uncertainty import Uncertainty

_NAMES = ("miner", "global_model", "local_model", "scatter")


def uncertainty_weights(
    damage: DamageFunction, curve: SNCurve, uncertainty: Uncertainty
) -> dict[str, np.ndarray]:
    """(n,) FORM weights by name: negative for a load, and NaN where there is no design point."""
    mean, _ = uncertainty.resistance(curve)
    miner_sd, scatter_sd = sqrt(log1p(uncertainty.miner_cov**2)), curve.log_sd * log(10)
    count = len(damage)

    def margin(
        miner: np.ndarray, global_model: np.ndarray, local_model: np.ndarray, scatter: np.ndarray
    ) -> np.ndarray:
        x = uncertainty.global_model.log_value(global_model)
        x = x + uncertainty.local_model.log_value(local_model)
        theta = np.exp(np.clip(np.nan_to_num(x), -30, 30))
        values = damage(theta.reshape(-1, count).T).T.reshape(theta.shape)
        log_damage = np.log(np.where(values > 0, values, np.nan))
        return np.asarray(mean + miner_sd * miner + scatter_sd * scatter - log_damage)

    return form(margin, dict.fromkeys(_NAMES, Normal(np.zeros(count), 1.0))).alpha
