"""CalculiX result files, with the input deck where it lies beside them."""

from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import UNKNOWN, assemble_mesh, positions_of
from weldtoe.adapters.calculix.deck import Deck
from weldtoe.adapters.calculix.frd import ResultBlock, read_result, scan_frd
from weldtoe.adapters.calculix.recovery import OtherModelError, recover_alone, recover_with_deck
from weldtoe.adapters.companions import find_file
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.result_file import ResultFile, Step
from weldtoe.adapters.stress import NO_ROW, Stress, StressLayout

_COMPONENTS = ("SXX", "SYY", "SZZ", "SXY", "SYZ", "SZX")
_EIGENMODE, _BUCKLING = 2, 4
_LARGEST_COORDINATE = 1e30
_POOR_IN_BENDING = {
    "S4R": "S4R shells have one integration point, so their stresses hold no plate bending.",
    "S3": "CalculiX's S3 shells are much too stiff in bending.",
}


class FrdFile(ResultFile):
    """Each increment, mode or frequency with stresses is a step."""

    def __init__(self, path: Path) -> None:
        frd = scan_frd(path)
        if not (np.abs(frd.points) < _LARGEST_COORDINATE).all():
            raise InputError("some coordinates are not numbers", path, "nodes", "Solve it again")
        expanded = assemble_mesh(path, frd.node_ids, frd.points, frd.blocks)
        super().__init__(path, expanded)
        self._path = path

        deck, recovered = None, None
        if deck_path := find_file(path.with_suffix(".inp")):
            try:
                deck = Deck(deck_path)
                self.companions = [deck_path, *deck.companions]
                self.notes += [str(error) for error in deck.missing]
                recovered = recover_with_deck(expanded, deck)
                self.notes += [
                    f"{warning} Prefer S8R and S6."
                    for name, warning in _POOR_IN_BENDING.items()
                    if name in deck.element_types
                ]
            except (InputError, OtherModelError) as error:
                self.notes.append(
                    f"{deck_path.name} and its sets are not used: {error}".rstrip(".") + "."
                )
        self._has_local_axes = deck is not None and deck.has_local_output
        if recovered is None:
            recovered = recover_alone(expanded)
            recovered.skipped["beam"] += frd.beam_count
            if deck is not None and deck.has_layers:
                self.notes.append("Each layer of a composite shell is read as a cell of its own.")

        self.mesh, collapsed = recovered.mesh, recovered.collapsed
        self.skipped = {kind: count for kind, count in recovered.skipped.items() if count}
        self.notes += recovered.notes
        if expanded.is_shell.any():
            self.notes.append(
                "The shells were written with OUTPUT=2D, which averages stresses through the "
                "thickness and across junctions: they hold no plate bending. Use OUTPUT=3D."
            )
        self._layout = StressLayout(collapsed.rows, np.zeros(self.mesh.cell_count, dtype=bool))
        self._top_ids = expanded.node_ids[collapsed.top]
        self._bottom_ids = expanded.node_ids[collapsed.bottom]
        self._has_faces = collapsed.is_expanded.any()

        self.fields = list(dict.fromkeys(block.name for block in frd.results))
        self._blocks = _stress_blocks(frd.results)
        self.steps = [_step(blocks) for blocks in self._blocks]
        if not self.steps:
            self.notes.append("There are no stresses. Ask for S under *EL FILE in the deck.")

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        if self._has_local_axes:
            cause = "the deck asks for stresses in local axes"
            raise InputError(cause, self.path, remedy="Remove GLOBAL=NO and solve it again")
        (top, bottom), *imaginary = (self._faces(block) for block in self._blocks[index])
        for other_top, other_bottom in imaginary:
            top = _complex(top, other_top)
            bottom = _complex(bottom, other_bottom) if self._has_faces else top
        layout, is_absent = self._layout, np.isnan(top[:, 0]) | np.isnan(bottom[:, 0])
        if is_absent.any():
            rows = np.where(is_absent[layout.rows], NO_ROW, layout.rows)
            layout = StressLayout(rows, layout.at_centre)
        return Stress(layout, top, bottom)

    def _faces(self, block: ResultBlock) -> tuple[np.ndarray, np.ndarray]:
        if block.components != _COMPONENTS:
            cause = f"its components are {' '.join(block.components)}, not {' '.join(_COMPONENTS)}"
            raise InputError(cause, self.path, block.name, "Use the file as CalculiX wrote it")
        ids, values = read_result(self._path, block)
        values[np.isinf(values)] = np.nan

        def at(wanted: np.ndarray) -> np.ndarray:
            if np.array_equal(wanted, ids):
                return values
            rows = positions_of(wanted, ids)
            found = np.full((len(rows), 6), np.nan)
            found[rows != UNKNOWN] = values[rows[rows != UNKNOWN]]
            return found

        top = at(self._top_ids)
        return top, at(self._bottom_ids) if self._has_faces else top


def open_frd(path: Path) -> FrdFile:
    """An FRD file in text or binary form."""
    return FrdFile(path)


def _complex(real: np.ndarray, imaginary: np.ndarray) -> np.ndarray:
    values = real.astype(complex)
    values.imag = imaginary
    return values


def _stress_blocks(results: list[ResultBlock]) -> list[list[ResultBlock]]:
    """Each step's real block, followed by its imaginary one if it has one."""
    steps: list[list[ResultBlock]] = []
    for block in results:
        if block.name == "STRESS":
            steps.append([block])
        elif block.name == "STRESSI" and steps and [b.value for b in steps[-1]] == [block.value]:
            steps[-1].append(block)
    return steps


def _step(blocks: list[ResultBlock]) -> Step:
    block, is_complex = blocks[0], len(blocks) > 1
    if block.analysis == _EIGENMODE:
        state = f"mode shape at {block.value:g} Hz, of arbitrary size"
    elif block.analysis == _BUCKLING:
        state = f"buckling factor {block.value:g}"
    else:
        state = f"{block.value:g} Hz" if is_complex else f"time {block.value:g}"
    return Step(f"*STEP {block.step}, {state}", block.value, is_complex)
