"""Several studies in one call, with one ranked summary."""

import traceback
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import typer

from weldtoe.cli.faults import BAD_INPUT, explain
from weldtoe.cli.run import assess_and_save
from weldtoe.cli.summary import headline, print_worst_welds, say
from weldtoe.pipeline.verdicts import rank
from weldtoe.results.files import write_csv
from weldtoe.results.folder import refuse_overwriting, replacing_file

SUMMARY = "summary.csv"


def run_studies(studies: Sequence[Path], out: Path, options: dict[str, Any]) -> bool:
    """Run each study into a folder of its own. Returns whether all welds of all studies pass."""
    inputs = list(studies)
    tables, faults, passed = [], [], True
    for name, path in zip(_folder_names(studies), studies, strict=True):
        try:
            result = assess_and_save(path, out / name, **options)
        except Exception as error:  # one study's fault, even ours, must not stop the rest
            message = explain(error) or f"{path}: {traceback.format_exc()}"
            typer.echo(f"Error: {message}", err=True)
            faults.append({"study": name, "verdict": "not run", "error": message})
            continue
        say(f"{name}: {headline(result)}", "bold")
        for warning in result.warnings:
            say(f"  Warning: {warning}", "yellow")
        inputs += map(Path, result.run["checksums"])
        limits = result.run["limits"]
        passed &= result.passed
        tables.append(result.welds.copy())
        tables[-1].insert(0, "study", name)

    if tables:
        welds = pd.concat(tables, ignore_index=True)
        badness = rank({name: welds[name].to_numpy() for name in welds})
        tables = [welds.iloc[np.argsort(-badness, kind="stable")]]
        print_worst_welds(tables[0])
        for limit in limits:
            say(limit)
    refuse_overwriting(out, inputs, [SUMMARY])
    with replacing_file(out / SUMMARY) as path:
        write_csv(pd.concat(tables + ([pd.DataFrame(faults)] if faults else [])), path)
    say(f"{len(studies) - len(faults)} of {len(studies)} studies ran. See {out / SUMMARY}")
    if faults:
        raise typer.Exit(BAD_INPUT)
    return passed


def _folder_names(studies: Sequence[Path]) -> list[str]:
    """Each study's stem, or its folder's name where stems repeat, numbered if need be."""
    stems = Counter(path.stem.casefold() for path in studies)
    names, taken = [], set()
    for path in studies:
        repeats = stems[path.stem.casefold()] > 1
        name = base = (path.resolve().parent.name if repeats else "") or path.stem
        number = 1
        while name.casefold() in taken:
            number += 1
            name = f"{base}-{number}"
        taken.add(name.casefold())
        names.append(name)
    return names
