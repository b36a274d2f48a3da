"""Units, thickness and the choice of a load case."""

import pickle

import numpy as np
import pytest
import pyvista as pv

from tests.adapters.sample import LINEAR_SHELLS, make_sample
from tests.adapters.writers.sesam import write_sif
from weldtoe.adapters import InputError, open_model
from weldtoe.adapters.vtk_grid import to_pyvista

MM = {"length_unit": "mm", "stress_unit": "MPa"}


@pytest.fixture
def plate():
    grid = pv.Plane(i_size=300, j_size=100, i_resolution=3, j_resolution=1)
    grid.clear_data()
    grid.cell_data["s"] = np.ones((3, 6), dtype=np.float32)
    grid.cell_data["t"] = [8.0, 0.0, 12.0]
    grid.cell_data["AFT"] = [1, 1, 0]
    grid.cell_data["MID"] = [0, 1, 0]
    return grid


@pytest.fixture
def sif(tmp_path):
    return write_sif(tmp_path, make_sample(LINEAR_SHELLS)).source


@pytest.mark.parametrize(
    ("length", "mm", "stress", "mpa"),
    [("m", 1000, "Pa", 1e-6), ("in", 25.4, "psi", 6.894757e-3), ("ft", 304.8, "ksi", 6.894757)],
)
def test_units_are_converted_once(plate, length, mm, stress, mpa):
    model = open_model(plate, length_unit=length, stress_unit=stress, thickness=2)
    assert np.ptp(model.mesh.points[:, 0]) == pytest.approx(300 * mm)
    assert model.mesh.thickness == pytest.approx(2 * mm)
    for _ in range(2):
        case = model.read(top="s", bottom="s")
        assert case.top.dtype == np.float64
        assert case.bottom == pytest.approx(mpa, rel=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"stress_unit": "MPa"}, "length_unit: the file does not state this unit"),
        ({"length_unit": "mm"}, "stress_unit: the file does not state this unit"),
        ({"length_unit": "mm", "stress_unit": "mpa"}, "Did you mean 'MPa'"),
        (MM, "no shell has a thickness.*The fields are: .*s, t"),
        (MM | {"thickness": -1}, "no shell has a thickness"),
        (MM | {"thickness": "s"}, "one number for each cell"),
        (MM | {"thickness": "T"}, "no field 'T'. Did you mean 't'"),
        (MM | {"thickness": {"aft": 5}}, "no set 'aft'. Did you mean 'AFT'"),
    ],
)
def test_what_is_missing_or_misspelt_is_named(plate, options, message):
    with pytest.raises(InputError, match=message):
        open_model(plate, **options)


def test_sizes_that_suggest_a_wrong_unit_are_warned_of(plate):
    assert not open_model(plate, thickness=20, **MM).notes
    thick = open_model(plate, length_unit="m", stress_unit="Pa", thickness=20)
    assert "20000 mm thick" in thick.notes[0]
    assert "0.02 mm thick" in open_model(plate, thickness=0.02, **MM).notes[0]


def test_thickness_by_set_lets_the_last_match_win(plate):
    model = open_model(plate, thickness={"AFT": 9, "MID": 11}, **MM)
    np.testing.assert_array_equal(model.mesh.thickness, [9, 11, np.nan])


def test_a_thickness_of_zero_is_unknown_and_reported(plate):
    model = open_model(plate, thickness="t", **MM)
    np.testing.assert_array_equal(model.mesh.thickness, [8, np.nan, 12])
    assert "the first is element 2" in model.notes[0]


def test_the_files_thickness_comes_first_and_the_studys_unit_does(sif):
    model = open_model(sif, thickness=99, stress_unit="Pa")
    assert set(model.mesh.thickness) == {8, 10, 12}
    assert (model.length_unit, model.stress_unit) == ("mm", "Pa")
    assert [("study's is not used" in n, "unit MPa" in n) for n in model.notes] == [
        (True, False),
        (False, True),
    ]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({}, r"has 2 steps. Choose from: 1 \(LC1\), 2 \(LC2\)"),
        ({"step": 0}, "no step 0"),
        ({"step": 3}, "no step 3"),
        ({"step": 1, "top": "a", "bottom": "b"}, "cannot be read by name"),
        ({"step": 1, "table": "s.csv"}, "two sources"),
    ],
)
def test_a_case_must_be_told_without_doubt(sif, keywords, message):
    with pytest.raises(InputError, match=message):
        open_model(sif).read(**keywords)


def test_coordinates_that_are_not_numbers_are_refused(plate):
    plate.points[2, 1] = np.nan
    with pytest.raises(InputError, match="node 3: its coordinates"):
        open_model(plate, thickness=10, **MM)


def test_the_mesh_goes_back_to_pyvista():
    mesh = make_sample().mesh
    grid = to_pyvista(mesh)
    assert grid.celltypes.tolist() == mesh.cell_types.tolist()
    assert grid.cell_data["element_id"].tolist() == mesh.element_ids.tolist()
    assert grid.cell_connectivity.tolist() == mesh.connectivity.tolist()


def test_an_error_survives_the_trip_from_a_worker():
    error = pickle.loads(pickle.dumps(InputError("it is bad", "a.frd", "line 3", "Mend it")))
    assert str(error) == "a.frd: line 3: it is bad. Mend it."
