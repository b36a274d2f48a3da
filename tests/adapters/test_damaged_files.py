"""A damaged file gives a result or an InputError, and a file that is cut short never a result."""

import re
from contextlib import suppress

import numpy as np
import pytest

from tests.adapters.sample import LINEAR_SHELLS, make_sample
from tests.adapters.writers import calculix, grids, nastran, sesam
from weldtoe.adapters import CellType, InputError, open_model

ROUNDS = 120
SAMPLE = make_sample((CellType.QUAD8, CellType.TRI3, CellType.TET10))
WORDS = [b"0", b"-1", b"9" * 12, b"1e308", b"nan", b"inf", b"", b"\xff\xfe", b"*", b"\n", b"\0"]


def deck(text, name):
    def write(folder):
        (path := folder / name).write_text(text)
        return path

    return write


def mesh_file(suffix, build=grids.as_pyvista, **options):
    return lambda folder: grids.write(folder, SAMPLE, build, suffix, **options).source


RESULTS = {
    "frd": lambda folder: calculix.write_frd(folder, SAMPLE).source,
    "frd-alone": lambda folder: calculix.write_frd(folder, SAMPLE, with_deck=False).source,
    "frd-binary": lambda folder: calculix.write_frd(folder, SAMPLE, 3, with_deck=False).source,
    "sif": lambda folder: sesam.write_sif(folder, make_sample(LINEAR_SHELLS)).source,
    "xdmf": mesh_file(".xdmf", grids.as_meshio, data_format="XML"),
}
OUR_PARSERS = RESULTS | {
    "inp": deck(calculix.deck_text(SAMPLE), "job.inp"),
    "bdf": deck(nastran.deck_text(SAMPLE, "small"), "job.bdf"),
    "bdf-free": deck(nastran.deck_text(SAMPLE, "free"), "job.bdf"),
}
THROUGH_LIBRARIES = {
    "hdf5": lambda folder: nastran.write_hdf5(folder, SAMPLE).source,
    "vtu": mesh_file(".vtu"),
    "vtu-text": mesh_file(".vtu", binary=False),
    "vtk": mesh_file(".vtk"),
    "vtk-text": mesh_file(".vtk", binary=False),
    "vtkhdf": mesh_file(".vtkhdf"),
}


def read_all(path):
    model = open_model(path, length_unit="mm", stress_unit="MPa", thickness=10)
    cases = [{"step": number + 1} for number in range(len(model.steps))]
    if path.suffix.startswith((".v", ".x")):
        cases = [{"top": f"top{n}", "bottom": f"bottom{n}", "stress": f"top{n}"} for n in "01"]
    for case in cases:
        stress = model.read(**case)
        assert stress.layout.rows.shape == model.mesh.connectivity.shape
        assert stress.layout.rows.max() < len(stress.top) == len(stress.bottom)


def mutated(data, rng):
    at, lines = rng.integers(len(data)), data.splitlines(keepends=True)
    line, other = rng.integers(len(lines), size=2)
    numbers = list(re.finditer(rb"[\d.]+(E[+-]\d+)?", data))
    start, end = numbers[rng.integers(len(numbers))].span()
    word = WORDS[rng.integers(len(WORDS))]
    return [
        data[:at] + rng.bytes(1) + data[at + 1 :],
        data[:at] + data[at + rng.integers(1, 200) :],
        data[:at] + word + data[at:],
        data[:start] + word.rjust(end - start)[: end - start] + data[end:],
        data[:start] + word + data[end:],
        b"".join(lines[:line] + lines[line + 1 :]),
        b"".join([*lines[:line], lines[other], *lines[line:]]),
    ][rng.integers(7)]


@pytest.mark.parametrize("name", OUR_PARSERS)
def test_mutations_give_a_result_or_a_message(tmp_path, name):
    path = OUR_PARSERS[name](tmp_path)
    read_all(path)
    data, rng = path.read_bytes(), np.random.default_rng(0)
    for _ in range(ROUNDS):
        path.write_bytes(mutated(data, rng))
        with suppress(InputError):
            read_all(path)


@pytest.mark.parametrize("name", RESULTS | THROUGH_LIBRARIES)
def test_a_file_that_is_cut_short_is_refused(tmp_path, name):
    path = (RESULTS | THROUGH_LIBRARIES)[name](tmp_path)
    data = path.read_bytes()
    for share in (0.001, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98):
        path.write_bytes(data[: int(share * len(data))])
        with pytest.raises(InputError, match=re.escape(path.name)):
            read_all(path)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("vtu", rb'(NumberOfPoints=")\d+'),
        ("vtk", rb"(POINTS )\d+"),
        ("xdmf", rb'(Dimensions=")\d+'),
    ],
)
def test_an_absurd_count_is_refused(tmp_path, name, count):
    path = (RESULTS | THROUGH_LIBRARIES)[name](tmp_path)
    path.write_bytes(re.sub(count, rb"\g<1>900000000000", path.read_bytes(), count=1))
    with pytest.raises(InputError, match=re.escape(path.name)):
        read_all(path)
