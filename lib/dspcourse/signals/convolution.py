"""Linear convolution and correlation, with the times kept."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, vector
from dspcourse.signals import _tuned
from dspcourse.signals.sequence import Signal, as_signal, common_rate

__all__ = ["convolution_matrix", "convolve", "correlate"]


def convolve(x: ArrayLike, h: ArrayLike) -> Signal:
    r"""Convolve two sequences: add a scaled, delayed copy of one for each sample of the other.

    .. math:: y[n] = \sum_k x[k] \, h[n - k]

    The result has len(x) + len(h) - 1 samples, and starts at the sum of the two starts.
    Past 10**7 products and 32 nonzero samples in each, the FFT gives the same values, with an
    error in each of about 1e-16 times the size of the whole result.

    Examples
    --------
    >>> convolve(Signal([1, 2, 3], start=-1), [1, 1])
    Signal([1., 3., 5., 3.], start=-1)
    """
    x, h, fs = convolution_operands(x, h)
    x, h = sorted([h, x], key=np.count_nonzero)  # x * h = h * x, so choose the fewer copies
    with np.errstate(over="ignore", invalid="ignore"):  # no_overflow reports it
        if _tuned.fft_is_faster(x.values, h.values):
            y = _tuned.convolve(x.values, h.values)
        else:
            y = np.zeros(len(x) + len(h) - 1, np.result_type(x.values, h.values))
            for k in np.flatnonzero(x.values):
                y[k : k + len(h)] += x.values[k] * h.values  # h, scaled by x[k] and delayed by k
    return Signal(no_overflow(y), x.start + h.start, fs)


def convolution_operands(x: ArrayLike, h: ArrayLike) -> tuple[Signal, Signal, float | None]:
    """Return two checked signals, and the sampling rate of their convolution."""
    x, h = as_signal(x, "x"), as_signal(h, "h")
    check_size(len(x) + len(h) - 1, "the convolution of x and h")
    return x, h, common_rate(x, h)


def no_overflow(y: Array) -> Array:
    """Return the convolution `y` if all its values are finite."""
    if not np.isfinite(y).all():
        raise ValueError("the convolution of x and h overflows, past 1e308; scale one of them down")
    return y


def correlate(x: ArrayLike, y: ArrayLike) -> Signal:
    r"""Measure how much `x` resembles `y` delayed by each lag l; ``.n`` of the result is the lag.

    .. math:: r_{xy}[l] = \sum_n x[n] \, y^*[n - l]

    If x is y delayed by D samples, the peak is at l = +D. Nothing is normalised, so
    ``correlate(x, x)[0]`` is the energy of x.

    Examples
    --------
    >>> correlate([0, 0, 1, 2], [1, 2])
    Signal([0., 0., 2., 5., 2.], start=-1)
    """
    return convolve(x, as_signal(y, "y").fold().conj())


def convolution_matrix(h: ArrayLike, length: int) -> Array:
    r"""Return the Toeplitz matrix H for which ``H @ x`` convolves h with `length` samples x.

    .. math:: H_{nk} = h[n - k]

    Rows and columns count from the first sample of the output and of x.

    Examples
    --------
    >>> convolution_matrix([1, 2], 3)
    array([[1., 0., 0.],
           [2., 1., 0.],
           [0., 2., 1.],
           [0., 0., 2.]])
    """
    h, length = vector(h, "h"), integer(length, "length")
    check_size((len(h) + length - 1) * length, f"the matrix for length={length}")
    matrix = np.zeros((len(h) + length - 1, length), h.dtype)
    for k in range(length):
        matrix[k : k + len(h), k] = h
    return matrix
