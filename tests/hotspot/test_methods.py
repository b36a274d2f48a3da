import numpy as np
import pytest

from tests.hotspot.reading import exact, read
from tests.models import Y, Z, gusset, linear, star, tee, uniform
from weldtoe.hotspot.effective import effective_range
from weldtoe.hotspot.flags import Flag
from weldtoe.hotspot.methods import METHODS, shifted_read_out
from weldtoe.hotspot.spots import Kind

CROSS = {"right": (Y, 16), "up": (Z, 10), "left": (-Y, 16), "down": (-Z, 10)}


@pytest.mark.parametrize(
    ("method", "surface", "edge"),
    [
        ("dnv-a", [1.5, -0.5], [1.5, -0.5]),
        ("iiw-linear", [5 / 3, -2 / 3], [1.5, -0.5]),
        ("iiw-quadratic", [2.52, -2.24, 0.72], [3, -3, 1]),
    ],
)
def test_weights_are_the_published_ones(method, surface, edge):
    assert METHODS[method].surface.weights == pytest.approx(surface)
    assert METHODS[method].edge.weights == pytest.approx(edge)


def test_effective_range_by_hand():
    components = np.array([[100, 0, 0], [0, 100, 0], [0, 0, 100], [-60, 20, 30]], dtype=float)
    assert effective_range(components, 0.8) == pytest.approx([100, 80, 90, np.hypot(60, 27)])


def test_the_worst_phase_is_that_of_a_search():
    random = np.random.default_rng(0)
    amplitudes = random.normal(size=(200, 3)) + 1j * random.normal(size=(200, 3))
    amplitudes[:100] *= random.choice([0, 1e-3, 1], (100, 3))
    amplitudes[:20] = amplitudes[:20].real
    phases = np.exp(1j * np.linspace(0, np.pi, 2000))[:, None, None]
    searched = effective_range(2 * (amplitudes * phases).real, 0.9).max(axis=0)
    assert effective_range(amplitudes, 0.9) == pytest.approx(searched, rel=1e-5)


def test_bending_counts_in_part():
    joint, field = tee(), linear()
    spots, _, surface = read(joint, joint.stress(field), bending_factor=0.6)
    near, far = (exact(joint, spots, field, spots.thickness / 2, face) for face in (1, -1))
    assert surface == pytest.approx(1.12 * ((near + far) / 2 + 0.6 * (near - far) / 2), abs=1e-4)


def test_the_shifted_read_out():
    joint, field = star(CROSS, 10), linear()
    spots, readout, surface = read(joint, joint.stress(field), method="web-stiffened", leg_mm=5)
    faced = np.where(spots.thickness == 16, 10, 16)
    near, far = (exact(joint, spots, field, faced / 2 + 5, face) for face in (1, -1))
    beta = 0.96 + 0.031 * 5 / faced + 0.24 * (5 / faced) ** 2
    assert surface == pytest.approx(1.12 * beta[:, None] * (0.8 * near + 0.2 * far), abs=1e-4)
    assert not readout.unfactored_joint.any()


def test_beta_by_angle():
    _, beta = shifted_read_out(np.full(5, 20.0), 10, np.array([135, 45, 225, 120, 105.0]))
    assert beta == pytest.approx([0.945, 0.945, 0.945, 0.98, (0.98 + 1.0355) / 2])


def test_the_plain_joint_factor_spares_weld_ends():
    joint = gusset()
    spots, readout, _ = read(joint, joint.stress(linear()), plain_joint_factor=1.3)
    assert readout.factor == pytest.approx(np.where(spots.kind == Kind.SIDE, 1.456, 1.12))


@pytest.mark.parametrize(
    ("legs", "given", "thickness", "scf"),
    [
        ({"a": (Y, 20), "b": (-Y, 20.2)}, {"flush": False}, 20, 1 + 6 * 2 / 20 / (1 + 1.01**1.5)),
        ({"a": (Y, 20), "b": (-Y, 30)}, {"allowance": 0.1}, 20, 1 + 6 * 5 / (20 * (1 + 1.5**1.5))),
        (CROSS, {}, 16, 1 + 6 * 16**2 * 2 / (2 * 16**3 + 2 * 10**3)),
        (CROSS, {"allowance": 0.3}, 16, 1),
        ({"a": (Y, 20), "b": (-Y, 20), "c": (Z, 12)}, {}, 20, 1),
    ],
)
def test_misalignment(legs, given, thickness, scf):
    joint = star(legs)
    spots, readout, _ = read(joint, joint.stress(linear()), misalignment={"offset_mm": 2, **given})
    assert readout.scf[spots.thickness == thickness] == pytest.approx(scf)


def test_misalignment_at_a_girth_weld():
    joint = star({"a": (Y, 20), "b": (-Y, 20)})
    given = {"offset_mm": 3, "allowance": 0.05, "diameter_mm": 800, "weld_width_mm": 30}
    welds = {"add": [{"between": ["a", "b"]}]}
    _, readout, _ = read(joint, joint.stress(linear()), welds, misalignment=given)
    assert readout.scf == pytest.approx(1 + 3 * 2 / 20 * np.exp(-0.91 * 30 / np.sqrt(800 * 20)))


@pytest.mark.parametrize(
    ("size", "method", "coarse"),
    [
        (20, "dnv-b", []),
        (40, "dnv-b", [12]),
        (60, "dnv-a", [12, 20]),
        (8, "iiw-linear", [12]),
        ((100, 20), "dnv-b", [12, 20]),
    ],
)
def test_a_mesh_too_coarse_or_slender_for_its_method_is_flagged(size, method, coarse):
    joint = tee(size)
    spots, readout, _ = read(joint, joint.stress(linear()), method=method)
    assert (readout.flags == Flag.COARSE_MESH).tolist() == np.isin(spots.thickness, coarse).tolist()


def test_screening_applies_only_where_the_mesh_is_coarse():
    joint = tee(40)
    screening = {"tee": 1.5, "end": 3}
    spots, readout, surface = read(joint, joint.stress(uniform(yy=10, zz=10)), screening=screening)
    assert surface[:, 0] == pytest.approx(np.where(spots.thickness == 12, 16.8, 11.2))
    assert readout.flags.tolist() == np.where(spots.thickness == 12, Flag.SCREENED, 0).tolist()
