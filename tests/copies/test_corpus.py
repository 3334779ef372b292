"""The corpus is right, and the search makes few errors on it."""

import ast

import pytest

from tests.assignments import marking
from tests.copies import corpus, disguises, measure
from tests.course.reading import ROOT

NAMES = [name for half in corpus.HALVES.values() for name in half]


@pytest.mark.parametrize("name", NAMES)
def test_every_answer_and_copy_passes_the_exercises_tests(name, monkeypatch):
    unit, exercise = name.split(".")
    monkeypatch.chdir(ROOT / "solutions" / unit)
    setup = next(cell.source for cell in marking.assignment(unit).cells if cell.kind == "given")
    setup = setup.replace("dsp.plot.use_style()", "")
    tests = [compile(t.source, t.id, "exec") for t in marking.exercises(unit)[exercise].tests]
    own = corpus.own(name)
    assert len({ast.dump(ast.parse(code)) for code in own}) == 20
    for code in [*own, *corpus.rewritten(name).values(), *map(disguises.everything, own)]:
        names = {}
        exec(f"{setup}\n{code}", names)
        # The guard against library calls is slow, and the search does not depend on it.
        monkeypatch.setattr(names["check"], "own", lambda function, **_: function)
        try:
            for test in tests:
                exec(test, names)
        except AssertionError as failure:
            pytest.fail(f"{failure}\n{code}")


def test_each_disguise_changes_the_code():
    answers = [ast.unparse(ast.parse(code)) for name in NAMES for code in corpus.own(name)]
    for disguise, fewest in [
        ("renamed", 120),
        ("extracted", 120),
        ("reordered", 60),
        ("looped", 15),
    ]:
        assert sum(getattr(disguises, disguise)(code) != code for code in answers) >= fewest


@pytest.mark.parametrize(("size", "classes"), [(3, 30), (20, 5)])
def test_the_error_rates_on_the_held_out_half(size, classes):
    """Bounds, on fewer classes than the manual's table: a new lesson may move a count."""
    print(errors := measure.errors("held-out", size, classes))
    paired, public, renamed, disguised, rewritten, *one = (a / b for a, b in errors.values())
    assert paired <= 0.025 and public == renamed == 0
    assert max(disguised, rewritten, one[0]) <= 0.2
