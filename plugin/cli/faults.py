"""Bad input ends a command with one message and exit status 2."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import typer

BAD_INPUT = 2
CHECK_FAILED = 3


def explain(error: Exception) -> str | None:
    """The message for a fault that the user can mend, or None for a fault of ours."""
    from weldtoe.adapters.errors import InputError

    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError) and not isinstance(error, BrokenPipeError):
        remedy = "Check the path, the permissions and the free space; earlier results are intact"
        return str(InputError(error.strerror or str(error), error.filename, remedy=remedy))
    if isinstance(error, MemoryError):
        return "There is not enough memory. Use fewer workers, or a smaller model."
    return None


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    @wraps(command)
    def guarded_command(*arguments: Any, **options: Any) -> None:
        try:
            command(*arguments, **options)
        except Exception as error:
            if (message := explain(error)) is None:
                raise
            typer.echo(f"Error: {message}", err=True)
            raise typer.Exit(BAD_INPUT) from None

    return guarded_command
