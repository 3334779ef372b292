"""A paper is balanced, and its versions differ in their numbers alone."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dspcourse as dsp
from dspcourse.grading.errors import BadCall
from dspcourse.practice import Draw, Number, Problem, catalogue
from dspcourse.publishing.exam import selection

UNITS = [unit for unit in catalogue.units() if catalogue.kinds(unit)]


def kinds_of(*units):
    return [catalogue.find(name) for unit in units for name in catalogue.kinds(unit)]


@given(
    st.lists(st.sampled_from(UNITS), min_size=1, max_size=6, unique=True),
    st.integers(10, 30),
    st.integers(),
)
def test_a_paper_fills_its_time_and_covers_units_and_lessons_evenly(units, each, seed):
    kinds, minutes = kinds_of(*units), each * len(units)
    paper = selection.choose(kinds, minutes, Draw(str(seed)))
    spent = {unit: sum(kind.minutes for kind in paper if kind.unit == unit) for unit in units}
    assert minutes - 3 <= sum(spent.values()) <= minutes
    assert max(spent.values()) - min(spent.values()) <= 5
    assert len(set(paper)) == len(paper)
    for unit in units:
        lessons = [kind.lessons[0] for kind in paper if kind.unit == unit]
        assert len(set(lessons)) >= min(2, len(lessons) - 1)
    if minutes >= 30:
        assert {kind.minutes >= selection.LONG for kind in paper} == {True, False}


def test_the_shortest_paper_has_every_unit_and_a_shorter_one_is_refused():
    least = sum(min(kind.minutes for kind in kinds_of(unit)) for unit in UNITS)
    assert [kind.unit for kind in selection.choose(kinds_of(*UNITS), least, Draw(""))] == UNITS
    with pytest.raises(BadCall, match=f"takes {least} to"):
        selection.choose(kinds_of(*UNITS), least - 1, Draw(""))


def test_a_long_paper_uses_every_kind_before_any_again():
    kinds = kinds_of("sampling")
    uses = Counter(selection.choose(kinds, 90, Draw("")))
    assert set(uses) == set(kinds) and set(uses.values()) == {2, 3}


def test_seeds_choose_different_kinds():
    kinds = kinds_of("sampling")
    assert len({tuple(selection.choose(kinds, 20, Draw(str(seed)))) for seed in range(10)}) >= 5


def test_versions_have_the_same_kinds_with_other_answers_and_seeds_outside_the_drill():
    paper = selection.choose(kinds_of("sampling"), 50, Draw(""))
    papers = selection.versions(paper, 3, Draw(""))
    assert [[problem.kind for problem in each] for each in papers] == [[k.name for k in paper]] * 3
    problems = [problem for each in papers for problem in each]
    assert len({(p.kind, *(part.answer for part in p.parts)) for p in problems}) == len(problems)
    assert min(problem.seed for problem in problems) >= 10**6
    assert max(dsp.practice.problem("sampling/alias").seed for _ in range(50)) < 10**6


@given(st.integers(1, 12), st.integers(1, 9))
def test_every_step_has_points_and_they_add_up(minutes, steps):
    texts = {"question": "", "method": "", "check": "", "hints": [], "steps": ["."] * steps}
    problem = Problem(parts=[Number("x", 1)], minutes=minutes, **texts)
    shares = selection.step_points(problem)
    assert len(shares) == steps and min(shares) > 0 and sum(shares) == selection.points(problem)
