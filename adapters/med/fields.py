"""The fields of a MED file: what they hold, and their values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import h5py
import numpy as np

from weldtoe.adapters.med.datasets import as_text, read_array, split_names

STRESSES = ("SIXX", "SIYY", "SIZZ", "SIXY", "SIYZ", "SIXZ")
PLANE_STRESSES = ("SIXX", "SIYY", "SIXY")
FORCES_AND_MOMENTS = ("NXX", "NYY", "NXY", "MXX", "MYY", "MXY")
DISPLACEMENTS = ("DX", "DY", "DZ")

_QUANTITY = re.compile(r"_*((SI[A-Z]{2}|EFGE)_(ELNO|ELGA|NOEU|ELEM)|DEPL)$")
_NO_PROFILE = "MED_NO_PROFILE_INTERNAL"
_COMPONENT_NAME_LENGTH = 16

StateKey = tuple[int, int]


@dataclass(frozen=True)
class MedField:
    """A field, without its values.

    Attributes:
        name: such as ``resu____SIGM_ELNO``.
        mesh: the name of its mesh.
        components: their names.
        states: by step and iteration number, the name of the HDF5 group and the time.
    """

    name: str
    mesh: str
    components: tuple[str, ...]
    states: dict[StateKey, tuple[str, float]]

    @property
    def result(self) -> str:
        """The name of the result that it belongs to: ``resu``."""
        return _QUANTITY.sub("", self.name)

    def has(self, components: tuple[str, ...]) -> bool:
        return set(components) <= set(self.components)

    @property
    def gives_stress(self) -> bool:
        return self.has(PLANE_STRESSES) or self.has(FORCES_AND_MOMENTS)


@dataclass(frozen=True, eq=False)
class Piece:
    """A field's values on the nodes, or on elements of one type.

    Attributes:
        field: the field.
        place: ``NOEU`` for nodes, ``ELNO`` for element nodes, ``ELGA`` for points inside elements.
        geometry: MED's type of element; empty for nodes.
        entities: the positions of those that it covers; None for all.
        group: where its values are.
    """

    field: MedField
    place: str
    geometry: str
    entities: np.ndarray | None
    group: h5py.Group

    @property
    def covers(self) -> np.ndarray | slice:
        return slice(None) if self.entities is None else self.entities

    def values(self, components: tuple[str, ...]) -> np.ndarray:
        """(entities, points, components); zero for a component that the field has not."""
        names = self.field.components
        stored = read_array(self.group["CO"]).reshape(len(names), -1, self.group.attrs["NGA"])
        zeros = np.zeros(stored.shape[1:])
        return np.stack([stored[names.index(c)] if c in names else zeros for c in components], -1)

    def gauss_points(self) -> tuple[np.ndarray, np.ndarray]:
        """(nodes, dimensions) and (points, dimensions) in the reference element."""
        described = self.group.file["GAUSS"][as_text(self.group.attrs["GAU"])]
        shape = described.attrs["DIM"], -1
        nodes, points = (read_array(described[key]).reshape(shape).T for key in ("COO", "GAU"))
        return nodes, points


def list_fields(file: h5py.File) -> list[MedField]:
    return [
        MedField(
            name,
            as_text(field.attrs["MAI"]),
            tuple(_component_names(field)),
            {
                (int(state.attrs["NDT"]), int(state.attrs["NOR"])): (key, float(state.attrs["PDT"]))
                for key, state in field.items()
            },
        )
        for name, field in file.get("CHA", {}).items()
    ]


def _component_names(field: h5py.Group) -> list[str]:
    count = int(field.attrs["NCO"])
    if not 0 < count < 100_000:
        raise ValueError(f"{field.name} claims {count} components")
    names = split_names(field.attrs.get("NOM", b""), _COMPONENT_NAME_LENGTH)
    return (names + [""] * count)[:count]


def pieces_of(file: h5py.File, field: MedField, state: StateKey) -> Iterator[Piece]:
    for support, profiles in file["CHA"][field.name][field.states[state][0]].items():
        entity, _, geometry = support.partition(".")
        if entity not in ("NOE", "MAI"):
            continue
        place = "ELGA" if entity == "MAI" else "ELNO" if geometry else "NOEU"
        for profile, group in profiles.items():
            entities = None
            if profile != _NO_PROFILE:
                entities = read_array(file["PROFILS"][profile]["PFL"]) - 1
                if entities.min(initial=0) < 0:
                    raise ValueError(f"the profile {profile} is not valid")
            yield Piece(field, place, geometry, entities, group)
