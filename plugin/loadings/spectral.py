"""[loading] of kind "spectral": a life at sea, from transfer functions and a scatter diagram."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.loadings.case_ranges import Names
from weldtoe.loadings.loading import TIME_AT_SEA, CasePoints, Loading, LoadingSection, Years
from weldtoe.loadings.scatter import BUILT_IN
from weldtoe.loadings.shares import whole_shares
from weldtoe.study.section import Fraction, Section, StudyPath, hyphenated

_SPREADING_POWERS = (1, 40)


def _name_or_file(given: Any) -> Any:
    if not isinstance(given, str):
        return given
    for name in BUILT_IN:
        if re.sub(r"[\W_]|north|atlantic", "", given.lower()) == name.replace("-", ""):
            return name
    if not re.search(r"\.[A-Za-z]\w*$", given):
        remedy = f"{suggest(given, BUILT_IN)}; or give a file"
        raise InputError(f"no scatter diagram is named '{given}'", remedy=remedy)
    return Path(given)


def _spreading(given: Any) -> Any:
    text = re.sub(r"[\s^_-]", "", str(given).lower().replace("squared", "2"))
    power = re.fullmatch(r"cos(\d{1,2})", text)
    if text != "none" and not (
        power and _SPREADING_POWERS[0] <= int(power[1]) <= _SPREADING_POWERS[1]
    ):
        raise InputError(f"unknown value {given!r}", remedy='Give "none", "cos2", "cos3" and so on')
    return text


Diagram = Annotated[str | StudyPath, BeforeValidator(_name_or_file)]


class HeadingSection(Section):
    """A share of the time at one heading."""

    degrees: Annotated[float, Field(ge=-360, le=360)]
    """The mean heading to the waves: 180 is head seas, and 0 following seas."""
    fraction: Fraction
    """Its share. The shares add up to 1."""


class SpeedSection(Section):
    """A share of the time at one speed."""

    knots: Annotated[float, Field(ge=0, le=100)]
    """The ship's speed."""
    fraction: Fraction = 1.0
    """Its share. In every sea state, the shares add up to 1."""
    hs_m: tuple[float, float] = (0.0, 100.0)
    """The sea states in which it holds: Hs from the first value to below the second."""


class SeaConditionSection(Section):
    """A loading condition of the ship, such as full load or ballast."""

    name: str = ""
    """A label for readers of the study."""
    fraction: Fraction
    """Its share of the time at sea. The shares add up to 1."""
    cases: Names | None = None
    """Its own cases. `*` matches any text."""
    raos: StudyPath | None = None
    """Its own table of RAOs."""
    headings: tuple[HeadingSection, ...] = ()
    """Its own headings."""
    speeds: tuple[SpeedSection, ...] = ()
    """Its own speeds."""


class SpectralSection(LoadingSection):
    """The sum over all sea states, headings and speeds. The cases with `heading` and `omega` in
    `at` are stresses per metre of wave amplitude; they may also have `speed` in m/s, or
    `speed_knots`. `stress_range_mpa` is the range that one cycle in a hundred exceeds."""

    kind: Literal["spectral"]
    """The kind of loading."""
    scatter: Diagram
    """`iacs-rec34-rev1` or `iacs-rec34-rev2` (North Atlantic), `dnv-world-wide`, or a table: the
    columns `hs`, `tz` (or `tp`, `t01`, `te`) and `probability`, or a matrix with `Hs\\Tz` in its
    corner."""
    period: Literal["tz", "tp", "t01", "te"] | None = None
    """Which period the table has, where its heading does not say."""
    spectrum: Annotated[
        Literal["pierson-moskowitz", "bretschneider", "jonswap"] | None,
        BeforeValidator(hyphenated),
    ] = None
    """The default is JONSWAP with γ = 1.5 for `iacs-rec34-rev2`, and else Pierson-Moskowitz, which
    is Bretschneider's."""
    gamma: Annotated[float, Field(ge=1, le=7)] | None = None
    """JONSWAP's peak factor. Without it, each sea state has its own, from Tp / √Hs."""
    spreading: Annotated[str, BeforeValidator(_spreading)] = "none"
    """`none` for long-crested waves, or `cos2`, `cos3` and so on."""
    estimator: Annotated[
        Literal["narrow-band", "wirsching-light", "dirlik", "tovo-benasciutti"],
        BeforeValidator(hyphenated),
    ] = "narrow-band"
    """How a spectrum gives its ranges."""
    years: Years
    """The assessed life."""
    time_at_sea: Fraction = TIME_AT_SEA
    """The share of those years spent at sea."""
    cases: Names | None = None
    """The cases to use, if not all. `*` matches any text."""
    raos: StudyPath | None = None
    """A table of load RAOs, whose factors on unit cases give the stress in each wave. Its columns
    are `heading`, `omega`, perhaps `speed`, and for each case `NAME_real` and `NAME_imag`, or
    `NAME_amplitude` and `NAME_phase`. Or it has a column `case`, and a row for each."""
    headings: tuple[HeadingSection, ...] = ()
    """Such as `[{ degrees = 180, fraction = 0.6 }, ...]`. By default all the headings that have a
    transfer function are equally likely."""
    speeds: tuple[SpeedSection, ...] = ()
    """Such as `[{ knots = 10 }]`. The default is the speed of the transfer functions, or zero."""
    mirror: bool = False
    """Whether waves from the other side give the same stress. That is true on the centreline."""
    conditions: tuple[SeaConditionSection, ...] = ()
    """Several loading conditions. Each takes from this table what it does not give itself."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.gamma and self.spectrum not in (None, "jonswap"):
            raise InputError("only JONSWAP has it", None, "gamma", 'Give spectrum = "jonswap"')
        if self.conditions:
            whole_shares([each.fraction for each in self.conditions], "conditions")
        return self

    def prepare(self, cases: CasePoints) -> Loading:
        # Imported here so that other studies do not load the compiled loops.
        from weldtoe.loadings.sea_life import life_at_sea

        return life_at_sea(self, cases)

    def peak_factor(self) -> float | None:
        """γ of all sea states, or None where each has its own."""
        usual = BUILT_IN.get(str(self.scatter), 1.0)
        if self.spectrum == "jonswap":
            return self.gamma or (usual if usual > 1 else None)
        return 1.0 if self.spectrum else self.gamma or usual

    def spreading_power(self) -> int | None:
        return None if self.spreading == "none" else int(self.spreading.removeprefix("cos"))

    def resolved_conditions(self) -> list[SeaConditionSection]:
        shared = ("cases", "raos", "headings", "speeds")
        return [
            each.model_copy(
                update={key: getattr(each, key) or getattr(self, key) for key in shared}
            )
            for each in self.conditions or [SeaConditionSection(fraction=1)]
        ]
