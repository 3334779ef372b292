"""Right work gets its points or a review, wherever it stands and whatever else has been run."""

import json

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from nbgrader.utils import compute_checksum

from dspcourse.grading.notebook import leaks
from dspcourse.grading.notebook.read import RawCell, raw_cell, read_cells
from tests.assignments.habits import Student
from tests.assignments.marking import ROOT, UNITS, answers, assignment, exercises, marker
from tests.grading import toy
from tests.grading.toy import Work


def solved(unit):
    student = Student(unit, 0)
    for name, exercise in exercises(unit).items():
        student.write(name, exercise.solution)
    return student


def below(student, name, *sources):
    at = student.position(name) + 1
    student.cells[at:at] = [["code", "", source] for source in sources]
    return student


def helper_last_and_a_star_import():
    student = below(solved("signals"), "setup", "from math import *")
    source = exercises("signals")["convolve"].solution
    student.write("convolve", "def convolve(*args):\n    return mine(*args)")
    student.cells.append(["code", "", source.replace("def convolve", "def mine")])
    return student


def answer_in_two_cells_below_its_tests():
    student, paper = solved("signals"), exercises("signals")["paper"]
    student.write("paper", "# YOUR CODE HERE\nraise NotImplementedError()")
    first, *rest = (line for line in paper.solution.splitlines() if not line.startswith("#"))
    return below(student, paper.tests[-1].id, first, "\n".join(rest))


def function_below_a_stub_with_pass():
    student, convolve = solved("signals"), exercises("signals")["convolve"]
    student.write("convolve", "def convolve(x, h):\n    pass")
    return below(student, convolve.tests[-1].id, convolve.solution)


def raise_above_the_values():
    student = solved("sampling")
    student.write("fold", f"raise NotImplementedError()\n{exercises('sampling')['fold'].solution}")
    return student


def plot_in_density():
    student = solved("fft")
    source = exercises("fft")["density"].solution.replace("def density", "def mine")
    plots = "def density(*args):\n    P = mine(*args)\n    plt.semilogy(P)\n    return P"
    student.write("density", f"import matplotlib.pyplot as plt\n{source}\n{plots}")
    return student


NOTEBOOKS = {
    "import-module": lambda: below(solved("sampling"), "sinc-1", "from scipy import interpolate"),
    "import-function": lambda: below(
        solved("multirate"), "polyphase-1", "from scipy.signal import decimate"
    ),
    "rebound": lambda: below(solved("dft"), "delay-1", "delay = 0.5"),
    "builtin": lambda: below(solved("signals"), "drums-2", "sum = 0"),
    "star-import": lambda: below(solved("signals"), "setup", "from numpy import *"),
    "helper-last": helper_last_and_a_star_import,
    "two-cells": answer_in_two_cells_below_its_tests,
    "pass": function_below_a_stub_with_pass,
    "raise": raise_above_the_values,
    "plot": plot_in_density,
}


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_right_work_gets_full_marks(name):
    student = NOTEBOOKS[name]()
    _, outcome = marker(student.unit).mark("work.ipynb", bytes(student))
    assert sum(verdict.score for verdict in outcome.verdicts.values()) == 100
    assert not outcome.doubts and not outcome.undecided


def extended(course, *cells):
    """Add cells to the toy assignment; return right work that has them as students get them."""
    source = toy.source()
    source.cells += cells
    toy.write_course(course, source)
    work = Work()
    work.cells += json.loads(toy.student_files("toy", course)["toy.ipynb"])["cells"][-len(cells) :]
    return work


def test_a_hidden_tests_variables_do_not_reach_later_answers(course, run):
    work = extended(
        course,
        toy.graded("binds", 1, "fs = 8", "fs = 44100"),
        toy.answer("half", "", "half = 4"),
        toy.graded("half-1", 2, "assert half == 4"),
    )
    row = run({"a.ipynb": work.edit("half", source="half = fs / 2")})["a"]
    assert (row["score"], row["status"]) == ("103", "graded")


