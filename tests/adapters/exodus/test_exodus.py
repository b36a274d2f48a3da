import numpy as np
import pytest

from tests.adapters.sample import LINEAR_SHELLS, SOLIDS, make_sample
from tests.adapters.writers.exodus import characters, save_classic, variables_of
from weldtoe.adapters import InputError, open_model, open_result_file
from weldtoe.adapters.vtk_grid import to_pyvista

UNITS = {"length_unit": "mm", "stress_unit": "MPa"}


def test_spot_values(shared):
    strip = open_model(shared / "files/exodus/asr_confined_strip_out.e", thickness=1, **UNITS)
    stress = strip.read(step=6)
    expected = [-914587.249, -19997300.32, 3223.0557]
    assert stress.top[stress.layout.rows[0], [0, 1, 3]] == pytest.approx(expected)
    assert stress.layout.at_centre.all() and "two-dimensional" in strip.notes[0]

    cube = open_model(shared / "files/exodus/EqualValueEmbeddedConstraint_out.e", **UNITS)
    stress = cube.read(step=11)
    assert stress.top[stress.layout.rows[0], :2] == pytest.approx([3140150.338, 111528.716])
    assert cube.skipped == {"beam": 16}


def test_mid_side_nodes_of_a_meshers_file_lie_on_their_edges(shared):
    file = open_result_file(shared / "files/exodus/biplane_rms_pressure_bs.exo")
    edges = [edge.points for cell in to_pyvista(file.mesh).cell for edge in cell.edges]
    first, second, middle = np.swapaxes([points for points in edges if len(points) == 3], 0, 1)
    apart = np.linalg.norm(middle - (first + second) / 2, axis=1)
    assert (apart < 0.25 * np.linalg.norm(second - first, axis=1)).all()
    assert not file.steps and "no stresses" in file.notes[0]


def test_a_block_without_values_has_no_result(tmp_path):
    arrays, kinds = variables_of(make_sample(SOLIDS), is_nodal=False)
    arrays = {name: values for name, values in arrays.items() if not name.endswith("eb2")}
    arrays["vals_elem_var13eb3"][:] = 9.969209968386869e36
    save_classic(tmp_path / "a.e", arrays, kinds)
    model = open_model(tmp_path / "a.e", **UNITS)
    has_result = model.read(step=1).layout.rows[model.mesh.offsets[:-1]] >= 0
    assert np.flatnonzero(~has_result).tolist() == [0, 1]
    assert model.skipped == {"beam": 1}


def test_shell_faces_with_other_names_must_be_named(tmp_path):
    sample = make_sample(LINEAR_SHELLS)
    arrays, kinds = variables_of(sample, is_nodal=True)
    names = [row.tobytes().rstrip(b"\0").decode() for row in arrays["name_nod_var"]]
    arrays["name_nod_var"] = characters(name.replace("stress_top", "outer") for name in names)
    save_classic(tmp_path / "a.e", arrays, kinds)
    model = open_model(tmp_path / "a.e", **UNITS)
    with pytest.raises(InputError, match=r"top and bottom: .*outer"):
        model.read(step=2)
    stress = model.read(step=2, top="outer", bottom="stress_bottom")
    np.testing.assert_allclose([stress.top, stress.bottom], sample.faces(1))


def test_cdf5_is_refused_by_name(tmp_path):
    (tmp_path / "a.e").write_bytes(b"CDF\x05" + bytes(99))
    with pytest.raises(InputError, match=r"CDF-5.*nccopy"):
        open_result_file(tmp_path / "a.e")
