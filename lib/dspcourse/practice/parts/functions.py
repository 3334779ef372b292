"""Parts whose answer is a rational function, or an interval such as a region of convergence."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from dspcourse.practice import latex
from dspcourse.practice.algebra import Ratio
from dspcourse.practice.latex import Scalar
from dspcourse.practice.parts.base import NONE, Nothing, Part
from dspcourse.practice.reading.evaluation import Estimate, evaluate
from dspcourse.practice.reading.grammar import as_latex, parse
from dspcourse.practice.reading.quantities import Bounds, Quantity, read_interval, without_name
from dspcourse.practice.tolerance import Match, compare, too_close

# Two rational functions are compared by their values at these points, which lie away from the
# axes and the unit circle, where problems put their poles and zeros. The small and the large
# ones let no power of z or s hide behind the others.
POINTS = [cmath.rect(*p) for p in ((0.11, 1.3), (0.29, -0.9), (1.7, 0.4), (3.7, -1.2), (13, 0.7))]


def _points(variable: str) -> list[complex]:
    return [-1j * cmath.log(z) for z in POINTS] if variable == "omega" else POINTS


class Function(Part[Ratio, list[Estimate]]):
    """A rational function of z, s or e^{jω}, in any equivalent form.

    >>> part = Function("$H(z)$", Ratio([2], [2, -1]))
    >>> part.check("z/(z - 0.5)").right
    True
    """

    def __init__(
        self,
        prompt: str,
        value: Ratio | Nothing,
        slips: Mapping[str, Ratio | Nothing | None] | None = None,
    ) -> None:
        ratios = [r for r in (value, *(slips or {}).values()) if isinstance(r, Ratio)]
        self.variable = ratios[0].variable if ratios else "z"
        power = {"z": "z^-1", "s": "s", "omega": "e^(-jw)"}[self.variable]
        self.form = f"a formula, such as (3 + {power})/(1 - 0.2{power})"
        super().__init__(prompt, value, slips)

    def _read(self, text: str) -> tuple[list[Estimate], str]:
        tree = parse(without_name(text))
        values = [evaluate(tree, {self.variable: x}) for x in _points(self.variable)]
        return values, f"${as_latex(tree)}$"

    def _match(self, reading: list[Estimate], value: Ratio) -> Match:
        rounded = any(isinstance(c, float | complex) for c in (*value.b, *value.a))
        matches = []
        for typed, x in zip(reading, _points(self.variable), strict=True):
            size, gap = abs(value(x)), abs(typed.value - value(x))
            slack = (0.003 if rounded else 1e-9) * size
            if gap <= slack + min(typed.error, 0.05 * size):
                matches.append(Match.YES)
            else:
                rough = gap <= slack + min(typed.rough_error, 0.05 * size)
                matches.append(Match.ROUGH if rough else Match.NO)
        return min(matches)

    def _same(self, a: Ratio, b: Ratio) -> bool:
        return all(abs(a(x) - b(x)) <= 0.05 * abs(a(x)) for x in _points(self.variable))

    def _remark(self, reading: list[Estimate]) -> tuple[str, bool]:
        if self.value is not NONE:
            points = _points(self.variable)
            gains = [y.value / self.value(x) for y, x in zip(reading, points, strict=True)]
            if gains[0] and all(abs(gain / gains[0] - 1) < 0.002 for gain in gains):
                return "The poles and zeros are right, but the constant factor is not.", True
        return "", True

    def _typed(self, value: Ratio) -> str:
        return repr(value)

    def _shown(self, value: Ratio) -> str:
        return f"${value}$"


Span = tuple[Scalar, Scalar]


class Interval(Part[Span, Bounds]):
    """An open interval ``(low, high)`` of "|z|", "Re(s)" or a real variable such as "a_1".

    Use ``math.inf`` where there is no bound, and 0 as the lower bound of a disc. Whether z = 0
    and z = ∞ belong to a region is not asked.
    """

    def __init__(
        self,
        prompt: str,
        value: Span | Nothing,
        slips: Mapping[str, Span | Nothing | None] | None = None,
        variable: str = "|z|",
    ) -> None:
        self.variable, self._lowest = variable, 0 if variable == "|z|" else -math.inf
        self._name = variable.replace("_", "")
        self._symbol = {"Re(s)": r"\operatorname{Re}(s)"}.get(variable, variable)
        self.form = f"bounds, such as 5 < {self._name} < 7 or {self._name} > 5"
        super().__init__(prompt, value, slips)

    def _read(self, text: str) -> tuple[Bounds, str]:
        bounds = read_interval(text, self._name)
        if bounds.low.estimate.value.real <= self._lowest:
            bounds = bounds._replace(low=Quantity(Estimate(self._lowest), bounds.low.latex))
        low, high = (b.latex if self._binds(b.estimate.value) else "" for b in bounds[:2])
        return bounds, f"${self._between(low, self._symbol, high)}$"

    def _binds(self, border: Scalar) -> bool:
        return self._lowest < complex(border).real < math.inf

    def _between(self, low: str, name: str, high: str) -> str:
        if low and not high:
            return f"{name} > {low}"
        return f"{low} < " * bool(low) + f"{name} < {high}" if high else f"{name} < \\infty"

    def _borders(self, reading: Bounds, value: Span) -> Match:
        return min(compare(reading.low, value[0]), compare(reading.high, value[1]))

    def _match(self, reading: Bounds, value: Span) -> Match:
        return Match.NO if reading.closed else self._borders(reading, value)

    def _same(self, a: Span, b: Span) -> bool:
        return all(map(too_close, a, b))

    def _remark(self, reading: Bounds) -> tuple[str, bool]:
        if reading.closed:
            return "You included a border. Does the border itself belong?", True
        return "", True

    def _typed(self, value: Span) -> str:
        low, high = (latex.typed(border) if self._binds(border) else "" for border in value)
        return self._between(low, self._name, high)

    def _shown(self, value: Span) -> str:
        low, high = (latex.tex(border) if self._binds(border) else "" for border in value)
        return f"${self._between(low, self._symbol, high)}$"
