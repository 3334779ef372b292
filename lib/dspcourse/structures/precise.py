"""Polynomials in long decimals, for the conversions that must multiply a narrow filter out.

A cascade needs only roots. A lattice's coefficients, and the sum of a parallel form, come from
whole polynomials, and in floats those of a narrow filter no longer hold its roots.
"""

import decimal
import warnings
from functools import partial

import numpy as np

from dspcourse._arguments import Array
from dspcourse.systems.extended import exact, refined_roots
from dspcourse.systems.polynomials import EPS, linear_factors, trim
from dspcourse.systems.roots import tidied
from dspcourse.systems.transfer_function import TransferFunction

MAX_FACTORED = 100  # the highest degree whose roots are sought in decimals: a few seconds

long_decimals = partial(decimal.localcontext, prec=200)  # the context for all their arithmetic


def padded(c: Array, before: int, after: int) -> Array:
    """Add zeros to the ends of an array of decimals."""
    return np.concatenate([exact(np.zeros(before)), c, exact(np.zeros(after))])


def system(b: Array, a: Array) -> TransferFunction:
    """Return b/a as coefficients if floats can hold the filter, and otherwise as its roots."""
    b, a = trim(b), trim(a)
    top, bottom = b.astype(float), a.astype(float)
    if top.any() and _is_narrow(bottom):
        delay = int(np.argmax(top != 0))
        if max(len(b) - delay, len(a)) - 1 <= MAX_FACTORED:
            zeros, poles = (linear_factors(tidied(refined_roots(c))) for c in (b[delay:], a))
            return TransferFunction.from_factors([top[delay : delay + 1], *zeros], poles, delay)
        warnings.warn(
            f"this filter is too narrow for coefficients, and of too high an order, over "
            f"{MAX_FACTORED}, to factor, so its transfer function is inexact; use 'cascade'",
            RuntimeWarning,
            stacklevel=4,
        )
    top[np.abs(top) <= 1e-14 * np.abs(top).max()] = 0
    return TransferFunction(trim(top), bottom)


def _is_narrow(a: Array) -> bool:
    """Whether, next to some pole, A is so small that the rounding of a would show in it."""
    beside_poles = 1.0001 * np.exp(1j * np.angle(np.roots(a)))
    return bool(np.any(np.abs(np.polyval(a, beside_poles)) < 1e10 * EPS * np.abs(a).sum()))
