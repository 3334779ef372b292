"""Evaluate a ratio of products of polynomials, at and beside its poles too."""

import math
import warnings
from collections.abc import Iterable
from itertools import zip_longest

import numpy as np

from dspcourse._arguments import Array
from dspcourse.systems.extended import exact_values
from dspcourse.systems.polynomials import EPS, Factors, horner, leading_term, stride
from dspcourse.systems.roots import MAX_CLUSTERED, find_roots

MAX_EXACT = 2 * 10**6  # coefficients times points in extended precision: some seconds


def _may_cancel(c: Array) -> bool:
    """Whether c can have repeated roots, and is short enough to look for them."""
    return 2 < len(c) <= MAX_CLUSTERED * min(stride(c), 4)


def divisor(c: Array, x: Array) -> Array:
    """Evaluate a denominator. It is 0 beside a root, where `ratio` must take more care."""
    value, lost = horner(c, x), 1e-8 if _may_cancel(c) else 2 * EPS
    return np.where(np.abs(value) <= lost * horner(np.abs(c), np.abs(x)), 0, value)


@np.errstate(all="ignore")
def quotient(top: Iterable[Array], bottom: Iterable[Array]) -> Array:
    """Divide one product of values by another. Powers of two are set aside, to avoid overflow."""
    value: Array = np.ones(1, complex)
    exponent: Array | int = 0
    for i, (B, A) in enumerate(zip_longest(top, bottom, fillvalue=1)):
        if i % 4 == 1:
            shift = np.frexp(np.abs(value))[1]
            value, exponent = _times_power_of_two(value, -shift), exponent + shift
        value = value * B / A
    return _times_power_of_two(value, exponent)


def _times_power_of_two(value: Array, exponent: Array | int) -> Array:
    scaled = np.empty_like(value)
    scaled.real, scaled.imag = np.ldexp(value.real, exponent), np.ldexp(value.imag, exponent)
    return scaled


def ratio(top: Factors, bottom: Factors, x: Array) -> Array:
    """Evaluate the product of `top` over that of `bottom`: infinite at a pole, the limit at 0/0."""
    value = quotient((horner(c, x) for c in top), (divisor(c, x) for c in bottom))
    near = np.flatnonzero(~np.isfinite(value))
    if len(near) and any(map(_may_cancel, bottom)):
        value[near] = _beside_poles(top, bottom, x[near])
    for position in near[~np.isfinite(value[near])]:
        order, limit = leading_ratio(top, bottom, x[position])
        limit = limit if abs(limit) < 2.0**999 else np.inf
        value[position] = limit if order == 0 else 0 if order > 0 or limit == 0 else np.inf
    return value


@np.errstate(all="ignore")
def _beside_poles(top: Factors, bottom: Factors, x: Array) -> Array:
    """Evaluate in extended precision. Where x is a pole to within rounding, divide by 0."""
    if len(x) * sum(len(c) for c in (*top, *bottom) if len(c) > 2) > MAX_EXACT:
        warnings.warn(
            f"rounding may spoil H at {len(x):,} points beside its poles; ask for fewer points, "
            "or build H as a product of sections",
            RuntimeWarning,
            stacklevel=4,
        )
        return quotient((horner(c, x) for c in top), (horner(c, x) for c in bottom))
    divisors = []
    for c in bottom:
        if not _may_cancel(c):
            divisors.append(divisor(c, x))
            continue
        A, newton_step = exact_values(c, x)
        gaps = np.abs(x[:, None] - find_roots(c))  # repeated roots are exact here
        gap = np.minimum(np.abs(newton_step), gaps.min(axis=1, initial=np.inf))
        rounding = 2 * len(c) * EPS * horner(np.abs(c), np.abs(x))
        divisors.append(np.where((gap <= 1e-12 * np.abs(x)) & (np.abs(A) <= rounding), 0, A))
    return quotient((exact_values(c, x)[0] if len(c) > 2 else horner(c, x) for c in top), divisors)


def leading_ratio(top: Factors, bottom: Factors, x: complex) -> tuple[int, complex]:
    """Return (m, t) such that the ratio is t u^m at x + u: m > 0 at a zero, m < 0 at a pole.

    A t beyond the range of floats keeps its angle, and has the size 2^-1000 or 2^1000.
    """
    order, value, exponent = 0, 1 + 0j, 0
    for i in range(max(len(top), len(bottom))):
        if i < len(top):
            m, t = leading_term(top[i], x)
            order, value = order + m, value * t
        if i < len(bottom):
            m, t = leading_term(bottom[i], x)
            order, value = order - m, value / t
        shift = max(math.frexp(abs(value))[1], -1000)
        value, exponent = value * 2.0**-shift, exponent + shift
    return order, value * 2.0 ** min(max(exponent, -1000), 1000)
