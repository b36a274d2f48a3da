"""`weldtoe view`."""

from pathlib import Path
from typing import Annotated

import typer


def view(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that a run wrote.")],
    quantity: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="What to show first, such as pof.")
    ] = None,
) -> None:
    """Open a run's results in a window: switch the quantity, filter, cut open and pick welds."""
    from weldtoe.results.result import Result

    Result.load(folder).view(quantity)
