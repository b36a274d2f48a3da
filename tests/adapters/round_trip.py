"""What must hold when the sample has been written in a format and read again."""

import numpy as np
import pytest

from tests.adapters.sample import make_sample
from weldtoe.adapters import open_model


def round_trip(writer, folder):
    """The writer, its sample, what it wrote, the model, and the cell of each element."""
    sample = make_sample(writer.cell_types, writer.is_complex)
    written = writer.write(folder, sample)
    options = {"length_unit": "mm", "stress_unit": "MPa"} | written.options
    model = open_model(written.source, **options)
    mesh = model.mesh
    first_points = mesh.points[mesh.connectivity[mesh.offsets[:-1]]]
    cells = [np.linalg.norm(first_points - e.points[0], axis=1).argmin() for e in sample.elements]
    return writer, sample, written, model, np.array(cells)


def cells_keep_their_type_and_the_order_of_their_nodes(trip):
    writer, sample, _, model, cells = trip
    mesh = model.mesh
    assert sorted(cells) == list(range(mesh.cell_count))
    for element, cell in zip(sample.elements, cells, strict=True):
        assert mesh.cell_types[cell] == element.cell_type
        nodes = mesh.connectivity[mesh.offsets[cell] : mesh.offsets[cell + 1]]
        assert mesh.points[nodes] == pytest.approx(element.points, abs=2000 * writer.tolerance)
        if "node_ids" in writer.keeps:
            assert mesh.node_ids[nodes].tolist() == element.node_ids.tolist()


def ids_sets_and_thickness_are_the_solvers(trip):
    writer, sample, _, model, cells = trip
    mesh, expected = model.mesh, sample.mesh
    assert len(set(mesh.element_ids)) == len(sample.elements)
    if "element_ids" in writer.keeps:
        assert mesh.element_ids[cells].tolist() == expected.element_ids.tolist()
    if "thickness" in writer.keeps:
        np.testing.assert_allclose(mesh.thickness[cells], expected.thickness, rtol=1e-6)
    if "sets" in writer.keeps:
        for name, ids in sample.sets.items():
            assert set(mesh.element_sets[name]) == set(cells[np.isin(expected.element_ids, ids)])


def six_components_of_both_faces_arrive_in_global_axes(trip):
    writer, sample, written, model, cells = trip
    assert written.cases
    for case, keywords in enumerate(written.cases):
        stress = model.read(**keywords)
        assert np.iscomplexobj(stress.top) == sample.is_complex
        for element, cell in zip(sample.elements, cells, strict=True):
            corners = element.cell_type.corners
            rows = stress.layout.rows[model.mesh.offsets[cell] : model.mesh.offsets[cell + 1]]
            assert (rows[:corners] >= 0).all()
            for found, expected in ((stress.top, element.top), (stress.bottom, element.bottom)):
                expected = expected[case]
                if stress.layout.at_centre[cell]:
                    expected = np.tile(expected[:corners].mean(axis=0), (len(rows), 1))
                np.testing.assert_allclose(
                    found[rows[rows >= 0]], expected[rows >= 0], atol=200 * writer.tolerance
                )


CHECKS = [
    cells_keep_their_type_and_the_order_of_their_nodes,
    ids_sets_and_thickness_are_the_solvers,
    six_components_of_both_faces_arrive_in_global_axes,
]
