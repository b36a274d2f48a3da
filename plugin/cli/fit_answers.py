"""What `weldtoe fit` prints, as data and as text."""

from collections.abc import Iterator
from math import exp
from typing import Any

from weldtoe.reliability.curves.classes import standard_class_below
from weldtoe.reliability.curves.curve import SNCurve
from weldtoe.reliability.fitting.life import LifeFit
from weldtoe.reliability.fitting.limit_curves import DESIGN_POF
from weldtoe.reliability.fitting.linear import LinearFit
from weldtoe.reliability.fitting.rflm import PARAMETERS, RflmFit
from weldtoe.reliability.fitting.specimens import NotIdentifiedError

Answer = dict[str, Any]

_QUANTILE_LIVES = (1e5, 3e5, 1e6, 2e6, 1e7, 1e8, 1e9)
_QUANTILE_POFS = (DESIGN_POF, 0.05, 0.5, 1 - DESIGN_POF)
_FEW_FAILURES = 10


def answer_of(
    fit: LinearFit | LifeFit | RflmFit,
    design: SNCurve,
    warnings: list[str],
    notch_factor: float,
    mean_stress: float,
) -> Answer:
    """Plain data. What the tests cannot identify is None, and has a warning."""
    tests = fit.tests
    if isinstance(fit, LinearFit):
        model, (own, notes) = "linear", _linear(fit)
    elif isinstance(fit, LifeFit):
        model, (own, notes) = "life", _life(fit, design)
    else:
        model, (own, notes) = "rflm", _rflm(fit, notch_factor, mean_stress)
        notes += [note for note in design.unconfirmed if note not in notes]
    if tests.failures < _FEW_FAILURES:
        notes.append(f"with only {tests.failures} failures, the design curve is uncertain")
    [fat_class] = standard_class_below([design.fat])
    return {
        "model": model,
        "failures": tests.failures,
        "runouts": len(tests) - tests.failures,
        **own,
        "curve": {
            "fat": design.fat,
            "fat_class": float(fat_class) if fat_class > 0 else None,
            "log_sd": design.log_sd,
            "mean_offset": design.mean_offset,
        },
        "warnings": warnings + [f"{note[0].upper()}{note[1:]}." for note in notes],
    }


