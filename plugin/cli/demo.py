"""`weldtoe demo`."""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Annotated

import typer


def demo(
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the model, the study and results.")
    ] = Path("weldtoe-demo"),
) -> None:
    """Assess a part of a ship's hold, and leave its study behind to edit. Needs no solver."""
    from weldtoe.cli.run import run_study
    from weldtoe.demo import is_edited, unpack

    study = unpack(out)
    if is_edited(study):
        typer.echo(f"Running {study} as you left it. Delete it to get the demo's own study back.")
    run_study(study, out)
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    command = join(["weldtoe", "run", str(study), "--out", str(out)])
    typer.echo(f"\nTo try other targets, curves or zones, edit {study} and run:\n  {command}")
