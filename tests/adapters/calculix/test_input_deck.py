import numpy as np
import pytest

from weldtoe.adapters import InputError, open_result_file

NODES = "*NODE\n1, 0, 0, 0\n2, 1.D1\n3, 10, 10,\n4, 0, 10, 0\n"
PLATE = "*Element, type=S4R, elset=Plate\n7, 1, 2, 3, 4\n"


def deck(folder, text, encoding="utf-8"):
    (path := folder / "model.inp").write_text(text, encoding)
    return open_result_file(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_includes_sets_and_sections(tmp_path, encoding):
    (tmp_path / "Nodes.MSH").write_text(NODES)
    text = (
        f"** skrog på\n*INCLUDE, INPUT=nodes.msh\n{PLATE}*ELEMENT, TYPE=B31\n8, 1, 2\n"
        "*ELSET, ELSET=Range, GENERATE\n1, 9, 3\n*ELSET, ELSET=Nested\nplate\n"
        "*NSET, NSET=Edge\n2, 3,\n*SHELL SECTION, ELSET=NESTED, MATERIAL=S\n12.5, 5\n"
    )
    file = deck(tmp_path, text, encoding)
    assert file.mesh.points.tolist() == [[0, 0, 0], [10, 0, 0], [10, 10, 0], [0, 10, 0]]
    assert file.mesh.thickness.tolist() == [12.5]
    assert list(file.mesh.element_sets) == ["Plate", "Range", "Nested"]
    assert file.mesh.node_sets["Edge"].tolist() == [1, 2]
    assert file.skipped == {"beam": 1}
    assert [path.name for path in file.companions] == ["Nodes.MSH"]


def test_a_composite_section_gives_no_thickness(tmp_path):
    file = deck(tmp_path, f"{NODES}{PLATE}*SHELL SECTION, ELSET=Plate, COMPOSITE\n2,,S\n3,,S\n")
    assert np.isnan(file.mesh.thickness).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*INCLUDE, INPUT=model.inp\n", "without end"),
        (f"{NODES}{PLATE}*INCLUDE, INPUT=gone.inp\n", "gone.inp is missing"),
        (f"{NODES}{PLATE}*ELSET, ELSET=A, GENERATE\n1, 99999999999\n", "absurd"),
        (f"{NODES}{PLATE}*INSTANCE, NAME=A\n0, 0, 5\n", "moved and repeated"),
        (f"{NODES}*ELEMENT, TYPE=S4\n7, 1, 2, 3\n", r"\*ELEMENT on line 6.*4 nodes"),
        (f"{NODES}*ELEMENT, TYPE=S4\n7, 1, 2, 3, 9\n", "element 7: its node 9 is not defined"),
        (f"{NODES}{PLATE}{PLATE}", "element 7: it is defined twice"),
        (NODES, "no shell or solid"),
    ],
)
def test_a_bad_deck_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        deck(tmp_path, text)
