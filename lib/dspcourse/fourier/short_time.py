"""The short-time Fourier transform and its inverse."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, check_size, integer, numeric
from dspcourse.fourier.frames import add_frames, batches, covering_frames, hop_size
from dspcourse.fourier.windows import analysis_window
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

    Segment m *ends* at n_m, which is (m + 1) `hop` - 1 samples after x starts, and phase refers
    to its first sample. Segments hang over both ends of x, where they meet zeros, so that every
    sample is covered alike.

    Parameters
    ----------
    fs : float, optional
        Sampling rate in Hz; a Signal's own by default.
    segment, hop : int
        The length N, and the step between segments: N // 4 by default.
    window : str or array_like
        A name, for the periodic window of that name, or N values.

    Returns
    -------
    f : ndarray
        Each row's frequency in Hz, or in rad/sample if there is no rate. A real x has the bins
        from 0 to fs/2; a complex x has all N, rising from -fs/2.
    t : ndarray
        The time of each segment's middle in seconds, or in samples if there is no rate.
    X : ndarray, shape (len(f), len(t))
        Unscaled, like the DFT.

    Examples
    --------
    >>> f, t, X = stft([1, 1, 1, 1], fs=8, segment=4, hop=2, window="rectangular")
    >>> print(f, t, X[0].real)
    [0. 2. 4.] [0.   0.25 0.5 ] [2. 4. 2.]
    """
    x, N = as_signal(x, "x"), integer(segment, "segment", MIN_SEGMENT)
    hop, fs = hop_size(hop, N, default=N // 4), optional_rate(x, fs)
    real = np.isrealobj(x.values)
    count, bins = -(-(len(x) + N - hop) // hop), N // 2 + 1 if real else N
    check_size(count * bins, f"the STFT with segment={N} and hop={hop}")
    w, pieces = analysis_window(window, N), covering_frames(x.values, N, hop)
    X = np.empty((count, bins), complex)
    for rows in batches(count, N):
        X[rows] = spectra(pieces[rows] * w, N)
    middles = x.start + hop * np.arange(1, count + 1) - N / 2
    return bin_frequencies(N, fs, real), middles / (fs or 1), X.T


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
    w, count, real = analysis_window(window, N), X.shape[1], len(X) < N
    coverage = np.bincount(np.arange(N) % hop, w**2)  # the denominator, which has period hop
    if coverage.min() <= 1e-16 * coverage.max():
        raise ValueError(
            f"with hop={hop} some samples meet only zeros of the window and cannot be recovered; "
            "take the STFT with a shorter hop"
        )
    y = np.zeros(count * hop + N, float if real else complex)
    synthesis = w / np.resize(coverage, N)
    for rows in batches(count, N):
        Y = X.T[rows]
        pieces = np.fft.irfft(Y, N) if real else np.fft.ifft(np.fft.ifftshift(Y, axes=-1))
        add_frames(y[rows.start * hop :], pieces * synthesis, hop)
    return Signal(y[N - hop : count * hop], fs=fs)


def spectra(pieces: Array, N: int) -> Array:
    """Return the N-point DFT of each row, at the frequencies that `bin_frequencies` lists."""
    if np.isrealobj(pieces):
        return np.fft.rfft(pieces, N)
    return np.fft.fftshift(np.fft.fft(pieces, N), axes=-1)


def bin_frequencies(N: int, fs: float | None, real: bool) -> Array:
    """Return rising frequencies, from 0 for a real signal: in Hz, or without `fs` in rad/sample."""
    k = np.arange(N // 2 + 1) if real else np.arange(N) - N // 2
    return k * (fs or 2 * np.pi) / N


def optional_rate(x: Signal, fs: float | None) -> float | None:
    """Return `fs` if given, else the rate that `x` carries, if any."""
    return x.fs if fs is None else sampling_rate(x, fs)
