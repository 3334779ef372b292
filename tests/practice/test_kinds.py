"""Every kind of problem, for a few seeds. `python -m benchmarks practice` tries 200."""

import pytest

import dspcourse as dsp
from dspcourse.plot.scenes import render
from dspcourse.practice import catalogue
from tests.practice import proof

every_kind = pytest.mark.parametrize("kind", dsp.practice.kinds())


@every_kind
def test_agrees_with_its_oracle_refuses_its_slips_and_is_written_cleanly(kind):
    for seed in range(6):
        assert list(proof.faults(dsp.practice.problem(kind, seed))) == [], f"seed {seed}"


@every_kind
def test_has_fresh_numbers_and_repeats_for_a_seed(kind):
    problems = [dsp.practice.problem(kind, seed) for seed in range(20)]
    assert len({(p.question, p.figure and p.figure.description, p.solution) for p in problems}) >= 8
    assert len({tuple(part.answer for part in p.parts) for p in problems}) >= 3
    assert dsp.practice.problem(kind, 3).solution == problems[3].solution
    if problems[0].figure:
        assert render(problems[0].figure, dpi=40).startswith(b"\x89PNG")


@pytest.mark.parametrize("unit", catalogue.units())
def test_a_unit_has_ten_kinds_and_a_formula_sheet(unit):
    assert len(dsp.practice.kinds(unit)) >= 10
    assert len(sheet := catalogue.formulas(unit)) >= 4
    assert [fault for f in sheet.values() for fault in proof.writing_faults(f"${f}$")] == []


@pytest.mark.parametrize(
    "text",
    [
        *("$1x$", "$2 + -3$", "$0.30000000000000004$", r"$\frac{2}{1}$", "$x[n - 0]$", "$z^{1}$"),
        *(r"$\unknown$", "$x^{2$", r"$\left(x$", r"\pi", "$x", "$0z^{-1}$", r"$2 \cdot -3$"),
    ],
)
def test_the_proof_notices_bad_writing(text):
    assert list(proof.writing_faults(text))


def test_the_proof_notices_a_wrong_answer():
    problem = dsp.practice.problem("sampling/alias", 0)
    problem.parts[0].value += 1
    assert any("oracle" in fault for fault in proof.faults(problem))
