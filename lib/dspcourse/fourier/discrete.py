"""The discrete Fourier transform, straight from its definition."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer, vector
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["dft", "idft"]

MAX_TERMS = 5 * 10**9  # 70,000 points, about ten seconds of work
MATRIX_ENTRIES = 2**19  # the most held at once: 8 MB


def dft(x: ArrayLike, n: int | None = None) -> Array:
    r"""Return the N-point DFT by its defining sum, for k = 0 to N - 1.

    .. math:: X[k] = \sum_n x[n] \, W_N^{kn}, \qquad W_N = e^{-j 2\pi / N}

    The sum uses a Signal's true times, so X[k] is always the DTFT at ω = 2πk/N. Given one
    period of a periodic sequence, it is the discrete Fourier series. It costs len(x) × N terms,
    at most 5e9; `fft` returns the same values far sooner.

    Parameters
    ----------
    n : int, optional
        The number of points N: len(x) by default, or more to pad with zeros.

    Examples
    --------
    >>> np.abs(dft([1, 1, 1, 1])).round(3)
    array([4., 0., 0., 0.])
    >>> np.abs(dft([1, 1], n=4)).round(3)
    array([2.   , 1.414, 0.   , 1.414])
    """
    x = as_signal(x, "x")
    return _sum(x.values, x.n, transform_length(n, x=x), "dsp.fft")


def idft(X: ArrayLike) -> Array:
    r"""Return x[0] to x[N - 1] from the DFT, as a complex array: one period, read modulo N.

    .. math:: x[n] = \frac{1}{N} \sum_{k=0}^{N-1} X[k] \, W_N^{-kn}

    Examples
    --------
    >>> idft(dft([3, 1, 4])).real.round(9)
    array([3., 1., 4.])
    """
    values = vector(X, "X")
    k, N = as_signal(X, "X").n, len(values)
    return _sum(values, -k, N, "dsp.ifft") / N


def _sum(x: Array, n: Array, N: int, quicker: str) -> Array:
    """Return the sum over n of x W^(kn) for every k, a few rows of the DFT matrix at a time."""
    if len(x) * N > MAX_TERMS:
        raise ValueError(
            f"{len(x):,} values at n={N:,} points need more than the limit of {MAX_TERMS:,} "
            f"terms; {quicker} gives the same result"
        )
    # Looking up kn mod N keeps every digit; raising a rounded W to a large power would not.
    W, n = twiddles(N), n % N
    rows = min(math.isqrt(N), 1 + MATRIX_ENTRIES // len(x))
    matrix = W[np.outer(np.arange(rows), n) % N]
    # W^((k + r) n) = W^(rn) W^(kn), so the first rows serve for every later block of rows.
    return np.concatenate([matrix @ (x * W[k * n % N]) for k in range(0, N, rows)])[:N]


def twiddles(N: int) -> Array:
    """Return the powers 0 to N - 1 of W_N, as products of about 2√N exponentials."""
    few = np.arange(math.isqrt(N) + 1)
    coarse, fine = np.exp(-2j * np.pi / N * (len(few) * few % N)), np.exp(-2j * np.pi / N * few)
    return np.outer(coarse, fine).ravel()[:N]


def power_of_two(length: int) -> int:
    """Return the least power of two that is not below `length`."""
    return 1 << (length - 1).bit_length()


def transform_length(n: int | None, **signals: Signal) -> int:
    """Return the number of points that `n=` asks for, which must hold each of the signals."""
    name, longest = max(signals.items(), key=lambda item: len(item[1]))
    N = len(longest) if n is None else integer(n, "n")
    if len(longest) > N:
        raise ValueError(
            f"n={N} is less than the {len(longest)} samples of {name}; raise n, cut {name} to "
            f"{N} samples as NumPy would, or wrap it with dsp.periodic_extension({name}, {N})"
        )
    return N
