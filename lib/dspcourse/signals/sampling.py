"""From continuous time to samples, and what that does to frequencies. All are in Hz."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, check_size, integer, number, numeric, positive
from dspcourse.signals.callables import evaluate
from dspcourse.signals.elementary import times
from dspcourse.signals.sequence import Signal, as_signal, sampling_rate

__all__ = ["alias", "alias_lines", "band_limit", "sample", "sampled_spectrum"]


def sample(xc: Callable[[Array], ArrayLike], fs: float, length: int, start: int = 0) -> Signal:
    r"""Read a function of time every T = 1/fs seconds.

    .. math:: x[n] = x_c(nT), \qquad n = \text{start}, \dots, \text{start} + \text{length} - 1

    Parameters
    ----------
    xc : callable
        Takes an array of times in seconds and returns the value at each.

    Examples
    --------
    >>> sample(lambda t: t**2, fs=2, length=4, start=-1)
    Signal([0.25, 0.  , 0.25, 1.  ], start=-1, fs=2)
    """
    return Signal(evaluate(xc, times(length, start) / positive(fs, "fs"), "xc"), start, fs)


def alias(f: ArrayLike, fs: float) -> Array:
    r"""Return the frequency, from 0 to fs/2, at which a real tone of `f` Hz appears once sampled.

    .. math:: f_a = \left| f - f_s \operatorname{round}(f / f_s) \right|

    Examples
    --------
    >>> alias([1000, 5000, 9000], fs=8000)
    array([1000., 3000., 1000.])
    """
    return np.abs(_wrap(numeric(f, "f", real=True), positive(fs, "fs")))


def alias_lines(lines: Iterable[tuple[float, complex]], fs: float) -> list[tuple[float, complex]]:
    r"""Sample a line spectrum: move each line into [-fs/2, fs/2) and add those that meet.

    .. math:: c \, e^{j 2\pi f nT} = c \, e^{j 2\pi (f - k f_s) nT} \quad \text{for every whole } k

    Parameters
    ----------
    lines : list of (f, c)
        The signal is the sum of c exp(j 2π f t). A cosine is two lines of weight 1/2.

    Returns
    -------
    list of (f, c)
        By rising frequency, without the lines that cancel.

    Examples
    --------
    >>> alias_lines([(7, 0.5), (-7, 0.5)], fs=10)
    [(-3.0, 0.5), (3.0, 0.5)]
    >>> alias_lines([(5, -0.5j), (-5, 0.5j)], fs=10)  # a sine at fs/2 vanishes
    []
    """
    fs = positive(fs, "fs")
    table = numeric((list(lines) or np.empty((0, 2))) if np.iterable(lines) else lines, "lines")
    if table.ndim != 2 or table.shape[1] != 2:
        raise ValueError(f"lines must be a list of (frequency, weight), got shape {table.shape}")
    if table[:, 0].imag.any():
        raise ValueError("lines has a complex frequency; write each as (frequency, weight)")
    same = 1e-12 * fs  # lines this close differ only by rounding
    f, c = _wrap(table[:, 0].real, fs), table[:, 1]
    f[f > fs / 2 - same] = -fs / 2
    order = np.argsort(f)
    first = np.flatnonzero(np.diff(f[order], prepend=-np.inf) > same)
    f, weights = f[order][first], np.add.reduceat(c[order], first)
    kept = np.abs(weights) > 1e-12 * np.abs(c).max(initial=0)
    return list(zip(f[kept].tolist(), weights[kept].tolist(), strict=True))


def sampled_spectrum(
    Xc: Callable[[Array], ArrayLike], f: ArrayLike, fs: float, copies: int = 100
) -> Array:
    r"""Return the spectrum after sampling: copies of the analog one, fs apart, added up.

    .. math:: X_s(f) = f_s \sum_{k} X_c(f - k f_s)

    This Poisson sum equals the DTFT of the samples at ω = 2πf/fs.

    Parameters
    ----------
    Xc : callable
        The analog spectrum, real or complex, as a function of an array of frequencies in Hz.
    copies : int
        How many copies to add on each side of the nearest one, so that Xc is read out to
        ±(copies + 1/2) fs: raise it for a band that lies higher. A spectrum that falls as 1/f²
        leaves an error that falls only as 1/copies.

    Examples
    --------
    >>> def triangle(f):
    ...     return np.maximum(0, 1 - np.abs(f) / 6)
    >>> sampled_spectrum(triangle, [0, 3, 5], fs=10).round(2)
    array([10.  ,  5.  ,  3.33])
    """
    fs = positive(fs, "fs")
    f = _wrap(numeric(f, "f", real=True), fs)
    copies = integer(copies, "copies", 0, 10**5)
    check_size(f.size * (2 * copies + 1), "f times copies", 10**9)
    total = np.zeros(f.shape)
    for k in range(-copies, copies + 1):
        total = total + evaluate(Xc, f - k * fs, "Xc")
    return fs * total


def band_limit(x: ArrayLike, cutoff: float, fs: float | None = None) -> Signal:
    r"""Remove everything at or above `cutoff` Hz: the ideal guard filter, for a stored signal.

    .. math:: Y(f) = X(f) \text{ for } |f| < f_c, \quad 0 \text{ elsewhere}

    The signal is taken as one period of a loop, so an abrupt end rings into the start.

    Examples
    --------
    >>> band_limit([3, 1, 3, 1], cutoff=1, fs=4)
    Signal([2., 2., 2., 2.], start=0, fs=4)
    """
    fs = sampling_rate(x, fs)
    x = as_signal(x, "x")
    band_edge(positive(cutoff, "cutoff"), fs, "cutoff", closed=True)
    k = np.arange(len(x), dtype=np.int64)
    kept = np.minimum(k, len(x) - k) * fs < number(cutoff, "cutoff") * len(x)
    y = np.fft.ifft(np.fft.fft(x.values) * kept)
    return Signal(y if np.iscomplexobj(x.values) else y.real, x.start, fs)


def _wrap(f: Array, fs: float) -> Array:
    """Subtract the multiple of fs that brings f into [-fs/2, fs/2)."""
    rest = np.fmod(f, fs)  # exact, however large f is
    return rest - fs * (rest >= fs / 2) + fs * (rest < -fs / 2)
