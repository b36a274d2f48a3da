import numpy as np
import openturns as ot
import pytest
from numpy.testing import assert_allclose

from weldtoe.reliability.engine import (
    Exponential,
    Gumbel,
    LogNormal,
    Normal,
    Truncated,
    Uniform,
    Weibull,
    form,
    sorm,
)

PEERS = {
    Normal: lambda v: ot.Normal(v.mean, v.std),
    LogNormal: lambda v: ot.LogNormalMuSigma(v.mean, v.std).getDistribution(),
    Uniform: lambda v: ot.Uniform(v.lower, v.upper),
    Weibull: lambda v: ot.WeibullMin(v.scale, v.shape),
    Gumbel: lambda v: ot.GumbelMuSigma(v.mean, v.std).getDistribution(),
    Exponential: lambda v: ot.Exponential(1 / v.mean),
    Truncated: lambda v: ot.TruncatedNormal(v.variable.mean, v.variable.std, v.lower, v.upper),
}
FATIGUE = {"d": LogNormal(1, 0.48), "a": LogNormal(4, 1.6), "k": Normal(1, 0.1)}
STEEL = {"r": Weibull(8, 30), "s": Gumbel(8, 2), "e": Exponential(1)}
# The limit state, the same for OpenTURNS, the variables, and a correlation of the first two with
# the copula's parameter that gives it, in closed form.
PROBLEMS = {
    "fatigue": (lambda d, a, k: d * a - 0.4 * k**4, "d * a - 0.4 * k^4", FATIGUE, 0, 0),
    "negative beta": (lambda d, a, k: d * a - 9 * k**4, "d * a - 9 * k^4", FATIGUE, 0, 0),
    "skewed": (lambda r, s, e: r - s - e, "r - s - e", STEEL, 0, 0),
    "skewed, negative beta": (lambda r, s, e: r - 4 * s - 5 * e, "r - 4*s - 5*e", STEEL, 0, 0),
    "bounded": (
        lambda x, y: 9 - x * y,
        "9 - x * y",
        {"x": Truncated(Normal(2, 1), 0.5, 5), "y": Uniform(1, 3)},
        0,
        0,
    ),
    "quartic": (
        lambda x, y: x**4 + 2 * y**4 - 20,
        "x^4 + 2 * y^4 - 20",
        {"x": Normal(10, 5), "y": Normal(10, 5)},
        0,
        0,
    ),
    "correlated log-normals": (
        lambda d, a, k: d + a - 2 * k**2,
        "d + a - 2 * k^2",
        FATIGUE,
        0.5,
        np.log1p(0.5 * 0.48 * 0.4) / np.sqrt(np.log1p(0.48**2) * np.log1p(0.4**2)),
    ),
    "correlated uniforms": (
        lambda x, y, z: z - x * y,
        "z - x * y",
        {"x": Uniform(0, 2), "y": Uniform(1, 3), "z": Normal(6, 1)},
        -0.4,
        2 * np.sin(-0.4 * np.pi / 6),
    ),
}


def peer_sorm(formula, variables, copula_parameter=0):
    matrix = ot.CorrelationMatrix(len(variables))
    matrix[0, 1] = copula_parameter
    marginals = [PEERS[type(variable)](variable) for variable in variables.values()]
    joint = ot.JointDistribution(marginals, ot.NormalCopula(matrix))
    function = ot.SymbolicFunction(list(variables), [formula])
    margin = ot.CompositeRandomVector(function, ot.RandomVector(joint))
    solver = ot.Cobyla()
    solver.setStartingPoint(joint.getMean())
    solver.setMaximumCallsNumber(20_000)
    solver.setMaximumAbsoluteError(1e-9)
    solver.setMaximumRelativeError(1e-9)
    solver.setMaximumResidualError(1e-12)
    solver.setMaximumConstraintError(1e-6)
    analysis = ot.SORM(solver, ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0))
    analysis.run()
    return analysis.getResult()


@pytest.mark.parametrize("name", PROBLEMS)
def test_form_and_sorm_agree(name):
    limit_state, formula, variables, rho, copula_parameter = PROBLEMS[name]
    peer = peer_sorm(formula, variables, copula_parameter)
    correlation = {tuple(variables)[:2]: rho}
    first, second = (method(limit_state, variables, correlation) for method in (form, sorm))
    sign = -1 if peer.getIsStandardPointOriginInFailureSpace() else 1
    assert (sign < 0) == ("negative" in name)
    assert first.beta == pytest.approx(sign * peer.getHasoferReliabilityIndex(), abs=1e-5)
    assert_allclose(list(first.design_point.values()), peer.getPhysicalSpaceDesignPoint(), 1e-3)
    if not rho:
        importance = np.square(list(first.alpha.values()))
        assert_allclose(importance, peer.getImportanceFactors(), atol=1e-3)
    assert second.pof == pytest.approx(peer.getEventProbabilityHohenbichler(), rel=2e-3)


def test_neither_answers_where_failure_is_impossible():
    variables = {"x": Normal(0, 1), "y": Normal(0, 1)}
    with pytest.raises((RuntimeError, TypeError)):
        peer_sorm("1 + x^2 + y^2", variables)
    for method in (form, sorm):
        result = method(lambda x, y: 1 + x**2 + y**2, variables)
        assert not result.converged
        assert np.isnan(result.pof)
