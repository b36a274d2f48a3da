"""Array work in chunks that fit the processor's cache, on a few threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Outcome = TypeVar("Outcome")

_MOST_THREADS = 4


def in_chunks(work: Callable[[slice], Outcome], count: int, size: int) -> list[Outcome]:
    """`work` for each slice of `count` items, in order. The slices do not depend on the machine."""
    chunks = [slice(start, start + size) for start in range(0, count, size)]
    if len(chunks) < 2:
        return list(map(work, chunks))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as threads:
        return list(threads.map(work, chunks))
