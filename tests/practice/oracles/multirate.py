"""Answers found by changing the rate of real signals, by search and by counting."""

from fractions import Fraction

import numpy as np
from scipy import optimize, signal

TIMES = np.arange(-12, 13)


def _spread(x):
    return np.array([x.get(n, 0) for n in TIMES], float)


def _lines(x):
    """The frequencies of the cosines in one period of x, and their complex amplitudes."""
    X = 2 * np.fft.rfft(x) / len(x)
    (bins,) = np.nonzero(np.abs(X) > 1e-6)
    return 2 * np.pi * bins / len(x), X[bins]


def _zeros_inserted(x, L):
    return np.kron(x, signal.unit_impulse(L))


def downsample(x, M):
    y = _spread(x)[::M]
    return [y, TIMES[0] // M + np.flatnonzero(y)[0]]


def interpolate(x, L, h):
    y = signal.upfirdn(list(h.values()), _spread(x), L).round(9)
    return [y, L * TIMES[0] + min(h) + np.flatnonzero(y)[0]]


def max_factor(fs, B):
    edge = 2 * np.pi * B / fs
    return [
        next(M for M in range(2, 20) if not np.isclose(np.arccos(np.cos(M * edge)), M * edge)) - 1
    ]


def tone_down(omega, phi, M):
    (frequency,), (amplitude,) = _lines(np.cos(omega * np.arange(24 * M) + phi)[::M])
    return [frequency, np.angle(amplitude)]


def tone_images(omega, L, A):
    frequencies, amplitudes = _lines(_zeros_inserted(A * np.cos(omega * np.arange(24)), L))
    assert np.allclose(amplitudes, amplitudes[0])
    return [list(frequencies), amplitudes[0]]


def spectrum_down(edge, height, M):
    n = np.arange(-48000, 48001)
    y = height * edge / (2 * np.pi) * np.sinc(edge * M * n / (2 * np.pi)) ** 2
    at = np.array([0.15, 0.3])  # on the triangle's side, where the sum converges quickly
    slope, peak = np.polyfit(at, np.cos(np.outer(at, n)) @ y, 1)
    return [-peak / slope, peak]


def rate_change(old, new):
    ratio = Fraction(new, old)
    L, M = ratio.numerator, ratio.denominator
    cutoff = optimize.brentq(lambda w: w * L * old / (2 * np.pi) - min(old, new) / 2, 0, np.pi)
    return [[L, M], cutoff, 1 / _zeros_inserted(np.ones(10), L).mean()]


def polyphase(h, M, k):
    return [signal.upfirdn(h, signal.unit_impulse(M + 1, M - k), down=M)[1:]]


def noble(h1, h2, M1, M2):
    def chain(x):
        return signal.lfilter(h2, 1.0, signal.lfilter(h1, 1.0, x)[::M1])[::M2]

    M = 600 // len(chain(np.ones(600)))
    return [M, [chain(signal.unit_impulse(4 * M + 1, 4 * M - n))[-1] for n in range(4 * M)]]


def polyphase_cost(L, M, taps, fs):
    nonzero = np.convolve(_zeros_inserted(np.ones(fs + taps), L), np.ones(taps), "valid")[: L * fs]
    return [taps * len(nonzero), nonzero[::M].sum()]
