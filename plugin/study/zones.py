"""The [[zones]] tables, and the settings that hold in each."""

from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, PrivateAttr, ValidationInfo, model_serializer, model_validator

from weldtoe.adapters.errors import InputError, suggest
from weldtoe.study.check import CheckSection
from weldtoe.study.crack import CrackSection
from weldtoe.study.fatigue import FatigueSection
from weldtoe.study.growth import GrowthSection
from weldtoe.study.hotspot import HotSpotSection
from weldtoe.study.section import Section
from weldtoe.study.toml_file import validate
from weldtoe.study.welds import SelectionSection

DEFAULT_ZONE = "default"

# A key given directly in a zone goes to the first of these that has it.
_OVERRIDABLE: dict[str, type[Section]] = {
    "fatigue": FatigueSection,
    "hotspot": HotSpotSection,
    "crack": CrackSection,
    "check": CheckSection,
    "growth": GrowthSection,
}


@dataclass(frozen=True)
class ZoneSettings:
    """The study's sections as they hold in one zone."""

    name: str
    fatigue: FatigueSection
    hotspot: HotSpotSection
    crack: CrackSection
    check: CheckSection
    growth: GrowthSection | None

    def as_data(self) -> dict[str, Any]:
        """Every setting, defaults included, as plain data."""
        sections = {field.name: getattr(self, field.name) for field in fields(self)[1:]}
        dumped = {key: s.model_dump(mode="json") for key, s in sections.items() if s is not None}
        return {"name": self.name, **dumped}


class ZoneSection(SelectionSection):
    """A part of the ship with settings of its own. The last zone that matches a hot spot wins.

    Where several conditions are given, all must hold. Any key of the tables below
    may also stand directly in the zone. There `target_pof` is that of [fatigue], or that of
    [crack] in a study with no [loading].
    """

    name: Annotated[str, Field(min_length=1)]
    """Its name in the results."""
    fatigue: dict[str, Any] = {}
    """Keys of [fatigue] that differ here."""
    hotspot: dict[str, Any] = {}
    """Keys of [hotspot] that differ here."""
    crack: dict[str, Any] = {}
    """Keys of [crack] that differ here."""
    check: dict[str, Any] = {}
    """Keys of [check] that differ here."""
    growth: dict[str, Any] = {}
    """Keys of [growth] that differ here."""

    _direct: dict[str, Any] = PrivateAttr(default_factory=dict)

    @model_validator(mode="wrap")
    @classmethod
    def _set_direct_keys_aside(cls, table: Any, handler: Any, info: ValidationInfo) -> Self:
        if not isinstance(table, dict):
            return handler(table)
        inherited = [key for section in _OVERRIDABLE.values() for key in section.model_fields]
        known = list(dict.fromkeys([*cls.model_fields, *inherited]))
        for key in table:
            if key not in known:
                raise InputError("unknown key", place=key, remedy=suggest(key, known))
        zone = handler({key: value for key, value in table.items() if key in cls.model_fields})
        zone._direct = {key: value for key, value in table.items() if key not in cls.model_fields}
        return zone

    @model_serializer(mode="wrap")
    def _with_direct_keys(self, handler: Any) -> Any:
        return handler(self) | self._direct

    def settings(self, study: ZoneSettings, has_loading: bool, folder: Path) -> ZoneSettings:
        """The study's settings with this zone's keys laid over them."""
        overrides = {name: dict(getattr(self, name)) for name in _OVERRIDABLE}
        for key, value in self._direct.items():
            owner = next(name for name, s in _OVERRIDABLE.items() if key in s.model_fields)
            if key == "target_pof" and not has_loading:
                owner = "crack"
            if key in overrides[owner]:
                raise InputError(f"also given under {owner}", place=key, remedy="Keep one")
            overrides[owner][key] = value
            if key == "threshold_mpa_sqrt_mm" and study.growth is not None:
                overrides["growth"].setdefault(key, value)
        changed: dict[str, Any] = {}
        for name, keys in overrides.items():
            if keys and getattr(study, name) is None:
                raise InputError(
                    f"the study has no [{name}] to override",
                    place=next(iter(keys)),
                    remedy=f"Add [{name}], or remove the key",
                )
            if keys:
                changed[name] = _overlay(getattr(study, name), keys, folder)
        return replace(study, name=self.name, **changed)


def _overlay(section: Section, keys: dict[str, Any], folder: Path) -> Section:
    table = {key: getattr(section, key) for key in section.model_fields_set}
    for group in getattr(section, "ALTERNATIVES", ()):
        if keys.keys() & group:
            table = {key: value for key, value in table.items() if key not in group}
    return validate(table | keys, type(section), folder)
