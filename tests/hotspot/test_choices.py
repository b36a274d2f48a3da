import numpy as np
import pytest

from tests.hotspot.reading import exact, find, read
from tests.models import CELLS, X, Y, Z, build, flat, gusset, linear, star
from weldtoe import InputError
from weldtoe.hotspot.spots import Joint, Kind

PLAIN = {"fore": (Y, 15), "aft": (-Y, 15)}


def angle_bar():
    return build(
        [
            flat("plate", -100 * Y, 200 * X, 200 * Y, 20, 20),
            flat("web", 0 * X, 200 * X, 100 * Z, 20, 12),
            flat("flange", 100 * Z, 200 * X, 60 * Y, 20, 12),
        ]
    )


@pytest.mark.parametrize("cell", CELLS)
def test_a_butt_between_equal_plates_can_be_added_in_three_ways(cell):
    joint = star(PLAIN, cell=cell)
    on_line = np.flatnonzero(joint.mesh.points[:, 1] == 0)
    ids = joint.mesh.node_ids[on_line[np.argsort(joint.mesh.points[on_line, 0])]].tolist()
    lines = [{"between": ["fore", "AFT"]}, {"points": [[1, 2, 0], [200, 0, 3]]}]
    for line in [*lines, {"nodes": ids}, {"nodes": [ids[0], ids[-1]]}]:
        spots, _, surface = read(joint, joint.stress(linear()), {"add": [{"name": "seam", **line}]})
        assert (spots.welds.names.tolist(), spots.welds.joint.tolist()) == (["seam"], [Joint.BUTT])
        assert len(spots) == 40
        assert surface == pytest.approx(1.12 * exact(joint, spots, linear(), 7.5), abs=1e-3)


@pytest.mark.parametrize(
    "selection",
    [
        {"between": ["web", "flange"]},
        {"joint": "corner"},
        {"weld": "W_*_100"},
        {"near": [30, 2, 99]},
        {"box": [[0, -1, 100], [200, 1, 100]]},
    ],
)
def test_a_rolled_corner_can_be_excluded(selection):
    spots = find(angle_bar(), exclude=[selection])
    assert spots.welds.names.tolist() == ["W_100_0_0"]
    assert spots.notes == ("The study excludes 40 hot spots.",)


def test_one_kind_can_be_excluded():
    spots = find(gusset(), exclude=[{"kind": "edge"}])
    assert np.bincount(spots.kind).tolist() == [48, 4]
    assert (spots.kind[spots.twin_of] == spots.kind).all()
    assert Kind.END in spots.kind


def test_names():
    one = find(angle_bar(), rename=[{"name": "foot", "near": [5, 0, 0]}])
    assert one.welds.names.tolist() == ["foot", "W_100_0_100"]
    both = find(angle_bar(), rename=[{"name": "L3", "set": "web"}], exclude=[{"weld": "L3*100"}])
    assert both.welds.names.tolist() == ["L3_100_0_0"]


@pytest.mark.parametrize(
    ("welds", "message"),
    [
        (
            {"exclude": [{"weld": "W_100_0_1"}]},
            r"exclude\[1\].weld: no weld is named .*W_100_0_100",
        ),
        ({"exclude": [{"joint": "butt"}]}, "matches no hot spot"),
        ({"exclude": [{"near": [100, 500, 0]}]}, "500 mm away"),
        ({"add": [{"nodes": [1, 99999]}]}, "no node 99999"),
        ({"add": [{"points": [[0, 0, 0], [0, 0, 900]]}]}, "800 mm away"),
        ({"add": [{"between": ["plate", "flange"]}]}, r"add\[1\]: this line makes no weld"),
        ({"add": [{"points": [[0, -100, 0], [200, -100, 0]]}]}, "makes no weld"),
        ({"add": [{"between": ["plate", "flang"]}]}, "Did you mean 'flange'"),
        ({"rename": [{"name": "a", "joint": j} for j in ("tee", "corner")]}, "2 welds are named"),
    ],
)
def test_a_choice_that_misses_is_an_error(welds, message):
    with pytest.raises(InputError, match=message):
        find(angle_bar(), **welds)
