"""`weldtoe fat`: the tailored FAT table, with no mesh."""

import json
from typing import Annotated, Any

import typer

from weldtoe.cli.options import check_range, fatigue_section

_POFS = (0.01, 0.025, 0.05, 0.1, 0.2)
_DFFS = (1.0, 2.0, 3.0, 5.0, 10.0)


def fat(
    curve: Annotated[str, typer.Option(help="An S-N curve's name, or a curve file.")] = "FAT90",
    uncertainty: Annotated[
        list[str] | None,
        typer.Option(help="A named set, or a .toml file of your own. Repeatable. Default: all."),
    ] = None,
    scale: Annotated[
        float | None, typer.Option(help="The Weibull scale in MPa. Default: 1.5 x 13.7.")
    ] = None,
    stress_range: Annotated[
        float | None, typer.Option("--range", help="Instead of --scale: a stress range in MPa.")
    ] = None,
    exceedance: Annotated[float, typer.Option(help="The share of cycles above --range.")] = 1e-2,
    shape: Annotated[float | None, typer.Option(help="The Weibull shape.")] = None,
    ship_length: Annotated[
        float | None, typer.Option(help="Instead of --shape: the rule length in m. Default: 150.")
    ] = None,
    cycles: Annotated[
        float | None, typer.Option(help="Also give the damage and PoF after this many cycles.")
    ] = None,
    pof: Annotated[
        list[float] | None, typer.Option(help="A target PoF, such as 0.025. Repeatable.")
    ] = None,
    dff: Annotated[
        list[float] | None, typer.Option(help="A design fatigue factor. Repeatable.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")] = False,
) -> None:
    """Print tailored FAT classes by PoF, and PoF by DFF. The default is Deul et al.'s example."""
    from weldtoe.adapters.errors import InputError
    from weldtoe.reliability.fatigue import single_weld
    from weldtoe.reliability.fatigue.uncertainty import TARGET_LIMITS, UNCERTAINTY_SETS
    from weldtoe.reliability.loads.weibull import shape_from_length, weibull_scale

    pofs, dffs = list(pof or _POFS), list(dff or _DFFS)
    _refuse_both("--scale", scale, "--range", stress_range)
    _refuse_both("--shape", shape, "--ship-length", ship_length)
    check_range("--scale", [scale], 1e-3, 1e4)
    check_range("--range", [stress_range], 1e-3, 1e4)
    check_range("--exceedance", [exceedance], 1e-15, 0.999)
    check_range("--shape", [shape], 0.3, 10)
    check_range("--ship-length", [ship_length], 10, 600)
    check_range("--cycles", [cycles], 1, 1e13)
    check_range("--pof", pofs, *TARGET_LIMITS, hint=": 2.5 % is 0.025")
    check_range("--dff", dffs, 1, 1000)
    shape = shape or shape_from_length(ship_length or single_weld.DEUL_SHIP_LENGTH)
    if stress_range:
        scale = weibull_scale(stress_range, exceedance, shape)
    sections = {name: fatigue_section(curve, name) for name in uncertainty or UNCERTAINTY_SETS}
    sets = {name: section.model_uncertainty() for name, section in sections.items()}
    section = next(iter(sections.values()))
    weld = single_weld.WeibullWeld(section.sn_curve(), scale or single_weld.DEUL_SCALE, shape)
    if weld.damage(1) < 1e-200:
        raise InputError("every range lies below the curve's cut-off", remedy="Raise the stress")
    table = {
        "curve": weld.curve.name,
        "scale_mpa": weld.scale,
        "shape": weld.shape,
        "life_cycles": 1 / weld.damage(1),
        "target_pof": pofs,
        "tailored_fat": {name: weld.classes(each, pofs) for name, each in sets.items()},
        "dff": dffs,
        "pof_by_dff": {name: weld.pofs(each, dffs) for name, each in sets.items()},
        "warnings": section.warnings(),
    }
    if cycles:
        reached = {name: float(weld.assess(each, cycles).pof[0]) for name, each in sets.items()}
        table |= {"cycles": cycles, "damage": weld.damage(cycles), "pof": reached}
    typer.echo(json.dumps(table, indent=2) if as_json else _as_text(table))


def _refuse_both(option: str, value: float | None, other: str, other_value: float | None) -> None:
    from weldtoe.adapters.errors import InputError

    if value is not None and other_value is not None:
        raise InputError(f"{other} is given too", place=option, remedy="Keep one")


def _as_text(table: dict[str, Any]) -> str:
    names = list(table["tailored_fat"])
    width = max(11, *(len(name) + 2 for name in names))

    def row(label: str, cells: Any) -> str:
        return label.ljust(9) + "".join(cell.rjust(width) for cell in cells)

    def percent(pof: float) -> str:
        return f"{100 * pof:.3g} %"

    lines = [
        f"Curve {table['curve']}; Weibull scale {table['scale_mpa']:.4g} MPa, "
        f"shape {table['shape']:.4g}; deterministic life {table['life_cycles']:.4g} cycles.",
        "",
        "Tailored FAT class at each PoF",
        row("PoF", names),
    ]
    for pof, *classes in zip(table["target_pof"], *table["tailored_fat"].values(), strict=True):
        lines.append(row(percent(pof), (f"{value:.1f}" for value in classes)))
    lines += ["", "PoF at the deterministic life divided by the DFF", row("DFF", names)]
    for dff, *pofs in zip(table["dff"], *table["pof_by_dff"].values(), strict=True):
        lines.append(row(f"{dff:g}", map(percent, pofs)))
    if "cycles" in table:
        lines += ["", f"After {table['cycles']:.4g} cycles the damage is {table['damage']:.4g}"]
        lines += [row("", names), row("PoF", map(percent, table["pof"].values()))]
    return "\n".join(lines + [f"Warning: {warning}" for warning in table["warnings"]])
