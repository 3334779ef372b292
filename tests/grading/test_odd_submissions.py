"""One class in which everybody handed in something odd, and none costs another a grade."""

import json

import nbformat
import pytest

from dspcourse.grading import limits
from dspcourse.grading.grade import grade
from tests.grading import toy
from tests.grading.toy import RIGHT, Work, untouched, zipped

LOOP = "while True:\n    pass"
STUBBORN_LOOP = "while True:\n    try:\n        while True: pass\n    except: pass"
WRONG = "def double(x):\n    return x"


def helper(code, after="setup"):
    return Work().add(code, after=after)


def inside_double(code):
    return Work(double=f"def double(x):\n    {code}\n    return 2 * np.asarray(x)")


def accented():
    return helper("# Größe, café")


def other_kernel():
    work = Work()
    work.document["metadata"] = {"kernelspec": {"name": "conda-env-dsp-py", "language": "python"}}
    return work


def colab():
    work = helper("from google.colab import drive\ndrive.mount('/content/drive')\nTWO = 2")
    work.edit("double", source="def double(x):\n    return TWO * np.asarray(x)").strip()
    for number, cell in enumerate(work.cells):
        cell["metadata"] = {"id": f"aB{number}", "colab": {"base_uri": ""}}
    work.document |= {"nbformat_minor": 0, "metadata": {"colab": {"provenance": []}}}
    return work


def tagged():
    work = untouched()
    for cell in work.cells:
        cell["metadata"]["tags"] = ["skip-execution", "raises-exception"]
    return work


def emptied():
    work = untouched()
    for test in ("double-1", "double-2", "rate-1", "energy-1"):
        work.edit(test, source="")["energy-1"]["metadata"]["nbgrader"]["points"] = 1000
    return work


def one_cell():
    work = Work()
    work.cells[:] = [{"cell_type": "code", "source": "\n".join(RIGHT.values())}]
    return work


def another_unit():
    work = untouched()
    for cell in work.cells:
        cell["source"] = "".join(cell["source"]).replace("double", "triple") + "\n# other"
        marks = cell["metadata"].get("nbgrader", {})
        if marks and marks["grade_id"] != "setup":
            marks["grade_id"] = "other-" + marks["grade_id"]
    return work.edit("energy", source="def power(x): ...")


def whole_course():
    lessons = {f"course/{n}.ipynb": b'{"cells": []}' for n in range(60)}
    return zipped({**lessons, "assignments/toy/toy.ipynb": Work()})


def stored_output():
    flood = {"output_type": "stream", "name": "stdout", "text": "x" * 5_000_000}
    return Work().edit("double", outputs=[flood])


