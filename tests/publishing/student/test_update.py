"""`start --from` and `update`, as a student runs them."""

import itertools
import json
import os
import shutil
import tarfile
from pathlib import Path

import nbformat
import pytest

from dspcourse.cli import students
from dspcourse.grading import files
from dspcourse.grading.grade import grade
from dspcourse.grading.notebook.assignment import without_markers
from dspcourse.grading.notebook.published import load_source
from dspcourse.publishing.student import lab
from dspcourse.publishing.student.state import STATE
from dspcourse.publishing.student.versions import first_release, version_of
from tests.grading.toy import RIGHT, Work, snapshot
from tests.publishing.student.term import (
    CORRECTED_TEST,
    LESSON,
    NOTEBOOK,
    Opened,
    is_trusted,
    republish,
    visible,
)

ROOT = Path(__file__).parents[3]
BESIDE = "course/00-start-here.new.ipynb"


def reword_lesson(handout, text="A better sentence."):
    lesson = Opened(handout / LESSON)
    lesson.cells[1]["source"] = text
    republish(handout, {LESSON: bytes(lesson)})


def test_each_student_has_a_code_that_never_changes(mine, run, tmp_path):
    before = visible(mine)
    assert {name for name in before if not name.startswith("course/") and ".npz" not in name} == {
        NOTEBOOK,
        "assignments/toy/rate.txt",
    }
    assert sum(name.endswith(".npz") for name in before) == 1
    run("start", "other", "--no-lab", "--from", "handout")
    assert Opened(tmp_path / "other" / NOTEBOOK).code != Opened(mine / NOTEBOOK).code

    shutil.rmtree(mine / "assignments")
    run("start", "--no-lab")
    assert visible(mine) == before and is_trusted(mine / NOTEBOOK)

    (mine / NOTEBOOK).rename(mine / "assignments/toy/old.ipynb")
    shutil.rmtree(mine / ".dspcourse")
    assert "--from" in run("start", "--no-lab", code=2)
    run("start", "--no-lab", "--from", "handout")
    assert (mine / NOTEBOOK).read_bytes() == before[NOTEBOOK]


def test_a_correction_arrives_and_the_work_earns_full_marks(mine, run, correct, published):
    work = Opened(mine / NOTEBOOK).answer().add("scratch = 1", after="rate")
    source = load_source("toy", published / "course")
    solved = {cell.id: cell.source for cell in source.stages(work.code).solved.cells}
    work.edit("rate", source=without_markers(solved["rate"])).save()
    correct()
    assert "dspcourse update" in run("start", "--no-lab")
    assert (mine / NOTEBOOK).read_bytes() == bytes(work)

    said = run("update")
    assert "the test double-1" in said and "the text of “1. Twice as loud”" in said
    now = Opened(mine / NOTEBOOK)
    assert now["double-1"]["source"] == CORRECTED_TEST and now.code == work.code
    assert "scratch = 1" in now.sources and is_trusted(mine / NOTEBOOK)
    assert [path.read_bytes() for path in mine.glob(f"backups/*/{NOTEBOOK}")] == [bytes(work)]
    (row,) = grade("toy", mine / NOTEBOOK, out=Path("out"), course=published / "course")
    assert (row.score, row.status) == (100, "graded")

    before = snapshot(mine)
    assert "up to date" in run("update") and snapshot(mine) == before
    assert "dspcourse update" not in run("start", "--no-lab")


def test_a_save_from_a_stale_tab_is_noticed_and_merged(mine, run, correct):
    tab = Opened(mine / NOTEBOOK)
    correct()
    assert "Reload Notebook from Disk" in run("update")
    tab.answer().edit("first", source="my notes").save()
    assert "older than the hand-out" in run("check", "toy", code=1)
    run("update")
    now = Opened(mine / NOTEBOOK)
    assert (now["double-1"]["source"], now["double"]["source"]) == (CORRECTED_TEST, RIGHT["double"])
    assert now.sources[4].endswith("my notes")
    now.edit("first", source="notes on the corrected text").save()
    assert "up to date" in run("update")


@pytest.mark.parametrize("damage", [Work.strip, lambda work: work.delete("variant-code")])
def test_the_code_survives_damage(mine, run, correct, damage):
    work = Opened(mine / NOTEBOOK).answer()
    code, count = work.code, len(work.cells)
    damage(work).save()
    correct()
    run("update")
    now = Opened(mine / NOTEBOOK)
    assert (now.code, now["peak"]["source"]) == (code, "logged = log.fs")
    assert len(now.cells) == count and now["double-1"]["source"] == CORRECTED_TEST