def _linear(fit: LinearFit) -> tuple[Answer, list[str]]:
    tests, notes = fit.tests, []
    levels = sorted(set(tests.stress_range[~tests.runout].tolist()))
    if tests.runout.any() and not fit.censored:
        notes.append("the run-outs are left out; --censored uses them")
    answer = {
        "slope": fit.slope,
        "slope_interval": fit.slope_interval,
        "log_a": fit.log_a,
        "log_sd": fit.log_sd,
        "degrees_of_freedom": fit.degrees_of_freedom,
        "censored": fit.censored,
        "eurocode": {"log_a": fit.design_log_a("eurocode"), "fat": fit.fat("eurocode")},
        "offshore": {"log_a": fit.design_log_a("offshore"), "fat": fit.fat("offshore")},
        "prediction_bound": [
            {"stress_range_mpa": stress, "cycles": float(fit.prediction_bound(stress))}
            for stress in dict.fromkeys([levels[0], levels[len(levels) // 2], levels[-1]])
        ],
    }
    return answer, notes


def _life(fit: LifeFit, design: SNCurve) -> tuple[Answer, list[str]]:
    statistics = fit.statistics
    answer: Answer = {"stress_range_mpa": float(fit.tests.stress_range.mean()), **statistics}
    for name, each in fit.distributions.items():
        median = float(each.distribution.median())
        answer[name] = {
            **each.parameters,
            "log_likelihood": each.log_likelihood,
            "aic": each.aic,
            "chi_square_p": each.chi_square_p,
            "ks_distance": each.ks_distance,
            "design_life": float(each.distribution.ppf(DESIGN_POF)),
            "failure_rate_at_median": float(each.failure_rate(median)),
        }
    answer |= dict.fromkeys(fit.unidentified)
    answer["best"] = min(fit.distributions, key=lambda name: fit.distributions[name].aic)
    notes = list(fit.unidentified.values())
    if fit.tests.runout.any():
        notes.append("the median, mean and SD are those of the failures alone")
    if fit.distributions["lognormal"].chi_square_p is None:
        notes.append("a chi-square test takes 20 failures and no run-outs")
    notes.append(f"one stress range cannot identify a slope: the curve takes {design.slopes[0]:g}")
    return answer, notes


def _rflm(fit: RflmFit, notch_factor: float, mean_stress: float) -> tuple[Answer, list[str]]:
    model, design = fit.model, fit.design
    intervals = {name: fit.interval(name) for name in PARAMETERS}
    notes, estimates = list(fit.unidentified.values()), fit.parameters
    for name, ends in intervals.items():
        if estimates[name] is not None and ends == (None, None):
            estimates[name] = None
            notes.append(f"the tests cannot identify {name}: they bound it on neither side")
        elif estimates[name] is not None and None in ends:
            notes.append(f"the tests set no {('lower', 'upper')[ends.index(None)]} bound on {name}")
    ranges = {f"{pof:g}": model.strength(_QUANTILE_LIVES, pof).tolist() for pof in _QUANTILE_POFS}
    designs = design.strength(_QUANTILE_LIVES)
    growths = design.growth_life(designs).clip(max=_QUANTILE_LIVES)
    try:
        line = design.coffin_manson(notch_factor, mean_stress)
        initiation = {"strength_mpa": line.strength, "exponent": line.exponent, "slope": line.slope}
    except NotIdentifiedError as error:
        initiation = None
        notes.append(str(error))
    answer = {
        "form": model.form,
        **estimates,
        "log_likelihood": fit.log_likelihood,
        "limit_mpa": None if estimates["mu_limit"] is None else exp(model.mu_limit),
        "intervals": intervals,
        "quantiles": [
            {"cycles": life, **{pof: column[row] for pof, column in ranges.items()}}
            for row, life in enumerate(_QUANTILE_LIVES)
        ],
        "design": [
            {"cycles": life, "range_mpa": stress, "growth": growth, "initiation": life - growth}
            for life, stress, growth in zip(
                _QUANTILE_LIVES, designs.tolist(), growths.round().tolist(), strict=True
            )
        ],
        "coffin_manson": initiation,
    }
    return answer, notes


_TITLES = {
    "slope_interval": "slope, 95 % interval",
    "eurocode": "Eurocode design line, 95 % survival",
    "offshore": "Offshore design line, 97.5 % survival",
    "prediction_bound": "Prediction bound, 95 % survival",
    "lognormal": "Log-normal",
    "weibull2": "Weibull, two parameters",
    "weibull3": "Weibull, three parameters",
    "intervals": "95 % profile-likelihood intervals",
    "quantiles": "Stress range in MPa, by life and PoF",
    "design": "Design curve at constant amplitude, and its phases in cycles",
    "coffin_manson": "Coffin-Manson line of initiation",
    "curve": "Design curve for a study",
}


def as_text(answer: Answer) -> str:
    """The same answer, for a person."""
    shown = {key: value for key, value in answer.items() if key != "warnings"}
    notes = [f"Warning: {warning}" for warning in answer["warnings"]]
    return "\n".join([*_lines(shown, ""), *([""] if notes else []), *notes])


def _lines(entries: Answer, indent: str) -> Iterator[str]:
    for key, value in entries.items():
        title = _TITLES.get(key, key)
        if isinstance(value, dict):
            yield f"\n{title}"
            yield from _lines(value, "  ")
        elif isinstance(value, list):
            yield f"\n{title}"
            for row in (value[0], *(entry.values() for entry in value)):
                yield "  " + "".join(f"{_shown(cell):<18}" for cell in row).rstrip()
        elif value is not None or key in PARAMETERS:
            yield f"{indent + title:<26}{_shown(value)}"


def _shown(value: Any) -> str:
    if isinstance(value, tuple):
        return " to ".join("unbounded" if end is None else _shown(end) for end in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.5g}"
    return "not identified" if value is None else str(value)
