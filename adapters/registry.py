"""Chooses the reader for a file. Readers, and the libraries behind them, load on first use."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.result_file import ResultFile

ENTRY_POINT_GROUP = "weldtoe.formats"

_SUFFIXES_BY_READER = {
    "grids.vtk_files:open_vtk": ".vtu .vtk .vtp .vtkhdf .hdf .pvtu .pvd .vtm",
    "grids.xdmf:open_xdmf": ".xdmf .xmf",
    "calculix.reader:open_frd": ".frd",
    "calculix.deck:open_inp": ".inp",
    "sesam.reader:open_sif": ".sif",
    "nastran.hdf5:open_hdf5": ".h5 .hdf5",
    "nastran.op2:open_op2": ".op2",
    "nastran.deck:open_deck": ".bdf .nas .dat",
    "ansys.rst:open_rst": ".rst",
    "med.reader:open_med": ".med .rmed",
    "exodus.reader:open_exodus": ".e .exo .ex2 .exii",
}
READERS = {
    suffix: f"weldtoe.adapters.{reader}"
    for reader, suffixes in _SUFFIXES_BY_READER.items()
    for suffix in suffixes.split()
}
_ANY_OTHER_MESH = "weldtoe.adapters.grids.meshio_files:open_with_meshio"

_REFUSED = {
    ".sin": ("Sesam's binary SIN format is not read", "Export the results as a formatted SIF file"),
    ".siu": ("Sesam's binary SIU format is not read", "Export the results as a formatted SIF file"),
    ".f06": ("Nastran's printed output is not read", "Give the .h5 or .op2 file of the run"),
    ".odb": (
        "an Abaqus output database can be read only by Abaqus",
        "Use the .inp as the model and export the stresses as a table, or convert it to VTU",
    ),
} | dict.fromkeys(
    (".gz", ".xz", ".bz2", ".zip", ".7z", ".zst", ".tgz", ".tar", ".rar"),
    ("the file is compressed", "Unpack it first"),
)


def open_result_file(source: Any) -> ResultFile:
    """Opens a path, or a PyVista or meshio mesh in memory. It needs no units."""
    if isinstance(source, str | PathLike):
        result_file = _open_path(Path(source))
    else:
        from weldtoe.adapters.grids.in_memory import open_object

        result_file = open_object(source)
    if not result_file.mesh.cell_count:
        others = ", ".join(f"{count} {kind}" for kind, count in result_file.skipped.items())
        raise InputError(
            "there are no shell or solid elements" + (f", only {others}" if others else ""),
            result_file.path,
            remedy="Check that the file is complete and holds the mesh",
        )
    return result_file


def _open_path(path: Path) -> ResultFile:
    suffix = path.suffix.lower()
    try:
        if not path.is_file():
            cause = "this is a folder" if path.is_dir() else "there is no such file"
            raise InputError(cause, path, remedy="Give the path of a result file")
        if not path.stat().st_size:
            raise InputError("the file is empty", path, remedy="Check that the solver finished")
        return _reader_for(suffix, path)(path)
    except OSError as error:
        remedy = "Check that the file is complete and that you may read it"
        raise InputError(f"it cannot be read ({error})", path, remedy=remedy) from error


def _reader_for(suffix: str, path: Path) -> Callable[[Path], ResultFile]:
    if suffix in READERS:
        return resolve_name(READERS[suffix])

    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINT_GROUP):
        if entry.name.lower().lstrip(".") == suffix.lstrip("."):
            try:
                return entry.load()
            except (ImportError, AttributeError) as error:
                cause = f"its reader, {entry.value}, cannot be loaded ({error})"
                raise InputError(cause, path, remedy="Install that package again") from error
    if suffix in _REFUSED:
        cause, remedy = _REFUSED[suffix]
        raise InputError(cause, path, remedy=remedy)
    return resolve_name(_ANY_OTHER_MESH)
