from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import qmc

from weldtoe.hotspot.harmonic.runs import Runs
from weldtoe.hotspot.harmonic.surface import fit_surfaces

GRID = np.array(list(product([80, 83, 85, 87, 90], [0, 25, 50, 75, 100])), dtype=float)
SCATTERED = qmc.Halton(2, seed=0).random(30) * [10, 100] + [80, 0]
BETWEEN = qmc.Halton(2, seed=1).random(500) * [9, 90] + [80.5, 5]


def separable(points):
    speed, fill = points.T
    by_speed = 6.54 + 3.12 * np.cos(0.26 * speed) - 1.30 * np.sin(0.26 * speed)
    return by_speed * 13.49 * np.exp(-(((fill - 96.61) / 33.10) ** 2))


def moving_resonance(points):
    ratio = points[:, 0] / (91 - 0.09 * points[:, 1])
    return 4 / (1 - ratio**2 + 0.04j * ratio)


def fit(function, points=GRID, choice="auto"):
    return fit_surfaces(Runs(points, speed=0), function(points)[None], choice)


def worst_error(surfaces, function, points=BETWEEN):
    true = np.abs(function(points))
    return np.abs(surfaces.at(points, np.array([0]))[0] - true).max() / true.max()


def test_the_product_is_exact_for_separable_runs_and_is_preferred():
    surfaces = fit(separable)
    assert surfaces.name == "product"
    assert worst_error(surfaces, separable) < 1e-3
    assert surfaces.r2 == pytest.approx(1)


@pytest.mark.parametrize("points", [GRID, SCATTERED, GRID[1:-3]])
@pytest.mark.parametrize(("form", "error"), [(np.asarray, 0.01), (np.abs, 0.06)])
def test_a_moving_resonance_is_found_between_the_runs_with_or_without_phases(points, form, error):
    # Without phases the shape of the ridge is only an approximation to a mode's.
    surfaces = fit(lambda at: form(moving_resonance(at)), points)
    assert surfaces.name == "resonance"
    assert worst_error(surfaces, moving_resonance) < error


def test_leaving_out_levels_shows_that_the_product_misses_a_moving_resonance():
    forced = fit(moving_resonance, choice="product")
    assert forced.name == "product"
    assert forced.left_out_error > 0.05 * forced.ranges.max()
    assert fit(moving_resonance).left_out_error < 0.01 * forced.ranges.max()


def test_a_mode_is_followed_when_its_mass_rises_in_an_s():
    def response(points):
        mass = 0.6 + 0.5 * np.sin(np.pi * points[:, 1] / 200) ** 2 + (points[:, 1] / 100) ** 6 / 20
        return 4 / (1 - mass * (points[:, 0] / 85) ** 2 + 0.06j)

    surfaces, true = fit(response), np.abs(response(BETWEEN))
    assert surfaces.name == "resonance"
    assert np.std(surfaces.at(BETWEEN, np.array([0]))[0] - true) < 0.05 * true.max()


def test_no_peak_is_invented_where_a_response_levels_off():
    def response(points):
        mass = np.interp(points[:, 1], [0, 25, 50, 75, 100], [0.41, 0.41, 0.455, 0.68, 0.728])
        mode = np.interp(points[:, 1], [0, 25, 50, 75, 100], [1, 1.2, 1.9, 3, 3.1])
        return mode / (1 - mass * (points[:, 0] / 85) ** 2 + 0.05j)

    surfaces = fit(response)
    assert surfaces.peak < 1.1 * surfaces.ranges.max()


def test_the_figures_of_a_fit_are_those_of_ordinary_least_squares():
    ranges = 50 + np.random.default_rng(0).normal(size=len(GRID))
    x, y = (GRID - GRID.mean(axis=0)).T
    sse = np.linalg.lstsq(np.array([x**0, x, y, x * x, x * y, y * y]).T, ranges, rcond=None)[1]
    surfaces = fit(lambda _: ranges, choice="polynomial")
    assert_allclose(surfaces.sse, sse, 1e-6)
    assert_allclose(surfaces.rmse, np.sqrt(sse / 25), 1e-6)
    assert_allclose(surfaces.r2, 1 - sse / (25 * ranges.var()), 1e-5)


@pytest.mark.parametrize("dimensions", [1, 3, 4])
def test_any_number_of_scattered_variables(dimensions):
    def smooth(points):
        return 30 + 10 * points.sum(axis=1) + 8 * points[:, 0] * points[:, -1]

    points = qmc.Halton(dimensions, seed=2).random(15 * dimensions)
    assert worst_error(fit(smooth, points), smooth, 0.1 + 0.8 * points[::-1]) < 0.01


@pytest.mark.parametrize("choice", ["auto", "product", "polynomial", "resonance", "interpolation"])
@pytest.mark.parametrize("points", [GRID, SCATTERED, GRID[[0, 4, 20, 24]], GRID[[0, 4, 20]]])
def test_every_surface_passes_through_its_runs_and_stays_bounded(choice, points):
    random = np.random.default_rng(3)
    responses = random.normal(size=(20, len(points), 2)) @ [1, 1j]
    responses[0], responses[1], responses[2, 1:], responses[3] = 0, 7, 0, 1e-12 * responses[3]
    surfaces, rows = fit_surfaces(Runs(points, speed=0), responses, choice), np.arange(20)
    assert_allclose(surfaces.at(points, rows), np.abs(responses), rtol=1e-5, atol=1e-5)
    far = surfaces.at((random.normal(size=(200, 2)) * [20, 200] + [85, 50]), rows)
    assert ((far >= 0) & (far <= surfaces.ceiling[:, None])).all()


def test_outside_means_beyond_the_hull_of_the_runs():
    triangle = Runs(np.array([[0.0, 0], [1, 0], [0, 1]]))
    points = np.array([[0.2, 0.2], [0.5, 0.5], [0.6, 0.6], [-0.01, 0.5]])
    assert triangle.outside(points).tolist() == [False, False, True, True]
