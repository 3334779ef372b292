"""Estimates of the power spectral density, scaled so that their area is the signal's power."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array
from dspcourse.fourier.discrete import transform_length
from dspcourse.fourier.frames import frames, hop_size, segment_length
from dspcourse.fourier.short_time import bin_frequencies, optional_rate, spectra
from dspcourse.fourier.windows import analysis_window
from dspcourse.signals._tuned import batches
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["periodogram", "welch"]

DEFAULT_SEGMENT = 256
MAX_SAMPLES = 10**9  # in all the segments together: about ten seconds of work


def periodogram(
    x: ArrayLike,
    fs: float | None = None,
    window: str | ArrayLike = "rectangular",
    n: int | None = None,
) -> tuple[Array, Array]:
    r"""Estimate the power spectral density from one DFT of the whole signal.

    .. math:: P(f_k) = \frac{\left| \sum_n w[n] x[n] e^{-j 2\pi kn/N} \right|^2}{f_s \sum_n w[n]^2}

    For a real x the negative frequencies are folded in, which doubles every bin but 0 and
    fs/2. The mean is not removed.

    `window` is a name, for the periodic window of that name, or len(x) values. N is len(x) by
    default; a larger `n` pads with zeros. `fs` is a Signal's own by default.

    Returns ``f, P``. The frequencies are in Hz, or in rad/sample if there is no rate: from 0 for a
    real x, and rising from -fs/2 for a complex one. ``P.sum() * (f[1] - f[0])`` is the power.

    Examples
    --------
    >>> f, P = periodogram([2, 0, -2, 0], fs=4)
    >>> print(f, P)
    [0. 1. 2.] [0. 2. 0.]
    """
    x = as_signal(x, "x")
    N, fs = transform_length(n, x=x), optional_rate(x, fs)
    w, real = analysis_window(window, len(x)), np.isrealobj(x.values)
    X = spectra(w * x.values, N)  # the DFT of the windowed signal
    P = density(np.abs(X) ** 2, w, N, fs, real)  # divided by fs Σw², and doubled if x is real
    return bin_frequencies(N, fs, real), P


def welch(
    x: ArrayLike,
    fs: float | None = None,
    segment: int | None = None,
    hop: int | None = None,
    window: str | ArrayLike = "hann",
) -> tuple[Array, Array]:
    r"""Estimate the power spectral density by averaging the periodograms of K segments.

    .. math:: P(f_k) = \frac{1}{K} \sum_{m=0}^{K-1} P_m(f_k)

    Longer segments show finer detail; more of them give a steadier estimate. Only whole
    segments count, and the mean is not removed. `fs`, `window` and the result ``f, P`` are as
    for `periodogram`.

    `segment` is 256 samples by default, or all of x if it is shorter. `hop`, the step between
    segments, is half a segment by default.

    Examples
    --------
    >>> noise = np.random.default_rng(0).normal(scale=2, size=100_000)
    >>> f, P = welch(noise, fs=1000)
    >>> print(round(P.sum() * (f[1] - f[0]), 1), P[1:-1].mean().round(3))
    4.0 0.008
    """
    x = as_signal(x, "x")
    segments, fs = _segments(x, segment, hop), optional_rate(x, fs)
    K, N = segments.shape  # a row for each segment
    w, real = analysis_window(window, N), np.isrealobj(x.values)
    f = bin_frequencies(N, fs, real)
    total = np.zeros(len(f))
    for rows in batches(segments, N):  # a few segments at a time, to save memory
        X = spectra(w * rows, N)  # the DFT of each windowed segment
        total += np.sum(np.abs(X) ** 2, axis=0)
    return f, density(total / K, w, N, fs, real)  # divided by fs Σw², and doubled if x is real


def _segments(x: Signal, segment: int | None, hop: int | None) -> Array:
    """Check the arguments, and return the whole segments of x as rows."""
    N = min(DEFAULT_SEGMENT, len(x)) if segment is None else segment_length(segment, len(x))
    hop = hop_size(hop, N, default=N - N // 2)
    pieces = frames(x.values, N, hop)
    if pieces.size > MAX_SAMPLES:
        raise ValueError(
            f"segment={N} and hop={hop} make segments of {pieces.size:,} samples in all, and the "
            f"limit is {MAX_SAMPLES:,}; raise hop: overlap beyond three quarters gains nothing"
        )
    return pieces


def density(squared: Array, w: Array, N: int, fs: float | None, real: bool) -> Array:
    """Scale the squared magnitudes of windowed N-point DFTs, bins on axis 0, to a density."""
    P = squared / ((fs or 2 * np.pi) * np.sum(w**2))
    if real:
        P[1 : (N + 1) // 2] *= 2  # bins 0 and N/2 have no partner at a negative frequency
    return P
