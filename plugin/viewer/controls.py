"""The viewer's two columns: its controls, and the numbers of the picked weld."""

from functools import partial
from typing import TYPE_CHECKING

from weldtoe.figures import BLUE, INK, MUTED, shortened
from weldtoe.maps.quantities import number_text, quantities_of
from weldtoe.maps.scales import hex_colour
from weldtoe.viewer.actors import READOUT_COLOUR
from weldtoe.viewer.panel import Text
from weldtoe.viewer.selection import Selection, point_text

if TYPE_CHECKING:
    from weldtoe.viewer.window import Viewer

Lines = list[list[Text]]

_FADED = "#b4b9c0"
_VALUES_AT = 165
_HELP = (
    "Click a weld to see its numbers.",
    "Drag to turn, Shift-drag to move,",
    "and roll the wheel to zoom.",
)
_KEYS = (
    ("← →", "quantity"),
    ("↑ ↓", "threshold"),
    ("z", "next zone"),
    ("c", "cut across the next axis"),
    (", .", "move the cut"),
    ("k", "keep the other side"),
    ("p", "plating: solid, glass"),
    ("n", "pick the next worst weld"),
    ("f", "go to the picked weld"),
    ("r", "whole model"),
    ("q", "close"),
)


def control_lines(viewer: "Viewer") -> Lines:
    chosen = viewer.selection
    lines = [_heading("Quantity", "← →")]
    for quantity in quantities_of(chosen.scene.result.hotspots):
        is_on = quantity is chosen.quantity
        text = f"{'●' if is_on else '○'}  {quantity.title}"
        lines.append([Text(text, 0, INK, is_on, partial(viewer.show_quantity, quantity))])
    return [*lines, [], *_legend(viewer), [], *_zone(viewer), [], *_cut(viewer)]


def picked_lines(chosen: Selection) -> Lines:
    keys = [[Text(key, 0, BLUE, True), Text(does, 50, MUTED)] for key, does in _KEYS]
    if chosen.picked is None:
        return [*([Text(line)] for line in _HELP), [], *keys]
    result = chosen.scene.result
    spot = result.hotspots.iloc[chosen.picked]
    position = spot[["x_mm", "y_mm", "z_mm"]].to_numpy(dtype=float)
    facts = [
        ("Verdict here", spot["verdict"]),
        *((q.title, number_text(spot[q.name], q.form)) for q in quantities_of(result.hotspots)),
        *(
            (title, number_text(spot[name], ".3g"))
            for name, title in (
                ("target_pof", "Target PoF"),
                ("crack_target_pof", "Target crack PoF"),
                ("threshold_range_mpa", "Threshold, MPa"),
                ("thickness_mm", "Thickness, mm"),
            )
            if name in spot
        ),
        ("Kind", f"{spot['kind']}, {spot['joint']}"),
        ("Element", str(spot["element"])),
    ]
    points = chosen.readout_points()
    return [
        [Text(shortened(spot["weld"], 28), bold=True)],
        [Text(shortened(spot["zone"], 32), 0, MUTED)],
        [],
        *([Text(title, 0, MUTED), Text(value, _VALUES_AT)] for title, value in facts),
        *([Text("Flag", 0, MUTED), Text(flag, _VALUES_AT)] for flag in spot["flags"].split()),
        [],
        [Text("● Hot spot, mm", bold=True)],
        [Text(point_text(position))],
        [Text(f"● Read-out points ({spot['method']})", 0, READOUT_COLOUR, True)],
        *([Text(point_text(point))] for point in points),
        [],
        *keys[-4:],
    ]


def _heading(title: str, keys: str) -> list[Text]:
    return [Text(title, bold=True), Text(keys, 225, BLUE)]


def _legend(viewer: "Viewer") -> Lines:
    chosen = viewer.selection
    colours = [hex_colour(colour) for colour in chosen.scale.colours]
    lines = [_heading("Threshold: click a colour", "↑ ↓")]
    for level, label in reversed(list(enumerate(chosen.scale.labels))):
        is_shown, action = level >= chosen.threshold, partial(viewer.set_threshold, level)
        swatch = Text("■■■" if is_shown else "□□□", 0, colours[level], action=action)
        lines.append([swatch, Text(label, 55, INK if is_shown else _FADED, action=action)])
    return [*lines, [Text("■■■", 0, colours[-1]), Text("Not assessed", 55)]]


def _zone(viewer: "Viewer") -> Lines:
    chosen = viewer.selection
    names = chosen.scene.result.zones["zone"]
    name = "All zones" if chosen.zone is None else shortened(names[chosen.zone], 24)
    back, on = (partial(viewer.step_zone, step) for step in (-1, 1))
    buttons = [Text("◀", 0, BLUE, action=back), Text("▶", 26, BLUE, action=on)]
    return [_heading("Zone", "z"), [*buttons, Text(name, 55, action=on)]]


def _cut(viewer: "Viewer") -> Lines:
    chosen = viewer.selection
    axes = [
        Text(
            f"{'●' if axis == chosen.cut_axis else '○'} {name}",
            x,
            bold=axis == chosen.cut_axis,
            action=partial(viewer.set_cut, axis),
        )
        for axis, name, x in ((None, "none", 0), (0, "x", 85), (1, "y", 140), (2, "z", 195))
    ]
    lines = [_heading("Cut open", "c"), axes]
    if chosen.cut_axis is not None:
        side = "≤" if chosen.cut_keeps_lower else "≥"
        kept = f"{'xyz'[chosen.cut_axis]} {side} {chosen.cut_position():,.0f} mm"
        lines.append(
            [
                Text("◀", 0, BLUE, action=partial(viewer.move_cut, -1)),
                Text("▶", 26, BLUE, action=partial(viewer.move_cut, 1)),
                Text(kept, 55),
                Text("flip", 225, BLUE, action=viewer.flip_cut),
            ]
        )
    glass = Text(
        f"{'☑' if viewer.is_glass else '☐'} See through plating", action=viewer.toggle_glass
    )
    return [*lines, [], [glass]]
