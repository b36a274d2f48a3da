import numpy as np
import pytest

from weldtoe.adapters import CellType, InputError, open_result_file

PLATE = """\
GRID,1,,0.,0.,0.
grid    2               1.+1    0.      0.      $ a comment, with a comma
GRID*   3                               1.0D1           100.-1          *G3
*G3     -0.
GRID\t4\t\t\t+10.
CQUAD4  7       3       1       2       3       4
PSHELL,3,1,1.25+1
"""


def deck(folder, text, encoding="utf-8"):
    (path := folder / "model.bdf").write_text(text, encoding)
    return open_result_file(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_all_three_field_formats_and_nastrans_numbers(tmp_path, encoding):
    text = f"SOL 101\nCEND\nTITLE = skrog på\nBEGIN BULK\n{PLATE}ENDDATA\nGRID,9\n"
    mesh = deck(tmp_path, text, encoding).mesh
    assert mesh.points.tolist() == [[0, 0, 0], [10, 0, 0], [10, 10, 0], [0, 10, 0]]
    assert mesh.thickness.tolist() == [12.5]
    assert list(mesh.element_sets) == ["property=3"]


@pytest.mark.parametrize(
    "statement",
    ["INCLUDE 'Plate.dat'", "include plate.dat", "INCLUDE 'C:\\jobs\\\n   plate.dat' $ moved"],
)
def test_included_files_are_companions(tmp_path, statement):
    (tmp_path / "Plate.dat").write_text(PLATE)
    file = deck(tmp_path, f"BEGIN BULK\n{statement}\nENDDATA")
    assert file.mesh.cell_count == 1
    assert [path.name for path in file.companions] == ["Plate.dat"]


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        ("GRID,9,1,2.,90.,5.\nCORD2C,1,,1.,1.,1.,1.,1.,2.\n,2.,1.,1.", (1, 3, 6)),
        ("GRID,9,1,2.,90.,180.\nCORD2S,1,,0.,0.,0.,0.,0.,1.\n,1.", (-2, 0, 0)),
        ("GRID,9,1,1.,2.,3.\nCORD1R,8,1,2,3,1,2,3,1", (9, 3, 2)),
        (
            "GRID,9,2,1.,0.,0.\nCORD2R,2,1,5.,90.,0.,5.,90.,1.\n,6.,90.,0.\n"
            "CORD2C,1,,0.,0.,0.,0.,0.,1.\n,1.",
            (0, 6, 0),
        ),
        ("GRID,9,,1.\nGRDSET,,1\nCORD2R,1,,7.,0.,0.,7.,0.,1.\n,8.", (8, 0, 0)),
    ],
    ids=["cylindrical", "spherical", "by-nodes", "nested", "default"],
)
def test_coordinate_systems(tmp_path, cards, expected):
    assert deck(tmp_path, PLATE + cards).mesh.points[-1] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("card", "thickness"),
    [
        ("CQUAD4,8,3,1,2,3,4,,,+A\n+A,,,8.,8.,12.,12.", 10),
        ("CQUAD4,8,3,1,2,3,4\n,,1,2.,2.", 18.75),
        ("CTRIA3,8,3,1,2,3\n,,,6.,6.,6.", 6),
        ("CQUAD8,8,3,1,2,3,4\n,,,.5,.5,.5,.5\n,1", 6.25),
        ("CTRIA6,8,3,1,2,3\n,,,2.,2.,2.,1", 25),
        ("CTRIA3,3,,1,2,3", 12.5),
        ("CTRIA3,8,99,1,2,3", np.nan),
    ],
)
def test_thickness_at_the_corners_comes_before_the_propertys(tmp_path, card, thickness):
    mesh = deck(tmp_path, PLATE + card).mesh
    np.testing.assert_equal(mesh.thickness[mesh.element_ids != 7], [thickness])


def test_a_long_free_line_goes_on_without_a_mark(tmp_path):
    nodes = "".join(f"GRID,{n},,{n}.,1.,5.\n" for n in range(5, 9))
    mesh = deck(tmp_path, f"{PLATE}{nodes}CHEXA,8,4,1,2,3,4,5,6,7,8").mesh
    assert mesh.cell_types[-1] == CellType.HEX8
    assert mesh.connectivity[-8:].tolist() == list(range(8))


def test_what_is_left_out_is_counted(tmp_path):
    cards = "CBAR,1\nCBEAM,2\nCBUSH,3\nRBE2,4\nCONM2,5\nCTRIA3,9,6,1,2,3\nPCOMP,6\n,1,2.,0."
    skipped = deck(tmp_path, PLATE + cards).skipped
    assert skipped == {"beam": 2, "spring or damper": 1, "rigid": 1, "mass": 1, "layered shell": 1}


@pytest.mark.parametrize(
    ("cards", "message"),
    [
        ("INCLUDE 'model.bdf'", "without end"),
        ("INCLUDE 'gone.dat'", "gone.dat is missing"),
        ("BEGIN BULK", "no ENDDATA"),
        ("BEGIN SUPER=1", "superelements"),
        ("=,*1,=,*(1.)", "replicated"),
        ("GRID,9,,1.2.3", "a GRID card: '1.2.3' is not a number"),
        ("GRID,9.5", "9.5 is not a whole number"),
        ("GRID,9,4", "coordinate system 4 is not"),
        ("GRID,9,4\nCORD2R,4,4", "through itself"),
        ("GRID,9,4\nCORD2R,4", "span no plane"),
        ("CTRIA3,8,3,1,2", "element 8: its node 0 is not defined"),
    ],
)
def test_a_bad_deck_is_refused_with_its_cause(tmp_path, cards, message):
    with pytest.raises(InputError, match=message):
        deck(tmp_path, PLATE + cards)