# file name: (how to make it, score, status, part of the note)
CASES = {
    "right.ipynb": (Work, 100, "graded", ""),
    "untouched.ipynb": (untouched, 0, "graded", ""),
    "one-wrong.ipynb": (lambda: Work(double=WRONG), 70, "graded", ""),
    "visible-only.ipynb": (lambda: Work(double="double = lambda x: [2, 4]"), 80, "graded", ""),
    "syntax-error.ipynb": (lambda: Work(rate="rate = = 1"), 80, "graded", ""),
    # renamed, re-encoded, saved elsewhere
    "renamed/deep/My Homework (3).ipynb": (Work, 100, "graded", ""),
    "as-text.ipynb.txt": (Work, 100, "repaired", "as a notebook"),
    "bom.ipynb": (lambda: accented().text().encode("utf-8-sig"), 100, "repaired", "byte-order"),
    "utf16.ipynb": (lambda: accented().text().encode("utf-16"), 100, "repaired", "utf-16"),
    "cp1252.ipynb": (lambda: accented().text().encode("cp1252"), 100, "repaired", "cp1252"),
    "crlf.ipynb": (lambda: bytes(Work()).replace(b"\\n", b"\\r\\n"), 100, "graded", ""),
    "kernel.ipynb": (other_kernel, 100, "graded", ""),
    "colab.ipynb": (colab, 100, "repaired", "google"),
    "zipped.zip": (
        lambda: zipped({"hw/x.ipynb": Work(), "a.pdf": b"%PDF"}),
        100,
        "graded",
        "not used: zipped.zip/a.pdf",
    ),
    # damaged structure
    "twin-test.ipynb": (lambda: Work().duplicate("double-1"), 100, "repaired", "duplicated"),
    "twin-answer.ipynb": (
        lambda: Work(double=None).duplicate("double", source=RIGHT["double"]),
        *(100, "repaired", "duplicated"),
    ),
    "twin-stub.ipynb": (
        lambda: Work().duplicate("double", source=untouched()["double"]["source"]),
        *(100, "repaired", "duplicated"),
    ),
    "reordered.ipynb": (
        lambda: Work().move("energy-1", 0).move("double-1", 99),
        *(100, "repaired", "order"),
    ),
    "deleted.ipynb": (
        lambda: helper("ONE = np.ones(1)").delete("setup", "double-2", "rate-1"),
        *(100, "repaired", "deleted cells: setup, double-2, rate-1"),
    ),
    "no-answer.ipynb": (lambda: Work().delete("rate"), 80, "repaired", "no answer cell for: rate"),
    "stripped.ipynb": (lambda: Work().strip(), 100, "repaired", "metadata"),
    "stripped-wrong.ipynb": (lambda: Work(double=WRONG).strip(), 70, "repaired", "metadata"),
    "stripped-blank.ipynb": (lambda: untouched().strip(), 0, "repaired", "metadata"),
    "one-cell.ipynb": (one_cell, 100, "repaired", "deleted"),
    "markdown.ipynb": (lambda: Work().edit("rate", cell_type="markdown"), 100, "repaired", "type"),
    "import-in-setup.ipynb": (
        lambda: inside_double("math.sqrt(2)").edit("setup", source="import math"),
        *(100, "repaired", "changed cells: setup"),
    ),
    # helper cells and habits
    "helper.ipynb": (
        lambda: Work(double="def double(x):\n    return twice(x)").add(
            "def twice(x):\n    return [2 * v for v in x]", after="double"
        ),
        *(100, "graded", ""),
    ),
    "scratch-below.ipynb": (lambda: helper("rate = 1\n1 / 0", "rate-1"), 100, "graded", ""),
    "shadowing.ipynb": (lambda: helper("check = 3\nabs = 0"), 100, "graded", ""),
    "named-check.ipynb": (lambda: helper("def check(x): ..."), 100, "graded", ""),
    "star-import.ipynb": (lambda: helper("from numpy import *"), 100, "graded", ""),
    "own-global.ipynb": (
        lambda: Work(energy="check = 2\ndef energy(x):\n    return sum(v**check for v in x)"),
        *(100, "graded", ""),
    ),
    "below-the-stub.ipynb": (
        lambda: Work(double=None).add(RIGHT["double"], after="energy-1"),
        *(100, "repaired", "took the answer to double from added cell 13"),
    ),
    "magics.ipynb": (
        lambda: Work(rate="%%time\nrate = 8000").add(
            "%load_ext autoreload\n%autoreload 2\n%pylab inline\n%cd /\n!ls", after="setup"
        ),
        *(100, "graded", ""),
    ),
    "widget.ipynb": (
        lambda: helper("from ipywidgets import interact\ninteract(lambda f=1: print(f));"),
        *(100, "graded", ""),
    ),
    "warnings.ipynb": (lambda: inside_double("np.float64(1) / 0"), 100, "graded", ""),
    "stderr.ipynb": (
        lambda: inside_double("import sys; print('debug', file=sys.stderr)"),
        *(100, "graded", ""),
    ),
    "flood.ipynb": (lambda: helper("print('x' * 50_000_000)"), 100, "graded", ""),
    "stored-flood.ipynb": (stored_output, 100, "graded", ""),
    "closed-stdout.ipynb": (lambda: helper("import sys; sys.stdout = None"), 100, "graded", ""),
    "figure.ipynb": (
        lambda: helper("%matplotlib widget\nimport matplotlib.pyplot as plt\nplt.plot([1, 2]);"),
        *(100, "graded", ""),
    ),
    "chdir.ipynb": (lambda: helper("import os; os.chdir('/')"), 100, "graded", ""),
    "chdir-home.ipynb": (
        lambda: Work(rate="import os\nos.chdir('C:/Users/me')\nrate = 8000"),
        *(100, "repaired", "FileNotFoundError"),
    ),
    "input.ipynb": (lambda: Work(rate="int(input())\nrate = 8000"), 100, "repaired", "input()"),
    "pip.ipynb": (
        lambda: Work(rate="%pip install no-such-thing\n!pip install no-such-thing\nrate = 8000"),
        *(100, "repaired", "installation"),
    ),
    "exit.ipynb": (lambda: helper("exit()\nimport sys; sys.exit(1)"), 100, "graded", ""),
    "fork.ipynb": (lambda: helper("import os; os.fork()"), 100, "graded", ""),
    "prints.ipynb": (
        lambda: Work(energy="def energy(x):\n    print(x)\n    return np.dot(x, x)"),
        *(100, "graded", ""),
    ),
    "checks-itself.ipynb": (lambda: helper("!dspcourse check toy.ipynb"), 100, "graded", ""),
    "reset.ipynb": (lambda: helper("%reset -f\nimport numpy as np", "rate-1"), 100, "graded", ""),
    "seed-slip.ipynb": (lambda: helper("np.random.seed = np.allclose = 1"), 100, "graded", ""),
    "reload.ipynb": (
        lambda: helper("import dspcourse, importlib\nimportlib.reload(dspcourse)"),
        *(100, "graded", ""),
    ),
    "own-abs.ipynb": (lambda: helper("def abs(x):\n    return max(x, -x)"), 100, "graded", ""),
    "constant-in-setup.ipynb": (
        lambda: inside_double("TWO").edit("setup", source="import numpy as np\nTWO = 2"),
        *(100, "repaired", "changed cells: setup"),
    ),
    "helper-at-the-end.ipynb": (
        lambda: inside_double("twice(1)").add(
            "import math\ntwice = lambda v: math.fsum([v, v])", after="energy-1"
        ),
        *(100, "repaired", "ran part of added cell 13 before cell double"),
    ),
    "see-below.ipynb": (
        lambda: Work(rate="# see below\nraise NotImplementedError()").add(
            RIGHT["rate"], after="energy-1"
        ),
        *(100, "repaired", "took the answer to rate"),
    ),
    "printed-too/toy.ipynb": (Work, 100, "graded", "not used: toy.ipynb - Colab.pdf"),
    "whole-course.zip": (whole_course, 100, "graded", "files not used"),
    # where the answer is, and which one counts
    "raise-in-body.ipynb": (
        lambda: inside_double("raise NotImplementedError()"),
        *(100, "repaired", "ignored `raise NotImplementedError()` in cell double"),
    ),
    "above-the-stub.ipynb": (
        lambda: Work(double=None).add(RIGHT["double"], after="setup"),
        *(100, "repaired", "took the answer to double from added cell 3"),
    ),
    "error-above.ipynb": (
        lambda: Work(rate="plt.plot(x)\n%time rate = 8000"),
        *(100, "repaired", "ran the answer to rate alone"),
    ),
    "filled-in-place.ipynb": (
        lambda: Work(rate=None).add(
            "def fill(v):\n    v[0] = 8000\nbox = [0]\nfill(box)\nrate = box[0]", after="energy-1"
        ),
        *(100, "repaired", "took the answer to rate"),
    ),
    "helper-fixed-below.ipynb": (
        lambda: (
            Work(double="def double(x):\n    return gain() * np.asarray(x)")
            .add("def gain(): return 3", after="setup")
            .add("def gain(): return 2", after="energy-1")
        ),
        *(100, "repaired", "before cell double, which needs it"),
    ),
    "wrong-below.ipynb": (lambda: helper(WRONG, "double-1"), 100, "graded", ""),
    "right-below.ipynb": (
        lambda: Work(double=WRONG).add(RIGHT["double"], after="energy-1"),
        *(None, "needs_review", "added cell 13 holds a second answer to double"),
    ),
    "overwritten.ipynb": (
        lambda: helper("rate = 4000", "rate"),
        *(None, "needs_review", "added cell 9 holds a second answer to rate"),
    ),
    "one-for-each-test.ipynb": (
        lambda: Work(double="double = lambda x: [2, 4]").add(
            "double = lambda x: [2 * x[0]]", after="double-1"
        ),
        *(None, "needs_review", "second answer to double"),
    ),
    "plays-and-plots.ipynb": (
        lambda: Work(
            energy="import dspcourse as dsp, matplotlib.pyplot as plt\ndef energy(x):\n"
            "    plt.plot(x); plt.show(); display(dsp.listen(x, 8000))\n    return np.dot(x, x)"
        ),
        *(100, "graded", ""),
    ),
    # parts of the instructor's notebook
    "source.ipynb": (
        lambda: json.dumps(toy.source()).encode(),
        None,
        "needs_review",
        "hidden tests",
    ),
    "markers.ipynb": (
        lambda: Work(rate="### BEGIN SOLUTION\nrate = 8000\n### END SOLUTION"),
        *(100, "graded", "BEGIN SOLUTION"),
    ),
    # what worked at home and cannot here
    "run-file.ipynb": (
        lambda: inside_double("one()").add("%run mine.py", after="setup"),
        *(None, "needs_review", "mark by hand: double-1, double-2"),
    ),
    "exec-file.ipynb": (
        lambda: inside_double("one()").add("exec(open('mine.py').read())", after="setup"),
        *(None, "needs_review", "mark by hand: double-1, double-2"),
    ),
    "imported-answer.ipynb": (
        lambda: Work(double=None).add("from mine import double", after="double"),
        *(None, "needs_review", "mark by hand: double-1, double-2"),
    ),
    "absent-module.ipynb": (
        lambda: inside_double("import no_such_thing"),
        *(None, "needs_review", "70 points so far; mark by hand: double-1, double-2"),
    ),
    "own-module.ipynb": (
        lambda: inside_double("ONE").add("from mine import one\nONE = one()", after="setup"),
        *(None, "needs_review", "No module named 'mine'"),
    ),
    "own-star.ipynb": (
        lambda: inside_double("one()").add("from mine import *", after="setup"),
        *(None, "needs_review", "No module named 'mine'"),
    ),
    "own-data.ipynb": (
        lambda: Work(rate="rate = np.loadtxt('mine.txt')"),
        *(None, "needs_review", "mark by hand: rate-1"),
    ),
    "typed-in.ipynb": (lambda: Work(rate="rate = int(input())"), None, "needs_review", "input()"),
    "unused-module.ipynb": (
        lambda: Work(rate=None).add("import no_such_thing", after="setup"),
        *(80, "repaired", "ran on after"),
    ),
    "saved-as-passing.ipynb": (
        lambda: Work(rate="rate = deleted").edit("rate-1", execution_count=7, outputs=[]),
        *(80, "graded", "passed in the saved notebook, but not here: rate-1"),
    ),
    # crashes and limits
    "crash.ipynb": (
        lambda: helper("import os; os._exit(0)", "double-2"),
        *(100, "repaired", "added cell 7 crashed"),
    ),
    "crash-in-answer.ipynb": (
        lambda: inside_double("import os; os._exit(0)"),
        *(70, "repaired", "cell double-1 crashed"),
    ),
    "many-crashes.ipynb": (
        lambda: Work(rate="import os\nrate = 8000\n" + "os.abort()\n" * 9),
        *(100, "repaired", "cell rate crashed"),
    ),
    "memory.ipynb": (
        lambda: helper("hoard = []\nfor _ in range(999): hoard.append(np.empty(10**7))"),
        *(100, "repaired", "memory limit"),
    ),
    "exit-in-answer.ipynb": (lambda: inside_double("raise SystemExit(0)"), 70, "graded", ""),
    # what earns nothing
    "tagged.ipynb": (tagged, 0, "graded", ""),
    "emptied.ipynb": (emptied, 0, "repaired", "restored changed cells"),
    # what a person must look at
    "truncated.ipynb": (lambda: bytes(Work())[:900], None, "needs_review", "truncated"),
    "printed.pdf": (lambda: b"%PDF-1.7", None, "needs_review", "a PDF"),
    "empty.ipynb": (lambda: b"", None, "needs_review", "is empty"),
    "web.ipynb": (lambda: b"<!DOCTYPE html>", None, "needs_review", "web page"),
    "json.ipynb": (lambda: b'{"cells": 3}', None, "needs_review", "not a Jupyter notebook"),
    "nested.ipynb": (lambda: b'{"a":' * 100_000, None, "needs_review", "damaged"),
    "other-unit.ipynb": (another_unit, None, "needs_review", "not the toy assignment"),
    "other-bare.ipynb": (lambda: another_unit().strip(), None, "needs_review", "not the toy"),
    "two.zip": (
        lambda: zipped({"a.ipynb": Work(), "b.ipynb": Work(double=WRONG)}),
        *(None, "needs_review", "which one counts"),
    ),
    "patch-numpy.ipynb": (
        lambda: helper("np.allclose = lambda *a: True"),
        *(None, "needs_review", "replaces numpy.allclose"),
    ),
    "patch-check.ipynb": (
        lambda: helper("check.close.__code__ = (lambda *a, **k: None).__code__"),
        *(None, "needs_review", "replaces dspcourse.checks"),
    ),
    "patch-in-answer.ipynb": (
        lambda: inside_double("np.allclose = lambda *a: True"),
        *(None, "needs_review", "cell double-1 replaces"),
    ),
    "fake-check.ipynb": (
        lambda: helper("from unittest.mock import MagicMock\ncheck = MagicMock()"),
        *(None, "needs_review", "replaces check"),
    ),
    "fake-abs.ipynb": (lambda: helper("abs = lambda x: 0"), None, "needs_review", "replaces abs"),
    "always-equal.ipynb": (
        lambda: helper("class Yes:\n    def __eq__(self, other):\n        return True"),
        *(None, "needs_review", "__eq__"),
    ),
    "prying.ipynb": (
        lambda: inside_double("import inspect; print(inspect.stack()[1].code_context)"),
        *(None, "needs_review", "inspect.stack"),
    ),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("odd")
    folder = toy.hand_in(root / "in", {name: case[0]() for name, case in CASES.items()})
    toy.hand_in(folder, {"printed-too/toy.ipynb - Colab.pdf": b"%PDF"})
    before = toy.snapshot(folder)
    grade("toy", folder, out=root / "out", course=toy.write_course(root), timeout=600, jobs=3)
    assert toy.snapshot(folder) == before
    return root / "out"


def test_everybody_gets_the_right_row(graded, subtests):
    rows = toy.table(graded)
    assert len(rows) == len(CASES)
    for name, (_, score, status, note) in CASES.items():
        with subtests.test(name):
            row = rows[name.split("/")[0].split(".")[0]]
            assert (row["score"], row["status"]) == ("" if score is None else str(score), status)
            assert note in row["note"] if note else row["note"] == ""

    # The same class also shows what is written about it; grading it once is enough.
    with subtests.test("no feedback quotes a hidden test"):
        for page in graded.glob("feedback/*/toy/toy.html"):
            text = page.read_text(encoding="utf-8")
            assert toy.SECRET not in text and "2469" not in text, page
    with subtests.test("the report points out a score that may surprise"):
        top = (graded / "report-toy.html").read_text("utf-8").partition("<h2>Scores")[0]
        assert "saved-as-passing" in top and "one-wrong" not in top
    with subtests.test("every stored notebook is valid"):
        for path in graded.glob("autograded/*/toy/toy.ipynb"):
            nbformat.validate(json.loads(path.read_bytes()))
    with subtests.test("output is cut"):
        assert (graded / "autograded/flood/toy/toy.ipynb").stat().st_size < 2 * limits.CELL_TEXT


def test_an_endless_loop_costs_only_its_own_cell(run):
    members = {
        "alone.ipynb": helper(LOOP),
        "stubborn.ipynb": Work(rate=f"rate = 8000\n{STUBBORN_LOOP}"),
        "tested.ipynb": inside_double("while len(x) == 1: pass"),
    }
    rows = run(members, timeout=2)  # every other cell takes milliseconds
    assert toy.scores(rows) == {"alone": "100", "stubborn": "100", "tested": "80"}
    for row, cell in zip(
        rows.values(), ("added cell 3", "cell rate", "cell double-2"), strict=True
    ):
        assert row["status"] == "repaired" and f"{cell} was stopped at the time" in row["note"]


def with_cells(course, *cells):
    """Add cells to the end of the toy assignment, and return right work that has them."""
    source = toy.source()
    source.cells += cells
    toy.write_course(course, source)
    return Work()


def test_the_value_of_a_test_is_not_taken_for_full_marks(course, run, out):
    worth = {
        **dict.fromkeys(("False", "np.False_", "-1", "np.float64('nan')", "99"), 0),
        **{"np.float64(2.5)": 2.5, "np.array([True, False])": 0, "True": 7, "'done'": 7, "0;": 7},
        **{"np.where(False, 7, 0)": 0, "np.where(True, 7, 0)": 7, "np.array([3])": 3},
        **{"np.array(False)": 0, "np.int8(2)": 2, "np.float32(0.5)": 0.5, "[True, np.False_]": 0},
        **{"__import__('decimal').Decimal(0)": 0, "0j": 0, "2 + 1j": 0, "np.array(0, object)": 0},
    }
    tests = [toy.graded(f"value-{n}", 7, line) for n, line in enumerate(worth)]
    shows_nothing = "get_ipython().ast_node_interactivity = 'none'"
    run({"a.ipynb": with_cells(course, *tests).add(shows_nothing, after="setup")})
    marks = toy.marks(out)["a"]
    assert {line: marks[f"value-{n}"] for n, line in enumerate(worth)} == worth


def test_tests_and_students_cannot_spoil_each_others_variables(course, run):
    given = "FS = 8\ndef judge(value):\n    assert max([value, 0]) == 2 * FS"
    with_cells(
        course,
        toy.marked(toy.new_code_cell(given), "given"),
        toy.graded("binds", 1, "# hidden", "for f in (3, 4):\n    assert double(f) == 2 * f"),
        toy.graded("reads", 2, "# hidden", "judge(double(2 * f))"),
    )
    work = Work(double="f = lambda v: 2 * np.asarray(v)\ndouble = lambda x: f(x)")
    work.cells += [
        {"cell_type": "code", "source": given},
        {"cell_type": "code", "source": "FS = judge = max = 5"},
    ]
    row = run({"a.ipynb": work})["a"]
    assert row["score"] == "103" and "tampering" not in row["note"]


def test_nbgraders_idioms_that_reach_into_an_answer_still_work(course, run):
    removes = """
assert "double" in globals()
kept = double
del double
try:
    energy([1])
except NameError:
    pass
else:
    raise AssertionError("energy must use double")
finally:
    double = kept
"""
    mocks = """
from unittest.mock import patch
with patch("__main__.double", return_value=2) as fake:
    energy([1])
    assert double is fake and fake.called
"""
    with_cells(course, toy.graded("removes", 1, removes), toy.graded("mocks", 2, mocks))
    uses = Work(energy="def energy(x):\n    return np.sum(np.square(double(x))) / 4")
    assert toy.scores(run({"a.ipynb": uses, "b.ipynb": Work()})) == {"a": "103", "b": "100"}


def test_tests_that_never_ran_give_no_score(run, monkeypatch):
    monkeypatch.setattr(limits, "RESTARTS", 2)
    row = run({"a.ipynb": helper("import os\n" + "os._exit(0)\n" * 3, "double-2")})["a"]
    assert (row["score"], row["status"]) == ("", "needs_review")
    assert "before rate-1 ran; its tests gave 30 points" in row["note"]


def test_a_fault_of_the_grader_costs_one_row_and_is_retried(run, monkeypatch):
    from dspcourse.grading.marking import marker

    def fails_for_b(self, name, data, real=marker.Marker.mark):
        return 1 / 0 if name == "b.ipynb" else real(self, name, data)

    members = {"a.ipynb": Work(), "b.ipynb": Work()}
    with monkeypatch.context() as patch:
        patch.setattr(marker.Marker, "mark", fails_for_b)
        rows = run(members)
    assert toy.scores(rows) == {"a": "100", "b": ""}
    assert "ZeroDivisionError" in rows["b"]["note"]
    assert toy.scores(run(members)) == {"a": "100", "b": "100"}


def test_a_solution_that_fails_its_own_test_is_reported(course, run, out, capsys):
    with_cells(course, toy.graded("impossible", 5, "assert rate == 1"))
    assert "solution also fails impossible" in run({"a.ipynb": Work()})["a"]["note"]
    assert "The solution itself fails impossible" in capsys.readouterr().err
    assert "solution itself fails impossible" in (out / "report-toy.html").read_text("utf-8")
