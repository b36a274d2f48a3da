import pytest
from pydantic import ValidationError

from weldtoe.reliability.engine.variables import (
    Exponential,
    Gumbel,
    LogNormal,
    Normal,
    Truncated,
    Uniform,
    Weibull,
)
from weldtoe.study.variables import VariableSection


@pytest.mark.parametrize(
    ("distribution", "keys", "expected"),
    [
        ("normal", {"mean": 86.1, "std": 1.1}, Normal(86.1, 1.1)),
        ("normal", {"mean": -4, "cov": 0.5}, Normal(-4, 2)),
        ("Log-Normal", {"mean": 2, "cov": 0.25}, LogNormal(2, 0.5)),
        ("uniform", {"lower": 0, "upper": 100}, Uniform(0, 100)),
        ("weibull", {"shape": 2, "scale": 3}, Weibull(2, 3)),
        ("weibull", {"mean": 2, "cov": 0.5}, Weibull.from_moments(2, 1)),
        ("gumbel", {"mean": 2, "std": 1}, Gumbel(2, 1)),
        ("exponential", {"mean": 2, "upper": 5}, Truncated(Exponential(2), upper=5)),
        ("normal", {"mean": 1, "std": 1, "lower": 0}, Truncated(Normal(1, 1), lower=0)),
    ],
)
def test_describes_each_variable(distribution, keys, expected):
    assert VariableSection(distribution=distribution, **keys).variable() == expected


@pytest.mark.parametrize(
    ("distribution", "keys", "cause"),
    [
        ("normal", {"mean": 1}, "takes mean and std, or mean and cov; found mean"),
        ("normal", {"mean": 1, "std": 1, "cov": 1}, "found mean, std, cov"),
        ("normal", {"mean": 0, "cov": 1}, "give std"),
        ("uniform", {"mean": 1, "lower": 0, "upper": 2}, "takes lower and upper"),
        ("uniform", {"lower": 3, "upper": 2}, "less than upper"),
        ("lognormal", {"mean": -1, "cov": 0.1}, "must be positive"),
    ],
)
def test_refuses_what_describes_no_variable(distribution, keys, cause):
    with pytest.raises(ValidationError, match=cause):
        VariableSection(distribution=distribution, **keys)
