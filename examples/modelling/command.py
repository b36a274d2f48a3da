"""The command line that the examples share."""

from argparse import ArgumentParser
from pathlib import Path


def parser(description: str | None) -> ArgumentParser:
    """A parser with the option ``--out``."""
    made = ArgumentParser(description=description)
    made.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write")
    return made
