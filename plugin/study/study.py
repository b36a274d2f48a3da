"""The study as a whole."""

from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, PrivateAttr, ValidationInfo, model_validator

from weldtoe.adapters.errors import InputError
from weldtoe.loadings.kinds import AnyLoading
from weldtoe.study.cases import CaseSection, CaseSeriesSection
from weldtoe.study.check import CheckSection
from weldtoe.study.crack import CrackSection
from weldtoe.study.fatigue import FatigueSection
from weldtoe.study.growth import GrowthSection
from weldtoe.study.hotspot import HotSpotSection
from weldtoe.study.model import ModelSection
from weldtoe.study.report import ReportSection
from weldtoe.study.risk import RiskSection
from weldtoe.study.section import Section
from weldtoe.study.toml_file import load_toml, validate
from weldtoe.study.vibration import VibrationSection
from weldtoe.study.welds import WeldsSection
from weldtoe.study.zones import DEFAULT_ZONE, ZoneSection, ZoneSettings

FORMAT_VERSION = 1


class Study(Section):
    """What to assess, and how. It has [loading], [vibration] or both.

    In Python, give each table of a study file as a keyword with a dict. Paths are then relative to
    the working folder.
    """

    format_version: int = FORMAT_VERSION
    """The version of this format. A study without it is of version 1."""
    model: ModelSection = ModelSection()
    cases: dict[str, CaseSection] = {}
    case_series: tuple[CaseSeriesSection, ...] = ()
    welds: WeldsSection = WeldsSection()
    hotspot: HotSpotSection = HotSpotSection()
    loading: AnyLoading | None = None
    fatigue: FatigueSection = FatigueSection()
    risk: RiskSection = RiskSection()
    vibration: VibrationSection | None = None
    crack: CrackSection = CrackSection()
    growth: GrowthSection | None = None
    zones: tuple[ZoneSection, ...] = ()
    check: CheckSection = CheckSection()
    report: ReportSection = ReportSection()

    _path: Path | None = PrivateAttr(None)
    _zone_settings: tuple[ZoneSettings, ...] = PrivateAttr(())

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Study":
        """Read a study file. Raises `InputError` with the line and the cause of any fault."""
        study = load_toml(Path(path), cls)
        study._path = Path(path)
        return study

    @model_validator(mode="before")
    @classmethod
    def _refuse_later_formats(cls, table: Any) -> Any:
        version = table.get("format_version", FORMAT_VERSION) if isinstance(table, dict) else None
        if version not in (None, FORMAT_VERSION):
            raise InputError(
                f"this weldtoe reads studies of version {FORMAT_VERSION}, not {version}",
                place="format_version",
                remedy="Upgrade weldtoe",
            )
        return table

    @model_validator(mode="after")
    def _resolve_zones(self, info: ValidationInfo) -> Self:
        if self.loading is None and self.vibration is None:
            raise InputError("nothing is to be assessed", remedy="Add [loading] or [vibration]")
        if self.growth is not None and self.loading is None:
            raise InputError("no loading grows the cracks", place="growth", remedy="Add [loading]")
        if not (self.cases or self.case_series):
            raise InputError("there are no load cases", remedy="Add a [cases.NAME] table")
        folder = (info.context or {}).get("folder", Path.cwd())
        sections = (self.fatigue, self.hotspot, self.crack, self.check, self.growth)
        settings = [ZoneSettings(DEFAULT_ZONE, *sections)]
        for number, zone in enumerate(self.zones, 1):
            try:
                if zone.name in (known.name for known in settings):
                    raise InputError("this name is taken", place="name", remedy="Choose another")
                settings.append(zone.settings(settings[0], self.loading is not None, folder))
                settings[-1].fatigue.target(self.risk)
            except InputError as error:
                place = error.place if error.file else f"zones[{number}].{error.place or ''}"
                raise InputError(
                    error.cause, error.file, place and place.rstrip("."), error.remedy
                ) from None
        self._zone_settings = tuple(settings)
        return self


StudyLike = Study | Mapping[str, Any] | str | PathLike[str]


def as_study(study: StudyLike) -> Study:
    """A study from a path or from plain data."""
    if isinstance(study, Study):
        return study
    if isinstance(study, Mapping):
        return validate(study, Study, Path.cwd())
    return Study.load(study)


def study_path(study: Study) -> Path | None:
    """The file that the study came from, if any."""
    return study._path


def zone_settings(study: Study) -> tuple[ZoneSettings, ...]:
    """The settings outside all zones, then those of each zone in order."""
    return study._zone_settings


def named_files(value: Any) -> Iterator[Path]:
    """Every file named anywhere in a study, or in a part of one."""
    if isinstance(value, Path):
        yield value
    elif isinstance(value, BaseModel | ZoneSettings):
        yield from named_files(vars(value))
    elif isinstance(value, Mapping):
        yield from named_files(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from named_files(item)
