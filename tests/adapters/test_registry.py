import subprocess
import sys

import pytest

from weldtoe.adapters import InputError, open_model, open_result_file
from weldtoe.adapters.registry import READERS

PACKAGE = """
import numpy as np
from weldtoe.adapters import CellType, Mesh, ResultFile, Step, Stress, StressLayout

class Triangle(ResultFile):
    def __init__(self, path):
        ids = np.arange(3)
        types = np.array([CellType.TRI3], dtype=np.uint8)
        super().__init__(path, Mesh(np.eye(3), types, ids, ids + 1, ids[1:2], np.array([0.01])))
        self.steps, self.length_unit, self.stress_unit = [Step("only")], "m", "kPa"

    def read_step(self, index, thickness):
        values = np.loadtxt(self.path, ndmin=2)
        return Stress(StressLayout.at_centres(self.mesh), values, -values)
"""


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """Another package, as pip leaves one."""
    (tmp_path / "triangle_reader.py").write_text(PACKAGE)
    (info := tmp_path / "triangle_reader-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: triangle-reader\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(
        "[weldtoe.formats]\ntri = triangle_reader:Triangle\nodb = triangle_reader:Triangle\n"
        "gone = no_such_module:Reader\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", ["a.tri", "A.TRI", "a.odb"])
def test_another_package_adds_a_format(installed, name):
    (path := installed / name).write_text("1000 2000 3000 4000 5000 6000")
    model = open_model(path)
    assert model.mesh.thickness.tolist() == [10]
    assert model.read().bottom.tolist() == [[-1, -2, -3, -4, -5, -6]]


def test_a_broken_package_is_named(installed):
    (path := installed / "a.gone").write_text("1")
    with pytest.raises(InputError, match="no_such_module:Reader, cannot be loaded"):
        open_result_file(path)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a.SIN", "formatted SIF"),
        ("a.odb", "stresses as a table"),
        ("a.frd.gz", "Unpack"),
        ("a.docx", r"not a known format. Use one of \.vtu"),
    ],
)
def test_formats_that_are_not_read_say_what_to_do(tmp_path, name, message):
    (path := tmp_path / name).write_text("1")
    with pytest.raises(InputError, match=message):
        open_result_file(path)


@pytest.mark.parametrize("suffix", READERS)
def test_an_empty_or_foreign_file_is_refused(tmp_path, suffix):
    (path := tmp_path / f"model{suffix}").touch()
    with pytest.raises(InputError, match="the file is empty"):
        open_result_file(path)
    path.write_text("Dear colleague,\nthe results follow tomorrow.\n")
    with pytest.raises(InputError, match=f"model{suffix}"):
        open_result_file(path)


def test_what_is_no_file_is_refused(tmp_path):
    for source, message in ((tmp_path, "a folder"), (tmp_path / "a.frd", "no such"), (3, "int")):
        with pytest.raises(InputError, match=message):
            open_result_file(source)


def test_a_missing_extra_gets_its_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyNastran.op2.op2_geom", None)
    (path := tmp_path / "a.op2").write_text("1")
    with pytest.raises(InputError, match=r'pip install "weldtoe\[op2\]"'):
        open_result_file(path)


def test_solver_formats_load_no_graphics():
    code = (
        "import sys, weldtoe.adapters.calculix.reader, weldtoe.adapters.sesam.reader,"
        "weldtoe.adapters.nastran.hdf5; print('vtkmodules' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
