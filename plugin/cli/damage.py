"""`weldtoe damage`: fatigue from a measured stress series or a histogram, with no mesh."""

import json
import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from weldtoe.cli.options import check_range, fatigue_section


class Residue(StrEnum):
    HALF = "half"
    CLOSED = "closed"


def damage(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="STRESS.csv",
            help="A series: time and stress in MPa. Or a histogram: stress_range_mpa and cycles.",
        ),
    ],
    column: Annotated[str | None, typer.Option(help="The stress column's name or number.")] = None,
    repeats: Annotated[float, typer.Option(help="How often the file occurs in the life.")] = 1.0,
    residue: Annotated[
        Residue, typer.Option(help="Count the residue as half cycles, or close it.")
    ] = Residue.HALF,
    cumulative: Annotated[
        bool, typer.Option("--cumulative", help="The histogram is an exceedance curve.")
    ] = False,
    curve: Annotated[str, typer.Option(help="An S-N curve's name, or a curve file.")] = "FAT90",
    uncertainty: Annotated[str, typer.Option(help="A named set, or a .toml file.")] = "DNV-1",
    pof: Annotated[float, typer.Option(help="The target PoF.")] = 0.025,
    scf: Annotated[float, typer.Option(help="From this stress to the hot-spot stress.")] = 1.0,
    thickness: Annotated[
        float | None, typer.Option(metavar="MM", help="The plate's, for the thickness correction.")
    ] = None,
    counted: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", help="Save a series' rainflow cycles.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")] = False,
) -> None:
    """Assess a measured stress series by rainflow counting, or a histogram. Needs no mesh."""
    from weldtoe.loadings.measured import read_measured
    from weldtoe.reliability.fatigue.damage import MinerDamage, WeightedDamage
    from weldtoe.reliability.fatigue.tailored import tailor
    from weldtoe.reliability.fatigue.uncertainty import TARGET_LIMITS
    from weldtoe.reliability.loads.ranges import count_cycles
    from weldtoe.reliability.loads.statistics import equivalent_range
    from weldtoe.reliability.loads.weibull import SECONDS_PER_YEAR

    check_range("--repeats", [repeats], 1e-6, 1e13)
    check_range("--pof", [pof], *TARGET_LIMITS, hint=": 2.5 % is 0.025")
    check_range("--scf", [scf], 0.01, 100)
    check_range("--thickness", [thickness], 0.1, 1000)
    fatigue = fatigue_section(curve, uncertainty)
    sn_curve = fatigue.sn_curve()
    measured = read_measured(file, column, residue.value, cumulative)
    factor = scf * float(sn_curve.thickness_factor(thickness or 0))
    life = WeightedDamage((MinerDamage(measured.ranges, sn_curve, factor),), (repeats,))
    result = tailor(life, sn_curve, fatigue.model_uncertainty(), pof)
    numbers = {
        "cycles": repeats * count_cycles(measured.ranges)[0],
        "stress_range_mpa": measured.largest,
        "equivalent_range_mpa": equivalent_range(measured.ranges, sn_curve.slopes[0])[0],
        **{
            name: getattr(result, name)[0]
            for name in ("damage", "pof", "tailored_fat", "required_fat", "utilisation")
        },
    }
    if measured.seconds and result.damage[0] > 0:
        numbers["life_years"] = repeats * measured.seconds / SECONDS_PER_YEAR / result.damage[0]
    if counted:
        _save_cycles(measured.counted, counted, file)
    answer = {
        name: float(value) if math.isfinite(value) else None for name, value in numbers.items()
    }
    if as_json:
        whole = {"curve": sn_curve.name, **answer, "warnings": fatigue.warnings()}
        typer.echo(json.dumps(whole, indent=2))
        return
    typer.echo(f"{'curve':<22}{sn_curve.name}")
    for name, value in answer.items():
        typer.echo(f"{name:<22}{'not converged' if value is None else format(value, '.5g')}")
    for warning in fatigue.warnings():
        typer.echo(f"Warning: {warning}")


def _save_cycles(columns: dict[str, Any] | None, path: Path, source: Path) -> None:
    import pandas as pd

    from weldtoe.adapters.errors import InputError
    from weldtoe.results.folder import refuse_overwriting, replacing_file

    if columns is None:
        raise InputError("a histogram is counted already", None, "--counted", "Remove the option")
    refuse_overwriting(path.parent, [source], [path.name])
    with replacing_file(path) as staged:
        pd.DataFrame(columns).to_csv(staged, index=False)
