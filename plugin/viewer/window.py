"""The viewer's window, and what its keys and clicks do."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pyvista as pv
from vtkmodules.vtkInteractionStyle import vtkInteractorStyleTrackballCamera

from weldtoe.adapters.errors import InputError
from weldtoe.maps.quantities import Quantity, find_quantity, quantities_of
from weldtoe.maps.raster import can_open_window
from weldtoe.maps.scales import scale_of
from weldtoe.maps.scene import Scene
from weldtoe.viewer import panel
from weldtoe.viewer.actors import Actors
from weldtoe.viewer.controls import control_lines, picked_lines
from weldtoe.viewer.picking import nearest_stretch
from weldtoe.viewer.selection import Selection

if TYPE_CHECKING:
    from weldtoe.results.result import Result

_SIZE = (1400, 850)
_CLICK_PIXELS = 4
_CUT_STEP = 0.025
_CLOSE_UP_THICKNESSES = 12


def view(result: "Result", quantity: str | None) -> None:
    """See `Result.view`."""
    first = find_quantity(result.hotspots, quantity)
    if not can_open_window():
        remedy = "Run it on a desktop, or open report.html, which has a 3D view too"
        raise InputError("there is no display for a window", remedy=remedy)
    Viewer(Scene.of(result), first).plotter.show(interactive=True)


class Viewer:
    """Three strips side by side: the controls, the model, and the picked weld."""

    def __init__(self, scene: Scene, quantity: Quantity) -> None:
        result = scene.result
        self.selection = Selection(
            scene, quantity, scale_of(quantity, result.hotspots, result.zones)
        )
        self.is_glass = False
        self._pressed_at = (0, 0)
        self._next_worst = 0
        self.plotter = plotter = pv.Plotter(
            shape=(1, 3),
            border=False,
            window_size=list(_SIZE),
            title="weldtoe",
            off_screen=False,
            notebook=False,
            theme=pv.themes.DocumentTheme(),
        )
        left, self._renderer, right = plotter.renderers
        self.controls, self._numbers = panel.Panel(left), panel.Panel(right)
        for strip in (left, right):
            strip.set_background("#f4f5f7")
            strip.InteractiveOff()
        plotter.subplot(0, 1)
        self.actors = Actors(plotter, scene)
        plotter.add_axes(viewport=(0, 0, 0.15, 0.15))
        self._bind_events()
        self.actors.show_welds(self.selection)
        self._lay_out()
        self._look_at_all()
        if scene.viewpoint.cut is not None:
            self.set_cut(int(np.argmax(np.abs(scene.viewpoint.frame[1]))))

    def show_quantity(self, quantity: Quantity) -> None:
        chosen, result = self.selection, self.selection.scene.result
        chosen.quantity, chosen.threshold = quantity, 0
        chosen.scale = scale_of(quantity, result.hotspots, result.zones)
        self._filter()

    def step_quantity(self, step: int) -> None:
        known = quantities_of(self.selection.scene.result.hotspots)
        self.show_quantity(known[(known.index(self.selection.quantity) + step) % len(known)])

    def set_threshold(self, level: int) -> None:
        self.selection.threshold = max(min(level, self.selection.scale.not_assessed - 1), 0)
        self._filter()

    def step_zone(self, step: int) -> None:
        options = [None, *range(len(self.selection.scene.result.zones))]
        self.selection.zone = options[(options.index(self.selection.zone) + step) % len(options)]
        self._filter()

    def set_cut(self, axis: int | None) -> None:
        """The part nearer to the eye goes."""
        self.selection.cut_axis, self.selection.cut_share = axis, 0.5
        self.selection.cut_keeps_lower = self._renderer.camera.direction[axis or 0] < 0
        self.move_cut(0)

    def move_cut(self, steps: int) -> None:
        share = self.selection.cut_share + steps * _CUT_STEP
        self.selection.cut_share = float(np.clip(share, 0, 1))
        self.actors.show_cut(self.selection)
        self._redraw()

    def flip_cut(self) -> None:
        self.selection.cut_keeps_lower = not self.selection.cut_keeps_lower
        self.move_cut(0)

    def toggle_glass(self) -> None:
        self.is_glass = not self.is_glass
        self.actors.show_glass(self.is_glass)
        self._redraw()

    def pick(self, row: int | None) -> None:
        self.selection.picked = row
        self.actors.show_picked(self.selection)
        self._redraw()

    def project(self, points: np.ndarray) -> np.ndarray:
        """(..., 3) points in mm to the window's pixels: right, up and towards the eye."""
        camera, size = self._renderer.camera, np.array(self._renderer.GetSize())
        turn = pv.array_from_vtkmatrix(camera.GetViewTransformMatrix())[:3, :3]
        pixels = (points - camera.focal_point) @ turn.T * size[1] / (2 * camera.parallel_scale)
        return np.asarray(pixels + np.append(self._renderer.GetOrigin() + size / 2, 0))

    def _bind_events(self) -> None:
        chosen = self.selection
        keys: dict[str, Callable[[], None]] = {
            "Right": partial(self.step_quantity, 1),
            "Left": partial(self.step_quantity, -1),
            "Up": lambda: self.set_threshold(chosen.threshold + 1),
            "Down": lambda: self.set_threshold(chosen.threshold - 1),
            "z": partial(self.step_zone, 1),
            "c": lambda: self.set_cut({None: 0, 0: 1, 1: 2}.get(chosen.cut_axis)),
            "comma": partial(self.move_cut, -1),
            "period": partial(self.move_cut, 1),
            "k": self.flip_cut,
            "p": self.toggle_glass,
            "n": self._pick_next_worst,
            "f": self._look_at_picked,
            "r": self._look_at_all,
            "Escape": partial(self.pick, None),
            "q": self.plotter.iren.terminate_app,
        }
        interactor = self.plotter.iren.interactor
        # VTK's and PyVista's own keys would turn on wireframes, stereo and the like.
        self.plotter.iren.clear_key_event_callbacks()
        style = vtkInteractorStyleTrackballCamera()
        style.SetDefaultRenderer(self._renderer)
        style.AddObserver("CharEvent", lambda *_: None)
        style.AddObserver("LeftButtonPressEvent", lambda *_: self._press(style))
        style.AddObserver("LeftButtonReleaseEvent", lambda *_: self._release(style))
        self.plotter.iren.style = style
        interactor.AddObserver(
            "KeyPressEvent", lambda *_: keys.get(interactor.GetKeySym(), lambda: None)()
        )
        interactor.AddObserver("ConfigureEvent", lambda *_: self._lay_out())

    def _press(self, style: vtkInteractorStyleTrackballCamera) -> None:
        self._pressed_at = x, y = style.GetInteractor().GetEventPosition()
        if self._renderer.IsInViewport(x, y):
            style.OnLeftButtonDown()
        else:
            self.controls.press(x, y)

    def _release(self, style: vtkInteractorStyleTrackballCamera) -> None:
        style.OnLeftButtonUp()
        pointer = style.GetInteractor().GetEventPosition()
        is_click = np.abs(np.subtract(pointer, self._pressed_at)).max() <= _CLICK_PIXELS
        if is_click and self._renderer.IsInViewport(*pointer):
            self.pick(self._hot_spot_at(*pointer))

    def _hot_spot_at(self, x: int, y: int) -> int | None:
        chosen, renderer = self.selection, self._renderer
        stretches, shown = chosen.scene.stretches, self.actors.shown
        shown = shown[chosen.keeps(stretches.ends[shown]).any(axis=1)]
        renderer.SetDisplayPoint(x, y, renderer.GetZ(x, y))
        renderer.DisplayToWorld()
        depth = self.project(np.array(renderer.GetWorldPoint()[:3]))[2]
        nearest = nearest_stretch(self.project(stretches.ends[shown]), np.array([x, y]), depth)
        if nearest is None:
            return None
        rows = chosen.rows()
        return chosen.worst_of(rows[stretches.of_hot_spots[rows] == shown[nearest]])

    def _pick_next_worst(self) -> None:
        result, rows = self.selection.scene.result, self.selection.rows()
        names = result.hotspots["weld"].iloc[rows]
        ranked = result.welds["weld"][result.welds["weld"].isin(names.unique())]
        if len(ranked):
            weld = ranked.iloc[self._next_worst % len(ranked)]
            self._next_worst += 1
            self.pick(self.selection.worst_of(rows[(names == weld).to_numpy(dtype=bool)]))

    def _look_at_picked(self) -> None:
        if self.selection.picked is None:
            return
        spot = self.selection.scene.result.hotspots.iloc[self.selection.picked]
        position, direction, normal = (
            spot[[form.format(axis) for axis in "xyz"]].to_numpy(dtype=float)
            for form in ("{}_mm", "dir_{}", "normal_{}")
        )
        # From the open corner between the assessed face and the weld, so nothing is in the way.
        eye = 0.7 * normal + 0.55 * direction + 0.45 * np.cross(normal, direction)
        reach = _CLOSE_UP_THICKNESSES * np.nan_to_num(spot["thickness_mm"], nan=10)
        self._look(position, eye, normal, reach)

    def _look_at_all(self) -> None:
        scene = self.selection.scene
        axes, (width, height) = scene.viewpoint.axes, self._renderer.GetSize()
        turned = scene.plating.points @ axes.T
        low, high = turned.min(axis=0), turned.max(axis=0)
        reach = 0.55 * max((high - low)[1], (high - low)[0] * height / width)
        self._look((low + high) / 2 @ axes, axes[2], axes[1], reach)

    def _look(self, at: np.ndarray, eye: np.ndarray, up: np.ndarray, reach: float) -> None:
        distance = 3 * self.selection.scene.result.mesh.length
        self._renderer.camera_position = [at + eye * distance, at, up]
        self._renderer.camera.parallel_projection = True
        self._renderer.camera.parallel_scale = reach
        self._renderer.camera.OrthogonalizeViewUp()
        self._redraw()

    def _filter(self) -> None:
        self._next_worst = 0
        self.actors.show_welds(self.selection)
        self._redraw()

    def _lay_out(self) -> None:
        share = min(panel.WIDTH / self.plotter.render_window.GetSize()[0], 0.4)
        edges = (0, share, 1 - share, 1)
        for renderer, left, right in zip(self.plotter.renderers, edges, edges[1:], strict=False):
            renderer.SetViewport(left, 0, right, 1)
        self._redraw()

    def _redraw(self) -> None:
        self.controls.show(control_lines(self))
        self._numbers.show(picked_lines(self.selection))
        self.plotter.render()
