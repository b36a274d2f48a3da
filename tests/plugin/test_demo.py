import lzma
from importlib.resources import files

import pytest

import weldtoe
from examples.hold import loads, structure
from weldtoe.demo import unpack

SHIPPED = files("weldtoe.demo")


@pytest.fixture(scope="module")
def result(demo):
    return weldtoe.Result.load(demo)


def test_the_shipped_results_are_small_and_come_from_the_example_s_deck():
    assert sum(len(each.read_bytes()) for each in SHIPPED.iterdir() if each.is_file()) < 5e6
    shipped = lzma.decompress((SHIPPED / "hold.inp.xz").read_bytes()).decode().splitlines()
    built = loads.deck(structure.build()).splitlines()
    assert len(shipped) == len(built)
    assert [line for line in shipped if line[:1] == "*"] == [x for x in built if x[:1] == "*"]


def test_every_weld_of_the_structure_is_found_and_assessed(result):
    girth = structure.FLAT_BOTTOM + structure.FLAT_SIDE
    bilge = 3.14159265 / 2 * (2 * structure.BILGE_RADIUS - structure.FRAME_DEPTH)
    each_longitudinal = (
        2 * structure.FRAME_SPACING  # its web, to the shell and to its flange
        + structure.FLANGE_WIDTH  # through the frame
        + structure.FRAME_DEPTH  # its web, and the flat bar above it, to the frame
        + structure.FLAT_BAR_WIDTH  # to the face plate; its foot and the bracket add no line
    )
    step = structure.FRAME_SPACING  # from the bilge to the thinner side
    expected = 2 * girth + bilge + 5 * each_longitudinal + step
    assert result.welds["length_mm"].sum() == pytest.approx(expected, rel=1e-3)
    assert set(result.welds["verdict"]) == {"pass", "fail"}
    assert result.zones["fat_class"].tolist() == [80, 63, 63, 50]


def test_far_from_the_frame_a_longitudinal_has_the_hull_girder_s_stress(result):
    spots = result.hotspots.query("zone == 'longitudinals' and z_mm == 0 and 450 < x_mm < 600")
    girder = (loads.HOG.moment - loads.SAG.moment) * loads.NEUTRAL_AXIS / loads.INERTIA
    assert spots["stress_range_mpa"].mean() == pytest.approx(1.12 * 0.9 * girder, rel=0.1)


def test_an_edited_study_is_kept(tmp_path):
    unpack(tmp_path).write_text("mine")
    assert unpack(tmp_path).read_text() == "mine"
