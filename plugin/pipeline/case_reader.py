"""Load cases, streamed one at a time through the read-out into the cache."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from scipy import sparse

from weldtoe.adapters import Model
from weldtoe.adapters.errors import InputError
from weldtoe.adapters.stress import Stress, StressLayout
from weldtoe.hotspot.effective import loaded_across
from weldtoe.hotspot.finder import find_hot_spots
from weldtoe.hotspot.flags import EMPTY, Flag
from weldtoe.hotspot.harmonic.matching import match_hot_spots
from weldtoe.hotspot.readout import ReadOut, build_readout
from weldtoe.hotspot.spots import HotSpots
from weldtoe.pipeline.cache import Cache
from weldtoe.pipeline.checksums import Checksums
from weldtoe.pipeline.geometry import Geometry, companions_of, mesh_difference, open_with_units
from weldtoe.study.cases import CaseSection
from weldtoe.study.hotspot import HotSpotSection
from weldtoe.study.model import ModelSection
from weldtoe.study.welds import WeldsSection

# `plain-joint` is set with the default alpha, so that a zone's alpha changes no read-out.
_PLAIN_JOINT_ALPHA = HotSpotSection().alpha
_EQUAL_FACES = 1e-9
# Some programs write a huge number where they have no result.
_NO_STRESS_MPA = 1e15


@dataclass(frozen=True, eq=False)
class CaseReadOut:
    """One case at the model's hot spots.

    Attributes:
        surface, membrane: (n, 3) as in `Block`; NaN where flagged empty.
        flags: (n,) `Flag` bits.
        largest: the largest component, in MPa.
        has_bending: whether any shell's faces differ.
        notes: warnings for the user.
        companions: the checksums of the files read with the case's.
    """

    surface: np.ndarray
    membrane: np.ndarray
    flags: np.ndarray
    largest: float
    has_bending: bool
    notes: list[str]
    companions: dict[str, str]


@dataclass(frozen=True, eq=False)
class ReadOutGeometry:
    """What the read-out gives whatever the case: see `ReadOut`."""

    points: np.ndarray
    factor: np.ndarray
    scf: np.ndarray


@dataclass(frozen=True, eq=False)
class Rules:
    """Which of a `CaseReader`'s methods each hot spot uses: `index` is (n,)."""

    index: np.ndarray


@dataclass(frozen=True)
class CaseJob:
    """A case to read, its key in the cache, and whether it may be on another mesh."""

    name: str
    case: CaseSection
    key: str
    may_be_remeshed: bool


class CaseReader:
    """Reads cases for one geometry and one choice of methods. Small enough to send to workers."""

    def __init__(
        self,
        cache: Cache,
        keys: tuple[str, str, str],
        model: ModelSection,
        welds: WeldsSection,
        methods: Sequence[HotSpotSection],
    ) -> None:
        self._arguments = (cache, keys, model, welds, methods)
        self._cache, self._model, self._welds = cache, model, welds
        self._geometry_key, self._rules_key, self._points_key = keys
        self._rules = [method.rule() for method in methods]
        self._last: tuple[str, ReadOut] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _reader_in_worker, self._arguments

    def open(self, jobs: Sequence[CaseJob]) -> Model:
        """The file that `jobs` share."""
        return open_with_units(jobs[0].case.file, self._model)

    def read(self, jobs: Sequence[CaseJob], model: Model | None = None) -> None:
        """Store the read-outs of `jobs`, which share one file. `model` is that file, if open."""
        model = model or self.open(jobs)
        companions = companions_of(model, Checksums())
        remeshed = None
        if difference := mesh_difference(model.mesh, self._geometry.mesh):
            for job in jobs:
                if not job.may_be_remeshed:
                    cause = f"case '{job.name}' is on another mesh: it has {difference}"
                    remedy = "Solve all cases of [loading] on the model's mesh"
                    raise InputError(cause, model.path, remedy=remedy)
            remeshed = _Remeshed(model, self._welds, self._geometry.spots)
        for job in jobs:
            stress = _read_case(model, job)
            if remeshed:
                surface, membrane, flags = remeshed.read_out(stress, self._rules, self._rule_index)
            else:
                surface, membrane, flags = _apply(self._readout(stress.layout), stress)
            largest = float(np.nanmax(np.abs(surface), initial=0))
            bending = _has_bending(stress)
            record = CaseReadOut(
                surface, membrane, flags, largest, bending, model.notes, companions
            )
            self._cache.store(job.key, record)

    def readout_geometry(self) -> ReadOutGeometry:
        if self._cache.find(self._points_key, ReadOutGeometry) is None:
            self._last = None
            self._readout(StressLayout.at_element_nodes(self._geometry.mesh))
        return self._cache.load(self._points_key, ReadOutGeometry)

    @cached_property
    def _geometry(self) -> Geometry:
        try:
            return self._cache.load(self._geometry_key, Geometry)
        except FileNotFoundError:
            remedy = "All workers must see the result files and the output folder at the same paths"
            cause = "a worker cannot see this folder"
            raise InputError(cause, self._cache.folder, remedy=remedy) from None

    @cached_property
    def _rule_index(self) -> np.ndarray:
        return self._cache.load(self._rules_key, Rules).index

    def _readout(self, layout: StressLayout) -> ReadOut:
        last = self._last
        if last is None or last[0] != layout.digest:
            mesh, spots = self._geometry.mesh, self._geometry.spots
            readout = build_readout(mesh, spots, layout, self._rules, self._rule_index)
            self._last = last = (layout.digest, readout)
            self._cache.store(
                self._points_key, ReadOutGeometry(readout.points, readout.factor, readout.scf)
            )
        return last[1]


