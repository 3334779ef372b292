"""No score changes or goes out of date unnoticed, and every file shows the same one."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dspcourse.cli import main
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.reports.export import export
from tests.grading import toy
from tests.grading.test_pages import text_of
from tests.grading.toy import Work, mark_by_hand, scores, untouched

NO_CREDIT = dict.fromkeys(["double-1", "double-2", "rate-1", "energy-1"], 0)


def change_grade(out, student, cell, **values):
    with Gradebook(out) as book:
        for name, value in values.items():
            setattr(book.find_grade(cell, "toy", "toy", student), name, value)
        book.db.commit()


def set_points(course, points):
    source = toy.source()
    next(cell for cell in source.cells if cell.id == "rate-1").metadata.nbgrader.points = points
    toy.write_course(course, source)


def feedback(out, student="a"):
    return text_of(out / f"feedback/{student}/toy/toy.html")


def test_a_manual_mark_needs_review_after_a_resubmission(run, out):
    run({"a.ipynb": untouched()})
    mark_by_hand(out, "a", {"rate-1": 7}, {"rate": "Not quite."})
    for _ in range(2):
        row = run({"a.ipynb": Work()})["a"]
        assert (row["score"], row["status"]) == ("", "needs_review")
        assert "earlier version: rate-1" in row["note"] and "tests give 100" in row["note"]
    assert "7 / 20" not in feedback(out)
    change_grade(out, "a", "rate-1", needs_manual_grade=False)  # the Resolve button
    assert scores(run({})) == {"a": "87"}
    assert "Comment on an earlier version: Not quite." in feedback(out)
    mark_by_hand(out, "a", {"rate-1": 20}, {"rate": "Good."})
    assert "earlier version" not in run({})["a"]["note"]


def test_a_settled_review_does_not_decide_the_score_of_its_replacement(run, out):
    run({"a.ipynb": b""})
    mark_by_hand(out, "a", NO_CREDIT)
    assert scores(run({})) == {"a": "0"}
    assert run({"a.ipynb": Work()})["a"]["status"] == "needs_review"
    mark_by_hand(out, "a", dict.fromkeys(NO_CREDIT))
    assert scores(run({})) == {"a": "100"}


def test_extra_credit_needs_review_too_even_after_a_regrade(run, out):
    run({"a.ipynb": Work(), "b.ipynb": Work()})
    change_grade(out, "a", "rate-1", extra_credit=3)
    assert scores(run({"a.ipynb": untouched(), "b.ipynb": untouched()})) == {"a": "", "b": "0"}
    shutil.rmtree(out / "autograded")
    assert scores(run({})) == {"a": "", "b": "0"}


@pytest.mark.parametrize(("work", "score"), [(Work(rate=None), "87"), (Work(), "")])
def test_a_mark_is_tied_to_its_file_when_the_record_is_lost(run, out, work, score):
    run({"a.ipynb": Work(rate=None)})
    mark_by_hand(out, "a", {"rate-1": 7})
    (out / "results/toy/a.json").unlink()
    assert scores(run({"a.ipynb": work})) == {"a": score}


@pytest.mark.parametrize("points", [5, 40])
def test_a_manual_mark_needs_review_after_its_maximum_changes(run, course, out, points):
    run({"a.ipynb": Work(), "b.ipynb": Work()})
    mark_by_hand(out, "a", {"rate-1": 3})
    set_points(course, points)
    for _ in range(2):
        rows = run({})
        assert scores(rows) == {"a": "", "b": str(80 + points)}
        assert f"rate-1 was marked out of 20, and is now out of {points}" in rows["a"]["note"]
    mark_by_hand(out, "a", {"rate-1": 3})
    assert scores(run({}))["a"] == "83"


@pytest.mark.parametrize("mark", [21, -1])
def test_a_mark_out_of_range_is_never_a_score(run, out, mark):
    run({"a.ipynb": Work()})
    mark_by_hand(out, "a", {"rate-1": mark})
    row = run({})["a"]
    assert row["score"] == "" and f"a mark of {mark} out of 20" in row["note"]


@pytest.mark.parametrize("score", [0, None, 19.5])
def test_an_overwritten_automatic_score_is_held_and_then_restored(run, out, capsys, score):
    run({"a.ipynb": Work(), "b.ipynb": Work()})
    change_grade(out, "a", "rate-1", auto_score=score)
    export("toy", "blackboard", out)
    assert scores(toy.table(out)) == {"a": "", "b": "100"} and "no score yet" in feedback(out)
    assert scores(run({})) == {"a": "100", "b": "100"}
    assert "changed the automatic scores of a," in capsys.readouterr().err


@pytest.mark.parametrize("then", ["export", "export without the course", "grade another unit"])
def test_every_file_shows_a_new_mark(run, course, out, then):
    run({"a.ipynb": Work(), "README.txt": b""})
    page = feedback(out)
    mark_by_hand(out, "a", {"rate-1": 7})
    if then == "export without the course":
        shutil.rmtree(course)
    if then == "grade another unit":
        toy.write_course(course, unit="second")
        run({"a.ipynb": Work()}, "more", "second")
    else:
        assert b"a,87" in export("toy", "blackboard", out)
    report = text_of(out / "report-toy.html")
    assert scores(toy.table(out)) == {"a": "87"} and "Mean 87" in report and "README.txt" in report
    assert "toy: 87 of 100" in feedback(out) and "with hidden parts" in feedback(out)
    assert feedback(out).partition("3. Energy")[2][-200:] == page[-200:]


@pytest.mark.parametrize("step", ["autograded", "release", "feedback"])
def test_export_needs_only_the_gradebook_and_the_records(run, out, step):
    run({"a.ipynb": Work()})
    shutil.rmtree(out / step)
    assert b"a,100" in export("toy", "blackboard", out) and "100 of 100" in feedback(out)


def test_a_late_rule_that_cannot_be_applied_is_reported(run, course, out, capsys):
    members = {"ann_LATE_1_2_toy.ipynb": Work(), "bob_3_4_toy.ipynb": Work()}
    (course / "nbgrader_config.py").write_text("c.LateSubmissionPlugin.penalty_method = 'zero'")
    run(members)
    assert "toy has no due date" in capsys.readouterr().err
    with Gradebook(out) as book:
        book.update_or_create_assignment("toy", duedate="2026-03-05 12:00:00 UTC")
    row = run(members)["ann_1"]
    assert row["score"] == "100" and "late penalty was not applied" in row["note"]
    for said in (capsys.readouterr().err, text_of(out / "report-toy.html")):
        assert "cannot be applied to 2 of" in said and "Marked late there: ann_1." in said
    (course / "nbgrader_config.py").unlink()
    assert run(members)["bob_3"]["note"] == "" and "penalty" not in capsys.readouterr().err


def test_an_extension_counts_after_the_course_has_moved(run, course, out):
    (course / "nbgrader_config.py").write_text("c.LateSubmissionPlugin.penalty_method = 'zero'")
    run({f"HW_{s}_attempt_2026-03-05-13-00-00_toy.ipynb": Work() for s in "ab"})
    with Gradebook(out) as book:
        book.update_or_create_assignment("toy", duedate="2026-03-05 12:00:00 UTC")
        assert scores(run({})) == {"a": "0", "b": "0"}
        book.grant_extension("toy", "a", hours=2)
    shutil.rmtree(course)
    assert export("toy", "blackboard", out).decode().split()[-2:] == ["a,100", "b,0"]
    assert "penalties were not updated" in text_of(out / "report-toy.html")


def command(*arguments, **options):
    # Under a size limit Python would leave truncated bytecode behind.
    line = [sys.executable, "-B", "-m", "dspcourse", *arguments]
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONUNBUFFERED": ""}
    return subprocess.run(line, stderr=subprocess.PIPE, text=True, env=environment, **options)


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and /dev/full")
def test_a_full_disk_is_one_line_and_loses_nothing(run, course, out, tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    folder = toy.hand_in(tmp_path / "handed-in", {"a.ipynb": Work()})
    for points in (20, 30):  # a new gradebook, and then one that must change
        set_points(course, points)
        done = command("grade", "toy", folder, "--out", out, "--course", course, preexec_fn=limit)
        (line,) = done.stderr.splitlines()
        assert done.returncode == 2 and "gradebook.db" in line and "disk full" in line
        assert scores(run({})) == {"a": str(80 + points)}

    with open("/dev/full", "w") as full:
        done = command("export", "toy", "--format", "canvas", "--out", out, stdout=full)
    assert done.returncode == 2 and done.stderr.endswith("output: No space left on device\n")


def test_a_failure_of_any_write_names_the_file_and_loses_nothing(
    run, course, out, tmp_path, monkeypatch, capsys
):
    run({"a.ipynb": Work(rate=None)})
    mark_by_hand(out, "a", {"rate-1": 7})
    folder, write = toy.hand_in(tmp_path / "handed-in", {"b.ipynb": Work()}), Path.write_bytes
    for place in ("results/toy", "submitted/b/toy", "autograded/b/toy", ".", "feedback/b/toy"):

        def fail(path, data, full=out / place):
            if path.parent == full:
                raise OSError(errno.ENOSPC, "No space left on device")
            return write(path, data)

        with monkeypatch.context() as patch:
            patch.setattr(Path, "write_bytes", fail)
            assert main(["grade", "toy", f"{folder}", f"--out={out}", f"--course={course}"]) == 2
        line = capsys.readouterr().err.splitlines()[-1]
        assert line.startswith(f"dspcourse: {out / place}") and ".tmp" not in line
    assert scores(run({})) == {"a": "87", "b": "100"}
