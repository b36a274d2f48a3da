import numpy as np
import pytest
import pyvista as pv
from matplotlib.colors import to_rgb
from matplotlib.image import imread

import weldtoe
from tests import command
from tests.models import gusset, tee, uniform
from weldtoe.maps import raster
from weldtoe.maps.quantities import QUANTITIES
from weldtoe.maps.scales import scale_of


def texts(figure):
    return [text.get_text() for text in figure.findobj(lambda part: hasattr(part, "get_text"))]


def test_the_fat_map_shows_each_zone_s_class_on_the_model(opengl, demo):
    result = weldtoe.Result.load(demo)
    assert {"FAT 50", "FAT 63", "FAT 80", result.welds["weld"][0]} <= set(
        texts(result.plot("tailored_fat"))
    )
    image = 255 * imread(demo / "fat_map.png")[..., :3]
    model = image[:, : image.shape[1] * 2 // 3]
    for colour in scale_of(QUANTITIES["tailored_fat"], result.hotspots, result.zones).colours[:-1]:
        assert (np.abs(model - colour).max(axis=2) < 4).sum() > 2000


def test_mesh_vtu_holds_the_colours_with_a_break_at_one(demo):
    mesh = pv.read(demo / "mesh.vtu")
    passing, failing = (
        {tuple(colour) for colour in mesh["utilisation_colour"][chosen]}
        for chosen in (mesh["utilisation"] <= 1, mesh["utilisation"] > 1)
    )
    # Blue against orange, which every kind of colour blindness tells apart.
    assert all(blue > red for red, _, blue in passing)
    assert all(red > blue for red, _, blue in failing)


def test_what_is_not_assessed_is_grey_and_names_stay_text(opengl, tmp_path):
    zones = [{"name": r"$\frac$ 船体", "kind": "side"}]
    result = gusset().assess(uniform(yy=np.nan), zones=zones)
    at_weld = result.mesh["verdict"] >= 0
    assert np.ptp(result.mesh["utilisation_colour"][at_weld], axis=1).max() == 0
    result.save(tmp_path)
    assert imread(tmp_path / "fat_map.png").std() > 0.02
    assert to_rgb("white") == tuple(imread(tmp_path / "pof_map.png")[0, 0, :3])


def test_an_unknown_quantity_lists_the_known_ones():
    with pytest.raises(weldtoe.InputError, match="utilisation"):
        tee().assess(uniform(yy=50)).plot("utilization")


def test_without_opengl_the_rest_is_written(tmp_path, monkeypatch):
    (tmp_path / "crash.py").write_text("raise SystemExit(139)")
    monkeypatch.setattr(raster, "_SCRIPT", tmp_path / "crash.py")
    outcome = command.weldtoe("run", tee().write(tmp_path, uniform(yy=50)), "--out", tmp_path)
    assert (outcome.exit_code, "there is no working OpenGL" in outcome.output) == (0, True)
    assert (tmp_path / "report.html").exists()
    assert not list(tmp_path.glob("*.png"))


def test_growth_life_is_mapped_without_vibration(opengl):
    loading = {"kind": "histogram", "range": "wave", "blocks": [{"cycles": 1e6}], "years": 25}
    result = tee(length=40).assess(uniform(yy=100), loading=loading, growth={})
    assert {"Growth life, years", result.welds["weld"][0]} <= set(
        texts(result.plot("growth_life_years"))
    )
