"""check, release, sample and gradescope, and what every command does with a wrong call."""

import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import nbformat
import pytest

from dspcourse.cli import main
from tests.grading import toy
from tests.grading.toy import Work, untouched


@pytest.fixture
def call(course, monkeypatch, capsys):
    """Run a command in the course folder; return its exit code and all that it printed."""
    monkeypatch.chdir(course)

    def call(line):
        try:
            code = main(line.split())
        except SystemExit as stop:
            code = stop.code
        return code, "".join(capsys.readouterr())

    return call


def test_release_cuts_out_answers_and_notices_every_difference(call, course):
    toy.write_course(course, unit="second")
    assert call("release --check")[0] == 1 and not (course / "assignments").exists()
    assert call("release toy")[0] == 0 and not (course / "assignments/second").exists()
    text = (course / "assignments/toy/toy.ipynb").read_text()
    assert toy.SECRET not in text and "8000" not in text and "YOUR CODE HERE" in text
    assert call("release")[0] == call("release --check")[0] == 0

    (course / "assignments/toy/extra.txt").touch()
    (course / "assignments/toy/rate.txt").write_text("1")
    code, said = call("release --check")
    assert code == 1 and "extra.txt" in said and "rate.txt" in said
    assert call("release")[0] == call("release --check")[0] == 0
    shutil.rmtree(course / "solutions/second")
    for line in ("release --check", "release"):
        code, said = call(line)
        assert code == 1 and said.startswith("assignments/second has no source: delete it")
        assert "up to date" not in said
    shutil.rmtree(course / "assignments/second")
    assert call("release")[0] == call("release --check")[0] == 0


def test_release_refuses_a_unit_whose_solution_fails_its_tests(call, course):
    source = toy.source()
    source.cells.append(toy.graded("impossible", 5, "# hidden", "assert rate == 1, 'not 1'"))
    toy.write_course(course, source, unit="broken")
    code, said = call("release")
    assert code == 1 and "broken was not released: its solution fails impossible" in said
    assert [path.name for path in (course / "assignments").iterdir()] == ["toy"]


def test_check_warns_of_files_beside_the_notebook_and_of_a_second_definition(call, course):
    call("release")
    work = Work().add("import os, helpers\n%run more.py\nopen('data/x.txt')", after="setup")
    work.add("rate = 1\nopen('rate.txt')", after="rate-1")
    beside = dict.fromkeys(["helpers.py", "more.py", "data/x.txt", "rate.txt", "unused.py"], b"")
    toy.hand_in(course / "mine", {"a.ipynb": work, **beside})
    _, said = call("check mine/a.ipynb --course .")
    used = re.findall(r"uses (\S+), but only the notebook is handed in", said)
    assert used == ["data", "helpers.py", "more.py"]
    assert "added cell 11 defines `rate` again" in said


def test_release_is_the_same_every_time_even_without_cell_ids(call, course):
    path = course / "solutions/toy/toy.ipynb"
    document = json.loads(path.read_text())
    for cell in document["cells"]:
        del cell["id"]
    path.write_text(json.dumps(document))
    assert call("release")[0] == call("release --check")[0] == 0


@pytest.mark.parametrize(
    ("work", "signs"),
    [
        (Work, "✓✓✓"),
        (untouched, "✗✗✗"),
        (lambda: Work(rate="rate = 1").edit("rate-1", source="").strip(), "✓✗✓"),
        (lambda: Work(rate=None).delete("rate-1").add("check = 1", after="setup"), "✓✗✓"),
        (lambda: Work(double="import os\ndouble = lambda x: os._exit(0)"), "✗✓✓"),
    ],
)
def test_check_agrees_with_grade(call, run, tmp_path, work, signs):
    call("release")
    score = run({"a.ipynb": work()})["a"]["score"]
    before = toy.snapshot(tmp_path / "handed-in")
    code, said = call("check ../handed-in/a.ipynb --course .")
    assert "".join(line[0] for line in said.splitlines()[:3]) == signs
    assert code == ("✗" in signs)
    assert int(score) == sum(p for p, s in zip(toy.POINTS.values(), signs, strict=True) if s == "✓")
    assert toy.snapshot(tmp_path / "handed-in") == before


def test_check_takes_an_unknown_assignments_tests_from_the_notebook(call, course):
    work = Work(rate="rate = = 1").duplicate("double-1").delete("energy-1")
    toy.hand_in(course / "mine", {"a.ipynb": work, "rate.txt": b"8000"})
    code, said = call("check mine/a.ipynb")
    assert code == 1
    assert said.startswith("✓ 1. Twice as loud\n✗ 2. The telephone's rate: SyntaxError")
    assert "- 3. Energy: no visible test" in said


