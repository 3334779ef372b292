"""Parts whose answer is a number, a list of numbers or a set of numbers."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeVar

from dspcourse.practice import latex
from dspcourse.practice.algebra import Samples
from dspcourse.practice.draws import Redraw
from dspcourse.practice.exact import Exact
from dspcourse.practice.latex import Scalar
from dspcourse.practice.parts.base import NONE, Nothing, Part
from dspcourse.practice.reading.quantities import Quantity, read_list, read_number
from dspcourse.practice.tolerance import Match, compare, too_close

T = TypeVar("T")


class Number(Part[Scalar, Quantity]):
    """A real or complex number. A float means that three digits are enough.

    With a `unit` such as "Hz" or "ms", any multiple of it may be typed: see `quantities.UNITS`.

    >>> part = Number("The frequency, in Hz", 1500, {"That is twice as much.": 3000}, unit="Hz")
    >>> part.check("1.5 kHz").right, part.slips
    (True, {'3000': 'That is twice as much.'})
    """

    form = "a number, such as 3, 2/3, 0.707, 5pi/8, sqrt(5)/2 or 1-2j"

    def __init__(
        self,
        prompt: str,
        value: Scalar | Nothing,
        slips: Mapping[str, Scalar | Nothing | None] | None = None,
        unit: str = "",
    ) -> None:
        self.unit = unit
        super().__init__(prompt, value, slips)

    def _read(self, text: str) -> tuple[Quantity, str]:
        number = read_number(text, self.unit)
        value = latex.decimal(number.estimate.value)
        simple = number.plain or number.latex.replace(r"\,", "") == value
        worked_out = rf"${number.latex} \approx {value}$ {self.unit}".strip()
        return number, f"${number.latex}$" if simple else worked_out

    def _match(self, reading: Quantity, value: Scalar) -> Match:
        return compare(reading, value)

    def _same(self, a: Scalar, b: Scalar) -> bool:
        return too_close(a, b)

    def _typed(self, value: Scalar) -> str:
        return latex.typed(_measured(value, self.unit))

    def _shown(self, value: Scalar) -> str:
        return f"${latex.tex(_measured(value, self.unit))}$ {self.unit}".strip()


def _measured(value: Scalar, unit: str) -> Scalar:
    """With a unit, a fraction that is a short decimal is written as one: 3.5 kHz."""
    if unit and isinstance(value, Exact) and value.is_rational:
        return float(value) if Exact(latex.decimal(value)) == value else value
    return value


class Phase(Number):
    """An angle in radians. It may be typed in degrees, and whole turns make no difference."""

    form = "an angle, such as -5pi/8, 1.23 or 70°"

    def _match(self, reading: Quantity, value: Scalar) -> Match:
        estimate = reading.estimate
        turns = round((estimate.value.real - complex(value).real) / math.tau)
        turned = estimate._replace(value=estimate.value - math.tau * turns)
        return compare(reading._replace(estimate=turned), value) if abs(turns) <= 2 else Match.NO

    def _same(self, a: Scalar, b: Scalar) -> bool:
        return abs(math.remainder(complex(a).real - complex(b).real, math.tau)) < 0.05

    def _remark(self, reading: Quantity) -> tuple[str, bool]:
        if reading.plain and abs(reading.estimate.value) > math.tau:
            return "That is in radians. If you mean degrees, write deg after the number.", False
        return "", True


class Values(Part[Sequence[Scalar], list[Quantity]]):
    """Numbers in order. `trim` says where zeros make no difference.

    With "none" the prompt must say how many there are, and another count is no try.
    """

    form = "values in order, such as 1, -2, 3/4"

    def __init__(
        self,
        prompt: str,
        value: Sequence[Scalar] | Nothing,
        slips: Mapping[str, Sequence[Scalar] | Nothing | None] | None = None,
        unit: str = "",
        trim: Literal["none", "end", "both"] = "none",
    ) -> None:
        self.unit, self.trim = unit, trim
        super().__init__(prompt, value, slips)

    def _trimmed(self, items: Sequence[T], values: Sequence[Any]) -> Sequence[T]:
        used = [i for i, value in enumerate(values) if abs(complex(value)) > 1e-12]
        if self.trim == "none" or not used:
            return items
        return items[used[0] if self.trim == "both" else 0 : used[-1] + 1]

    def _read(self, text: str) -> tuple[list[Quantity], str]:
        numbers = read_list(text, self.unit, both_signs=isinstance(self, Set))
        return numbers, f"${latex.braces(number.latex for number in numbers)}$"

    def _matches(self, reading: list[Quantity], value: Sequence[Scalar]) -> list[Match]:
        """The match of each value, or an empty list if their counts differ."""
        typed = self._trimmed(reading, [number.estimate.value for number in reading])
        wanted, scale = self._trimmed(value, value), max(abs(complex(v)) for v in value)
        if len(typed) != len(wanted):
            return []
        return [compare(x, v, scale) for x, v in zip(typed, wanted, strict=True)]

    def _match(self, reading: list[Quantity], value: Sequence[Scalar]) -> Match:
        return min(self._matches(reading, value), default=Match.NO)

    def _same(self, a: Sequence[Scalar], b: Sequence[Scalar]) -> bool:
        a, b = self._trimmed(a, a), self._trimmed(b, b)
        return len(a) == len(b) and all(map(too_close, a, b))

    def _remark(self, reading: list[Quantity]) -> tuple[str, bool]:
        if self.value is NONE:
            return "", True
        if matches := self._matches(reading, self.value):
            right = sum(match is not Match.NO for match in matches)
            return f"Right so far: {right} of the {len(matches)} values." * (right > 0), True
        if self.trim == "none":
            return f"This part asks for {len(self.value)} values, not {len(reading)}.", False
        return "The number of values is not right.", True

    def _typed(self, value: Sequence[Scalar]) -> str:
        return f"[{', '.join(latex.typed(_measured(v, self.unit)) for v in value)}]"

    def _shown(self, value: Sequence[Scalar]) -> str:
        return f"${latex.braces(_measured(v, self.unit) for v in value)}$ {self.unit}".strip()


class Set(Values):
    """Numbers in any order; a repeat makes no difference. For the empty set pass `NONE`."""

    form = "values in any order, such as 3, 5pi/8, 1±2j"

    def _match(self, reading: list[Quantity], value: Sequence[Scalar]) -> Match:
        scale = max(abs(complex(v)) for v in value)
        table = [[compare(x, v, scale) for v in value] for x in reading]
        return min(*map(max, table), *map(max, zip(*table, strict=True)))

    def _same(self, a: Sequence[Scalar], b: Sequence[Scalar]) -> bool:
        return all(any(too_close(x, y) for y in q) for p, q in ((a, b), (b, a)) for x in p)

    def _remark(self, reading: list[Quantity]) -> tuple[str, bool]:
        if self.value is not NONE and all(any(compare(x, v) for v in self.value) for x in reading):
            return "Each of these belongs, but there are more.", True
        return "", True


def sequence_parts(
    name: str, x: Samples, slips: Mapping[str, Samples | None], index: str = "n"
) -> list[Part[Any, Any]]:
    """Ask for a sequence in two parts: its values, and where they start.

    A slip belongs to each part that it makes wrong. Two slips with one start share their message.
    """
    x = x.trimmed()
    values: dict[str, list[Exact]] = {}
    starts: dict[int, list[str]] = {}
    for why, wrong in slips.items():
        if wrong is not None:
            wrong = wrong.trimmed()
            if (wrong.values, wrong.start) == (x.values, x.start):
                raise Redraw(f'the slip "{why}" gives the answer')
            if wrong.values != x.values:
                values[why] = wrong.values
            if wrong.start != x.start:
                starts.setdefault(wrong.start, []).append(why)
    return [
        Values(
            f"The values of ${name}[{index}]$, from the first that is not zero to the last",
            x.values,
            values,
            trim="both",
        ),
        Number(
            f"The index ${index}$ of the first value that is not zero",
            x.start,
            {" Or: ".join(reasons): start for start, reasons in starts.items()},
        ),
    ]
