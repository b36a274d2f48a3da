"""A guard for every format that is stored as HDF5."""

import h5py

# A header can announce any size; no compression of real results comes near this ratio.
_MOST_BYTES_PER_STORED_BYTE = 2000


def dataset(file: h5py.File, name: str) -> h5py.Dataset:
    """The array of that name, unread. Raises ValueError if its size is absurd."""
    array = file[name]
    if array.size * array.dtype.itemsize > _MOST_BYTES_PER_STORED_BYTE * file.id.get_filesize():
        raise ValueError(f"{name} announces {array.size} values, more than the file can hold")
    return array
