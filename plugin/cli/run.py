"""`weldtoe run`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from weldtoe.cli.faults import CHECK_FAILED

if TYPE_CHECKING:
    from weldtoe.results.result import Result


def run(
    studies: Annotated[
        list[Path], typer.Argument(metavar="STUDY.toml...", help="One study, or several.")
    ],
    out: Annotated[
        Path,
        typer.Option(
            metavar="DIR", help="The folder for the results. Several studies get one each in it."
        ),
    ],
    no_report: Annotated[
        bool, typer.Option("--no-report", help="Skip the maps and report.html.")
    ] = False,
    workers: Annotated[
        int, typer.Option(metavar="N", help="Processes to use on this machine.")
    ] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A dask.distributed scheduler to use.")
    ] = None,
    parquet: Annotated[
        bool, typer.Option("--parquet", help="Write the tables as Parquet too.")
    ] = False,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with 3 unless every weld passes.")
    ] = False,
) -> None:
    """Assess every weld of a model, and write the tables, maps and report."""
    options: dict[str, Any] = {
        "report": not no_report,
        "parquet": parquet,
        "workers": workers,
        "scheduler": scheduler,
    }
    if len(studies) == 1:
        passed = run_study(studies[0], out, **options).passed
    else:
        from weldtoe.cli.batch import run_studies

        passed = run_studies(studies, out, options)
    if check and not passed:
        typer.echo("Check failed: not every weld passes.", err=True)
        raise typer.Exit(CHECK_FAILED)


def run_study(path: Path, out: Path, **options: Any) -> "Result":
    """Assess one study, save its result and print the summary."""
    from weldtoe.cli.summary import print_summary

    result = assess_and_save(path, out, **options)
    print_summary(result, out)
    return result


def assess_and_save(
    path: Path,
    out: Path,
    report: bool = True,
    parquet: bool = False,
    workers: int = 1,
    scheduler: str | None = None,
) -> "Result":
    from weldtoe.cli.progress import show_progress
    from weldtoe.pipeline.assessment import assess
    from weldtoe.results.folder import CACHE, refuse_overwriting
    from weldtoe.study.study import Study, named_files

    study = Study.load(path)
    refuse_overwriting(out, [path, *named_files(study)])
    with show_progress() as progress:
        cache = out / CACHE
        result = assess(study, cache=cache, workers=workers, scheduler=scheduler, progress=progress)
        progress("Writing results", 0, 1)
        messages = result.save(out, report=report, parquet=parquet)
    for message in messages:
        typer.echo(message, err=True)
    return result
