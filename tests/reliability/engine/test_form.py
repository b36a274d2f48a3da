import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from weldtoe.reliability.engine import LogNormal, Normal, Uniform, form, sorm

STANDARD = {"a": Normal(0, 1), "b": Normal(0, 1)}


def test_a_single_linear_problem_gives_exact_numbers():
    result = form(lambda r, s: r - s, {"r": Normal(20, 3), "s": Normal(10, 4)})
    assert result.converged
    assert isinstance(result.beta, float)
    assert result.beta == pytest.approx(2)
    assert result.pof == pytest.approx(stats.norm.sf(2))
    assert result.alpha == pytest.approx({"r": 0.6, "s": -0.8})
    assert result.design_point == pytest.approx({"r": 16.4, "s": 16.4})


@pytest.mark.parametrize("rho", [0, 0.6, -0.5])
def test_lognormal_welds_match_the_closed_form(rho):
    random = np.random.default_rng(1)
    mean, cov, factor = random.uniform([[1], [0.1], [0.3]], [[9], [0.6], [3]], (3, 500))
    variables = {"r": LogNormal(mean, cov * mean), "s": LogNormal(2, 0.6)}
    result = form(lambda r, s: r - factor * s, variables, {("r", "s"): rho})
    first, second, shared = np.log1p(cov**2), np.log1p(0.09), np.log1p(rho * cov * 0.3)
    exact = (np.log(mean / 2 / factor) - (first - second) / 2) / np.sqrt(
        first + second - 2 * shared
    )
    assert exact.min() < -2
    assert_allclose(result.beta, exact, atol=1e-5)
    assert_allclose(result.alpha["r"], np.sqrt(first / (first + second)), atol=2e-3)
    assert_allclose(result.design_point["r"], factor * result.design_point["s"], rtol=1e-5)


@pytest.mark.parametrize("shape", [(0,), (1,), (3,), (2, 3)])
@pytest.mark.parametrize("method", [form, sorm])
def test_the_result_has_the_shape_of_the_welds(method, shape):
    limit = np.full(shape, 3.0)
    result = method(lambda a, b: limit - a, STANDARD)
    assert result.beta.shape == result.converged.shape == shape
    assert_allclose(result.beta, 3)


@pytest.mark.parametrize("method", [form, sorm])
def test_a_weld_without_an_answer_is_empty_and_leaves_the_others_alone(method):
    variables = {"a": Uniform(0, 1), "b": Uniform(0, 2)}
    limits = np.array([2.7, 3.5, np.nan, -1.0, 0.4])
    result = method(lambda a, b: limits - a - b, variables)
    assert_array_equal(result.converged, [True, False, False, False, True])
    assert np.isnan([result.pof[1:4], result.beta[1:4]]).all()
    assert result.beta[0] == pytest.approx(method(lambda a, b: 2.7 - a - b, variables).beta)


def test_an_unconverged_search_gives_no_weights_and_no_point():
    result = form(lambda a, b: np.exp(a + b), STANDARD)
    assert np.isnan([*result.alpha.values(), *result.design_point.values()]).all()


@pytest.mark.parametrize(
    ("limit_state", "beta"),
    [
        (lambda a, b: 3 - a - b**2 / 2, np.sqrt(5)),  # (3, 0) is stationary, but not nearest
        (lambda a, b: 3 - a * b, np.sqrt(6)),  # no gradient at the origin
        (lambda a, b: 3 - a + 4 * b**2, 3),  # plain HL-RF oscillates
        (lambda a, b: np.log(3 - a) + 2, 3 - np.exp(-2)),  # the first step leaves the domain
        (lambda a, b: 1e-30 * (300 - a), 300),
        (lambda a, b: a + b, 0),
    ],
)
def test_awkward_limit_states(limit_state, beta):
    assert form(limit_state, STANDARD).beta == pytest.approx(beta, abs=1e-5)


def test_weights_of_correlated_variables_do_not_depend_on_their_order():
    variables = {"r": LogNormal(9, 2), "s": Uniform(1, 5), "t": Normal(1, 0.5)}
    matrix = [[1, 0.3, 0], [0.3, 1, -0.4], [0, -0.4, 1]]
    pairs = {("r", "s"): 0.3, ("t", "s"): -0.4}
    forward = form(lambda r, s, t: r - s - t, variables, matrix)
    backward = form(lambda r, s, t: r - s - t, dict(reversed(variables.items())), pairs)
    assert forward.beta == pytest.approx(backward.beta, abs=1e-5)
    assert forward.alpha == pytest.approx(backward.alpha, abs=1e-3)


@pytest.mark.parametrize(
    ("correlation", "cause"),
    [
        ({("a", "x"): 0.1}, "between two of"),
        ({("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
        ({("a", "b"): 1.2}, "allow a correlation between -1.000 and 1.000"),
        ({("a", "c"): 0.9}, "between -0.833 and 0.833"),
        ({("a", "b"): -0.8, ("a", "c"): 0.8, ("b", "c"): 0.8}, "contradict"),
        (np.eye(2), "3 by 3"),
    ],
)
def test_impossible_correlations_are_refused(correlation, cause):
    with pytest.raises(ValueError, match=cause):
        form(lambda a, b, c: 3 - a, {**STANDARD, "c": LogNormal(1, 1)}, correlation)


@pytest.mark.parametrize(
    ("limit_state", "variables", "cause"),
    [
        (lambda a, b: 3 - np.sum([a, b]), STANDARD, "each element"),
        (lambda a, b: a > 3, STANDARD, "real numbers"),
        (lambda a: a, {"a": 1.0}, "by name"),
    ],
)
def test_misuse_is_explained(limit_state, variables, cause):
    with pytest.raises(ValueError, match=cause):
        form(limit_state, variables)


@pytest.mark.parametrize("side", [1, -1])
def test_sorm_finds_the_curvatures_of_a_rotated_paraboloid(side):
    rotation = stats.special_ortho_group.rvs(3, random_state=2)

    def limit_state(a, b, c):
        x, y, z = (row[0] * a + row[1] * b + row[2] * c for row in rotation)
        return side * (4 - x + 0.15 * y**2 - 0.02 * z**2)

    result = sorm(limit_state, {**STANDARD, "c": Normal(0, 1)})
    assert_allclose(result.curvatures, np.sort(side * np.array([0.3, -0.04])), atol=1e-4)
    nodes, weights = np.polynomial.hermite_e.hermegauss(60)
    exact = weights @ stats.norm.sf(4 + 0.15 * nodes[:, None] ** 2 - 0.02 * nodes**2) @ weights
    assert stats.norm.sf(side * result.beta) == pytest.approx(exact / (2 * np.pi), rel=0.02)


@pytest.mark.parametrize(
    "limit_state",
    [
        lambda a, b: 9 - (a - 0.1) ** 2 - b**2,  # almost a circle about the origin
        lambda a, b: 3 - a + np.maximum(b - 0.005, 0),  # a kink beside the design point
    ],
)
def test_sorm_gives_nothing_where_its_formula_does_not_hold(limit_state):
    result = sorm(limit_state, STANDARD)
    assert not result.converged
    assert np.isnan(result.pof)


def test_sorm_of_one_variable_is_exact():
    assert sorm(lambda a: 0.9 - a, {"a": Uniform(0, 1)}).pof == pytest.approx(0.1, rel=1e-5)
