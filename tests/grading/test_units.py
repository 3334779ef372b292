"""The real grader on the real assignments."""

import json
import re
from functools import cache

import pytest

from dspcourse.grading.grade import grade
from dspcourse.grading.kernel.tampering import suspicious
from dspcourse.grading.notebook.assignment import describe
from dspcourse.grading.notebook.read import RawCell, read_cells
from dspcourse.grading.notebook.rebuild import likeness
from tests.assignments.marking import ROOT, UNITS, answers
from tests.grading import toy


@cache
def handed_out(unit):
    return (ROOT / "assignments" / unit / f"{unit}.ipynb").read_bytes()


def another_right_way(unit):
    """Answers that are not the solution's, and that print as a student's do."""
    notebook = json.loads(handed_out(unit))
    for cell in notebook["cells"]:
        if right := answers(unit).RIGHT.get(cell["metadata"].get("nbgrader", {}).get("grade_id")):
            answer = next(iter(right.values()))
            cell["source"] = re.sub(r"(?m)^def .*:\n", r"\g<0>    print('here')\n", answer)
    return json.dumps(notebook).encode()


@pytest.mark.parametrize("unit", UNITS)
def test_right_work_earns_100_and_untouched_work_0(unit, tmp_path, out):
    members = {
        "other.ipynb": another_right_way(unit),
        "solution.ipynb": (ROOT / "solutions" / unit / f"{unit}.ipynb").read_bytes(),
        "untouched.ipynb": handed_out(unit),
    }
    folder = toy.hand_in(tmp_path / "in", members)
    other, solution, untouched = grade(unit, folder, out=out, course=ROOT, timeout=600)
    assert (other.score, other.status, other.note, other.record.failures) == (100, "graded", "", {})
    assert (solution.score, solution.status) == (None, "needs_review")
    assert "holds hidden tests; its tests gave 100 points" in solution.note
    assert (untouched.score, untouched.status, untouched.note) == (0, "graded", "")


@pytest.mark.parametrize("unit", UNITS)
def test_no_right_answer_looks_like_tampering(unit):
    for right in answers(unit).RIGHT.values():
        assert not any(map(suspicious, right.values()))


def test_no_unit_is_taken_for_another_even_without_metadata():
    cells = {unit: read_cells(handed_out(unit))[0] for unit in UNITS}
    bare = {unit: [RawCell(c.cell_type, c.source, {}) for c in cells[unit]] for unit in UNITS}
    for unit in UNITS:
        assignment = describe(unit, cells[unit], {})
        assert [other for other in UNITS if likeness(bare[other], assignment) >= 0.5] == [unit]
