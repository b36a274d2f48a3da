"""The load cases that a result file offers, as keys of a study."""

import re
from dataclasses import dataclass
from typing import Any

from weldtoe.adapters.grids.grid_file import GridFile
from weldtoe.adapters.result_file import ResultFile

_FACE_PAIRS = (
    ("top", "bottom"),
    ("top", "bot"),
    ("upper", "lower"),
    ("spos", "sneg"),
    ("z2", "z1"),
)
_REAL, _IMAGINARY = {"re", "real"}, {"im", "imag", "imaginary"}
_STRAIN = re.compile(r"(?i)strain|^(e|le|pe|eps|epsilon)([\W_]|$)")


@dataclass(frozen=True)
class DraftCase:
    """A case's name, its keys, and what the file calls it."""

    name: str
    keys: dict[str, Any]
    comment: str = ""
    is_complex: bool = False
    is_initial: bool = False


def draft_cases(file: ResultFile) -> list[DraftCase]:
    """A case for each step, each pair of face fields, or each of both."""
    named = _field_cases(file) if isinstance(file, GridFile) else [DraftCase("", {})]
    if not file.steps:
        return [case for case in named if case.keys]
    labels = [step.name for step in file.steps]
    are_names = len(set(labels)) == len(labels) and all(label.isidentifier() for label in labels)
    return [
        DraftCase(
            f"{case.name}_{step.name if are_names else f'step_{number}'}".lstrip("_"),
            {"step": number, **case.keys},
            step.name,
            step.is_complex or case.is_complex,
            is_initial=step.value == 0,
        )
        for case in named
        for number, step in enumerate(file.steps, 1)
    ]


def _field_cases(file: GridFile) -> list[DraftCase]:
    tensors = {
        _words(name): name
        for name in file.fields
        if not _STRAIN.search(name) and _is_tensor(file.read_field(name).values.shape[1])
    }
    imaginary = {_without(w, _IMAGINARY): name for w, name in tensors.items() if _IMAGINARY & {*w}}
    fields: dict[tuple[str, ...], Any] = {}
    for words, name in tensors.items():
        if not _IMAGINARY & {*words}:
            stem = _without(words, _REAL)
            fields[stem] = [name, imaginary[stem]] if stem in imaginary else name

    cases: dict[tuple[str, ...], dict[str, Any]] = {}
    is_shell = file.mesh.is_shell
    for top, bottom in _FACE_PAIRS if is_shell.any() else ():
        for words in [words for words in fields if top in words]:
            other = tuple(bottom if word == top else word for word in words)
            if other in fields:
                faces = {"top": fields.pop(words), "bottom": fields.pop(other)}
                cases[_without(words, {top})] = faces
    if not is_shell.all():
        for words, name in fields.items():
            only_case = len(cases) == len(fields) == 1
            cases.setdefault(next(iter(cases)) if only_case else words, {})["stress"] = name
    return [
        DraftCase("_".join(words) or "load", keys, "", isinstance(next(iter(keys.values())), list))
        for words, keys in cases.items()
    ]


def _is_tensor(columns: int) -> bool:
    return columns in (6, 9, 10) or (columns >= 18 and columns % 6 == 0)


def _words(name: str) -> tuple[str, ...]:
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return tuple(re.findall(r"(?:(?<![^\W\d_])-(?=\d)|[^\W_])+", parted.lower()))


def _without(words: tuple[str, ...], dropped: set[str]) -> tuple[str, ...]:
    return tuple(word for word in words if word not in dropped)