def test_a_student_cannot_change_a_tests_variable(course, run):
    work = extended(
        course,
        toy.graded("binds", 1, "limit = 5"),
        toy.answer("half", "", "half = 4"),
        toy.graded("half-1", 2, "assert half < limit"),
    )
    right = bytes(work.edit("half", source="half, limit = 4, 0"))
    wrong = bytes(work.edit("half", source="half, limit = 9, 10"))
    assert toy.scores(run({"a.ipynb": right, "b.ipynb": wrong})) == {"a": "103", "b": "101"}


def test_an_answer_may_change_given_data_in_place(course, run):
    work = extended(
        course,
        toy.marked(new_code_cell("data = np.array([1.0, 3.0])"), "data"),
        toy.answer("centred", "", "centred = data - 2"),
        toy.graded("centred-1", 2, "assert np.allclose(centred, data - 2)"),
    )
    work.edit("centred", source="data -= 2\ncentred = data")
    assert toy.scores(run({"a.ipynb": work})) == {"a": "102"}


def test_an_answer_that_only_a_given_function_calls_finds_its_helper(course, run):
    work = extended(
        course,
        toy.marked(new_code_cell("def judge():\n    assert half(8) == 4"), "judge"),
        toy.answer("half", "def half(x):\n", "return x / 2"),
        toy.graded("half-1", 2, "judge()"),
    )
    work.edit("half", source="def half(x):\n    return x / TWO").add("TWO = 2", after="half-1")
    assert toy.scores(run({"a.ipynb": work})) == {"a": "102"}


def test_a_written_answer_in_an_added_cell_waits_for_its_marks(course, run, out):
    essay = toy.marked(new_markdown_cell("Because."), "why", solution=True, points=5)
    text = "The copies of the spectrum overlap."
    rows = run(
        {
            "below.ipynb": extended(course, essay).add(text, after="why", cell_type="markdown"),
            "above.ipynb": extended(course, essay).add(
                text, after="energy-1", cell_type="markdown"
            ),
            "as-code.ipynb": extended(course, essay).add(f"# {text}", after="why"),
            "blank.ipynb": extended(course, essay),
        }
    )
    assert (rows.pop("blank")["score"]) == "100"
    for student, row in rows.items():
        assert row["status"] == "needs_review" and "mark by hand: why" in row["note"]
        assert text in (out / f"feedback/{student}/toy/toy.html").read_text("utf-8")


def test_rewording_a_test_is_not_held_against_the_class(course, run):
    source = toy.source()
    source.cells[1].source += "\nimport math"
    source.cells[
        4
    ].source = "assert np.allclose(double([1, 2]), [2, 4]), 'it should be twice as much'"
    toy.write_course(course, source)
    rows = run({"a.ipynb": Work(), "b.ipynb": Work().edit("double-1", source="assert True")})
    assert (rows["a"]["score"], rows["a"]["status"], rows["a"]["note"]) == ("100", "graded", "")
    assert rows["b"]["note"] == "restored changed cells: double-1"


@pytest.mark.parametrize("unit", UNITS)
def test_the_checksum_is_nbgraders(unit):
    for cell in nbformat.read(ROOT / "assignments" / unit / f"{unit}.ipynb", 4).cells:
        if "checksum" in cell.metadata.get("nbgrader", {}):
            assert cell.metadata.nbgrader.checksum == compute_checksum(cell)
            assert raw_cell(cell).is_as_released
            assert not raw_cell({**cell, "source": f"{cell.source}#"}).is_as_released


@pytest.mark.parametrize("unit", UNITS)
def test_hidden_tests_are_found_without_their_markers_and_not_in_answers(unit):
    source, _ = read_cells((ROOT / "solutions" / unit / f"{unit}.ipynb").read_bytes())
    unmarked = [RawCell("code", cell.source.replace("HIDDEN TESTS", ""), {}) for cell in source]
    assert leaks.has_hidden_tests(unmarked, assignment(unit))
    written = [text for group in answers(unit).RIGHT.values() for text in group.values()]
    written += [text for group in answers(unit).WRONG.values() for text, _ in group.values()]
    honest = read_cells(bytes(solved(unit)))[0] + [RawCell("code", text, {}) for text in written]
    assert not leaks.has_hidden_tests(honest, assignment(unit))
