import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import pyvista as pv

import weldtoe
from tests.models import linear, study, tee, uniform


def test_pyvista_finds_the_plugin_without_an_import(tmp_path, demo):
    tee().write(tmp_path, uniform(yy=50))
    code = f"""
import sys, pyvista as pv
assert "weldtoe.pipeline" not in sys.modules
print(pv.read("joint.vtu").weldtoe.assess("study.toml").welds.stress_range_mpa[0].round())
print(pv.read({str(demo / "hold.frd")!r})["top_2"].shape[1] % 6)
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True)
    assert done.stdout.split() == [b"56.0", b"0"], done.stderr.decode()


def test_a_study_may_be_keywords_a_dict_or_an_object_and_the_mesh_is_left_alone():
    grid = tee().grid(wave=linear())
    before = grid.copy()
    results = [
        grid.weldtoe.assess(**study()),
        grid.weldtoe.assess(study()),
        grid.weldtoe.assess(weldtoe.Study(**study())),
        grid.extract_surface(algorithm=None).weldtoe.assess(study()),
        pv.MultiBlock([grid]).weldtoe.assess(study()),
    ]
    assert grid == before
    assert isinstance(results[0].mesh, pv.UnstructuredGrid)
    for result in results[1:]:
        assert result.welds["damage"][0] == pytest.approx(results[0].welds["damage"][0])


def test_a_solver_s_file_gives_the_same_through_pyvista(demo):
    mesh = pv.read(demo / "hold.frd")
    found, expected = mesh.weldtoe.assess(demo / "study.toml"), weldtoe.Result.load(demo)
    columns = ["weld", "zone", "element", "stress_range_mpa", "utilisation", "flags"]
    pd.testing.assert_frame_equal(found.hotspots[columns], expected.hotspots[columns])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "name",
    [
        "sesam/STATIC_SHELL_CANTILEVER_SESAMR1.SIF",
        "med/static_solid_cantilever_code_aster.rmed",
        "ansys_rst/shell181_box.rst",
        "calculix_frd/beam10psmooth.frd",
    ],
)
def test_pv_read_opens_solvers_files_with_their_stresses(shared, name):
    assert np.nanmax(pv.read(shared / "files" / name)["von_mises_1"]) > 0
