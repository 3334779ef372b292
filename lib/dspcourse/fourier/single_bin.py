"""Goertzel's algorithm: a few bins of the DFT, each from a recursion with one real product."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, numeric
from dspcourse.fourier.frames import frames, hop_size, segment_length
from dspcourse.signals.sequence import as_signal

__all__ = ["goertzel"]

MAX_STEPS = 3 * 10**6  # each limit is about ten seconds of work
MAX_TERMS = 3 * 10**9
BATCH = 2**14  # recursions run side by side: few enough to stay in the cache


def goertzel(
    x: ArrayLike, k: ArrayLike, segment: int | None = None, hop: int | None = None
) -> Array:
    r"""Return bin `k` of the N-point DFT without computing the others.

    With ω = 2πk/N, from rest, for n = 0 to N and with x[N] = 0:

    .. math::
        v[n] = x[n] + 2 \cos\omega \, v[n-1] - v[n-2], \qquad
        X[k] = e^{-j\omega N} \left( v[N] - e^{-j\omega} v[N-1] \right)

    Rounding errors grow as N² for bins near 0 and N/2, so long signals are better given to `fft`.

    Parameters
    ----------
    k : float or array_like
        One bin or several. A bin need not be whole: f Hz is k = f N / fs, and the result is
        then the DTFT at that frequency.
    segment : int, optional
        Analyse every whole segment of N = `segment` samples, all in one pass. The result gains
        a first axis, with a row for each, and phase refers to each segment's first sample.
        By default the one segment is all of `x`, at its true times.
    hop : int, optional
        Samples from the start of one segment to the next; `segment` by default.

    Examples
    --------
    >>> print(goertzel([1, 2, 3, 4], 1).round(9))
    (-2+2j)
    >>> np.abs(goertzel([1, 1, 1, 1, 1, -1, 1, -1], [0, 2], segment=4)).round(9)
    array([[4., 0.],
           [0., 4.]])
    """
    x, k = as_signal(x, "x"), numeric(k, "k", real=True)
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
    omega = 2 * np.pi * (k.ravel() % N) / N
    rows = max(1, BATCH // max(1, k.size))
    X = np.concatenate([_recur(pieces[m : m + rows], omega) for m in range(0, len(pieces), rows)])
    if segment is None:
        whole, part = np.divmod(k.ravel(), 1)  # whole turns are dropped first, to keep every digit
        turns = (whole % N * (x.start % N) % N + part * x.start) / N
        return (X[0] * np.exp(-2j * np.pi * turns)).reshape(k.shape)[()]
    return X.reshape(len(pieces), *k.shape)


def _recur(pieces: Array, omega: Array) -> Array:
    """Run the recursion for every row of `pieces` and every frequency at once."""
    N, omega = pieces.shape[1], omega[:, None]
    coefficient = 2 * np.cos(omega)
    v = before = np.zeros((len(omega), len(pieces)))
    for sample in pieces.T:
        v, before = sample + coefficient * v - before, v
    v, before = coefficient * v - before, v
    return (np.exp(-1j * omega * N) * (v - np.exp(-1j * omega) * before)).T
