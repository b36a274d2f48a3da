"""What all parts of a study share."""

import re
from pathlib import Path
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo, model_validator

from weldtoe.adapters.errors import InputError, suggest


class Section(BaseModel):
    """A table of a study. Unknown keys, NaN and infinity are refused.

    The docstring of each key goes into the study reference.
    """

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    SIZES: ClassVar[tuple[float, float]] = (1e-30, 1e15)
    """Numbers other than 0 lie within these, so that no power of them overflows."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_bad_entries(cls, table: Any) -> Any:
        known = {field.alias or name: field for name, field in cls.model_fields.items()}
        for key, value in table.items() if isinstance(table, dict) else ():
            if key not in known:
                raise InputError("unknown key", place=str(key), remedy=suggest(str(key), known))
            # Pydantic would take true for the number 1.
            if isinstance(value, bool) and "bool" not in str(known[key].annotation):
                cause = f"{str(value).lower()} is not allowed"
                raise InputError(cause, place=key, remedy="Give a value, or leave the key out")
            least, most = cls.SIZES
            for each in value if isinstance(value, list | tuple) else [value]:
                if isinstance(each, float) and (abs(each) > most or 0 < abs(each) < least):
                    remedy = f"A number here is 0, or of a size from {least:g} to {most:g}"
                    raise InputError(f"{each:g} is not allowed", place=key, remedy=remedy)
        return table


def hyphenated(given: Any) -> Any:
    """A choice in any spelling, as the schema has it: `Very High` is `very-high`."""
    return re.sub("[ _]+", "-", given.strip().lower()) if isinstance(given, str) else given


def _beside_study(path: Path, info: ValidationInfo) -> Path:
    folder = (info.context or {}).get("folder", Path.cwd())
    return (folder / path.expanduser()).absolute()


StudyPath = Annotated[Path, AfterValidator(_beside_study)]
"""A file named relative to the study. Every one is checksummed in run.json."""

Positive = Annotated[float, Field(gt=0)]
Probability = Annotated[float, Field(gt=0, lt=1)]
Fraction = Annotated[float, Field(gt=0, le=1)]
