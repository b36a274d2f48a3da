"""`mesh.weldtoe`. PyVista imports this module when that name is first used."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pyvista as pv

if TYPE_CHECKING:
    from weldtoe.results.result import Result
    from weldtoe.study.study import StudyLike


@pv.register_dataset_accessor("weldtoe", pv.MultiBlock)
@pv.register_dataset_accessor("weldtoe", pv.DataSet)
class WeldtoeAccessor:
    """Weld fatigue of this mesh."""

    def __init__(self, mesh: pv.DataSet | pv.MultiBlock) -> None:
        self._mesh = mesh

    def assess(
        self, study: "StudyLike | None" = None, *, workers: int = 1, **tables: Any
    ) -> "Result":
        """Find the welds of this mesh and assess each. The mesh is left as it is.

        Args:
            study: the path of a study file, a `Study`, or its tables as a dict. This mesh takes
                the place of its model file.
            workers: how many processes share the work.
            tables: tables of a study as keywords, such as ``fatigue={"curve": "FAT90"}``. They
                may stand alone, or add to a dict.
        """
        from weldtoe.accessor.steps import with_fields_for_steps
        from weldtoe.adapters.errors import InputError
        from weldtoe.pipeline.assessment import assess
        from weldtoe.study.study import as_study

        if study is None or isinstance(study, Mapping):
            study = {**(study or {}), **tables}
        elif tables:
            cause = f"a whole study is given, and '{next(iter(tables))}' too"
            raise InputError(cause, remedy="Give either a study or its tables")
        study = with_fields_for_steps(as_study(study), self._mesh)
        return assess(study, mesh=self._mesh, workers=workers)
