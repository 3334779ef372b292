"""The autograder stays inside Gradescope's limits, and keeps its own files from students' code."""

import json
import os
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import pytest

from dspcourse.grading import autograder
from dspcourse.grading.errors import BadCall
from dspcourse.grading.gradescope import build
from dspcourse.grading.launch import budget
from dspcourse.grading.launch.connection import Connection, Reply
from tests.grading import toy
from tests.grading.toy import Work

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Gradescope runs Linux")


@pytest.fixture
def root(course, tmp_path):
    build("toy", course, tmp_path / "a.zip", 600)
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(tmp_path / "autograder/source")
    return tmp_path / "autograder"


def results(root, work, *, bubblewrap):
    toy.hand_in(root / "submission", {"mine.ipynb": work})
    stand_ins = toy.hand_in(root.parent / "bin", {"bwrap": b"#!/bin/sh\nexit 1\n"})
    (stand_ins / "bwrap").chmod(0o644 if bubblewrap else 0o755)
    path = os.pathsep.join([str(stand_ins), str(Path(sys.executable).parent), os.environ["PATH"]])
    subprocess.run(["bash", root / "source/run_autograder"], env={"PATH": path}, check=True)
    return json.loads((root / "results/results.json").read_text())


def test_without_bubblewrap_students_code_is_not_root(root, tmp_path):
    if os.getuid() != 0:
        pytest.skip("only root can become another user")
    (root / "submission_metadata.json").write_text("{}")
    # It starts inside the folder, so that the temporary folders above it protect nothing.
    look = """
import os, sys, dspcourse, scipy.signal, matplotlib.pyplot
root = os.path.dirname(dspcourse.__file__) + "/../../.."
assert os.path.exists(root + "/source/assignment.json") and os.getuid() and os.getgid()
for name in ("source", "source/assignment.json", "results", "submission_metadata.json"):
    assert not os.access(f"{root}/{name}", os.R_OK) and not os.access(f"{root}/{name}", os.W_OK)
open("mine.txt", "w").close()
rate = 8000
"""
    graded = results(root, Work(rate=look), bubblewrap=False)
    assert [test["score"] for test in graded["tests"]] == [10, 20, 20, 50], graded


@pytest.mark.parametrize("bubblewrap", [True, False])
def test_memory_stays_below_the_containers(root, bubblewrap):
    # Pages that are never touched: only a limit that refuses them beforehand can see this.
    graded = results(
        root, Work().add("big = np.empty(90_000_000)", after="setup"), bubblewrap=bubblewrap
    )
    assert "memory limit" in graded["output"]
    assert sum(test["score"] for test in graded["tests"]) == 100


def test_endless_cells_share_the_time_and_none_passes_the_deadline(monkeypatch):
    now, given = [0.0], []

    def endless(kernel, request, seconds):
        if request["source"] != "loop":
            return Reply()
        given.append(seconds)
        now[0] += seconds
        return Reply("was stopped", timed_out=True)

    def start():
        now[0] += 4
        return Connection(0, None, None, lambda: 0, lambda: None, threading.Event())

    monkeypatch.setattr(budget.time, "monotonic", lambda: now[0])
    monkeypatch.setattr(Connection, "run", endless)
    limited = budget.Budget(start, 480, 2**29)
    replies = [limited.launch().run({"source": "loop"}, 30) for _ in range(60)]
    assert given[0] == 30 and len(given) > 20 and now[0] <= 484
    assert replies[-1] == Reply(error=budget.NO_TIME)


def test_past_the_deadline_every_test_is_still_shown(root, course, tmp_path):
    build("toy", course, tmp_path / "a.zip", 30, minutes=1e-9)
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(root / "source")
    graded = results(root, Work(), bubblewrap=False)
    assert [test["output"] for test in graded["tests"]] == [budget.NO_TIME] * 4
    assert graded["output"].startswith("NOT GRADED")
    with pytest.raises(BadCall, match="--memory is in MB"):
        build("toy", course, tmp_path / "a.zip", 30, memory=2)


def test_a_run_that_is_stopped_leaves_results(root, monkeypatch):
    monkeypatch.setattr(autograder, "results", lambda root: sys.exit())
    with pytest.raises(SystemExit):
        autograder.main(root)
    left = json.loads((root / "results/results.json").read_text())
    assert left["score"] == 0 and left["output"].startswith("NOT GRADED")
