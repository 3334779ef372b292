"""Convolution on a circle of N samples, which is how the DFT sees a sequence."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse.fourier.discrete import transform_length
from dspcourse.signals.convolution import convolution_operands, convolve, no_overflow
from dspcourse.signals.rearranging import periodic_extension
from dspcourse.signals.sequence import Signal

__all__ = ["circular_convolve"]

FEW_PRODUCTS = 10**6


def circular_convolve(x: ArrayLike, h: ArrayLike, n: int | None = None) -> Signal:
    r"""Convolve on a circle of N points, and return one period, y[0] to y[N - 1].

    .. math:: y[n] = \sum_{m=0}^{N-1} h[m] \, x[(n - m) \bmod N] = \sum_r (x * h)[n - rN]

    It is the linear convolution wrapped round, and its DFT is X[k] H[k]. Given one period of
    each of two periodic sequences, it is their periodic convolution. Signals keep their true
    times, modulo N.

    N is the longer length by default; a larger `n` pads with zeros. From N = len(x) + len(h) - 1
    up, nothing overlaps.

    Examples
    --------
    >>> circular_convolve([1, 2, 3], [1, 1])
    Signal([4., 3., 5.], start=0)
    >>> circular_convolve([1, 2, 3], [1, 1], n=4)
    Signal([1., 3., 5., 3.], start=0)
    """
    x, h, fs = convolution_operands(x, h)
    N = transform_length(n, x=x, h=h)
    if N * len(h) > FEW_PRODUCTS:  # the second form of the formula is faster
        return periodic_extension(convolve(x, h), N)
    period = periodic_extension(x, N).values  # np.roll(period, m)[n] is x[(n - m) mod N]
    with np.errstate(over="ignore", invalid="ignore"):  # no_overflow reports it
        y = sum(h[m] * np.roll(period, m % N) for m in h.n)
    return Signal(no_overflow(np.asarray(y)), fs=fs)
