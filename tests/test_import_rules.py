"""The table of imports in docs/architecture.md."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODEL_TYPES = tuple(f"weldtoe.adapters.{name}" for name in ("mesh", "stress", "errors"))
FILES_AND_MESHES = {"pyvista", "vtkmodules", "meshio", "h5py", "pandas", "pyarrow", "pathlib"}


def imports(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield path.name, node.module


@pytest.mark.parametrize(
    ("folder", "allowed"), [("adapters", ()), ("hotspot", MODEL_TYPES), ("reliability", ())]
)
def test_a_folder_imports_only_what_it_may(folder, allowed):
    ours = [entry for entry in imports(folder) if entry[1].split(".")[0] == "weldtoe"]
    assert ours
    outside = [entry for entry in ours if entry[1].split(".")[1:2] != [folder]]
    assert [entry for entry in outside if entry[1] not in allowed] == []


@pytest.mark.parametrize("folder", ["hotspot", "reliability"])
def test_the_numerics_know_no_file(folder):
    assert [entry for entry in imports(folder) if entry[1].split(".")[0] in FILES_AND_MESHES] == []
