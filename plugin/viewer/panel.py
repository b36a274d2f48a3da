"""A column of text and buttons over the viewer's picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import pyvista as pv
from vtkmodules.vtkCommonCore import VTK_FONT_FILE
from vtkmodules.vtkRenderingCore import vtkTextActor

from weldtoe.figures import INK

WIDTH = 290
LINE = 21

_LEFT = 16
_FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")


@dataclass(frozen=True)
class Text:
    """A piece of a line. With an `action`, it is a button as far as the next piece.

    Attributes:
        x: where it starts, in pixels from the panel's left margin.
    """

    text: str
    x: int = 0
    colour: str = INK
    bold: bool = False
    action: Callable[[], None] | None = None


class Panel:
    """Lines of text, from the top of the window down, on a renderer of their own."""

    def __init__(self, renderer: pv.Renderer) -> None:
        self._renderer = renderer
        self._actors: list[vtkTextActor] = []
        self.buttons: list[tuple[Text, tuple[int, int, int, int]]] = []
        """Each button with its left, bottom, right and top in the window."""

    def show(self, lines: Sequence[Sequence[Text]]) -> None:
        for actor in self._actors:
            self._renderer.RemoveViewProp(actor)
        self._actors, self.buttons = [], []
        origin, top = self._renderer.GetOrigin()[0], self._renderer.GetSize()[1] - 10
        # A low window gets closer lines, so that nothing falls off it.
        pitch = min(LINE, top / (sum(1 if line else 0.5 for line in lines) + 0.5))
        y = float(top)
        for line in lines:
            y -= pitch if line else pitch / 2
            for piece, end in zip(line, [*(p.x for p in line[1:]), WIDTH], strict=False):
                self._actors.append(_actor(piece, round(y), round(pitch * 0.63)))
                self._renderer.AddViewProp(self._actors[-1])
                left = origin + _LEFT
                if piece.action:
                    box = (left + piece.x - 6, round(y), left + end - 6, round(y + pitch))
                    self.buttons.append((piece, box))

    def press(self, x: int, y: int) -> None:
        for piece, (left, bottom, right, top) in self.buttons:
            if piece.action and left <= x < right and bottom <= y < top:
                piece.action()
                return


def _actor(piece: Text, y: int, size: int) -> vtkTextActor:
    actor = vtkTextActor()
    # VTK would take text between dollar signs for a formula, and a bar for a column's end.
    actor.SetInput(piece.text.replace("$", r"\$").replace("|", "¦"))
    actor.SetPosition(_LEFT + piece.x, y)
    style = actor.GetTextProperty()
    # VTK's own fonts lack Greek letters and signs.
    style.SetFontFamily(VTK_FONT_FILE)
    style.SetFontFile(str(_FONTS / ("DejaVuSans-Bold.ttf" if piece.bold else "DejaVuSans.ttf")))
    style.SetFontSize(size)
    style.SetColor(pv.Color(piece.colour).float_rgb)
    return actor
