"""A commented study for a result file, to be completed by the user."""

import re
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

import numpy as np
import tomli_w

from weldtoe.adapters.result_file import ResultFile
from weldtoe.adapters.units import MM_PER_UNIT, MPA_PER_UNIT
from weldtoe.study.draft_cases import DraftCase, draft_cases
from weldtoe.study.study import FORMAT_VERSION

_MOST_CASES = 1000
_MOST_THICKNESSES_LISTED = 12
_THICKNESS_FIELD = re.compile(r"(?i:.*thick.*|thk|sth)|t")

_SETTINGS = """\
[hotspot]
method = "dnv-b"  # 1.12 times the stress at half a plate thickness from the intersection

# The numbers here are examples. Replace them by those of your ship.
[loading]
kind = "weibull"
# Two cases, whose difference is the stress range, or one. A complex case is an amplitude.
range = {range}
exceedance = 1e-2  # the share of the cycles that exceed that range
shape = 1.0        # of the Weibull distribution
cycles = 1e8       # in the assessed life

[fatigue]
curve = "FAT90"
uncertainty = "DNV-1"
target_pof = 0.025  # the accepted probability of failure within the assessed life
"""


@dataclass(frozen=True)
class Draft:
    """The study's text, and what the user must add before it can run."""

    text: str
    missing: list[str]


def draft_study(file: ResultFile, path: str) -> Draft:
    """`path` is the file's name as the study is to give it. Nothing is guessed but field names."""
    missing: list[str] = []
    lines = _comment(f"A weldtoe study of {path}. Paths are relative to this file.")
    lines += [f"format_version = {FORMAT_VERSION}", "", "[model]", f"file = {_value(path)}"]
    for key, stated, known in (
        ("length_unit", file.length_unit, MM_PER_UNIT),
        ("stress_unit", file.stress_unit, MPA_PER_UNIT),
    ):
        if stated:
            lines.append(f"{key} = {_value(stated)}  # as the file states")
        else:
            missing.append(key)
            lines.append(f'# {key} = ""  # REQUIRED, one of: {", ".join(known)}')
    if file.skipped:
        lines += _comment(
            "Left out: " + ", ".join(f"{n} {kind}" for kind, n in file.skipped.items())
        )
    lines += [line for note in file.notes for line in _comment(note)]
    lines += _thickness(file, missing)

    cases = draft_cases(file)
    lines += _cases(file, cases, missing)
    lines += ["", _SETTINGS.format(range=_value(_range(cases))), *_zones(file)]
    return Draft("\n".join(lines) + "\n", missing)


def _thickness(file: ResultFile, missing: list[str]) -> list[str]:
    mesh = file.mesh
    unknown = mesh.is_shell & ~(mesh.thickness > 0)
    given = _listed(mesh.thickness[mesh.is_shell & ~unknown])
    lines = _comment(f"Shell thicknesses in the file, in its unit: {given}") if given else []
    if not unknown.any():
        return lines
    if name := next(filter(_THICKNESS_FIELD.fullmatch, file.fields), None):
        return [*lines, f"thickness = {_value(name)}  # a cell field, in length_unit"]
    missing.append("thickness")
    lines += _comment(
        f"REQUIRED: {unknown.sum()} shells have no thickness. Give it in length_unit: a number, "
        "the name of a cell field, or a number for each set."
    )
    names = [name for name, cells in mesh.element_sets.items() if unknown[cells].any()]
    return lines + ([f"# thickness.{_key(name)} =" for name in names] or ["# thickness ="])


def _cases(file: ResultFile, cases: list[DraftCase], missing: list[str]) -> list[str]:
    lines = []
    for case in cases[:_MOST_CASES]:
        lines += ["", *_comment(case.comment), f"[cases.{_key(case.name)}]"]
        lines += [f"{key} = {_value(value)}" for key, value in case.keys.items()]
    if len(cases) > _MOST_CASES:
        lines += ["", *_comment(f"There are {len(cases)} cases. [[case_series]] gives them all.")]
    if cases:
        return lines
    missing.append("the stresses of a case")
    fields = f" Its fields are: {', '.join(file.fields)}" if file.fields else ""
    lines += ["", *_comment(f"REQUIRED: no stresses were recognised in the file.{fields}")]
    lines += ["[cases.load]", '# stress_table = ""  # a table of stresses by element or node id']
    if file.fields and file.mesh.is_shell.any():
        lines += [
            '# top = ""  # or the field of the face that the normal points to',
            '# bottom = ""',
        ]
    if file.fields and not file.mesh.is_shell.all():
        lines += ['# stress = ""  # or the field of the solids']
    return lines


def _range(cases: list[DraftCase]) -> list[str]:
    cases = cases[:_MOST_CASES]
    if not cases:
        return ["load"]
    if len(cases) == 2 and not any(case.is_complex for case in cases):
        return [case.name for case in cases]
    return [next((case for case in cases if not case.is_initial), cases[0]).name]


def _zones(file: ResultFile) -> list[str]:
    mesh = file.mesh
    lines = ["# A zone has settings of its own. The last one that matches a hot spot wins."]
    for name in dict.fromkeys([*mesh.element_sets, *mesh.node_sets]):
        if (cells := mesh.element_sets.get(name)) is None:
            about = f"{len(mesh.node_sets[name])} nodes"
        else:
            thickness = _listed(mesh.thickness[cells])
            about = f"{len(cells)} elements" + (f", thickness {thickness}" if thickness else "")
        lines += [
            "",
            "# [[zones]]",
            f"# name = {_value(name)}",
            f"# set = {_value(name)}  # {about}",
        ]
        lines.append("# target_pof = 0.001")
    if len(lines) == 1:
        lines += [
            "# [[zones]]",
            '# name = "bottom"',
            "# box = [[0, 0, 0], [1000, 1000, 100]]  # mm",
        ]
        lines.append("# target_pof = 0.001")
    return lines


def _listed(thickness: np.ndarray) -> str:
    values = list(dict.fromkeys(f"{t:.4g}" for t in np.unique(thickness[thickness > 0])))
    if len(values) > _MOST_THICKNESSES_LISTED:
        return f"{values[0]} to {values[-1]}"
    return ", ".join(values)


def _value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return tomli_w.dumps({"key": value}).removeprefix("key = ").removesuffix("\n")


def _key(name: str) -> str:
    return tomli_w.dumps({name: 0}).removesuffix(" = 0\n")


def _comment(text: str) -> list[str]:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return wrap(printable, 100, initial_indent="# ", subsequent_indent="# ")
