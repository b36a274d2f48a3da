"""What the headings of a table of stresses mean."""

import re
from dataclasses import dataclass

from weldtoe.adapters.errors import InputError
from weldtoe.adapters.fields import component_of
from weldtoe.adapters.tables import Table
from weldtoe.adapters.tables.units import unit_size

TOP, BOTTOM, MIDDLE, NO_FACE = "top", "bottom", "middle", ""

_FACES = {
    **dict.fromkeys(("top", "upper", "spos", "pos", "z2"), TOP),
    **dict.fromkeys(("bottom", "bot", "lower", "sneg", "neg", "z1"), BOTTOM),
    **dict.fromkeys(("middle", "mid"), MIDDLE),
}
_REAL, _IMAGINARY = {"re", "real"}, {"im", "imag", "imaginary"}
_POLAR = {"mag", "magnitude", "amp", "amplitude", "phase"}
_OTHER_WORDS = {"s", "stress", "sig", "sigma", "tau", "σ", "τ", "normal", "shear", "global", "in"}
_COMPONENT = re.compile(r"(?:s|si|sig|sigma|stress|tau|t|σ|τ)?([xyz]{2}|[123]{2})|s([xyz])")
_WORD = re.compile(r"[^\s_()\[\],]+/[^\s_()\[\],]+|[^\W_]+")


@dataclass(frozen=True)
class StressColumn:
    """A column of one component.

    Attributes:
        position: in the table, from 0.
        component: one of `COMPONENTS`.
        is_numbered: whether it is named as S12 is, and not as SXY.
        face: `TOP`, `BOTTOM`, `MIDDLE` or `NO_FACE`.
        is_imaginary: whether it is the imaginary part.
        mpa_per_unit: the size of the unit that its heading states, if any.
    """

    position: int
    component: str
    is_numbered: bool
    face: str
    is_imaginary: bool
    mpa_per_unit: float | None


def face_of(text: str) -> str | None:
    """The face that a cell such as ``SNEG, (fraction = -1.0)`` names; None if it is unclear."""
    faces = {_FACES[word] for word in re.findall(r"[^\W_]+", text.casefold()) if word in _FACES}
    if len(faces) == 1:
        return faces.pop()
    return NO_FACE if text.strip('"-–') == "" else None


def stress_columns(table: Table) -> list[StressColumn]:
    """Other columns, such as coordinates, strains and von Mises stress, are passed over."""
    columns: dict[tuple[str, str, bool], StressColumn] = {}
    for position, header in enumerate(table.headers):
        if (column := _parse(table, position)) is None:
            continue
        first = columns.setdefault((column.component, column.face, column.is_imaginary), column)
        if first is not column:
            raise InputError(
                f"'{table.headers[first.position].text}' and '{header.text}' are the same "
                "component",
                table.path,
                "header",
                "Remove one, or add top and bottom, or real and imag, to their names",
            )
    return list(columns.values())


def _parse(table: Table, position: int) -> StressColumn | None:
    header = table.headers[position]
    words = _WORD.findall(header.text.casefold())
    matches = [match for word in words if (match := _COMPONENT.fullmatch(word))]
    if len(matches) != 1:
        return None
    sizes = [size for word in words if (size := unit_size(word, "stress"))]
    known = _OTHER_WORDS | _REAL | _IMAGINARY | _FACES.keys() | {matches[0][0]}
    unknown = {word for word in words if word not in known and not unit_size(word, "stress")}
    place = f"column '{header.text}'"
    if unknown & _POLAR:
        remedy = "Export the real and the imaginary part"
        raise InputError("magnitude and phase are not read", table.path, place, remedy)
    # Another word in the name makes it another quantity. In brackets it may be a unit.
    if unknown & set(_WORD.findall(header.name.casefold())):
        return None
    if unknown and header.multiplier == 1:
        cause = f"'{min(unknown)}' is not a unit of stress, a face or a complex part"
        raise InputError(cause, table.path, place, "Remove it, or write such as SXX top (MPa)")
    axes = matches[0][1] or 2 * matches[0][2]
    return StressColumn(
        position,
        component_of(axes) or "",
        axes.isdigit(),
        face_of(header.text) or NO_FACE,
        bool(_IMAGINARY.intersection(words)),
        sizes[0] if sizes else None,
    )
