"""MED's way of keeping arrays and names in HDF5."""

import h5py
import numpy as np

MOST_VALUES = 2_000_000_000
_MOST_COMPRESSION = 1000


def read_array(dataset: h5py.Dataset) -> np.ndarray:
    """All of it, unless its stated size is more than the file can hold."""
    if dataset.size > min(MOST_VALUES, _MOST_COMPRESSION * dataset.file.id.get_filesize()):
        raise ValueError(f"{dataset.name} claims {dataset.size:,} values")
    return dataset[()]


def as_text(value: bytes | str) -> str:
    if isinstance(value, str):
        return value.strip()
    raw = value.partition(b"\0")[0].strip()
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def split_names(packed: bytes | str, width: int) -> list[str]:
    return [as_text(packed[start : start + width]) for start in range(0, len(packed), width)]
