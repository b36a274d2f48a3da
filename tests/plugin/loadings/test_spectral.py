from math import gamma as gamma_function

import numpy as np
import pytest
from scipy.integrate import trapezoid

import weldtoe
from tests.models import study, tee, uniform
from weldtoe.loadings.scatter import read_scatter

SEAS = [(2, 6, 0.6), (4, 8, 0.3), (7, 10, 0.1)]
OMEGAS, HEADINGS = np.linspace(0.2, 2.4, 12), np.arange(0, 360, 45)
CURVE = {"slopes": [3], "log_a": 12.164}


def rao(heading, omega):
    return (2 + np.cos(np.radians(heading - 40))) * np.exp(1j * omega) * 9 / (1 + omega**2)


def expected(headings=None, knots=0.0, spread=False, scale=1.12, seas=SEAS):
    """Narrow band on one slope, by the trapezium rule."""
    omega, total = np.linspace(0.2, 2.4, 3000), 0
    for mean, share in (headings or dict.fromkeys(HEADINGS, 1 / 8)).items():
        directions = {mean - 45: 0.25, mean: 0.5, mean + 45: 0.25} if spread else {mean: 1}
        for hs, tz, probability in seas:
            b = (2 * np.pi / tz) ** 4
            waves, m0, m2 = hs**2 / (4 * np.pi) * b / omega**5 * np.exp(-b / np.pi / omega**4), 0, 0
            for beta, weight in directions.items():
                stress = weight * waves * np.interp(omega, OMEGAS, abs(rao(beta, OMEGAS)) ** 2)
                met = omega - omega**2 * knots * 0.514444 * np.cos(np.radians(beta)) / 9.81
                m0, m2 = m0 + trapezoid(stress, omega), m2 + trapezoid(stress * met**2, omega)
            rate = np.sqrt(m2 / m0) / (2 * np.pi)
            total += share * probability * rate * (8 * m0) ** 1.5
    return total * scale**3 * 25 * 0.85 * 31.557e6 * gamma_function(2.5) / 10**12.164


@pytest.fixture
def assess(tmp_path):
    """With one unit case and a table of RAOs."""
    rows = [",".join(map(str, sea)) for sea in SEAS]
    (tmp_path / "seas.csv").write_text("\n".join(["hs,tz,probability", *rows]))
    rows = [f"{h},{w},{rao(h, w).real},{rao(h, w).imag}" for h in HEADINGS for w in OMEGAS]
    (tmp_path / "raos.csv").write_text("\n".join(["heading,omega,wave_real,wave_imag", *rows]))

    def run(grid=None, tables=None, **keys):
        loading = {"kind": "spectral", "years": 25}
        loading |= {"scatter": tmp_path / "seas.csv", "raos": tmp_path / "raos.csv"} | keys
        data = study(loading=loading, **{"fatigue": {"curve": CURVE}} | (tables or {}))
        return weldtoe.assess(data, mesh=grid or tee(length=40).grid(wave=uniform(yy=1)))

    return run


def damage(result):
    return result.welds["damage"][0]


def test_complex_cases_give_the_damage_of_a_direct_sum(assess):
    waves = {f"h{h}w{i}": (h, w) for h in HEADINGS for i, w in enumerate(OMEGAS)}
    grid = tee(length=40).grid(**{name: uniform(yy=rao(*at)) for name, at in waves.items()})
    cases = {
        name: {face: [f"{name}_{face}", f"{name}_{face}_imag"] for face in ("top", "bottom")}
        | {"at": {"heading": h, "omega": w}}
        for name, (h, w) in reversed(waves.items())
    }
    result = assess(grid, {"cases": cases}, raos=None)
    assert damage(result) == pytest.approx(expected(), rel=2e-4)
    assert result.welds["life_years"][0] == pytest.approx(25 / damage(result))
    assert not any("heading" in warning or "energy" in warning for warning in result.warnings)


