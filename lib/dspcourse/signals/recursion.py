"""Difference equations, run forward one sample at a time."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, vector
from dspcourse.signals.convolution import convolve
from dspcourse.signals.sequence import Signal

__all__ = ["difference_equation"]

MAX_STEPS = 10**7  # a step of the Python loop takes about a microsecond
MAX_PRODUCTS = 5 * 10**10


def difference_equation(
    b: ArrayLike, a: ArrayLike, x: ArrayLike, y_past: ArrayLike = (), x_past: ArrayLike = ()
) -> Array:
    r"""Solve a difference equation for y[0], y[1], ..., one output for each sample of `x`.

    .. math:: \sum_{k=0}^{N} a_k \, y[n - k] = \sum_{m=0}^{M} b_m \, x[n - m]

    Parameters
    ----------
    b, a : array_like
        The weights of the inputs and of the outputs, newest first. Both stand as in the formula,
        so y[n] = 0.9 y[n - 1] + x[n] has ``a = [1, -0.9]``.
    x : array_like
        The input, at most 10**7 samples. Its first sample counts as n = 0.
    y_past, x_past : array_like
        Initial conditions, newest first: y[-1], y[-2], ... Those left out are 0.

    Notes
    -----
    Leading zeros in `b` delay the output. Leading zeros in `a` advance it: y[n] then needs
    inputs later than n, which are 0 after the end of `x`. Such a system answers before n = 0,
    so unless `y_past` is given it starts from rest early enough to miss nothing.

    Examples
    --------
    >>> difference_equation([1], [1, -0.5], [1, 0, 0, 0])
    array([1.   , 0.5  , 0.25 , 0.125])
    >>> difference_equation([1], [1, -0.5], [0, 0, 0], y_past=[8])
    array([4., 2., 1.])
    """
    b, a, x = vector(b, "b"), vector(a, "a"), vector(x, "x")
    y_past = vector(y_past, "y_past", allow_empty=True)
    x_past = vector(x_past, "x_past", allow_empty=True)
    if not a.any():
        raise ValueError("a is all zeros, so the equation has no y in it; for no feedback pass a=1")
    advance = int(np.flatnonzero(a)[0])
    a = a[advance:]
    if len(x) > MAX_STEPS or len(x) * len(a) > MAX_PRODUCTS:
        raise ValueError(
            f"x has {len(x):,} samples and a has {len(a):,}; this loop takes at most "
            f"{MAX_STEPS:,} samples and {MAX_PRODUCTS:,} products, so pass a shorter piece, "
            "or use dsp.TransferFunction(b, a).filter(x)"
        )
    inputs = Signal(np.concatenate([x_past[::-1], x]), start=-len(x_past))
    right_side = convolve(inputs, b).shift(-advance)
    delay = int(np.argmax(b != 0))
    early = 0 if len(y_past) else max(0, advance - delay)
    return _feed_back(right_side[-early : len(x)].values, a, y_past)[early:]


def _feed_back(v: Array, a: Array, y_past: Array) -> Array:
    """Run y[n] = (v[n] - a[1] y[n-1] - ... - a[N] y[n-N]) / a[0]."""
    N = len(a) - 1
    y = np.zeros(N + len(v), np.result_type(v, a, y_past))  # y[n] is kept at position N + n
    y[:N][::-1][: len(y_past)] = y_past[:N]
    with np.errstate(over="ignore", invalid="ignore"):
        y[N:] = v / a[0]
        oldest_first = (a[:0:-1] / a[0]).astype(y.dtype)
        for n in range(len(v) if N else 0):
            y[N + n] -= oldest_first.dot(y[n : N + n])
    if not np.isfinite(y).all():
        raise ValueError(
            f"the output overflows after {np.argmin(np.isfinite(y)) - N:,} samples, so the "
            "recursion is unstable; check the signs in a, or pass a shorter x"
        )
    return y[N:]
