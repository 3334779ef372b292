"""The discrete-time Fourier transform."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, radians
from dspcourse.signals.sequence import as_signal

__all__ = ["dtft"]

MAX_PRODUCTS = 2 * 10**10
TABLE = 2**18  # the most exponentials held at once


def dtft(x: ArrayLike, omega: ArrayLike, fs: float | None = None) -> Array:
    r"""Evaluate the discrete-time Fourier transform of `x` at any frequencies.

    .. math:: X(e^{j\omega}) = \sum_n x[n] \, e^{-j\omega n}

    Parameters
    ----------
    x : array_like or Signal
        A Signal's own times n are used; a plain array starts at n = 0.
    omega : array_like
        Frequencies in rad/sample, in any shape, which the result shares. Their number times
        the length of x is at most 2 * 10**10.
    fs : float, optional
        If given, `omega` is in Hz. The rate that a Signal carries does not count as given.

    Examples
    --------
    >>> abs(dtft([1, 2, 1], [0, np.pi / 2, np.pi])).round(6)
    array([4., 2., 0.])
    """
    x, omega = as_signal(x, "x"), radians(omega, fs, "omega")
    if len(x) * omega.size > MAX_PRODUCTS:
        raise ValueError(
            f"x has {len(x):,} samples and omega has {omega.size:,} frequencies, and the limit is "
            f"{MAX_PRODUCTS:,} products; ask for fewer frequencies, or use dsp.fft"
        )
    # Exponentials cost far more than products. With x cut into rows, n = first + m, and
    # exp(-jωn) = exp(-jω first) exp(-jωm) needs only 2√N of them for each frequency, not N.
    m = np.arange(math.isqrt(len(x) - 1) + 1)
    first = np.arange(x.start, x.stop, len(m))
    rows = x[: x.start + len(first) * len(m)].values.reshape(len(first), len(m)).astype(complex)
    X = []
    for w in np.array_split(omega.ravel(), 1 + omega.size * len(m) // TABLE):
        row_sums = rows @ np.exp(-1j * np.outer(m, w))
        X.append(np.sum(row_sums * np.exp(-1j * np.outer(first, w)), axis=0))
    return np.concatenate(X).reshape(omega.shape)[()]
