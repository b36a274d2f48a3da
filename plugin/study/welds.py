"""The [welds] table: what the engineer adds, names and excludes."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.hotspot.choices import Addition, Choices, Point, Selection
from weldtoe.hotspot.spots import Joint, Kind
from weldtoe.study.section import Positive, Section

Name = Annotated[str, Field(min_length=1)]
Names = str | Annotated[tuple[str, ...], Field(min_length=1)]


class SelectionSection(Section):
    """Some hot spots. Where several conditions are given, all must hold."""

    set: Names | None = None
    """One or more sets of the model. An element set holds the hot spots on its elements, a node
    set those on welds along its nodes."""
    box: tuple[Point, Point] | None = None
    """Two opposite corners, `[[x, y, z], [x, y, z]]`, in mm like the coordinates in the results."""
    weld: Names | None = None
    """One or more weld names. `*` matches any text."""
    between: tuple[str, str] | None = None
    """Two sets: the welds along which they meet."""
    near: Point | None = None
    """A point in mm: the weld that passes through it."""
    joint: Literal["tee", "cruciform", "skew", "corner", "butt", "solid"] | None = None
    """The welds of this joint."""
    kind: Literal["side", "end", "edge"] | None = None
    """The hot spots of this kind."""

    @model_validator(mode="after")
    def _selects_something(self) -> Self:
        if all(getattr(self, key) is None for key in SelectionSection.model_fields):
            remedy = f"Give one or more of: {', '.join(SelectionSection.model_fields)}"
            raise InputError("this selects no hot spots", remedy=remedy)
        return self

    def selection(self, place: str) -> Selection:
        return Selection(
            place,
            welds=_as_tuple(self.weld),
            sets=_as_tuple(self.set),
            between=self.between,
            box=self.box,
            near=self.near,
            joint=Joint[self.joint.upper()] if self.joint else None,
            kind=Kind[self.kind.upper()] if self.kind else None,
        )


class RenameSection(SelectionSection):
    """A name for the welds of the selected hot spots."""

    name: Name
    """If several welds get it, each keeps its place after it, as in `hopper_1200_700_0`."""


class AddSection(Section):
    """A weld that the mesh does not show, such as a butt between equal plates."""

    name: Name | None = None
    """Its name in the results."""
    nodes: Annotated[tuple[int, ...], Field(min_length=2)] | None = None
    """Node ids along it, in order. Each is joined to the next by the shortest line of element
    edges, so the two ends of a straight weld will do."""
    points: Annotated[tuple[Point, ...], Field(min_length=2)] | None = None
    """Likewise, points in mm. Each stands for its nearest node."""
    between: tuple[str, str] | None = None
    """Two sets: the element edges along which they meet."""

    @model_validator(mode="after")
    def _has_one_line(self) -> Self:
        if sum(line is not None for line in (self.nodes, self.points, self.between)) != 1:
            raise InputError("the weld needs one line", remedy="Give nodes, points or between")
        return self


class WeldsSection(Section):
    """How welds are found. They are added first, then renamed, then excluded."""

    corner_angle_deg: Annotated[float, Field(ge=1, le=120)] = Choices.corner_angle
    """The least kink between two plates that makes a corner joint."""
    thickness_step_mm: Positive = Choices.thickness_step
    """The least step in thickness that makes a butt."""
    add: tuple[AddSection, ...] = ()
    rename: tuple[RenameSection, ...] = ()
    exclude: tuple[SelectionSection, ...] = ()

    def choices(self) -> Choices:
        return Choices(
            corner_angle=self.corner_angle_deg,
            thickness_step=self.thickness_step_mm,
            added=tuple(
                Addition(
                    f"welds.add[{n}]", add.name, add.nodes or (), add.points or (), add.between
                )
                for n, add in enumerate(self.add, 1)
            ),
            named=tuple(
                (entry.name, entry.selection(f"welds.rename[{n}]"))
                for n, entry in enumerate(self.rename, 1)
            ),
            excluded=tuple(
                entry.selection(f"welds.exclude[{n}]") for n, entry in enumerate(self.exclude, 1)
            ),
        )


def _as_tuple(names: Names | None) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else names or ()
