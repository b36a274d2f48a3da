"""`weldtoe info`: what a result file holds."""

import json
from pathlib import Path
from textwrap import fill
from typing import Annotated, Any

import typer

_MOST_NAMES_SHOWN = 60


def info(
    file: Annotated[Path, typer.Argument(metavar="RESULT_FILE", help="A result or mesh file.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")] = False,
) -> None:
    """List the mesh, load cases, sets and fields of a result file."""
    contents = _contents(file)
    typer.echo(json.dumps(contents, indent=2) if as_json else _as_text(contents))


def _contents(path: Path) -> dict[str, Any]:
    import numpy as np

    from weldtoe.adapters import CellType, open_result_file

    file = open_result_file(path)
    mesh = file.mesh
    counts = np.bincount(mesh.cell_types)
    return {
        "file": str(path),
        "nodes": len(mesh.points),
        "cells": mesh.cell_count,
        "cell_types": {CellType(c).name.lower(): n for c, n in enumerate(counts.tolist()) if n},
        "thickness": [float(f"{t:.6g}") for t in np.unique(mesh.thickness[mesh.thickness > 0])],
        "skipped": {kind: int(count) for kind, count in file.skipped.items()},
        "length_unit": file.length_unit,
        "stress_unit": file.stress_unit,
        "cases": [
            {
                "step": number,
                "name": step.name,
                "value": None if step.value is None else float(step.value),
                "complex": bool(step.is_complex),
            }
            for number, step in enumerate(file.steps, 1)
        ],
        "sets": list(dict.fromkeys([*mesh.element_sets, *mesh.node_sets])),
        "fields": list(file.fields),
        "notes": list(file.notes),
    }


def _as_text(contents: dict[str, Any]) -> str:
    def counted(key: str) -> str:
        return ", ".join(f"{count:,} {kind}" for kind, count in contents[key].items())

    def listed(key: str) -> str:
        names = contents[key]
        more = len(names) - _MOST_NAMES_SHOWN
        rest = f" and {more} more (--json lists all)" if more > 0 else ""
        return ", ".join(names[:_MOST_NAMES_SHOWN]) + rest or "none"

    units = [unit for key in ("length_unit", "stress_unit") if (unit := contents[key])]
    cases = [
        f"{case['step']}: {case['name']}" + (" (complex)" if case["complex"] else "")
        for case in contents["cases"]
    ]
    sections = {
        "Nodes": [f"{contents['nodes']:,}"],
        "Cells": [f"{contents['cells']:,} ({counted('cell_types')})"],
        "Skipped": [counted("skipped")] if contents["skipped"] else [],
        "Plates": [f"{_span(contents['thickness'])} thick"] if contents["thickness"] else [],
        "Units": [", ".join(units) or "not stated"],
        "Cases": cases or ["none" + ("; name the fields in the study" * bool(contents["fields"]))],
        "Sets": [listed("sets")],
        "Fields": [listed("fields")],
        "Notes": contents["notes"],
    }
    lines = [contents["file"]]
    for title, entries in sections.items():
        for number, entry in enumerate(entries):
            label = ("" if number else title).ljust(9)
            # Names come from the file, and must not steer the terminal.
            text = "".join(letter if letter.isprintable() else "?" for letter in entry)
            lines.append(fill(text, 100, initial_indent=label, subsequent_indent=" " * 9))
    return "\n".join(lines)


def _span(values: list[float]) -> str:
    return f"{values[0]:g}" + (f" to {values[-1]:g}" if len(values) > 1 else "")
