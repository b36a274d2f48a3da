"""The model in the viewer's picture: plating, weld lines, and the picked hot spot."""

import numpy as np
import pyvista as pv
from vtkmodules.vtkCommonDataModel import vtkPlane

from weldtoe.figures import INK
from weldtoe.maps.scene import Scene
from weldtoe.maps.stretches import UNSELECTED
from weldtoe.viewer.selection import Selection

READOUT_COLOUR = "#c2189b"

_LIFT_PIXELS = 5
_MANY_STRETCHES = 30_000


class Actors:
    """`shown` holds the stretches that are drawn."""

    def __init__(self, plotter: pv.Plotter, scene: Scene) -> None:
        self._plotter, self._scene, self._renderer = plotter, scene, plotter.renderer
        self.shown = np.empty(0, dtype=int)
        self._surface = scene.plating.surface()
        self._surface.cell_data["colour"] = np.zeros((self._surface.n_cells, 3), dtype=np.uint8)
        self._plating = plotter.add_mesh(
            self._surface, scalars="colour", rgb=True, ambient=0.62, diffuse=0.4
        )
        self._outline = self._add(scene.plating.outline(), color="#8d9096", line_width=1)
        self._welds: pv.Actor | None = None
        self._marks: list[pv.Actor] = []
        self._renderer.AddObserver("StartEvent", lambda *_: self._lift())

    def show_welds(self, chosen: Selection) -> None:
        scene = self._scene
        tints = chosen.scale.plating(len(scene.result.zones))
        self._surface.cell_data["colour"][:] = tints[scene.plating.zone]
        levels = scene.stretches.levels(chosen.scale, chosen.rows())
        # Among lines at the same depth, the last one drawn is seen.
        order = np.argsort(levels, kind="stable")
        self.shown = order[levels[order] != UNSELECTED]
        lines = _lines(scene.stretches.ends[self.shown])
        lines.cell_data["colour"] = chosen.scale.colours[levels[self.shown]]
        if self._welds:
            self._renderer.remove_actor(self._welds, render=False)
        width = 2 if len(self.shown) > _MANY_STRETCHES else 5
        self._welds = self._add(lines, scalars="colour", rgb=True, line_width=width)
        self.show_cut(chosen)

    def show_cut(self, chosen: Selection) -> None:
        for actor in filter(None, (self._plating, self._outline, self._welds)):
            actor.mapper.RemoveAllClippingPlanes()
            if chosen.cut_axis is not None:
                plane, axis = vtkPlane(), np.eye(3)[chosen.cut_axis]
                plane.SetOrigin(axis * chosen.cut_position())
                plane.SetNormal(-axis if chosen.cut_keeps_lower else axis)
                actor.mapper.AddClippingPlane(plane)

    def show_glass(self, is_glass: bool) -> None:
        self._plating.prop.opacity = 0.25 if is_glass else 1

    def show_picked(self, chosen: Selection) -> None:
        for actor in self._marks:
            self._renderer.remove_actor(actor, render=False)
        self._marks = []
        if chosen.picked is None:
            return
        hotspots, stretches = self._scene.result.hotspots, self._scene.stretches
        spot = hotspots.iloc[chosen.picked]
        position = spot[["x_mm", "y_mm", "z_mm"]].to_numpy(dtype=float)
        weld = np.unique(stretches.of_hot_spots[(hotspots["weld"] == spot["weld"]).to_numpy(bool)])
        points = chosen.readout_points()
        paths = np.stack([np.broadcast_to(position, points.shape), points], axis=1)
        dots = {"render_points_as_spheres": True, "point_size": 13}
        marks = (
            self._add(_lines(stretches.ends[weld]), color=INK, line_width=1.5),
            self._add(_lines(paths), color=READOUT_COLOUR, line_width=2),
            self._add(pv.PolyData(position[None]), color=INK, **dots),
            self._add(pv.PolyData(points), color=READOUT_COLOUR, **dots),
        )
        self._marks = [actor for actor in marks if actor]

    def _add(self, mesh: pv.PolyData, **style: object) -> pv.Actor | None:
        if not mesh.n_points:
            return None
        options = {"lighting": False, "reset_camera": False, "render": False}
        return self._plotter.add_mesh(mesh, **options, **style)

    def _lift(self) -> None:
        """Lines move a little towards the eye, or the plating that they lie on would hide them."""
        camera = self._renderer.GetActiveCamera()
        pixel = 2 * camera.GetParallelScale() / max(self._renderer.GetSize()[1], 1)
        lift = -np.array(camera.GetDirectionOfProjection()) * pixel * _LIFT_PIXELS
        lifted = [(self._outline, 0.3), (self._welds, 1), *((mark, 2) for mark in self._marks)]
        for actor, share in lifted:
            if actor:
                actor.SetPosition(lift * share)
        self._renderer.ResetCameraClippingRange()


def _lines(ends: np.ndarray) -> pv.PolyData:
    lines = pv.PolyData()
    if len(ends):
        lines.points = ends.reshape(-1, 3)
        lines.lines = pv.CellArray.from_regular_cells(np.arange(2 * len(ends)).reshape(-1, 2))
    return lines
