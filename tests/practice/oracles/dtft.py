"""Answers found by numerical sums and integrals, and by running real signals through filters."""

import numpy as np
from scipy import integrate, signal


def _dtft(x, omega):
    return sum(value * np.exp(-1j * omega * n) for n, value in x.items())


def _integral(f, low, high):
    return integrate.quad(f, low, high, complex_func=True)[0]


def dtft_values(x):
    return [_dtft(x, omega) for omega in (0, np.pi / 2, np.pi)]


def dtft_pair(A, p, k):
    return [lambda omega: _dtft({n: A * p**n for n in range(k, 150)}, omega)]


def pulse_nulls(start, end):
    angles = np.abs(np.angle(np.roots(np.ones(len(range(start, end + 1))))))
    return [list(angles)]


def inverse_dtft(low, high, G):
    def sample(n):
        bands = (-high, -low), (low, high)
        return sum(_integral(lambda w: G * np.exp(1j * w * n), *band) for band in bands) / 2 / np.pi

    return [[sample(n) for n in range(3)]]


def fourier_series(A, P, width, k):
    def coefficient(k):
        return _integral(lambda t: A * np.exp(-2j * np.pi * k * t / P), -width / 2, width / 2)

    return [coefficient(0), coefficient(k)]


def property(name, k, peak, plots):
    n = np.arange(-2000, 2001)

    def x(n):
        return peak / 8 * np.sinc(n / 8) ** 2

    y = {
        "delay": x(n - k),
        "alternate": np.cos(np.pi * n) * x(n),
        "cosine": np.cos(np.pi * n / 2) * x(n),
        "exponential": np.exp(1j * np.pi * n / 2) * x(n),
        "upsample": x(n / 2) * (n % 2 == 0),
    }[name]
    magnitude = np.abs(np.exp(-1j * np.outer(plots[0][0], n)) @ y)
    (letter,) = [
        c
        for c, (_, drawn) in zip("ABCD", plots, strict=True)
        if np.allclose(drawn, magnitude, atol=0.02)
    ]
    return [letter]


def parseval(x):
    integrands = lambda w: _dtft(x, w), lambda w: abs(_dtft(x, w)) ** 2
    return [_integral(f, -np.pi, np.pi) for f in integrands]


def gain_phase(a, b, omega):
    (H,) = signal.freqz([a, b, a], worN=[omega])[1]
    return [abs(H), np.angle(H)]


def steady_state(p, b0, b1, c, A):
    y = signal.lfilter([b0, b1], [1, -p], c + A * np.cos(np.pi * np.arange(200) / 2))
    Y = np.fft.fft(y[-4:]) / 4
    return [Y[0].real, 2 * abs(Y[1]), np.angle(Y[1])]


def analog_chain(tones, fs, cutoff):
    x = np.cos(2 * np.pi * np.outer(np.arange(48), tones) / fs).sum(axis=1)
    f, omega = np.fft.rfftfreq(48, 1 / fs), 2 * np.pi * np.fft.rfftfreq(48)
    return [
        np.interp(cutoff, omega, f),
        list(f[(np.abs(np.fft.rfft(x)) > 1e-6) & (omega < cutoff)]),
    ]
