"""Every assignment's marks are fair: right work keeps its points and wrong work loses some."""

import re

import nbformat
import numpy as np
import pytest

from dspcourse import checks
from tests.assignments.marking import ROOT, UNITS, answers, exercises, mark, mark_all, stub

STUBS = ["None", "0", "[]", "float('nan')", "argument"]


@pytest.mark.parametrize("unit", UNITS)
def test_six_to_eight_exercises_make_100_points_as_their_headings_say(unit):
    cells = nbformat.read(ROOT / "solutions" / unit / f"{unit}.ipynb", 4).cells
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    stated = [int(points) for points in re.findall(r"(?m)^## \d\. .*\((\d+) points\)$", text)]
    assert stated == [exercise.points for exercise in exercises(unit).values()]
    assert 6 <= len(stated) <= 8
    assert sum(stated) == 100
    assert not any(
        re.search("explore|ipywidgets", c.source) for c in cells if c.cell_type == "code"
    )


@pytest.mark.parametrize("unit", UNITS)
def test_right_answers_keep_every_point(unit, subtests):
    right = {}
    for name, exercise in exercises(unit).items():
        assert len(exercise.tests) >= 2, f"the points of {name} come in several steps"
        assert answers(unit).RIGHT[name], f"keep a differently written right answer to {name}"
        right[name] = {"the solution": exercise.solution, **answers(unit).RIGHT[name]}
    for name, label, earned, failures in mark_all(unit, right):
        with subtests.test(f"{name}: {label}"):
            assert (earned, failures) == (exercises(unit)[name].points, {})


@pytest.mark.parametrize("unit", UNITS)
def test_wrong_answers_lose_points_and_are_told_why(unit, subtests):
    wrong = {name: answers(unit).WRONG[name] for name in exercises(unit)}
    assert all(len(labelled) >= 2 for labelled in wrong.values())
    sources = {name: {label: pair[0] for label, pair in wrong[name].items()} for name in wrong}
    for name, label, earned, failures in mark_all(unit, sources):
        with subtests.test(f"{name}: {label}"):
            told = wrong[name][label][1]
            assert earned < exercises(unit)[name].points
            assert any(told in message for message in failures.values()), failures
            if told == "ready-made":
                assert earned == 0


@pytest.mark.parametrize("unit", UNITS)
def test_a_visible_test_notices_a_missing_answer(unit):
    for name, (_, failures) in mark(unit, dict.fromkeys(exercises(unit), ""), hidden=False).items():
        assert any("is not defined" in message for message in failures.values()), (name, failures)


@pytest.mark.parametrize("value", STUBS)
@pytest.mark.parametrize("unit", UNITS)
def test_stubs_earn_next_to_nothing(unit, value):
    stubs = {name: stub(exercise, value) for name, exercise in exercises(unit).items()}
    earned = {name: points for name, (points, _) in mark(unit, stubs).items()}
    assert sum(earned.values()) <= 5, earned


@pytest.mark.parametrize("unit", [u for u in UNITS if hasattr(answers(u), "MYSTERIES")])
def test_mystery_signals_are_what_their_recipes_make(unit):
    for name, recipe in answers(unit).MYSTERIES.items():
        stored, made = checks.mystery(name), recipe()
        assert (stored.start, stored.fs) == (made.start, made.fs)
        np.testing.assert_allclose(stored, made, atol=1e-6 * np.abs(made).max())
