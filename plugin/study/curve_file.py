"""An S-N curve by its constants: as a table in a study, or as a file of its own."""

from math import inf, log10
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

import tomli_w
from pydantic import Field, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.reliability.curves.curve import FAT_CYCLES, SLOPE_LIMITS, SNCurve
from weldtoe.study.section import Positive, Section
from weldtoe.study.toml_file import load_toml

FORMAT_VERSION = 1

Slope = Annotated[float, Field(ge=SLOPE_LIMITS[0], le=SLOPE_LIMITS[1])]
Cycles = Annotated[float, Field(ge=1, le=1e30)]


class CurveSection(Section):
    """The user's own design S-N curve: a continuous power law in pieces, on ranges in MPa."""

    SIZES: ClassVar[tuple[float, float]] = (1e-30, 1e30)

    name: str = "own curve"
    """Its name in the results."""
    slopes: Annotated[tuple[Slope, ...], Field(min_length=1, max_length=200)]
    """m of each piece, from high stress to low."""
    fat: Annotated[float, Field(ge=1, le=10_000)] | None = None
    """The range in MPa at 2e6 cycles. Give this or `log_a`."""
    log_a: Annotated[float, Field(gt=0, lt=200)] | None = None
    """The intercept of the first piece: log10 N = log_a − m log10 S."""
    knee_cycles: tuple[Cycles, ...] = ()
    """The rising lives at which the slope changes: one fewer than the slopes."""
    cutoff_cycles: Cycles | None = None
    """Ranges whose life is this or longer do no damage."""
    log_sd: Annotated[float, Field(ge=0, le=2)] = 0.2
    """The standard deviation of log10 N."""
    mean_offset: Annotated[float, Field(ge=0, le=5)] | None = None
    """How far the mean of log10 N lies above the curve. The default is twice `log_sd`."""
    reference_thickness_mm: Positive = 25.0
    """The thickness above which the thickness correction applies."""
    thickness_exponent: Annotated[float, Field(ge=0, le=1)] = 0.2
    """The range is multiplied by (t / reference) to this power."""
    standard: str = ""
    """Where the curve comes from."""
    edition: str = ""
    """The edition of that source."""
    unconfirmed: tuple[str, ...] = ()
    """Remarks that every run with this curve repeats as warnings."""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if (self.fat is None) == (self.log_a is None):
            raise InputError("the curve needs its height", remedy="Give one of fat and log_a")
        self.sn_curve()
        return self

    def sn_curve(self) -> SNCurve:
        """The curve that these constants describe."""
        log_a = self.log_a
        if log_a is None:
            assert self.fat
            trial = self._with_intercept(log10(FAT_CYCLES))
            log_a = trial.log_intercept + self.slopes[0] * log10(self.fat / trial.fat)
        return self._with_intercept(log_a)

    def _with_intercept(self, log_a: float) -> SNCurve:
        return SNCurve.from_knee_cycles(
            self.name,
            self.slopes,
            log_a,
            self.knee_cycles,
            self.cutoff_cycles or inf,
            standard=self.standard,
            edition=self.edition,
            reference_thickness=self.reference_thickness_mm,
            thickness_exponent=self.thickness_exponent,
            log_sd=self.log_sd,
            mean_offset=2 * self.log_sd if self.mean_offset is None else self.mean_offset,
            unconfirmed=self.unconfirmed,
        )


class _CurveFile(CurveSection):
    format_version: int = FORMAT_VERSION

    # Before the keys are checked, since a later version may well have others.
    @model_validator(mode="before")
    @classmethod
    def _is_our_version(cls, table: dict[str, Any]) -> dict[str, Any]:
        if (version := table.get("format_version", FORMAT_VERSION)) != FORMAT_VERSION:
            raise InputError(
                f"this weldtoe reads curve files of version {FORMAT_VERSION}, not {version}",
                place="format_version",
                remedy="Upgrade weldtoe, or save the curve again",
            )
        return table


def read_curve(path: str | Path) -> SNCurve:
    """The curve in a TOML curve file."""
    return load_toml(path, _CurveFile).sn_curve()


def write_curve(curve: SNCurve, path: str | Path) -> None:
    """Save a curve so that a study can name the file. The file appears whole or not at all."""
    table = {
        "format_version": FORMAT_VERSION,
        "name": curve.name,
        "standard": curve.standard,
        "edition": curve.edition,
        "slopes": list(curve.slopes),
        "log_a": float(curve.log_intercept),
        "knee_cycles": curve.cycles(curve.knees).tolist(),
        "log_sd": float(curve.log_sd),
        "mean_offset": float(curve.mean_offset),
        "reference_thickness_mm": float(curve.reference_thickness),
        "thickness_exponent": float(curve.thickness_exponent),
        "unconfirmed": list(curve.unconfirmed),
    }
    if curve.cutoff:
        slope, intercept, _, _ = curve.pieces[-1]
        table["cutoff_cycles"] = float(10 ** (intercept - slope * log10(curve.cutoff)))
    _CurveFile.model_validate(table)
    path = Path(path)
    partial = path.with_name(f".{path.name}.partial")
    try:
        partial.write_text(tomli_w.dumps(table), encoding="utf-8")
        partial.replace(path)
    except OSError as error:
        if partial.is_file():
            partial.unlink()
        cause = f"cannot be written ({error.strerror})"
        raise InputError(cause, path, remedy="Check that the folder exists and has room") from None
