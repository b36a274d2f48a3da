import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

from weldtoe.reliability.fitting import (
    FatigueTests,
    NotIdentifiedError,
    RandomLimitModel,
    fit_life,
    fit_linear,
    fit_rflm,
)
from weldtoe.study.fatigue_tests import read_tests

TRUE = {"beta0": 22.0, "beta1": 2.0, "sigma": 0.3, "mu_limit": 4.2, "sigma_limit": 0.12}


def limited(seed, each=20):
    random, stress = np.random.default_rng(seed), np.repeat([70.0, 80, 100, 140, 220], each)
    limit = np.exp(random.normal(TRUE["mu_limit"], TRUE["sigma_limit"], len(stress)))
    log_life = TRUE["beta0"] - TRUE["beta1"] * np.log(np.maximum(stress - limit, 1e-9))
    life = np.exp(log_life + random.normal(0, TRUE["sigma"], len(stress)))
    return FatigueTests(stress, np.minimum(life, 1e8), life > 1e8)


def straight(seed, count=12, stop=np.inf):
    random, stress = np.random.default_rng(seed), np.geomspace(70, 250, count)
    life = 10 ** random.normal(12.5 - 3 * np.log10(stress), 0.2)
    return FatigueTests(stress, np.minimum(life, stop), life > stop)


@pytest.mark.parametrize(
    ("form", "published", "likelihood"),
    [
        ("normal", (30.272, 5.100, 0.289, 5.366, 0.031), -86.221),
        ("sev", (35.575, 5.993, 0.239, 5.295, 0.033), -92.706),
    ],
)
def test_pascual_and_meekers_laminate_panel(shared, form, published, likelihood):
    fit = fit_rflm(read_tests(shared / "files/sn_data/LaminatePanel.csv")[0], form)
    beta0, *others = fit.parameters.values()
    assert beta0 - np.log(1000) == pytest.approx(published[0], abs=0.01)
    assert others == pytest.approx(published[1:], abs=2e-3)
    assert fit.log_likelihood == pytest.approx(likelihood, abs=1e-3)
    if form == "normal":
        lives = fit.model.life([270, 280, 300, 340, 380], 0.05) / 1000
        assert lives == pytest.approx([6136, 2963, 884, 144, 38], rel=2e-3, abs=0.5)


@pytest.mark.parametrize(("form", "family"), [("normal", stats.norm), ("sev", stats.gumbel_l)])
@pytest.mark.parametrize(("stress", "cycles"), [(60, 1e9), (75, 2e7), (200, 2e5)])
def test_the_model_matches_quadrature(form, family, stress, cycles):
    def integrand(v):
        log_median = 22 - 2 * np.log(stress - np.exp(v))
        return family.cdf(np.log(cycles), log_median, 0.3) * family.pdf(v, 4.2, 0.12)

    expected = quad(integrand, 1.5, np.log(stress), points=[4, 4.05], limit=200)[0]
    assert RandomLimitModel(**TRUE, form=form).pof(stress, cycles) == pytest.approx(expected, 1e-4)


def test_simulated_tests_recover_their_parameters():
    assert fit_rflm(limited(0, each=300)).parameters == pytest.approx(TRUE, rel=0.06)


def test_profile_intervals_cover_as_often_as_they_claim():
    covered = []
    for seed in range(40):
        fit = fit_rflm(limited(seed))
        for name, value in TRUE.items():
            lower, upper = fit.interval(name, 0.8)
            covered.append((lower or -np.inf) < value < (upper or np.inf))
    # The five of one fit are correlated, so the spread is about that of 100 draws: 0.04.
    assert np.mean(covered) == pytest.approx(0.8, abs=0.1)


def test_the_design_curve_and_its_two_phases():
    fit = fit_rflm(limited(1))
    design, curve = fit.design, fit.curve()
    lives = np.array([3e5, 2e6, 1e8])
    assert fit.model.pof(design.strength(lives), lives) == pytest.approx(0.025, rel=1e-4)
    assert design.strength(3e5 / 8) == pytest.approx(2 * design.strength(3e5))
    assert curve.fat == pytest.approx(design.strength(2e6))
    assert (curve.cutoff, curve.slopes[0], curve.slopes[-1]) == (0, 3, 5)
    line, stress = design.coffin_manson(notch_factor=2, mean_stress=100), design.strength(2e7)
    assert line.life(2 * stress, 100) == pytest.approx(design.initiation_life(stress), rel=0.35)
    morrow = ((line.strength - 200) / (line.strength - 100)) ** line.slope
    assert line.life(150, 200) / line.life(150, 100) == pytest.approx(morrow)


