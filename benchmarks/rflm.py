"""An RFLM fit of 100 tests, beside lcf-strain-life: python -m benchmarks.rflm

Needs `pip install lcf-strain-life`. Both optima are judged by the peer's own likelihood.
"""

import numpy as np
from lcf import rfl

from benchmarks.timing import best_of
from weldtoe.reliability.fitting import FatigueTests, fit_rflm

TRUE = {"beta0": 22, "beta1": -2, "sigma": 0.3, "mu_gamma": 4.2, "sigma_gamma": 0.12}


def main():
    for seed in range(3):
        data = rfl.simulate_rfl([70, 80, 100, 140, 220], 20, **TRUE, censor_time=1e8, rng=seed)
        own, fit = best_of(3, fit_rflm, FatigueTests(*data))
        peer, theirs = best_of(1, rfl.fit_rfl, *data)
        model = fit.model
        scatters = np.log([model.sigma, model.sigma_limit])
        point = [model.beta0, -model.beta1, scatters[0], model.mu_limit, scatters[1]]
        judged = rfl.rfl_loglik(np.array(point), data[0], np.log(data[1]), data[2])
        print(
            f"weldtoe {own:.2f} s, peer {peer:.1f} s; ratio {peer / own:.0f} (target 20); "
            f"log-likelihood {judged:.4f} against {theirs.log_likelihood:.4f}"
        )


if __name__ == "__main__":
    main()
