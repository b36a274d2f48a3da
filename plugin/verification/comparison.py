"""A published table beside our values."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Comparison:
    """One published value, ours, and the absolute difference allowed."""

    label: str
    published: float
    ours: float
    tolerance: float

    @property
    def difference(self) -> float:
        return self.ours - self.published

    @property
    def passed(self) -> bool:
        return abs(self.difference) <= self.tolerance


@dataclass(frozen=True)
class PublishedTable:
    """A table's source, the conventions that reproduce it, and its values."""

    title: str
    conventions: str
    comparisons: list[Comparison]