def test_a_free_slope_is_ordinary_regression():
    tests = straight(0)
    theirs = stats.linregress(np.log10(tests.stress_range), np.log10(tests.cycles))
    fit = fit_linear(tests, None)
    assert (fit.slope, fit.log_a) == pytest.approx((-theirs.slope, theirs.intercept))
    assert np.ptp(fit.slope_interval) / 2 == pytest.approx(stats.t.ppf(0.975, 10) * theirs.stderr)


def test_linear_bounds_cover_as_often_as_they_claim():
    fits = [fit_linear(straight(seed), None) for seed in range(1000)]
    assert np.mean([f.slope_interval[0] < 3 < f.slope_interval[1] for f in fits]) == pytest.approx(
        0.95, abs=0.02
    )
    bounds = np.log10([fit.prediction_bound(80) for fit in fits])
    assert stats.norm.sf(bounds, 12.5 - 3 * np.log10(80), 0.2).mean() == pytest.approx(0.95, 0.01)


def test_censoring_removes_the_bias_and_a_low_runout_does_no_harm():
    tests = straight(0, 2000, stop=2e6)
    fit = fit_linear(tests, None, censored=True)
    assert (fit.slope, fit.log_sd) == pytest.approx((3, 0.2), rel=0.03)
    assert fit_linear(tests, None).slope < 2.9
    more = FatigueTests([*tests.stress_range, 10], [*tests.cycles, 1e5], [*tests.runout, 1])
    assert fit_linear(more, None, censored=True).slope == pytest.approx(fit.slope, rel=1e-5)


def test_life_at_one_range(shared):
    rows = np.loadtxt(shared / "reference/fillet-lives-150mpa.csv", str, delimiter=",", skiprows=1)
    found = fit_life(FatigueTests(150, rows[rows[:, 0] != "1b", 3].astype(float))).distributions
    lognormal, two, three = found.values()
    assert lognormal.parameters == pytest.approx({"median": 460_269, "sigma": 0.3884}, rel=2e-4)
    assert two.parameters == pytest.approx({"shape": 2.333, "scale": 564_301}, rel=2e-4)
    likelihoods = lognormal.log_likelihood, two.log_likelihood
    assert likelihoods == pytest.approx((-1729.63, -1749.47), abs=0.01)
    assert three.parameters["location"] < 189_270
    assert two.chi_square_p < 0.05 < lognormal.chi_square_p
    assert lognormal.aic < three.aic < two.aic


def test_censored_lives_match_scipy():
    lives = 5e5 * np.random.default_rng(0).weibull(2.5, 80)
    data = stats.CensoredData.right_censored(np.minimum(lives, 6e5) / 1e5, lives > 6e5)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    fitted = fit_life(FatigueTests(150, np.minimum(lives, 6e5), lives > 6e5)).distributions
    weibull = fitted["weibull2"]
    assert list(weibull.parameters.values()) == pytest.approx([shape, 1e5 * scale], rel=1e-3)
    assert weibull.failure_rate(1e5 * scale) == pytest.approx(shape / scale / 1e5, rel=2e-3)


@pytest.mark.parametrize(
    ("fit", "tests", "message"),
    [
        (fit_rflm, straight(0, 40), "a straight line explains them as well"),
        (fit_rflm, straight(0, 5), "5 failure"),
        (fit_rflm, FatigueTests([100, 200] * 5, np.arange(1, 11) * 1e5), "2 stress range"),
        (lambda tests: fit_linear(tests, None), FatigueTests(99, [1e5, 2e5, 3e5, 4e5]), "slope"),
        (fit_linear, FatigueTests(99, [1e7] * 5, True), "0 failure"),
        (fit_life, FatigueTests(99, [1e5] * 5), "all equal"),
    ],
)
def test_what_the_tests_cannot_identify_gets_a_message(fit, tests, message):
    with pytest.raises(NotIdentifiedError, match=message):
        fit(tests)
