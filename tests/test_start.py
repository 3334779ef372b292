"""`dspcourse start` hands out the course and never takes anything back."""

import nbformat
import pytest
from nbformat.sign import NotebookNotary
from nbformat.v4 import new_code_cell, new_notebook

from dspcourse.cli import main, students

FIRST_LESSON = "course/00-start-here.ipynb"
ASSIGNMENT = "assignments/unit/unit.ipynb"


@pytest.fixture
def material(tmp_path, monkeypatch):
    source = tmp_path / "material"
    names = (
        FIRST_LESSON,
        ASSIGNMENT,
        "solutions/a.ipynb",
        "course/.ipynb_checkpoints/a.ipynb",
    )
    for name in names:
        (source / name).parent.mkdir(parents=True)
        nbformat.write(new_notebook(cells=[new_code_cell(name)]), source / name)
    monkeypatch.setattr(students, "material", lambda: source)
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)
    return source


def is_trusted(path):
    return NotebookNotary().check_signature(nbformat.read(path, as_version=4))


def test_a_second_start_keeps_edits_and_brings_back_what_was_deleted(material, tmp_path):
    assert main(["start", "--no-lab"]) == 0
    mine = tmp_path / "dsp-course"
    copied = {path.relative_to(mine).as_posix() for path in mine.rglob("*") if path.is_file()}
    assert copied - {".dspcourse/lock"} == {FIRST_LESSON, ASSIGNMENT, ".dspcourse/state.json"}

    nbformat.write(new_notebook(cells=[new_code_cell("my work")]), mine / ASSIGNMENT)
    (mine / FIRST_LESSON).unlink()
    assert main(["start", "--no-lab"]) == 0
    assert "my work" in (mine / ASSIGNMENT).read_text()
    assert is_trusted(mine / FIRST_LESSON) and not is_trusted(mine / ASSIGNMENT)


def test_the_real_material_has_the_first_lesson():
    assert (students.material() / FIRST_LESSON).is_file()
