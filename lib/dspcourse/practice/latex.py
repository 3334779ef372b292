"""Write numbers and formulas as on a board: no 1x, no + -3, no long decimals."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import TypeAlias

from dspcourse.practice.exact import Exact, Value

Scalar: TypeAlias = Value | float | complex
Piece: TypeAlias = Scalar | str
"""A number, or LaTeX that is ready."""


def decimal(x: Scalar, digits: int = 4) -> str:
    """A decimal of at most `digits` significant digits, but with every digit before the point.

    >>> decimal(0.1 + 0.2), decimal(Exact(2, 3)), decimal(44100), decimal(1 - 0.5j)
    ('0.3', '0.6667', '44100', '1 - 0.5j')
    """
    z = complex(x)
    if abs(z.imag) > 1e-12 * max(abs(z), 1):
        real = z.real if abs(z.real) > 1e-12 * abs(z) else 0
        return terms((decimal(real, digits), ""), (decimal(z.imag, digits), "j"))
    value = Decimal(f"{z.real:.12g}" if abs(z) > 1e-13 else 0)  # the same on every machine
    rounding = Context(max(digits, value.adjusted() + 1), ROUND_HALF_UP)
    return f"{rounding.create_decimal(value).normalize():f}"


def tex(x: Piece) -> str:
    """LaTeX for a number: exact if it is exact, and otherwise four digits."""
    if isinstance(x, float | complex):
        return decimal(x)
    return str(Exact(x) if isinstance(x, Fraction) else x)


def typed(x: Scalar) -> str:
    """A number as a student types it."""
    return decimal(x) if isinstance(x, float | complex) else repr(Exact(x))


def spoken(x: Scalar) -> str:
    """A number for a figure's description, which has no LaTeX: 3π/4."""
    return typed(x).replace("pi", "π")


def _is_sum(text: str) -> bool:
    depth = 0
    for bracket in re.findall(r"[({\[]|[)}\]]| [-+] ", text):
        depth += (bracket in "({[") - (bracket in ")}]")
        if depth == 0 and len(bracket) == 3:
            return True
    return False


def brackets(x: Piece) -> str:
    text = tex(x)
    return rf"\left({text}\right)" if r"\frac" in text else f"({text})"


def factor(x: Piece) -> str:
    """`x`, in brackets if it is negative or a sum, so that it can follow an operator."""
    text = tex(x)
    return brackets(text) if text.startswith("-") or _is_sum(text) else text


def product(*factors: Piece) -> str:
    r"""A product with every factor shown, as when numbers are put into a formula.

    >>> print(product(2, -3, 1))
    2 \cdot (-3) \cdot 1
    """
    return r" \cdot ".join(map(factor, factors))


def total(pieces: Iterable[Piece]) -> str:
    """A sum with every term shown, also those that are zero.

    >>> total([2, -3, 0, "x"])
    '2 - 3 + 0 + x'
    """
    first, *others = [tex(piece) for piece in pieces] or ["0"]
    return first + "".join(f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in others)


def terms(*pairs: tuple[Piece, str]) -> str:
    """A sum of coefficients times symbols, without terms of 0 and factors of 1.

    >>> terms((-1, "x[n]"), (0, "x[n-1]"), (3, "y"), (-2, ""))
    '-x[n] + 3y - 2'
    """
    written = []
    for coefficient, symbol in pairs:
        c = tex(coefficient)
        if symbol:
            c = {"1": "", "-1": "-"}.get(c, brackets(c) if _is_sum(c) else c)
            if c.strip("-") and re.match(r"[\d.]|\\frac", symbol):
                symbol = rf" \cdot {symbol}"
            elif c[-1:].isalpha():
                symbol = f" {symbol}"
        if c != "0":
            written.append(c + symbol)
    return total(written)


def power(base: Piece, exponent: Piece) -> str:
    """A power, its base in brackets unless that is one symbol or a positive decimal."""
    text = tex(base)
    text = text if re.fullmatch(r"[\d.]+|\\?[a-zA-Z]+(_\w)?", text) else brackets(text)
    return f"{text}^{{{tex(exponent)}}}"


def frac(top: Piece, bottom: Piece) -> str:
    """A fraction, or its numerator alone if the denominator is 1."""
    return tex(top) if tex(bottom) == "1" else rf"\frac{{{tex(top)}}}{{{tex(bottom)}}}"


def shifted(symbol: str, by: Piece) -> str:
    """``shifted("n", -2)`` is n - 2, and ``shifted("n", 0)`` is n."""
    return terms((1, symbol), (by, ""))


def monomial(variable: str, k: int) -> str:
    r"""A power of "z", of "s" or, for "omega", of e^{jω}; the power 0 is empty, for `terms`."""
    if variable == "omega":
        return "e^{" + terms((k, r"j\omega")) + "}" if k else ""
    return {0: "", 1: variable}.get(k, f"{variable}^{{{k}}}")


def polynomial(coefficients: Sequence[Piece], variable: str = "z", start: int = 0) -> str:
    """Powers of "z" or "omega" run 0, -1, -2, ... (from -start); those of "s" run down to 0.

    >>> polynomial([1, 0, -2]), polynomial([1, 3, 2], "s")
    ('1 - 2z^{-2}', 's^{2} + 3s + 2')
    """
    first = len(coefficients) - 1 if variable == "s" else -start
    return terms(*((c, monomial(variable, first - k)) for k, c in enumerate(coefficients)))


def listed(values: Iterable[Piece]) -> str:
    return r",\ ".join(map(tex, values))


def braces(values: Iterable[Piece]) -> str:
    return rf"\left\{{{listed(values)}\right\}}"


def hertz(f: Scalar) -> str:
    """A frequency for running text, as in 44,100 Hz."""
    return f"{Decimal(decimal(f)):,} Hz"


def aligned(*lines: str) -> str:
    """Displayed equations, one below another, lined up at each one's first = (or its &)."""
    rows = [line if "&" in line else line.replace("=", "&=", 1) for line in lines]
    return "\n\n$$\\begin{aligned} " + r" \\ ".join(rows) + " \\end{aligned}$$\n\n"


def display(formula: str) -> str:
    """One displayed equation."""
    return f"\n\n$${formula}$$\n\n"


def table(*rows: Sequence[Piece]) -> str:
    """A Markdown table whose first row is its heading. Numbers are set as mathematics."""
    cells = [[c if isinstance(c, str) else f"${tex(c)}$" for c in row] for row in rows]
    head, *body = ["| " + " | ".join(row) + " |" for row in cells]
    return "\n\n" + "\n".join([head, "|:-:" * len(rows[0]) + "|", *body]) + "\n\n"
