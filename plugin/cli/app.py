"""The `weldtoe` command."""

import sys
from typing import Annotated

import typer

import weldtoe
from weldtoe.cli.check import check
from weldtoe.cli.compare import compare
from weldtoe.cli.damage import damage
from weldtoe.cli.demo import demo
from weldtoe.cli.fat import fat
from weldtoe.cli.faults import guarded
from weldtoe.cli.fit import fit
from weldtoe.cli.info import info
from weldtoe.cli.init import init
from weldtoe.cli.run import run
from weldtoe.cli.verify import verify
from weldtoe.cli.view import view

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    # Rich's help takes longer to load than all the rest, and reads [loading] as markup.
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for command in (demo, run, view, compare, info, init, fat, damage, fit, check, verify):
    app.command()(guarded(command))


def _print_version(asked: bool) -> None:
    if asked:
        typer.echo(f"weldtoe {weldtoe.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Weld fatigue of ships from finite-element results.

    Exit status: 0 done; 2 bad input; 3 when `run --check` finds a weld that does not pass.
    """


def main() -> None:
    # A Windows console or a pipe may be unable to show the names in a user's model.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="weldtoe")
