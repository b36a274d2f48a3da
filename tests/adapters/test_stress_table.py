import numpy as np
import pytest

from weldtoe.adapters import InputError, open_model

# Element 1 has the normal +z, element 2 the normal +x, and element 3 is a beam.
DECK = """*NODE
1, 0, 0, 0
2, 100, 0, 0
3, 100, 100, 0
4, 0, 100, 0
5, 0, 100, 100
6, 0, 0, 100
*ELEMENT, TYPE=S4R, ELSET=PLATES
1, 1, 2, 3, 4
2, 1, 4, 5, 6
*ELEMENT, TYPE=B31
3, 1, 2
*SHELL SECTION, ELSET=PLATES, MATERIAL=STEEL
10
"""
SIX = "sxx,syy,szz,sxy,syz,sxz"


@pytest.fixture
def read(tmp_path):
    (tmp_path / "job.inp").write_text(DECK)
    model = open_model(tmp_path / "job.inp", length_unit="mm", stress_unit="MPa")

    def first_nodes(text):
        """(2, cells, 6) the top and the bottom at each cell's first node."""
        (tmp_path / "s.csv").write_text(text)
        stress = model.read(table=tmp_path / "s.csv")
        rows = stress.layout.rows[::4]
        return np.where(rows[:, None] < 0, np.nan, [stress.top[rows], stress.bottom[rows]])

    return first_nodes


@pytest.mark.parametrize(
    "heading", ["S.S{c} {f}", "S{c}@{f}", "S{c} ({f})", "{f}_S{c}", "S:S{c} {f} [N/mm^2]"]
)
def test_abaqus_shell_axes(read, heading):
    names = [heading.format(c=c, f=f) for f in ("SPOS", "SNEG") for c in (11, 22, 12)]
    top, bottom = read(f"Element Label,{','.join(names)}\n1,1,2,3,4,5,6\n2,1,2,3,4,5,6\n")
    # Where the normal is +x, direction 1 is +z and direction 2 is x × z = −y.
    assert top.tolist() == [[1, 2, 0, 3, 0, 0], [0, 2, 1, 0, -3, 0]]
    assert bottom[0].tolist() == [4, 5, 0, 6, 0, 0]


def test_numbered_components_out_of_the_plane_are_global(read):
    rows = "2,top,0,2,3,0,0,4\n2,bottom,0,2,3,0,0,4\n"
    assert read(f"eid,face,S11,S22,S33,S12,S13,S23\n{rows}")[0, 1].tolist() == [0, 2, 3, 0, 4, 0]


def test_integration_points_are_averaged_and_the_rest_has_no_result(read):
    rows = ["1,1,SPOS,10,0,0", "1,2,SPOS,30,0,0", "1,1,SNEG,-2,0,0", "1,2,SNEG,-4,0,0"]
    rows += ["1,1,mid,9,9,9", "3,1,Angle = 0,5,,", "2,1,SPOS,7,7,7"]
    found = read("\n".join(["Element Label,Int Pt,Section Point,S11,S22,S12", *rows]))
    assert found[:, 0, 0].tolist() == [20, -3]
    assert np.isnan(found[:, 1]).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"id,{SIX}\n1,1,1,1,1,1,1", "no column holds the ids"),
        ("element,mises\n1,2", "no column holds a stress"),
        (f"element,{SIX}\n1,1,1,0,1,0,0", "both faces"),
        (f"element,face,{SIX}\n1,top,1,1,0,1,0,0", "both faces"),
        (f"element,face,{SIX}\n1,5,1,1,0,1,0,0", "'5' is no face"),
        ("element,face,sxx,syy,sxy\n1,top,1,2,3\n1,bottom,1,2,3", "no column for zz, yz, xz"),
        (f"element,face,{SIX}\n2,top,9,1,0,1,0,0\n2,bot,9,1,0,1,0,0", "element 2: .*element axes"),
        ("node,face,S11,S22,S12\n1,top,1,2,3\n1,bottom,1,2,3", "Element Nodal"),
        ("element,face,S11,S22,S12\n1,top,1,2,3\n1,bot,1,2,3\n1,top,1,2,3", "line 4: .* line 2"),
        ("element,S11\n1,1\n8,1\n9,1", "line 3, column 'element': '8' is no shell or solid"),
        ("node,S11\n77,1", "'77' is no node"),
        ("element,node,S11\n1,5,1", "'5' is no node of element 1"),
        ("element,S11\n1.5,1", "is no id"),
        ("element,S11,S.S11\n1,1,1", "the same component"),
        ("element,S11 (bar)\n1,1", "'bar' is not a unit"),
        ("element,S11 phase\n1,1", "magnitude and phase"),
        ("element,S11,S22,S11 imag\n1,1,1,1", "yy lacks"),
    ],
)
def test_what_is_unclear_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text + "\n")