def test_a_notebook_from_another_computer_keeps_its_numbers(mine, run, correct, tmp_path):
    own = Opened(mine / NOTEBOOK).code
    run("start", "laptop", "--no-lab", "--from", "handout")
    work = Opened(tmp_path / "laptop" / NOTEBOOK).answer()
    (mine / NOTEBOOK).write_bytes(bytes(work))
    correct()
    run("update")
    now = Opened(mine / NOTEBOOK)
    assert (now.code, now["second"]) == (work.code, work["second"])
    assert visible(tmp_path / "laptop").keys() <= visible(mine).keys()
    assert f"this folder's is {own}" in run("check", "toy", code=1)
    (mine / NOTEBOOK).unlink()
    run("update")
    assert Opened(mine / NOTEBOOK).code == own


def test_new_units_and_lost_or_damaged_signals_arrive(mine, run, handout):
    (signal,) = mine.glob("assignments/toy/mysteries/*")
    data = signal.read_bytes()
    signal.unlink()
    new = {"assignments/more/more.ipynb": bytes(Work(rate=None))}
    republish(handout, new, units={"toy": None, "more": None})
    assert "new: assignments/more/more.ipynb" in run("update")
    assert signal.read_bytes() == data and is_trusted(mine / "assignments/more/more.ipynb")
    signal.write_bytes(b"half")
    run("update")
    assert signal.read_bytes() == data
    republish(handout, units={"toy": None})
    assert "lacks more" in run("update") and new.items() <= visible(mine).items()


def test_a_lesson_that_was_only_run_is_replaced(mine, run, handout):
    lesson = Opened(mine / LESSON)
    for cell in (cell for cell in lesson.cells if cell["cell_type"] == "code"):
        cell.update(outputs=[], execution_count=99)
    lesson.add("", after=lesson.cells[-1]["id"]).save()
    assert "up to date" in run("update") and (mine / LESSON).read_bytes() == bytes(lesson)
    reword_lesson(handout)
    assert f"replaced: {LESSON}" in run("update")
    assert "A better sentence." in Opened(mine / LESSON).sources and is_trusted(mine / LESSON)


def test_an_edited_lesson_stays_with_the_new_one_beside_it(mine, run, handout):
    lesson = Opened(mine / LESSON)
    lesson.add("my notes", after=lesson.cells[0]["id"]).save()
    assert "up to date" in run("update")
    for text in ("A better sentence.", "The best sentence."):
        reword_lesson(handout, text)
        assert BESIDE in run("update") and text in Opened(mine / BESIDE).sources
        assert "up to date" in run("update")
    beside = Opened(mine / BESIDE).add("more notes", after=lesson.cells[0]["id"]).save()
    assert "up to date" in run("update")
    reword_lesson(handout, "The last word.")
    assert "00-start-here.new2.ipynb" in run("update")
    assert [(mine / n).read_bytes() for n in (LESSON, BESIDE)] == [bytes(lesson), bytes(beside)]


@pytest.mark.parametrize("data", [b"", b'{"cells": [{"source": "my wor', b'{"cells": []}'])
def test_a_damaged_notebook_is_left_alone(mine, run, correct, data):
    code = Opened(mine / NOTEBOOK).code
    (mine / NOTEBOOK).write_bytes(data)
    correct()
    for _ in range(2):
        assert "the new one is assignments/toy/toy.new.ipynb" in run("update")
    assert (mine / NOTEBOOK).read_bytes() == data
    assert Opened(mine / "assignments/toy/toy.new.ipynb").code == code


def test_outputs_that_were_not_trusted_do_not_become_trusted(mine, run, correct):
    output = {"output_type": "display_data", "data": {"text/html": "<b>x</b>"}, "metadata": {}}
    Opened(mine / NOTEBOOK).answer().edit("double", outputs=[output]).save()
    correct()
    run("update")
    assert Opened(mine / NOTEBOOK)["double"]["outputs"] == [output]
    assert not is_trusted(mine / NOTEBOOK)


class Killed(BaseException):
    pass


@pytest.mark.parametrize("command", [["update"], ["start", "--no-lab"]], ids=lambda c: c[0])
def test_it_can_be_killed_before_any_write(mine, run, correct, handout, monkeypatch, command):
    """Every change to the folder is one `os.replace`, so these are all the states on the way."""
    work = Opened(mine / NOTEBOOK).answer().edit("first", source="my notes").save()
    shutil.rmtree(mine / "assignments/toy/mysteries")
    correct()
    reword_lesson(handout)
    run(*command, shutil.copytree(mine, "whole"))
    replace = os.replace
    for limit in itertools.count():
        folder, calls = Path(shutil.copytree(mine, f"killed-{limit}")), itertools.count()

        def replace_until_killed(*paths, limit=limit, calls=calls):
            if next(calls) >= limit:
                raise Killed
            replace(*paths)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", replace_until_killed)
            try:
                run(*command, folder)
                break
            except Killed:
                pass
        assert Opened(folder / NOTEBOOK)["double"] == work["double"]
        run(*command, folder)
        assert visible(folder) == visible(Path("whole"))
        assert bytes(work) in files.read_tree(folder).values() and is_trusted(folder / LESSON)
    assert limit >= 3


