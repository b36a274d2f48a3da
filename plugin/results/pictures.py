"""The maps and the report in an output folder."""

from pathlib import Path
from typing import TYPE_CHECKING

from weldtoe.figures import house_style
from weldtoe.maps.backdrop import Backdrop
from weldtoe.maps.picture import draw_map
from weldtoe.maps.quantities import QUANTITIES
from weldtoe.maps.raster import NoOpenGLError
from weldtoe.maps.scene import Scene
from weldtoe.report.page import write_report
from weldtoe.results.folder import MAPS

if TYPE_CHECKING:
    from weldtoe.results.result import Result


def write_pictures(result: "Result", folder: Path) -> list[str]:
    """Write the maps that the result has, and report.html. Returns messages for the user."""
    scene = Scene.of(result)
    maps, messages = {}, []
    try:
        backdrop = Backdrop(scene)
    except NoOpenGLError as error:
        messages.append(f"The maps were not drawn: {error} Everything else is written.")
    else:
        for name, file in MAPS.items():
            if name in result.hotspots:
                maps[name] = folder / file
                with house_style():
                    draw_map(backdrop, QUANTITIES[name]).savefig(maps[name])
    write_report(scene, maps, folder / "report.html")
    return messages
