"""Describe how an exercise varies between students: see docs/variants.md.

``solutions/variants/UNIT.py`` has a function for each exercise that varies. It draws numbers, and
returns what to change in that exercise's cells of ``solutions/UNIT/UNIT.ipynb``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dspcourse.practice.draws import Draw
from dspcourse.signals.sequence import Signal
from dspcourse.syllabus.navigation import listed

__all__ = ["Answer", "Draw", "Version", "in_words", "varies"]

POOL_SIZE = 24
Changes = Mapping[str, object]
"""``{text in the notebook: what takes its place}``. Only whole numbers and whole words match."""


@dataclass(frozen=True)
class Answer:
    """The value that a `check.matches` call expects, and those of its mistakes.

    A mistake is named by any words of its explanation. One that is left out is not recognised.
    """

    value: Any
    mistakes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Version:
    """One version of an exercise."""

    changes: Changes = field(default_factory=dict)  # in the task, the solution and the tests
    changes_in: Mapping[str, Changes] = field(default_factory=dict)  # by cell id, or in "text"
    answers: Mapping[str, Answer] = field(default_factory=dict)  # by the `what` of check.matches
    mysteries: Mapping[str, Signal] = field(default_factory=dict)  # by the name in check.mystery
    wrong: Sequence[str | Changes] = ()  # answers that must lose: code, or changes to the solution
    working: str = ""  # how it is solved, which the key shows as a comment above the solution


@dataclass(frozen=True)
class Varying:
    exercise: str
    make: Callable[[Draw], Version]
    count: int
    practice: str
    confirming: Sequence[str]


def varies(
    exercise: str, *, count: int = POOL_SIZE, practice: str = "", confirming: Sequence[str] = ()
) -> Callable[[Callable[[Draw], Version]], Varying]:
    """Mark a function as the source of `count` different versions of the answer cell `exercise`.

    With ``confirm_answers = false``, the exercise's visible `check.matches` tests are hidden, and
    the student is sent to the kind of problem `practice`. `confirming` has the ids of other
    visible tests that would confirm a hand-worked answer, to be hidden too.
    """
    if not 1 <= count <= 100:
        raise ValueError(f"count must be from 1 to 100, got {count}")
    return lambda make: Varying(exercise, make, count, practice, confirming)


def in_words(numbers: Iterable[float]) -> str:
    """Numbers for a sentence.

    >>> in_words([900, 2500, 4100.5])
    '900, 2,500 and 4,100.5'
    """
    return listed(f"{number:,.10g}" for number in numbers)
