import pytest

from examples.bracket.comparison import compare


def test_shells_hexahedra_and_tetrahedra_agree_on_a_mesh_of_t_by_t(calculix, tmp_path):
    table = compare(tmp_path, sizes=[32, 16]).set_index(["size_mm", "method"]).sort_index()
    assert (table.loc[32, "flags"] == "coarse-mesh").all()
    assert (table.loc[16, "flags"] == "").all()
    for method, documented in (("dnv-a", [1.38, 1.38, 1.44]), ("dnv-b", [1.43, 1.44, 1.48])):
        scf = table.loc[(16, method), "scf"]
        assert scf.max() / scf.min() < 1.05
        assert scf.tolist() == pytest.approx(documented, abs=0.01)
