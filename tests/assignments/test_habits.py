"""Harmless habits change no score, of right or wrong work. `make test-habits` tries more seeds."""

import os
from dataclasses import replace

import pytest

from dspcourse.grading.notebook.assignment import describe
from dspcourse.grading.notebook.read import read_cells
from tests.assignments.habits import with_habits
from tests.assignments.marking import ROOT, UNITS, assignment, marker

SEEDS = int(os.environ.get("HABIT_SEEDS", "1"))
# With one seed for each unit, every second unit gets an odd one, and so a wrong answer.
CASES = [(unit, n + seed) for n, unit in enumerate(UNITS) for seed in range(SEEDS)]


def as_check_sees_it(unit):
    cells, _ = read_cells((ROOT / "assignments" / unit / f"{unit}.ipynb").read_bytes())
    return describe(unit, cells, assignment(unit).support)


def failed_tests(marker, student):
    _, outcome = marker.mark("work.ipynb", bytes(student))
    failed = {test: v.message for test, v in outcome.verdicts.items() if v.message}
    assert not outcome.doubts and outcome.undecided.keys() <= failed.keys(), str(student)
    return failed


@pytest.mark.parametrize(("unit", "seed"), CASES)
def test_only_wrong_answers_lose_points_and_check_agrees(unit, seed):
    student, wrong = with_habits(unit, seed)
    tests = {test.id: test for test in assignment(unit).tests}
    graded = failed_tests(marker(unit), student)
    assert {tests[name].exercise for name in graded} == {wrong} - {None}, f"{graded}\n{student}"

    checked = failed_tests(replace(marker(unit), assignment=as_check_sees_it(unit)), student)
    assert checked.keys() <= graded.keys(), f"{checked}\n{student}"
    assert {name for name in graded if not tests[name].hidden_lines} <= checked.keys(), str(student)


@pytest.mark.parametrize("unit", UNITS)
def test_check_finds_the_names_of_the_answers_without_the_solutions(unit):
    assert as_check_sees_it(unit).answer_names == assignment(unit).answer_names
