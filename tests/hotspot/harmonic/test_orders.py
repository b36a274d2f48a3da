import numpy as np
import pytest
from numpy.testing import assert_allclose

from weldtoe.hotspot.effective import effective_range
from weldtoe.hotspot.harmonic.orders import combined_range


def across(*amplitudes):
    return np.array([[[amplitude, 0, 0]] for amplitude in amplitudes], dtype=complex)


def test_without_phases_amplitudes_add():
    found = combined_range(across(3j, -4, 5), np.array([2, 4, 6]), np.zeros(3, bool), 0.9)
    assert found == pytest.approx(24)


def test_with_phases_the_peaks_need_not_coincide():
    # cos θ + cos 2θ runs from −9/8 to 2.
    found = combined_range(across(1, 1), np.array([3, 6]), np.ones(2, bool), 0.9)
    assert found == pytest.approx(25 / 8)


def test_an_order_without_a_phase_adds_to_those_with_one():
    found = combined_range(across(1, 1, 2j), np.array([3, 6, 7]), np.array([1, 1, 0], bool), 0.9)
    assert found == pytest.approx(25 / 8 + 4)


@pytest.mark.parametrize("orders", [(1, 2), (1.5, 2, 3)])
def test_the_range_is_that_of_the_worst_two_instants(orders):
    orders = np.array(orders)
    amplitudes = np.random.default_rng(0).normal(size=(len(orders), 60, 3, 2)) @ [1, 1j]
    angles = np.linspace(0, 2 * np.pi if orders[0] == 1 else 4 * np.pi, 300, endpoint=False)
    history = np.einsum("oni,ot->nti", amplitudes, np.exp(1j * np.outer(orders, angles))).real
    brute = [effective_range(each[:, None] - each, 0.9).max() for each in history]
    found = combined_range(amplitudes, orders, np.ones(len(orders), bool), 0.9)
    assert_allclose(found, brute, 0.005)
