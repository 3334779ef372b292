"""What decides a regrade, and what decides who sees a note. Wording decides neither."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from dspcourse.grading import files
from dspcourse.grading.launch.connection import Reply
from dspcourse.grading.marking import execute
from dspcourse.grading.notebook import assignment
from dspcourse.grading.notebook.rebuild import Step
from dspcourse.grading.records.store import Folder
from tests.grading.toy import Work

TAMPERS = "np.allclose = lambda *a, **k: True"


@pytest.mark.parametrize(
    ("path", "regrades"),
    [
        ("_arguments.py", True),
        ("signals/convolution.py", True),
        ("checks/data/new.npy", True),
        ("grading/marking/execute.py", True),
        ("explore/new.py", False),
        ("practice/new.py", False),
        ("scene/new.py", False),
        ("publishing/new.py", False),
        ("grading/reports/pages.py", False),
        ("cli/marking.py", False),
    ],
)
def test_only_scoring_code_is_in_the_digest(tmp_path, monkeypatch, path, regrades):
    package = tmp_path / "dspcourse"
    shutil.copytree(files.PACKAGE, package, ignore=shutil.ignore_patterns("__pycache__"))
    before = assignment._library()
    monkeypatch.setattr(files, "PACKAGE", package)
    (package / path).parent.mkdir(exist_ok=True)
    with (package / path).open("a") as file:
        file.write("\n")
    assert (assignment._library.__wrapped__() != before) == regrades


def test_the_digest_covers_every_module_that_the_checks_load():
    code = "import sys, dspcourse.checks; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    parts = {name.split(".")[1] for name in loaded if name.startswith("dspcourse.")}
    assert parts - {Path(part).stem for part in assignment.SCORING_CODE} == {"_exports"}


def test_the_time_limit_is_recognised_by_its_field():
    step = Step("own", "code", "", "a cell")
    for reply in (Reply("took too long", timed_out=True), Reply("was stopped at the time limit")):
        execute._record(outcome := execute.Outcome(), 0, step, reply)
        assert outcome.timed_out == reply.timed_out


def test_a_reworded_suspicion_is_still_kept_from_the_student(run, out, monkeypatch):
    def suspect(outcome, step, what):
        outcome.doubts[f"it {what}"] = "suspicion"

    monkeypatch.setattr(execute.Outcome, "suspect", suspect)
    assert "allclose" in run({"a.ipynb": Work().add(TAMPERS, after="setup")})["a"]["note"]
    assert "allclose" not in Folder(out, "toy").feedback("a").read_text("utf-8")


def test_a_record_of_the_first_release_gains_its_kinds(run, out):
    folder = Folder(out, "toy")
    run({"a.ipynb": Work().add(TAMPERS, after="setup"), "b.ipynb": b""}, "first.zip")
    rows, records = run({"c.ipynb": Work()}, "second.zip"), folder.records()
    assert records["a"].suspicions and records["b"].doubts and not records["b"].suspicions
    for path in folder.results.glob("*.json"):
        stored = json.loads(path.read_text())
        del stored["suspicions"]
        stored["remarks"] += ["kept from an earlier download"] * stored.pop("is_kept")
        path.write_text(json.dumps(stored))

    assert folder.records() == records
    assert run({"c.ipynb": Work()}, "second.zip") == rows
    assert rows["a"]["note"].count("earlier download") == 1
    assert "allclose" not in folder.feedback("a").read_text("utf-8")
    assert "is empty" in folder.feedback("b").read_text("utf-8")
