"""Nothing is lost, and nothing stale is left, however often and however a run ends."""

import json
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from dspcourse.grading.errors import BadCall
from dspcourse.grading.grade import grade
from dspcourse.grading.marking import marker
from dspcourse.grading.notebook import assignment
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.records.store import locked
from dspcourse.grading.reports.export import export
from tests.grading import toy
from tests.grading.toy import Work, mark_by_hand, scores, untouched, wait_for

EVERY_TEST = {"double-1": 10, "double-2": 20, "rate-1": 5, "energy-1": 0}
FIRST_FIELDS = """
    student name system lms_id file stored digest downloaded folder time remarks problem graded_with
    timeout sandboxed repairs doubts undecided cautions failures resubmitted changed
"""


@pytest.fixture
def marked(monkeypatch):
    """The names of the files that get graded."""
    names, real = [], marker.Marker.mark
    monkeypatch.setattr(marker.Marker, "mark", lambda s, n, d: names.append(n) or real(s, n, d))
    return names


def test_only_what_changed_is_graded_again(run, marked, course):
    members = {"a.ipynb": Work(), "b.ipynb": Work()}
    run(members)
    marked.clear()
    assert scores(run(members)) == {"a": "100", "b": "100"} and not marked

    assert scores(run({"b.ipynb": Work().delete("rate", "rate-1")}))["b"] == "80"
    assert scores(run({"b.ipynb": b""}))["b"] == ""
    assert scores(run({"b.ipynb": Work()}))["b"] == "100"
    assert marked == ["b.ipynb"] * 3

    (course / "solutions/toy/rate.txt").write_text("8000\n")
    run({})
    assert sorted(marked[3:]) == ["a.ipynb", "b.ipynb"]


def test_changed_tests_regrade_everybody_and_keep_manual_marks(run, course, out, capsys):
    run({"a.ipynb": Work(), "b.ipynb": Work(rate=None)}, "first")
    mark_by_hand(out, "b", {"rate-1": 7, "double-2": 1}, {"rate": "Nearly, but\nno."})
    source = toy.source()
    source.cells = [cell for cell in source.cells if cell.id != "double-2"]
    source.cells.append(toy.graded("energy-2", 3, "assert energy([]) == 0"))
    toy.write_course(course, source)

    rows = run({"c.ipynb": Work()}, "second")
    assert scores(rows) == {"a": "83", "b": "70", "c": "83"}
    assert rows["a"]["max_score"] == "83" and "earlier download" in rows["a"]["note"]
    assert "comment on rate: Nearly, but no." in rows["b"]["note"]
    assert "Nearly, but" in (out / "feedback/b/toy/toy.html").read_text("utf-8")
    assert "b's mark 1.0" in capsys.readouterr().err


def test_marking_every_test_by_hand_settles_a_review(run, out):
    run({"a.pdf": b"%PDF"})
    mark_by_hand(out, "a", {"double-1": 10})
    assert run({})["a"]["status"] == "needs_review"
    mark_by_hand(out, "a", EVERY_TEST)
    row = run({})["a"]
    assert (row["score"], row["status"]) == ("35", "graded")
    assert run({"a.pdf": b"%PDF, another"})["a"]["status"] == "needs_review"


def test_a_written_answer_waits_for_its_mark(run, course, out):
    source = toy.source()
    essay = toy.new_markdown_cell("Because.")
    source.cells.append(toy.marked(essay, "why", solution=True, points=10))
    toy.write_course(course, source)
    written, blank = Work(), Work()
    written.cells.append({**essay, "source": "<script>alert(1)</script>"})
    blank.cells.append({**essay, "source": "YOUR ANSWER HERE"})

    rows = run({"a.ipynb": written, "b.ipynb": blank})
    assert scores(rows) == {"a": "", "b": "100"} and "mark by hand: why" in rows["a"]["note"]
    assert "<script>" not in (out / "autograded/a/toy/toy.ipynb").read_text()
    mark_by_hand(out, "a", {"why": 8})
    assert scores(run({}))["a"] == "108"


def test_a_corrected_file_is_not_replaced_by_the_same_download(run):
    download = {"astudent_1_2_toy.ipynb": b"", "bstudent_3_4_toy.ipynb": Work()}
    run(download, "x.zip")
    assert run({"astudent_1.ipynb": Work()}, "mended")["astudent_1"]["score"] == "100"
    assert run(download, "x.zip")["astudent_1"]["score"] == "100"
    renamed = run({"newname_1_9_toy.ipynb": untouched()}, "y.zip")
    assert scores(renamed) == {"astudent_1": "0", "bstudent_3": "100"}


