"""What comes of integrating a DTFT: the sequence again, an energy, or another spectrum."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from dspcourse._arguments import Array, band_edge, check_size, integer, numeric
from dspcourse.fourier.pairs import ideal_filter
from dspcourse.fourier.quadrature import Spectrum, gauss_rule, smooth_pieces, wrapped
from dspcourse.signals.callables import evaluate
from dspcourse.signals.convolution import correlate
from dspcourse.signals.sequence import Signal, as_signal

__all__ = ["band_energy", "convolve_spectra", "idtft"]

FARTHEST = 10_000


def idtft(X: Spectrum, length: int, start: int = 0) -> Signal:
    r"""Invert a DTFT by numerical integration, for `length` samples from n = `start` on.

    .. math:: x[n] = \frac{1}{2\pi} \int_{-\pi}^{\pi} X(e^{j\omega}) \, e^{j\omega n} \, d\omega

    The error is about 1e-11 of the mean of abs(X), even if X has jumps; but an isolated band
    narrower than 0.002 rad/sample can fall between the frequencies at which X is read, and be
    missed. (`ideal_filter` is exact at any width.) The result is real if its imaginary part is no
    more than such an error. Times run from -10,000 to 10,000.

    Parameters
    ----------
    X : callable
        Takes an array of frequencies from -π to π and returns the spectrum at each.

    Examples
    --------
    >>> idtft(lambda omega: 1 / (1 - 0.5 * np.exp(-1j * omega)), 4)
    Signal([1.   , 0.5  , 0.25 , 0.125], start=0)
    """
    start = integer(start, "start", -FARTHEST, FARTHEST)
    length = integer(length, "length", 1, FARTHEST + 1 - start)
    fastest = max(abs(start), abs(start + length))
    few_cycles_each = np.linspace(-np.pi, np.pi, 2 + fastest // 2)
    omega, d_omega = gauss_rule(smooth_pieces(X, "X"), few_cycles_each)
    terms = evaluate(X, omega, "X") * np.exp(1j * omega * start) * d_omega / (2 * np.pi)
    one_step, x = np.exp(1j * omega), np.empty(length, complex)
    for i in range(length):
        x[i] = terms.sum()
        terms *= one_step
    is_real = np.abs(x.imag).max() <= 1e-10 * np.abs(terms).sum()
    return Signal(x.real if is_real else x, start)


def convolve_spectra(X1: Spectrum, X2: Spectrum, omega: ArrayLike) -> Array:
    r"""Convolve two spectra over one period; divided by 2π, this is the DTFT of x1[n] x2[n].

    .. math:: Y(\omega) = \int_{-\pi}^{\pi} X_1(\omega - \theta) \, X_2(\theta) \, d\theta

    Parameters
    ----------
    X1, X2 : callable
        As for `idtft`, with the same limit on narrow bands. They are asked only for -π to π,
        and taken to repeat every 2π.
    omega : array_like
        At most 10,000 frequencies, in rad/sample.

    Examples
    --------
    >>> def band(omega):
    ...     return np.abs(omega) < 1
    >>> convolve_spectra(band, band, [0, 1, 3]).round(6)
    array([2., 1., 0.])
    """
    omega = numeric(omega, "omega", real=True)
    check_size(omega.size, "omega", 10_000)
    edges1, edges2 = smooth_pieces(X1, "X1"), smooth_pieces(X2, "X2")
    Y = []
    for w in omega.flat:
        theta, d_theta = gauss_rule(wrapped(w - edges1), edges2)
        product = evaluate(X1, wrapped(w - theta), "X1") * evaluate(X2, theta, "X2")
        Y.append(np.sum(product * d_theta))
    return np.reshape(Y, omega.shape)[()]


def band_energy(x: ArrayLike, low: float, high: float, fs: float | None = None) -> float:
    r"""Return the energy of `x` at the frequencies from `low` to `high`, of both signs.

    .. math:: E = \frac{1}{2\pi} \int_{\omega_1 < |\omega| < \omega_2} |X(e^{j\omega})|^2 d\omega

    The edges lie from 0 to π rad/sample, or in Hz if `fs` is given. The whole band gives the sum
    of abs(x)**2, and the error in any band is about 1e-15 of that.

    Examples
    --------
    >>> round(band_energy([1, 1], 0, np.pi), 6), round(band_energy([1, 1], 0, np.pi / 2), 6)
    (2.0, 1.63662)
    """
    x = as_signal(x, "x")
    band = band_edge(low, fs, "low", closed=True), band_edge(high, fs, "high", closed=True)
    if band[0] >= band[1]:
        raise ValueError(f"low must be below high, got low={low} and high={high}")
    # abs(X)**2 is the DTFT of the autocorrelation, so Parseval turns the integral into a sum.
    r = correlate(x, x)
    h = ideal_filter("bandpass", band, len(r), r.start)
    return max(0.0, float(r.values.real @ h.values))
