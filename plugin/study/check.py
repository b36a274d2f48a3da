"""The [check] table."""

from typing import Literal

from weldtoe.study.section import Section


class CheckSection(Section):
    """What a verdict, and `weldtoe run --check`, may let pass."""

    accept: tuple[Literal["coarse-mesh", "poor-fit"], ...] = ()
    """Flags that the engineer has judged and accepts. They stay in the tables."""