def test_headings_speeds_and_spreading(assess):
    profile = {180: 0.7, 45: 0.3}
    headings = [{"degrees": degrees, "fraction": share} for degrees, share in profile.items()]
    speeds = [{"knots": 14, "hs_m": [0, 5]}, {"knots": 5, "hs_m": [5, 99]}]
    found = damage(assess(headings=headings, speeds=speeds, spreading="cos2"))
    calm, rough = (
        expected(profile, 14, True, seas=SEAS[:2]),
        expected(profile, 5, True, seas=SEAS[2:]),
    )
    assert found == pytest.approx(calm + rough, rel=2e-4)


def test_loading_conditions_share_the_time(assess):
    conditions = [{"fraction": 0.4}, {"fraction": 0.6, "speeds": [{"knots": 10}]}]
    both = 0.4 * expected() + 0.6 * expected(knots=10)
    assert damage(assess(conditions=conditions)) == pytest.approx(both, rel=2e-4)


def test_multiaxial_stress_takes_the_effective_range_in_each_wave(assess):
    grid = tee(length=40).grid(wave=uniform(yy=1, xy=0.3))
    scale = 1.12 * max(np.hypot(1, 0.27), 0.9 * (0.5 + np.hypot(0.5, 0.3)))
    assert damage(assess(grid)) == pytest.approx(expected(scale=scale), rel=2e-4)


def test_unit_cases_are_added_with_their_phases(assess, tmp_path):
    rows = [
        f"{name};{h};{w / (2 * np.pi)};{size * abs(rao(h, w))};{phase}"
        for name, size, phase in (("b", 0.8, 100), ("a", 0.6, 10))
        for h in HEADINGS
        for w in OMEGAS
    ]
    header = "Case;Heading;Frequency (Hz);Amplitude;Phase (deg)"
    (tmp_path / "raos.csv").write_text("\n".join([header, *rows]))
    cases = {name: {"top": "wave_top", "bottom": "wave_bottom"} for name in "ab"}
    assert damage(assess(tables={"cases": cases})) == pytest.approx(expected(), rel=2e-4)


def test_the_details_tell_the_extreme_and_what_does_the_damage(assess):
    result = assess()
    detail, spot = result.run["details"][0]["loading"], result.welds.iloc[0]
    by_heading = [expected({heading: 1 / 8}) / expected() for heading in HEADINGS]
    by_sea = [expected(seas=[sea]) / expected() for sea in SEAS]
    assert detail["by_heading"]["damage_share"] == pytest.approx(by_heading, rel=1e-3)
    assert detail["by_sea_state"]["damage_share"] == pytest.approx(by_sea, rel=1e-3)
    assert detail["exceedance"]["range_mpa"][0] == pytest.approx(spot["extreme_range_mpa"])


def test_one_sea_state_is_a_rayleigh_distribution(assess, tmp_path):
    (tmp_path / "seas.csv").write_text("hs,tp,count\n3,9,17")
    result = assess(headings=[{"degrees": 180, "fraction": 1}])
    fit, spot = result.run["details"][0]["loading"]["weibull"], result.welds.iloc[0]
    assert fit["shape"] == pytest.approx(2, rel=3e-3)
    levels = fit["scale_mpa"] * np.sqrt(np.log([100, spot["cycles"]]))
    assert spot[["stress_range_mpa", "extreme_range_mpa"]].tolist() == pytest.approx(levels, 3e-3)


@pytest.mark.parametrize(
    "text",
    [
        "Hs\\Tz,6,8,10\n2,60,,\n4,0,30,0\n7,0,0,10",
        "Tz/Hs;2;4;7;Sum\n6;0,6;0;0;0,6\n8;0;0,3;0;0,3\n10;0;0;0,1;0,1",
        "Hs (m),Tp (s),Probability (%)\n2,8.4463,60\n4,11.2617,30\n7,14.0772,10",
        "hs te p\n2 7.2404 0.6\n4 9.6538 0.3\n7 12.0673 0.1",
    ],
)
def test_the_same_seas_in_other_forms(assess, tmp_path, text):
    (tmp_path / "seas.csv").write_text(text)
    assert damage(assess()) == pytest.approx(expected(), rel=3e-4)


