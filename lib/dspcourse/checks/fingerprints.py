"""Test a hand-worked answer in a visible cell without printing the answer there.

A fingerprint hides the answer from a reader. It does not stop a loop that tries many values.
"""

import hashlib
import itertools
from collections.abc import Iterator, Mapping
from typing import Any

from dspcourse.checks.compare import plain, values
from dspcourse.checks.verdict import CheckFailed, that


def fingerprint(answer: Any, what: str, tol: float = 1e-6) -> str:
    """Return the text to paste into `matches`, for a number, a word, or a flat list of them.

    Give both functions the same `what` and `tol`.

    Examples
    --------
    >>> len(fingerprint([3000, "stable"], "answers").split())
    2
    """
    items = _items(answer, what)
    return " ".join(next(_digests(item, what, i, tol)) for i, item in enumerate(items))


def matches(
    answer: Any,
    expected: str,
    what: str,
    *,
    tol: float = 1e-6,
    mistakes: Mapping[str, str] | None = None,
    hint: str = "",
) -> None:
    """Require an answer to have the fingerprint `expected`.

    A number within `tol` of the right one always passes, and one more than twice that away
    never does. `mistakes` is ``{explanation: fingerprint}``; in a list, the first wrong item is
    looked up there. `hint` is added when the mistake is not one of those.

    Examples
    --------
    >>> matches(0.333, fingerprint(1 / 3, "gain", tol=0.001), "gain", tol=0.001)
    """
    items, wanted = _items(answer, what), expected.split()
    that(len(items) == len(wanted), f"{what} has {len(items)} values; it should have {len(wanted)}")
    for i, item in enumerate(items):
        digests = set(_digests(item, what, i, tol))
        if wanted[i] in digests:
            continue
        name = what if len(items) == 1 else f"{what}[{i}]"
        for explanation, mistake in (mistakes or {}).items():
            that(digests.isdisjoint(mistake.split()), f"{name} is wrong: {explanation}")
        raise CheckFailed(f"{name} is {item!r}, which is not right. {hint}".strip())


def form(answer: Any, what: str, length: int | None = None, practice: str = "") -> None:
    """Require only that an answer is there and has `length` values, so that trying tells nothing.

    `practice` is a kind of problem on which the student can test their method.

    Examples
    --------
    >>> form([1, 2], "gains", 2, "dtft/gain-phase")
    gains has the right form. Its value is checked when it is graded.
    To test your method, run dsp.practice.drill("dtft/gain-phase").
    """
    items = _items(answer, what)
    if length is not None:
        that(len(items) == length, f"{what} has {len(items)} values; it should have {length}")
        for item in items:
            next(_digests(item, what, 0, 1))  # refuses what is neither a number nor a word
    print(f"{what} has the right form. Its value is checked when it is graded.")
    if practice:
        print(f'To test your method, run dsp.practice.drill("{practice}").')


def _items(answer: Any, what: str) -> list[Any]:
    that(answer is not None, f"{what} is None. Write your answer in its place.")
    answer = plain(answer)
    return answer if isinstance(answer, list) else [answer]


def _digests(item: Any, what: str, position: int, tol: float) -> Iterator[str]:
    """Yield the digest of an item's own cell in a grid of size `tol`, then its neighbours'."""
    cells: list[Any] = [item]
    if not isinstance(item, str):
        z = complex(values(item, what, length=1)[0]) / tol
        steps = itertools.product((0, -1, 1), repeat=2)
        cells = [(round(z.real) + right, round(z.imag) + up) for right, up in steps]
    for cell in cells:
        yield hashlib.sha256(repr((what, position, cell)).encode()).hexdigest()[:8]
