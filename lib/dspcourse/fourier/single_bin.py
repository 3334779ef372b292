"""Goertzel's algorithm: a few bins of the DFT, each from a recursion with one real product."""

from __future__ import annotations

import warnings
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, numeric
from dspcourse.fourier.frames import frames, hop_size, segment_length
from dspcourse.signals.rounding import EPS, TOLERANCE
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["goertzel"]

MAX_STEPS = 3 * 10**6  # each limit is ten to thirty seconds of work
MAX_TERMS = 3 * 10**9


def goertzel(
    x: ArrayLike, k: ArrayLike, segment: int | None = None, hop: int | None = None
) -> Array:
    r"""Return bin `k` of the N-point DFT without computing the others.

    With ω = 2πk/N, from rest, for n = 0 to N and with x[N] = 0:

    .. math::
        v[n] = x[n] + 2 \cos\omega \, v[n-1] - v[n-2], \qquad
        X[k] = e^{-j\omega N} \left( v[N] - e^{-j\omega} v[N-1] \right)

    `k` is one bin or an array of them, and need not be whole: f Hz is k = f N / fs. Rounding
    errors grow as N² for bins near 0 and N/2, so give long signals to `fft`.

    By default all of `x` is analysed, at its true times. With `segment`, the result has a row for
    each whole segment of N = `segment` samples, with phase measured from its first sample.
    Segments start `hop` samples apart: `segment` by default.

    Examples
    --------
    >>> print(goertzel([1, 2, 3, 4], 1).round(9))
    (-2+2j)
    >>> np.abs(goertzel([1, 1, 1, 1, 1, -1, 1, -1], [0, 2], segment=4)).round(9)
    array([[4., 0.],
           [0., 4.]])
    """
    x, k = as_signal(x, "x"), numeric(k, "k", real=True)
    segments = _segments(x, k, segment, hop)  # a row each; they and the bins run side by side
    N = segments.shape[1]
    omega = 2 * np.pi * (k.reshape(-1, 1) % N) / N
    coefficient = 2 * np.cos(omega)
    v = before = np.zeros((k.size, len(segments)))  # v[n - 1] and v[n - 2]
    for sample in chain(segments.T, [0]):  # x[0], ..., x[N - 1], and then x[N] = 0
        v, before = sample + coefficient * v - before, v
    y = v - np.exp(-1j * omega) * before
    X = (np.exp(-1j * omega * N) * y).T.reshape(len(segments), *k.shape)
    return X[0] * _delay_factor(k, x.start, N) if segment is None else X


def _delay_factor(k: Array, start: int, N: int) -> Array:
    """Return exp(-jω start). Whole turns are dropped first, to keep every digit."""
    whole, part = np.divmod(k, 1)
    return np.exp(-2j * np.pi * ((whole % N * (start % N) % N + part * start) / N))


def _segments(x: Signal, k: Array, segment: int | None, hop: int | None) -> Array:
    """Check the arguments, and return the segments of x as rows."""
    if segment is None and hop is not None:
        raise ValueError(f"hop={hop} is the step between segments; pass segment= too")
    N = len(x) if segment is None else segment_length(segment, len(x))
    pieces = frames(x.values, N, hop_size(hop, N, default=N))
    check_size(len(pieces) * k.size, "the result")
    if N > MAX_STEPS or pieces.size * k.size > MAX_TERMS:
        raise ValueError(
            f"{k.size:,} bins k of {len(pieces):,} × {N:,} samples pass the limit of {MAX_STEPS:,} "
            f"samples a segment or {MAX_TERMS:,} steps in all; use dsp.fft or dsp.stft"
        )
    # Rounding 2 cos ω moves ω by up to EPS / sin ω, and the phase by N times that.
    sines = np.abs(np.sin(2 * np.pi * (k[2 * k % N != 0] % N) / N))
    if (error := N * EPS / 4 / max(sines.min(initial=1), 1 / N)) > TOLERANCE:
        warnings.warn(
            f"over {N:,} samples, rounding leaves bins near 0 and N/2 off by a fraction of about "
            f"{error:.0e}; use dsp.fft or dsp.dtft",
            RuntimeWarning,
            stacklevel=3,
        )
    return pieces
