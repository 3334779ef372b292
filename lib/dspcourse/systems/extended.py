"""Polynomial arithmetic in many more digits than a float has, for sums that nearly cancel.

A complex polynomial is a pair of arrays of Decimals, its real and its imaginary coefficients.
"""

from collections.abc import Callable
from decimal import Decimal, getcontext, localcontext

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array
from dspcourse.systems.polynomials import EPS, Factors, trim

Pair = tuple[Array, Array]


def factor_sum(
    first: Factors, second: Factors, align: Callable[[Array, Array], Pair]
) -> tuple[int, complex, Array]:
    """Add two products, lined up by `align`; return the sum's leading zeros, gain and roots."""
    with localcontext() as context:
        context.prec = 40 + 4 * max(sum(len(c) - 1 for c in term) for term in (first, second))
        re, im = (
            np.add(*align(u, v)) for u, v in zip(_product(first), _product(second), strict=True)
        )
        rounded = _rounded((re, im))
        held = np.flatnonzero(rounded)
        kept = slice(held[0], held[-1] + 1)
        roots = _aberth((re[kept], im[kept]), np.roots(rounded[kept]))
    return int(held[0]), rounded[held[0]], np.r_[roots, np.zeros(len(re) - 1 - held[-1])]


def exact(values: ArrayLike) -> Array:
    """Return the very same real numbers as an array of Decimals."""
    return np.array([Decimal(v) for v in np.asarray(values, float).tolist()], object)


def monic_product(factors: Factors) -> Array:
    """Multiply out the factors of a real polynomial, and scale it to start with 1."""
    product = _product([trim(c) for c in factors])[0]
    return product / product[0]


def refined_roots(c: Array, start: Array | None = None) -> Array:
    """Return the roots of c, in floats or real Decimals, each as good as a float can be."""
    pair = (c, 0 * c) if c.dtype == object else _exact(c)
    with localcontext(prec=max(getcontext().prec, min(40 + 16 * len(c), 200))):
        return _aberth(pair, np.roots(_rounded(pair)) if start is None else start)


def exact_values(c: Array, x: Array) -> Pair:
    """Return c(x) and c(x) / c'(x), correctly rounded however much the terms cancel."""
    with localcontext(prec=120):
        return _horner(_exact(c), x)


def _exact(values: Array) -> Pair:
    return exact(values.real), exact(values.imag)


def _rounded(values: Pair) -> Array:
    return values[0].astype(float) + 1j * values[1].astype(float)


def _times(u: Pair, v: Pair, multiply: Callable[[Array, Array], Array] = np.multiply) -> Pair:
    return multiply(u[0], v[0]) - multiply(u[1], v[1]), multiply(u[0], v[1]) + multiply(u[1], v[0])


def _product(factors: Factors) -> Pair:
    product = _exact(np.ones(1))
    for c in factors:
        product = _times(product, _exact(c), np.convolve)
    return product


def _horner(c: Pair, x: Array) -> Pair:
    """Return c(x) and c(x) / c'(x), by Horner's rule for c and its derivative."""
    point = _exact(x)
    value = slope = _exact(np.zeros(len(x)))
    for re, im in zip(*c, strict=True):
        slope, scaled = _times(slope, point), _times(value, point)
        slope, value = (slope[0] + value[0], slope[1] + value[1]), (scaled[0] + re, scaled[1] + im)
    size = slope[0] ** 2 + slope[1] ** 2 + Decimal("1e-99999")
    top = _times(value, (slope[0], -slope[1]))
    return _rounded(value), _rounded((top[0] / size, top[1] / size))


def _aberth(c: Pair, start: Array) -> Array:
    """Refine all the roots by Newton's method, with the estimates repelling one another."""
    x = start * (1 + 1e-3 * np.exp(1j * np.arange(1, len(start) + 1)))  # break any symmetry
    moving = np.arange(len(x))
    for _ in range(300):
        if not len(moving):
            break
        newton = _horner(c, x[moving])[1]
        apart = x[moving, None] - x
        repulsion = (1 / np.where(apart == 0, np.inf, apart)).sum(axis=1)
        step = newton / (1 - newton * repulsion)
        x[moving] -= step
        moving = moving[np.abs(step) > 4 * EPS * np.abs(x[moving])]
    return x
