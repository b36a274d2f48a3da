"""`weldtoe check`: the reliability of one detail against its target."""

import json
from math import isfinite
from pathlib import Path
from typing import Annotated, Any

import typer

# Beyond these, a wrong unit is likelier than such a detail.
_PLAUSIBLE_STRESS_RATIO = (0.05, 20.0)


def check(
    file: Annotated[Path, typer.Argument(metavar="DETAIL.toml", help="The detail and its load.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Check a detail against a target reliability index, and give its design stress range."""
    from weldtoe.reliability.design.check import check_detail
    from weldtoe.study.detail import DetailFile
    from weldtoe.study.toml_file import load_toml

    given = load_toml(file, DetailFile)
    detail = given.build()
    result = check_detail(detail, given.target_beta)
    answer: dict[str, Any] = {
        "beta": _number(result.beta),
        "pof": _number(result.pof),
        "target_beta": given.target_beta,
        "stress_unit": given.stress_unit,
        "stress_range": float(detail.stress_range.mean),
        "design_stress_range": _number(result.design_stress_range),
        "partial_factors": {name: _number(f) for name, f in result.partial_factors.items()},
        "cycles": given.cycles,
        "allowable_cycles": _number(result.allowable_cycles),
        "passed": bool(result.passed),
        "life_cov": _number(detail.life_cov),
    }
    answer["warnings"] = _warnings(answer)
    typer.echo(json.dumps(answer, indent=2) if as_json else _as_text(answer))


def _number(value: Any) -> float | None:
    return float(value) if isfinite(value) else None


def _warnings(answer: dict[str, Any]) -> list[str]:
    warnings = []
    if answer["beta"] is None:
        warnings.append(
            "not-converged: FORM found no design point at this load, so there is no beta. "
            "Bounded variables may make failure impossible, or certain."
        )
    least, most = _PLAUSIBLE_STRESS_RATIO
    if answer["design_stress_range"] is None:
        warnings.append(
            "not-converged: no stress range was found that reaches the target. A normal miner "
            "or intercept limits beta to 1 / cov at any stress: make it lognormal."
        )
    elif not least < answer["stress_range"] / answer["design_stress_range"] < most:
        warnings.append(
            "The stress range is far from the design stress range. Are it and the intercept both "
            f"in {answer['stress_unit']}, and is the intercept A itself, not log A?"
        )
    return warnings


def _as_text(answer: dict[str, Any]) -> str:
    def shown(value: float | None, style: str = ".4g") -> str:
        return "not computed" if value is None else format(value, style)

    unit = answer["stress_unit"]
    rows = {
        "Reliability index": f"{shown(answer['beta'], '.3f')} (target {answer['target_beta']:g})",
        "PoF": shown(answer["pof"], ".3g"),
        f"Design stress range, {unit}": (
            f"{shown(answer['design_stress_range'])} (given {answer['stress_range']:.4g})"
        ),
        "Total CoV of life": shown(answer["life_cov"], ".3f"),
        "Partial factors": "",
        **{f"  {name}": shown(f, ".3f") for name, f in answer["partial_factors"].items()},
        "Allowable cycles": f"{shown(answer['allowable_cycles'])} (given {answer['cycles']:.4g})",
        "LRFD check": "passed" if answer["passed"] else "FAILED",
    }
    lines = [f"{label:<26}{value}".rstrip() for label, value in rows.items()]
    return "\n".join([*lines, *(f"Warning: {warning}" for warning in answer["warnings"])])
