"""Solver ids and sets, from the arrays in which exporters leave them."""

import re
from collections.abc import Mapping

import numpy as np

# In lower case and without separators; the earlier name wins.
NODE_ID_NAMES = (
    "nodeid nodeids nid nodenumber nodelabel nodelabels ansysnodenum originalnodeids gridid "
    "pedigreenodeid globalnodeid pointid pointids globalids id ids"
)
ELEMENT_ID_NAMES = (
    "elementid elementids eid elemid elementnumber elementlabel elementlabels ansyselemnum "
    "originalelementids pedigreeelementid globalelementid cellid cellids globalids id ids"
)
_MOST_SETS_OF_A_FIELD = 5000


def find_ids(arrays: Mapping[str, np.ndarray], names: str) -> np.ndarray | None:
    """The first array of whole numbers under one of `names`, if there is one."""
    by_plain_name = {_plain(name): values for name, values in arrays.items()}
    for name in names.split():
        values = by_plain_name.get(name)
        if values is not None and values.size == len(values) and _is_whole(values):
            return values.ravel().astype(np.int64)
    return None


def sets_from_arrays(arrays: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    """A set for each 0/1 array, and one such as ``property=7`` for each value of a label array."""
    sets = {}
    for name, values in arrays.items():
        is_id = _plain(name) in ELEMENT_ID_NAMES.split() or name.startswith("vtk")
        if is_id or values.size != len(values) or not values.size:
            continue
        values = values.ravel()
        is_number = values.dtype.kind in "biuf"
        is_one = values == 1 if is_number else np.zeros(len(values), dtype=bool)
        is_mask = is_number and (is_one | (values == 0)).all()
        if is_mask and is_one.any():
            sets[name] = np.flatnonzero(is_one)
        if values.dtype.kind in "iuU" and (not is_mask or is_one.all()):
            order = np.argsort(values, kind="stable")
            ordered = values[order]
            starts = np.flatnonzero(ordered[1:] != ordered[:-1]) + 1
            if len(starts) < _MOST_SETS_OF_A_FIELD:
                sets |= {f"{name}={values[part[0]]}": part for part in np.split(order, starts)}
    return sets


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def _is_whole(values: np.ndarray) -> bool:
    if values.dtype.kind == "f":
        return bool(((np.abs(values) < 2**53) & (values == np.rint(values))).all())
    return values.dtype.kind in "iu"
