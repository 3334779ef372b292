"""Polynomials held as a list of factors, each an array of coefficients, highest power first.

A known root r is the factor [1, -r]. Multiplying factors out loses the roots of a narrow
filter to rounding, so everything here works on one factor at a time.
"""

from collections.abc import Sequence

import numpy as np

from dspcourse._arguments import Array
from dspcourse.signals.rounding import EPS as EPS

Factors = Sequence[Array]


def check_work(products: int, what: str, limit: int = 5 * 10**9) -> None:
    """Refuse, before it starts, a calculation that would take more than about ten seconds."""
    if products > limit:
        raise ValueError(
            f"{what} would take {products:,} multiplications and the limit is {limit:,}; "
            "check for a typing error, or work on a shorter piece"
        )


def trim(c: Array, ends: str = "b") -> Array:
    """Drop exact zeros from the front ("f"), back ("b") or both; all zeros become [0]."""
    held = np.flatnonzero(c)
    if not len(held):
        return c[:1]
    return c[held[0] if "f" in ends else 0 : held[-1] + 1 if "b" in ends else len(c)]


def frozen(values: Array) -> Array:
    """Return a read-only copy, without negative zeros."""
    values = values + 0.0
    values.flags.writeable = False
    return values


def stride(c: Array) -> int:
    """Return the largest D for which only every Dth coefficient is not 0, as in an echo."""
    return int(np.gcd.reduce(np.flatnonzero(c))) or 1


def real_if_close(c: Array, tolerance: float = 1e-12) -> Array:
    """Drop imaginary parts that are rounding error beside the largest value."""
    if np.iscomplexobj(c) and np.all(np.abs(c.imag) <= tolerance * np.abs(c).max(initial=0)):
        return c.real.copy()
    return c


def linear_factors(roots: Array) -> list[Array]:
    """Return the factor [1, -r] of each root."""
    return [np.array([1, -(r if r.imag else r.real)]) for r in roots]


def multiply_out(factors: Factors) -> Array:
    """Return the coefficients of the product. Conjugate factors go together, so it stays real.

    Each root is taken as far as possible from those before it (Leja's order). In their natural
    order, a hundred roots on a circle would build huge partial products that then cancel.
    """
    lengths = np.array([len(c) for c in factors], np.int64)
    check_work(int(lengths[1:] @ np.cumsum(lengths)[:-1]), "multiplying these filters out")
    product = np.ones(1)
    groups: list[list[Array]] = []
    unpaired: dict[tuple[complex, ...], list[list[Array]]] = {}
    for c in factors:
        if len(c) != 2 or not c[0]:
            product = np.convolve(product, c)
        elif c.imag.any() and unpaired.get(tuple(c.conj())):
            unpaired[tuple(c.conj())].pop().append(c)
        else:
            groups.append([c])
            unpaired.setdefault(tuple(c), []).append(groups[-1])
    roots = np.array([-c[1] / c[0] for c, *_ in groups])
    distance = np.zeros(len(groups))
    spacing = np.abs(roots) / (len(roots) + 1) + EPS  # or repeated roots would all come last
    for _ in groups:
        i = int(np.argmax(distance))
        first, *conjugate = groups[i]
        product = np.convolve(
            product, np.convolve(first, conjugate[0]).real if conjugate else first
        )
        for c in groups[i]:
            distance += np.log(np.abs(roots + c[1] / c[0]) + spacing)
        distance[i] = -np.inf
    return product


def horner(c: Array, x: Array) -> Array:
    """Evaluate one polynomial at every x."""
    check_work(len(c) * x.size, f"evaluating {len(c):,} coefficients at {x.size:,} points")
    if len(c) < 64 or x.size > 256:
        value = np.full(x.shape, c[0], np.result_type(c, x))
        for coefficient in c[1:]:
            value *= x
            value += coefficient
        return value
    return np.array([np.vander([v], len(c))[0] @ c for v in x.flat]).reshape(x.shape)


def taylor(c: Array, x: complex, count: int) -> Array:
    """Return t[0..count-1] such that c(x + u) = t[0] + t[1] u + t[2] u^2 + ..."""
    terms = np.zeros(count, complex)
    powers = np.vander([x], len(c))[0]
    for k in range(min(count, len(c))):
        terms[k] = c @ powers[k:]
        c = np.polyder(c) / (k + 1)
    return terms


def leading_term(c: Array, x: complex) -> tuple[int, complex]:
    """Return (m, t) such that c(x + u) is t u^m for small u: x is a root m times over."""
    tolerance, m = 4 * len(c) * EPS, 0
    while True:
        powers = np.vander([x], len(c))[0]
        value = c @ powers
        if len(c) == 1 or abs(value) > tolerance * (np.abs(c) @ np.abs(powers)):
            return m, complex(value)
        m += 1
        c = np.polyder(c) / m


def divide_series(top: Array, bottom: Array, count: int) -> Array:
    """Return the first `count` terms of the long division of one power series by another."""
    check_work(count * min(count, len(bottom)), f"a long division with {count:,} steps")
    quotient = np.zeros(count, np.result_type(top, bottom))
    quotient[: len(top)] = top[:count]
    for k in range(count):
        m = min(k, len(bottom) - 1)
        quotient[k] = (quotient[k] - bottom[m:0:-1] @ quotient[k - m : k]) / bottom[0]
    return quotient
