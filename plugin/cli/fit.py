"""`weldtoe fit`: an S-N curve from the user's own tests."""

import json
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from weldtoe.reliability.fitting import FatigueTests

_PICTURES = (".png", ".svg", ".pdf")
_MODELS_OF_OPTION = {
    "slope": ("linear", "life"),
    "rule": ("linear", "life"),
    "censored": ("linear",),
    "stress_range": ("life",),
    "form": ("rflm",),
    "notch_factor": ("rflm",),
    "mean_stress": ("rflm",),
}


class Model(StrEnum):
    LINEAR = "linear"
    RFLM = "rflm"
    LIFE = "life"


class Rule(StrEnum):
    OFFSHORE = "offshore"
    EUROCODE = "eurocode"


class Form(StrEnum):
    NORMAL = "normal"
    SEV = "sev"


def _option(text: str, *names: str, **settings: Any) -> Any:
    return typer.Option(*names, help=text, case_sensitive=False, **settings)


def fit(
    file: Annotated[
        Path, typer.Argument(metavar="TESTS.csv", help="Columns stress_range_mpa, cycles, runout.")
    ],
    model: Annotated[
        Model, _option("A straight line, the random fatigue limit model, or life at one range.")
    ] = Model.LINEAR,
    slope: Annotated[
        str | None, _option("linear, life: m, or 'free' to fit it. Default 3.", metavar="M")
    ] = None,
    rule: Annotated[
        Rule | None, _option("linear, life: the design curve to save. Default offshore.")
    ] = None,
    censored: Annotated[
        bool, _option("linear: use the run-outs, by censored likelihood.", "--censored")
    ] = False,
    stress_range: Annotated[
        float | None, _option("life: use the tests at this range.", metavar="MPA")
    ] = None,
    form: Annotated[
        Form | None, _option("rflm: normal (the default) or smallest extreme value.")
    ] = None,
    notch_factor: Annotated[
        float | None, _option("rflm: notch stress over test stress, for Coffin-Manson. Default 1.")
    ] = None,
    mean_stress: Annotated[
        float | None,
        _option("rflm: the tests' mean stress at the notch. Default 0.", metavar="MPA"),
    ] = None,
    curve: Annotated[
        Path | None, _option("Save the design curve for a study.", metavar="FILE.toml")
    ] = None,
    plot: Annotated[Path | None, _option("Save a plot: PNG, SVG or PDF.", metavar="FILE")] = None,
    compare: Annotated[str, _option("The code curve in the plot.", metavar="CURVE")] = "FAT90",
    as_json: Annotated[bool, _option("Print JSON.", "--json")] = False,
) -> None:
    """Fit an S-N curve to fatigue tests."""
    from weldtoe.adapters.errors import InputError
    from weldtoe.cli.fit_answers import answer_of, as_text
    from weldtoe.reliability.curves.catalogue import sn_curve
    from weldtoe.reliability.fitting import NotIdentifiedError, fit_life, fit_linear, fit_rflm
    from weldtoe.study.curve_file import write_curve
    from weldtoe.study.fatigue_tests import read_tests

    given = (slope, rule, censored or None, stress_range, form, notch_factor, mean_stress)
    _check_options(model, dict(zip(_MODELS_OF_OPTION, given, strict=True)))
    _check_outputs(file, curve, plot)
    fixed_slope = _slope(slope, model)
    try:
        code_curve = sn_curve(compare)
    except ValueError as error:
        raise InputError(str(error), place="--compare") from None
    tests, warnings = read_tests(file)
    name, design_rule = f"{file.stem} ({model.value})", (rule or Rule.OFFSHORE).value
    fitted: Any
    try:
        if model is Model.RFLM:
            fitted = fit_rflm(tests, (form or Form.NORMAL).value)
            design = fitted.curve(name)
        elif model is Model.LIFE:
            fitted = fit_life(_at_one_range(tests, stress_range, file))
            design = fitted.curve(fixed_slope, design_rule, name)
        else:
            fitted = fit_linear(tests, fixed_slope, censored)
            design = fitted.curve(design_rule, name)
    except NotIdentifiedError as error:
        raise InputError(str(error), file) from None
    answer = answer_of(fitted, design, warnings, notch_factor or 1.0, mean_stress or 0.0)
    if curve:
        curve.parent.mkdir(parents=True, exist_ok=True)
        write_curve(design, curve)
    if plot:
        from weldtoe.figures.sn_fit import plot_fit
        from weldtoe.results.folder import replacing_file

        with replacing_file(plot) as path:
            plot_fit(fitted, design, code_curve).savefig(path, dpi=150)
    typer.echo(json.dumps(answer, indent=2, allow_nan=False) if as_json else as_text(answer))


def _check_options(model: Model, given: dict[str, Any]) -> None:
    from weldtoe.adapters.errors import InputError

    limits = {"notch_factor": (1, 20), "mean_stress": (-2000, 2000), "stress_range": (0.1, 1e4)}
    for key, value in given.items():
        option, models = f"--{key.replace('_', '-')}", _MODELS_OF_OPTION[key]
        if value is not None and model not in models:
            cause = f"this is an option of --model {' and '.join(models)}"
            raise InputError(cause, place=option, remedy="Remove it, or change the model")
        if value is not None and key in limits and not limits[key][0] <= value <= limits[key][1]:
            remedy = "Give a number from {:g} to {:g}".format(*limits[key])
            raise InputError(f"{value:g} is not allowed", place=option, remedy=remedy)


def _check_outputs(file: Path, curve: Path | None, plot: Path | None) -> None:
    from weldtoe.adapters.errors import InputError
    from weldtoe.results.folder import refuse_overwriting

    for option, path, suffixes in (("--curve", curve, (".toml",)), ("--plot", plot, _PICTURES)):
        if path is None:
            continue
        if path.suffix.lower() not in suffixes:
            remedy = f"End the name in {' or '.join(suffixes)}"
            raise InputError(f"'{path.name}' cannot be written", place=option, remedy=remedy)
        refuse_overwriting(path.parent, [file], [path.name])


def _slope(given: str | None, model: Model) -> float | None:
    from weldtoe.adapters.errors import InputError
    from weldtoe.reliability.curves.curve import SLOPE_LIMITS

    if given is None:
        return 3.0
    if given.lower() == "free" and model is Model.LINEAR:
        return None
    least, most = SLOPE_LIMITS
    if given.replace(".", "", 1).isdecimal() and least <= float(given) <= most:
        return float(given)
    remedy = f"Give a number from {least:g} to {most:g}, or with --model linear 'free'"
    raise InputError(f"'{given}' is not allowed", place="--slope", remedy=remedy)


def _at_one_range(tests: "FatigueTests", wanted: float | None, file: Path) -> "FatigueTests":
    from weldtoe.adapters.errors import InputError
    from weldtoe.reliability.fitting.specimens import SAME_LEVEL

    ranges = tests.stress_range
    centre = wanted or (ranges.min() + ranges.max()) / 2
    chosen = abs(ranges / centre - 1) <= 0.49 * SAME_LEVEL
    if chosen.any() if wanted else chosen.all():
        return tests.where(chosen)
    listed = ", ".join(f"{stress:g}" for stress in sorted(set(ranges))[:30])
    cause = f"no test is at {wanted:g} MPa" if wanted else "the tests are at several stress ranges"
    raise InputError(cause, file, remedy=f"Choose one with --stress-range: {listed}")
