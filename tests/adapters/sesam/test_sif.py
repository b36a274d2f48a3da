import numpy as np
import pytest

from tests.adapters.sample import LINEAR_SHELLS, SHELLS, make_sample
from tests.adapters.writers.sesam import counted, record, sif_text
from weldtoe.adapters import InputError, open_model, open_result_file
from weldtoe.adapters.sesam import records

SAMPLE = make_sample(LINEAR_SHELLS)
TEXT = sif_text(SAMPLE)
END = TEXT.index("IEND")


def saved(folder, text):
    (path := folder / "R1.SIF").write_text(text, "utf-8")
    return path


def assert_is_the_sample(model):
    mesh, stress = model.mesh, model.read(step=2)
    for element in SAMPLE.elements:
        slots = mesh.slots(np.flatnonzero(mesh.element_ids == element.id), len(element.points))
        assert stress.top[stress.layout.rows[slots[0]]] == pytest.approx(element.top[1], abs=1e-4)


@pytest.mark.parametrize("size", [1300, 1777, 4096])
def test_the_size_of_the_pieces_changes_nothing(tmp_path, monkeypatch, size):
    monkeypatch.setattr(records, "_PIECE_BYTES", size)
    assert_is_the_sample(open_model(saved(tmp_path, TEXT)))


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + TEXT,
        TEXT.replace("E+", "e+").replace("E-", "e-"),
        "".join(line.ljust(80) + "\n" for line in TEXT.splitlines()) + "\n\n",
        TEXT.rstrip(),
        sif_text(SAMPLE, eccentricity=30),
    ],
    ids=["mark", "lower-case", "padded", "no-last-newline", "eccentric"],
)
def test_other_spellings_give_the_same(tmp_path, text):
    assert_is_the_sample(open_model(saved(tmp_path, text)))


@pytest.mark.parametrize(
    ("metres", "newtons", "units"),
    [(1, 1000, ("m", "kPa")), (0.0254, 4.448222, ("in", "psi")), (0.01, 1, ("cm", None))],
)
def test_units_come_from_the_file(tmp_path, metres, newtons, units):
    text = TEXT.replace(counted("UNITS", 1, 1e-3, 1, 1), counted("UNITS", 1, metres, newtons, 1))
    file = open_result_file(saved(tmp_path, text))
    assert (file.length_unit, file.stress_unit) == units


def test_other_elements_are_counted(tmp_path):
    others = [
        record("GELMNT1", 90 + n, 90 + n, kind, 0, 1, 2) for n, kind in enumerate((15, 15, 18))
    ]
    file = open_result_file(saved(tmp_path, TEXT[:END] + "".join(others) + TEXT[END:]))
    assert file.skipped == {"beam": 2, "spring": 1}


def test_a_shell_whose_points_are_not_on_its_faces_has_no_stress(tmp_path):
    model = open_model(
        saved(tmp_path, TEXT.replace(record("GELTH", 51, 8), record("GELTH", 51, 14)))
    )
    first = model.mesh.element_ids == SAMPLE.elements[0].id
    absent = model.read(step=1).layout.rows < 0
    np.testing.assert_array_equal(absent, np.repeat(first, model.mesh.node_counts))
    assert f"first element {SAMPLE.elements[0].id}" in model.notes[0]


def test_quadratic_shells_give_a_mesh_and_their_stresses_are_refused(tmp_path):
    sample = make_sample(SHELLS)
    model = open_model(saved(tmp_path, sif_text(sample)))
    assert model.mesh.node_ids[model.mesh.connectivity[-8:]].tolist() == list(
        sample.elements[-1].node_ids
    )
    with pytest.raises(InputError, match="eight-node shells"):
        model.read(step=1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            counted("RDRESREF", 1, 1, 1, 0, 0, 1, 10, 1, 0),
            counted("RDRESREF", 1, 1, 1, 6, 1, 0),
            "complex",
        ),
        (counted("RDSTRESS", 24, 3, 1, 2, 4), counted("RDSTRESS", 24, 3, 1, 2, 3), "xx, yy and xy"),
        (counted("RDSTRESS", 24, 3, 1, 2, 4), counted("RDSTRESS", 24, 4, 1, 2, 3, 4), "each point"),
        ("IEND", record("IDENT", 1, 2, 3, 0) + "IEND", "superelements"),
        ("RDPOINTS", "RDOTHERS", "no shell has result points"),
        ("GCOORD    1.00000000E+00", "GCOORD    9.00000000E+15", "sensible size"),
        ("GCOORD    1.00000000E+00", "GCOORD  1.0", "columns of 16"),
        ("IEND", "XEND", "cut short"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_understood_is_refused_by_name(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        open_model(saved(tmp_path, TEXT.replace(old, new))).read(step=1)
