"""TOML files into sections, with every fault told in the user's terms."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.adapters.tables.decode import read_text
from weldtoe.study.section import Section

SectionT = TypeVar("SectionT", bound=Section)

LARGEST_FILE_BYTES = 50_000_000
_WRONG_SHAPE = ("_type", "_parsing", "is_instance_of")


def load_toml(path: str | Path, section: type[SectionT]) -> SectionT:
    """Read and validate a TOML file. Paths in it are relative to its folder."""
    path = Path(path)
    if path.is_file() and path.stat().st_size > LARGEST_FILE_BYTES:
        raise InputError("larger than 50 MB", path, remedy="Give the TOML file, not a result file")
    text = read_text(path).replace("\r\n", "\n").replace("\r", "\n")
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(str(error), text, path) from None
    if not table:
        raise InputError("the file is empty", path, remedy="Start from an example in the manual")
    try:
        return validate(table, section, path.absolute().parent)
    except InputError as error:
        raise locate(error, path) from None


def validate(table: Mapping[str, Any], section: type[SectionT], folder: Path) -> SectionT:
    """Build a section from plain data. An `InputError` has the dotted key as its place."""
    try:
        return section.model_validate(dict(table), context={"folder": folder})
    except ValidationError as errors:
        # Each member of a union objects. The one that got furthest has the real cause.
        error = min(errors.errors(), key=lambda e: e["type"].endswith(_WRONG_SHAPE))
        raise _explain(error, table) from None


def locate(error: InputError, path: Path | None) -> InputError:
    """Give an error that names no file this TOML file, and the line of its key."""
    if error.file is not None or path is None:
        return error
    line = _line_of(error.place or "", read_text(path))
    place = f"line {line}, {error.place}" if line else error.place
    return InputError(error.cause, path, place, error.remedy)


def _syntax_error(message: str, text: str, path: Path) -> InputError:
    found = re.fullmatch(r"(.*) \(at (line (\d+), column \d+|end of document)\)", message)
    if not found:
        return InputError(f"not valid TOML: {message}", path, remedy="Check the file's brackets")
    line = text.split("\n")[int(found[3]) - 1] if found[3] else ""
    if "\\" in line:
        remedy = "Write a Windows path with forward slashes, or in single quotes"
    elif re.search("[“”‘’]", line):
        remedy = 'Use straight quotes (")'
    elif re.search(r"=\s*-?\d+,\d", line):
        remedy = "Write numbers with a decimal point"
    else:
        remedy = "Put text in quotes, give each key once, and close every bracket"
    return InputError(f"not valid TOML: {found[1]}", path, found[2], remedy)


def _explain(error: ErrorDetails, table: Mapping[str, Any]) -> InputError:
    place, context, given = _dotted(error, table), error.get("ctx", {}), error["input"]
    inner = context.get("error")
    if isinstance(inner, InputError):
        if inner.file is not None:
            return inner
        place = ".".join(part for part in (place, inner.place) if part)
        return InputError(inner.cause, None, place, inner.remedy)
    if inner is not None:
        return InputError(str(inner), place=place)
    if error["type"] == "missing":
        return InputError("this key is missing", place=place, remedy="Add it")
    if error["type"] == "literal_error":
        known = re.findall(r"'([^']*)'", context["expected"]) or [context["expected"]]
        return InputError(f"unknown value {given!r}", None, place, suggest(str(given), known))
    if error["type"] in ("union_tag_invalid", "union_tag_not_found"):
        key, tag = context["discriminator"].strip("'"), context.get("tag")
        if tag is None:
            return InputError("this key is missing", None, f"{place}.{key}", "Add it")
        known = re.findall(r"'([^']*)'", context["expected_tags"])
        return InputError(f"unknown value '{tag}'", None, f"{place}.{key}", suggest(tag, known))
    remedy = re.sub(r"^(Input|Value|List|Tuple|String|Dictionary) should", "It must", error["msg"])
    remedy = re.sub(r"a valid dictionary.*", "a table", remedy)
    if place.endswith("pof"):
        remedy += ": a probability lies between 0 and 1, so 2.5 % is 0.025"
    shown = f'"{given}"' if isinstance(given, str) else str(given)
    return InputError(f"{shown[:80]} is not allowed", None, place, remedy)


def _dotted(error: ErrorDetails, table: Any) -> str:
    """The error's key as the user wrote it, without the names of a union's members."""
    place = ""
    for depth, part in enumerate(error["loc"], 1):
        if isinstance(table, list | tuple) and isinstance(part, int) and part < len(table):
            place, table = f"{place}[{part + 1}]", table[part]
        elif isinstance(table, Mapping) and part in table:
            place, table = f"{place}.{part}", table[part]
        elif error["type"] == "missing" and depth == len(error["loc"]):
            place = f"{place}.{part}"
    return place.lstrip(".")


def _line_of(place: str, text: str) -> int | None:
    """The line of the longest leading part of a dotted key that the text spells out."""
    lines: dict[str, int] = {}
    counts: dict[str, int] = {}
    table = ""
    for number, line in enumerate(text.splitlines(), 1):
        if header := re.match(r"\s*(\[\[?)\s*([\w\"' .-]+?)\s*\]", line):
            table = re.sub("[\"']", "", header[2])
            parent, dot, rest = table.partition(".")
            if header[1] == "[[":
                counts[table] = counts.get(table, 0) + 1
                table += f"[{counts[table]}]"
            elif parent in counts:
                table = f"{parent}[{counts[parent]}]{dot}{rest}"
            lines.setdefault(table, number)
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            lines.setdefault(f"{table}.{key[1]}".lstrip("."), number)
    spelt = [key for key in lines if re.match(re.escape(key) + r"($|[.\[])", place)]
    return lines[max(spelt, key=len)] if spelt else None
