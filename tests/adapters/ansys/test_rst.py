import gzip
import lzma
import re
from dataclasses import replace

import numpy as np
import pytest

from tests.adapters.sample import LINEAR_SHELLS, in_axes, make_sample
from tests.adapters.writers.ansys import write_rst
from weldtoe.adapters import CellType, InputError, open_result_file
from weldtoe.adapters.ansys import isolation, records
from weldtoe.adapters.ansys.stresses import euler_axes


@pytest.fixture
def samples(shared):
    return shared / "files/ansys_rst"


def at(file, element, node, step=0):
    """(2, 6) the top and the bottom, in the file's unit."""
    mesh, stress = file.mesh, file.read_step(step, file.mesh.thickness)
    in_element = np.repeat(mesh.element_ids == element, mesh.node_counts)
    (row,) = stress.layout.rows[in_element & (mesh.node_ids[mesh.connectivity] == node)]
    return np.array([stress.top[row], stress.bottom[row]])


def test_a_shell_with_three_surfaces_meets_the_solvers_listing(samples):
    file = open_result_file(samples / "shell181.rst")
    assert at(file, 1, 2)[0, [1, 2, 4]] == pytest.approx([79.410, -11.979, 4.8423], rel=1e-4)
    assert at(file, 1, 1)[1, 1] == pytest.approx(-91.213, rel=1e-4)
    assert (file.mesh.thickness[0], file.length_unit, file.stress_unit) == (5, "mm", "MPa")
    assert (len(file.steps), file.skipped) == (4, {"load or mesh-only": 6})


def test_a_file_that_stores_the_top_first_meets_the_solvers_listing(samples):
    file = open_result_file(samples / "shell181_box.rst")
    row = isolation.read_records(file.path)["elements"][:, 8].tolist().index(118223)
    axes = euler_axes(isolation.read_records(file.path, 0)["angles"][row, :3])
    listed = [[2272.9, 968.77, 0, -222.11, 0, 0], [-2277.2, -967.94, 0, 243.1, 0, 0]]
    np.testing.assert_allclose(in_axes(at(file, 118223, 143901), axes), listed, atol=0.05)
    assert set(file.mesh.thickness) == {15} and file.length_unit is None


def test_solids_average_to_the_solvers_nodal_listing(samples):
    file = open_result_file(samples / "solid186_beam_modal.rst")
    mesh, stress = file.mesh, file.read_step(0, file.mesh.thickness)
    text = (samples / "solid186_beam_modal_prnsol_s.txt").read_text()
    listed = np.loadtxt(re.findall(r"(?m)^ +\d+ .*E.*$", text))
    rows, nodes = stress.layout.rows, mesh.node_ids[mesh.connectivity]
    means = [stress.top[rows[nodes == node]].mean(axis=0) for node in listed[:, 0]]
    assert len(listed) == 99 and len(file.steps) == 6
    np.testing.assert_allclose(means, listed[:, 1:], atol=10)


def test_named_components(samples):
    file = open_result_file(samples / "beam_static_bc.rst")
    assert at(file, 1, 1)[0, [0, 2]] == pytest.approx([946.2577, 2100.4421])
    assert list(file.mesh.element_sets) == ["ECOMP1", "ECOMP2", "ELEM_COMP"]
    assert sorted(file.mesh.element_ids[file.mesh.element_sets["ELEM_COMP"]]) == [*range(5, 21)]


def test_a_real_and_an_imaginary_set_are_one_step(samples, tmp_path):
    path = tmp_path / "a.rst"
    path.write_bytes(gzip.decompress((samples / "harmonic_solid226.rst.gz").read_bytes()))
    file = open_result_file(path)
    assert [(step.value, step.is_complex) for step in file.steps] == [(343478.2, True)]
    mesh = file.mesh
    node = mesh.node_ids[mesh.connectivity[mesh.offsets[mesh.element_ids.argmin()]]]
    assert at(file, mesh.element_ids.min(), node)[0, 0] == pytest.approx(-31173.947 + 31.067295j)


def test_layered_elements_are_counted_and_left_out(samples, tmp_path):
    file = open_result_file(samples / "model_with_all_element_types_all_output.rst")
    layered = {"layered shell": 4, "layered solid": 4}
    assert file.skipped == layered | {"pyramid": 2, "solid shell (SOLSH190)": 2}
    path = tmp_path / "a.rst"
    path.write_bytes(lzma.decompress((samples / "harmonic_shell181.rst.xz").read_bytes()))
    with pytest.raises(InputError, match="only 14 layered shell"):
        open_result_file(path)


def bent_sample():
    """Shells in pure bending with ν = 0, and the nodal rotations that go with it."""
    sample, elements, rotations = make_sample(LINEAR_SHELLS), [], []
    for element in sample.elements:
        x, y, _ = element.axes
        top = np.broadcast_to(in_axes(np.eye(6)[0] * 100, element.axes.T), element.top.shape)
        elements.append(replace(element, top=top, bottom=-top))
        rotations.append(1e-5 * np.outer(element.points @ x, y))
    return replace(sample, elements=elements), np.vstack(rotations)


@pytest.mark.parametrize("top_first", [False, True])
def test_rotations_tell_the_faces_apart(tmp_path, top_first):
    sample, rotations = bent_sample()
    path = write_rst(tmp_path, sample, keyopt=0, top_first=top_first, rotations=rotations).source
    element = sample.elements[0]
    found = at(open_result_file(path), element.id, element.node_ids[0])
    np.testing.assert_allclose(found, [element.top[0, 0], element.bottom[0, 0]], atol=1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keyopt": 0}, r"KEYOPT\(8\) = 2"),
        ({"no_axes": True}, "OUTRES,EANGL"),
        ({"header": {20: 12}}, "cyclic symmetry"),
        ({"header": {48: 5000}}, "distributed"),
        ({"header": {9: 10**9}}, "cut short"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, options, message):
    path = write_rst(tmp_path, make_sample([CellType.QUAD4]), **options).source
    with pytest.raises(InputError, match=message):
        open_result_file(path).read_step(0, np.ones(3))


def test_a_crash_becomes_a_message(tmp_path, monkeypatch):
    (tmp_path / "dies.py").write_text("import os\nos._exit(139)\n")
    monkeypatch.setattr(records, "__file__", str(tmp_path / "dies.py"))
    with pytest.raises(InputError, match="ansys-mapdl-reader crashed on it"):
        open_result_file(write_rst(tmp_path, make_sample()).source)


def test_a_missing_extra_gets_its_command(tmp_path, monkeypatch):
    monkeypatch.setattr(records, "LIBRARY", "not_installed.reader")
    with pytest.raises(InputError, match=r'pip install "weldtoe\[ansys\]"'):
        open_result_file(write_rst(tmp_path, make_sample()).source)