@pytest.mark.parametrize(
    ("name", "period", "mean_hs"),
    [
        ("iacs-rec34-rev1", "tz", 3.41),
        ("iacs-rec34-rev2", "te", 2.61),
        ("dnv-world-wide", "tz", 2.49),
    ],
)
def test_built_in_scatter_diagrams(assess, name, period, mean_hs):
    seas = read_scatter(name, None)
    assert (seas.period, round(seas.hs @ seas.probability, 2)) == (period, mean_hs)
    usual = {"spectrum": "jonswap", "gamma": 1.5 if period == "te" else 1}
    assert damage(assess(scatter=name)) == damage(assess(scatter=name, **usual))


@pytest.mark.parametrize("revision", [1, 2])
def test_the_built_in_diagrams_equal_the_reference(shared, revision):
    file = shared / f"reference/standards/scatter_iacs_rec34_rev{revision}_north_atlantic.csv"
    ours, theirs = read_scatter(f"iacs-rec34-rev{revision}", None), read_scatter(file, None)
    for name in ("hs", "periods", "period", "probability"):
        assert np.array_equal(getattr(ours, name), getattr(theirs, name))


def test_half_a_circle_of_headings(assess, tmp_path):
    lines = (tmp_path / "raos.csv").read_text().splitlines()
    (tmp_path / "raos.csv").write_text("\n".join(lines[: 1 + 5 * len(OMEGAS)]))
    assert any("do not cover the circle" in warning for warning in assess().warnings)
    with pytest.raises(weldtoe.InputError, match="mirror = true"):
        assess(spreading="cos2")
    mirrored = {0: 1 / 8, 45: 1 / 4, 90: 1 / 4, 135: 1 / 4, 180: 1 / 8}
    assert damage(assess(mirror=True)) == pytest.approx(expected(mirrored), rel=2e-4)


def test_an_unloaded_model_has_no_damage_and_a_report(assess, tmp_path):
    result = assess(tee(length=40).grid(wave=uniform()), {"growth": {}}, estimator="dirlik")
    assert result.hotspots[["stress_range_mpa", "damage", "pof"]].eq(0).all(axis=None)
    result.save(tmp_path / "out")
    assert weldtoe.Result.load(tmp_path / "out").passed


@pytest.mark.parametrize(
    ("file", "text", "keys", "message"),
    [
        ("seas", "Hs,6,8\n2,1,1", {}, "which wave period"),
        ("seas", "hs,tz,probability\n2,6,1", {"period": "tp"}, "has tz"),
        ("seas", "hs,tz,probability\n200,6,1", {}, "wave height of 200"),
        ("seas", "hs,tz,chance\n2,6,1", {}, "no column 'probability'"),
        ("raos", "heading,omega,wav_re,wav_im\n0,1,1,1", {}, "'wav_re' belongs to no case"),
        ("raos", "heading,frequency,wave_re,wave_im\n0,1,1,1", {}, "Hz or in rad/s"),
        ("raos", "heading,omega,wave_re,wave_im\n0,1,1,1\n360,1,1,1", {}, "omega 1 twice"),
        ("raos", "heading,omega,wave_re,wave_im\n0,1,1,1", {}, "one frequency only"),
        ("none", "", {"scatter": "iacs"}, "iacs-rec34-rev1"),
        ("none", "", {"raos": None}, "no case has a heading"),
        ("none", "", {"headings": [{"degrees": 10, "fraction": 1}]}, "at heading 10"),
        ("none", "", {"speeds": [{"knots": 9, "hs_m": [0, 5]}]}, "add up to 0"),
    ],
)
def test_bad_input(assess, tmp_path, file, text, keys, message):
    (tmp_path / f"{file}.csv").write_text(text)
    with pytest.raises(weldtoe.InputError, match=message):
        assess(**keys)