def test_the_sample_class_walks_through(call, course):
    assert call("sample toy")[0] == 0
    code, said = call("grade toy sample-class/submissions --roster sample-class/roster.csv")
    assert code == 0 and "9/9" in said and "4 graded, 1 missing, 2 needs_review, 3 repaired" in said
    scores = ["100", "50", "50", "0", "100", "100", "100", "", "", ""]
    assert list(toy.scores(toy.table(course / "grading")).values()) == scores
    code, said = call("export toy --format canvas")
    assert [line.split(",")[-1] for line in said.splitlines()[1:8]] == scores[:7]
    assert "student08," not in said and "student10," not in said


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("release tyo", "the units are: toy"),
        ("release --course nowhere", "--course DIR"),
        ("grade tyo in", "the units are: toy"),
        ("gradescope tyo", "the units are: toy"),
        ("sample tyo", "the units are: toy"),
        ("sample toy in", "already in use"),
        ("check nothing.ipynb", "no file nothing.ipynb"),
        ("check in", "is a folder"),
        ("check notes.txt", "not a notebook"),
        ("check lesson.ipynb", "not an assignment"),
        ("grade toy nothing", "no folder or zip nothing"),
        ("grade toy notes.txt", "not a zip"),
        ("grade toy empty", "no submissions"),
        ("grade toy in --jobs 0", "above 0"),
        ("grade toy in --timeout nan", "above 0"),
        ("grade toy in --roster nothing.csv", "no roster file"),
        ("grade toy in --roster notes.txt", "no heading"),
        ("grade toy in --out notes.txt", "is a file"),
        ("grade toy in --out notes.txt/x", "notes.txt"),
        ("export toy --format canvas", "nothing has been graded"),
        ("export toy --format excel", "brightspace"),
        ("start notes.txt", "is a file"),
    ],
)
def test_a_wrong_call_gets_one_line(call, course, line, cause):
    toy.hand_in(course, {"in/a.ipynb": Work(), "notes.txt": b"hello"})
    nbformat.write(nbformat.v4.new_notebook(), course / "lesson.ipynb")
    (course / "empty").mkdir()
    code, said = call(line)
    assert code == 2 and cause in said and said.count("\n") == 1
    assert not (course / "grading").exists()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:200], "JSON"),
        (lambda text: text.replace("END SOLUTION", "", 1), "no end solution"),
        (
            lambda text: text.replace('"grade_id": "double-2"', '"grade_id": "double-1"'),
            "Duplicate",
        ),
    ],
)
def test_a_broken_source_gets_one_line(call, course, spoil, cause):
    path = course / "solutions/toy/toy.ipynb"
    path.write_text(spoil(path.read_text()))
    code, said = call("release")
    assert code == 2 and cause in said and "toy.ipynb" in said and said.count("\n") == 1


def test_a_solution_that_cannot_run_here_stops_the_grading(call, course):
    source = toy.source()
    source.cells[1].source = "import no_such_thing"
    source.cells[7].source = "rate = np.pi"
    toy.hand_in(toy.write_course(course, source), {"in/a.ipynb": Work()})
    code, said = call("grade toy in")
    assert code == 2 and "no_such_thing" in said
    assert toy.table(course / "grading")["a"]["score"] == ""


@pytest.mark.skipif(not shutil.which("bash"), reason="Gradescope's scripts need bash")
def test_the_autograder_runs_in_gradescopes_layout(call, course, tmp_path):
    assert call("gradescope toy")[0] == 0
    root = tmp_path / "autograder"
    with zipfile.ZipFile(course / "autograder-toy.zip") as archive:
        archive.extractall(root / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111 == 0o111
        assert b"np.square" not in archive.read("assignment.json")
    subprocess.run(["bash", "-n", root / "source/setup.sh"], check=True)
    assert "numpy==" in (root / "source/requirements.txt").read_text()
    Path(shutil.copy(root / "source/run_autograder", root)).chmod(0o755)

    def results(content):
        toy.hand_in(root / "submission", {"mine.ipynb": content})
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        subprocess.run(root / "run_autograder", env={"PATH": path}, cwd="/", check=True)
        return json.loads((root / "results/results.json").read_text())

    graded = results(Work(double="double = lambda x: [2, 4]"))
    assert [(test["score"], test["visibility"]) for test in graded["tests"]] == [
        *((10, "visible"), (0, "after_published"), (20, "visible"), (50, "after_published"))
    ]
    assert "score" not in graded and toy.SECRET not in json.dumps(graded)
    assert "NOT GRADED: mine.ipynb is a PDF" in results(b"%PDF")["output"]
