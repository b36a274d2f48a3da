"""One load case from the fields of a MED file."""

from dataclasses import dataclass, field

import numpy as np

from weldtoe.adapters.axes import plane_stress_to_global
from weldtoe.adapters.med.fields import FORCES_AND_MOMENTS, PLANE_STRESSES, STRESSES, Piece
from weldtoe.adapters.med.mesh import NOT_READ, Geometry
from weldtoe.adapters.med.points import at_element_nodes, is_truncated
from weldtoe.adapters.med.shell_axes import local_axes
from weldtoe.adapters.mesh import SHELL_TYPES, Mesh
from weldtoe.adapters.shell_geometry import shell_normals
from weldtoe.adapters.stress_builder import StressBuilder

_BEST_FIRST = ("ELNO", "ELGA", "NOEU")
_SAME_PLATE = np.cos(np.radians(20))


def nodal_values(piece: Piece, components: tuple[str, ...], mesh: Mesh) -> np.ndarray:
    """(nodes, components), NaN at the nodes that the piece does not cover."""
    values = np.full((len(mesh.points), len(components)), np.nan)
    values[piece.covers] = piece.values(components)[:, 0]
    return values


@dataclass
class CaseReader:
    """Gives each cell the stresses of the best piece that covers it.

    Attributes:
        mesh: the mesh.
        geometries: its elements by MED's type.
        is_plane: whether the model is two-dimensional, with its stresses in global axes.
        thickness: (cells,) to turn forces and moments into stresses. None reads one shell face
            instead, from a field that holds just one.
        displacements: (nodes, 3) of this case, if there are any.
        notes: for the user.
    """

    mesh: Mesh
    geometries: dict[str, Geometry]
    is_plane: bool
    thickness: np.ndarray | None
    displacements: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)

    def read(self, pieces: list[Piece]) -> StressBuilder:
        builder = StressBuilder(self.mesh)
        for piece in sorted(pieces, key=lambda piece: _BEST_FIRST.index(piece.place)):
            for kind, geometry in self.geometries.items():
                if piece.place == "NOEU" or piece.geometry == kind:
                    self._add(builder, piece, geometry)
        return builder

    def _add(self, builder: StressBuilder, piece: Piece, geometry: Geometry) -> None:
        is_nodal = piece.place == "NOEU"
        cells = geometry.cells if is_nodal else geometry.cells[piece.covers]
        wanted = cells != NOT_READ
        wanted[wanted] = ~builder.served[cells[wanted]]
        if not wanted.any():
            return
        cells = cells[wanted]
        nodes = self.mesh.connectivity[self.mesh.slots(cells, geometry.cell_type.nodes)]

        def read(components: tuple[str, ...]) -> np.ndarray:
            if is_nodal:
                return nodal_values(piece, components, self.mesh)[nodes][:, None]
            values = at_element_nodes(piece, geometry, piece.values(components)[wanted])
            is_mirrored = geometry.is_mirrored[piece.covers][wanted]
            values[is_mirrored] = values[is_mirrored][:, :, geometry.mirror[: values.shape[2]]]
            return values

        if self.is_plane or geometry.cell_type not in SHELL_TYPES:
            if piece.field.has(PLANE_STRESSES) and is_nodal:
                builder.add_nodal(cells, nodal_values(piece, STRESSES, self.mesh))
            elif piece.field.has(PLANE_STRESSES):
                builder.add(cells, read(STRESSES)[:, 0])
            return
        if self.thickness is not None and piece.field.has(FORCES_AND_MOMENTS):
            resultants, t = read(FORCES_AND_MOMENTS), self.thickness[cells, None, None, None]
            membrane, bending = resultants[..., :3] / t, 6 * resultants[..., 3:] / t**2
            faces = np.concatenate([membrane - bending, membrane + bending], axis=1)
        elif piece.field.has(PLANE_STRESSES):
            levels = read(PLANE_STRESSES)
            if (levels.shape[1] == 1) != (self.thickness is None):
                return
            if levels.shape[1] == 1 and piece.place == "ELNO" and is_truncated(levels[:, 0]):
                return
            faces = levels[:, [0, -1]]
        else:
            return
        if is_nodal and (on_fold := self._fold_nodes()[nodes]).any():
            faces = np.where(on_fold[:, None, :, None], np.nan, faces)
            self.notes.append(
                f"{piece.field.name} averages components in different local axes where plates "
                "meet, so there is no stress there. Write EFGE_ELNO."
            )
        bottom, top = self._in_global_axes(faces, nodes[:, : geometry.cell_type.corners], is_nodal)
        builder.add(cells, top, bottom)

    def _fold_nodes(self) -> np.ndarray:
        """(nodes,) true where the normals of the shells around a node differ much."""
        mesh = self.mesh
        shells = np.flatnonzero(mesh.is_shell)
        last = mesh.corner_counts[shells, None] - 1
        corners = mesh.connectivity[mesh.offsets[shells, None] + np.minimum(np.arange(4), last)]
        normals = np.repeat(shell_normals(mesh.points[corners]), mesh.node_counts[shells], axis=0)
        nodes = mesh.connectivity[np.repeat(mesh.is_shell, mesh.node_counts)]
        one_normal = np.zeros_like(mesh.points)
        one_normal[nodes] = normals
        on_fold = np.zeros(len(mesh.points), dtype=bool)
        on_fold[nodes[(one_normal[nodes] * normals).sum(axis=1) < _SAME_PLATE]] = True
        return on_fold

    def _in_global_axes(self, faces: np.ndarray, nodes: np.ndarray, is_nodal: bool) -> np.ndarray:
        """(2, n, k, 6) from (n, 2, k, 3)."""
        moved = None if self.displacements is None or is_nodal else self.displacements[nodes]
        x_axis, y_axis = local_axes(self.mesh.points[nodes], moved, faces)
        if moved is None:
            self.notes.append(
                "Shell stresses are taken to be in Code_Aster's default local axes, ANGL_REP = "
                "(0, 0). Other axes are found only from EFGE_ELNO or SIEF_ELGA with DEPL."
            )
        if (np.isnan(x_axis[:, 0]) & np.isfinite(faces).all(axis=(1, 2, 3))).any():
            self.notes.append(
                "Some shells have no stress, because their local axes are not the default ones "
                "and cannot be found from the displacements."
            )
        return plane_stress_to_global(faces.swapaxes(0, 1), x_axis[:, None], y_axis[:, None])
