"""The model's visible surface, as triangles."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyvista as pv
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter


@dataclass(frozen=True, eq=False)
class Plating:
    """The shells, and the outer faces of the solids.

    Attributes:
        points: (points, 3) in mm.
        triangles: (triangles, 3) positions in `points`.
        zone: (triangles,) rows of the zone table, or -1.
    """

    points: np.ndarray
    triangles: np.ndarray
    zone: np.ndarray

    @classmethod
    def of(cls, mesh: pv.UnstructuredGrid) -> "Plating":
        bare = pv.UnstructuredGrid()
        bare.copy_structure(mesh)
        bare.cell_data["zone"] = mesh.cell_data["zone"]
        surface = vtkDataSetSurfaceFilter()
        surface.SetInputData(bare)
        surface.SetNonlinearSubdivisionLevel(0)
        surface.Update()
        return cls.from_surface(pv.wrap(surface.GetOutput()).triangulate())

    @classmethod
    def from_surface(cls, surface: pv.PolyData) -> "Plating":
        """From triangles with the cell array `zone`."""
        return cls(
            np.array(surface.points, dtype=float),
            np.array(surface.regular_faces),
            np.array(surface.cell_data["zone"]),
        )

    def surface(self) -> pv.PolyData:
        surface = pv.PolyData.from_regular_faces(self.points, self.triangles, deep=True)
        surface.cell_data["zone"] = self.zone
        return surface

    @cached_property
    def areas(self) -> np.ndarray:
        """(triangles, 3) normals as long as the areas."""
        first, second, third = (self.points[corner] for corner in self.triangles.T)
        return np.cross(second - first, third - first).astype(np.float32) / 2

    @cached_property
    def normals(self) -> np.ndarray:
        """(triangles, 3) unit vectors, or zero."""
        return self.areas / np.maximum(np.linalg.norm(self.areas, axis=1, keepdims=True), 1e-20)

    def outline(self) -> pv.PolyData:
        """The free edges and the creases."""
        return self.surface().extract_feature_edges(
            30, non_manifold_edges=False, manifold_edges=False, clear_data=True
        )
