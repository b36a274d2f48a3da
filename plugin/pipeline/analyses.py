"""The questions that a study asks of each hot spot: fatigue under waves, cracks under vibration."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from weldtoe.loadings.loading import Loading
from weldtoe.pipeline.block import Answers, Block
from weldtoe.pipeline.fatigue import assess_fatigue, describe_fatigue, fatigue_cases
from weldtoe.pipeline.vibration import (
    Vibration,
    assess_vibration,
    describe_vibration,
    vibration_ranges,
)
from weldtoe.study.cases import CaseSection
from weldtoe.study.risk import RiskSection
from weldtoe.study.study import Study, zone_settings
from weldtoe.study.zones import ZoneSettings


class Analysis(Protocol):
    """One question. It is sent to workers with each block."""

    stage: ClassVar[str]
    """What the progress display calls it."""
    columns: ClassVar[tuple[str, ...]]
    """The columns that the tables have even if no hot spot can be assessed."""

    @property
    def remeshable_cases(self) -> Collection[str]:
        """The cases that may be on other meshes than the model's."""

    @property
    def block_size(self) -> int:
        """The most hot spots that it takes at a time."""

    def cases(self, zone: ZoneSettings) -> tuple[str, ...]:
        """The cases that it reads in a zone."""

    def answer(self, block: Block, zone: ZoneSettings) -> Answers:
        """Its columns for a block."""

    def describe(self, block: Block, zone: ZoneSettings) -> dict[str, list[dict[str, Any]]]:
        """By topic, plain data for each of a few hot spots."""


@dataclass(frozen=True)
class FatigueAnalysis:
    """S-N damage, PoF and tailored FAT under [loading], with vibration's cycles where known."""

    loading: Loading
    risk: RiskSection
    vibration: Vibration | None
    stage: ClassVar[str] = "Assessing fatigue"
    columns: ClassVar[tuple[str, ...]] = (
        *("stress_range_mpa", "damage", "pof", "tailored_fat", "required_fat", "utilisation"),
        "target_pof",
    )

    @property
    def remeshable_cases(self) -> Collection[str]:
        return set(self.vibration.cases) - set(self.loading.cases) if self.vibration else ()

    @property
    def block_size(self) -> int:
        return min(part.block_size for part in (self.loading, self.vibration) if part)

    def cases(self, zone: ZoneSettings) -> tuple[str, ...]:
        runs = self.vibration.cases if self.vibration else ()
        return (*self.loading.cases, *fatigue_cases(zone.fatigue), *runs)

    def answer(self, block: Block, zone: ZoneSettings) -> Answers:
        vibration = vibration_ranges(block, self.vibration) if self.vibration else None
        return assess_fatigue(block, self.loading, zone.fatigue, self.risk, vibration)

    def describe(self, block: Block, zone: ZoneSettings) -> dict[str, list[dict[str, Any]]]:
        vibration = vibration_ranges(block, self.vibration) if self.vibration else None
        return {
            "fatigue": describe_fatigue(block, self.loading, zone.fatigue, self.risk, vibration),
            "loading": self.loading.describe(block, zone.fatigue.sn_curve()),
        }


@dataclass(frozen=True)
class VibrationAnalysis:
    """Crack PoF under [vibration]."""

    vibration: Vibration
    stage: ClassVar[str] = "Assessing vibration"
    columns: ClassVar[tuple[str, ...]] = (
        *("vibration_range_mpa", "threshold_range_mpa", "crack_pof", "crack_target_pof"),
    )

    @property
    def remeshable_cases(self) -> Collection[str]:
        return self.vibration.cases

    @property
    def block_size(self) -> int:
        return self.vibration.block_size

    def cases(self, zone: ZoneSettings) -> tuple[str, ...]:
        return tuple(self.vibration.cases)

    def answer(self, block: Block, zone: ZoneSettings) -> Answers:
        return assess_vibration(block, self.vibration, zone.crack, zone.fatigue)

    def describe(self, block: Block, zone: ZoneSettings) -> dict[str, list[dict[str, Any]]]:
        return {"vibration": describe_vibration(block, self.vibration, zone.crack, zone.fatigue)}


def plan_analyses(
    study: Study, cases: Mapping[str, CaseSection]
) -> tuple[list[Analysis], list[str]]:
    """The study's analyses with their tables read, and their warnings."""
    points = {name: case.at for name, case in cases.items()}
    analyses: list[Analysis] = []
    warnings: list[str] = []
    vibration = study.vibration.prepare(points) if study.vibration else None
    if study.loading:
        loading = study.loading.prepare(points)
        counted = vibration if study.vibration and study.vibration.running_hours else None
        analyses.append(FatigueAnalysis(loading, study.risk, counted))
        warnings += loading.warnings
        if study.growth is not None:
            # Imported here so that other studies do not load the compiled loops.
            from weldtoe.pipeline.growth import GrowthAnalysis

            analyses.append(growth := GrowthAnalysis(loading, study.risk))
            warnings += growth.review(zone_settings(study))
    if vibration:
        analyses.append(VibrationAnalysis(vibration))
        warnings += vibration.warnings
        if "crack" not in study.model_fields_set:
            warnings.append("The study has no [crack]: the default crack size is assumed.")
    elif "crack" in study.model_fields_set:
        warnings.append("[crack] has no effect, as the study has no [vibration].")
    return analyses, warnings
