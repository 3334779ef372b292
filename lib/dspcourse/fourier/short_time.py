"""The short-time Fourier transform and its inverse."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, numeric
from dspcourse.fourier.frames import covering_frames, hop_size
from dspcourse.fourier.windows import analysis_window
from dspcourse.signals.multirate import ceil_div
from dspcourse.signals.sequence import Signal, as_signal, sampling_rate

__all__ = ["istft", "stft"]

MIN_SEGMENT = 3  # below it, a half spectrum has as many bins as a whole one


def stft(
    x: ArrayLike,
    fs: float | None = None,
    segment: int = 512,
    hop: int | None = None,
    window: str | ArrayLike = "hann",
) -> tuple[Array, Array, Array]:
    r"""Return the DFTs of a signal's windowed segments, a column for each.

    .. math:: X[k, m] = \sum_{i=0}^{N-1} w[i] \, x[n_m - N + 1 + i] \, e^{-j 2\pi k i / N}

    Segment m has N = `segment` samples and ends at n_m, (m + 1) `hop` - 1 samples after x starts.
    `hop` is N // 4 by default. Phase refers to a segment's first sample. x is zero beyond its
    ends. `window` is a name, for the periodic window of that name, or N values.

    Returns ``f, t, X``: each row's frequency in Hz, each segment's middle in seconds, and the
    unscaled DFTs. A real x has the bins from 0 to fs/2; a complex x has all N, rising from -fs/2.
    `fs` is a Signal's own by default; with no rate, f is in rad/sample and t in samples.

    Examples
    --------
    >>> f, t, X = stft([1, 1, 1, 1], fs=8, segment=4, hop=2, window="rectangular")
    >>> print(f, t, X[0].real)
    [0. 2. 4.] [0.   0.25 0.5 ] [2. 4. 2.]
    """
    x, N = as_signal(x, "x"), integer(segment, "segment", MIN_SEGMENT)
    hop, fs = hop_size(hop, N, default=N // 4), optional_rate(x, fs)
    real = np.isrealobj(x.values)
    count = ceil_div(len(x) + N - hop, hop)  # the segments that touch x
    check_size(count * (N // 2 + 1 if real else N), f"the STFT with segment={N} and hop={hop}")
    w = analysis_window(window, N)
    segments = covering_frames(x.values, N, hop)  # row m is x[n_m - N + 1], ..., x[n_m]
    X = spectra(w * segments, N).T  # the DFT of each row, as a column
    middles = x.start + hop * np.arange(1, count + 1, dtype=np.int64) - N / 2
    return bin_frequencies(N, fs, real), middles / (fs or 1), X


def istft(
    X: ArrayLike,
    fs: float | None = None,
    segment: int = 512,
    hop: int | None = None,
    window: str | ArrayLike = "hann",
) -> Signal:
    r"""Return the signal whose STFT is `X`, or is nearest to it if `X` has been changed.

    .. math:: x[n] = \frac{\sum_m w_m[n] \, y_m[n]}{\sum_m w_m[n]^2}

    Here y_m is the inverse DFT of column m and w_m the window, both put back at that segment's
    times. Pass the arguments that `stft` was given. The result starts at n = 0 and runs up to
    `hop` - 1 samples past the original's end.

    Examples
    --------
    >>> f, t, X = stft([3, 1, 4, 1, 5, 9], segment=4, hop=2)
    >>> istft(X, segment=4, hop=2)
    Signal([3., 1., 4., 1., 5., 9.], start=0)
    """
    X, N, hop = _columns(X, segment, hop)
    w, count, real = analysis_window(window, N), X.shape[1], len(X) < N
    weights = w / _sum_of_squares(w, hop)
    y = np.fft.irfft(X.T, N) if real else np.fft.ifft(np.fft.ifftshift(X.T, axes=-1))
    x = np.zeros(count * hop + N, y.dtype)
    for m in range(count):
        x[m * hop : m * hop + N] += weights * y[m]
    return Signal(x[N - hop : count * hop], fs=fs)  # the first segment starts N - hop early


def _sum_of_squares(w: Array, hop: int) -> Array:
    """Return the sum over m of w_m[n]², which has the period `hop`, along one segment."""
    total = np.bincount(np.arange(len(w)) % hop, w**2)
    if total.min() <= 1e-16 * total.max():
        raise ValueError(
            f"with hop={hop} some samples meet only zeros of the window and cannot be recovered; "
            "take the STFT with a shorter hop"
        )
    return np.resize(total, len(w))


def _columns(X: ArrayLike, segment: int, hop: int | None) -> tuple[Array, int, int]:
    """Return X, the segment length and the hop, having checked that they fit together."""
    if isinstance(X, tuple) and len(X) == 3 and np.ndim(X[2]) == 2:
        raise TypeError("X is all three results of stft; unpack them: f, t, X = dsp.stft(x)")
    X, N = numeric(X, "X"), integer(segment, "segment", MIN_SEGMENT)
    hop = hop_size(hop, N, default=N // 4)
    if X.ndim != 2 or len(X) not in (N // 2 + 1, N) or X.shape[1] * hop <= N - hop:
        raise ValueError(
            f"X has shape {X.shape}, but segment={N} and hop={hop} make {N // 2 + 1} rows "
            f"({N} for a complex signal) and {N // hop} or more columns; "
            "pass the segment and hop that stft was given, and a column for each segment"
        )
    return X, N, hop


def spectra(pieces: Array, N: int) -> Array:
    """Return the N-point DFT of each row, at the frequencies that `bin_frequencies` lists."""
    if np.isrealobj(pieces):
        return np.fft.rfft(pieces, N)
    return np.fft.fftshift(np.fft.fft(pieces, N), axes=-1)


def bin_frequencies(N: int, fs: float | None, real: bool) -> Array:
    """Return rising frequencies, from 0 for a real signal: in Hz, or without `fs` in rad/sample."""
    k = np.arange(N // 2 + 1) if real else np.arange(N) - N // 2
    return k * float(fs or 2 * np.pi) / N  # as integers, k fs could overflow 32 bits


def optional_rate(x: Signal, fs: float | None) -> float | None:
    """Return `fs` if given, else the rate that `x` carries, if any."""
    return x.fs if fs is None else sampling_rate(x, fs)
