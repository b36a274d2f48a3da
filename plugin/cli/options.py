"""Options that the commands without a mesh share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from weldtoe.study.fatigue import FatigueSection


def check_range(
    option: str, values: Iterable[float | None], least: float, most: float, hint: str = ""
) -> None:
    from weldtoe.adapters.errors import InputError

    for value in values:
        if value is not None and not least <= value <= most:
            remedy = f"It must lie between {least:g} and {most:g}{hint}"
            raise InputError(f"{value:g} is not allowed", place=option, remedy=remedy)


def fatigue_section(curve: str, uncertainty: str) -> "FatigueSection":
    """From the options --curve and --uncertainty, each a name or a file."""
    from weldtoe.study.fatigue import FatigueSection, UncertaintySection
    from weldtoe.study.toml_file import load_toml, validate

    is_file = uncertainty.lower().endswith(".toml")
    given = load_toml(uncertainty, UncertaintySection) if is_file else uncertainty
    return validate({"curve": curve, "uncertainty": given}, FatigueSection, Path.cwd())
