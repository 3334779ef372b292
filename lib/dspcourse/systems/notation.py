"""Write numbers and sums in LaTeX, to four figures, so that rounding noise never shows."""

from collections.abc import Callable, Iterable

import numpy as np

from dspcourse._arguments import Array

MAX_TERMS = 9


def denoise(values: Array, tolerance: float = 1e-12) -> Array:
    """Zero the real and imaginary parts that are tiny beside the largest value."""
    floor = tolerance * np.abs(values[np.isfinite(values)]).max(initial=0)
    real, imag = (np.where(np.abs(part) > floor, part, 0.0) for part in (values.real, values.imag))
    return real + 1j * imag if imag.any() else real


def figures(x: float, digits: int = 4) -> str:
    """Significant figures. Rounding to ten first settles ties such as 0.15625."""
    return f"{float(f'{x:.10g}') + 0.0:.{digits}g}"


def plain(values: Array, digits: int = 4) -> str:
    """A list in plain text, with its middle left out if it is long."""
    words = [
        f"{figures(v.real, digits)}{'-' if v.imag < 0 else '+'}{figures(abs(v.imag), digits)}j"
        if v.imag
        else figures(v.real, digits)
        for v in (values if len(values) <= 16 else np.r_[values[:4], values[-4:]])
    ]
    if len(values) > 16:
        words.insert(4, "...")
    return f"[{', '.join(words)}]"


def code(values: Array) -> str | None:
    """A list that Python reads back as these values, if it is short and eight figures are exact."""
    for digits in (4, 8) if len(values) <= 16 else ():
        text = plain(values, digits)
        if np.allclose([complex(word) for word in text[1:-1].split(",")], values, 1e-13, 0):
            return text
    return None


def latex(x: complex) -> str:
    """One number; a complex one comes in brackets."""
    x = denoise(np.array([x]), 1e-9)[0]
    if x.imag and not x.real:
        return f"({latex(x.imag)}j)"
    if x.imag:
        return f"({latex(x.real)} {'-' if x.imag < 0 else '+'} {latex(abs(x.imag))}j)"
    digits, _, exponent = figures(x.real).partition("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits


def times(weight: complex, symbol: str) -> str:
    """A weighted symbol, without a needless 1."""
    text = latex(weight)
    if not symbol:
        return text
    return text[:-1] + symbol if text in ("1", "-1") else rf"{text}\,{symbol}"


def total(terms: Iterable[str]) -> str:
    """Join terms by their signs, leaving out the middle of a long sum."""
    terms = list(terms)
    if len(terms) > MAX_TERMS:
        terms = [*terms[:4], r"\cdots", *terms[-2:]]
    signed = [f" - {t[1:]}" if t.startswith("-") else f" + {t}" for t in terms[1:]]
    return terms[0] + "".join(signed) if terms else "0"


def power(base: str, exponent: int) -> str:
    """A power, without a needless exponent."""
    return "" if exponent == 0 else base if exponent == 1 else f"{base}^{{{exponent}}}"


def weighted(weights: Array, symbol: Callable[[int], str]) -> list[str]:
    """The terms weights[k] symbol(k), without those of weight 0."""
    return [times(weights[k], symbol(int(k))) for k in np.flatnonzero(weights)]
