"""OP2 files. These tests need the extra `op2`, and so an environment of their own."""

import re
import shutil
from collections import defaultdict
from itertools import pairwise

import numpy as np
import pytest

from tests.adapters.round_trip import CHECKS, round_trip
from tests.adapters.sample import Writer, Written, in_axes
from tests.adapters.spots import corner_stresses, edge_axes, opened
from tests.adapters.writers.nastran import CARDS, deck_text, local_stresses
from weldtoe.adapters import InputError, open_result_file

pytestmark = pytest.mark.filterwarnings("ignore:::pyNastran", "ignore:::cpylog")
IN_PLANE = [0, 1, 3]


def write_op2(folder, sample):
    """Stresses alone, through pyNastran's writer; the mesh is in the deck."""
    from pyNastran.op2.op2 import OP2
    from pyNastran.op2.tables.oes_stressStrain.real.oes_plates import RealPlateStressArray
    from pyNastran.op2.tables.oes_stressStrain.real.oes_solids import RealSolidStressArray

    model, groups = OP2(debug=None, mode="msc"), defaultdict(list)
    for element in sorted(sample.elements, key=lambda element: element.id):
        groups[CARDS[element.cell_type]].append(element)
    for case in range(sample.case_count):
        for card, elements in groups.items():
            count = 1 if card == "CTRIA3" else 1 + elements[0].cell_type.corners
            places = np.array([(e.id, n) for e in elements for n in [0, *e.node_ids][:count]])
            values = np.concatenate([local_stresses(e, case)[:count] for e in elements])
            if elements[0].is_shell:
                fibres = np.outer(np.repeat([e.thickness for e in elements], count), [-0.5, 0.5])
                data = np.column_stack([fibres.ravel(), values.reshape(-1, 3)])
                data = np.pad(data, ((0, 0), (0, 4)))[None].astype(np.float32)
                name = "CQUAD4-144" if card == "CQUAD4" else card
                parts = count, np.repeat(places, 2, axis=0).astype(np.int32), fibres.ravel(), data
                result = RealPlateStressArray.add_static_case("OES1X1", name, *parts, case + 1)
                words = 17 if card == "CTRIA3" else 2 + 17 * count
            else:
                data = np.pad(values, ((0, 0), (0, 4)))[None].astype(np.float32)
                systems = np.array([(e.id, 5) for e in elements], np.int32)
                parts = places.astype(np.int32), systems, data
                result = RealSolidStressArray.add_static_case("OES1X1", card, *parts, case + 1)
                words = 4 + 21 * count
            # pyNastran's writer gets the length of some of these records wrong.
            result.num_wide = result.data_code["num_wide"] = words
            getattr(model.op2_results.stress, f"{card.lower()}_stress")[case + 1] = result
    model.write_op2(str(folder / "job.op2"), nastran_format="msc")
    (folder / "job.dat").write_text(deck_text(sample))
    return Written(folder / "job.op2")


@pytest.fixture(scope="module")
def trip(tmp_path_factory):
    writer = Writer("op2", write_op2, keeps=("node_ids", "element_ids", "thickness"))
    return round_trip(writer, tmp_path_factory.mktemp("skrog på 船"))


@pytest.mark.parametrize("check", CHECKS)
def test_the_format_carries_the_sample(trip, check):
    check(trip)


def test_results_without_a_mesh_ask_for_the_deck(trip, tmp_path):
    with pytest.raises(InputError, match=r"beside it as job\.bdf"):
        open_result_file(shutil.copy(trip[2].source, tmp_path))


