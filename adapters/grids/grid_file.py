"""The result file of every mesh format."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from weldtoe.adapters.assembly import sets_by_position
from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.grids.grid import Grid, select_cells
from weldtoe.adapters.grids.labels import (
    ELEMENT_ID_NAMES,
    NODE_ID_NAMES,
    find_ids,
    sets_from_arrays,
)
from weldtoe.adapters.mesh import Mesh
from weldtoe.adapters.result_file import Field, ResultFile, Step
from weldtoe.adapters.stress import Stress

DAMAGED = "Check that the file is complete, or export it again"


@contextmanager
def library_errors(path: Path) -> Iterator[None]:
    """Turns whatever a library raises on a bad file, even `SystemExit`, into `InputError`."""
    try:
        yield
    except InputError:
        raise
    except (Exception, SystemExit) as error:
        detail = str(error) or type(error).__name__
        raise InputError(f"it cannot be read ({detail})", path, remedy=DAMAGED) from error


class GridFile(ResultFile):
    """A grid whose stresses are named fields."""

    def __init__(self, path: Path | None, grid: Grid) -> None:
        _check(path, grid)
        selection = select_cells(grid)
        self._grid = grid
        self._cells = selection.cells
        self._node_rows = selection.connectivity.astype(np.int64, copy=False)
        points = np.asarray(grid.points, dtype=np.float64)
        if points.shape[1] < 3:
            points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))

        connectivity = self._node_rows
        if grid.in_pieces:
            _, first, group = np.unique(points, axis=0, return_index=True, return_inverse=True)
            connectivity = first[group.ravel()][connectivity]
        node_ids = find_ids(grid.node_arrays, NODE_ID_NAMES)
        element_ids = find_ids(grid.cell_arrays, ELEMENT_ID_NAMES)
        positions = np.arange(len(grid.cell_types))[self._cells]
        labels = {n: a[self._cells] for n, a in grid.cell_arrays.items() if a.size == len(a)}
        mesh = Mesh(
            points=points,
            cell_types=selection.cell_types,
            connectivity=connectivity,
            node_ids=np.arange(1, len(points) + 1) if node_ids is None else node_ids,
            element_ids=positions + 1 if element_ids is None else element_ids[self._cells],
            thickness=np.full(len(positions), np.nan),
            element_sets=sets_from_arrays(labels) | sets_by_position(grid.cell_sets, positions),
            node_sets=grid.node_sets,
        )
        super().__init__(path, mesh)
        self.fields = self._field_names(grid)
        self.skipped = selection.skipped

    def read_field(self, name: str, index: int = 0) -> Field:
        """Where a cell field and a node field share the name, the cell field: it is unaveraged."""
        grid = self._grid_at(index)
        names = grid.component_names.get(name, ())
        if name in grid.cell_arrays:
            values = grid.cell_arrays[name]
            return Field(values.reshape(len(values), -1)[self._cells], None, names)
        if name in grid.node_arrays:
            values = grid.node_arrays[name]
            return Field(values.reshape(len(values), -1), self._node_rows, names)
        remedy = suggest(name, self._field_names(grid))
        raise InputError(f"there is no field '{name}'", self.path, remedy=remedy)

    def _field_names(self, grid: Grid) -> list[str]:
        return list(grid.cell_arrays | grid.node_arrays)

    def _grid_at(self, index: int) -> Grid:
        return self._grid


class GridSeries(GridFile):
    """A grid whose fields change with time. Each time is a step, loaded when asked for."""

    def __init__(self, path: Path, times: list[float], load: Callable[[int], Grid]) -> None:
        super().__init__(path, load(0))
        self.steps = [Step(f"time {time:g}", time) for time in times]
        self._load = load
        self._loaded = 0

    def read_step(self, index: int, thickness: np.ndarray) -> Stress:
        remedy = f"Name top and bottom (shells) or stress (solids): {', '.join(self.fields)}"
        raise InputError("a step of this format needs its fields named", self.path, remedy=remedy)

    def _grid_at(self, index: int) -> Grid:
        if index != self._loaded:
            grid = self._load(index)
            _check(self.path, grid)
            if not np.array_equal(grid.connectivity, self._grid.connectivity):
                remedy = "Export every step on the same mesh"
                raise InputError("its mesh differs", self.path, f"step {index + 1}", remedy)
            self._grid, self._loaded = grid, index
        return self._grid


def open_grids(path: Path, times: list[float], load: Callable[[int], Grid]) -> GridFile:
    """A file with one grid, or with one at each of several times."""
    return GridSeries(path, times, load) if len(times) > 1 else GridFile(path, load(0))


def _check(path: Path | None, grid: Grid) -> None:
    cells, nodes, slots = len(grid.cell_types), len(grid.points), len(grid.connectivity)
    if not (cells and nodes and slots):
        raise InputError("it holds no mesh", path, remedy=DAMAGED)
    is_sound = (
        grid.points.ndim == 2
        and len(grid.offsets) == cells + 1
        and grid.offsets[-1] == slots
        and 0 <= grid.connectivity.min() <= grid.connectivity.max() < nodes
    )
    if not is_sound:
        raise InputError("its cells name nodes that do not exist", path, remedy=DAMAGED)
    for arrays, count in ((grid.cell_arrays, cells), (grid.node_arrays, nodes)):
        for name, values in arrays.items():
            if len(values) != count:
                cause = f"it has {len(values)} rows instead of {count}"
                raise InputError(cause, path, f"field '{name}'", DAMAGED)