@lru_cache(maxsize=1)
def _slot_for(cache: Cache, keys: tuple[str, ...]) -> list[CaseReader]:
    return []


def _reader_in_worker(cache: Cache, keys: tuple[str, str, str], *rest: Any) -> CaseReader:
    """A worker keeps its reader from task to task, and with it the operator."""
    slot = _slot_for(cache, keys)
    if not slot:
        slot.append(CaseReader(cache, keys, *rest))
    return slot[0]


class _Remeshed:
    """A run on a mesh of its own, whose hot spots are matched to the model's."""

    def __init__(self, model: Model, welds: WeldsSection, reference: HotSpots) -> None:
        self._mesh = model.mesh
        self._spots = find_hot_spots(model.mesh, welds.choices())
        self._weights = sparse.csr_array(match_hot_spots(reference, self._spots))
        self._readouts: dict[tuple[str, int], ReadOut] = {}

    def read_out(
        self, stress: Stress, rules: Sequence[Any], rule_index: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        surface, membrane = np.full((2, len(rule_index), 3), np.nan, dtype=stress.top.dtype)
        matched = np.diff(self._weights.indptr) > 0
        flags = np.where(matched, 0, int(Flag.NO_MATCH | Flag.NO_STRESS)).astype(np.uint16)
        # One pass for each method: a hot spot of this mesh may serve two zones of the model.
        for number in np.unique(rule_index[matched]):
            key = (stress.layout.digest, number)
            if key not in self._readouts:
                index = np.full(len(self._spots), number)
                self._readouts[key] = build_readout(
                    self._mesh, self._spots, stress.layout, rules, index
                )
            their_surface, their_membrane, their_flags = _apply(self._readouts[key], stress)
            rows = np.flatnonzero(matched & (rule_index == number))
            weights = self._weights[rows]
            surface[rows], membrane[rows] = weights @ their_surface, weights @ their_membrane
            flags[rows] = np.bitwise_or.reduceat(their_flags[weights.indices], weights.indptr[:-1])
        return surface, membrane, flags


def _read_case(model: Model, job: CaseJob) -> Stress:
    case = job.case
    try:
        return model.read(
            step=case.step,
            top=case.top,
            bottom=case.bottom,
            stress=case.stress,
            components=case.components,
            table=case.stress_table,
        )
    except InputError as error:
        place = ", ".join(filter(None, [f"case '{job.name}'", error.place]))
        raise InputError(error.cause, error.file, place, error.remedy) from None


def _apply(readout: ReadOut, stress: Stress) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    surface, membrane = readout.apply(stress)
    flags = readout.flags.astype(np.uint16)
    missing = ~(np.maximum(np.abs(surface), np.abs(membrane)) < _NO_STRESS_MPA).all(axis=1)
    flags[missing & (flags & int(EMPTY) == 0)] |= int(Flag.NO_STRESS)
    plain = np.flatnonzero(readout.unfactored_joint & ~missing)
    flags[plain[loaded_across(surface[plain], _PLAIN_JOINT_ALPHA)]] |= int(Flag.PLAIN_JOINT)
    return surface, membrane, flags


def _has_bending(stress: Stress) -> bool:
    if stress.bottom is stress.top:
        return False
    # A few rows settle it for nearly every real model.
    for rows in (slice(None, None, 1000), slice(None)):
        top, bottom = stress.top[rows], stress.bottom[rows]
        with np.errstate(invalid="ignore"):
            if (np.abs(top - bottom) > _EQUAL_FACES * np.abs(top)).any():
                return True
    return False
