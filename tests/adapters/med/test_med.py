import shutil

import h5py
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from tests.adapters.sample import LINEAR_SHELLS, in_axes, make_sample
from tests.adapters.writers import med
from weldtoe.adapters import CellType, InputError, open_model, open_result_file
from weldtoe.adapters.med.points import _extrapolation

SHELL = "files/med/static_shell_cantilever_code_aster.rmed"
SOLID = "files/med/static_solid_cantilever_code_aster.rmed"
UNITS = {"length_unit": "mm", "stress_unit": "MPa"}


def faces(model, **keywords):
    """(2, slots, 6) the top and the bottom; NaN where there is no result."""
    stress = model.read(**keywords)
    rows = stress.layout.rows
    return np.where(rows[:, None] < 0, np.nan, np.array([stress.top, stress.bottom])[:, rows])


def open_beam(path):
    sets = open_result_file(path).mesh.element_sets
    thickness = {name: 0.0086 if "web" in name else 0.0135 for name in sets}
    return open_model(path, length_unit="m", stress_unit="Pa", thickness=thickness)


@pytest.fixture
def edited(shared, tmp_path):
    def edit(name, without=(), turn=None):
        path = shutil.copyfile(shared / name, tmp_path / "edited.rmed")
        with h5py.File(path, "r+") as file:
            for field in without:
                del file[f"CHA/result__{field}"]
            if turn is not None:
                (mesh,), (state,) = file["ENS_MAA"].values(), file["CHA/result__DEPL"].values()
                for array in (*(s["NOE/COO"] for s in mesh.values()), *_nodal(state)):
                    values = array[()].reshape(-1, 3, 403)
                    array[...] = (turn @ values).ravel()
        return open_beam(path)

    return edit


def _nodal(state):
    return [profile["CO"] for profile in state["NOE"].values()]


def test_solid_spot_values_stay_at_their_nodes(shared):
    model = open_beam(shared / SOLID)
    listed = [-98.543327, -211.14693, -211.14693, -98.543327]
    listed += [-62.453052, -157.28323, -157.28323, -62.453052]
    corners = model.mesh.points[model.mesh.connectivity[:8]]
    assert faces(model)[0, :8, 0] == pytest.approx(listed)
    assert corners[[0, 1], 2] == pytest.approx([406.75, 313.5])
    assert np.linalg.det(corners[[1, 3, 4]] - corners[0]) > 0


def test_gauss_points_extrapolate_to_the_solvers_own_nodal_values(shared, edited):
    from_gauss_points = faces(edited(SOLID, ["SIGM_ELNO", "SIEF_ELNO"]))
    np.testing.assert_allclose(from_gauss_points, faces(open_beam(shared / SOLID)), atol=1e-6)


def test_shell_spot_values(shared):
    model = open_beam(shared / SHELL)
    membrane, bending = -2.650199 / 0.0135, 6 * 1111.9219e-6 / 0.0135**2
    assert faces(model)[:, 0, 0] == pytest.approx([membrane + bending, membrane - bending])
    near, side, far = 1 / 3 + np.sqrt(3) / 6, 1 / 6, 1 / 3 - np.sqrt(3) / 6
    at_first_point = faces(model)[:, :4, 0] @ [near, side, far, side]
    assert at_first_point == pytest.approx([-160.71845, -220.71795])
    assert len(model.mesh.element_sets) == 5 and len(model.mesh.node_sets["bc_nodes"]) == 13
    assert not model.notes


def test_gauss_point_stresses_equal_forces_and_moments(shared, edited):
    difference = faces(edited(SHELL, ["EFGE_ELNO"])) - faces(open_beam(shared / SHELL))
    # The file's own two fields disagree on the flanges' twisting moment, by up to 0.8 MPa.
    np.testing.assert_allclose(difference.mean(axis=0), 0, atol=1e-6)
    np.testing.assert_allclose(np.delete(difference, 3, axis=2), 0, atol=1e-6)


