"""Shells that CalculiX itself has expanded and solved."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.adapters.calculix.joint import (
    LENGTH,
    STATIC,
    THICKNESS,
    WIDTH,
    joint_deck,
    needs_ccx,
    solve,
)
from weldtoe.adapters import InputError, open_model

pytestmark = needs_ccx
TURN = Rotation.from_rotvec([0.4, -0.7, 0.2]).as_matrix()


def opened(path):
    return open_model(path, length_unit="mm", stress_unit="MPa")


def at_slots(model, step=1):
    stress = model.read(step=step)
    assert (stress.layout.rows >= 0).all()
    return stress.top[stress.layout.rows], stress.bottom[stress.layout.rows]


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("S8R", {}),
        ("S6", {}),
        ("S4", {}),
        ("S3", {}),
        ("S8R", {"turn": TURN}),
        ("S4", {"turn": TURN, "shift": (9000, -4000, 2000)}),
        ("S8R", {"shift": (150_000, 20_000, 9000)}),
        ("S8R", {"offset": 0.5}),
        ("S4", {"offset": -0.5, "turn": TURN}),
    ],
)
def test_the_mesh_is_recovered_with_and_without_the_deck(tmp_path, kind, options):
    paired, alone = map(opened, solve(tmp_path, joint_deck(kind, **options)))
    deck = opened(tmp_path / "job.inp").mesh
    assert not any("not used" in note for note in paired.notes)
    for name, thickness in THICKNESS.items():
        assert (paired.mesh.thickness[paired.mesh.element_sets[name]] == thickness).all()
    for mesh in (paired.mesh, alone.mesh):
        assert mesh.element_ids.tolist() == deck.element_ids.tolist()
        assert mesh.cell_types.tolist() == deck.cell_types.tolist()
        assert mesh.thickness == pytest.approx(deck.thickness)
        found, expected = mesh.points[mesh.connectivity], deck.points[deck.connectivity]
        assert found == pytest.approx(expected, abs=0.02 + 1e-5 * np.abs(expected).max())
        # One node for each of the deck's, so the plates meet at the junction.
        pairs = set(zip(mesh.connectivity, deck.connectivity, strict=True))
        assert len(pairs) == len(set(mesh.connectivity)) == len(set(deck.connectivity))
    np.testing.assert_array_equal(at_slots(paired), at_slots(alone))


@pytest.mark.parametrize("request_card", ["*EL FILE", "*ELEMENT OUTPUT"], ids=["text", "binary"])
def test_both_faces_follow_beam_theory(tmp_path, request_card):
    path, _ = solve(tmp_path, joint_deck(steps=STATIC.replace("{request}", request_card)))
    assert (b"\0" in path.read_bytes()) == (request_card == "*ELEMENT OUTPUT")
    model = opened(path)
    mesh, (top, bottom) = model.mesh, at_slots(model)
    x = mesh.points[mesh.connectivity, 0]
    for name, at in (("INNER", 80), ("OUTER", 280)):
        slots = mesh.slots(mesh.element_sets[name], 8).ravel()
        slots = slots[x[slots] == at]
        bending = 6 * 100 * (LENGTH - at) / (WIDTH * THICKNESS[name] ** 2)
        # An upward force compresses the upper face, to which the normal points.
        assert top[slots, 0] == pytest.approx(-bending, rel=0.02)
        assert bottom[slots, 0] == pytest.approx(bending, rel=0.02)


def test_a_harmonic_response_is_one_complex_step_for_each_frequency(tmp_path):
    steps = (
        "*STEP\n*FREQUENCY, STORAGE=YES\n1\n*END STEP\n"
        "*STEP\n*STEADY STATE DYNAMICS\n20, 60, 3, 1\n*MODAL DAMPING\n1, 1, 0.05\n"
        "*CLOAD\nTIP, 3, {force}\n*EL FILE\nS\n*END STEP\n"
    )
    path, _ = solve(tmp_path, joint_deck(steps=steps))
    table = path.with_suffix(".dat").read_text().split("(RAD/TIME)")[-1]
    natural = float(next(line for line in table.splitlines() if line.strip()).split()[3])
    model = opened(path)
    assert [(step.value, step.is_complex) for step in model.steps] == [
        (frequency, True) for frequency in (20, 40, 60)
    ]
    first, last = (at_slots(model, step)[0][0, 0] for step in (1, 3))
    # One mode responds as 1 / (1 - r² + 2iζr).
    low, high = (1 - (f / natural) ** 2 + 0.1j * f / natural for f in (20, 60))
    assert last / first == pytest.approx(low / high, rel=1e-3)


def test_beams_are_counted_and_left_out(tmp_path):
    beam = (
        "*NODE\n9001, -40, 0, 0\n*ELEMENT, TYPE=B31, ELSET=BAR\n900, 9001, 7\n"
        "*BEAM SECTION, ELSET=BAR, MATERIAL=STEEL, SECTION=RECT\n5, 5\n0, 0, 1\n"
    )
    for path in solve(tmp_path, joint_deck("S4", extra=beam)):
        model = opened(path)
        assert model.skipped == {"beam": 1}
        assert model.mesh.is_shell.all()


def test_stresses_in_local_axes_are_refused(tmp_path):
    steps = STATIC.replace("{request}", "*EL FILE, GLOBAL=NO")
    with pytest.raises(InputError, match="GLOBAL=NO"):
        opened(solve(tmp_path, joint_deck(steps=steps))[0]).read()


def test_two_dimensional_output_is_warned_of(tmp_path):
    steps = STATIC.replace("{request}", "*EL FILE, OUTPUT=2D")
    model = opened(solve(tmp_path, joint_deck(steps=steps))[0])
    assert any("no plate bending" in note for note in model.notes)
