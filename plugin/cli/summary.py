"""A result in a few lines on the terminal."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    import pandas as pd

    from weldtoe.results.result import Result

WORST_WELDS = 8
_LOG_WIDTH = 160
_VERDICT_STYLES = {"pass": "green", "fail": "bold red"}

Column = tuple[str, str]
"""A heading and a number format, which is empty for text."""

_WELD_COLUMNS: dict[str, Column] = {
    "study": ("Study", ""),
    "weld": ("Weld", ""),
    "zone": ("Zone", ""),
    "kind": ("Kind", ""),
    "stress_range_mpa": ("Range\nMPa", ".1f"),
    "tailored_fat": ("Tailored\nFAT", ".1f"),
    "pof": ("PoF", ".2g"),
    "utilisation": ("Utili-\nsation", ".3f"),
    "vibration_range_mpa": ("Vibration\nMPa", ".1f"),
    "crack_pof": ("Crack\nPoF", ".2g"),
    "verdict": ("Verdict", ""),
}
_ZONE_COLUMNS: dict[str, Column] = {
    "zone": ("Zone", ""),
    "welds": ("Welds", "d"),
    "failing_welds": ("Failing", "d"),
    "target_pof": ("Target PoF", ".2g"),
    "fat_class": ("FAT class", ".0f"),
    "utilisation": ("Utilisation", ".3f"),
    "crack_pof": ("Crack PoF", ".2g"),
}


def console() -> Console:
    """Names from users' files stay text: no markup, no emoji codes."""
    plain = Console(markup=False, emoji=False, highlight=False)
    if not plain.is_terminal:
        plain.width = _LOG_WIDTH
    return plain


def say(text: str, style: str | None = None) -> None:
    console().print(_printable(text), style=style, soft_wrap=True)


def print_table(frame: "pd.DataFrame", columns: Mapping[str, Column]) -> None:
    shown = {name: column for name, column in columns.items() if name in frame}
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for heading, form in shown.values():
        table.add_column(heading, justify="right" if form else "left", overflow="fold")
    for row in frame[list(shown)].to_dict("records"):
        table.add_row(*(_cell(name, row[name], form) for name, (_, form) in shown.items()))
    console().print(table)


def print_worst_welds(welds: "pd.DataFrame") -> None:
    print_table(welds.head(WORST_WELDS), _WELD_COLUMNS)


def headline(result: "Result") -> str:
    counts = result.run["counts"]
    by_verdict = reversed(counts["welds_by_verdict"].items())
    listed = ", ".join(f"{count:,} {verdict}" for verdict, count in by_verdict if count)
    welds = "1 weld" if counts["welds"] == 1 else f"{counts['welds']:,} welds"
    return f"{welds}, {counts['hot_spots']:,} hot spots: {listed}."


def print_summary(result: "Result", out: Path) -> None:
    counts = result.run["counts"]
    say(headline(result), "bold")
    if len(result.zones) > 1:
        print_table(result.zones, _ZONE_COLUMNS)
    print_worst_welds(result.welds)
    if missing := counts["hot_spots_not_assessed"]:
        say(f"{missing:,} hot spots could not be assessed.", "yellow")
    if flags := counts["hot_spots_by_flag"]:
        say("Flagged hot spots: " + ", ".join(f"{n:,} {flag}" for flag, n in flags.items()) + ".")
    for warning in result.warnings:
        say(f"Warning: {warning}", "yellow")
    for limit in result.run["limits"]:
        say(limit)
    say(f"Results are in {out}")


def _cell(name: str, value: Any, form: str) -> Text:
    if not form:
        style = _VERDICT_STYLES.get(value, "yellow") if name == "verdict" else ""
        return Text(_printable(str(value)), style)
    return Text("-" if math.isnan(value) else format(value, form))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text)
