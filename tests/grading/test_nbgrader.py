"""Stock nbgrader agrees with us, and its commands and formgrader work on what we write."""

import csv
import json
import os
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

from dspcourse.grading.grade import grade
from dspcourse.grading.notebook.release import serialised, student_files, versions
from dspcourse.grading.records.gradebook import Gradebook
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


def nbgrader(folder, line):
    command = [sys.executable, "-m", "nbgrader", *line.split()]
    done = subprocess.run(command, cwd=folder, env=environment(folder), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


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
    nbgrader(out, "generate_feedback toy --force")
    page = (out / "feedback/a/toy/toy.html").read_text(encoding="utf-8")
    assert "80.0 / 100.0" in page and toy.SECRET not in page
    before = marks(out, "toy")
    nbgrader(out, "autograde toy --force --Execute.timeout=600")
    assert marks(out, "toy") == before
    assert run({})["a"]["score"] == "80"
    assert toy.SECRET not in (out / "feedback/a/toy/toy.html").read_text(encoding="utf-8")


def test_a_mark_given_in_formgrader_reaches_the_grades(run, out):
    run({"a.ipynb": Work(rate="rate = 7999"), "b.pdf": b"%PDF"})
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

            def ask(path, body=None):
                request = urllib.request.Request(
                    f"{address['url']}formgrader/{path}",
                    body and json.dumps(body).encode(),
                    {"Authorization": f"token {address['token']}"},
                    method="PUT" if body else "GET",
                )
                with opener.open(request) as response:
                    return response.read().decode()

            assert "wrong rate" in ask(f"submissions/{pages[0]}/")
            assert "Not graded: b.pdf is a PDF" in ask(f"submissions/{pages[1]}/")
            assert len(json.loads(ask("api/submissions/toy"))) == 2
            ask(f"api/grade/{mark}", {"manual_score": 15})
        finally:
            stop(server)
    assert run({})["a"]["score"] == "95"
