import re

import numpy as np
import pytest

from tests.adapters.sample import SHELLS, SOLIDS, make_sample
from tests.adapters.writers.calculix import deck_text, frd_bytes, write_frd
from weldtoe.adapters import InputError, open_model, open_result_file


def opened(path):
    return open_model(path, length_unit="mm", stress_unit="MPa")


def test_the_deck_of_another_model_is_not_used(tmp_path):
    path = write_frd(tmp_path, make_sample(SHELLS)).source
    path.with_suffix(".inp").write_text(deck_text(make_sample(SHELLS, seed=1)))
    model = opened(path)
    assert not model.mesh.element_sets
    assert model.mesh.is_shell.all()
    assert any("job.inp and its sets are not used" in note for note in model.notes)


def test_the_solved_thickness_comes_before_an_edited_decks(tmp_path):
    path = write_frd(tmp_path, make_sample(SHELLS)).source
    deck = path.with_suffix(".inp")
    deck.write_text(deck.read_text().replace("\n8.0\n", "\n20.0\n"))
    model = opened(path)
    assert set(model.mesh.thickness) == {8, 10, 12}
    assert any("another thickness" in note for note in model.notes)


def test_a_node_without_a_result_is_absent_and_not_zero(tmp_path):
    sample = make_sample(SOLIDS)
    node, lines = sample.elements[0].node_ids[0], frd_bytes(sample).splitlines(keepends=True)
    kept = [line for line in lines if not (line.startswith(b" -1%10d" % node) and len(line) > 80)]
    (path := tmp_path / "job.frd").write_bytes(b"".join(kept))
    model = opened(path)
    absent = model.mesh.connectivity[model.read(step=1).layout.rows < 0]
    assert model.mesh.node_ids[absent].tolist() == [node]


def test_three_digit_exponents_of_windows_builds_are_read(tmp_path):
    data = frd_bytes(make_sample(SOLIDS))
    (plain := tmp_path / "plain.frd").write_bytes(data)
    lines = [
        re.sub(rb" ?(\d\.\d{5}E[+-])", rb"\g<1>0", line) if line.startswith(b" -1") else line
        for line in data.splitlines(keepends=True)
    ]
    (wide := tmp_path / "wide.frd").write_bytes(b"".join(lines))
    np.testing.assert_array_equal(opened(wide).mesh.points, opened(plain).mesh.points)
    np.testing.assert_allclose(opened(wide).read(step=2).top, opened(plain).read(step=2).top)


@pytest.mark.parametrize("form", [1, 2])
def test_an_absurd_count_of_nodes_is_refused(tmp_path, form):
    data = frd_bytes(make_sample(SOLIDS), form)
    (path := tmp_path / "job.frd").write_bytes(data[:31] + b"999999999999" + data[43:])
    with pytest.raises(InputError, match="more than the file can hold"):
        open_result_file(path)


def test_a_file_that_changes_after_opening_is_noticed(tmp_path):
    path = write_frd(tmp_path, make_sample(SOLIDS)).source
    model = opened(path)
    path.write_bytes(path.read_bytes()[:-5000])
    with pytest.raises(InputError, match="has changed"):
        model.read(step=2)
