"""The study's cases, with every series written out."""

import math
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from weldtoe.adapters import open_result_file
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.tables import read_table
from weldtoe.study.cases import CaseSection, CaseSeriesSection
from weldtoe.study.study import Study
from weldtoe.study.toml_file import validate

MOST_CASES = 1_000_000

_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_FIELDS = ("top", "bottom", "stress")
_TEXT_COLUMNS = ("file", "stress_table", *_FIELDS, *(f"{field}_imag" for field in _FIELDS))
_UNITS: dict[str, dict[str, Any]] = {
    "heading": {"quantity": "angle"},
    "omega": {"quantity": "frequency", "unit": "rad/s"},
    "speed": {"quantity": "speed"},
    "time": {"quantity": "time"},
}

NamedCases = Iterator[tuple[str, CaseSection]]


def list_cases(study: Study) -> dict[str, CaseSection]:
    """All cases by name. Each has its file, unless it is on a mesh in memory."""
    cases = {name: _with_file(case, study) for name, case in study.cases.items()}
    for number, series in enumerate(study.case_series, 1):
        place = f"case_series[{number}]"
        for name, case in _expand(series, study, place):
            if name in cases:
                raise InputError(f"two cases are named '{name}'", None, place, "Rename one")
            if len(cases) >= MOST_CASES:
                raise InputError(f"more than {MOST_CASES:,} cases", None, place, "Split the study")
            cases[name] = case
    return cases


def _with_file(case: CaseSection, study: Study) -> CaseSection:
    return case.model_copy(update={"file": case.file or study.model.file})


def _expand(series: CaseSeriesSection, study: Study, place: str) -> NamedCases:
    common = {key: getattr(series, key) for key in CaseSection.model_fields}
    common["file"] = series.file or study.model.file
    if series.table:
        cases = _from_table(series.table, common)
    elif series.pattern:
        cases = _from_pattern(series.pattern, common, place)
    else:
        cases = iter([(common["file"].stem if common["file"] else "", CaseSection(**common))])
    for name, case in cases:
        yield from _steps(name, case, series.steps_as, place) if series.steps_as else [(name, case)]


def _from_table(path: Path, common: dict[str, Any]) -> NamedCases:
    table = read_table(path)
    names = table.text("name", "case")
    text = {key: table.text(key, allow_blanks=True) for key in _TEXT_COLUMNS if table.has(key)}
    steps = table.numbers("step") if table.has("step") else None
    used = {table.position(key) for key in ("name", "case", "step", *text) if table.has(key)}
    variables = {
        header.name.lower(): table.numbers(column, **_UNITS.get(header.name.lower(), {}))
        for column, header in enumerate(table.headers)
        if column not in used and not table.is_remark(column)
    }
    for row, name in enumerate(names):
        given: dict[str, Any] = {key: str(cells[row]) for key, cells in text.items() if cells[row]}
        for field in _FIELDS:
            if imaginary := given.pop(f"{field}_imag", None):
                given[field] = (given.get(field), imaginary)
        if steps is not None:
            given["step"] = int(steps[row]) if steps[row].is_integer() else steps[row]
        given["at"] = common["at"] | {key: float(values[row]) for key, values in variables.items()}
        try:
            yield str(name), validate(common | given, CaseSection, path.parent)
        except InputError as error:
            place = f"line {table.lines[row]}, {error.place}"
            raise InputError(error.cause, path, place, error.remedy) from None


def _from_pattern(pattern: Path, common: dict[str, Any], place: str) -> NamedCases:
    # Only the part from the first brace or star on is a pattern: folders above it are plain text.
    first = next(
        (i for i, part in enumerate(pattern.parts) if re.search(r"\{\w+\}|\*", part)),
        len(pattern.parts) - 1,
    )
    folder, tail = Path(*pattern.parts[:first]), "/".join(pattern.parts[first:])
    pieces = re.split(r"(\{\w+\}|\*)", tail)
    names = [piece[1:-1] for piece in pieces[1::2] if piece != "*"]
    expression = "".join(
        re.escape(piece) if i % 2 == 0 else "[^/]*" if piece == "*" else f"({_NUMBER})"
        for i, piece in enumerate(pieces)
    )
    found = []
    for file in folder.glob("/".join("*" * len(pattern.parts[first:]))):
        relative = file.relative_to(folder)
        if match := re.fullmatch(expression, relative.as_posix()):
            found.append(([float(number) for number in match.groups()], relative))
    if not found:
        raise InputError(f"no file matches {pattern}", None, f"{place}.pattern", "Check the path")
    for numbers, relative in sorted(found):
        at = common["at"] | dict(zip(names, numbers, strict=True))
        case = CaseSection.model_validate(common | {"file": folder / relative, "at": at})
        yield relative.with_suffix("").as_posix(), case


def _steps(name: str, case: CaseSection, variable: str, place: str) -> NamedCases:
    steps = open_result_file(case.file).steps if case.file else []
    if not steps or any(step.value is None for step in steps):
        cause = f"{case.file or 'the mesh'} has no steps with a time or a frequency"
        raise InputError(cause, None, f"{place}.steps_as", "List its cases in a table")
    scale = 2 * math.pi if variable == "omega" else 1.0
    for number, step in enumerate(steps, 1):
        at = case.at | {variable: scale * (step.value or 0.0)}
        yield f"{name}_{number}", case.model_copy(update={"step": number, "at": at})
