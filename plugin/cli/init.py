"""`weldtoe init`: a first study for a result file."""

import os
from pathlib import Path
from typing import Annotated

import typer


def init(
    file: Annotated[Path, typer.Argument(metavar="RESULT_FILE", help="A result or mesh file.")],
    out: Annotated[Path, typer.Option(metavar="STUDY.toml", help="The study to write.")] = Path(
        "study.toml"
    ),
) -> None:
    """Write a commented study with the cases, sets and thicknesses of a result file."""
    from weldtoe.adapters import InputError, open_result_file
    from weldtoe.results.folder import replacing_file
    from weldtoe.study.draft import draft_study

    if os.path.lexists(out):
        raise InputError("this exists already", out, remedy="Give another name with --out")
    draft = draft_study(open_result_file(file), _seen_from(out, file))
    with replacing_file(out) as target:
        target.write_text(draft.text, encoding="utf-8", errors="replace")
    typer.echo(f"Wrote {out}.")
    if draft.missing:
        typer.echo(f"The file does not give these, so fill them in: {', '.join(draft.missing)}.")
    typer.echo("Replace the example numbers under [loading], then assess it with `weldtoe run`.")


def _seen_from(study: Path, file: Path) -> str:
    """Relative if the file is in or beside the study's folder, so that both can move together."""
    folder, file = study.resolve().parent, file.parent.resolve() / file.name
    if not file.is_relative_to(folder.parent):
        return file.as_posix()
    relative = Path(os.path.relpath(file, folder)).as_posix()
    return f"./{relative}" if relative.startswith("~") else relative
