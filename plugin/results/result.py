"""The result of a run."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import pyvista as pv

from weldtoe.results import folder as output_folder
from weldtoe.results.files import read_grid, read_table, write_csv, write_grid

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The tables and meshes of one run. Lengths are in mm and stresses in MPa.

    Attributes:
        hotspots: a row for each hot spot.
        welds: a row for each weld, with the columns of its governing hot spot; the worst first.
        zones: a row for each zone, with its lowest class and its worst values.
        mesh: the model, with the results on the elements at the welds.
        lines: a line along the weld for each row of `hotspots`, with its results.
        run: the content of run.json.
    """

    hotspots: pd.DataFrame
    welds: pd.DataFrame
    zones: pd.DataFrame
    mesh: pv.UnstructuredGrid
    lines: pv.PolyData
    run: dict[str, Any]

    @property
    def passed(self) -> bool:
        """Whether every weld meets its targets and has no failing flag."""
        return bool((self.welds["verdict"] == "pass").all())

    @property
    def warnings(self) -> list[str]:
        """What to check before trusting the numbers."""
        return list(self.run["warnings"])

    def __repr__(self) -> str:
        verdicts = self.run["counts"]["welds_by_verdict"]
        listed = ", ".join(f"{count} {verdict}" for verdict, count in verdicts.items() if count)
        return f"<Result: {len(self.hotspots)} hot spots on {len(self.welds)} welds: {listed}>"

    def plot(
        self, quantity: str | None = None, file: str | PathLike[str] | None = None
    ) -> "Figure":
        """Draw a map, as a matplotlib figure. It needs OpenGL, but no display.

        Args:
            quantity: a column of `hotspots`, such as ``"tailored_fat"``, ``"required_fat"``,
                ``"life_years"`` or ``"pof"``. By default the utilisation, or else the crack PoF.
            file: where to save it too: a PNG, PDF or SVG file.
        """
        from weldtoe.maps.picture import plot_map

        return plot_map(self, quantity, file)

    def view(self, quantity: str | None = None) -> None:
        """Open the window of `weldtoe view`, and return when it is closed."""
        from weldtoe.viewer.window import view

        view(self, quantity)

    def save(
        self, folder: str | PathLike[str], *, report: bool = True, parquet: bool = False
    ) -> list[str]:
        """Write the result's files, which replace those of an earlier run all at once.

        Args:
            folder: it is made if need be. Other files in it are left alone.
            report: whether to draw the maps and write report.html.
            parquet: whether to write the tables as Parquet too.

        Returns:
            Messages about files that could not be made, such as maps where there is no OpenGL.
        """
        messages: list[str] = []
        inputs = [Path(file) for file in self.run["checksums"]]
        with output_folder.replacing(Path(folder), inputs) as staging:
            # VTK and Arrow both write without Python's lock, so they do it side by side.
            with ThreadPoolExecutor(1) as thread:
                tables = thread.submit(self._write_tables, staging, parquet)
                write_grid(self.mesh, staging / "mesh.vtu")
                write_grid(self.lines, staging / "lines.vtp")
            tables.result()
            if report:
                from weldtoe.results.pictures import write_pictures

                messages = write_pictures(self, staging)
            output_folder.write_record(self.run, staging)
        return messages

    def _write_tables(self, folder: Path, parquet: bool) -> None:
        for name in output_folder.TABLES:
            write_csv(getattr(self, name), folder / f"{name}.csv")
            if parquet:
                getattr(self, name).to_parquet(folder / f"{name}.parquet", index=False)

    @classmethod
    def load(cls, folder: str | PathLike[str]) -> "Result":
        """The result that `weldtoe run` or `save` wrote into a folder."""
        folder = Path(folder)
        run = output_folder.read_record(folder)
        return cls(
            **{name: read_table(folder / f"{name}.csv") for name in output_folder.TABLES},
            mesh=read_grid(folder / "mesh.vtu"),
            lines=read_grid(folder / "lines.vtp"),
            run=run,
        )
