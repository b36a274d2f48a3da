"""Nastran's OP2 results, through pyNastran."""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

import numpy as np

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.grids.grid_file import library_errors
from weldtoe.adapters.nastran.bulk import ELEMENT_CARDS
from weldtoe.adapters.nastran.deck import read_deck_beside
from weldtoe.adapters.nastran.op2_bulk import bulk_of
from weldtoe.adapters.nastran.results import NastranFile, StressTable, describe_step
from weldtoe.adapters.result_file import Step

_RESULTS = {f"{card.lower()}_stress": card for card in ELEMENT_CARDS}
_STATIC = 1


class Op2File(NastranFile):
    """pyNastran reads the stresses of every step when the file is opened."""

    def __init__(self, path: Path, model: Any) -> None:
        has_mesh = model.nodes and model.elements
        super().__init__(path, bulk_of(model) if has_mesh else read_deck_beside(path))
        self._path = path
        steps: dict[tuple[int, str, int], Step] = {}
        parts = defaultdict(list)
        for name, card in _RESULTS.items():
            for key, result in getattr(model.op2_results.stress, name).items():
                if name not in self.fields:
                    self.fields.append(name)
                if not result.is_sort1:
                    cause = "stresses that are sorted by element (SORT2) are not read"
                    raise InputError(cause, path, name, "Ask for STRESS(SORT1)")
                for time in range(len(result.data)):
                    state = int(result.isubcase), str(key), time
                    steps[state] = _step(result, time)
                    parts[state].append((card, result, time))
        self._parts = [parts[state] for state in sorted(steps)]
        self._set_steps([steps[state] for state in sorted(steps)])

    def _tables(self, index: int) -> Iterator[StressTable]:
        with library_errors(self._path):
            return iter([_table(*part) for part in self._parts[index]])


def open_op2(path: Path) -> Op2File:
    """An OP2 file, with the deck of the same name where it holds no mesh."""
    with warnings.catch_warnings(), redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        warnings.simplefilter("ignore")
        try:
            from pyNastran.op2.op2_geom import OP2Geom
        except (ImportError, AttributeError) as error:
            cause = "reading OP2 files needs pyNastran, with a numpy below 2"
            raise InputError(cause, path, remedy='Run: pip install "weldtoe[op2]"') from error
        with library_errors(path):
            _refuse_if_cut_short(path)
            model = OP2Geom(debug=None)
            model.include_exclude_results(include_results=[f"stress.{name}" for name in _RESULTS])
            model.read_op2(str(path), build_dataframe=False, skip_undefined_matrices=True)
            return Op2File(path, model)


def _refuse_if_cut_short(path: Path) -> None:
    """pyNastran may return what it has read so far. A whole file ends with a record of zero."""
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 16, 0))
        end = file.read()
    markers = (size.to_bytes(4, order) for size in (4, 8) for order in ("little", "big"))
    if not any(end.endswith(marker + bytes(max(marker)) + marker) for marker in markers):
        cause = "the file is cut short, or is no binary OP2 file"
        raise InputError(cause, path, remedy="Check that Nastran finished, and copy it again")


def _step(result: Any, time: int) -> Step:
    label = str(result.label).removesuffix(f"SUBCASE {result.isubcase}")
    title = f"subcase {result.isubcase} {label}".strip()
    value = 0.0 if result.analysis_code == _STATIC else float(str(result._times[time]))
    return describe_step(title, result.analysis_code, value, round(value), result.is_complex)


def _table(card: str, result: Any, time: int) -> StressTable:
    ids, nodes = result.element_node.T
    count = 1 + int(np.count_nonzero(np.diff(ids)))
    if not card.startswith(("CQUAD", "CTRIA")):
        values = result.data[time, :, :6].reshape(count, -1, 6)
        systems = result.element_cid[:count, 1]
        nodes = nodes.reshape(count, -1)[:, 1:]
        return StressTable(card, ids.reshape(count, -1)[:, 0], nodes, values, systems=systems)
    data = result.data[time, : len(ids)]
    fibres, values = (
        (result.fiber_distance[: len(ids)], data[:, :3])
        if result.is_complex
        else (data[:, 0], data[:, 1:4])
    )
    return StressTable(
        card,
        ids.reshape(count, -1)[:, 0],
        nodes.reshape(count, -1, 2)[:, 1:, 0],
        values.reshape(count, -1, 2, 3),
        fibres.reshape(count, -1, 2),
    )