def test_a_corrected_file_is_not_replaced_by_the_same_folder(run, course, out, tmp_path):
    run({"a.ipynb": b""})
    toy.hand_in(tmp_path, {"a.ipynb": Work()})
    grade("toy", tmp_path / "a.ipynb", out=out, course=course)
    assert scores(run({})) == {"a": "100"}
    assert scores(run({"a.ipynb": untouched()})) == {"a": "0"}


def test_a_student_stays_until_the_instructor_drops_them(run, out, tmp_path, capsys):
    run({"a.ipynb": Work(), "b/toy.ipynb": Work(rate=None)})
    shutil.rmtree(tmp_path / "handed-in")
    (tmp_path / "roster.csv").write_text("id\na\nb\nc\n")
    rows = run({"c.ipynb": Work()}, roster=tmp_path / "roster.csv")
    assert scores(rows) == {"a": "100", "b": "80", "c": "100"}
    assert "earlier download" in rows["a"]["note"]
    assert "Kept a, b, no longer in handed-in" in capsys.readouterr().err

    shutil.rmtree(out / "submitted/a/toy")
    assert scores(run({})) == {"a": "", "b": "80", "c": "100"}
    assert "Dropped a" in capsys.readouterr().err
    assert not (out / "feedback/a/toy/toy.html").exists()


def test_a_replaced_submission_and_unused_files_are_reported(run, capsys):
    run({"a.ipynb": Work(), "b.ipynb": Work()}, "first.zip")
    packed = toy.zipped({"x/toy.ipynb": Work(), "x/working.pdf": b"%PDF", "x/rate.txt": b"8000"})
    members = {"a/toy.ipynb": Work(rate=None), "a/photo.jpg": b"\xff\xd8\xff", "b/all.zip": packed}
    rows = run(members, "second.zip")
    assert rows["a"]["note"] == "files not used: photo.jpg"
    assert rows["b"]["note"] == "files not used: all.zip/x/working.pdf"
    assert "Replaced the earlier submission of a." in capsys.readouterr().err


def test_a_changed_library_regrades_everybody(run, marked, monkeypatch):
    run({"a.ipynb": Work()})
    monkeypatch.setattr(assignment, "_library", lambda: "another")
    run({})
    assert marked == ["a.ipynb"] * 2


def test_an_older_download_does_not_undo_a_later_attempt(run, capsys):
    run({"HW_a_attempt_2026-03-05-14-30-00_toy.ipynb": Work()}, "new.zip")
    rows = run({"HW_a_attempt_2026-03-01-14-30-00_toy.ipynb": untouched()}, "old.zip")
    assert scores(rows) == {"a": "100"} and "a later attempt" in capsys.readouterr().err


def test_the_folders_own_submitted_is_graded_in_place(run, course, out):
    toy.hand_in(out / "submitted", {"a/toy/mine.ipynb": Work(), "b/toy/toy.ipynb": Work()})
    before = toy.snapshot(out / "submitted")
    assert scores(run({}, "out/submitted")) == {"a": "100", "b": "100"}
    assert toy.snapshot(out / "submitted") == before
    shutil.rmtree(out / "submitted/b")
    assert scores(run({}, "out/submitted")) == {"a": "100"}
    with pytest.raises(BadCall, match="would write in"):
        run({}, "out")


def test_another_unit_keeps_the_first(run, course, out):
    toy.write_course(course, unit="second")
    run({"a.ipynb": Work()})
    assert scores(run({"a.ipynb": Work(rate=None)}, "more", "second")) == {"a": "80"}
    assert scores(toy.table(out)) == {"a": "100"}
    assert (out / "report-toy.html").exists() and (out / "report-second.html").exists()


@pytest.mark.parametrize("lose", [Path.unlink, lambda path: path.write_bytes(b"")])
def test_a_lost_gradebook_is_rebuilt(run, out, capsys, lose):
    run({"a.ipynb": Work()})
    lose(out / "gradebook.db")
    assert scores(run({})) == {"a": "100"}
    assert "has lost a, with any manual marks" in capsys.readouterr().err


def test_one_worker_and_several_agree(course, tmp_path):
    members = {f"s{n}.ipynb": Work(**{name: None}) for n, name in enumerate([*toy.RIGHT] * 3)}
    folder = toy.hand_in(tmp_path / "in", members)
    for jobs in (1, 5):
        grade("toy", folder, out=tmp_path / str(jobs), course=course, jobs=jobs)
    assert toy.table(tmp_path / "1") == toy.table(tmp_path / "5")
    assert list(scores(toy.table(tmp_path / "1")).values()) == ["70", "80", "50"] * 3


