"""Pencil-and-paper problems with fresh numbers, typed answers and worked solutions.

Students need `drill`. The other names are for writing a kind of problem: see docs/practice.md.
Nothing here needs more than NumPy until a figure or a widget is shown.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from dspcourse.practice import latex
from dspcourse.practice.algebra import Ratio, Samples
from dspcourse.practice.catalogue import kind, kinds, problem
from dspcourse.practice.draws import Draw
from dspcourse.practice.exact import PI, Exact, J
from dspcourse.practice.parts.base import NONE, Verdict
from dspcourse.practice.parts.functions import Function, Interval
from dspcourse.practice.parts.numbers import Number, Phase, Set, Values, sequence_parts
from dspcourse.practice.parts.words import Bits, Choice, Choices, yes_or_no
from dspcourse.practice.problems import Problem
from dspcourse.practice.progress import Progress, default_path
from dspcourse.practice.session import Session
from dspcourse.scene.figure import Figure
from dspcourse.scene.panel import Panel

if TYPE_CHECKING:
    from dspcourse.practice.widget import Drill

__all__ = [
    "NONE",
    "PI",
    "Bits",
    "Choice",
    "Choices",
    "Draw",
    "Exact",
    "Figure",
    "Function",
    "Interval",
    "J",
    "Number",
    "Panel",
    "Phase",
    "Problem",
    "Ratio",
    "Samples",
    "Set",
    "Values",
    "Verdict",
    "drill",
    "kind",
    "kinds",
    "latex",
    "problem",
    "sequence_parts",
    "yes_or_no",
]


def drill(topic: str | int | None = None) -> Drill:
    """Practise a unit ("sampling"), a lesson ("03") or a kind ("sampling/alias") in a widget.

    With no topic it reviews: first what you missed, then what you have not seen for longest.
    Results are kept in ``practice-progress.json`` in your course folder.

    Examples
    --------
    >>> drill("03").problem.lesson
    '03'
    """
    from dspcourse.practice.widget import Drill

    return Drill(Session(topic, Progress(default_path())))
