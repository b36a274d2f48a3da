"""`weldtoe verify`: the published tables, recomputed on this machine."""

from typing import Annotated

import typer

OUT_OF_TOLERANCE = 1


def verify(
    markdown: Annotated[
        bool, typer.Option("--markdown", help="Print the verification page of the manual.")
    ] = False,
) -> None:
    """Recompute the published tables. The exit status is 1 if a value is out of tolerance."""
    from weldtoe.verification.listing import all_tables, as_markdown, as_text

    tables = all_tables()
    typer.echo(as_markdown(tables) if markdown else as_text(tables), nl=False)
    if not all(row.passed for table in tables for row in table.comparisons):
        raise typer.Exit(OUT_OF_TOLERANCE)
