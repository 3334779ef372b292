"""Finite sequences and rational functions with exact coefficients."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import zip_longest
from typing import Literal

from dspcourse.practice import latex
from dspcourse.practice.exact import Exact, Value
from dspcourse.practice.latex import Scalar

Variable = Literal["z", "s", "omega"]


def add(*polynomials: Sequence[Value]) -> list[Exact]:
    """Add lists of coefficients, lined up at their first."""
    return [Exact(sum(column)) for column in zip_longest(*polynomials, fillvalue=0)]


def scale(c: Value, a: Sequence[Value]) -> list[Exact]:
    return [Exact(c) * value for value in a]


def multiply(a: Sequence[Value], b: Sequence[Value]) -> list[Exact]:
    """Multiply two polynomials, which is to convolve their coefficients."""
    c = [Exact()] * (len(a) + len(b) - 1)
    for i, first in enumerate(a):
        for k, second in enumerate(b):
            c[i + k] += first * second
    return c


def from_roots(roots: Iterable[Value]) -> list[Exact]:
    """The coefficients of the product of (1 - r/z), or equally of (s - r)."""
    return reduce(lambda a, r: multiply(a, [1, -r]), roots, [Exact(1)])


def evaluate(a: Sequence[Value], x: Value) -> Exact:
    """a[0] + a[1] x + a[2] x² + ...; for a polynomial in 1/z, x is 1/z."""
    return reduce(lambda total, c: total * x + c, reversed(a), Exact())


class Samples:
    """A finite sequence. ``x[n]`` is the value at time n, and 0 outside the list.

    >>> x = Samples([1, 2, 3], start=-1)
    >>> x[0], x[5], x.end, list(x.n)
    (2, 0, 1, [-1, 0, 1])
    """

    __iter__ = None  # x[n] never ends: iterate over x.values or x.n

    def __init__(self, values: Iterable[Value], start: int = 0) -> None:
        self.values, self.start = [Exact(value) for value in values], start
        self.n = range(start, start + len(self.values))
        self.end = self.n.stop - 1

    @classmethod
    def of(cls, formula: Callable[[int], Value], n: range) -> Samples:
        """The values of a formula at the times `n`, without the zeros at either end."""
        return cls(map(formula, n), n.start).trimmed()

    def __getitem__(self, n: int) -> Exact:
        return self.values[n - self.start] if n in self.n else Exact()

    def __len__(self) -> int:
        return len(self.values)

    def trimmed(self) -> Samples:
        used = [n for n in self.n if self[n]] or [0]
        return Samples([self[n] for n in range(used[0], used[-1] + 1)], used[0])

    def convolve(self, other: Samples) -> Samples:
        return Samples(multiply(self.values, other.values), self.start + other.start)

    def convolution_table(self, other: Samples, name: str, result: str, index: str = "n") -> str:
        """A row for each scaled, delayed copy of `other`, which is called `name`, and their sum."""
        y = self.convolve(other)
        rows: list[list[latex.Piece]] = [
            [
                f"${latex.terms((self[k], f'{name}[{latex.shifted(index, -k)}]'))}$",
                *(self[k] * other[n - k] if n - k in other.n else "" for n in y.n),
            ]
            for k in self.n
            if self[k]
        ]
        return latex.table([f"${index}$", *y.n], *rows, [f"${result}[{index}]$", *y.values])

    def stated(self, name: str, index: str = "n") -> str:
        """The sequence for running text: its values, and the times at which they lie."""
        times = latex.listed(self.n if len(self) < 4 else [self.start, r"\ldots", self.end])
        return f"${name}[{index}] = {latex.braces(self.values)}$ for ${index} = {times}$"

    def table(self, name: str, index: str = "n") -> str:
        return latex.table([f"${index}$", *self.n], [f"${name}[{index}]$", *self.values])


@dataclass(frozen=True)
class Ratio:
    r"""B/A, with coefficients in the order of `latex.polynomial`. `str` gives LaTeX.

    >>> Ratio([1, 1], [1, Exact(-1, 2)])
    (1 + z^-1)/(1 - (1/2)z^-1)
    """

    b: Sequence[Scalar]
    a: Sequence[Scalar] = (1,)
    variable: Variable = "z"

    def __call__(self, x: complex) -> complex:
        """The value at z, s or ω = x."""
        x = cmath.exp(1j * x) if self.variable == "omega" else x
        b, a = (sum(c * x**k for k, c in side) for side in self._rounded)
        return b / a

    @cached_property
    def _rounded(self) -> list[list[tuple[int, complex]]]:
        """Converted once, because a part compares its answer and its slips in every pair."""
        return [[(k, complex(c)) for k, c in self._powers(side)] for side in (self.b, self.a)]

    def _powers(self, side: Sequence[Scalar]) -> list[tuple[int, Scalar]]:
        first = len(side) - 1 if self.variable == "s" else 0
        return [(first - k, c) for k, c in enumerate(side) if c]

    def __str__(self) -> str:
        return latex.frac(*(latex.polynomial(side, self.variable) for side in (self.b, self.a)))

    def __repr__(self) -> str:
        b, a = self._typed(self.b), self._typed(self.a)
        return b if a == "1" else f"{f'({b})' if ' ' in b or '/' in b else b}/({a})"

    def _typed(self, side: Sequence[Scalar]) -> str:
        pairs = []
        for k, c in self._powers(side):
            symbol = latex.monomial(self.variable, k).replace(r"\omega", "w")
            opening, closing = "()" if self.variable == "omega" else ("", "")
            symbol, text = symbol.replace("{", opening).replace("}", closing), latex.typed(c)
            if symbol and not text.lstrip("-").replace(".", "").isdigit():
                negative = text.startswith("-") and " " not in text
                text = f"-({text[1:]})" if negative else f"({text})"
            pairs.append((text, symbol))
        return latex.terms(*pairs)
