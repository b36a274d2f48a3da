import tomllib

import numpy as np
import pandas as pd
import pytest

import weldtoe
from tests import models
from tests.hotspot.solids import joints
from weldtoe.adapters.vtk_grid import to_pyvista

XYZ = ["x_mm", "y_mm", "z_mm"]


@pytest.mark.parametrize("case", ["gusset-static", "gusset-harmonic"])
@pytest.mark.parametrize("method", ["dnv-a", "dnv-b"])
def test_the_gussets_match_the_solver_s_own_nodes(shared, case, method):
    folder = shared / "cases" / case
    study = tomllib.loads((folder / "study.toml").read_text(encoding="utf-8"))
    study["model"]["file"] = folder / "gusset.frd"
    study["hotspot"]["method"] = method
    (name,) = study["cases"]
    for step, expected in pd.read_csv(folder / "expected.csv").groupby("step"):
        study["cases"][name]["step"] = int(step)
        spots = weldtoe.assess(study).hotspots
        assert spots["weld"].nunique() == 1
        for _, row in expected.iterrows():
            gap = np.linalg.norm(spots[XYZ] - row[XYZ], axis=1)
            spot = spots.iloc[gap.argmin()]
            assert gap.min() < 1e-6
            assert (spot["kind"], spot["flags"]) == ("end", "")
            assert spot["dir_x"] == pytest.approx(row["dir_x"])
            assert spot["thickness_mm"] == pytest.approx(row["thickness_mm"])
            # The table has two decimals.
            wanted = row[f"{method.replace('-', '_')}_mpa"]
            assert spot["stress_range_mpa"] == pytest.approx(wanted, abs=0.006)


def assessed(mesh, stress, **tables):
    """`stress` gives σxx and σzz from the points."""
    grid = to_pyvista(mesh).copy()
    grid.cell_data["thickness"] = mesh.thickness
    grid.point_data["wave"] = np.zeros((len(mesh.points), 6))
    grid.point_data["wave"][:, [0, 2]] = np.column_stack(stress(*mesh.points.T))
    fields = ("stress", "top", "bottom") if mesh.is_shell.any() else ("stress",)
    cases = {"wave": dict.fromkeys(fields, "wave")}
    return weldtoe.assess(models.study(cases=cases, **tables), mesh=grid)


@pytest.mark.parametrize(
    ("hotspot", "at_end", "at_edge"),
    [
        ({"method": "dnv-b"}, 1.12 * 94, 1.12 * 71),
        ({"method": "dnv-a"}, 100, 66),
        ({"method": "iiw-quadratic"}, 100, 66),
        ({"method": "linearised"}, 100, 66),
        ({"method": "dnv-a", "bending_factor": 0.6}, 70 + 0.6 * 30, 66),
    ],
)
def test_each_method_on_a_linear_field(hotspot, at_end, at_edge):
    mesh = joints.mesh_of(joints.gusset())
    result = assessed(mesh, lambda x, y, z: (154 - x + 5 * z, 60 + z), hotspot=hotspot)
    ranges = result.hotspots[result.hotspots["x_mm"] > 0].groupby("kind")["stress_range_mpa"]
    assert ranges.get_group("end").tolist() == pytest.approx([at_end] * 3)
    assert ranges.get_group("edge").tolist() == pytest.approx([at_edge] * 2)


def test_shells_and_solids_in_one_model():
    x, y, z = np.eye(3)
    plates = [
        models.flat("deck", 60 * x, 120 * x, 48 * y, 12, 20),
        models.flat("web", 120 * x, 60 * z, 48 * y, 12, 8),
    ]
    mesh = joints.together(models.build(plates).mesh, joints.mesh_of(joints.tee(), "hex8"))
    result = assessed(mesh, lambda x, y, z: (100 + 0 * x, 40 + 0 * x), hotspot={"method": "dnv-a"})
    sides = result.hotspots[result.hotspots["kind"] == "side"]
    ranges = sides.groupby(sides["thickness_mm"].round())["stress_range_mpa"]
    for extreme in (ranges.min(), ranges.max()):
        assert extreme.to_dict() == pytest.approx({8: 40, 10: 40, 12: 100, 20: 100})
    assert sides["weld"].nunique() == 2
    assert any("Shells join solids at 5 node(s)" in note for note in result.run["warnings"])


def test_a_flush_butt_is_added_in_the_study():
    mesh = joints.mesh_of(joints.strip([-48, 0, 48], (-12, 0)), "tet10")
    welds = {"add": [{"name": "seam", "points": [[0, 0, 0], [0, 48, 0]]}]}
    spots = assessed(mesh, lambda x, y, z: (100 + z, 0 * x), welds=welds).hotspots
    assert spots["weld"].tolist() == ["seam"] * 8
    assert spots["stress_range_mpa"].tolist() == pytest.approx([112] * 8)
