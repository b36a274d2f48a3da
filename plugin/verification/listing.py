"""All the published tables, as text for a terminal and as the manual's page."""

import textwrap
from importlib.metadata import version

from weldtoe.verification import (
    ayyub,
    counting,
    deul,
    dnv,
    kleivane,
    lecture,
    mikulski,
    newman_raju,
)
from weldtoe.verification.comparison import Comparison, PublishedTable

_HEADINGS = ("Value", "Published", "Ours", "Difference", "Tolerance", "Result")
_INTRODUCTION = """\
# Verification

This page is the output of `weldtoe verify --markdown`. Run `weldtoe verify` to recompute it on
your own machine: it fails if a value is out of tolerance.

Each table states the conventions that its source leaves unsaid. One factor is fitted, in
Kleivane and Leira's Table 7, and the product itself never uses it. Agreement with these sources is
no approval by a classification society.
"""


def all_tables() -> list[PublishedTable]:
    sources = (deul, kleivane, ayyub, mikulski, lecture, counting, newman_raju, dnv)
    return [table for source in sources for table in source.tables()]


def as_text(tables: list[PublishedTable]) -> str:
    lines = [f"weldtoe {version('weldtoe')}"]
    for table in tables:
        rows = [_HEADINGS, *map(_cells, table.comparisons)]
        width = max(len(row[0]) for row in rows)
        lines += ["", table.title, *textwrap.wrap(table.conventions, 100)]
        lines += [
            f"  {label:<{width}}" + "".join(f"{cell:>12}" for cell in cells)
            for label, *cells in rows
        ]
    return "\n".join([*lines, "", _outcome(tables), ""])


def as_markdown(tables: list[PublishedTable]) -> str:
    lines = [_INTRODUCTION, _outcome(tables)]
    for table in tables:
        lines += ["", f"## {table.title}", "", *textwrap.wrap(table.conventions, 100), ""]
        rows = [_HEADINGS, ("---", *["---:"] * 4, "---"), *map(_cells, table.comparisons)]
        lines += [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join([*lines, ""])


def _cells(row: Comparison) -> tuple[str, ...]:
    # One digit more than the tolerance has, so that no machine's rounding shows.
    exponent = int(f"{row.tolerance or 1:e}".partition("e")[2])
    form = f"z.{max(1 - exponent, 0)}f"
    return (
        row.label,
        f"{row.published:.6g}",
        format(row.ours, form),
        format(row.difference, f"+{form}"),
        f"{row.tolerance:.2g}",
        "ok" if row.passed else "FAILED",
    )


def _outcome(tables: list[PublishedTable]) -> str:
    passed = [row.passed for table in tables for row in table.comparisons]
    return f"{sum(passed)} of {len(passed)} values in {len(tables)} tables are within tolerance."
