"""What every part shares: its prompt, its slips, and the verdict on typed text."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Final, Generic, Literal, TypeAlias, TypeVar, cast

from dspcourse.practice.draws import Redraw
from dspcourse.practice.reading.quantities import without_name
from dspcourse.practice.reading.tokens import Unreadable, normalize
from dspcourse.practice.tolerance import Match

V = TypeVar("V")  # the type of the answer
R = TypeVar("R")  # what typed text is read as
NONE: Final = "none"
"""The answer when there is no such thing: no period, an empty set, no region of convergence."""
Nothing: TypeAlias = Literal["none"]
_NONE_TYPED = re.compile(
    r"none|nothing|(the )?empty( set)?|∅|\{ ?\}|\[ ?\]|does not exist|no (period|roc|region)"
    r"|(a|not |non-?)periodic",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Verdict:
    """`message` is text with LaTeX. `counts` is false for a typing error, which is not a try."""

    right: bool
    message: str
    counts: bool = True


class Part(ABC, Generic[V, R]):
    """One answer to give.

    `slips` maps the explanation of a typical mistake to the value that it leads to, or to None
    if it cannot happen with these numbers. Numbers for which a slip gives the answer, or another
    slip's value, are drawn again.
    """

    form = ""  # how to type this kind of answer

    def __init__(
        self, prompt: str, value: V | Nothing, slips: Mapping[str, V | Nothing | None] | None = None
    ) -> None:
        self.prompt: str = prompt
        self.value: Any = value
        self.mistakes: dict[str, Any] = {k: v for k, v in (slips or {}).items() if v is not None}
        for (_, a), (why, b) in combinations([("", value), *self.mistakes.items()], 2):
            if self.same(a, b):
                raise Redraw(f'the slip "{why}" gives the answer, or the value of another slip')

    def same(self, a: Any, b: Any) -> bool:
        """Whether a student's answer might not tell two values apart."""
        return a is b if a is NONE or b is NONE else self._same(a, b)

    @property
    def answer(self) -> str:
        """The answer, as a student would type it."""
        return NONE if self.value is NONE else self._typed(self.value)

    @property
    def shown(self) -> str:
        """The answer, as Markdown with LaTeX."""
        return self.show(self.value)

    def show(self, value: V | Nothing) -> str:
        """The answer or a slip's value, as Markdown with LaTeX."""
        return NONE if value is NONE else self._shown(cast(V, value))

    @property
    def slips(self) -> dict[str, str]:
        """Typical wrong answers as typed, each with what went wrong."""
        return {NONE if v is NONE else self._typed(v): why for why, v in self.mistakes.items()}

    def check(self, text: str) -> Verdict:
        """Judge typed text. Whatever it is, the result is a verdict and never an exception."""
        try:
            text = normalize(str(text))
            if not text:
                raise Unreadable("Type an answer first.")
            if _NONE_TYPED.fullmatch(without_name(text)):
                return self._verdict(None, NONE)
            return self._verdict(*self._read(text))
        except Unreadable as error:
            return Verdict(False, str(error), counts=False)

    def _verdict(self, reading: R | None, shown: str) -> Verdict:
        def match(value: Any) -> Match:
            if reading is None or value is NONE:
                return Match.YES if reading is None and value is NONE else Match.NO
            return self._match(reading, value)

        read = f"Read as {shown}."
        if (found := match(self.value)) is Match.YES:
            return Verdict(True, f"Right. {read}")
        for why, value in self.mistakes.items():
            if match(value) > found:
                return Verdict(False, f"Not yet. {read} {why}")
        if found is Match.ROUGH:
            advice = "Give at least three significant digits, or the exact value."
            return Verdict(False, f"Close. {read} {advice}", counts=False)
        remark, counts = ("", True) if reading is None else self._remark(reading)
        return Verdict(False, f"{'Not yet. ' * counts}{read} {remark}".strip(), counts)

    def _remark(self, reading: R) -> tuple[str, bool]:
        """What can be said of a wrong answer that is no known slip, and whether it is a try."""
        return "", True

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.prompt}>"

    @abstractmethod
    def _read(self, text: str) -> tuple[R, str]:
        """Return what the text means, and that as Markdown; or raise `Unreadable`."""

    @abstractmethod
    def _match(self, reading: R, value: V) -> Match: ...

    @abstractmethod
    def _same(self, a: V, b: V) -> bool: ...

    @abstractmethod
    def _typed(self, value: V) -> str: ...

    @abstractmethod
    def _shown(self, value: V) -> str: ...