def test_the_truncated_field_is_never_read(edited):
    model = edited(SHELL, ["EFGE_ELNO", "EFGE_NOEU", "SIEF_ELGA"])
    with pytest.raises(InputError, match="write EFGE_ELNO"):
        model.read()
    with pytest.raises(InputError, match="truncated"):
        model.read(top="result__SIGM_ELNO", bottom="result__SIGM_ELNO")


def test_nodal_forces_give_nothing_where_plates_meet(shared, edited):
    model = edited(SHELL, ["EFGE_ELNO", "SIEF_ELGA"])
    _, y, z = model.mesh.points[model.mesh.connectivity].T
    on_weld = np.isclose(y, 500) & np.isclose(abs(z - 500), 200)
    assert np.array_equal(np.isnan(faces(model)[0, :, 0]), on_weld)
    assert "EFGE_NOEU averages" in model.notes[0]


@pytest.mark.parametrize("vector", [(0.3, -0.8, 0.5), (0, 0, np.pi / 2)])
def test_the_users_own_axes_are_found_from_the_displacements(shared, edited, vector):
    # The same local stresses on a turned beam are what VECTEUR along the beam would give.
    turn = Rotation.from_rotvec(vector).as_matrix()
    expected = in_axes(faces(open_beam(shared / SHELL)), turn)
    np.testing.assert_allclose(faces(edited(SHELL, turn=turn)), expected, atol=1e-3)


def test_plates_normal_to_x_have_no_default_axes(edited, tmp_path):
    edited(SHELL, turn=Rotation.from_rotvec([0, 0, np.pi / 2]).as_matrix())
    with h5py.File(tmp_path / "edited.rmed", "r+") as file:
        del file["CHA/result__DEPL"]
    model = open_beam(tmp_path / "edited.rmed")
    without = np.flatnonzero(np.isnan(faces(model)[0, ::4, 0]))
    assert np.array_equal(without, model.mesh.element_sets["elMyBeam_e3_web_sh"])
    assert "default local axes" in model.notes[0] and "no stress" in model.notes[1]


def test_a_quadratic_field_is_extrapolated_exactly():
    element = make_sample([CellType.HEX20]).elements[0]
    nodes = med.corner_weights(element)[0] @ med.SHAPES[False, 8][2]
    points = np.sqrt(0.6) * np.mgrid[-1:2, -1:2, -1:2].reshape(3, -1).T

    def field(x, y, z):
        return 1 + x * x * y * z - 2 * z * z + 3 * x * y

    assert _extrapolation(nodes, points) @ field(*points.T) == pytest.approx(field(*nodes.T))


def test_faces_of_solids_are_no_shells_and_a_profile_leaves_cells_empty(tmp_path):
    sample = make_sample([CellType.TET4])
    with h5py.File(tmp_path / "a.med", "w") as file:
        med.write_mesh(file, sample)
        for kind, nodes in (("TR3", [1, 2, 3]), ("SE2", [1, 2])):
            file[f"ENS_MAA/M/-1-1/MAI/{kind}/NOD"] = nodes
            file[f"ENS_MAA/M/-1-1/MAI/{kind}/NOD"].attrs["NBR"] = 1
        values = [[[1, 2, 3, 4, 5, 6]]]
        med.write_field(file, "r_SIEF_ELGA", med.STRESSES, 1, "MAI.TE4", values, profile=[1])
    model = open_model(tmp_path / "a.med", **UNITS)
    assert model.skipped == {"beam or edge": 1, "face of a solid": 1}
    assert faces(model)[0, 4].tolist() == [1, 2, 3, 4, 6, 5]
    assert np.isnan(faces(model)[0, [0, 8]]).all()


def test_other_versions_and_unknown_fields_are_refused_by_name(tmp_path):
    path = med.write_med(tmp_path, make_sample(LINEAR_SHELLS)).source
    with pytest.raises(InputError, match="Did you mean 'resu____EFGE_ELNO'"):
        open_model(path, **UNITS).read(step=1, top="resu_EFGE_ELNO", bottom="x")
    with h5py.File(path, "r+") as file:
        file["INFOS_GENERALES"].attrs["MAJ"] = 2
    with pytest.raises(InputError, match="MED version 2"):
        open_result_file(path)
