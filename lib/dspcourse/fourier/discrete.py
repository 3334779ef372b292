"""The discrete Fourier transform, straight from its definition."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, integer
from dspcourse.signals._tuned import batches
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["dft", "idft"]

MAX_TERMS = 5 * 10**9  # 70,000 points, about half a minute of work


def dft(x: ArrayLike, n: int | None = None) -> Array:
    r"""Return the N-point DFT by its defining sum, for k = 0 to N - 1.

    .. math:: X[k] = \sum_n x[n] \, W_N^{kn}, \qquad W_N = e^{-j 2\pi / N}

    The sum uses a Signal's true times, so X[k] is always the DTFT at ω = 2πk/N. Given one
    period of a periodic sequence, it is the discrete Fourier series. It costs len(x) × N terms,
    at most 5e9; `fft` returns the same values far sooner.
    N is len(x) by default; a larger `n` pads with zeros.

    Examples
    --------
    >>> np.abs(dft([1, 1, 1, 1])).round(3)
    array([4., 0., 0., 0.])
    >>> np.abs(dft([1, 1], n=4)).round(3)
    array([2.   , 1.414, 0.   , 1.414])
    """
    x = as_signal(x, "x")
    N = transform_length(n, x=x)
    _check_terms(len(x), N, "dsp.fft")
    W, times = twiddles(N), x.n % N  # W[i] is W_N to the power i, which repeats every N
    X = []
    for k in batches(np.arange(N), len(x)):  # a few rows of the DFT matrix at a time
        X.append(W[np.outer(k, times) % N] @ x.values)
    return np.concatenate(X)


def idft(X: ArrayLike) -> Array:
    r"""Return x[0] to x[N - 1] from the DFT, as a complex array: one period, read modulo N.

    .. math:: x[n] = \frac{1}{N} \sum_{k=0}^{N-1} X[k] \, W_N^{-kn}

    Examples
    --------
    >>> idft(dft([3, 1, 4])).real.round(9)
    array([3., 1., 4.])
    """
    X = as_signal(X, "X")
    N = len(X)
    _check_terms(N, N, "dsp.ifft")
    W, k = twiddles(N), X.n % N  # W[i] is W_N to the power i, which repeats every N
    return np.array([W[-k * n % N] @ X.values for n in range(N)]) / N


def _check_terms(length: int, N: int, quicker: str) -> None:
    if length * N > MAX_TERMS:
        raise ValueError(
            f"{length:,} values at n={N:,} points need more than the limit of {MAX_TERMS:,} "
            f"terms; {quicker} gives the same result"
        )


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
