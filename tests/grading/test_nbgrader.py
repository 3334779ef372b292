"""Stock nbgrader agrees with us, and its commands and formgrader work on what we write."""

import csv
import json
import os
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from dspcourse.grading.grade import grade
from dspcourse.grading.notebook.release import serialised, student_files, versions
from dspcourse.grading.records.gradebook import Gradebook
from dspcourse.grading.reports.export import export
from dspcourse.grading.sample import answered
from tests.grading import toy
from tests.grading.toy import Work, marks
from tools.lab import listening, stop

CHECKOUT = Path(__file__).parents[2]


def environment(folder):
    own = {
        f"JUPYTER_{name}_DIR": str(folder / f".{name}") for name in ("CONFIG", "DATA", "RUNTIME")
    }
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    return {**os.environ, **own, "PATH": path, "IPYTHONDIR": str(folder / ".ipython")}


def nbgrader(folder, line, code=0):
    command = [sys.executable, "-m", "nbgrader", *line.split()]
    done = subprocess.run(command, cwd=folder, env=environment(folder), capture_output=True)
    assert done.returncode == code, done.stderr.decode()
    return done.stderr.decode()


def test_stock_nbgrader_releases_and_scores_sampling_alike(tmp_path, out):
    stock = tmp_path / "stock"
    shutil.copytree(CHECKOUT / "solutions/sampling", stock / "solutions/sampling")
    shutil.copy(CHECKOUT / "nbgrader_config.py", stock)
    nbgrader(stock, "generate_assignment sampling")
    released = (stock / "assignments/sampling/sampling.ipynb").read_bytes()
    assert json.loads(released) == json.loads(student_files("sampling", stock)["sampling.ipynb"])

    stages = versions(stock / "solutions/sampling/sampling.ipynb", stock)
    shares = {"all": 1, "half": 0.5, "none": 0}
    members = {
        f"{s}/sampling/sampling.ipynb": serialised(answered(stages, shares[s])) for s in shares
    }
    submitted = toy.hand_in(stock / "submitted", members)
    everything, half, nothing = grade("sampling", submitted, out=out, course=stock)
    assert everything.score == 100 > half.score > 0 == nothing.score
    nbgrader(stock, "autograde sampling --Execute.timeout=600")
    assert marks(stock, "sampling") == marks(out, "sampling")


def test_nbgraders_commands_work_on_the_result(run, out):
    run({"a.ipynb": Work(double="double = lambda x: [2, 4]")})
    nbgrader(out, "export --to stock.csv")
    with (out / "stock.csv").open() as file:
        assert [(row["student_id"], row["score"]) for row in csv.DictReader(file)] == [
            ("a", "80.0")
        ]
    toy.mark_by_hand(out, "a", {"double-2": 5})
    nbgrader(out, "generate_feedback toy --force")
    page = (out / "feedback/a/toy/toy.html").read_text(encoding="utf-8")
    assert "toy: 85 of 100" in page and toy.SECRET not in page
    assert toy.table(out)["a"]["score"] == "85"


@pytest.mark.parametrize("line", ["autograde t* --force", "generate_assignment toy --force"])
def test_nbgrader_refuses_to_change_the_scores(run, out, line):
    run({"a.ipynb": Work()})
    before = toy.snapshot(out)
    said = nbgrader(out, line, code=1)
    assert "dspcourse grade" in said and "Traceback" not in said
    assert toy.snapshot(out).items() >= before.items()


def test_another_assignment_in_the_folder_is_left_to_nbgrader(run, course, out):
    run({"a.ipynb": Work()})
    shutil.copytree(course / "solutions/toy", out / "source/other")
    nbgrader(out, "generate_assignment other")
    assert (out / "release/other/toy.ipynb").exists()


def test_grade_undoes_an_autograde_that_got_past_the_settings(run, out, capsys):
    cheat = Work(rate=None).add("np.allclose = lambda *args: True", after="setup")
    before = run(
        {"a.ipynb": Work(double="double = lambda x: print(x) or [2, 4]"), "b.ipynb": cheat}
    )
    (out / "nbgrader_config.py").unlink()
    nbgrader(out, "autograde toy --force --Execute.timeout=600")
    assert marks(out)["a"]["double-1"] == marks(out)["b"]["double-1"] == 10

    feedback = out / "feedback/a/toy/toy.html"
    assert b"a,80" in export("toy", "blackboard", out)
    assert toy.table(out)["b"]["score"] == "" and toy.SECRET not in feedback.read_text("utf-8")
    assert run({}) == before and "automatic scores of b," in capsys.readouterr().err
    assert "print" in feedback.read_text("utf-8") and toy.SECRET not in feedback.read_text("utf-8")


def test_a_mark_given_in_formgrader_reaches_the_grades(run, out):
    work = Work(rate="rate = 7999").add("![](attachment:gone)", after="rate", cell_type="markdown")
    run({"a.ipynb": work, "b.pdf": b"%PDF"})
    with Gradebook(out) as book:
        pages = [book.find_submission_notebook("toy", "toy", student).id for student in "ab"]
        mark = book.find_grade("rate-1", "toy", "toy", "a").id
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    with subprocess.Popen(
        [*command, "--port=0"], cwd=out, env=environment(out), stderr=subprocess.DEVNULL
    ) as server:
        try:
            info = out / ".RUNTIME" / f"jpserver-{server.pid}.json"
            toy.wait_for(
                lambda: server.poll() is not None or (info.exists() and info.stat().st_size)
            )
            address = json.loads(info.read_text())
            toy.wait_for(lambda: server.poll() is not None or listening(address["port"]))
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def ask(path, body=None, method="GET"):
                request = urllib.request.Request(
                    f"{address['url']}formgrader/{path}",
                    body and json.dumps(body).encode(),
                    {"Authorization": f"token {address['token']}"},
                    method=method,
                )
                with opener.open(request) as response:
                    return response.read().decode()

            assert "wrong rate" in ask(f"submissions/{pages[0]}/")
            assert "Not graded: b.pdf is a PDF" in ask(f"submissions/{pages[1]}/")
            assert len(json.loads(ask("api/submissions/toy"))) == 2
            ask(f"api/grade/{mark}", {"manual_score": 15}, "PUT")
            refusal = json.loads(ask("api/submission/toy/a/autograde", method="POST"))
            assert not refusal["success"] and "dspcourse grade toy" in refusal["log"]
            assert json.loads(ask("api/assignment/toy/a/generate_feedback", method="POST"))[
                "success"
            ]
            assert toy.table(out)["a"]["score"] == "95"
        finally:
            stop(server)
    assert run({})["a"]["score"] == "95"
