"""Linear convolution and correlation, with the times kept."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, vector
from dspcourse.signals.sequence import Signal, as_signal, common_rate

__all__ = ["convolution_matrix", "convolve", "correlate"]

FEW_COPIES = 32  # adding this many copies of a signal costs less than its FFTs, however long it is
FEW_PRODUCTS = 10**7  # about 10 ms of the direct sum


def convolve(x: ArrayLike, h: ArrayLike) -> Signal:
    r"""Convolve two sequences: add a scaled, delayed copy of one for each sample of the other.

    .. math:: y[n] = \sum_k h[k] \, x[n - k]

    The result has len(x) + len(h) - 1 samples, and starts at the sum of the two starts.

    The sum is done as written unless both sequences have more than 32 samples that are not
    zero and it needs more than 10**7 products. Then the FFT gives the same values far sooner,
    with an error in each of about 1e-16 times the size of the whole result.

    Examples
    --------
    >>> convolve(Signal([1, 2, 3], start=-1), [1, 1])
    Signal([1., 3., 5., 3.], start=-1)
    """
    x, h = as_signal(x, "x"), as_signal(h, "h")
    fs = common_rate(x, h)
    check_size(len(x) + len(h) - 1, "the convolution of x and h")
    weights, copied = sorted([h.values, x.values], key=np.count_nonzero)
    copies = np.count_nonzero(weights)
    direct = copies <= FEW_COPIES or copies * len(copied) <= FEW_PRODUCTS
    with np.errstate(over="ignore", invalid="ignore"):
        y = _add_copies(copied, weights) if direct else _multiply_spectra(copied, weights)
    if not np.isfinite(y).all():
        raise ValueError("the convolution of x and h overflows, past 1e308; scale one of them down")
    return Signal(y, x.start + h.start, fs)


def _add_copies(x: Array, h: Array) -> Array:
    y = np.zeros(len(x) + len(h) - 1, np.result_type(x, h))
    for k in np.flatnonzero(h):
        y[k : k + len(x)] += h[k] * x
    return y


def _multiply_spectra(x: Array, h: Array) -> Array:
    length = len(x) + len(h) - 1
    power_of_two = 1 << (length - 1).bit_length()
    sizes = [power_of_two * eighths // 8 for eighths in (5, 6, 8)]  # lengths that the FFT likes
    N = next(size for size in sizes if size >= length)
    if np.iscomplexobj(x) or np.iscomplexobj(h):
        return np.fft.ifft(np.fft.fft(x, N) * np.fft.fft(h, N))[:length]
    return np.fft.irfft(np.fft.rfft(x, N) * np.fft.rfft(h, N), N)[:length]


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