def test_wrong_calls_change_nothing(mine, run, handout, tmp_path):
    republish(shutil.copytree(handout, tmp_path / "other"), tag="0000", title="Another course")
    before = snapshot(tmp_path)
    for command in (["update"], ["start", "--no-lab"]):
        assert "another edition" in run(*command, "--from", "other", code=2)
        assert "handout is" in run(*command, "handout", "--from", "handout", code=2)
    assert "no hand-out at" in run("start", "new", "--from", "nowhere", code=2)
    assert "no course in" in run("update", "new", code=2)
    assert snapshot(tmp_path) == before and not (tmp_path / "new").exists()
    for text, why in [("{", "is damaged"), ('{"format": 2}', "newer dspcourse")]:
        (mine / STATE).write_text(text)
        assert why in run("update", code=2)


def test_a_zip_is_remembered_and_may_be_deleted(handout, run, tmp_path, monkeypatch):
    archive = Path(shutil.make_archive("week-1", "zip", tmp_path, "handout"))
    run("start", "--no-lab", "--from", archive)
    before = visible(mine := tmp_path / "dsp-course")
    monkeypatch.chdir(mine / "course")
    assert "up to date" in run("update")
    (tmp_path / archive).unlink()
    (mine / NOTEBOOK).unlink()
    assert "week-1.zip" in run("start", "--no-lab") and visible(mine) == before
    assert "--from" in run("update", code=2)
    assert "week-1.zip" in run("check", "toy", code=1)


def test_jupyterlab_opens_on_the_first_lesson_only_the_first_time(mine):
    assert any(part.endswith(LESSON) for part in lab.lab_command(mine))
    files.write(mine / ".dspcourse/workspaces/default-37a8.jupyterlab-workspace", "{}")
    assert not any("default_url" in part for part in lab.lab_command(mine))


@pytest.fixture
def old(tmp_path):
    """A folder as version 0.1.0 left it, with no state: three assignments are half done."""
    with tarfile.open(ROOT / "tests/released/stored-0.1.0.tar.xz") as packed:
        for unit in ("signals", "sampling", "z-transform"):
            data = packed.extractfile(f"started/{unit}.ipynb").read()
            files.write(tmp_path / f"dsp-course/assignments/{unit}/{unit}.ipynb", data)
    return tmp_path / "dsp-course"


def answers(path):
    cells = nbformat.read(path, 4).cells
    return [cell.source for cell in cells if cell.metadata.get("nbgrader", {}).get("solution")]


def test_a_folder_of_the_first_release_takes_corrections(old, run, tmp_path, monkeypatch):
    name = "assignments/sampling/sampling.ipynb"
    new, before = Opened(ROOT / name), answers(old / name)
    new.cells[0]["source"] = "# A new title"
    new.edit("fold-2", source="assert nyquist_rate > 0")
    files.write(tmp_path / "material" / name, bytes(new))
    monkeypatch.setattr(students, "material", lambda: tmp_path / "material")
    assert "out of date" in run("check", "--timeout", "600")
    run("update")
    assert answers(old / name) == before
    now = Opened(old / name)
    assert [cell["id"] for cell in now.cells] == [cell["id"] for cell in new.cells]
    assert (now.sources[0], now["fold-2"]["source"]) == ("# A new title", "assert nyquist_rate > 0")


def test_the_record_of_the_first_release_fits_its_frozen_notebooks(old):
    for name, data in files.read_tree(old).items():
        then, started = first_release()[name], version_of(name, data)
        written = [a for a in answers(old / name) if "NotImplementedError" not in a]
        assert [*then] == [*started]
        assert sum(then[key] != started[key] for key in then) == len(written)


def test_moving_to_an_edition_keeps_the_public_work(old, run, handout, tmp_path, monkeypatch):
    public = {NOTEBOOK: bytes(Work(double=None, rate=None, energy=None))}
    public["assignments/later/later.ipynb"] = public[NOTEBOOK]
    files.write_tree(tmp_path / "material", public)
    monkeypatch.setattr(students, "material", lambda: tmp_path / "material")
    started = visible(old)
    run("start", "--no-lab")
    (old / NOTEBOOK).write_bytes(bytes(Work()))

    assert "check your answers against its numbers" in run("update", "--from", handout)
    now = Opened(old / NOTEBOOK)
    assert set(RIGHT.values()) <= set(now.sources) and now.code
    assert "The band ends at" in now["second"]["source"]
    assert started.items() <= visible(old).items()
    run("start", "--no-lab")
    assert not (old / "assignments/later").exists()
    assert json.loads((old / STATE).read_text())["due"] == {"toy": None}
