import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from weldtoe.reliability.engine.variables import (
    Exponential,
    Gumbel,
    LogNormal,
    Normal,
    Truncated,
    Uniform,
    Weibull,
)

LOGNORMAL = stats.lognorm(0.45, scale=3.0)
GUMBEL = stats.gumbel_r(10.0, 2.0)
PEERS = [
    (Normal(5, 2), stats.norm(5, 2)),
    (LogNormal(LOGNORMAL.mean(), LOGNORMAL.std()), LOGNORMAL),
    (Uniform(-1, 3), stats.uniform(-1, 4)),
    (Weibull(0.8, 12), stats.weibull_min(0.8, scale=12)),
    (Gumbel(GUMBEL.mean(), GUMBEL.std()), GUMBEL),
    (Exponential(0.11), stats.expon(scale=0.11)),
    (Truncated(Normal(5, 2), 4, 11), stats.truncnorm(-0.5, 3, 5, 2)),
    (Truncated(Normal(0, 1), lower=9), stats.truncnorm(9, np.inf)),
    (Truncated(Normal(0, 1), upper=-9), stats.truncnorm(-np.inf, -9)),
    (Truncated(Exponential(2), upper=3), stats.truncexpon(1.5, scale=2)),
]


@pytest.mark.parametrize(("ours", "peer"), PEERS)
def test_agrees_with_scipy(ours, peer):
    p = np.array([1e-4, 0.1, 0.5, 0.8, 0.9999])
    x = peer.ppf(p)
    assert_allclose([ours.mean, ours.std], [peer.mean(), peer.std()], rtol=1e-8)
    assert_allclose(ours.ppf(p), x, rtol=1e-9)
    assert_allclose(ours.from_standard(stats.norm.ppf(p)), x, rtol=1e-9)
    assert_allclose(ours.cdf(x), p, rtol=1e-7)
    assert_allclose(ours.sf(x), 1 - p, rtol=1e-7)
    assert_allclose(ours.ppf([0, 1]), peer.support())
    assert_allclose(ours.cdf([-np.inf, -1e300, 1e300, np.inf]), [0, 0, 1, 1])
    assert np.isnan(ours.ppf([-0.1, 1.1, np.nan])).all()
    assert pickle.loads(pickle.dumps(ours)) == ours


@pytest.mark.parametrize(
    "variable",
    [
        Normal(5, 2),
        LogNormal(1, 0.3),
        Weibull(0.8, 12),
        Gumbel(10, 2),
        Exponential(3),
        Truncated(Weibull(2, 1), lower=0),
    ],
)
def test_both_tails_keep_their_digits(variable):
    u = np.array([6.0, 9.0, 20.0])
    assert_allclose(variable.sf(variable.from_standard(u)), stats.norm.sf(u), rtol=1e-9)
    assert_allclose(variable.cdf(variable.from_standard(-u)), stats.norm.sf(u), rtol=1e-9)


def test_parameters_broadcast_with_the_welds_last():
    means = [1.0, 2.0, np.nan]
    together = Truncated(LogNormal(means, 0.5), upper=3)
    values = together.from_standard(np.array([[-1.0], [2.0]]))
    for weld, mean in enumerate(means):
        alone = Truncated(LogNormal(mean, 0.5), upper=3)
        assert_allclose(values[:, weld], alone.from_standard([-1.0, 2.0]))
        assert_allclose(together.std[weld], alone.std)
    assert np.isnan(values[:, 2]).all()


def test_weibull_from_its_moments():
    variable = Weibull.from_moments(7.0, np.array([0.07, 2.0, 7.0, 30.0]))
    peer = stats.weibull_min(variable.shape, scale=variable.scale)
    assert_allclose(peer.mean(), 7.0)
    assert_allclose(peer.std(), [0.07, 2.0, 7.0, 30.0])


@pytest.mark.parametrize("kind", [Normal, LogNormal])
def test_no_scatter_is_a_constant(kind):
    assert_allclose(kind(2, 0).from_standard([-3, 3]), 2)
    assert_allclose(kind(2, 0).cdf([1.9, 2, 2.1]), [0, 1, 1])


@pytest.mark.parametrize(
    "build",
    [
        lambda: Normal(1, [0.1, -0.1]),
        lambda: LogNormal(0, 1),
        lambda: Uniform(2, 2),
        lambda: Uniform(0, np.inf),
        lambda: Weibull(0, 1),
        lambda: Weibull.from_moments(1, 0),
        lambda: Gumbel(1, 0),
        lambda: Exponential(-1),
        lambda: Truncated(Normal(0, 1), 2, 1),
        lambda: Truncated(Uniform(0, 1), 2, 3),
    ],
)
def test_impossible_parameters_are_refused(build):
    with pytest.raises(ValueError, match="variable: "):
        build()
