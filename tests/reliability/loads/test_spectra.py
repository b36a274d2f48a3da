import subprocess
import sys

import numpy as np
import pytest
from scipy.integrate import quad, trapezoid

from weldtoe.reliability.curves.catalogue import sn_curve
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fatigue.damage import CombinedDamage, MinerDamage, as_loaded, miner_damage
from weldtoe.reliability.loads import CountedRanges, count_rainflow, spectrum_ranges, wave_spectrum
from weldtoe.reliability.loads.estimators import ORDERS, StationaryRanges
from weldtoe.reliability.loads.long_term import LongTermRanges, Passage, moment_weights
from weldtoe.reliability.loads.waves import period_ratio, spectrum_parameters

ONE_SLOPE, YEAR = SNCurve("", (3,), 12.164), 31.557e6
HERTZ = np.linspace(0, 0.6, 60_001)
LOW, HIGH = 2500.0 * (abs(HERTZ - 0.1) < 0.020005), 250.0 * (abs(HERTZ - 0.5) < 0.050005)
# In a process of its own, as it loads a GUI toolkit if it can.
FLIFE = """
import FLife, numpy as np, sys
hertz, density = np.load(sys.argv[1])
data = FLife.SpectralData(input={"PSD": density, "f": hertz})
for method in FLife.Narrowband, FLife.WirschingLight, FLife.Dirlik, FLife.TovoBenasciutti:
    print(*(1 / method(data).get_life(C=1e12 / 2**m, k=m) for m in (3, 5)))
"""


def damage(density, estimator="narrow-band", curve=ONE_SLOPE, hertz=HERTZ, seconds=YEAR):
    return miner_damage(spectrum_ranges(hertz, density, seconds, estimator), curve)[0]


@pytest.mark.parametrize(
    ("estimator", "share"),
    list(zip(ORDERS, (1, 0.8285, 0.7001, 0.7247), strict=True)),
)
def test_two_bands(estimator, share):
    assert damage(LOW + HIGH, estimator) == pytest.approx(0.21952 * share, rel=1e-3)


def test_the_dnv_rule_combines_the_two_bands():
    low, high = (MinerDamage(spectrum_ranges(HERTZ, g, YEAR), ONE_SLOPE) for g in (LOW, HIGH))
    assert as_loaded(CombinedDamage(low, high)) == pytest.approx(0.21952 * 1.1553, rel=1e-3)


def test_flife_agrees(tmp_path):
    hertz = np.linspace(0, 2, 2001)
    density = 900 / (1 + ((hertz - 0.2) / 0.03) ** 2) + 60 * np.exp(-(((hertz - 1.1) / 0.2) ** 2))
    np.save(tmp_path / "spectrum.npy", [hertz, density])
    command = [sys.executable, "-c", FLIFE, tmp_path / "spectrum.npy"]
    theirs = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    ours = [damage(density, e, SNCurve("", (m,), 12), hertz, 1) for e in ORDERS for m in (3, 5)]
    assert ours == pytest.approx(list(map(float, theirs[-8:])), rel=1e-4)


@pytest.mark.parametrize("estimator", ORDERS)
def test_every_estimator_tends_to_the_narrow_band(estimator):
    moments = {order: np.array([100 * 0.1**order]) for order in (0, 1, 2, 4)}
    found, narrow = (
        miner_damage(StationaryRanges(moments, YEAR, each), sn_curve("FAT90"))
        for each in (estimator, "narrow-band")
    )
    assert found == pytest.approx(narrow, rel=1e-3)


def test_a_simulated_narrow_sea_counted_by_rainflow_agrees():
    samples, step = 2**22, 0.2
    hertz = np.fft.rfftfreq(samples, step)
    response = 40**2 * np.exp(-(((hertz - 0.1) / 0.006) ** 2))
    density = 2 * np.pi * wave_spectrum(2 * np.pi * hertz, 4, 10) * response
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random(len(hertz)))
    series = np.fft.irfft(np.sqrt(2 * density * hertz[1]) * phases) * samples / 2
    cycles, curve = count_rainflow(series), sn_curve("FAT90")
    counted = miner_damage(CountedRanges(cycles.ranges, cycles.counts), curve)[0]
    expected = damage(density, curve=curve, hertz=hertz, seconds=samples * step)
    assert counted == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("gamma", "energy", "ratios"),
    [
        (1, 1, (0.7104, 0.7718, 0.8572)),
        (1.5, 0.9967, (0.7304, 0.7912, 0.8723)),
        (3.3, 1.0024, (0.7774, 0.8343, 0.9033)),
    ],
)
def test_wave_spectra_and_their_periods(gamma, energy, ratios):
    variance = quad(wave_spectrum, 0.1, 30, args=(4, 9, gamma), points=[0.7], limit=200)[0]
    assert variance == pytest.approx(energy, abs=1e-4)
    assert [period_ratio(p, gamma) for p in ("tz", "t01", "te")] == pytest.approx(ratios, abs=1e-4)


def test_each_sea_may_have_its_own_gamma():
    tp, gamma = spectrum_parameters(np.full(3, 4.0), np.array([5, 6.3, 9]), "tz", None)
    assert gamma == pytest.approx([5, np.exp(5.75 - 1.15 * tp[1] / 2), 1])
    assert tp * [period_ratio("tz", g) for g in gamma] == pytest.approx([5, 6.3, 9], rel=1e-4)


@pytest.mark.parametrize("estimator", ORDERS)
@pytest.mark.parametrize("curve", ["FAT90", "EC3 90"])
def test_the_long_term_sum_equals_that_of_its_spectra(estimator, curve):
    omega, headings = np.linspace(0.2, 2, 19), np.array([0.0, 120, 180])
    hs, tp = np.array([1.0, 3, 8]), np.array([6.0, 9, 13])
    power = np.random.default_rng(0).uniform(0, 400, (3, 2, 19))
    seconds = np.array([[5e7, 2e7, 1e5]] * 3)
    weights = moment_weights([omega] * 3, headings, 6.0, hs, tp, 3.3, estimator)
    ranges = LongTermRanges([(Passage(weights, np.eye(3), seconds), power)], estimator)
    fine, expected = np.linspace(0.2, 2, 4001), 0
    for (row, sea), time in np.ndenumerate(seconds):
        hertz = abs(fine - fine**2 * 6 * np.cos(np.radians(headings[row])) / 9.81) / (2 * np.pi)
        density = [np.interp(fine, omega, each) for each in power[row]]
        density = density * wave_spectrum(fine, hs[sea], tp[sea], 3.3)
        moments = {order: trapezoid(density * hertz**order, fine) for order in (0, 1, 2, 4)}
        expected += miner_damage(StationaryRanges(moments, time, estimator), sn_curve(curve))
    assert miner_damage(ranges, sn_curve(curve)) == pytest.approx(expected, rel=5e-4)