def test_late_penalties_follow_nbgraders_settings(run, course, out):
    (course / "hourly.py").write_text(
        "from nbgrader.plugins import BasePlugin\n"
        "class Hourly(BasePlugin):\n"
        "    def late_submission_penalty(self, student, score, seconds):\n"
        "        return 10 * seconds / 3600\n"
    )
    (course / "nbgrader_config.py").write_text(
        "c.AssignLatePenalties.plugin_class = 'hourly.Hourly'\n"
        "c.Exchange.timezone = 'Europe/Paris'\n"
    )
    members = {
        "HW_a_attempt_2026-03-05-13-00-00_toy.ipynb": Work(),
        "HW_b_attempt_2026-03-05-15-00-00_toy.ipynb": Work(),
        "c/toy/toy.ipynb": Work(),
        "c/toy/timestamp.txt": b"2026-03-05 16:00:00.000000 +0100",
        "d/toy/toy.ipynb": Work(energy=None),
        "d/toy/timestamp.txt": b"2026-03-09 12:00:00.000000 UTC",
    }
    assert set(scores(run(members)).values()) == {"100", "50"}
    with Gradebook(out) as book:
        book.update_or_create_assignment("toy", duedate="2026-03-05 12:00:00 UTC")
    rows = run({})
    assert scores(rows) == {"a": "100", "b": "80", "c": "70", "d": "0"}
    assert "2 h late: 20 points off" in rows["b"]["note"]

    with Gradebook(out) as book:
        book.grant_extension("toy", "b", hours=1)
    mark_by_hand(out, "d", {"energy-1": 50})
    assert export("toy", "blackboard", out).decode().split()[-3:] == ["b,90", "c,70", "d,0"]


def command(course, folder, out):
    arguments = ["grade", "toy", folder, "--out", out, "--course", course, "--jobs", "1"]
    return [sys.executable, "-m", "dspcourse", *arguments, "--timeout", "6000"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_a_second_run_finishes_an_interrupted_one(run, course, out, tmp_path, marked, how):
    run({"b.ipynb": Work()})
    stuck = Work(rate=None).add("import time; time.sleep(5000)", after="energy-1")
    folder = toy.hand_in(tmp_path / "handed-in", {"a.ipynb": Work(), "b.ipynb": stuck})
    record = out / "results/toy/a.json"
    with subprocess.Popen(
        command(course, folder, out),
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell may ignore it
    ) as process:
        try:
            wait_for(lambda: record.exists() and json.loads(record.read_text())["graded_with"])
            family = psutil.Process(process.pid).children(recursive=True)
        finally:
            process.send_signal(getattr(signal, how))
        assert "Traceback" not in process.communicate()[1]
    assert process.returncode == (130 if how == "SIGINT" else -9)
    wait_for(lambda: not any(toy.is_alive(member.pid) for member in family))
    assert toy.table(out)["b"]["score"] == ""  # not the 100 of the earlier version

    marked.clear()
    assert scores(run({}, timeout=2)) == {"a": "100", "b": "80"}
    assert marked == ["b.ipynb"]


def test_a_second_run_waits_for_the_first(course, out, tmp_path):
    folder = toy.hand_in(tmp_path / "in", {"a.ipynb": Work()})
    out.mkdir()
    with locked(out, print):
        process = subprocess.Popen(command(course, folder, out), stderr=subprocess.PIPE, text=True)
        assert "Waiting for another run" in process.stderr.readline()
        assert [path.name for path in out.iterdir()] == [".lock"]
    process.communicate()
    assert process.returncode == 0 and scores(toy.table(out)) == {"a": "100"}


def test_the_first_stored_format_still_opens(run, out, marked):
    run({"a.ipynb": Work()})
    path = out / "results/toy/a.json"
    stored = json.loads(path.read_text())
    assert [json.loads(state.read_text())["format"] for state in out.rglob("*.json")] == [1] * 4
    assert stored.keys() >= set(FIRST_FIELDS.split())
    first = {key: stored[key] for key in ("format", "student", "digest", "graded_with", "stored")}
    path.write_text(json.dumps({**first, "added_later": True}))
    assert scores(run({})) == {"a": "100"} and len(marked) == 1
    path.write_text(json.dumps({**first, "format": 2}))
    with pytest.raises(BadCall, match="later dspcourse"):
        run({})
