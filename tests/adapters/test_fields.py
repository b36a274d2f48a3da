import numpy as np
import pytest
import pyvista as pv

from tests.adapters.sample import make_sample
from tests.adapters.writers.grids import as_pyvista
from weldtoe.adapters import InputError, open_model

SIX = [1.0, 2, 3, 4, 5, 6]


def read(values, names=(), **keywords):
    grid = pv.Plane(i_size=100, j_size=100, i_resolution=1, j_resolution=1)
    grid.cell_data["s"] = np.array([values])
    grid.point_data["nodal"] = np.ones((4, 6))
    for column, name in enumerate(names):
        grid.GetCellData().GetArray("s").SetComponentName(column, name)
    model = open_model(grid, length_unit="mm", stress_unit="MPa", thickness=10)
    return model.read(**({"top": "s", "bottom": "s"} | keywords))


@pytest.mark.parametrize(
    ("values", "keywords"),
    [
        (SIX, {}),
        ([*SIX, 7, 8, 9, 10], {}),
        ([1.0, 4, 6, 4, 2, 5, 6, 5, 3], {}),
        ([1.0, 2, 3, 4, 6, 5], {"names": ["S11", "S22", "S33", "S12", "S13", "S23"]}),
        ([1.0, 2, 3, 5, 6, 4], {"components": ["xx", "yy", "zz", "yz", "zx", "xy"]}),
        ([2.0, 1, 3, 4, 5, 6] * 4, {"components": ["yy", "xx", "zz", "xy", "yz", "xz"]}),
        (
            SIX,
            {
                "names": ["ZZ", "YY", "XX", "XY", "YZ", "XZ"],
                "components": ["xx", "yy", "zz", "xy", "yz", "xz"],
            },
        ),
    ],
)
def test_components_come_in_our_order(values, keywords):
    assert read(values, **keywords).top[-1].tolist() == SIX


@pytest.mark.parametrize(
    ("values", "keywords", "message"),
    [
        ([1.0, 2, 3], {}, "3 component"),
        (SIX * 5, {}, "30 component"),
        ([*SIX, 7, 8, 9] * 4, {}, "36 component"),
        (SIX, {"bottom": None}, "both faces"),
        (SIX, {"top": None, "bottom": None, "stress": "s"}, "both faces"),
        (SIX, {"top": None, "bottom": None}, "Name top and bottom"),
        (SIX, {"bottom": "nodal"}, "different places"),
        (SIX, {"top": ["s", "nodal"]}, "different places"),
        (SIX, {"top": ["s", "s", "s"]}, "the real and the imaginary"),
        (SIX, {"top": "nodel"}, "Did you mean 'nodal'"),
        (SIX, {"components": ["xx", "xx", "zz", "xy", "yz", "xz"]}, "not an order"),
    ],
)
def test_what_is_no_stress_is_refused(values, keywords, message):
    with pytest.raises(InputError, match=message):
        read(values, **keywords)


def test_solids_beside_shells_have_no_stress_unless_it_is_named():
    grid, _ = as_pyvista(make_sample())
    model = open_model(grid, length_unit="mm", stress_unit="MPa", thickness="t")
    rows = model.read(top="top0", bottom="bottom0").layout.rows
    np.testing.assert_array_equal(rows >= 0, np.repeat(model.mesh.is_shell, model.mesh.node_counts))
