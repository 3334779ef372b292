"""Answers of another variant, and variants that are too alike."""

import random

import pytest
from scipy import stats

from dspcourse.checks import fingerprint
from dspcourse.grading.copies.evidence import Piece
from dspcourse.grading.copies.fitting import PUBLIC, Fitter
from dspcourse.grading.copies.versions import Sitting, alike_variants, at_least, foreign_answers
from dspcourse.grading.notebook.assignment import Cell
from dspcourse.grading.notebook.pool import Pool

EXERCISES = "abcdefg"


def cells(name, solved, test):
    return [
        Cell("answer", "code", name, "", "", solved, name, 0, False),
        Cell("test", "code", f"{name}-1", test, test, test, name, 1, False),
    ]


def pool_of(exercises, version):
    versions = {
        name: [dict(enumerate(version(name, k), 2 * n)) for k in range(24)]
        for n, name in enumerate(exercises)
    }
    return Pool("unit", "abcd", [c for name in exercises for c in version(name, PUBLIC)], versions)


def measured(name, k):
    """The solution computes its value, so only the test's fingerprint holds it."""
    test = f'check.matches({name}, "{fingerprint(100 + k, name, 0.1)}", "{name}", tol=0.1)'
    return cells(name, f"{name} = measure(log)", test)


POOL = pool_of(EXERCISES, measured)


def sitting(student, copied=None, code=""):
    """``copied`` has the versions whose answers the student gives in place of their own."""
    picks = POOL.picks(code := code or POOL.new_code(f"{student:09}"))
    used = picks | (copied or {})
    answers = {e: Piece(e, f"{e} = {100 + k}", e) for e, k in used.items()}
    lost = {e for e in picks if used[e] != picks[e]}
    return Sitting(str(student), code, picks, answers, lost, set(picks) - lost)


def test_the_chance_is_that_of_the_binomial_distribution():
    for count in range(8):
        assert at_least(count, [1 / 24] * 7) == pytest.approx(stats.binom.sf(count - 1, 7, 1 / 24))


def test_an_answer_fits_by_its_value_within_the_tests_tolerance():
    fitter = Fitter("a", POOL, [])
    assert fitter.others("half = 52.52\na = 2 * half", 3) == {5}
    assert fitter.others("a = 99", 3) == {PUBLIC}
    for answer in ("a = 105.5", "a = measure(log)", "a = 105\na += 1", "a = 1e999", "a = 'x'", ""):
        assert fitter.others(answer, 3) == set()


def test_an_answer_fits_by_the_solution_or_by_a_classmates_passing_answer():
    pool = pool_of("a", lambda name, k: cells(name, f"a = {k % 12}\nb = f({k % 12})", "test(a, b)"))
    fitter = Fitter("a", pool, [(2, "b = sum(g(n) for n in range(2))")])
    assert fitter.others("a = 10 / 2", 3) == {5, 17}
    assert fitter.others("b = sum(g(i) for i in range(2))  # mine", 3) == {2, 14}
    assert fitter.others("b = sum(g(i) for i in range(7))", 3) == set()


def test_in_a_class_of_300_only_a_significant_fit_names_a_classmate():
    class_ = [sitting(n) for n in range(300)]
    theirs = class_[0].picks

    def copier(student, count):
        different = [e for e in EXERCISES if class_[student].picks[e] != theirs[e]]
        return sitting(student, {e: theirs[e] for e in different[:count]})

    class_[1:4] = copier(1, 1), copier(2, 2), copier(3, 4)
    class_[4] = sitting(4, dict.fromkeys("abc", PUBLIC))
    class_[5] = sitting(5, {"a": PUBLIC})
    found = {(f.student, f.other): f.reason for f in foreign_answers(class_, POOL, {})}
    assert found.keys() == {("3", "0"), ("4", "")}
    assert "fits 4 answers" in found["3", "0"] and "1 in 1,000." in found["3", "0"]
    assert "3 answers" in found["4", ""] and "public" in found["4", ""]
    (weak,) = (f for f in foreign_answers(class_, POOL, {"2": {"0"}}) if f.student == "2")
    assert weak.other == "0" and "could be chance" in weak.reason


def test_wrong_answers_that_each_fit_some_version_seldom_name_anybody():
    rng = random.Random(3)
    class_ = [sitting(n, {e: rng.randrange(24) for e in "abcd"}) for n in range(200)]
    assert len({f.student for f in foreign_answers(class_, POOL, {})}) <= 0.05 * 200


def test_a_code_that_was_drawn_until_it_suited():
    class_ = [sitting(n) for n in range(20)]
    codes = (POOL.new_code(f"{n:09}") for n in range(100, 10**6))
    wanted = class_[0].picks.items()
    code = next(code for code in codes if len(POOL.picks(code).items() & wanted) >= 4)
    assert not [*alike_variants([sitting(n) for n in range(300)], POOL)]
    (found,) = alike_variants([*class_[:8], sitting(99, code=code), sitting(98, code=code)], POOL)
    assert found.other == "0" and "4 of 7" in found.reason
