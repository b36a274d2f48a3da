"""The cases that a loading names, and the stress range between them."""

from collections.abc import Iterable
from typing import Annotated

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.hotspot.choices import match_names
from weldtoe.hotspot.effective import effective_range
from weldtoe.loadings.loading import CasePoints
from weldtoe.pipeline.block import Block


def _differ(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(names)) < len(names):
        raise InputError("a case less itself is no range", remedy="Name two cases")
    return names


Names = Annotated[
    tuple[str, ...],
    Field(min_length=1),
    BeforeValidator(lambda given: [given] if isinstance(given, str) else given),
]
Range = Annotated[Names, Field(max_length=2), AfterValidator(_differ)]


def known_cases(names: Iterable[str], cases: CasePoints, place: str) -> tuple[str, ...]:
    """The names, each once. All must be cases of the study."""
    distinct = tuple(dict.fromkeys(names))
    for name in distinct:
        if name not in cases:
            raise InputError(f"unknown case '{name}'", None, place, suggest(name, cases))
    return distinct


def matching_cases(patterns: tuple[str, ...] | None, cases: CasePoints, place: str) -> CasePoints:
    """The cases whose names fit any pattern, or all."""
    if patterns is None:
        return cases
    names = np.array(list(cases))
    return {
        name: cases[name] for name in names[match_names(patterns, names, place, "case")].tolist()
    }


def range_between(block: Block, cases: tuple[str, ...]) -> np.ndarray:
    """(n,) the effective range of one case, or of the difference of two."""
    first, *other = (block.surface[name] for name in cases)
    if other and any(map(np.iscomplexobj, (first, *other))):
        cause = "a complex case is an amplitude, and is not subtracted from another case"
        raise InputError(cause, None, "loading.range", "Name the complex case alone")
    return effective_range(first - other[0] if other else first, block.alpha)
