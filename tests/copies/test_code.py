"""Tokens, winnowing, and the search for unusual code."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dspcourse.grading.copies import values, winnowing
from dspcourse.grading.copies.evidence import Piece
from dspcourse.grading.copies.known import Known
from dspcourse.grading.copies.tokens import Token, tokens
from dspcourse.grading.copies.unusual import similar_code
from dspcourse.grading.notebook import syntax
from tests.copies import corpus, disguises, measure

NOTHING = Known([], [], [], [])
DENSITY = corpus.own("fft.density")


def prints(source):
    return winnowing.fingerprints(tokens(source))


def search(known=NOTHING, **students):
    found = similar_code({s: [Piece("", code, "e")] for s, code in students.items()}, known)
    return {frozenset((f.student, f.other)) - {""}: f.reason for f in found}


def invented(rng, lines=12):
    """Code that nobody else writes."""
    return "\n".join(
        f"y = np.f{rng.randrange(10**6)}(x[{rng.randrange(999)}:] * y, {rng.randrange(999)})"
        for _ in range(lines)
    )


def test_names_comments_docstrings_and_layout_change_no_fingerprint():
    for name in corpus.HALVES["tuning"] + corpus.HALVES["held-out"]:
        for code in corpus.own(name):
            assert prints(disguises.renamed(code)) == prints(code) != frozenset()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("y += 2.0 * x", "y = y + (2*x)"),
        ("a, b = x[0], x[1]", "a = x[0]; b: float = x[1]"),
        ("y = np.fft.rfft(x)", "from numpy.fft import rfft\ny = rfft(x)"),
        ("y = np.abs(x)", "import numpy as n\n%time\ny = n.abs(x)"),
        ("y = f(x)", "y = f(x)\nthis is not ( Python"),
        ("y = f(x)", "gains = np.array([1, 2 / 3]) * np.pi\ny = f(x)"),
    ],
)
def test_these_have_the_same_tokens(one, other):
    assert [t.text for t in tokens(one)] == [t.text for t in tokens(other)] != []


def test_which_variable_is_used_where_still_counts():
    assert prints("y = a * a + b * b - a") != prints("y = a * b + a * b - a")


words = st.lists(st.sampled_from("abcdefg"), max_size=30)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(words, words, words, words, st.randoms(use_true_random=False))
def test_the_guarantee_of_winnowing(before, after, other_before, other_after, rng):
    common = rng.choices("abcdefg", k=winnowing.K + winnowing.WINDOW - 1)
    one, other = (
        winnowing.fingerprints([Token(word, 1, word < "d") for word in text])
        for text in (before + common + after, other_before + common + other_after)
    )
    assert one & other


def test_winnowing_keeps_the_share_of_random_hashes_that_theory_gives():
    hashes = random.Random(1).sample(range(10**9), 20_000)
    assert len(winnowing.winnow(hashes, 9)) / len(hashes) == pytest.approx(2 / (9 + 1), rel=0.03)


def test_a_class_of_two_or_three_still_shows_a_copy():
    copy = disguises.everything(DENSITY[9])
    assert [*search(a=DENSITY[9], b=copy)] == [{"a", "b"}]
    assert [*search(a=DENSITY[9], b=copy, c=DENSITY[3])] == [{"a", "b"}]


def test_given_and_lesson_code_is_discounted_and_public_code_is_named():
    code, copy = DENSITY[9], disguises.renamed(DENSITY[9])
    assert not search(Known([code], [], [], []), a=code, b=copy)
    assert not search(Known([], [code], [], []), a=code, b=copy)
    for known, origin in [
        (Known([], [], [Piece("", code, "e")], []), "the public solution"),
        (Known([], [], [], [Piece("", code)]), "the library's source"),
    ]:
        found = search(known, a=code, b=copy, c=DENSITY[3])
        assert found.keys() == {frozenset("a"), frozenset("b")}
        assert origin in found[frozenset("b")]


def test_a_function_of_the_real_library_is_named():
    known = measure.known("held-out")
    codes = [code for piece in known.library for _, code in syntax.definitions(piece.source)]
    code = next(code for code in codes if code.startswith("def welch("))
    assert "library" in search(known, a=disguises.renamed(code))[frozenset("a")]


def test_what_many_write_is_discounted_but_a_ring_of_copies_is_not():
    rng = random.Random(2)
    idiom, ring = invented(rng, 4), invented(rng)
    students = {f"own{n}": [idiom, invented(rng)] for n in range(30)}
    students |= {f"ring{n}": [idiom, ring, invented(rng, 2)] for n in range(40)}
    pieces = {s: [Piece("", code) for code in cells] for s, cells in students.items()}
    found = similar_code(pieces, NOTHING)
    assert {s for f in found for s in (f.student, f.other)} == {f"ring{n}" for n in range(40)}
    assert len(found) < 2 * 40


@pytest.mark.parametrize(
    "source",
    [
        "y = " + "x + " * 2000 + "x",
        "y = " + "(" * 500 + ")" * 500,
        "y = x * 0x" + "f" * 9000,
        "y = 9 ** 9 ** 9 ** 9\nz = [0] * 10**12\nw = 1 / 0\nv = np.sqrt([1], 2)\nu = 10**400",
        "a = [1]\n" + "a = [a, a]\n" * 60,
        "y = '\\ud800' * 3\n\0",
    ],
    ids=range(6),
)
def test_odd_code_is_read_without_harm(source):
    assert len(winnowing.hashes(tokens(source, values=True))) < 10_000
    assert values.assigned(source) == {}