def test_a_file_that_is_cut_short_is_refused_and_nothing_is_left_behind(
    trip, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    data = trip[2].source.read_bytes()
    for size in range(40, len(data), 212):
        (path := tmp_path / "job.op2").write_bytes(data[:size])
        with pytest.raises(InputError, match=r"cut short|cannot be read"):
            open_result_file(path)
    assert list(tmp_path.iterdir()) == [path]


def in_material_axes(model, deck, name, step, at_corners):
    """Rows of xx yy xy as Nastran prints them with PARAM,OMID,YES, by THETA on each card."""
    rows = []
    for line in deck.read_text().splitlines():
        if line.startswith(name):
            element = int(line[8:16])
            theta = {"CQUAD4": line[56:64], "CTRIA3": line[48:56], "CQUAD8": "139.1066"}[name]
            faces = np.stack(corner_stresses(model, element, step)[::-1], axis=1)
            faces = in_axes(faces, edge_axes(model, element, float(theta)))[..., IN_PLANE]
            rows.append(faces if at_corners else faces[0])
    return np.array(rows)


@pytest.mark.parametrize("name", ["CQUAD4", "CTRIA3", "CQUAD8"])
def test_element_axes_agree_with_the_printed_material_axes(shared, name):
    folder = shared / "files/nastran_op2/flat_plate"
    model = opened(folder / "flat_plate_metallic.op2")
    printed = np.loadtxt(folder / f"{name.lower()}_stress_subcase_03.txt")[:, 1:4]
    if at_corners := name == "CQUAD8":
        printed = printed.reshape(-1, 5, 2, 3)[:, 1:]
    found = in_material_axes(model, folder / "flat_plate_metallic.bdf", name, 3, at_corners)
    assert found == pytest.approx(printed.reshape(found.shape), abs=2e-3)


def printed_corners(text):
    """By element, xx yy xy on the first fibre at each corner, in the f06's first subcase."""
    found, element = defaultdict(list), None
    for page in re.split(r"\n1 ", text):
        if "S T R E S S E S   I N" in page and re.search(r"SUBCASE 1\s", page):
            for line in page.splitlines():
                if first := re.match(r"0\s+(\d+)\s+CEN/", line):
                    element = int(first[1])
                elif re.match(r" {12,}\d+\s+-5\.0+E-01", line):
                    found[element].append([float(word) for word in line.split()[2:5]])
    return found


def test_the_other_kinds_of_shell_agree_with_the_f06(shared):
    stem = shared / "files/nastran_op2/flat_plate/flat_plate_metallic"
    model = opened(stem.with_suffix(".op2"))
    printed = printed_corners(stem.with_suffix(".f06").read_text())
    lines, checked = stem.with_suffix(".bdf").read_text().splitlines(), 0
    for line, following in pairwise(lines):
        thetas = {"CQUADR": line[56:64], "CTRIAR": line[48:56], "CTRIA6": following[8:16]}
        if theta := thetas.get(line[:6]):
            element, checked = int(line[8:16]), checked + 1
            bottom = corner_stresses(model, element, 1)[1]
            found = in_axes(bottom, edge_axes(model, element, float(theta)))[:, IN_PLANE]
            assert found == pytest.approx(np.array(printed[element]), abs=5e-3)
    assert checked == 15
    spot = in_axes(corner_stresses(model, 1, 1)[1][0], edge_axes(model, 1, 139.1066))
    assert spot[IN_PLANE] == pytest.approx((40.25849, 55.30623, 50.35974), rel=1e-5)


@pytest.mark.parametrize("place", ["center", "corner"])
def test_complex_stresses_of_distorted_shells_agree_with_the_print(shared, place):
    folder = shared / "files/nastran_op2/panel_sol108"
    model = opened(folder / f"panel_SOL_108_{place}.op2")
    step = [step.value for step in model.steps].index(9.5) + 1
    table = np.loadtxt(folder / f"cquad4_stress_{place}_freq_9.5.txt")
    printed = table[:, 1::2] * np.exp(1j * np.radians(table[:, 2::2]))
    if at_corners := place == "corner":
        printed = printed.reshape(-1, 5, 2, 3)[:, 1:]
    found = in_material_axes(model, folder / "panel_SOL_108_bulk.bdf", "CQUAD4", step, at_corners)
    assert found == pytest.approx(printed.reshape(found.shape), abs=1e-4)


def test_the_op2_of_nx_agrees_with_the_hdf5_of_msc(shared):
    stem = shared / "files/nastran_h5/solid_shell_bar/static_solid_shell_bar"
    op2, hdf5 = (opened(stem.with_suffix(suffix)) for suffix in (".op2", ".h5"))
    assert op2.skipped == hdf5.skipped
    thicknesses = (each.mesh.thickness[np.argsort(each.mesh.element_ids)] for each in (op2, hdf5))
    np.testing.assert_array_equal(*thicknesses)
    for element in hdf5.mesh.element_ids:
        found, expected = (corner_stresses(model, element) for model in (op2, hdf5))
        np.testing.assert_allclose(found, expected, atol=0.1)


def test_spot_values(shared):
    folder = shared / "files"
    model = opened(folder / "nastran_op2/tet10_complex/simple_example.op2")
    centre = corner_stresses(model, 1, 1)[0].mean(axis=0)
    assert centre[[0, 1, 5]] == pytest.approx((-248.0310, 186.8272, 23.70211), rel=1e-5)

    model = opened(folder / "nastran_op2/freq_solid_shell_bar/freq_solid_shell_bar.op2")
    step = [step.value for step in model.steps].index(40) + 1
    centre = in_axes(corner_stresses(model, 6, step)[1].mean(axis=0), edge_axes(model, 6))
    assert centre[:2] == pytest.approx((-2528.2195 - 4754.287j, 39100.242 + 73527.55j), rel=1e-5)

    model = opened(folder / "nastran_h5/elements/static_elements.op2")
    centre = in_axes(corner_stresses(model, 6)[1].mean(axis=0), edge_axes(model, 6))
    assert centre[1] == pytest.approx(10802.15, rel=1e-5)
