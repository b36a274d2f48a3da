"""The report's tables, as text ready for the template."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from weldtoe.maps.quantities import number_text
from weldtoe.reliability.fatigue.risk import CONSEQUENCES, HIGHEST_SCORES, accepted_likelihood
from weldtoe.report.wording import COLUMNS

_WELD_COLUMNS = (
    "weld zone kind stress_range_mpa required_fat tailored_fat utilisation pof life_years "
    "damage_dff vibration_range_mpa threshold_range_mpa crack_pof vibration_damage growth_pof "
    "next_inspection_year verdict all_flags"
)
_ZONE_COLUMNS = (
    "zone curve target_pof tailored_fat fat_class required_fat utilisation pof crack_target_pof "
    "crack_pof growth_pof welds failing_welds not_assessed verdict"
)
_LIKELIHOODS = ("rare", "unlikely", "possible", "probable", "highly probable")
_MOST_ENTRIES = 40


@dataclass(frozen=True)
class Table:
    """Columns as (name, heading, number format), and rows of text."""

    columns: list[tuple[str, str, str]]
    rows: list[list[str]]

    @classmethod
    def of(cls, frame: pd.DataFrame, names: Iterable[str]) -> "Table":
        columns = [(name, *COLUMNS[name]) for name in names if name in frame]
        rows = [
            [number_text(row[name], form) if form else row[name] for name, _, form in columns]
            for row in frame.to_dict("records")
        ]
        return cls(columns, rows)


def weld_columns(welds: pd.DataFrame) -> list[str]:
    names = [name for name in _WELD_COLUMNS.split() if name in welds]
    has_dff = "dff" in welds and (welds["dff"] > 1).any()
    return [name for name in names if has_dff or name != "damage_dff"]


def zone_table(zones: pd.DataFrame) -> Table:
    has_gaps = zones["not_assessed"].any()
    return Table.of(zones, (n for n in _ZONE_COLUMNS.split() if has_gaps or n != "not_assessed"))


def risk_matrix(run: Mapping[str, Any], zone_names: Iterable[str]) -> dict[str, Any]:
    """The 5 × 5 cells, the likeliest row first, each with the zones whose target it is."""
    risk, listed = run["study"]["risk"], set(zone_names)
    zones = [zone for zone in run["zones"] if zone["name"] in listed]
    highest = HIGHEST_SCORES[risk["accepted"]]

    def cell(likelihood: int, consequence: int) -> dict[str, Any]:
        score = likelihood * consequence
        target = accepted_likelihood(consequence, risk["accepted"], len(_LIKELIHOODS))
        is_target = likelihood == target
        return {
            "score": score,
            "risk": next(name for name, most in HIGHEST_SCORES.items() if score <= most),
            "is_accepted": score <= highest,
            "zones": [
                zone["name"]
                for zone in zones
                if is_target and zone["fatigue"]["consequence"] == CONSEQUENCES[consequence - 1]
            ],
        }

    rows = [
        {"name": name, "pof": pof, "cells": [cell(number, c) for c in range(1, 6)]}
        for number, (name, pof) in enumerate(
            zip(_LIKELIHOODS, risk["likelihood_pof"], strict=True), 1
        )
    ]
    return {
        "accepted": risk["accepted"],
        "highest": highest,
        "consequences": [name.replace("-", " ") for name in CONSEQUENCES],
        "rows": rows[::-1],
        "direct": [zone["name"] for zone in zones if not zone["fatigue"]["consequence"]],
    }


def settings(study: Mapping[str, Any]) -> dict[str, list[tuple[str, str]]]:
    """By table of the study, its keys that have a value. Tables with no effect are left out."""
    idle = {"format_version", "report"}
    if not study["loading"]:
        idle |= {"risk"} if study["vibration"].get("running_hours") else {"risk", "fatigue"}
    if not (study["vibration"] or study.get("growth")):
        idle.add("crack")
    tables = {name: _entries(name, table) for name, table in study.items() if name not in idle}
    return {name: entries for name, entries in tables.items() if entries}


def _entries(name: str, table: Any) -> list[tuple[str, str]]:
    if isinstance(table, list):
        table = {
            entry.get("name", str(number)): {k: v for k, v in entry.items() if k != "name"}
            for number, entry in enumerate(table, 1)
        }
    entries = [(key, _text(value)) for key, value in _given(table or {})]
    if len(entries) > _MOST_ENTRIES:
        rest = len(entries) - _MOST_ENTRIES
        entries[_MOST_ENTRIES:] = [("…", f"{rest:,} more {name} are in run.json")]
    return entries


def _given(table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    return ((key, value) for key, value in table.items() if value not in (None, [], {}))


def _text(value: Any, is_inner: bool = False) -> str:
    if isinstance(value, dict):
        text = "; ".join(f"{key} = {_text(item, True)}" for key, item in _given(value))
        return f"({text})" if is_inner else text or "as the model"
    if isinstance(value, list):
        text = ", ".join(_text(item, True) for item in value)
        return f"[{text}]" if is_inner else text
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.10g}" if isinstance(value, float) else str(value)
