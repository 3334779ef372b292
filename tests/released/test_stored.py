"""Files that version 0.1.0 wrote still work. make_frozen.py says what is in the archive."""

import csv
import io
import json
import sqlite3
import tarfile
from pathlib import Path

import nbformat
import pytest

from dspcourse.cli import main
from dspcourse.grading.grade import grade
from dspcourse.grading.records.gradebook import Gradebook
from tests.grading.test_nbgrader import nbgrader
from tests.grading.toy import marks, table

ROOT = Path(__file__).parents[2]
UNIT = "signals"


@pytest.fixture
def old(tmp_path, monkeypatch):
    """The unpacked archive, as the working directory."""
    with tarfile.open(Path(__file__).with_name("stored-0.1.0.tar.xz")) as packed:
        packed.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def exported(capsysbinary):
    capsysbinary.readouterr()
    assert main(["export", UNIT, "--format", "canvas"]) == 0
    lines = csv.DictReader(io.StringIO(capsysbinary.readouterr().out.decode()))
    return {line["SIS Login ID"]: line[f"{UNIT} (7001)"] for line in lines if line["ID"]}


def scored(rows):
    """A blank row would make Canvas clear a mark, so an export holds none."""
    return {student: row["score"] for student, row in rows.items() if row["score"]}


def feedback(student):
    return Path("grading/feedback", student, UNIT, f"{UNIT}.html").read_text("utf-8")


def test_the_folder_opens_whole_and_exports_its_scores(old, capsysbinary):
    before = table(old / "grading", UNIT)
    (old / "grading/grades.csv").unlink()
    assert exported(capsysbinary) == scored(before)
    assert table(old / "grading", UNIT) == before


def test_a_regrade_keeps_marks_comment_extension_and_reviews(old, capsysbinary):
    out = old / "grading"
    before, marks_before = table(out, UNIT), marks(out, UNIT)
    for notebook in out.glob("autograded/*/*/*.ipynb"):  # so that everybody runs again
        notebook.unlink()
    rows = grade(UNIT, Path("download"), out=Path("grading"), course=ROOT, timeout=600)

    assert marks(out, UNIT) == marks_before
    after = table(out, UNIT)
    assert exported(capsysbinary) == scored(before)
    # With the longer limit, student06's cell is no longer stopped.
    statuses = {student: row["status"] for student, row in before.items()} | {"student06": "graded"}
    assert {row.student: row.status for row in rows} == statuses
    for row in rows:  # the fields that docs/commands.md shows
        assert row.score == (float(score) if (score := after[row.student]["score"]) else None)
        assert row.note == after[row.student]["note"]

    by_student = {row.student: row for row in rows}
    assert "A good start." in by_student["student02"].note
    assert "A good start." in feedback("student02")
    assert (by_student["student03"].score, by_student["student04"].score) == (100, 0)  # both late
    assert "allclose" in by_student["student05"].note and "allclose" not in feedback("student05")
    assert by_student["student08"].note.count("earlier download") == 1


def test_an_export_protects_the_folder_and_updates_its_feedback(old, capsysbinary):
    settings = Path("grading/nbgrader_config.py")
    before = settings.read_text()
    with sqlite3.connect("grading/gradebook.db") as book:
        book.execute("UPDATE grade SET extra_credit = 1.25 WHERE manual_score = 2")
    score = exported(capsysbinary)["student02"]
    assert score.endswith(".25") and f"{score} of 100" in feedback("student02")
    assert "A good start." in feedback("student02") and "allclose" not in feedback("student05")

    protected = settings.read_text()
    exported(capsysbinary)
    assert protected.startswith(before) and settings.read_text() == protected
    assert "dspcourse grade" in nbgrader(old / "grading", f"autograde {UNIT} --force", code=1)


def test_scores_that_nbgrader_overwrote_are_not_exported(old, capsysbinary):
    with Gradebook(Path("grading")) as book:
        book.find_submission_notebook(UNIT, UNIT, "student01").grades[0].auto_score = 0
        for mark in book.find_submission_notebook(UNIT, UNIT, "student05").grades:
            mark.auto_score = mark.max_score
        book.db.commit()
    assert not {"student01", "student05"} & {s for s, n in exported(capsysbinary).items() if n}
    assert "another program" in table(old / "grading", UNIT)["student01"]["note"]


@pytest.mark.parametrize("unit", ["signals", "sampling", "z-transform"])
def test_a_started_notebook_checks_and_grades_as_before(old, unit, capsys):
    notebook = old / "started" / f"{unit}.ipynb"
    (then,) = table(old / "started", unit).values()
    (now,) = grade(unit, notebook, out=old / "scores", course=ROOT, timeout=600)
    assert 0 < now.score == float(then["score"]) < 100

    cells = nbformat.read(notebook, 4).cells
    answers = [cell for cell in cells if cell.metadata.get("nbgrader", {}).get("solution")]
    expected = ["✗" if "NotImplementedError" in cell.source else "✓" for cell in answers]
    capsys.readouterr()
    assert main(["check", str(notebook), "--timeout", "600"]) == 1
    assert [line[0] for line in capsys.readouterr().out.splitlines() if line[0] in "✓✗"] == expected


def test_every_cell_id_still_exists(old):
    frozen = json.loads((old / "cell-ids.json").read_text())
    assert len(frozen) == 12
    for unit, ids in frozen.items():
        cells = nbformat.read(ROOT / "assignments" / unit / f"{unit}.ipynb", 4).cells
        now = {cell.id: cell.metadata.get("nbgrader", {}).get("grade_id") for cell in cells}
        # A text cell has no grade_id, and its id is a hash of its text, which may be corrected.
        assert {id_: name for id_, name in ids.items() if name}.items() <= now.items(), unit
