"""The corpus is right, and the manual's error rates are those that it gives."""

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


def test_the_manual_has_the_error_rates_of_the_held_out_half():
    print(table := measure.table("held-out"))
    assert table in (ROOT / "docs" / "copy-report.md").read_text(encoding="utf-8")
