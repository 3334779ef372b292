"""Difference equations, run forward one sample at a time."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, vector
from dspcourse.signals.convolution import convolve
from dspcourse.signals.rounding import check_recursion
from dspcourse.signals.sequence import Signal

__all__ = ["difference_equation"]

MAX_STEPS = 10**7  # a step of the Python loop takes about a microsecond
MAX_PRODUCTS = 5 * 10**10


def difference_equation(
    b: ArrayLike, a: ArrayLike, x: ArrayLike, y_past: ArrayLike = (), x_past: ArrayLike = ()
) -> Array:
    r"""Solve a difference equation for y[0], y[1], ..., one output for each sample of `x`.

    .. math:: \sum_{k=0}^{N} a_k \, y[n - k] = \sum_{m=0}^{M} b_m \, x[n - m]

    So y[n] = 0.9 y[n - 1] + x[n] has ``a = [1, -0.9]``. `x` starts at n = 0 and has at most 10**7
    samples. `y_past` is y[-1], y[-2], ..., and `x_past` likewise; values left out are 0.

    Leading zeros in `b` delay the output. Leading zeros in `a` advance it: x is then 0 after its
    end, and unless `y_past` is given the system starts from rest early enough to miss nothing.

    Examples
    --------
    >>> difference_equation([1], [1, -0.5], [1, 0, 0, 0])
    array([1.   , 0.5  , 0.25 , 0.125])
    >>> difference_equation([1], [1, -0.5], [0, 0, 0], y_past=[8])
    array([4., 2., 1.])
    """
    b, a, x, y_past, x_past = _operands(b, a, x, y_past, x_past)
    if a[0] == 0:
        return _advanced(b, a, x, y_past, x_past)
    inputs = Signal(np.concatenate([x_past[::-1], x]), start=-len(x_past))
    right_side = convolve(inputs, b)[0 : len(x)].values  # the sum of b[m] x[n - m]
    N = len(a) - 1
    y = np.zeros(N + len(x), np.result_type(right_side, a, y_past))  # y[n] is at position N + n
    y[:N] = np.pad(y_past, (0, N))[:N][::-1]  # y[-N], ..., y[-1]
    with np.errstate(over="ignore", invalid="ignore"):  # _no_overflow reports it
        y[N:] = right_side / a[0]
        feedback = (a[:0:-1] / a[0]).astype(y.dtype)  # a[N], ..., a[1], divided by a[0]
        for n in range(len(x) if N else 0):
            y[N + n] -= feedback.dot(y[n : N + n])  # times y[n - N], ..., y[n - 1]
    check_recursion(a, _no_overflow(y[N:]))
    return y[N:]


def _advanced(b: Array, a: Array, x: Array, y_past: Array, x_past: Array) -> Array:
    """Solve an equation whose `a` starts with zeros: drop them, and move x earlier instead."""
    advance, delay = int(np.argmax(a != 0)), int(np.argmax(b != 0))
    early = 0 if len(y_past) else max(0, advance - delay)  # outputs before n = 0
    past, x = np.split(np.pad(x, (0, advance)), [advance - early])
    return difference_equation(b, a[advance:], x, y_past, np.r_[past[::-1], x_past])[early:]


def _operands(
    b: ArrayLike, a: ArrayLike, x: ArrayLike, y_past: ArrayLike, x_past: ArrayLike
) -> tuple[Array, ...]:
    b, a, x = vector(b, "b"), vector(a, "a"), vector(x, "x")
    if not a.any():
        raise ValueError("a is all zeros, so the equation has no y in it; for no feedback pass a=1")
    if len(x) > MAX_STEPS or len(x) * len(np.trim_zeros(a, "f")) > MAX_PRODUCTS:
        raise ValueError(
            f"x has {len(x):,} samples and a has {len(a):,}; this loop takes at most "
            f"{MAX_STEPS:,} samples and {MAX_PRODUCTS:,} products, so pass a shorter piece, "
            "or use dsp.TransferFunction(b, a).filter(x)"
        )
    y_past = vector(y_past, "y_past", allow_empty=True)
    return b, a, x, y_past, vector(x_past, "x_past", allow_empty=True)


def _no_overflow(y: Array) -> Array:
    if not np.isfinite(y).all():
        raise ValueError(
            f"the output overflows after {np.argmin(np.isfinite(y)):,} samples, so the "
            "recursion is unstable; check the signs in a, or pass a shorter x"
        )
    return y
