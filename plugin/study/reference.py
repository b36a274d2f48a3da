"""The study reference, from the schema: python -m weldtoe.study.reference > docs/study.md"""

import json
import sys
from collections.abc import Iterator
from inspect import cleandoc
from typing import Any, Literal, get_args, get_origin

from pydantic.fields import FieldInfo

from weldtoe.loadings.loading import LoadingSection
from weldtoe.study.section import Section
from weldtoe.study.study import Study

_INTRODUCTION = """\
# Study reference

A study is a TOML file with `[loading]`, `[vibration]` or both. Paths are relative to it. Unknown
keys are refused. This page is generated from the schema.
"""


def tables_of(section: type[Section], place: str = "") -> Iterator[tuple[str, type[Section]]]:
    """Every table below `section`, each with its dotted place."""
    for key, field in section.model_fields.items():
        for inner in (part for part in _parts(field.annotation) if _is_section(part)):
            name = f"{place}.{key}".lstrip(".")
            if get_origin(field.annotation) is dict:
                name += ".NAME"
            if issubclass(inner, LoadingSection):
                name += f"({get_args(inner.model_fields['kind'].annotation)[0]})"
            yield name, inner
            yield from tables_of(inner, name)


def reference() -> str:
    """The page, in Markdown. A table that occurs in several places is described at the first."""
    places: dict[type[Section], str] = {}
    for place, section in tables_of(Study):
        places.setdefault(section, place)
    lines = [_INTRODUCTION, *_rows(Study, places)]
    for section, place in places.items():
        description = " ".join(cleandoc(section.__doc__ or "").split())
        lines += ["", f"## {place}", "", description, "", *_rows(section, places)]
    return "\n".join([*lines, ""])


def _rows(section: type[Section], places: dict[type[Section], str]) -> Iterator[str]:
    yield "| Key | Default | Meaning |"
    yield "|---|---|---|"
    for key, field in section.model_fields.items():
        parts, text = list(_parts(field.annotation)), " ".join((field.description or "").split())
        choices = [str(v) for part in parts if get_origin(part) is Literal for v in get_args(part)]
        if not all(choice in text for choice in choices):
            text += f" Values: {', '.join(f'`{choice}`' for choice in choices)}."
        if links := [_link(places[part]) for part in parts if _is_section(part)]:
            text += f" See {', '.join(links)}."
        yield f"| `{key}` | {_default(field)} | {text.strip()} |"


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if (
        field.default_factory
        or isinstance(field.default, Section)
        or field.default in (None, (), {}, "")
    ):
        return ""
    return f"`{json.dumps(field.default)}`"


def _link(place: str) -> str:
    anchor = "".join(letter for letter in place.lower() if letter.isalnum() or letter == "_")
    return f"[{place}](#{anchor})"


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _is_section(part: Any) -> bool:
    return not get_origin(part) and isinstance(part, type) and issubclass(part, Section)


if __name__ == "__main__":
    sys.stdout.buffer.write(reference().encode())
